//! The calls of the `stack` program: random patterns of every shape, and random sets, on every engine.

use crate::{
    literal, model, seed,
    support::{everyday, guarded::Guarded, large, members, mixed, records, search, tree::Choices},
    wanted,
};
use tdfa_compiler::request::{Engine, Options, Policy, Request, Usage};

const PATTERNS: u64 = 300;
const SETS: u64 = 60;
/// The first half is for a pattern that has a small DFA.
const VARIANTS: [&str; 10] = [
    "engine = code",
    "optimize = size",
    "engine = code, optimize = size",
    "policy = longest",
    "engine = nfa",
    "",
    "",
    "history = true",
    "engine = backtrack",
    "engine = backtrack, __fuel = 0",
];
const ALLOW: &str = "allow(never_matches, unused_group, nfa_fallback)";

fn haystack(text: bool) -> &'static str {
    if text { "str" } else { "[u8]" }
}

fn pattern(index: u64) -> String {
    let bytes = model::choices([seed(), index, 12]);
    let choices = &mut Choices::new(&bytes);
    let (pattern, text) = match index % 7 {
        // What is copied grows with the groups.
        _ if index % 20 == 19 => {
            let field = ["([0-9]+),", "([a-z])?", "(?:([a-z]+)=|([0-9]));"][choices.below(3)];
            (["^", ""][choices.below(2)].to_owned() + &field.repeat([10, 20, 40, 90][choices.below(4)]), true)
        }
        0 => records::pattern(choices),
        1 | 2 => Some(search::pattern(choices)).map(|(pattern, text, _)| (pattern, text)).unwrap(),
        3 => (everyday::pattern(choices), true),
        4 => large::pattern(choices),
        5 => mixed::pattern(choices),
        _ => Some(Guarded::new(choices, Policy::Leftmost)).map(|guarded| (guarded.pattern(), guarded.text)).unwrap(),
    };
    let compile = |engine| {
        tdfa_compiler::compile(&Request::new(Usage::Regex, &pattern, text, Options { engine, ..Options::default() }))
    };
    let Ok(program) = compile(None) else { return String::new() };
    let is_small = program.has_only_dfas() && program.steps < 500_000;
    let options = match index as usize / 7 % VARIANTS.len() {
        5 if compile(Some(Engine::Trie)).is_ok() => "engine = trie",
        turn if is_small => VARIANTS[turn],
        turn if turn % 5 == 2 => "",
        turn => VARIANTS[turn % 5 + 5],
    };
    let (name, slots) = if index.is_multiple_of(3) { ("regex", 33) } else { ("tdfa", program.groups[0].len()) };
    format!(
        "searcher!([{pattern:?}], {text}, {options:?}, tdfa::Regex<{slots}, {}> = tdfa::{name}!({}, {ALLOW}, {options}),
        is_match, shortest_match, find, captures, find_iter.count(), captures_iter.count(), recorded, anchored),\n",
        haystack(text),
        literal(&pattern, text)
    )
}

fn set(index: u64) -> String {
    let (size, text) = ([2, 3, 5, 8, 12, 30][index as usize % 6], !index.is_multiple_of(4));
    let member = |member: u64| {
        members::pattern(
            &mut Choices::new(&model::choices([seed(), index << 16 | member, 13])),
            text,
            index as usize / 3,
        )
    };
    let patterns: Vec<String> = (0..size).map(member).collect();
    let options = ["", "", "", "optimize = size", "engine = backtrack", "engine = nfa", ""][index as usize % 7];
    format!(
        "searcher!({patterns:?}, {text}, {options:?}, tdfa::RegexSet<{}> = tdfa::set!([{}], {ALLOW}, {options}), is_match, matches, first),\n",
        haystack(text),
        patterns.iter().map(|pattern| literal(pattern, text) + ",").collect::<String>()
    )
}

pub fn searchers() -> String {
    format!("&[{}]", (0..wanted(PATTERNS)).map(pattern).chain((0..wanted(SETS)).map(set)).collect::<String>())
}
