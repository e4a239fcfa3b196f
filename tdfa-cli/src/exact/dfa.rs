//! A pattern's minimal DFA, with no tables made of it.

use tdfa_compiler::{
    alphabet::{Alphabet, Class},
    around,
    budget::{Budget, Spent},
    determinize::{Blowup, determinize},
    diagnostic::Diagnostic,
    expression::Patterns,
    optimize,
    request::{Options, Policy, Request},
    tags::{Goal, Tag},
    tdfa::{Register, StateId, Tdfa},
    tnfa::{self, Tnfa},
};

pub struct Dfa {
    pub alphabet: Alphabet,
    pub tdfa: Tdfa,
    /// The registers that hold each group's start and end after a match.
    pub groups: Vec<[Register; 2]>,
}

/// The help for work that ran past the budget of `request`.
pub fn raise(request: &Request) -> String {
    format!("allow more work with `--budget {}`", (4 * request.options.budget).min(u16::MAX.into()))
}

impl Dfa {
    /// For the whole inputs that the pattern matches. It has no registers.
    pub fn of_inputs(request: &Request, patterns: &Patterns) -> Result<Self, Diagnostic> {
        let mut patterns = patterns.anchored();
        patterns.rules[0].policy = Policy::Leftmost;
        let alphabet = tdfa_compiler::alphabet(request, &patterns)?;
        let tnfa = Tnfa { ordered: false, ..tnfa::build(request, &patterns, &alphabet, Goal::Bounds) };
        Self::new(request, &patterns, alphabet, &tnfa)
    }

    /// For the groups of the first match. Each boundary has a register, and none is worked out from another.
    pub fn of_groups(request: &Request, patterns: &Patterns) -> Result<Self, Diagnostic> {
        let options = Options { optimize_automaton: false, ..request.options.clone() };
        let alphabet = tdfa_compiler::alphabet(request, patterns)?;
        let tnfa = tnfa::build(&Request { options, ..request.clone() }, patterns, &alphabet, Goal::Captures);
        Self::new(request, patterns, alphabet, &tnfa)
    }

    fn new(request: &Request, patterns: &Patterns, alphabet: Alphabet, tnfa: &Tnfa) -> Result<Self, Diagnostic> {
        let budget = &mut Budget::new(request.options.budget);
        let too_large = |Blowup { states, repeat }| {
            let states = states.unwrap_or(0);
            let message = format!("the pattern's DFA is too large: it ran past the budget at {states} states");
            Diagnostic::new(repeat.unwrap_or(patterns.rules[0].groups[0].place), message).help(raise(request))
        };
        let unfolded = around::unfold_any(tnfa, patterns, &alphabet, request.options.budget).map_err(|error| {
            Diagnostic::new(error.place, "the pattern's DFA is too large: its look-around ran past the budget")
                .help(format!("use smaller counts, or {}", raise(request)))
        })?;
        let running = unfolded.as_ref().map_or(tnfa, |unfolded| &unfolded.tnfa);
        let tdfa = optimize::prune(determinize(running, &alphabet, true, budget).map_err(too_large)?);
        let blowup = Blowup { states: Some(tdfa.states.len()), repeat: tnfa.largest_repeat() };
        let tdfa = optimize::optimize(tdfa, budget).map_err(|Spent| too_large(blowup))?;
        let register = |tag: Option<Tag>| tag.map_or(Register::NIL, |tag| tdfa.finals[tag.index()]);
        let groups = tnfa.rules.only().placed.iter().map(|tags| tags.map(register)).collect();
        Ok(Self { alphabet, tdfa, groups })
    }

    /// The state at the start of the input, unless nothing can match.
    pub fn start(&self) -> Option<StateId> {
        self.step(Some(StateId(0)), self.alphabet.edge())
    }

    pub fn step(&self, state: Option<StateId>, class: Class) -> Option<StateId> {
        self.tdfa.states[state?.index()].on(class).target
    }

    /// Whether it accepts if the input ends in `state`.
    pub fn accepts(&self, state: Option<StateId>) -> bool {
        state.is_some_and(|state| self.tdfa.states[state.index()].on(self.alphabet.edge()).accept.is_some())
    }
}
