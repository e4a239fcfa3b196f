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
    engine::{self, Tables},
    expression::Patterns,
    layout::serve_any_engine,
    optimize,
    program::{Automaton, Program, search::Anchor},
    request::{Policy, Request},
    support::{Table, ints},
    tags::Goal,
    tnfa::{self, Tnfa},
};
use std::borrow::Cow;
use tdfa_format::{Record, ints::Ints, packed::PackedTables};

pub fn add(request: &Request, patterns: &Patterns, program: &mut Program) -> Result<(), Diagnostic> {
    let find = program.searches.find().automaton;
    program.searches.anchor = match program.automata[find].written.tables {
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
    let (classes, scale) = (&program.alphabet, request.options.budget);
    let tnfa = Tnfa { ordered: false, ..tnfa::build(request, &patterns, classes, Goal::Anchor) };
    let unfolded = around::unfold_any(&tnfa, &patterns, classes, scale)?;
    let running = unfolded.as_ref().map_or(&tnfa, |unfolded| &unfolded.tnfa);
    let has_dfa = program.automata[program.searches.find().automaton].tdfa.is_some();
    let tdfa = has_dfa.then(|| determinize(running, classes, true, &mut Budget::new(scale)).ok()).flatten();
    let tdfa = tdfa.map(|tdfa| optimize::earliest(&optimize::prune(tdfa)));
    let written = tdfa.as_ref().map_or_else(|| engine::nfa::write(running, classes), engine::packed::write);
    if let (Tables::Packed(tables), true) =
        (&written.tables, unfolded.as_ref().is_none_or(around::Unfolded::starts_by_class))
    {
        return Ok(Anchor::Cells(cells(tables)));
    }
    serve_any_engine(&mut program.class_map, classes, &request.options);
    let reason = "it tries only one start".to_owned();
    program.automata.push(Automaton { unfolded, ..Automaton::new(Goal::Anchor, tnfa, tdfa, written, reason) });
    Ok(Anchor::Reach(program.automata.len() - 1))
}

/// The rows of a packed DFA whose only operation is to accept.
fn cells(tables: &PackedTables<Table>) -> Ints<Table> {
    let PackedTables { bounds, targets, operations, .. } = tables.lend();
    let accept = bounds.count() as u32;
    let targets =
        targets.from(0).zip(operations.from(0)).map(|(target, action)| if action == 0 { target } else { accept });
    ints(&bounds.from(0).zip(targets).flat_map(<[u32; 2]>::from).collect::<Vec<_>>())
}
