//! The backtracker and the trie with a judge. They have the methods of those engines, and only a crate that calls
//! them compiles them.

use super::{
    ask::{Answers, Judges},
    judge::Judge,
};
use crate::engine::{
    backtrack::{Backtracker, Frame, Simulation},
    machine::{Attempt, Outcome, Surroundings},
    registers::{self, END, Group, ORIGIN},
    search::prefilter::Candidates,
    trie::Trie,
};

#[derive(Clone, Copy, Debug)]
pub struct JudgedBacktracker<'t>(pub Backtracker<'t>, pub Judge<'t>);

impl JudgedBacktracker<'_> {
    #[inline(always)]
    pub fn may_start(&self, input: &[u8], at: usize) -> bool {
        self.0.may_start(input, at)
    }

    #[inline]
    pub fn search(
        &self,
        input: &[u8],
        attempt: Attempt,
        registers: &mut [usize],
        memory: &mut [Frame],
        prefilter: Option<Candidates>,
        simulation: &mut Simulation,
    ) -> Outcome {
        self.0.search_with((input, self.1), attempt, registers, memory, prefilter, simulation)
    }

    #[inline]
    pub fn simulate(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], memory: &mut [u16]) -> Outcome {
        self.simulate_piece(input, attempt, Surroundings::NONE, registers, memory).unwrap_or(Outcome::NoMatch)
    }

    #[inline]
    pub fn simulate_piece(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
    ) -> Option<Outcome> {
        registers::set(registers, ORIGIN, attempt.at);
        self.passes(input, attempt, around, registers, memory, false)
    }

    #[inline]
    pub fn first_end(&self, input: &[u8], at: usize, registers: &mut [usize], memory: &mut [u16]) -> Option<usize> {
        self.passes(input, Attempt::new(at, 0), Surroundings::NONE, registers, memory, true)?.rule()?;
        Some(registers::get(registers, END))
    }

    #[inline]
    fn passes(
        &self,
        input: &[u8],
        attempt: Attempt,
        around: Surroundings,
        registers: &mut [usize],
        memory: &mut [u16],
        first: bool,
    ) -> Option<Outcome> {
        self.0.passes_with((input, self.1), attempt, around, registers, memory, first)
    }
}

/// With the questions, of 16 bits each, that are asked before each word and after it.
#[derive(Clone, Copy, Debug)]
pub struct JudgedTrie<'t>(pub Trie<'t>, pub Judge<'t>, pub [&'t [u8]; 2]);

impl JudgedTrie<'_> {
    #[inline]
    fn word(&self, input: &[u8], at: usize, first: bool) -> Option<usize> {
        let Self(trie, judge, questions) = self;
        trie.guarded_word(input, at, first, |side, at| {
            let mut questions = questions[side].as_chunks().0.iter().copied().map(u16::from_le_bytes);
            questions.all(|question| judge.scene(input, &[], &mut []).holds(&trie.alphabet, question, at))
        })
    }

    #[inline]
    pub fn search(&self, input: &[u8], attempt: Attempt, registers: &mut [usize], whole: Group) -> Outcome {
        self.0.search_with(input, attempt, registers, whole, |at| self.word(input, at, false))
    }

    #[inline]
    pub fn first_end(&self, input: &[u8], at: usize) -> Option<usize> {
        self.0.first_end_with(input, at, |at| self.word(input, at, true))
    }
}
