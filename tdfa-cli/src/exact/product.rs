//! Two DFAs run side by side on all inputs, shortest first.

use super::{
    dfa::Dfa,
    symbols::{self, Link, Symbol},
};
use std::collections::{HashMap, VecDeque};
use tdfa_compiler::{
    budget::{Budget, Spent},
    tdfa::StateId,
};

/// The steps for looking up one pair.
const LOOK_UP: usize = 12;

/// The states that some input leads to, and the shortest such input.
struct Pair {
    states: [Option<StateId>; 2],
    from: Link,
    /// In symbols, and in bytes.
    length: (usize, usize),
}

pub struct Product {
    symbols: Vec<Symbol>,
    pairs: Vec<Pair>,
    /// For the first pairs, the pair after each symbol.
    rows: Vec<Vec<u32>>,
    /// The pairs in which both accept.
    shared: Vec<usize>,
    /// The nearest pair in which only the first accepts, only the second, and both.
    nearest: [Option<usize>; 3],
    /// Whether the budget lasted until those were certain.
    pub complete: bool,
}

impl Product {
    pub fn new(dfas: [&Dfa; 2], budget: &mut Budget) -> Self {
        let mut product = Self {
            symbols: symbols::symbols(dfas.map(|dfa| &dfa.alphabet)),
            pairs: vec![Pair { states: dfas.map(Dfa::start), from: None, length: (0, 0) }],
            rows: Vec::new(),
            shared: Vec::new(),
            nearest: [None; 3],
            complete: false,
        };
        product.complete = product.explore(dfas, budget).is_ok();
        product
    }

    fn explore(&mut self, dfas: [&Dfa; 2], budget: &mut Budget) -> Result<(), Spent> {
        let mut numbers = HashMap::from([(self.pairs[0].states, 0)]);
        // Each round takes the inputs of one more symbol.
        while self.rows.len() < self.pairs.len() {
            let round = self.rows.len()..self.pairs.len();
            round.clone().for_each(|index| self.note(index, dfas));
            if !self.nearest.contains(&None) {
                break;
            }
            for index in round {
                budget.work(LOOK_UP * self.symbols.len())?;
                budget.memory(128 + 4 * self.symbols.len())?;
                let Pair { states, length, .. } = self.pairs[index];
                let next = |(number, symbol): (usize, &Symbol)| {
                    let states = [0, 1].map(|side| dfas[side].step(states[side], symbol.classes[side]));
                    let length = (length.0 + 1, length.1 + symbol.bytes.len());
                    let pair = Pair { states, from: Some((index, number)), length };
                    let target = *numbers.entry(states).or_insert(self.pairs.len());
                    match self.pairs.get_mut(target) {
                        None => self.pairs.push(pair),
                        Some(known) if length < known.length => *known = pair,
                        Some(_) => {}
                    }
                    target as u32
                };
                self.rows.push(self.symbols.iter().enumerate().map(next).collect());
            }
        }
        Ok(())
    }

    fn note(&mut self, index: usize, dfas: [&Dfa; 2]) {
        let kind = match [0, 1].map(|side| dfas[side].accepts(self.pairs[index].states[side])) {
            [true, false] => 0,
            [false, true] => 1,
            [true, true] => 2,
            [false, false] => return,
        };
        self.shared.extend((kind == 2).then_some(index));
        if self.nearest[kind].is_none_or(|known| self.pairs[index].length < self.pairs[known].length) {
            self.nearest[kind] = Some(index);
        }
    }

    fn input(&self, index: usize) -> Vec<u8> {
        symbols::input(&self.symbols, index, |index| self.pairs[index].from)
    }

    /// A shortest input that only the DFA on `side` accepts.
    pub fn only(&self, side: usize) -> Option<Vec<u8>> {
        self.nearest[side].map(|index| self.input(index))
    }

    /// One that both do.
    pub fn both(&self) -> Option<Vec<u8>> {
        self.nearest[2].map(|index| self.input(index))
    }

    /// The side that has the shortest of the inputs that only one accepts.
    pub fn first_to_differ(&self) -> Option<usize> {
        (0..2).filter_map(|side| Some((self.pairs[self.nearest[side]?].length, side))).min().map(|entry| entry.1)
    }

    /// Inputs that both accept, one through each transition that has been explored.
    pub fn samples(&self) -> impl Iterator<Item = Vec<u8>> {
        let transitions = || {
            let rows = self.rows.iter().enumerate();
            rows.flat_map(|(from, row)| row.iter().enumerate().map(move |(symbol, &to)| (from, symbol, to as usize)))
        };
        let mut before = vec![Vec::new(); self.pairs.len()];
        transitions().for_each(|(from, symbol, to)| before[to].push((from, symbol)));
        // For each pair from which both can come to accept, the first step on the way.
        let mut onward: Vec<Option<Link>> = vec![None; self.pairs.len()];
        self.shared.iter().for_each(|&index| onward[index] = Some(None));
        let mut queue = VecDeque::from_iter(self.shared.iter().copied());
        while let Some(index) = queue.pop_front() {
            for &(from, symbol) in &before[index] {
                if onward[from].is_none() {
                    onward[from] = Some(Some((index, symbol)));
                    queue.push_back(from);
                }
            }
        }
        self.both().into_iter().chain(transitions().filter_map(move |(from, symbol, to)| {
            onward[to]?;
            let rest = symbols::follow(&self.symbols, to, |index| onward[index].flatten()).concat();
            Some([&self.input(from)[..], &self.symbols[symbol].bytes, &rest].concat())
        }))
    }
}
