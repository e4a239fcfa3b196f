//! Puts a transition's simultaneous operations in an order, and stores each list once.
//!
//! `r1 ← r2` and `r2 ← position` must be done in that order, or the first would read the new value. `r1 ← r2` and
//! `r2 ← r1` have no such order, so one value goes by way of a spare register.

use crate::{
    support::{Interner, Table, ints},
    tdfa::{Operation, Register, Tdfa, Transition},
};
use tdfa_format::ints::Ints;
use tdfa_format::{
    actions::{self, APPEND},
    registers::POSITION,
};

pub struct Actions<'t> {
    tdfa: &'t Tdfa,
    known: Interner,
    indices: Vec<u32>,
    words: Vec<u32>,
    /// For each register, how many operations have yet to read it, and the one that writes it.
    readers: Vec<u32>,
    writers: Vec<Option<usize>>,
    /// The automaton's registers, and one more if a cycle of copies has needed it.
    pub registers: usize,
}

/// The action of `transition`, if it can be [`BRIEF`](actions::BRIEF).
pub fn brief(transition: &Transition) -> Option<u32> {
    let (history, other) = match transition.operations.as_slice() {
        [history] => (history, Register::POSITION),
        [history, other] | [other, history] if other.source == Register::POSITION && other.appends.is_empty() => {
            (history, other.target)
        }
        _ => return None,
    };
    let ([append], true) = (&history.appends[..], history.source == history.target && transition.accept.is_none())
    else {
        return None;
    };
    actions::brief([history.target.0, append.0, append.1.0, other.0])
}

impl<'t> Actions<'t> {
    pub fn new(tdfa: &'t Tdfa) -> Self {
        let registers = tdfa.registers;
        let (readers, writers) = (vec![0; registers + 1], vec![None; registers + 1]);
        Self { tdfa, known: Interner::default(), indices: Vec::new(), words: Vec::new(), readers, writers, registers }
    }

    /// The index of the action for `transition`.
    pub fn add(&mut self, transition: &Transition) -> u32 {
        let mut key = Vec::new();
        transition.encode_effect(&mut key);
        let number = self.known.intern(&key);
        if number == self.indices.len() {
            self.indices.push(self.words.len() as u32);
            self.words.push(key[0]);
            // Histories go first, because they read the offsets that the rest may overwrite.
            for histories in [true, false] {
                let is_due = |operation: &&Operation| self.tdfa.histories[operation.target.index()] == histories;
                self.write_in_order(transition.operations.iter().filter(is_due).collect());
            }
            self.words.push(POSITION as u32);
        }
        self.indices[number]
    }

    /// Writes each operation after those that read its target.
    fn write_in_order(&mut self, operations: Vec<&Operation>) {
        let spare = Register::new(self.tdfa.registers);
        for (index, operation) in operations.iter().enumerate() {
            self.readers[operation.source.index()] += (operation.source != operation.target) as u32;
            self.writers[operation.target.index()] = Some(index);
        }
        // What the first pass leaves are cycles, each broken by saving one value.
        for cycles in [false, true] {
            for first in operations.iter().map(|operation| operation.target) {
                if self.writers[first.index()].is_none() || (!cycles && self.readers[first.index()] > 0) {
                    continue;
                }
                if cycles {
                    self.words.extend([spare.0, first.0]);
                    self.registers = spare.index() + 1;
                }
                let mut target = first;
                while let Some(index) = self.writers[target.index()].take() {
                    let Operation { source, appends, .. } = operations[index];
                    if *source != target {
                        self.words.extend([target.0, if cycles && *source == first { spare.0 } else { source.0 }]);
                        self.readers[source.index()] -= 1;
                    }
                    appends.iter().for_each(|append| self.words.extend([target.0, APPEND, append.0, append.1.0]));
                    if self.readers[source.index()] > 0 {
                        break;
                    }
                    target = *source;
                }
            }
        }
    }

    pub fn finish(self) -> Ints<Table> {
        ints(&self.words)
    }
}
