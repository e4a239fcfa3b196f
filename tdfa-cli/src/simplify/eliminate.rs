//! State elimination: each state in turn gives way to edges that say how it could be passed.

use super::{
    graph::Graph,
    ranges,
    terms::{Term, Terms},
};
use std::{
    cmp::Reverse,
    collections::{BTreeMap, BTreeSet, HashMap},
};
use tdfa_compiler::{
    alphabet::{Alphabet, Class},
    budget::{Budget, MAX_NESTING, Spent},
};

/// A term takes up to two levels of the parser's, a group and what is in it, and a class takes some too.
const MAX_DEPTH: usize = MAX_NESTING as usize / 2 - 5;

#[derive(Clone, Copy)]
pub enum Order {
    /// The state that adds least to the length of all edges, by the weights of Delgado and Morais.
    Cheapest,
    /// The state with the highest number, which leaves loops around the states that are met first.
    Farthest,
}

/// Of several, the greatest is told, since a larger budget might cure it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Failure {
    TooLong,
    Spent,
}

impl From<Spent> for Failure {
    fn from(Spent: Spent) -> Self {
        Self::Spent
    }
}

#[derive(Clone, Default)]
struct State {
    sources: BTreeSet<usize>,
    targets: BTreeMap<usize, Term>,
    looping: Option<Term>,
}

struct Eliminator<'e, 's> {
    states: Vec<State>,
    terms: &'e mut Terms<'s>,
    budget: &'e mut Budget,
    most: usize,
}

impl Eliminator<'_, '_> {
    fn add(&mut self, source: usize, target: usize, term: Term) -> Result<(), Failure> {
        let state = &mut self.states[source];
        let known = if source == target { state.looping } else { state.targets.get(&target).copied() };
        let term = known.map_or(term, |known| self.terms.choice(&[known, term]));
        if source == target {
            state.looping = Some(term);
        } else {
            state.targets.insert(target, term);
            self.states[target].sources.insert(source);
        }
        self.budget.work(20 + std::mem::take(&mut self.terms.work))?;
        let facts = self.terms.facts(term);
        if facts.length > self.most || facts.depth > MAX_DEPTH { Err(Failure::TooLong) } else { Ok(()) }
    }

    /// Lower goes first. Of equals the shortest does, so that a long chain is joined by halves.
    fn rank(&mut self, index: usize, order: Order) -> Result<(usize, usize), Spent> {
        let (State { sources, targets, looping }, length) =
            (&self.states[index], |term: &Term| self.terms.facts(*term).length);
        let Order::Cheapest = order else { return Ok((0, 0)) };
        self.budget.work(4 * (sources.len() + targets.len()))?;
        let before: usize = sources.iter().map(|&source| length(&self.states[source].targets[&index])).sum();
        let (after, around) = (targets.values().map(length).sum::<usize>(), looping.as_ref().map_or(0, length));
        let (all, ways) = (before + after + around, sources.len() * targets.len());
        Ok(((before * targets.len() + after * sources.len() + around * ways).saturating_sub(all), all))
    }

    /// Gives the states next to it.
    fn remove(&mut self, index: usize) -> Result<Vec<usize>, Failure> {
        let State { sources, targets, looping } = std::mem::take(&mut self.states[index]);
        let around = looping.map_or(Term::EMPTY, |term| self.terms.repeat(term, 0, None));
        targets.keys().for_each(|&target| _ = self.states[target].sources.remove(&index));
        for &source in &sources {
            let Some(before) = self.states[source].targets.remove(&index) else { continue };
            for (&target, &after) in &targets {
                let through = self.terms.sequence(&[before, around, after]);
                self.add(source, target, through)?;
            }
        }
        Ok(sources.into_iter().chain(targets.into_keys()).collect())
    }
}

/// Gives up once a term has more than `most` bytes.
pub fn eliminate(
    graph: &Graph,
    alphabet: &Alphabet,
    order: Order,
    terms: &mut Terms,
    most: usize,
    budget: &mut Budget,
) -> Result<Term, Failure> {
    let (start, end) = (graph.edges.len(), graph.edges.len() + 1);
    let mut eliminator = Eliminator { states: vec![State::default(); end + 1], terms, budget, most };
    let mut labels = HashMap::<&[Class], Term>::new();
    for (source, edges) in graph.edges.iter().enumerate() {
        for (&target, classes) in edges {
            let label = *labels.entry(classes).or_insert_with(|| {
                eliminator.terms.work += alphabet.count() + alphabet.stretches.len();
                eliminator.terms.set(ranges::union(alphabet.ranges(|class| classes.binary_search(&class).is_ok())))
            });
            eliminator.add(source, target, label)?;
        }
    }
    graph.starts.iter().try_for_each(|&state| eliminator.add(start, state, Term::EMPTY))?;
    graph.ends.iter().try_for_each(|&state| eliminator.add(state, end, Term::EMPTY))?;

    let mut ranks = (0..start).map(|state| eliminator.rank(state, order)).collect::<Result<Vec<_>, _>>()?;
    let mut queue: BTreeSet<_> = ranks.iter().copied().zip((0..start).map(Reverse)).collect();
    while let Some((_, Reverse(state))) = queue.pop_first() {
        for next in eliminator.remove(state)?.into_iter().filter(|&next| next < start) {
            queue.remove(&(ranks[next], Reverse(next)));
            ranks[next] = eliminator.rank(next, order)?;
            queue.insert((ranks[next], Reverse(next)));
        }
    }
    Ok(eliminator.states[start].targets[&end])
}
