//! The powerset construction with registers.
//!
//! A state of TDFA(1) is a *kernel*: the configurations just after a symbol. Its closure is taken
//! once the next symbol is known, so assertions are settled, and only the configurations that
//! survive that symbol cause operations. A state of TDFA(0) is a closure, whose tags were all
//! applied on the way in.

mod configurations;
mod mapping;
mod winners;

pub use winners::Winners;

use crate::{
    alphabet::{Alphabet, Class},
    budget::{Budget, Spent},
    expression::look::Neighbor,
    source::Place,
    tdfa::{Register, State, Tdfa, Transition},
    tnfa::Tnfa,
};
use configurations::{ACCEPTS, ACCEPTS_AT_END, Closer, Configurations, DEAD};
use mapping::Mapper;
use tdfa_format::{assertions::KINDS, registers::RESERVED};

/// How far determinization got before the budget ran out.
#[derive(Debug)]
pub struct Blowup {
    /// None if look-around could not be unfolded, so that it never began.
    pub states: Option<usize>,
    /// The repeat that the last states were most busy with.
    pub repeat: Option<Place>,
}

struct Determinizer<'t> {
    tnfa: &'t Tnfa,
    alphabet: &'t Alphabet,
    lookahead: bool,
    closer: Closer<'t>,
    mapper: Mapper,
    budget: &'t mut Budget,
    /// The classes of each neighbor that has any.
    neighbors: Vec<(Neighbor, Vec<Class>)>,
    /// For each neighbor, the first that no assertion tells from it when it comes before.
    contexts: [Neighbor; KINDS],
}

pub fn determinize(tnfa: &Tnfa, alphabet: &Alphabet, lookahead: bool, budget: &mut Budget) -> Result<Tdfa, Blowup> {
    let closer = Closer::new(tnfa, alphabet, budget)
        .map_err(|Spent| Blowup { states: Some(0), repeat: tnfa.largest_repeat() })?;
    let classes_of = |neighbor| {
        (0..alphabet.count()).filter(|&class| alphabet.neighbors[class] == neighbor).map(Class::new).collect()
    };
    let alike = |one, other| !alphabet.looks.iter().any(|look| look.separates_before(one, other));
    let mut determinizer = Determinizer {
        tnfa,
        alphabet,
        lookahead,
        closer,
        mapper: Mapper::new(tnfa.tags, tnfa.starts().len()),
        budget,
        neighbors: Neighbor::ALL.into_iter().map(|neighbor| (neighbor, classes_of(neighbor))).collect(),
        contexts: Neighbor::ALL.map(|one| Neighbor::ALL.into_iter().find(|&other| alike(one, other)).unwrap_or(one)),
    };
    determinizer.neighbors.retain(|entry| !entry.1.is_empty());
    let states = determinizer.run().map_err(|Spent| determinizer.blowup())?;
    let Mapper { owners, degrees, .. } = determinizer.mapper;
    Ok(Tdfa {
        states,
        modes: tnfa.starts().len(),
        registers: owners.len(),
        finals: (0..tnfa.tags).map(|tag| Register::new(RESERVED + tag)).collect(),
        reported: (0..tnfa.rules.count()).map(|rule| tnfa.reported(rule).collect()).collect(),
        histories: owners.iter().map(|&owner| tnfa.history.is_some_and(|tag| tag.index() == owner)).collect(),
        lookahead,
        degrees,
    })
}

/// Which configurations of a closure each class lets through, as paths in a tree, so that classes
/// which let the same ones through are seen to.
struct Selections {
    /// Each entry's parent and configuration. Entry 0 is the empty selection.
    tree: Vec<(u32, u32)>,
    by_class: Vec<u32>,
}

