use crate::{is_error, is_plain, is_value};
use std::{io, iter::FusedIterator, ops::Range, sync::Mutex};
use tdfa::{Progress, ReadError, ReadMatch, ReadMatches, Spans, Stream, StreamPattern, stream};

stream!(
    /// A number and its unit.
    #[derive(Debug)]
    pub(crate) struct Reading = r"\b(?<number>[0-9]+)(ms)?;"
);

static SHARED: Mutex<Stream<Reading>> = Mutex::new(Stream::new());
const BYTES: usize = Reading::TABLE_BYTES;

fn first<P: StreamPattern>(input: &[u8]) -> Option<P::Spans> {
    let mut stream = Stream::<P>::default();
    stream.feed(input);
    match stream.finish() {
        Progress::Match(spans) => Some(spans),
        Progress::NoMatch | Progress::NeedMore => None,
    }
}

#[test]
fn chunks_are_fed() {
    let mut stream = SHARED.lock().unwrap().clone();
    is_plain(&stream);
    assert_eq!((stream.feed("x 1"), stream.position()), (Progress::NeedMore, 3));
    let progress: Progress<Spans<3>> = stream.feed(vec![b'2', b';']);
    is_value(progress);
    let Progress::Match(spans) = progress else { panic!() };
    let whole: Range<u64> = spans.range();
    assert_eq!((whole, spans.get(2), spans.name("number")), (2..5, None, Some(2..4)));
    stream.restart_at(1 << 40, "x");
    assert!(matches!(stream.feed(b"1; 2;"), Progress::Match(spans) if spans.range().start == (1 << 40) + 3));
    stream.reset();
    assert_eq!(stream.finish(), Progress::NoMatch);
    assert_eq!(first::<Reading>(b"7ms;").and_then(|spans| spans.get(2)), Some(1..3));
    assert_ne!(BYTES, 0);
    assert_eq!(const { stream!(b"^a") }.feed([b'b']), Progress::NoMatch);
}

#[test]
fn a_reader_is_searched() {
    fn is_fused(_: &(impl FusedIterator<Item = Result<ReadMatch, ReadError>> + std::fmt::Debug + Send)) {}
    let mut matches: ReadMatches<Reading, &[u8]> = Stream::new().read_matches(&b"1ms; 1234567;"[..], 4);
    is_fused(&matches);
    let found: ReadMatch = matches.next().unwrap().unwrap();
    is_plain(&found);
    assert_eq!((found.span(2), found.get(2), found.get_str(0)), (Some(1..3), Some(&b"ms"[..]), Some("1ms;")));
    assert_eq!((found.name("number"), &found), (Some(&b"1"[..]), &found.clone()));
    let error = matches.next().unwrap().unwrap_err();
    is_error(&error);
    assert!(matches!(error, ReadError::TooLong { span, capacity: 4 } if span == (5..13)));

    let late = format!("a{}", "x".repeat(1000));
    let error = stream!("a(?:x*y)?").read_matches(late.as_bytes(), 4).next().unwrap().unwrap_err();
    assert!(matches!(error, ReadError::Overrun { span, capacity: 4 } if span == (0..1)));
    assert!(matches!(ReadError::from(io::Error::other("unplugged")), ReadError::Io(_)));
}
