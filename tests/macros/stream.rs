use crate::{seeded::check, support::tree::Choices};
use std::io::{self, Read};
use tdfa::{Progress, ReadError, Stream, StreamPattern, stream};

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

/// No match of the pattern spans two lines.
fn check_reader<P: StreamPattern>(stream: Stream<P>, theirs: &regex::Regex, mut choices: Choices) {
    let mut input: Vec<u8> = (0..12).flat_map(|_| (choices.input(8) + "\n").into_bytes()).collect();
    for _ in 0..choices.below(5) {
        input.insert(choices.below(input.len() + 1), [0xFF, 0xC3, 0xE2, 0x80][choices.below(4)]);
    }
    let (mut found, mut errors, context) =
        (Vec::new(), Vec::new(), format!("{theirs} on \"{}\"", input.escape_ascii()));
    for result in stream.read_matches(Trickle(&input, choices.below(9)), 48) {
        match result {
            Ok(one) => found.push((one.span(0).unwrap().start as usize, one.get_str(1).map(str::to_owned))),
            Err(ReadError::NotUtf8 { span }) => errors.push(span.start as usize..span.end as usize),
            Err(error) => panic!("{error}: {context}"),
        }
    }
    let mut end = 0;
    let invalid = input.utf8_chunks().map(|chunk| {
        end += chunk.valid().len() + chunk.invalid().len();
        end - chunk.invalid().len()..end
    });
    assert_eq!(errors, invalid.filter(|span| !span.is_empty()).collect::<Vec<_>>(), "{context}");

    // A line that is whole has all its matches.
    let (mut start, mut expected, mut damaged) = (0, Vec::new(), Vec::new());
    for line in input.split(|&byte| byte == b'\n') {
        match str::from_utf8(line) {
            Ok(line) => expected.extend(
                theirs
                    .captures_iter(line)
                    .map(|caps| (start + caps.get_match().start(), caps.get(1).map(|group| group.as_str().to_owned()))),
            ),
            Err(_) => damaged.push(start..=start + line.len()),
        }
        start += line.len() + 1;
    }
    found.retain(|one| !damaged.iter().any(|line| line.contains(&one.0)));
    assert_eq!(found, expected, "{context}");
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
        fn a_reader_gives_the_matches_of_the_regex_crate_and_an_error_for_each_invalid_sequence() {
            macro_rules! compare {
                ($pattern:literal) => {{
                    static THEIRS: std::sync::LazyLock<regex::Regex> = std::sync::LazyLock::new(|| regex::Regex::new($pattern).unwrap());
                    check(60, |bytes| check_reader(stream!($pattern, $($options)*), &THEIRS, Choices::new(bytes)));
                }};
            }
            compare!(r"(?m)^(.+)$");
            compare!(r"(?-u:\b)a(bbc|.)?");
            compare!("(a*)");
            compare!("()");
        }

        #[test]
        fn a_match_that_invalid_bytes_may_have_cut_short_gives_way_to_their_error() {
            macro_rules! read {
                ($pattern:literal, $input:literal) => {{
                    let show = |result: Result<tdfa::ReadMatch, _>| match result {
                        Ok(found) => found.get_str(0).unwrap().to_owned(),
                        Err(ReadError::NotUtf8 { span }) => format!("{span:?}"),
                        Err(error) => panic!("{error}"),
                    };
                    let [whole, cut] = [&mut &$input[..] as &mut dyn Read, &mut Trickle($input, 0)]
                        .map(|reader| stream!($pattern, $($options)*).read_matches(reader, 16).map(show).collect::<Vec<_>>());
                    assert_eq!(whole, cut);
                    whole
                }};
            }
            assert_eq!(read!(r"\pL+", b"Jos\xE9 Smith"), ["3..4", "Smith"]);
            assert_eq!(read!(r"(?m)^name=.*$", b"name=Jos\xE9 Smith\nname=Ann"), ["8..9", "name=Ann"]);
            assert_eq!(read!(r"\w+(?: \w+)?", b"jean \xC9\xE9;a\xE2\x82"), ["5..6", "6..7", "9..11"]);
            assert_eq!(read!(r"\w+", b"M\xFCller \xC9mile Zola"), ["1..2", "7..8", "Zola"]);
            assert_eq!(read!("[^\n]*\n", b"Jos\xE9 Smith\nAnn\n"), ["3..4", "Ann\n"]);
            assert_eq!(read!(r"k=\w+;", b"\xFFk=1;\xFF"), ["0..1", "k=1;", "5..6"]);
            assert_eq!(read!("[0-9]+", b"25\xB030"), ["2..3", "25", "30"]);
            assert_eq!(read!("[a-z]+;", b"a;\xFFb;"), ["a;", "2..3", "b;"]);
            assert_eq!(read!(b"[a-z]+", b"a\xFFb"), ["a", "b"]);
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
    assert_eq!(matches.next().unwrap().unwrap_err().to_string(), "unplugged");
    assert_eq!(matches.next().unwrap().unwrap().get_str(0), Some("1234"));
    assert!(matches.next().is_none());
}

#[test]
fn a_reader_that_keeps_failing_ends_the_search() {
    /// Fails so many times before each of its bytes.
    struct Flaky(&'static [u8], io::ErrorKind, usize, usize);
    impl Read for Flaky {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.3 += 1;
            if self.3.is_multiple_of(self.2 + 1) { self.0.read(&mut buffer[..1]) } else { Err(self.1.into()) }
        }
    }
    let read = |kind, failures| stream!("a;").read_matches(Flaky(b"a;a;", kind, failures, 0), 8);
    let kinds = |kind| {
        read(kind, 99).map(|result| if let Err(ReadError::Io(error)) = result { error.kind() } else { panic!() })
    };
    assert!(kinds(io::ErrorKind::BrokenPipe).eq([io::ErrorKind::BrokenPipe; 8]));
    assert!(kinds(io::ErrorKind::TimedOut).eq([io::ErrorKind::TimedOut; 7].into_iter().chain([io::ErrorKind::Other])));
    assert_eq!(read(io::ErrorKind::Other, 7).flatten().count(), 2);
    assert_eq!(read(io::ErrorKind::WouldBlock, 99).max_failures(100).flatten().count(), 2);
}
