//! Finds a shortest input on which two tagged DFAs give different groups, or shows that there is none.
//!
//! Registers only take copies of one another, or a position that none has held before. So whether two are equal after
//! some more input depends only on the states, and on which are equal now. For each pair of states it is then enough
//! to know which registers have been equal on every visit. An input that keeps all of those equal can show no difference
//! that an earlier one does not, and is dropped. Any other splits a set of them, so a pair is gone on from at most once
//! for each register.

use super::{
    dfa::Dfa,
    symbols::{self, Link},
};
use std::{
    collections::{HashMap, HashSet, VecDeque},
    ops::Range,
};
use tdfa_compiler::{
    alphabet::Class,
    budget::{Budget, Spent},
    tdfa::{Register, StateId},
};

const UNSET: usize = usize::MAX;

/// The groups of a match, if there is one.
pub type Answer = Option<Vec<Option<Range<usize>>>>;

pub struct Difference {
    pub input: Vec<u8>,
    pub answers: [Answer; 2],
}

/// What counts as a difference.
#[derive(Clone, Copy)]
pub struct Question {
    /// How many of the first groups are compared.
    pub groups: usize,
    /// Whether it is one if only one side matches.
    pub one_sided: bool,
}

impl Question {
    pub fn differ(self, answers: &[Answer; 2]) -> bool {
        match answers {
            [Some(one), Some(other)] => !one.iter().take(self.groups).eq(other.iter().take(self.groups)),
            [None, None] => false,
            _ => self.one_sided,
        }
    }
}

#[derive(Clone)]
struct Run {
    /// None once it has stopped.
    state: Option<StateId>,
    accepted: bool,
    registers: Vec<usize>,
}

impl Run {
    fn after(&self, dfa: &Dfa, class: Class, position: usize) -> Self {
        let mut next = self.clone();
        let Some(state) = self.state else { return next };
        let transition = dfa.tdfa.states[state.index()].on(class);
        for operation in &transition.operations {
            next.registers[operation.target.index()] = match operation.source {
                Register::POSITION => position,
                source => self.registers[source.index()],
            };
        }
        Self { state: transition.target, accepted: self.accepted || transition.accept.is_some(), ..next }
    }

    /// If the input ends at `position`.
    fn answer(&self, dfa: &Dfa, position: usize) -> Answer {
        let Self { accepted, registers, .. } = self.after(dfa, dfa.alphabet.edge(), position);
        let span = |ends: &[Register; 2]| {
            let [start, end] = ends.map(|register| registers[register.index()]);
            (start != UNSET).then_some(start..end)
        };
        accepted.then(|| dfa.groups.iter().map(span).collect())
    }
}

/// Splits the sets of equal registers by their values in `runs`, and tells whether any came apart. `sets` names for
/// each register the first of its set. The one that is always unset is among them.
fn split(sets: &mut [usize], runs: &[Run; 2]) -> bool {
    let values = [&runs[0].registers[..], &runs[1].registers].concat();
    if sets.iter().zip(&values).all(|(&first, &value)| values[first] == value) {
        return false;
    }
    let mut firsts = HashMap::new();
    for (register, first) in sets.iter_mut().enumerate() {
        *first = *firsts.entry((*first, values[register])).or_insert(register);
    }
    true
}

fn search(dfas: [&Dfa; 2], question: Question, budget: &mut Budget) -> Result<Option<Difference>, Spent> {
    let symbols = symbols::symbols(dfas.map(|dfa| &dfa.alphabet));
    let start = |dfa: &Dfa| Run { state: dfa.start(), accepted: false, registers: vec![UNSET; dfa.tdfa.registers] };
    let count = dfas[0].tdfa.registers + dfas[1].tdfa.registers;
    let (mut queue, mut links) = (VecDeque::from([(dfas.map(start), 0, 0)]), Vec::<Link>::from([None]));
    let (mut known, mut taken) = (HashMap::new(), HashSet::new());
    while let Some((runs, index, position)) = queue.pop_front() {
        let answers = [0, 1].map(|side| runs[side].answer(dfas[side], position));
        if question.differ(&answers) {
            return Ok(Some(Difference { input: symbols::input(&symbols, index, |index| links[index]), answers }));
        }
        budget.work(8 * symbols.len() + dfas[0].groups.len())?;
        taken.clear();
        for (number, symbol) in symbols.iter().enumerate() {
            let row =
                |side: usize| Some(dfas[side].tdfa.states[runs[side].state?.index()].row[symbol.classes[side].index()]);
            if !taken.insert([row(0), row(1)]) {
                continue;
            }
            budget.work(40 + count)?;
            let next = [0, 1].map(|side| runs[side].after(dfas[side], symbol.classes[side], position));
            if !question.one_sided && next.iter().any(|run| run.state.is_none() && !run.accepted) {
                continue;
            }
            let key = next.each_ref().map(|run| (run.state, run.accepted));
            let is_new = !known.contains_key(&key);
            if split(known.entry(key).or_insert_with(|| vec![0; count]), &next) || is_new {
                budget.memory(128 + 16 * count)?;
                queue.push_back((next, links.len(), position + symbol.bytes.len()));
                links.push(Some((index, number)));
            }
        }
    }
    Ok(None)
}

/// The error says why there is no telling.
pub fn difference(dfas: [&Dfa; 2], question: Question, budget: &mut Budget) -> Result<Option<Difference>, String> {
    search(dfas, question, budget).map_err(|Spent| "the two DFAs together ran past the budget".to_owned())
}
