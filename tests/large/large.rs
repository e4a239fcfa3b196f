//! Inputs past 4 GiB. Their zeros are never written, so most systems give them no memory.

#![cfg(target_pointer_width = "64")]

use tdfa::{History, Progress, tdfa};

const ZEROS: usize = (1 << 32) + 100;

fn zeros_then(end: &[u8]) -> Vec<u8> {
    let mut input = vec![0; ZEROS + end.len()];
    input[ZEROS..].copy_from_slice(end);
    input
}

#[test]
#[cfg_attr(debug_assertions, ignore = "it needs `--release`")]
fn a_lead_without_a_bound_reaches_back_to_the_start() {
    let input = zeros_then(b"needle");
    assert_eq!(tdfa!(br"[^\n]*needle").find(&input).unwrap().range(), 0..ZEROS + 6);
    assert_eq!(tdfa!(br"([^\n]*)needle", engine = code).captures(&input).unwrap()[1].len(), ZEROS);
}

/// Each of these would take hours if a filter read the rest of the run for every candidate.
#[test]
#[cfg_attr(debug_assertions, ignore = "it needs `--release`")]
fn a_long_run_is_not_read_again_and_again() {
    let input = [&b"1"[..], &vec![b'a'; 1 << 28]].concat();
    assert!(tdfa!(br"\b[a-z]+\b").find(&input).is_none());
    let letters = tdfa!(b"[a-z]+");
    assert!(
        (1..1_000_000)
            .all(|at| letters.is_match_at(&input, at) && letters.shortest_match_at(&input, at) == Some(at + 1))
    );
}

#[test]
#[cfg_attr(debug_assertions, ignore = "it needs `--release`")]
fn every_kind_of_offset_goes_past_32_bits() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    enum Token {
        #[tdfa(br"[^a-z]+")]
        Zeros,
        #[tdfa(br"(?:([a-z]),)+")]
        Letters(Vec<std::ops::Range<usize>>),
    }
    let (input, letters) = (zeros_then(b"a,b,"), vec![ZEROS..ZEROS + 1, ZEROS + 2..ZEROS + 3]);
    let tokens = [(Ok(Token::Zeros), 0..ZEROS), (Ok(Token::Letters(letters.clone())), ZEROS..ZEROS + 4)];
    assert_eq!(Token::lex(&input).collect::<Vec<_>>(), tokens);

    let mut log = History::<8>::new();
    tdfa!(br"^[^a-z]*(?:([a-z]),)+", history = true).captures_with_history(&input, &mut log).unwrap();
    assert!(log.spans(1).eq(letters));

    let end = Some(ZEROS + 2..ZEROS + 4);
    assert_eq!(tdfa!(br"[a-z],$").find(&input).map(|found| found.range()), end);
    assert_eq!(tdfa!(br"b,", engine = nfa).find(&input).map(|found| found.range()), end);
    assert_eq!(tdfa!(br"b,", optimize = size).find_at(&input, ZEROS - 1).map(|found| found.range()), end);
    let progress = tdfa::stream!(br"^([^a-z]*)a").feed(&input);
    assert!(matches!(progress, Progress::Match(spans) if spans.get(1) == Some(0..ZEROS as u64)));
}