impl Selections {
    fn new(closure: &Configurations, tnfa: &Tnfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Spent> {
        let (mut tree, mut by_class, mut children) = (vec![(0, 0)], vec![0; alphabet.count()], vec![0]);
        for (index, &gate) in closure.shift_or.iter().enumerate().filter(|entry| *entry.1 < ACCEPTS_AT_END) {
            let (members, by_class) = (tnfa.members(alphabet, gate), by_class.as_mut_slice());
            budget.work(2 + members.len())?;
            let (first, mut member) = (tree.len() as u32, 0);
            while member < members.len() {
                let entry = &mut by_class[members[member].0 as usize];
                let mut child = children[*entry as usize];
                if child < first {
                    child = tree.len() as u32;
                    children[*entry as usize] = child;
                    tree.push((*entry, index as u32));
                    children.push(0);
                }
                *entry = child;
                member += 1;
            }
        }
        Ok(Self { tree, by_class })
    }

    fn list(&self, mut entry: u32, chosen: &mut Vec<u32>) {
        chosen.clear();
        while entry != 0 {
            let (parent, index) = self.tree[entry as usize];
            chosen.push(index);
            entry = parent;
        }
        chosen.reverse();
    }
}

impl Determinizer<'_> {
    fn run(&mut self) -> Result<Vec<State>, Spent> {
        let mut states = self.tnfa.starts().map(|entries| self.start(entries)).collect::<Result<Vec<_>, _>>()?;
        let modes = states.len();
        while let Some((list, before)) = self.mapper.states.get(states.len() - modes).cloned() {
            self.budget.states(self.mapper.states.len())?;
            self.budget.work(60 + 4 * self.alphabet.count())?;
            self.budget.memory(64 + 8 * self.alphabet.count())?;
            states.push(self.expand(&list, before)?);
        }
        Ok(states)
    }

    fn new_state(&mut self, idle: bool) -> State {
        self.mapper.begin_state();
        State { transitions: Vec::new(), row: vec![0; self.alphabet.count()], idle }
    }

    fn start(&mut self, entries: &[u32]) -> Result<State, Spent> {
        let mut state = self.new_state(false);
        for index in 0..self.neighbors.len() {
            let (before, classes) = self.neighbors[index].clone();
            let mut made = vec![None; entries.len()];
            for class in classes {
                let kind = self.tnfa.by_class.as_ref().map_or(0, |kinds| kinds[class.index()] as usize);
                if made[kind].is_none() {
                    let kernel = Configurations {
                        threads: vec![[entries[kind], 0]],
                        shift_or: Vec::new(),
                        values: vec![DEAD; self.tnfa.tags],
                    };
                    let mut transition = Transition::default();
                    self.enter(&kernel, before, &mut transition)?;
                    made[kind] = Some(state.transitions.len() as u16);
                    state.transitions.push(transition);
                }
                state.row[class.index()] = made[kind].unwrap_or_default();
            }
        }
        Ok(state)
    }

    fn expand(&mut self, list: &Configurations, before: Neighbor) -> Result<State, Spent> {
        let idle = self.lookahead && matches!(list.threads[..], [[node, 0]] if self.tnfa.idle.contains(&node));
        let mut state = self.new_state(idle);
        let mut closure = None;
        for index in 0..self.neighbors.len() {
            let after = self.neighbors[index].0;
            let (configurations, selections, looked_ahead) = match closure.take() {
                Some(same @ (_, _, false)) => same,
                _ => {
                    let (configurations, looked_ahead) = if self.lookahead {
                        self.closer.close(list, before, after, self.budget)?
                    } else {
                        (list.clone(), false)
                    };
                    let selections = Selections::new(&configurations, self.tnfa, self.alphabet, self.budget)?;
                    (configurations, selections, looked_ahead)
                }
            };
            self.add_transitions(&mut state, &configurations, &selections, index)?;
            closure = Some((configurations, selections, looked_ahead));
        }
        Ok(state)
    }

