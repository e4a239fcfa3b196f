//! Where an unfolded NFA is entered, which depends on what look-behind sees of the input before a run.
//!
//! A search for `(?<=\$)[0-9]+` that starts after a `$` can match at once, and any other cannot. So its NFA has two
//! entries, and a small DFA, the *contexts*, reads the input before the run to choose between them.

use super::watcher::{Context, Watcher};
use crate::{
    alphabet::Alphabet,
    support::{Interner, Table, ints},
};
use std::rc::Rc;
use tdfa_format::around::ContextTables;

/// A search is idle only where no look-behind is under way, if this much of the input starts none.
const QUIET: f64 = 0.1;

pub struct Entries {
    /// For each mode, one of each kind. Contexts that lead to the same nodes are of one kind.
    pub nodes: Vec<u32>,
    /// The kinds at which a search counts as idle.
    pub idle: Vec<usize>,
    /// Both none if there is only one kind. The second is the kind after each class, if the last symbol decides.
    pub contexts: Option<ContextTables<Table>>,
    pub by_class: Option<Vec<u32>>,
}

impl Entries {
    /// For each context, `rows` has those that follow it, and `nodes` its entry in each mode.
    pub fn new(watcher: &Watcher, alphabet: &Alphabet, reach: u64, rows: &[Rc<[Context]>], nodes: &[Vec<u32>]) -> Self {
        let mut distinct = Interner::default();
        let kinds: Vec<u32> = nodes.iter().map(|nodes| distinct.intern(nodes) as u32).collect();
        let of_mode = |mode: usize| ((0..distinct.count()).map(|kind| distinct.get(kind)[mode])).collect::<Vec<_>>();
        let nodes = (0..nodes[0].len()).flat_map(of_mode).collect::<Vec<_>>();
        if distinct.count() == 1 {
            return Self { nodes, idle: vec![0], contexts: None, by_class: None };
        }
        // Inside a number that `(?<![0-9])` has ruled out, a filter would only fire again at the next digit.
        let quiet = rows[0].iter().zip(&alphabet.weights).filter(|entry| watcher.is_quiet(*entry.0));
        let picky = quiet.map(|entry| entry.1).sum::<f64>() >= QUIET;
        let idle = (0..kinds.len()).filter(|&context| !picky || watcher.is_quiet(Context::new(context)));

        let after =
            |row: &Rc<[Context]>| row.iter().map(|context| kinds[context.index()]).chain([0]).collect::<Vec<_>>();
        let by_class = Some(after(&rows[0])).filter(|first| rows.iter().all(|row| after(row) == *first));
        let cells = rows.iter().zip(&kinds).flat_map(|(row, &kind)| row.iter().map(|context| context.0).chain([kind]));
        let rows = ints(&cells.collect::<Vec<_>>());
        let contexts = Some(ContextTables { rows, reach: reach as u16, entries: distinct.count() as u16 });
        Self { nodes, idle: idle.map(|context| kinds[context] as usize).collect(), contexts, by_class }
    }
}
