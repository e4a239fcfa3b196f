//! The engine for a long list of words, whose DFA would be mostly empty cells.
//!
//! The words form a [tree](tdfa_format::trie), which is followed from each offset at which one may start. For
//! `car|cart|cat` on `carts`, it passes the end of `car` and then that of `cart`, and keeps the one that comes first in
//! the pattern. So a search takes no more steps for a byte than the longest word has symbols, and a prefilter rules out
//! most offsets.

use super::{Earliest, Engine, Starts};
use crate::{
    around::ask::{Answers, LookAround},
    lanes::{Lanes, Native},
    machine::{
        Attempt, Outcome, Reach,
        alphabet::Alphabet,
        registers::{self, ORIGIN},
        utf8,
    },
};
use tdfa_format::{
    assertions,
    trie::{Node, TrieTables, labels},
};

#[derive(Clone, Copy, Debug)]
pub struct Trie<'t> {
    pub alphabet: Alphabet<'t>,
    pub tables: TrieTables<&'t [u8]>,
}

derefs_to_tables!(['t] Trie<'t> => TrieTables<&'t [u8]>);

impl Trie<'_> {
    #[inline(always)]
    fn node(&self, index: usize) -> Option<Node> {
        self.nodes.as_chunks().0.get(index).copied().map(u32::from_le_bytes).map(Node)
    }

    #[inline(always)]
    fn child(&self, node: usize, label: u8) -> Option<usize> {
        let (mut first, end) = (self.node(node)?.first_child(), self.node(node + 1)?.first_child());
        while first < end {
            match Native::load(self.labels, first)?.equal(Native::splat(label)).bits() {
                0 => first += Native::WIDTH,
                bits => return Some(first + bits.trailing_zeros() as usize).filter(|&child| child < end),
            }
        }
        None
    }

    #[inline(always)]
    fn descend(&self, parent: usize, class: usize) -> Option<usize> {
        let (high, low) = labels(class);
        self.child(high.map_or(Some(parent), |high| self.child(parent, high))?, low)
    }

    /// Where the input from `at` on stops being the start of a word.
    #[inline]
    fn departure(&self, input: &[u8], mut at: usize) -> usize {
        let mut node = 0;
        while let Some((class, after)) = self.alphabet.read(input, at)
            && let Some(child) = self.descend(node, class)
        {
            (node, at) = (child, after);
        }
        at
    }

    /// Whether the assertions on one `side` of a word hold at `at`: 0 is before the word, and 1 after it.
    #[inline(always)]
    fn holds(&self, look_around: impl LookAround, side: usize, input: &[u8], at: usize) -> bool {
        let plain = || {
            let before = self.assertions.kind(self.alphabet.last(input.get(..at).unwrap_or_default()));
            let after = self.alphabet.read(input, at).map_or(self.alphabet.edge as usize, |(class, _)| class);
            assertions::holds(self.assertions.row(side, before.into()), self.assertions.kind(after).into())
        };
        let mut questions = self.questions[side].as_chunks().0.iter().copied().map(u16::from_le_bytes);
        (self.assertions.kinds.is_empty() || plain())
            && questions.all(|question| look_around.scene(input, &[], &mut []).holds(&self.alphabet, question, at))
    }

    /// Where the word that wins at `at` ends, or with `first` the shortest.
    #[inline(never)]
    fn word(&self, look_around: impl LookAround, input: &[u8], mut at: usize, first: bool) -> Option<usize> {
        let (mut node, mut best, mut end) = (self.holds(look_around, 0, input, at).then_some(0), u8::MAX, None);
        while let (Some(parent), Some((class, after))) = (node, self.alphabet.read(input, at)) {
            (node, at) = (self.descend(parent, class), after);
            let rank = node.and_then(|node| self.node(node)).map_or(0, Node::rank);
            if rank != 0 && rank <= best && self.holds(look_around, 1, input, at) {
                (best, end, node) = (rank, Some(at), node.filter(|_| !first));
            }
        }
        end
    }

    #[inline(always)]
    fn after(&self, input: &[u8], at: usize) -> usize {
        if self.alphabet.text { utf8::next_boundary(input, at + 1) } else { at + 1 }
    }
}

/// The trie with what decides its look-around.
impl<L: LookAround> Engine for (&Trie<'_>, L) {
    #[inline]
    fn run(&self, input: &[u8], Attempt { mut at, idle_after, .. }: Attempt, registers: &mut [usize]) -> Outcome {
        let (trie, look_around) = *self;
        registers::set(registers, ORIGIN, at);
        while at < input.len() {
            if at > idle_after {
                return Outcome::Idle(at);
            }
            match trie.word(look_around, input, at, false) {
                Some(end) => return Outcome::found(trie.whole, registers, [at, end]),
                None if trie.searches => at = trie.after(input, at),
                None => break,
            }
        }
        Outcome::NoMatch
    }
}

impl<L: LookAround> Earliest for (&Trie<'_>, L) {
    /// Later starts count only if a word starts where the attempt does. The caller has searched for that.
    #[inline]
    fn reach(&self, input: &[u8], Attempt { mut at, .. }: Attempt, starts: Starts, _: &mut [usize]) -> Reach {
        let (trie, look_around) = *self;
        let mut end = trie.word(look_around, input, at, true).ok_or_else(|| trie.departure(input, at))?;
        while starts == Starts::All && at < end {
            at = trie.after(input, at);
            end = trie.word(look_around, input, at, true).map_or(end, |other| other.min(end));
        }
        Ok(end)
    }
}
