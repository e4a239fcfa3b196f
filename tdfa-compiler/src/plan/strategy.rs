//! Decides, from the request and the shape of its patterns, which engines are tried and in what order.

use crate::{
    alphabet::Alphabet,
    budget::{MAX_GAP_NODES, MAX_NODES},
    diagnostic::Diagnostic,
    engine::trie::{LIST, List},
    expression::{Expression, Kind, Pattern, Patterns, Sets},
    request::{Choice, Engine, Optimize, Policy, Request, Usage},
};

/// The nodes from which a list of words is worth large tables.
const LONG_LIST: u64 = 1_000;
/// And about the cells of its DFA from which it is not.
const VAST_LIST: u64 = 1 << 17;
/// Unless a word has more bytes than this, all of which the trie might follow from every offset.
const LONG_WORD: u64 = 128;

/// How long the DFA is tried for, and what takes its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// Not at all; the trie.
    Trie,
    /// Until it shows signs of being large; then the backtracker.
    Brief,
    /// For the whole budget; then the backtracker.
    Patient,
    /// For the whole budget; then the NFA.
    Plain,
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

/// The strategies for a request, best first. A later one is for when the result is too large.
pub fn strategies(request: &Request, patterns: &Patterns, alphabet: &Alphabet) -> Result<Vec<Strategy>, Diagnostic> {
    let (options, size) = (&request.options, patterns.size());
    let long_list =
        size >= LONG_LIST && patterns.rules.iter().all(|rule| spells_words(&rule.expression, &patterns.sets));
    let vast = size > MAX_NODES
        || (long_list && size * alphabet.count() as u64 >= VAST_LIST && patterns.longest() <= Some(LONG_WORD));
    let trie = match options.engine {
        None => vast && List::new(request, patterns).is_some(),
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
    let others: &[Strategy] = if size > MAX_NODES || options.engine == Some(Engine::Trie) {
        &[]
    } else if options.engine.is_some() || beyond_backtracking(request, patterns).is_some() {
        &[Strategy::Plain]
    } else if options.optimize == Optimize::Size {
        &[Strategy::Plain, Strategy::Brief]
    } else if options.budget > 1 || request.usage == Usage::Lexer || long_list {
        &[Strategy::Patient, Strategy::Plain]
    } else {
        &[Strategy::Brief, Strategy::Plain]
    };
    Ok(trie.then_some(Strategy::Trie).iter().chain(others).copied().collect())
}
