//! An automaton as its edges, for elimination.

use crate::exact::dfa::Dfa;
use std::collections::BTreeMap;
use tdfa_compiler::{alphabet::Class, budget::Budget, support::Interner, tdfa::StateId};

/// States are numbered by their distance from the end that the automaton was made from.
#[derive(Default)]
pub struct Graph {
    /// For each state and target, the classes that lead there.
    pub edges: Vec<BTreeMap<usize, Vec<Class>>>,
    pub starts: Vec<usize>,
    pub ends: Vec<usize>,
}

impl Graph {
    /// None if `dfa` accepts nothing.
    pub fn new(dfa: &Dfa) -> Option<Self> {
        let (mut graph, mut states) = (Self { starts: vec![0], ..Self::default() }, Interner::default());
        states.intern(&[dfa.start()?.0]);
        while graph.edges.len() < states.count() {
            let state = StateId(states.get(graph.edges.len())[0]);
            graph.ends.extend(dfa.accepts(Some(state)).then_some(graph.edges.len()));
            let mut edges = BTreeMap::<_, Vec<_>>::new();
            for class in (0..dfa.alphabet.edge().index()).map(Class::new) {
                if let Some(target) = dfa.step(Some(state), class) {
                    edges.entry(states.intern(&[target.0])).or_default().push(class);
                }
            }
            graph.edges.push(edges);
        }
        Some(graph)
    }

    /// The minimal DFA of the inputs read backwards, turned round, unless it is much larger. For `[ab]*a[ab]{8}` it has
    /// 10 states, where this one has 512.
    pub fn backward(&self, budget: &mut Budget) -> Option<Self> {
        let mut before = vec![Vec::new(); self.edges.len()];
        for (source, edges) in self.edges.iter().enumerate() {
            edges.iter().for_each(|(&target, classes)| before[target].push((source as u32, classes)));
        }
        let (mut graph, mut sets) = (Self { ends: vec![0], ..Self::default() }, Interner::default());
        let mut target = sets.intern(&self.ends.iter().map(|&end| end as u32).collect::<Vec<_>>());
        while target < sets.count() {
            let set = sets.get(target);
            graph.starts.extend(self.starts.iter().any(|&start| set.contains(&(start as u32))).then_some(target));
            let mut sources = BTreeMap::<Class, Vec<u32>>::new();
            for &(source, classes) in set.iter().flat_map(|&state| &before[state as usize]) {
                budget.work(4 * classes.len()).ok()?;
                classes.iter().for_each(|&class| sources.entry(class).or_default().push(source));
            }
            for (class, mut set) in sources {
                set.sort_unstable();
                let source = Some(sets.intern(&set)).filter(|&source| source < 2 * self.edges.len() + 8)?;
                graph.edges.resize_with(sets.count(), BTreeMap::new);
                graph.edges[source].entry(target).or_default().push(class);
            }
            target += 1;
        }
        graph.edges.resize_with(sets.count(), BTreeMap::new);
        Some(graph)
    }
}