    /// Fills in the row for the classes of one neighbor.
    fn add_transitions(
        &mut self,
        state: &mut State,
        closure: &Configurations,
        selections: &Selections,
        neighbor: usize,
    ) -> Result<(), Spent> {
        let after = self.neighbors[neighbor].0;
        let accepting =
            self.accepting(closure, if after == Neighbor::Edge && !self.lookahead { ACCEPTS_AT_END } else { ACCEPTS });
        let (mut made, mut chosen, mut kernel) =
            (vec![u16::MAX; selections.tree.len()], Vec::new(), Configurations::default());
        let mut member = 0;
        while member < self.neighbors[neighbor].1.len() {
            let class = self.neighbors[neighbor].1[member].index();
            let selection = selections.by_class[class];
            if made[selection as usize] == u16::MAX {
                made[selection as usize] = state.transitions.len() as u16;
                let mut transition = accepting.clone();
                if selection != 0 && (self.tnfa.ordered || transition.accept.is_none()) {
                    selections.list(selection, &mut chosen);
                    self.closer.step(closure, &chosen, &mut kernel);
                    self.budget.work(
                        4 * chosen.len() + if self.tnfa.shape.depth > 0 { closure.threads.len() / 2 } else { 0 },
                    )?;
                    self.enter(&kernel, after, &mut transition)?;
                }
                let operations =
                    transition.operations.iter().map(|operation| 1 + operation.appends.len()).sum::<usize>();
                self.budget.work(10 + 8 * operations)?;
                self.budget.memory(128 + 64 * operations)?;
                state.transitions.push(transition);
            }
            state.row[class] = made[selection as usize];
            member += 1;
        }
        Ok(())
    }

    /// A transition that stops, and that accepts if a configuration of `closure` has `gate`.
    fn accepting(&self, closure: &Configurations, gate: u32) -> Transition {
        let count = closure.shift_or.len();
        let Some(index) = (count.saturating_sub(2)..count).find(|&index| closure.shift_or[index] == gate) else {
            return Transition::default();
        };
        let values = closure.values[index * self.tnfa.tags..][..self.tnfa.tags].iter().enumerate();
        let finals = values
            .filter(|entry| *entry.1 != DEAD)
            .map(|(tag, &value)| self.closer.assign(Register::new(RESERVED + tag), value));
        Transition { target: None, accept: Some(closure.threads[index][0]), operations: finals.collect() }
    }

    /// Points `transition` at the state for `kernel`, which comes after a symbol of `before`.
    fn enter(&mut self, kernel: &Configurations, before: Neighbor, transition: &mut Transition) -> Result<(), Spent> {
        let closure;
        let (list, context) = if self.lookahead {
            let context = self.contexts[before as usize];
            let matters = context != Neighbor::Other
                && kernel.threads.iter().any(|thread| self.closer.liveness.looks_behind(thread[0]));
            (kernel, if matters { context } else { Neighbor::Other })
        } else {
            closure = self.close_without_lookahead(kernel, before)?;
            (&closure, Neighbor::Other)
        };
        transition.target =
            Some(self.mapper.map(list, context, &self.closer, &mut transition.operations, self.budget)?);
        Ok(())
    }

    /// The end of input is a symbol like any other to TDFA(0), so the closure also holds the
    /// configuration that would accept there.
    fn close_without_lookahead(&mut self, kernel: &Configurations, before: Neighbor) -> Result<Configurations, Spent> {
        let (mut closure, _) = self.closer.close(kernel, before, Neighbor::Other, self.budget)?;
        let (at_end, _) = self.closer.close(kernel, before, Neighbor::Edge, self.budget)?;
        if at_end.shift_or.last() == Some(&ACCEPTS) {
            closure.threads.extend(at_end.threads.last());
            closure.shift_or.push(ACCEPTS_AT_END);
            closure.values.extend(&at_end.values[at_end.values.len() - self.tnfa.tags..]);
        }
        Ok(closure)
    }

    fn blowup(&self) -> Blowup {
        let states = &self.mapper.states;
        let mut busy = vec![0; self.tnfa.nodes.len() + 1];
        for thread in states.iter().rev().take(64).flat_map(|state| &state.0.threads) {
            if let Some(node) = busy.get_mut(thread[0] as usize + 1) {
                *node = 1;
            }
        }
        (1..busy.len()).for_each(|node| busy[node] += busy[node - 1]);
        let scored = self
            .tnfa
            .repeats
            .iter()
            .map(|(nodes, place)| (busy[nodes.end as usize] - busy[nodes.start as usize], *place));
        // Inner repeats come first, and one that accounts for most of an outer one is the cause.
        let most = scored.clone().map(|entry| entry.0).max().unwrap_or(0);
        let repeat = scored.filter(|entry| 4 * entry.0 >= 3 * most && entry.0 > 1).map(|entry| entry.1).next();
        Blowup { states: Some(states.len()), repeat }
    }
}
