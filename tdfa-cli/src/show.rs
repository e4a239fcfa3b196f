//! Text for people and for scripts. Nothing of the user's reaches a terminal unescaped.

pub use tdfa_compiler::diagnostic::quoted;

use crate::exact::answers::Answer;
use serde_json::Value;
use std::{io::Write, ops::Range};
use tdfa_compiler::{
    alphabet::{Alphabet, Class},
    program::{Automaton, Program},
    tags::{Base, Boundary, Tag},
    tdfa::{Register, Transition},
};

/// How many ranges of a class are spelled out.
const MAX_RANGES: usize = 8;

pub fn tell(message: &str) {
    // With standard error closed there is nobody left to tell.
    let _ = writeln!(std::io::stderr(), "{message}");
}

pub fn complain(level: &str, message: &str) {
    tell(&format!("{level}: {message}"));
}

/// A group's span and what it holds.
pub fn span(span: &Option<Range<usize>>, input: &[u8], text: bool) -> String {
    span.clone().map_or("unset".to_owned(), |span| format!("{span:?} {}", quoted(&input[span.clone()], text)))
}

/// All groups on one line.
pub fn answer(answer: &Answer, input: &[u8], text: bool) -> String {
    let spans = answer.as_ref().map(|groups| groups.iter().map(|group| span(group, input, text)).collect::<Vec<_>>());
    spans.map_or("no match".to_owned(), |spans| spans.join(", "))
}

/// The same for JSON.
pub fn spans(answer: &Answer) -> Value {
    let ends = |span: &Option<Range<usize>>| span.as_ref().map(|span| vec![span.start, span.end]);
    answer.as_ref().map(|groups| groups.iter().map(ends).collect::<Value>()).into()
}

/// `object` with an input, both as text and as the bytes that text may not be able to hold.
pub fn with_input(input: Option<&[u8]>, mut object: Value) -> Value {
    object["input"] = input.map(String::from_utf8_lossy).into();
    object["input_bytes"] = input.into();
    object
}

pub fn json(value: &Value) -> String {
    // JSON lets some control characters through; a terminal should not get them.
    let escape = |c: char| if c.is_control() && c != '\n' { format!("\\u{:04x}", c as u32) } else { c.to_string() };
    format!("{value:#}\n").chars().map(escape).collect()
}

/// "group 1", or "group 1 (name)".
pub fn group(program: &Program, index: usize) -> String {
    format!(
        "group {index}{}",
        program.groups[0][index].name.as_ref().map_or(String::new(), |name| format!(" ({name})"))
    )
}

fn symbol(point: u32, text: bool) -> String {
    match char::from_u32(point) {
        Some(c @ ('\\' | '[' | ']' | '^' | '-')) => format!("\\{c}"),
        Some(c @ ('\n' | '\r' | '\t')) => c.escape_default().to_string(),
        Some(c) if c.is_ascii_graphic() || (text && c.is_alphanumeric()) => c.to_string(),
        _ if point < 0x100 => format!("\\x{point:02X}"),
        _ => format!("\\x{{{point:X}}}"),
    }
}

/// The classes that `wanted` picks, in the syntax of a pattern, with `end` for the edge.
pub fn classes(alphabet: &Alphabet, wanted: impl Fn(Class) -> bool, edge: &str) -> String {
    let (inside, outside) = (alphabet.ranges(&wanted), alphabet.ranges(|class| !wanted(class)));
    let list = |ranges: &[[u32; 2]]| {
        let range = |&[first, last]: &[u32; 2]| match last - first {
            0 => symbol(first, alphabet.text),
            gap => format!(
                "{}{}{}",
                symbol(first, alphabet.text),
                if gap > 1 { "-" } else { "" },
                symbol(last, alphabet.text)
            ),
        };
        ranges
            .iter()
            .take(MAX_RANGES)
            .map(range)
            .chain((ranges.len() > MAX_RANGES).then(|| "…".to_owned()))
            .collect::<String>()
    };
    let symbols = match inside.as_slice() {
        [] => None,
        _ if outside.is_empty() => Some("any".to_owned()),
        [[first, last]] if first == last && char::from_u32(*first).is_some_and(char::is_alphanumeric) => {
            Some(list(&inside))
        }
        _ if outside.len() < inside.len() => Some(format!("[^{}]", list(&outside))),
        _ => Some(format!("[{}]", list(&inside))),
    };
    let parts: Vec<String> = symbols.into_iter().chain(wanted(alphabet.edge()).then(|| edge.to_owned())).collect();
    if parts.is_empty() { "nothing".to_owned() } else { parts.join(", ") }
}

pub fn operations(transition: &Transition) -> String {
    transition.operations.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

/// For each group, where its ends are found after a match, with `tag` naming the tags.
pub fn group_sources(program: &Program, automaton: &Automaton, tag: impl Fn(Tag) -> String) -> Vec<String> {
    let source = |Boundary { base, distance }| {
        let base = match base {
            Base::Tag(number) => tag(number),
            Base::Origin => "start".to_owned(),
            Base::End => "end".to_owned(),
            Base::Nil => Register::NIL.to_string(),
        };
        if distance == 0 { base } else { format!("{base}{distance:+}") }
    };
    let boundaries = automaton.tnfa.rules.only().boundaries.iter().enumerate();
    boundaries.map(|(index, ends)| format!("{} = {}", group(program, index), ends.map(source).join(" .. "))).collect()
}
