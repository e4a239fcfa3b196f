//! Turns the tagged NFA into a tagged DFA: the powerset construction with registers.
//!
//! A state is an ordered list of *configurations*, each an NFA node with a register for each live tag. A transition
//! takes the ε-closure, keeps the configurations that can consume its symbol, and stores the tags that they passed.
//!
//! - A state of TDFA(0) is a closure. Its tags were all stored on the way in, before the next symbol was known.
//! - A state of TDFA(1) is a *kernel*: the configurations just after a symbol. Its closure is taken once the next
//!   symbol is known, so assertions are settled, and only the configurations that survive that symbol cause operations.
//!
//! `^(a*)b*$` has one tag, at the end of the group. On `aab`, TDFA(0) stores the position `p` after every `a` in case
//! the group ends there, and TDFA(1) waits until it sees the `b`. Both copy it to the final register, `r1`:
//!
//! | | `a` | `a` | `b` | End of input |
//! |---|---|---|---|---|
//! | TDFA(0) | `r2←p` | `r2←p` | | `r1←r2`, accept |
//! | TDFA(1) | | | `r2←p` | `r1←r2`, accept |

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
    /// The number of states found. None if look-around could not be unfolded, so that determinization never began.
    pub states: Option<usize>,
    /// The repeat to blame: the one with the most nodes in the last states that were found.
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
    /// For each neighbor, the first neighbor that all assertions treat the same when it comes before the position.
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

/// For each class, the configurations of a closure that can consume it. Each such selection is a path in a trie, so
/// classes with the same selection have the same entry, and can share a transition.
struct Selections {
    /// Each entry's parent and configuration. Entry 0 is the empty selection.
    tree: Vec<(u32, u32)>,
    by_class: Vec<u32>,
}

impl Selections {
    fn new(closure: &Configurations, tnfa: &Tnfa, alphabet: &Alphabet, budget: &mut Budget) -> Result<Self, Spent> {
        let (mut tree, mut by_class, mut children) = (vec![(0, 0)], vec![0; alphabet.count()], vec![0]);
        for (index, &awaited) in closure.awaited.iter().enumerate().filter(|entry| *entry.1 < ACCEPTS_AT_END) {
            let (members, by_class) = (tnfa.members(alphabet, awaited), by_class.as_mut_slice());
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
                        awaited: Vec::new(),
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

    /// A transition with no target. It accepts if a configuration of `closure` waits for `awaited`, which is
    /// [`ACCEPTS`] or [`ACCEPTS_AT_END`].
    fn accepting(&self, closure: &Configurations, awaited: u32) -> Transition {
        let count = closure.awaited.len();
        let Some(index) = (count.saturating_sub(2)..count).find(|&index| closure.awaited[index] == awaited) else {
            return Transition::default();
        };
        let values = closure.values[index * self.tnfa.tags..][..self.tnfa.tags].iter().enumerate();
        let finals = values
            .filter(|entry| *entry.1 != DEAD)
            .map(|(tag, &value)| self.closer.assign(Register::new(RESERVED + tag), value));
        Transition { target: None, accept: Some(closure.threads[index][0]), operations: finals.collect() }
    }

    /// Points `transition` at the state for `kernel`. `before` is the neighbor of the symbol that led to the kernel.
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

    /// The closure for TDFA(0), which cannot know yet whether `$` holds. It is taken as if more input followed, and the
    /// configuration that would accept at the end of the input is appended.
    fn close_without_lookahead(&mut self, kernel: &Configurations, before: Neighbor) -> Result<Configurations, Spent> {
        let (mut closure, _) = self.closer.close(kernel, before, Neighbor::Other, self.budget)?;
        let (at_end, _) = self.closer.close(kernel, before, Neighbor::Edge, self.budget)?;
        if at_end.awaited.last() == Some(&ACCEPTS) {
            closure.threads.extend(at_end.threads.last());
            closure.awaited.push(ACCEPTS_AT_END);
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
        // Inner repeats come first, so an inner one is blamed if it accounts for most of an outer one's nodes.
        let most = scored.clone().map(|entry| entry.0).max().unwrap_or(0);
        let repeat = scored.filter(|entry| 4 * entry.0 >= 3 * most && entry.0 > 1).map(|entry| entry.1).next();
        Blowup { states: Some(states.len()), repeat }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::Example;

    #[test]
    fn lookahead_moves_a_store_out_of_the_loop() {
        let example = Example::new("^(a*)b*$");
        assert_eq!(example.trace(&example.determinized(false), "aab"), ["r2←p", "r2←p", "", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&example.determinized(true), "aab"), ["", "", "r2←p", "r1←r2 accept stop"]);
    }

    #[test]
    fn lookahead_saves_a_register() {
        // After `aaa` the group may have ended two symbols ago, one symbol ago, or here. Only TDFA(0) stores the last.
        let example = Example::new("^(a*)aab*$");
        assert_eq!([false, true].map(|lookahead| example.determinized(lookahead).degrees), [[3], [2]]);
    }

    #[test]
    fn a_spent_budget_blames_the_repeat_that_multiplies_the_states() {
        let attempt = |pattern| {
            let example = Example::new(pattern);
            determinize(&example.tnfa, &example.alphabet, true, &mut Budget::of(100_000))
        };
        // The last four symbols make 16 states. The start and its two targets, where `^` holds or fails, make 3 more.
        assert_eq!(attempt("^[01]*1[01]{3}$").unwrap().states.len(), 19);
        let pattern = "^[01]*1[01]{20}$";
        let place = attempt(pattern).unwrap_err().repeat.unwrap();
        assert_eq!(&pattern[place.start..place.end], "{20}");
    }
}
