//! The plan of a program, as `tdfa explain` shows it: the steps of each search, and each shortcut with the reason for
//! it.

use serde_json::{Value, json};
use tdfa_compiler::{
    engine::Tables,
    program::{
        Automaton, Program,
        search::{Anchor, Entry, Search, Shortest},
    },
    request::{Choice, Shortcut},
};

/// What one or more methods of a `Regex` do.
struct Way {
    methods: Vec<&'static str>,
    /// The filters in order, and last the engine.
    steps: Vec<String>,
    /// Why it has that engine.
    reason: String,
}

fn engine(automaton: &Automaton, entry: Entry) -> String {
    let states = automaton.tdfa.as_ref().map_or(0, |tdfa| tdfa.states.len() - tdfa.modes);
    let states = format!("{states} state{}", if states == 1 { "" } else { "s" });
    match (entry, &automaton.written.tables) {
        (Entry::Code { .. }, _) => format!("DFA of {states} as code"),
        (_, Tables::Dense(_)) => format!("DFA of {states} in dense tables"),
        (_, Tables::Packed(_)) => format!("DFA of {states} in packed tables"),
        (_, Tables::Backtrack(_)) => "backtracker".to_owned(),
        (_, Tables::Nfa(_)) => "NFA".to_owned(),
        (_, Tables::Trie(_)) => "trie".to_owned(),
    }
}

fn steps(program: &Program, search: &Search) -> Vec<String> {
    let automaton = &program.automata[search.automaton];
    let shortcuts = program.filters_of(search).chain(automaton.bit_parallel.as_ref().map(|_| Shortcut::BitParallel));
    shortcuts.map(|shortcut| shortcut.name().to_owned()).chain([engine(automaton, search.entry)]).collect()
}

fn ways(program: &Program) -> Vec<Way> {
    let (searches, mut ways) = (&program.searches, Vec::<Way>::new());
    let mut add = |method, steps: Vec<String>, automaton: Option<usize>| {
        let reason =
            automaton.map_or("it stops as soon as no match can start there", |index| &program.automata[index].reason);
        match ways.iter_mut().find(|way| way.steps == steps && way.reason == reason) {
            Some(way) => way.methods.push(method),
            None => ways.push(Way { methods: vec![method], steps, reason: reason.to_owned() }),
        }
    };
    let (find, tables) = (searches.find(), |index: usize| engine(&program.automata[index], Entry::Tables));
    let shortest = match &searches.shortest {
        Some(Shortest::Search(search)) => Some(search),
        Some(Shortest::Reach(_)) => None,
        None => Some(find),
    };
    let any = searches.any.as_ref().unwrap_or(find);
    for (method, search) in [
        ("captures", Some(&searches.captures)),
        ("find", Some(find)),
        ("is_match", Some(any)),
        ("shortest_match", shortest),
    ] {
        search.into_iter().for_each(|search| add(method, steps(program, search), Some(search.automaton)));
    }
    if let Some(Shortest::Reach(index)) = searches.shortest {
        add("shortest_match", vec!["find".to_owned(), format!("{} to its first accept", tables(index))], Some(index));
    }
    match searches.anchor {
        Some(Anchor::Cells(_)) => add("find_anchored", vec!["anchored DFA".to_owned(), "find".to_owned()], None),
        Some(Anchor::Reach(index)) => {
            add("find_anchored", vec![format!("{} from one start", tables(index)), "find".to_owned()], None)
        }
        None => add("find_anchored", steps(program, find), Some(find.automaton)),
    }
    if let Some(recording) = &searches.history {
        add("captures_with_history", vec![tables(recording.automaton)], Some(recording.automaton));
    }
    ways
}

pub fn text(program: &Program) -> String {
    let mut text = "\nSearches:\n".to_owned();
    for Way { methods, steps, reason } in ways(program) {
        text += &format!("  {}:\n    {} ({reason})\n", methods.join(", "), steps.join(" → "));
    }
    for (title, taken) in [("Shortcuts", true), ("Shortcuts left out", false)] {
        let decisions = program.decisions.iter().filter(|decision| decision.taken == taken);
        let lines: String =
            decisions.map(|decision| format!("  {:<20} {}\n", decision.shortcut.name(), decision.reason)).collect();
        if !lines.is_empty() {
            text += &format!("\n{title}:\n{lines}");
        }
    }
    text
}

pub fn json(program: &Program) -> Value {
    let searches = ways(program)
        .into_iter()
        .map(|way| json!({ "methods": way.methods, "steps": way.steps, "reason": way.reason }));
    let shortcuts = program
        .decisions
        .iter()
        .map(|own| json!({ "name": own.shortcut.name(), "taken": own.taken, "reason": own.reason }));
    json!({ "searches": searches.collect::<Value>(), "shortcuts": shortcuts.collect::<Value>() })
}
