//! What the unit tests of the passes share: the early stages for one pattern, and results as text.

use super::{Tnfa, build};
use crate::{
    alphabet::{Alphabet, Class},
    budget::Budget,
    determinize::determinize,
    diagnostic::Diagnostic,
    expression::{Expression, Kind, Patterns, Sets},
    optimize::prune,
    request::{Options, Policy, Request, Usage},
    syntax,
    tags::Goal,
    tdfa::Tdfa,
};

pub fn budget() -> Budget {
    Budget::new(1)
}

pub fn parse(pattern: &str) -> Result<Patterns, Diagnostic> {
    syntax::parse(&Request::new(Usage::Regex, pattern, true, Options::default()))
}

/// One pattern, taken as far as its tagged NFA.
pub struct Example {
    pub patterns: Patterns,
    pub alphabet: Alphabet,
    pub tnfa: Tnfa,
}

impl Example {
    pub fn new(pattern: &str) -> Self {
        Self::under(Policy::Leftmost, pattern)
    }

    pub fn under(policy: Policy, pattern: &str) -> Self {
        let request = Request::new(Usage::Regex, pattern, true, Options { policy: Some(policy), ..Options::default() });
        let patterns = syntax::parse(&request).unwrap();
        let alphabet = Alphabet::new(&patterns, true, false).ok().unwrap();
        let tnfa = build(&request, &patterns, &alphabet, Goal::Captures);
        Self { patterns, alphabet, tnfa }
    }

    pub fn class(&self, symbol: char) -> Class {
        self.alphabet.stretches[self.alphabet.stretch_of(symbol.into())].1
    }

    pub fn determinized(&self, lookahead: bool) -> Tdfa {
        determinize(&self.tnfa, &self.alphabet, lookahead, &mut budget()).unwrap()
    }

    /// The TDFA(1) that the optimizer takes.
    pub fn pruned(&self) -> Tdfa {
        prune(self.determinized(true))
    }

    /// What `tdfa` does on each character of `input` and then on the end of the input, until it stops.
    ///
    /// An entry lists the operations of a transition, and whether the transition accepts or stops. Until registers
    /// are allocated, `r1` is the final register of the first tag, `r2` that of the second, and so on.
    pub fn trace(&self, tdfa: &Tdfa, input: &str) -> Vec<String> {
        let edge = self.alphabet.edge();
        let (mut state, mut trace) = (tdfa.states[0].on(edge).target, Vec::new());
        for class in input.chars().map(|symbol| self.class(symbol)).chain([edge]) {
            let Some(transition) = state.map(|state| tdfa.states[state.index()].on(class)) else { break };
            let mut words: Vec<String> = transition.operations.iter().map(ToString::to_string).collect();
            words.extend(transition.accept.map(|_| "accept".to_owned()));
            words.extend(transition.target.is_none().then(|| "stop".to_owned()));
            trace.push(words.join(" "));
            state = transition.target;
        }
        trace
    }
}

/// The expression that `pattern` is lowered to, written as a pattern again.
pub fn lowered(pattern: &str) -> String {
    let patterns = parse(pattern).unwrap();
    write(patterns.rules[0].expression.body_of(0).unwrap(), &patterns.sets)
}

fn write(expression: &Expression, sets: &Sets) -> String {
    let inner = |part: &Expression| match (&expression.kind, &part.kind) {
        (_, Kind::Alternation(_)) | (Kind::Repeat(..), Kind::Concat(_)) => format!("(?:{})", write(part, sets)),
        _ => write(part, sets),
    };
    match &expression.kind {
        Kind::Symbol { set, .. } => {
            let points = sets.get(*set).iter().flat_map(|&[first, last]| first..=last);
            let members: String = points.filter_map(char::from_u32).collect();
            if sets.points(*set) == 1 { members } else { format!("[{members}]") }
        }
        Kind::Look(look, _) => look.spelling().to_owned(),
        Kind::Around(around, negated) => {
            let (side, sign) = (if around.ahead { "" } else { "<" }, if *negated { '!' } else { '=' });
            format!("(?{side}{sign}{})", write(&around.body, sets))
        }
        Kind::Concat(parts) => parts.iter().map(inner).collect(),
        Kind::Alternation(branches) => branches.iter().map(inner).collect::<Vec<_>>().join("|"),
        Kind::Repeat(body, repeat) => {
            let count = match (repeat.min, repeat.max) {
                (0, None) => "*".to_owned(),
                (1, None) => "+".to_owned(),
                (min, Some(max)) if min == max => format!("{{{min}}}"),
                (min, max) => format!("{{{min},{}}}", max.map(|max| max.to_string()).unwrap_or_default()),
            };
            format!("{}{count}{}", inner(body), if repeat.greedy { "" } else { "?" })
        }
        Kind::Group(body, _) => format!("({})", write(body, sets)),
    }
}
