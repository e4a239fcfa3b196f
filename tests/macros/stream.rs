use crate::{seeded::check, support::tree::Choices};
use std::io::{self, Read};
use tdfa::{Progress, ReadError, Stream, stream};

/// Gives its bytes in pieces of changing size, and is interrupted between them.
struct Trickle<'b>(&'b [u8], usize);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 += 1;
        if self.1.is_multiple_of(3) {
            return Err(io::ErrorKind::Interrupted.into());
        }
        let most = buffer.len().min(1 + self.1 % 5);
        self.0.read(&mut buffer[..most])
    }
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn the_answer_comes_with_the_byte_that_settles_it() {
            macro_rules! settled {
                ($pattern:literal, $policy:ident, $input:literal) => {{
                    let mut stream = stream!($pattern, policy = $policy, $($options)*);
                    $input.bytes().position(|byte| stream.feed([byte]) != Progress::NeedMore).map(|index| index + 1)
                }};
            }
            assert_eq!(settled!("ab", leftmost, "xabab"), Some(3));
            assert_eq!(settled!("a(b|bc)", leftmost, "abcd"), Some(2));
            assert_eq!(settled!("a(b|bc)", posix, "abcd"), Some(3));
            assert_eq!(settled!("a+", longest, "aaxa"), Some(3));
            assert_eq!(settled!(r"é\b", leftmost, "éé ."), Some(5));
            assert_eq!(settled!("^ab", leftmost, "axb"), Some(2));
            assert_eq!(settled!("a$", leftmost, "aaa"), None);
            assert!(matches!(stream!("", $($options)*).feed(""), Progress::Match(_)));
        }

        #[test]
        fn offsets_go_past_32_bits() {
            let mut stream = stream!(br"\b([0-9]+);", $($options)*);
            stream.restart_at(u64::from(u32::MAX) - 2, b"x");
            let Progress::Match(spans) = stream.feed(b"1; 23;") else { panic!() };
            assert_eq!(spans.get(1), Some(1 << 32..(1 << 32) + 2));
            assert_eq!((stream.feed(b"4;"), stream.finish()), (Progress::Match(spans), Progress::Match(spans)));
        }

        #[test]
        fn a_reader_gives_the_matches_of_the_regex_crate_even_among_invalid_bytes() {
            macro_rules! compare {
                ($pattern:literal) => {{
                    static THEIRS: std::sync::LazyLock<regex::bytes::Regex> = std::sync::LazyLock::new(|| regex::bytes::Regex::new($pattern).unwrap());
                    check(60, |bytes| {
                        let mut choices = Choices::new(bytes);
                        let mut input: Vec<u8> = (0..12).flat_map(|_| (choices.input(8) + "\n").into_bytes()).collect();
                        // Only where a pattern can match nothing does it differ on bytes that are not UTF-8.
                        let empty = THEIRS.is_match(b"");
                        for _ in 0..if empty { 0 } else { 3 } {
                            input.insert(choices.below(input.len()), [0xFF, 0xC3, 0xE2, 0x80][choices.below(4)]);
                        }
                        let found = stream!($pattern, $($options)*).read_matches(Trickle(&input, choices.below(9)), 48).map(Result::unwrap);
                        let found: Vec<_> = found.map(|found| (found.span(0).unwrap().start as usize, found.get(1).map(<[u8]>::to_vec))).collect();
                        let whole = |caps: &regex::bytes::Captures| input.get(caps.get_match().start()).is_none_or(|byte| byte & 0xC0 != 0x80);
                        let expected = THEIRS.captures_iter(&input).filter(whole);
                        let expected: Vec<_> = expected.map(|caps| (caps.get_match().start(), caps.get(1).map(|group| group.as_bytes().to_vec()))).collect();
                        assert_eq!(found, expected, "{} on \"{}\"", $pattern, input.escape_ascii());
                    });
                }};
            }
            compare!(r"(?m)^(.+)$");
            compare!(r"(?-u:\b)a(bbc|.)?");
            compare!("(a*)");
        }
    };
}
on_every_engine!(tests);

#[test]
fn a_stream_lives_in_a_static_and_starts_again() {
    stream!(
        /// Documented, and visible to the crate.
        pub(crate) struct Prompt = b"^(>+) ", lookahead = false
    );
    static STREAM: std::sync::Mutex<Stream<Prompt>> = std::sync::Mutex::new(Stream::new());
    let mut stream = STREAM.lock().unwrap();
    assert_eq!(stream.finish(), Progress::NoMatch);
    stream.reset();
    assert!(matches!(stream.feed(">> "), Progress::Match(spans) if spans.get(1) == Some(0..2)));
}

#[test]
fn a_match_that_outgrows_the_buffer_is_reported_and_the_rest_still_found() {
    let input = format!("<a><{}><b>", "x".repeat(1000));
    let results: Vec<_> = stream!("<[^>]*>").read_matches(input.as_bytes(), 16).collect();
    assert!(
        matches!(results[..], [Ok(_), Err(ReadError::TooLong { ref span, capacity: 16 }), Ok(_)] if *span == (3..1005)),
        "{results:?}"
    );
}

#[test]
fn a_match_that_is_certain_too_late_ends_the_search_with_an_error() {
    let input = format!("a{}a", "x".repeat(1000));
    let results: Vec<_> = stream!("a(?:x*y)?").read_matches(input.as_bytes(), 16).collect();
    assert!(matches!(results[..], [Err(ReadError::Overrun { ref span, .. })] if *span == (0..1)), "{results:?}");
}

#[test]
fn a_failed_read_is_reported_and_can_be_tried_again() {
    struct FailsOnce(bool);
    impl Read for FailsOnce {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            if std::mem::take(&mut self.0) { Err(io::Error::other("unplugged")) } else { Ok(0) }
        }
    }
    let mut matches = stream!("[0-9]+").read_matches(b"12".chain(FailsOnce(true)).chain(&b"34"[..]), 8);
    assert_eq!(matches.next().unwrap().unwrap_err().to_string(), "cannot read the input: unplugged");
    assert_eq!(matches.next().unwrap().unwrap().get_str(0), Some("1234"));
    assert!(matches.next().is_none());
}
