//! The tables of a prefilter.

use super::{
    cuts::{Cut, Cutter, SHARP_COST, SHORT_PREFIX},
    exact::{self, ExactTables},
    needle::{Choice, Tables},
    spelling::Spellings,
    widen::widen,
};
use crate::{
    alphabet::Alphabet,
    expression::{Expression, Patterns},
    support::ByteSet,
};
use tdfa_format::filter::{ENGINE_BYTES, UNBOUNDED};

/// A set with more of the input than this stops hardly anywhere.
pub const BROAD: f64 = 0.9;

#[derive(Clone, Debug)]
pub struct PrefilterTables {
    pub text: bool,
    pub needle: Choice,
    pub prefix: Vec<u8>,
    pub lines: bool,
    pub behind: u8,
    pub price: u8,
    pub whole: Option<ExactTables>,
    /// The prefix of a literal, and that literal.
    pub rival: Option<(Vec<u8>, Choice)>,
    /// Whether its needle should be rare.
    pub sharp: bool,
    /// Whether it should leave few starts to try, and whether it should leave a DFA little to read.
    pub leaves_few_starts: bool,
    pub leaves_little_input: bool,
}

impl PrefilterTables {
    /// A `trie` tries each offset anew, so for it any prefilter is better than none.
    pub fn new(patterns: &Patterns, alphabet: &Alphabet, trie: bool, spellings: &Spellings) -> Option<Self> {
        let mut rules: Vec<&Expression> = patterns.rules.iter().map(|rule| &rule.expression).collect();
        // It keeps its assertions, so its needle is never taken for the whole of it.
        let (widened, behind) = if let [rule] = rules[..] { widen(rule).unzip() } else { (None, None) };
        rules[0] = widened.as_ref().unwrap_or(rules[0]);
        let behind = behind.unwrap_or(0);
        let rule = rules.first().copied().filter(|_| rules.len() == 1);
        let whole =
            rule.and_then(|rule| exact::literal(rule, spellings).or_else(|| exact::run(rule, alphabet, spellings)));
        let mut cutter = Cutter::new(spellings, trie);
        let (cut, whole) = match whole {
            Some((needle, whole)) => (Cut::from(needle), Some(whole)),
            None => {
                let cut = cutter.best(&rules)?;
                let whole = cut.prefix.is_empty().then(|| exact::list(patterns, spellings)).flatten();
                (cut, whole.or_else(|| exact::cases(rule?, spellings)))
            }
        };
        let rival = rule.filter(|_| whole.is_none() && behind == 0).and_then(|rule| cutter.rival(rule, &cut));
        let wide = matches!(cut.needle.tables, Tables::Run { .. }) && alphabet.text;
        let sharp = cut.needle.cost <= SHARP_COST;
        let broad = |&(bytes, most): &(ByteSet, u32)| {
            most == UNBOUNDED && bytes.intersection(ByteSet::ASCII).frequency() > BROAD
        };
        Some(Self {
            text: alphabet.text,
            sharp,
            leaves_few_starts: sharp && cut.prefix_length() <= SHORT_PREFIX,
            leaves_little_input: matches!(whole, Some(ExactTables::Span { .. }))
                || matches!(cut.needle.tables, Tables::Hashes { .. })
                || (sharp && !wide && !cut.prefix.iter().any(broad)),
            prefix: cut.prefix_table(),
            rival: rival.map(|rival| (rival.prefix_table(), rival.needle)),
            lines: cut.starts.lines,
            behind: behind + cut.starts.lines as u8,
            price: if trie { 0 } else { ENGINE_BYTES },
            whole,
            needle: cut.needle,
        })
    }

    /// For a stream, which leaves every match to its automaton.
    pub fn without_answers(self) -> Self {
        Self { whole: None, ..self }
    }

    /// Whether it looks characters up in the alphabet.
    pub fn reads_characters(&self) -> bool {
        matches!(&self.whole, Some(ExactTables::Span { pages, .. }) if !pages.is_empty())
    }

    fn rival_bytes(&self) -> usize {
        self.rival.as_ref().map_or(0, |(prefix, needle)| needle.bytes() + prefix.len())
    }

    /// Those of its bytes that a 16-bit target does without.
    pub fn optional_bytes(&self) -> usize {
        let hashes = if matches!(self.needle.tables, Tables::Hashes { .. }) { self.needle.bytes() } else { 0 };
        let cases = if let Some(ExactTables::Cases(pieces)) = &self.whole { pieces.len() } else { 0 };
        hashes + cases + self.rival_bytes()
    }

    pub fn bytes(&self) -> usize {
        let whole = self.whole.as_ref().map_or(0, ExactTables::bytes);
        self.needle.bytes() + self.prefix.len() + whole + self.rival_bytes()
    }
}
