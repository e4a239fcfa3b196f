//! The engine for a long list of words, whose DFA would be mostly empty cells.
//!
//! The words form a tree, which is followed from each offset at which one may start. So a search takes no
//! more steps for a byte than the longest word has symbols. A prefilter rules out most offsets.
//!
//! Nodes are numbered breadth first from the root, so a node's children end where those of the next begin.
//! The rank is 0 unless a word ends there. Of the words that match at one offset the lowest rank wins, and
//! then the longest.

use crate::{
    around::{
        ask::{Answers, LookAround},
        assertion_dfa::AssertionDfas,
    },
    lanes::{Lanes, Native},
    machine::{
        Attempt, Outcome, Reach,
        alphabet::Alphabet,
        registers::{self, Group, ORIGIN},
        utf8,
    },
};
use tdfa_format::{
    assertions::{self, KINDS},
    trie::{Node, labels},
};

#[derive(Clone, Copy, Debug)]
pub struct Trie<'t> {
    pub alphabet: Alphabet<'t>,
    /// A [`Node`] each, and one more than there are.
    pub nodes: &'t [u8],
    /// For each node, what leads to it.
    pub labels: &'t [u8],
    /// As in the [`Nfa`](super::nfa::Nfa).
    pub kinds: &'t [u8],
    /// What is asserted before each word and after it.
    pub looks: [[u8; KINDS]; 2],
    /// Whether a match may start later than the search does.
    pub searches: bool,
}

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

    #[inline(always)]
    fn holds(&self, side: usize, input: &[u8], at: usize) -> bool {
        if self.kinds.is_empty() {
            return true;
        }
        let kind = |class: usize| self.kinds.get(class).copied().unwrap_or(0);
        let before = kind(self.alphabet.last(input.get(..at).unwrap_or_default()));
        let after = kind(self.alphabet.read(input, at).map_or(self.alphabet.edge as usize, |(class, _)| class));
        assertions::holds(assertions::row(&self.looks[side], 0, before.into()), after.into())
    }

    /// Where the word that wins at `at` ends, or with `first` the shortest.
    #[inline(never)]
    fn word(&self, input: &[u8], at: usize, first: bool) -> Option<usize> {
        self.guarded_word(input, at, first, |_, _| true)
    }

    /// The same where `guard` must also pass the offsets at side 0 of a word, and at side 1.
    #[inline(always)]
    pub(super) fn guarded_word(
        &self,
        input: &[u8],
        mut at: usize,
        first: bool,
        guard: impl Fn(usize, usize) -> bool,
    ) -> Option<usize> {
        let (mut node, mut best, mut end) = ((self.holds(0, input, at) && guard(0, at)).then_some(0), u8::MAX, None);
        while let (Some(parent), Some((class, after))) = (node, self.alphabet.read(input, at)) {
            (node, at) = (self.descend(parent, class), after);
            let rank = node.and_then(|node| self.node(node)).map_or(0, Node::rank);
            if rank != 0 && rank <= best && self.holds(1, input, at) && guard(1, at) {
                (best, end, node) = (rank, Some(at), node.filter(|_| !first));
            }
        }
        end
    }

    #[inline(always)]
    fn after(&self, input: &[u8], at: usize) -> usize {
        if self.alphabet.text { utf8::next_boundary(input, at + 1) } else { at + 1 }
    }

    /// As [`Machine::attempt`](crate::machine::Machine::attempt). Group 0 is read from `whole`.
    #[inline(always)]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], whole: Group) -> Outcome {
        self.search_with(input, attempt, registers, whole, |at| self.word(input, at, false))
    }

    #[inline(always)]
    pub(super) fn search_with(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        whole: Group,
        word: impl Fn(usize) -> Option<usize>,
    ) -> Outcome {
        let Attempt { mut at, idle_after, .. } = attempt;
        registers::set(registers, ORIGIN, at);
        while at < input.len() {
            if at > idle_after {
                return Outcome::Idle(at);
            }
            match word(at) {
                Some(end) => return Outcome::found(whole, registers, [at, end]),
                None if self.searches => at = self.after(input, at),
                None => break,
            }
        }
        Outcome::NoMatch
    }

    /// As [`Machine::reach`](crate::machine::Machine::reach), for the words that start where `attempt` does.
    #[inline]
    pub fn reach(&self, input: &[u8], attempt: Attempt) -> Reach {
        self.word(input, attempt.at, true).ok_or_else(|| self.departure(input, attempt.at))
    }

    /// Where the first match to end does, given that one starts at `at`.
    pub fn first_end(&self, input: &[u8], at: usize) -> Option<usize> {
        self.first_end_with(input, at, |at| self.word(input, at, true))
    }

    #[inline(always)]
    pub(super) fn first_end_with(
        &self,
        input: &[u8],
        mut at: usize,
        shortest: impl Fn(usize) -> Option<usize>,
    ) -> Option<usize> {
        let mut end = shortest(at)?;
        while at < end {
            at = self.after(input, at);
            end = shortest(at).map_or(end, |other| other.min(end));
        }
        Some(end)
    }
}

/// The trie for a pattern with look-around, with the questions that are asked before each word and after it. Each has
/// 16 bits.
#[derive(Clone, Copy, Debug)]
pub struct JudgedTrie<'t>(pub Trie<'t>, pub AssertionDfas<'t>, pub [&'t [u8]; 2]);

impl JudgedTrie<'_> {
    #[inline]
    fn word(&self, input: &[u8], at: usize, first: bool) -> Option<usize> {
        let Self(trie, assertion_dfas, questions) = self;
        trie.guarded_word(input, at, first, |side, at| {
            let mut questions = questions[side].as_chunks().0.iter().copied().map(u16::from_le_bytes);
            questions.all(|question| assertion_dfas.scene(input, &[], &mut []).holds(&trie.alphabet, question, at))
        })
    }

    #[inline]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], whole: Group) -> Outcome {
        self.0.search_with(input, attempt, registers, whole, |at| self.word(input, at, false))
    }

    #[inline]
    pub fn reach(&self, input: &[u8], attempt: Attempt) -> Reach {
        self.word(input, attempt.at, true).ok_or_else(|| self.0.departure(input, attempt.at))
    }

    #[inline]
    pub fn first_end(&self, input: &[u8], at: usize) -> Option<usize> {
        self.0.first_end_with(input, at, |at| self.word(input, at, true))
    }
}
