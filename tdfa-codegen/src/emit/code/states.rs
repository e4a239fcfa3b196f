//! Writes the Rust source of each state, for the code engine.
//!
//! The compiler has chosen the arms of each state and nested the states in blocks, so a transition is only its register
//! operations and a jump. In `^[0-9]+,`, the state that loops on digits comes out roughly as:
//!
//! ```text
//! 'loop2: loop {
//!     if at >= input.len() { break 'stop; }
//!     let byte = input[at];
//!     if let 48..=57 = byte { at += 1; continue 'loop2; }
//!     if let 44..=44 = byte { at += 1; break 'to3; }
//!     break 'stop;
//! }
//! ```

use crate::emit::bytes as byte_string;
use tdfa_compiler::{
    engine::code::{Acceleration, Block, Code, Decoding, Jump, Looping, StateCode},
    support::ByteSet,
    tdfa::{Register, StateId, Tdfa, Transition},
};

/// With more arms than this, a `match` lets LLVM make a jump table.
const MAX_TESTS: usize = 4;
/// A set of more ranges than this is tested by a table look-up.
const MAX_RANGES: usize = 1;
/// The input before `at`. Indexing would link the code for a panic.
const BEFORE: &str = "input.get(..at).unwrap_or_default()";

pub struct Writer<'p> {
    pub tdfa: &'p Tdfa,
    pub plan: &'p Code<'p>,
    /// For each state, the cursor with which the tables resume in it.
    pub cursors: &'p [u32],
    /// Whether it hands back to a filter where no match is under way.
    pub idles: bool,
    /// Whether the code is a function of its own, compiled for the widest vectors. It then works on the caller's
    /// registers in memory. Otherwise the registers are local variables.
    pub apart: bool,
    /// The sets that are tested by look-up. Each table holds eight, one in each bit.
    pub sets: Vec<ByteSet>,
    pub hands_over: bool,
}

fn pattern(bytes: ByteSet) -> String {
    bytes.ranges().iter().map(|(first, last)| format!("{first}..={last}")).collect::<Vec<_>>().join("|")
}

fn loops_on_ascii(id: StateId, step: &StateCode) -> bool {
    step.acceleration.is_some()
        || step.arms.iter().any(|arm| arm.1.is_some_and(|transition| transition.target == Some(id)))
}

