//! `tdfa dot`.

use crate::{flags, show};
use tdfa_compiler::{
    diagnostic::printable,
    program::Program,
    request::{Engine, Request},
    tdfa::Tdfa,
};
use tdfa_interpreter::format::node::Node;

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
pub enum Stage {
    /// The tagged NFA, with a tag at each end of each group.
    Nfa,
    /// The tagged DFA as determinization leaves it.
    Raw,
    /// The tagged DFA that runs.
    #[default]
    Optimized,
}

/// The characters after which a line of a label is broken. Graphviz cannot lay out one that is very wide.
const WIDTH: usize = 200;

/// A Graphviz string that shows `lines` as they are. Graphviz reads no more than 16 kB between two quotes, so a long
/// one is a sum of parts.
fn label(lines: impl IntoIterator<Item = String>) -> String {
    let (mut text, mut part) = (String::new(), 0);
    for line in lines {
        for piece in printable(&line).chars().collect::<Vec<_>>().chunks(WIDTH) {
            text += if text.is_empty() { "" } else { "\\n" };
            if text.len() - part > 8_000 {
                text += "\" + \"";
                part = text.len();
            }
            text += &String::from_iter(piece).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
        }
    }
    format!("\"{text}\"")
}

fn edge(from: impl std::fmt::Display, to: impl std::fmt::Display, lines: [String; 2], style: &str) -> String {
    format!("  {from} -> {to} [label={}{style}];\n", label(lines))
}

fn nfa(program: &Program) -> String {
    let (tnfa, alphabet) = (program.captures().running(), &program.alphabet);
    // Nodes were made last first.
    let name = |node: u32| tnfa.nodes.len() - 1 - node as usize;
    let mut text = format!("  start -> {};\n", name(tnfa.entries[0]));
    for (index, &node) in (0..).zip(&tnfa.nodes).collect::<Vec<_>>().into_iter().rev() {
        let dashed = |next, what: String| edge(name(index), name(next), [what, String::new()], ", style=dashed");
        text += &match node {
            Node::Symbol { set, next } => {
                let symbols = show::classes(alphabet, |class| tnfa.members(alphabet, set).contains(&class), "");
                edge(name(index), name(next), [symbols, String::new()], "")
            }
            Node::Split { first, second } => dashed(first, "ε 1st".to_owned()) + &dashed(second, "ε 2nd".to_owned()),
            Node::Look { look, next } => dashed(
                next,
                match alphabet.around(look) {
                    Some((around, negated)) => format!(
                        "(?{}{}…)",
                        if alphabet.arounds[around].ahead { "" } else { "<" },
                        if negated { '!' } else { '=' }
                    ),
                    None => alphabet.looks[look as usize].spelling().to_owned(),
                },
            ),
            Node::Tag { tag, next } => dashed(next, format!("t{}", tag + 1)),
            Node::Clear { from, to, next } => {
                dashed(next, (from..to).map(|tag| format!("−t{}", tag + 1)).collect::<Vec<_>>().join(" "))
            }
            Node::Open { next } => dashed(next, "⟨".to_owned()),
            Node::Close { next } | Node::Commit { next } => dashed(next, "⟩".to_owned()),
            Node::Record { next, .. } | Node::Rule { next, .. } => dashed(next, "ε".to_owned()),
            Node::Accept => format!("  {} [shape=doublecircle];\n", name(index)),
            Node::Fail => String::new(),
        };
    }
    text
}

fn dfa(program: &Program, tdfa: &Tdfa) -> String {
    let mut text = "  match [shape=doublecircle];\n".to_owned();
    for (index, state) in tdfa.states.iter().enumerate() {
        for (number, transition) in state.transitions.iter().enumerate() {
            let takes = |class| state.row[tdfa_compiler::alphabet::Class::index(class)] as usize == number;
            let (from, symbols) = match (index, state.transitions.len()) {
                (0, 1) => ("start".to_owned(), String::new()),
                (0, _) => {
                    ("start".to_owned(), format!("after {}", show::classes(&program.alphabet, takes, "no input")))
                }
                // Look-behind gives a search that begins later other starts.
                _ if index < tdfa.modes => continue,
                _ => (index.to_string(), show::classes(&program.alphabet, takes, "end")),
            };
            let operations = show::operations(transition);
            text += &match (transition.target, transition.accept) {
                (Some(target), None) => edge(from, target.0, [symbols, operations], ""),
                (Some(target), Some(_)) => edge(from, target.0, [symbols, format!("{operations} ✓")], ""),
                (None, Some(_)) => edge(from, "match", [symbols, operations], ", style=dashed"),
                (None, None) => String::new(),
            };
        }
    }
    text
}

pub fn dot(mut request: Request, stage: Stage) -> Result<String, String> {
    if stage != Stage::Optimized {
        let engine = if stage == Stage::Nfa { Engine::Nfa } else { Engine::Table };
        (request.options.optimize_automaton, request.options.max_bytes, request.options.engine) =
            (false, None, Some(engine));
    }
    let program = flags::compile(&request)?;
    let automaton = program.captures();
    let (body, groups) = match &automaton.tdfa {
        Some(tdfa) => {
            (dfa(&program, tdfa), show::group_sources(&program, automaton, |tag| tdfa.finals[tag.index()].to_string()))
        }
        None => (nfa(&program), show::group_sources(&program, automaton, |tag| format!("t{}", tag.0 + 1))),
    };
    let title = label([request.sources[0].text.clone()].into_iter().chain(groups));
    Ok(format!(
        "digraph tdfa {{\n  rankdir=LR;\n  label={title};\n  fontname=monospace;\n  node [shape=circle, fontname=monospace];\n  \
         edge [fontname=monospace];\n  start [shape=point];\n{body}}}\n"
    ))
}
