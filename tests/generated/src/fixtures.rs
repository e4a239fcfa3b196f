//! What the generated definitions name: callbacks, a conversion, a collection, and the functions
//! that run a definition and report each result as a line.

pub use crate::FromBytes;

use crate::model::fields::BAG;
use std::{fmt, marker::PhantomData};
use tdfa::{Collection, LexError, Lexer, ParseError, Progress, Spans, Stream, StreamPattern, Tokens, Verdict};

pub fn judge<'h, T: Lexer<'h>>(token: T, tokens: &mut Tokens<'h, T>) -> Verdict<T> {
    match tokens.span().end % 3 {
        0 => Verdict::Skip,
        1 => Verdict::Reject("judged"),
        _ => Verdict::Emit(token),
    }
}

pub fn extend<'h, T: Lexer<'h>>(token: T, tokens: &mut Tokens<'h, T>) -> Verdict<T> {
    if tokens.bump(1) { Verdict::Emit(token) } else { Verdict::Reject("no room") }
}

pub fn short(part: impl AsRef<[u8]>) -> Option<usize> {
    Some(part.as_ref().len()).filter(|&length| length < 5)
}

/// A collection whose item is not its first argument.
pub struct Bag<Mark, T>(Vec<T>, PhantomData<Mark>);

impl<Mark, T> Default for Bag<Mark, T> {
    fn default() -> Self {
        Self(Vec::new(), PhantomData)
    }
}

impl<Mark, T> Collection for Bag<Mark, T> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        if self.0.len() < BAG { self.0.try_push(item) } else { Err(item) }
    }
}

impl<Mark, T: fmt::Debug> fmt::Debug for Bag<Mark, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// Every span lies in the input, on character boundaries, and after the one before.
pub fn tokens<'h, T: Lexer<'h, Haystack: FromBytes> + fmt::Debug>(mut tokens: Tokens<'h, T>) -> Vec<String> {
    let (input, mut lines, mut end) = (tokens.remainder(), Vec::new(), 0);
    while let Some((token, span)) = tokens.next() {
        lines.push(format!("{token:?} at {span:?}, then in {} at depth {}", tokens.mode(), tokens.depth()));
        let moves_on = span.start >= end && (span.end > span.start || matches!(token, Err(LexError::Unclosed(_))));
        let is_inside = input.checked(span.clone()).is_some_and(|part| part == tokens.slice());
        if !(moves_on && is_inside && span == tokens.span()) {
            lines.push("which is no span of the input".to_owned());
            break;
        }
        end = span.end;
    }
    lines
}

pub fn value<T: fmt::Debug>(result: Result<T, ParseError>) -> Vec<String> {
    vec![format!("{result:?}")]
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
