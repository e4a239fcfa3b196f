//! Extras that own memory are cloned only for some tokens. Random input, cut at random, must still give the tokens and
//! the extras of the whole, or else an error where a function reads on with no warning.

use std::cell::Cell;
use tdfa::{LexError, Paused, Tokens};

thread_local! {
    static CLONES: Cell<usize> = const { Cell::new(0) };
    /// The calls of the functions that may read on.
    static READS: Cell<usize> = const { Cell::new(0) };
}

/// Where each token starts.
#[derive(Debug, Default, PartialEq)]
struct Starts(Vec<u64>);

impl Clone for Starts {
    fn clone(&self) -> Self {
        CLONES.set(CLONES.get() + 1);
        Self(self.0.clone())
    }
}

#[derive(Debug, PartialEq, tdfa::Lexer)]
#[tdfa(extras = Starts)]
enum Token {
    #[tdfa(b"[ab]", build = note)]
    Plain(usize),
    #[tdfa(b"#", build = |tokens| read(tokens, |count| bytes_after(count).or(Some(0))))]
    Announced(usize),
    #[tdfa(b"@", build = |tokens| read(tokens, bytes_after))]
    Sudden(usize),
}

fn note(tokens: &mut Tokens<Token>) -> usize {
    tokens.extras.0.push(tokens.offset() + tokens.span().start as u64);
    tokens.extras.0.len()
}

/// How many more bytes the token of this number takes, if it reads on.
fn bytes_after(count: usize) -> Option<usize> {
    Some(count % 3).filter(|&more| more != 1).map(|more| more + 1)
}

fn read(tokens: &mut Tokens<Token>, more: fn(usize) -> Option<usize>) -> usize {
    READS.set(READS.get() + 1);
    let count = note(tokens);
    count + more(count).is_some_and(|more| tokens.bump(more)) as usize
}

/// Whether a token was cut short.
fn check_one(input: &[u8], steps: &[u8]) -> bool {
    let mut whole = Token::lex(input);
    let (mut paused, mut end, mut steps) = (Paused::<Starts>::default(), 0, steps.iter());
    let (mut start, context) = (0, input.escape_ascii());
    CLONES.set(0);
    READS.set(0);
    loop {
        end = input.len().min(end + *steps.next().unwrap() as usize % 5);
        let chunk = &input[start..end];
        let mut tokens = if end < input.len() { paused.resume_partial::<Token>(chunk) } else { paused.resume(chunk) };
        for (token, span) in tokens.by_ref() {
            if token == Err(LexError::CutShort) {
                assert_eq!(chunk[span.start], b'@', "{context}");
                return true;
            }
            assert_eq!(Some((token, start + span.start..start + span.end)), whole.next(), "{context}");
        }
        assert_eq!(tokens.extras, whole.extras, "{context}");
        assert!(CLONES.get() <= 1 + READS.get(), "{context}");
        if end == input.len() {
            assert_eq!(whole.next(), None, "{context}");
            return false;
        }
        start = end - tokens.remainder().len();
        paused = tokens.pause();
    }
}

pub fn check() {
    const ROUNDS: u64 = 2000;
    let is_cut_short = |&round: &u64| {
        let bytes = tdfa_generated::choices([0, round, 16]);
        let (input, steps) = bytes.split_at(60);
        check_one(&input.iter().map(|&byte| b"abababab?##@"[byte as usize % 12]).collect::<Vec<_>>(), steps)
    };
    let cut_short = (0..ROUNDS).filter(is_cut_short).count() as u64;
    assert!((1..ROUNDS / 2).contains(&cut_short), "{cut_short} inputs were cut short");
    println!("retries: {ROUNDS} passed, 0 failed");
}
