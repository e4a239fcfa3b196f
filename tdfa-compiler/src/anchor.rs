//! Gives a `Regex` its test of whether a match starts at one offset.
//!
//! The search's own DFA cannot tell, since it follows later starts too. A second search with groups would double the
//! tables and the build time of every pattern. So this builds the least that will do: an automaton with no tags and no
//! order among its paths, which stops at its first accept.

use crate::{
    around,
    budget::Budget,
    determinize::determinize,
    diagnostic::Diagnostic,
    engine::{Runner, Tables, nfa::NfaTables, packed::PackedTables},
    expression::Patterns,
    optimize,
    program::{Automaton, Program, search::Anchor},
    request::{Policy, Request},
    support::IntTable,
    tags::Goal,
    tdfa::Tdfa,
    tnfa::{self, Tnfa},
};
use std::borrow::Cow;

pub fn add(request: &Request, patterns: &Patterns, program: &mut Program) -> Result<(), Diagnostic> {
    let find = program.searches.find().automaton;
    program.searches.anchor = match program.automata[find].tables {
        // The search for `^a+` tries only one start, so it is its own test.
        _ if patterns.is_anchored() => None,
        // These engines can be told to try only one start.
        Tables::Backtrack(_) | Tables::Trie(_) => Some(Anchor::Reach(find)),
        // The NFA can drop the thread that makes later starts, unless look-around has mixed that with the others.
        Tables::Nfa(_) if program.automata[find].unfolded.is_none() => Some(Anchor::Reach(find)),
        _ => Some(build(request, patterns, program)?),
    };
    Ok(())
}

fn build(request: &Request, patterns: &Patterns, program: &mut Program) -> Result<Anchor, Diagnostic> {
    // Whether there is a match is the same under every policy.
    let mut patterns = Cow::Borrowed(patterns);
    if patterns.rules[0].policy != Policy::Leftmost {
        patterns.to_mut().rules[0].policy = Policy::Leftmost;
    }
    let (classes, scale) = (&program.classes, request.options.budget);
    let tnfa = Tnfa { ordered: false, ..tnfa::build(request, &patterns, classes, Goal::Anchor) };
    let unfolded = around::unfold_any(&tnfa, &patterns, classes, scale)?;
    let running = unfolded.as_ref().map_or(&tnfa, |unfolded| &unfolded.tnfa);
    let has_dfa = program.automata[program.searches.find().automaton].tdfa.is_some();
    let tdfa = has_dfa.then(|| determinize(running, classes, true, &mut Budget::new(scale)).ok()).flatten();
    let tdfa = tdfa.map(|tdfa| optimize::earliest(&optimize::prune(tdfa)));
    let tables = match &tdfa {
        Some(tdfa) if unfolded.as_ref().is_none_or(around::Unfolded::starts_by_class) => {
            return Ok(Anchor::Cells(cells(tdfa)));
        }
        Some(tdfa) => Tables::Packed(PackedTables::new(tdfa)),
        None => Tables::Nfa(NfaTables::new(running, classes, false)),
    };
    program.alphabet.serve_without_columns(classes, &request.options);
    let runner = Runner { tdfa, unfolded, ..Runner::without_dfa(tables) };
    program.automata.push(Automaton::new(Goal::Anchor, tnfa, runner));
    Ok(Anchor::Reach(program.automata.len() - 1))
}

/// The packed rows of `tdfa`, whose only operation is to accept.
fn cells(tdfa: &Tdfa) -> IntTable {
    let PackedTables { bounds, targets, operations, .. } = PackedTables::new(tdfa);
    let runs = bounds.values().count() as u32;
    let targets =
        targets.values().zip(operations.values()).map(|(target, action)| if action == 0 { target } else { runs });
    IntTable::new(&bounds.values().zip(targets).flat_map(<[u32; 2]>::from).collect::<Vec<_>>())
}
