//! An automaton as its edges, for elimination.

use crate::exact::dfa::Dfa;
use std::collections::{BTreeMap, HashMap};
use tdfa_compiler::{alphabet::Class, budget::Budget};

/// States are numbered by their distance from the end that the automaton was made from.
#[derive(Default)]
pub struct Graph {
    /// For each state and target, the classes that lead there.
    pub edges: Vec<BTreeMap<usize, Vec<Class>>>,
    pub starts: Vec<usize>,
    pub ends: Vec<usize>,
}

/// Numbers keys in the order in which they are met.
struct Numbers<K> {
    keys: Vec<K>,
    known: HashMap<K, usize>,
}

impl<K: Clone + Eq + std::hash::Hash> Numbers<K> {
    fn new(first: K) -> Self {
        Self { keys: vec![first.clone()], known: HashMap::from([(first, 0)]) }
    }

    fn of(&mut self, key: K) -> usize {
        *self.known.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() - 1
        })
    }
}

impl Graph {
    /// None if `dfa` accepts nothing.
    pub fn new(dfa: &Dfa) -> Option<Self> {
        let (mut graph, mut states) = (Self { starts: vec![0], ..Self::default() }, Numbers::new(dfa.start()?));
        while let Some(&state) = states.keys.get(graph.edges.len()) {
            graph.ends.extend(dfa.accepts(Some(state)).then_some(graph.edges.len()));
            let mut edges = BTreeMap::<_, Vec<_>>::new();
            for class in (0..dfa.alphabet.edge().index()).map(Class::new) {
                if let Some(target) = dfa.step(Some(state), class) {
                    edges.entry(states.of(target)).or_default().push(class);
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
            edges.iter().for_each(|(&target, classes)| before[target].push((source, classes)));
        }
        let (mut graph, mut sets) = (Self { ends: vec![0], ..Self::default() }, Numbers::new(self.ends.clone()));
        let mut target = 0;
        while let Some(set) = sets.keys.get(target).cloned() {
            graph.starts.extend(self.starts.iter().any(|start| set.contains(start)).then_some(target));
            let mut sources = BTreeMap::<Class, Vec<usize>>::new();
            for &(source, classes) in set.iter().flat_map(|&state| &before[state]) {
                budget.work(4 * classes.len()).ok()?;
                classes.iter().for_each(|&class| sources.entry(class).or_default().push(source));
            }
            for (class, mut set) in sources {
                set.sort_unstable();
                let source = Some(sets.of(set)).filter(|&source| source < 2 * self.edges.len() + 8)?;
                graph.edges.resize_with(sets.keys.len(), BTreeMap::new);
                graph.edges[source].entry(target).or_default().push(class);
            }
            target += 1;
        }
        graph.edges.resize_with(sets.keys.len(), BTreeMap::new);
        Some(graph)
    }
}
