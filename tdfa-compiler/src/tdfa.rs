//! The tagged DFA, which determinization builds and each optimization rewrites.
//!
//! A transition reads one symbol of lookahead. Its operations record the position *before* that symbol, and it accepts
//! if a match ends at that position. So every match is accepted on a transition, at the latest on the one for the end
//! of the input, and assertions need no check at run time.

use crate::{
    alphabet::{Alphabet, Class},
    support::id,
    tags::Tag,
};
use std::fmt;
use tdfa_format::registers::{NIL, POSITION, RESERVED};

/// A loop that takes more of typical text than this runs for most of it, or at least within each word.
const BUSY_LOOP: f64 = 0.5;

id! {
    /// A state. The first states are the starts, one for each mode of a lexer. A start reads the symbol before the run,
    /// for assertions such as `^` and `\b`, and consumes nothing. No transition leads to a start.
    StateId
}
id! {
    /// A register. The runtime reserves the first few.
    Register
}

impl Register {
    pub const POSITION: Self = Self::new(POSITION);
    pub const NIL: Self = Self::new(NIL);

    #[inline(always)]
    pub fn is_reserved(self) -> bool {
        (self.0 as usize) < RESERVED
    }
}

/// `target ← source · appends`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Operation {
    pub target: Register,
    pub source: Register,
    /// For a history: each group that ends here, and the register with its start.
    pub appends: Vec<(u32, Register)>,
}

impl Operation {
    pub fn copy(target: Register, source: Register) -> Self {
        Self { target, source, appends: Vec::new() }
    }

    pub fn reads(&self) -> impl Iterator<Item = Register> {
        std::iter::once(self.source).chain(self.appends.iter().map(|append| append.1))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Transition {
    /// The next state. If there is none, the run stops, and its answer is the last match that it accepted.
    pub target: Option<StateId>,
    /// The rule whose match ends before the symbol.
    pub accept: Option<u32>,
    /// The operations take effect all at once: each reads the values from before the transition.
    pub operations: Vec<Operation>,
}

impl Transition {
    /// Whether the transition neither accepts nor has operations.
    pub fn is_plain(&self) -> bool {
        self.accept.is_none() && self.operations.is_empty()
    }

    /// Appends all but the target to `key`.
    pub fn encode_effect(&self, key: &mut Vec<u32>) {
        key.push(self.accept.map_or(0, |rule| rule + 1));
        for operation in &self.operations {
            key.extend([operation.target.0, operation.source.0, operation.appends.len() as u32]);
            operation.appends.iter().for_each(|append| key.extend([append.0, append.1.0]));
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub transitions: Vec<Transition>,
    /// For each class, an index into `transitions`.
    pub row: Vec<u16>,
    /// Whether no match is under way, so that a search could start afresh here.
    pub idle: bool,
}

impl State {
    pub fn on(&self, class: Class) -> &Transition {
        &self.transitions[self.row[class.index()] as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Tdfa {
    pub states: Vec<State>,
    pub modes: usize,
    /// How many registers there are, the reserved ones included.
    pub registers: usize,
    /// The register that holds each tag after a match. Only accepting transitions write these,
    /// until registers are allocated.
    pub finals: Vec<Register>,
    /// The tags that each rule reports.
    pub reported: Vec<Vec<Tag>>,
    /// Whether each register holds a history. No register holds a history at one time and an offset at another.
    pub histories: Vec<bool>,
    /// False for TDFA(0), whose operations record the position after the symbol.
    pub lookahead: bool,
    /// The most registers that each tag had in one state: its degree of nondeterminism.
    pub degrees: Vec<usize>,
}

impl Tdfa {
    pub fn transitions(&self) -> impl Iterator<Item = &Transition> {
        self.states.iter().flat_map(|state| &state.transitions)
    }

    pub fn transitions_mut(&mut self) -> impl Iterator<Item = &mut Transition> {
        self.states.iter_mut().flat_map(|state| &mut state.transitions)
    }

    /// For each state, the state and index of each transition into it.
    pub fn predecessors(&self) -> Vec<Vec<(usize, usize)>> {
        let mut predecessors = vec![Vec::new(); self.states.len()];
        for (source, state) in self.states.iter().enumerate() {
            for (index, transition) in state.transitions.iter().enumerate() {
                if let Some(target) = transition.target {
                    predecessors[target.index()].push((source, index));
                }
            }
        }
        predecessors
    }

    /// Marks the states that have a transition for which `seed` holds, and those that reach such a
    /// state by transitions for which `through` holds.
    pub fn reaching(&self, seed: impl Fn(&Transition) -> bool, through: impl Fn(&Transition) -> bool) -> Vec<bool> {
        let mut marked: Vec<bool> = self.states.iter().map(|state| state.transitions.iter().any(&seed)).collect();
        let mut stack: Vec<usize> = (0..marked.len()).filter(|&state| marked[state]).collect();
        let predecessors = self.predecessors();
        while let Some(state) = stack.pop() {
            for &(source, index) in &predecessors[state] {
                if !marked[source] && through(&self.states[source].transitions[index]) {
                    marked[source] = true;
                    stack.push(source);
                }
            }
        }
        marked
    }

    /// Whether some state keeps several guesses at one tag, each in a register. Copies between those take a run out of
    /// its hot loop.
    pub fn keeps_guesses(&self) -> bool {
        self.degrees.iter().any(|&degree| degree > 1)
    }

    /// Whether a busy loop copies registers, which makes it several times slower than one with no tags. That of `.{3}x`
    /// shifts three guesses at the start of the match at nearly every byte.
    pub fn shifts_guesses(&self, alphabet: &Alphabet) -> bool {
        let copies = |step: &Transition| step.operations.iter().any(|operation| !operation.source.is_reserved());
        let shifts = |(id, state): (usize, &State)| {
            let is_shift = |step: &Transition| step.target == Some(StateId::new(id)) && copies(step);
            let steps = state.row.iter().map(|&step| &state.transitions[usize::from(step)]).zip(&alphabet.bytes);
            state.transitions.iter().any(is_shift)
                && steps.filter(|(step, _)| is_shift(step)).map(|(_, bytes)| bytes.frequency()).sum::<f64>() > BUSY_LOOP
        };
        self.keeps_guesses() && self.states.iter().enumerate().any(shifts)
    }

    /// How many registers there are besides the reserved ones.
    pub fn allocated(&self) -> usize {
        self.registers - RESERVED
    }

    /// The final registers of `rule`.
    pub fn finals_of(&self, rule: u32) -> impl Iterator<Item = Register> {
        self.reported[rule as usize].iter().map(|tag| self.finals[tag.index()])
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::POSITION => f.write_str("p"),
            Self::NIL => f.write_str("nil"),
            _ => write!(f, "r{}", (self.index() + 1).saturating_sub(RESERVED)),
        }
    }
}

impl fmt::Display for Operation {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}←{}", self.target, self.source)?;
        self.appends.iter().try_for_each(|(group, start)| write!(f, "·{group}({start}..p)"))
    }
}
