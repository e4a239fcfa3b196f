//! The functions that run a definition and report each result as a line.

use crate::{FromBytes, fixtures::Counter};
use std::{fmt::Debug, marker::PhantomData};
use tdfa::{Lexer, Parse, ParseError, Paused, Progress, Spans, Stream, StreamPattern, Tokens};

/// Starts the last line of a lexer, which says where `lex_partial` ends. It may get further than is expected.
pub const DECIDED: &str = "decided up to ";

/// Starts the line of a value that has its `mismatch`. Where the manual allows it to be later, the expected line has no
/// number.
pub const MISMATCH: &str = "mismatch ";

/// Defines a lexer with no modes, to morph into and back.
macro_rules! bystander {
    ($name:ident $pattern:literal) => {
        #[derive(tdfa::Lexer)]
        #[tdfa(extras = X)]
        pub enum $name<X> {
            #[tdfa($pattern)]
            Any,
            Marker(PhantomData<X>),
        }
    };
}
bystander!(OtherText ".");
bystander!(OtherBytes b".");

/// `line` with each range in it moved on by `offset`.
fn shifted(line: &str, offset: usize) -> String {
    let pieces: Vec<&str> = line.split_inclusive(|c: char| !c.is_ascii_digit() && c != '.').collect();
    let shift = |piece: &str| {
        let (range, rest) = piece.split_at(piece.trim_end_matches(|c: char| !c.is_ascii_digit()).len());
        let (start, end) = range.split_once("..")?;
        Some(format!("{}..{}{rest}", start.parse::<usize>().ok()? + offset, end.parse::<usize>().ok()? + offset))
    };
    pieces.into_iter().map(|piece| shift(piece).unwrap_or_else(|| piece.to_owned())).collect()
}

/// Adds a line for each token. Every span lies in the input, on character boundaries, and after the one before.
fn drain<'h, T>(tokens: &mut Tokens<'h, T>, lines: &mut Vec<String>)
where
    T: Lexer<'h, Haystack: FromBytes, Extras: Counter, TokenError: Debug> + Debug,
{
    let (input, mut end) = (tokens.source(), 0);
    while let Some((token, span)) = tokens.next() {
        let (mode, depth, count) = (tokens.mode(), tokens.depth(), tokens.extras.add(0));
        let line = format!("{token:?} at {span:?}, then in {mode} at depth {depth} with {count}");
        let moves_on = span.start >= end && (span.end > span.start || line.starts_with("Err(Unclosed"));
        let is_inside = input.checked(span.clone()).is_some_and(|part| part == tokens.slice());
        lines.push(shifted(&line, tokens.offset() as usize));
        if !(moves_on && is_inside && span == tokens.span()) {
            return lines.push("which is no span of the input".to_owned());
        }
        end = span.end;
    }
}

/// The tokens of the whole input, and then any others that it gives when it is cut into chunks.
pub fn tokens<'h, T>(mut tokens: Tokens<'h, T>) -> Vec<String>
where
    T: Lexer<'h, Haystack: FromBytes, Extras: Counter, TokenError: Debug> + Debug,
{
    let (input, mut whole, mut decided) = (tokens.source(), Vec::new(), 0);
    let length = AsRef::<[u8]>::as_ref(input).len();
    drain(&mut tokens, &mut whole);
    for size in [1, 2, 3, 7, 17, 150, 1000].into_iter().filter(|&size| length <= 256 || size > 100) {
        let (mut paused, mut lines, mut kept) = (Paused::default(), Vec::new(), 0);
        for cut in (size..length).step_by(size).chain([length]) {
            let Some(chunk) = input.checked(kept..cut) else { continue };
            let tokens: Tokens<T> = paused.resume_partial(chunk);
            let mut tokens: Tokens<T> = tokens.morph::<<T::Haystack as FromBytes>::Other<T::Extras>>().morph();
            drain(&mut tokens, &mut lines);
            kept = cut - AsRef::<[u8]>::as_ref(tokens.remainder()).len();
            paused = tokens.pause();
        }
        drain(&mut paused.resume::<T>(input.checked(kept..length).unwrap()), &mut lines);
        if lines != whole {
            return [whole, vec![format!("but in chunks of {size}")], lines].concat();
        }
        decided = kept;
    }
    [whole, vec![format!("{DECIDED}{decided}")]].concat()
}