impl Writer<'_> {
    pub fn block(&mut self, block: &Block) -> String {
        let number = block.state.0;
        let mut text =
            self.plan.steps[block.state.index()].as_ref().map_or(String::new(), |step| self.step(block.state, step));
        if block.looping == Looping::Step {
            text = format!("at = rt::opaque(at); 'loop{number}: loop {{ {text} }}");
        }
        for child in &block.children {
            text = format!("'to{}: {{ {text} }} {}", child.state.0, self.block(child));
        }
        if block.looping == Looping::All {
            format!("at = rt::opaque(at); 'loop{number}: loop {{ {text} }}")
        } else {
            text
        }
    }

    fn step(&mut self, id: StateId, step: &StateCode) -> String {
        let at_end = self.take(id, step.at_end, "at");
        if id.index() < self.tdfa.modes {
            return format!(
                "let Some(&byte) = input.get(at.wrapping_sub(1)) else {{ {at_end} }}; {}",
                self.branch(id, step)
            );
        }
        let mut text = String::new();
        if self.idles && self.tdfa.states[id.index()].idle {
            text += "if at > attempt.idle_after { return rt::Outcome::Idle(at); }";
        } else if let Some(acceleration) = &step.acceleration {
            text += &self.acceleration(acceleration);
        } else if let Some(tables) = step.decoding.acceleration.as_ref().filter(|_| !loops_on_ascii(id, step)) {
            text += &format!("at = accelerator.skip_wide({}, at);", byte_string(tables));
        }
        if let Some((record, length, target)) = &step.run {
            let (record, jump) = (byte_string(record), self.go(id, *target));
            text += &format!("if rt::is_run({record}, input, at) {{ at += {length}; {jump} }}");
        }
        format!("{text} if at >= input.len() {{ {at_end} }} let byte = input[at]; {}", self.branch(id, step))
    }

    fn acceleration(&mut self, Acceleration { stops, tables, guard, retreats, .. }: &Acceleration) -> String {
        let end = format!("accelerator.skip({stops:?}, {}, at, {})", byte_string(tables), guard.is_none());
        let pass = if *retreats { format!("at = {end} - 1;") } else { format!("at = {end};") };
        match guard {
            Some(bytes) => {
                format!("if at < input.len() {{ let byte = input[at]; if {} {{ {pass} }} }}", self.test(*bytes))
            }
            None => pass,
        }
    }

    fn branch(&mut self, id: StateId, step: &StateCode) -> String {
        let (mut tests, mut cases, mut otherwise) = (String::new(), String::new(), String::new());
        for (index, &(bytes, transition)) in step.arms.iter().enumerate() {
            let body = match transition {
                Some(transition) => self.take(id, transition, "at + 1"),
                None => self.decode(id, step),
            };
            // A state's own loop never goes through a jump table.
            let loops = transition.is_some_and(|transition| transition.target == Some(id));
            if index + 1 == step.arms.len() {
                otherwise = body;
            } else if loops || step.arms.len() <= MAX_TESTS {
                tests += &format!("if {} {{ {body} }}", self.test(bytes));
            } else {
                cases += &format!("{} => {{ {body} }}", pattern(bytes));
            }
        }
        format!("{tests} match byte {{ {cases} _ => {{ {otherwise} }} }}")
    }

    /// Writes the code that takes the character beyond ASCII at `at`. A start state looks at the character before `at`.
    fn decode(&mut self, id: StateId, step: &StateCode) -> String {
        let (Decoding { spelled, arms, acceleration }, starts) = (&step.decoding, id.index() < self.tdfa.modes);
        let mut text = String::new();
        if let Some((character, transition)) = spelled {
            let (bytes, length) = (byte_string(character.to_string().as_bytes()), character.len_utf8());
            let test = if starts {
                format!("{BEFORE}.ends_with")
            } else {
                "input.get(at..).unwrap_or_default().starts_with".to_owned()
            };
            text += &format!("if {test}({bytes}) {{ {} }}", self.take(id, transition, &format!("at + {length}")));
        }
        text += &match arms.len() {
            1 => "let (class, after) = (0, at + byte.leading_ones() as usize);".to_owned(),
            _ if starts => format!("let class = ALPHABET.last({BEFORE});"),
            _ => "let (class, after) = decode(input, at);".to_owned(),
        };
        text += "match class {";
        for (index, (classes, transition)) in arms.iter().enumerate() {
            let classes = classes.iter().map(|class| class.0.to_string()).collect::<Vec<_>>();
            let after = match acceleration
                .as_ref()
                .filter(|_| loops_on_ascii(id, step) && transition.target == Some(id) && transition.is_plain())
            {
                Some(tables) => format!("accelerator.skip_wide({}, after)", byte_string(tables)),
                None => "after".to_owned(),
            };
            let classes = if index + 1 == arms.len() { "_".to_owned() } else { classes.join("|") };
            text += &format!("{classes} => {{ {} }}", self.take(id, transition, &after));
        }
        text + "}"
    }

    fn test(&mut self, bytes: ByteSet) -> String {
        if bytes.ranges().len() <= MAX_RANGES {
            return format!("let {} = byte", pattern(bytes));
        }
        let index = self.sets.iter().position(|&known| known == bytes).unwrap_or_else(|| {
            self.sets.push(bytes);
            self.sets.len() - 1
        });
        format!("SETS_{}[byte as usize] & {} != 0", index / 8, 1 << (index % 8))
    }

    /// Writes a transition out of the state `id`. `after` is an expression for the offset after the symbol.
    fn take(&mut self, id: StateId, transition: &Transition, after: &str) -> String {
        let consumes = id.index() >= self.tdfa.modes && transition.target.is_some();
        let mut text = transition.accept.map_or(String::new(), |rule| format!("accepted = {}; end = at;", rule + 1));
        let place = |Register(number)| if self.apart { format!("registers[{number}]") } else { format!("r{number}") };
        let value = |register| match register {
            Register::POSITION if consumes && !self.tdfa.lookahead => after.to_owned(),
            Register::POSITION => "at".to_owned(),
            Register::NIL => "usize::MAX".to_owned(),
            _ => place(register),
        };
        // All values are read before any is written.
        for operation in &transition.operations {
            text += &format!("let new{} = {};", operation.target.0, value(operation.source));
        }
        for operation in &transition.operations {
            text += &format!("{} = new{};", place(operation.target), operation.target.0);
        }
        if consumes {
            text += &after
                .strip_prefix("at + ")
                .map_or_else(|| format!("at = {after};"), |length| format!("at += {length};"));
        }
        text + &transition.target.map_or("break 'stop;".to_owned(), |target| self.go(id, target))
    }

    fn go(&mut self, source: StateId, target: StateId) -> String {
        if self.plan.steps[target.index()].is_none() {
            return self.hand_over(target);
        }
        match self.plan.structure.jump(source, target) {
            Jump::Break => format!("break 'to{};", target.0),
            Jump::Continue => format!("continue 'loop{};", target.0),
            Jump::Dispatch(root) => format!("root = {root}; continue 'tables;"),
        }
    }

    fn hand_over(&mut self, state: StateId) -> String {
        self.hands_over = true;
        format!("break 'tables {};", self.cursors[state.index()])
    }
}
