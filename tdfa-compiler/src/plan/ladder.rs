//! Decides, from the request and the shape of its patterns, which engines are tried and in what order.
//!
//! The answer is a *ladder* of up to three rungs, which is the table in `docs/large.md`. A rung says how long a DFA is
//! tried for and which engine takes its place. Nearly every pattern ends on its first rung. The next is for one whose
//! tables or stack would break a limit there.

use crate::{
    alphabet::Alphabet,
    budget::{MAX_GAP_NODES, MAX_NODES},
    diagnostic::Diagnostic,
    engine::trie::{LIST, List},
    expression::{Expression, Kind, Pattern, Patterns, Sets},
    request::{Choice, Engine, Optimize, Policy, Request, Shortcut, Usage},
};

/// The nodes from which a list of words is worth large tables.
const LONG_LIST: u64 = 1_000;
/// And about the cells of its DFA from which it is not.
const VAST_LIST: u64 = 1 << 17;
/// Unless a word has more bytes than this, all of which the trie might follow from every offset.
const LONG_WORD: u64 = 128;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    None,
    /// Until the DFA shows signs of being large.
    Brief,
    WholeBudget,
}

#[derive(Clone, Copy, Debug)]
pub struct Rung {
    /// How long a DFA is tried for.
    pub effort: Effort,
    /// What runs an automaton that has no DFA by then. With none, that is an error.
    pub otherwise: Option<Engine>,
}

/// Why the backtracker cannot run the request, if it cannot.
pub fn beyond_backtracking(request: &Request, patterns: &Patterns) -> Option<String> {
    let lexer = request.usage == Usage::Lexer;
    let ranked = |policy: &Policy| *policy == Policy::Posix || (*policy == Policy::Longest && !lexer);
    match patterns.rules.iter().map(|rule| rule.policy).find(ranked) {
        Some(policy) => Some(format!("`policy = {}`", policy.name())),
        None if patterns.extends() => Some("a rule with a lazy repeat and other choices".to_owned()),
        None => (request.usage == Usage::Stream).then(|| "a stream".to_owned()),
    }
}

/// Whether it has no loop and no set but a letter's cases. Its DFA is then about as large as its
/// text, and several times as fast as backtracking from every letter.
fn spells_words(expression: &Expression, sets: &Sets) -> bool {
    match &expression.kind {
        Kind::Symbol { set, .. } => sets.points(*set) <= 4,
        Kind::Repeat(_, repeat) if repeat.loops() => false,
        _ => expression.children().iter().all(|child| spells_words(child, sets)),
    }
}

/// The rungs for a request, best first.
pub fn ladder(request: &Request, patterns: &Patterns, alphabet: &Alphabet) -> Result<Vec<Rung>, Diagnostic> {
    let (options, size) = (&request.options, patterns.size());
    let long_list =
        size >= LONG_LIST && patterns.rules.iter().all(|rule| spells_words(&rule.expression, &patterns.sets));
    let vast = size > MAX_NODES
        || (long_list && size * alphabet.count() as u64 >= VAST_LIST && patterns.longest() <= Some(LONG_WORD));
    let trie = match options.engine {
        None => vast && options.allows(Shortcut::Trie) && List::new(request, patterns).is_some(),
        Some(engine) => engine == Engine::Trie,
    };
    if size > MAX_NODES && !trie {
        let message = format!("written out, the pattern has {size} nodes, and the limit is {MAX_NODES}");
        return Err(Diagnostic::new(patterns.rules[0].groups[0].place, message)
            .help(format!("only this may be larger, with no engine named: {LIST}")));
    }
    // Each branch and each optional part may record a gap for each such group.
    let gaps = |rule: &Pattern| rule.groups.iter().filter(|group| group.gaps).count() as u64 * rule.expression.size;
    if patterns.rules.iter().map(gaps).sum::<u64>() > MAX_GAP_NODES {
        let message =
            format!("the pattern's nodes times its collections of `Option`s pass the limit of {MAX_GAP_NODES}");
        return Err(Diagnostic::new(patterns.rules[0].groups[0].place, message)
            .help("collect each iteration as one `nested` value, with an `Option` field for each group"));
    }
    let rung = |effort, otherwise| Rung { effort, otherwise: Some(otherwise) };
    let (nfa, briefly) = (rung(Effort::WholeBudget, Engine::Nfa), rung(Effort::Brief, Engine::Backtrack));
    let others: &[Rung] = match options.engine {
        Some(Engine::Table | Engine::Code) => &[Rung { effort: Effort::WholeBudget, otherwise: None }],
        Some(Engine::Backtrack) if patterns.extends() => &[rung(Effort::None, Engine::Nfa)],
        Some(Engine::Trie) => &[],
        Some(engine) => &[rung(Effort::None, engine)],
        None if size > MAX_NODES => &[],
        None if beyond_backtracking(request, patterns).is_some() => &[nfa],
        None if options.optimize == Optimize::Size => &[nfa, briefly],
        None if options.budget > 1 || request.usage == Usage::Lexer || long_list => {
            &[rung(Effort::WholeBudget, Engine::Backtrack), nfa]
        }
        None => &[briefly, nfa],
    };
    Ok(trie.then_some(rung(Effort::None, Engine::Trie)).iter().chain(others).copied().collect())
}