/// The tokens of a long input, whole and then in chunks.
pub fn long_tokens<'h, T: Lexer<'h, Haystack: FromBytes, Extras = (), TokenError: Debug> + Debug>(
    input: &'h [u8],
) -> Vec<String> {
    let (whole, mut lines): (&T::Haystack, _) = (FromBytes::from_bytes(input), Vec::new());
    lines.extend(T::lex(whole).map(|token| format!("{token:?}")));
    let (mut paused, mut kept) = (Paused::default(), 0);
    for cut in (0..input.len()).step_by(333).chain([input.len()]) {
        let Some(chunk) = whole.checked(kept..cut) else { continue };
        let mut tokens: Tokens<T> = if cut < input.len() { paused.resume_partial(chunk) } else { paused.resume(chunk) };
        lines.extend(tokens.by_ref().map(|(token, span)| format!("{} {}", token.is_ok(), kept + span.end)));
        kept = cut - AsRef::<[u8]>::as_ref(tokens.remainder()).len();
        paused = tokens.pause();
    }
    lines
}

/// Defines a type that nests another in all of its input but the first byte.
macro_rules! outer {
    ($name:ident $pattern:literal) => {
        #[derive(tdfa::Parse)]
        #[tdfa($pattern)]
        struct $name<P>(#[tdfa(nested)] P);
    };
}
outer!(OuterText "(?s)^#(.*)$");
outer!(OuterBytes b"(?s)^#(.*)$");

/// `whole`, the first value, whether there is a match, the value when it is nested in `prefixed`, and the values of all
/// matches.
pub fn values<'h, T>(whole: Result<T, ParseError>, input: &'h [u8], prefixed: &'h [u8]) -> Vec<String>
where
    T: Parse<'h, Haystack: FromBytes> + Debug,
{
    let input = FromBytes::from_bytes(input);
    let nested = match str::from_utf8(prefixed) {
        Ok(text) => OuterText::<T>::parse(text).map(|outer| outer.0),
        Err(_) => OuterBytes::<T>::parse(prefixed).map(|outer| outer.0),
    };
    let (first, is_match) = (T::find(input), T::is_match(input));
    let lines = [
        format!("whole {whole:?}"),
        format!("{first:?}"),
        format!("is_match {is_match}"),
        format!("nested {nested:?}"),
        format!("{MISMATCH}{:?}", T::mismatch(input)),
    ];
    lines.into_iter().chain(T::parse_iter(input).map(|(value, span)| format!("{value:?} at {span:?}"))).collect()
}

/// The first match with the input cut into chunks of several sizes, and then all from a reader.
pub fn matches<const N: usize, P: StreamPattern<Spans = Spans<N>>>(mut stream: Stream<P>, input: &[u8]) -> Vec<String> {
    let mut lines = Vec::new();
    for size in CHUNKS {
        stream.reset();
        let early = input.chunks(size).map(|chunk| stream.feed(chunk)).find(|progress| *progress != Progress::NeedMore);
        lines.push(match early.unwrap_or_else(|| stream.finish()) {
            Progress::Match(spans) => {
                let named: Vec<_> = (0..N).map(|group| spans.name(&format!("g{group}"))).collect();
                format!("Match({spans:?}, named {named:?})")
            }
            other => format!("{other:?}"),
        });
    }
    let groups = |found: tdfa::ReadMatch| (0..N).map(|group| found.span(group)).collect::<Vec<_>>();
    lines.extend(stream.read_matches(input, input.len()).map(|found| format!("{:?}", found.map(groups))));
    lines
}

pub const CHUNKS: [usize; 4] = [1, 2, 17, 1000];

/// For long chunks of several sizes, the first few answers and where each came.
pub fn chunked<const N: usize, P: StreamPattern<Spans = Spans<N>>>(mut stream: Stream<P>, input: &[u8]) -> Vec<String> {
    let mut lines = Vec::new();
    for size in [32, 37, 101, 700] {
        let mut from = 0;
        for _ in 0..6 {
            stream.restart_at(from as u64, &input[..from]);
            let early = input[from..]
                .chunks(size)
                .map(|chunk| stream.feed(chunk))
                .find(|progress| *progress != Progress::NeedMore);
            lines.push(format!("{early:?} at {}", stream.position()));
            let Progress::Match(spans) = early.unwrap_or_else(|| stream.finish()) else { break };
            lines.push(format!("Match({spans:?})"));
            from = input.len().min(spans.range().end as usize + 1);
        }
    }
    lines
}
