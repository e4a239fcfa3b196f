//! The code engine: a plan of blocks and loops, written out as safe Rust.
//!
//! The text is made only of numbers and of names chosen here. It is built as a string because
//! rustc's own lexer is much faster than an unoptimized `quote!`.

use proc_macro2::{Ident, TokenStream};
use tdfa_compiler::{
    engine::registers::{END, ORIGIN, RESERVED},
    layout::code::{self, Block, Guard, Jump, Looping, Plan, Step},
    program::{Automaton, Program, Tables},
    support::ByteSet,
    tdfa::{Register, StateId, Tdfa, Transition},
};

/// With more arms than this, a `match` lets LLVM make a jump table.
const MAX_TESTS: usize = 4;
/// A set of more ranges than this is looked up.
const MAX_RANGES: usize = 1;

struct Writer<'p> {
    tdfa: &'p Tdfa,
    plan: &'p Plan<'p>,
    /// The tables' name for each state.
    entries: &'p [u32],
    watched: bool,
    /// The sets that are looked up, eight to a table.
    sets: Vec<ByteSet>,
    hands_over: bool,
}

fn byte_string(bytes: &[u8]) -> String {
    format!("b\"{}\"", bytes.escape_ascii())
}

fn pattern(bytes: ByteSet) -> String {
    bytes.ranges().iter().map(|(first, last)| format!("{first}..={last}")).collect::<Vec<_>>().join("|")
}

/// The body of a function of `input`, `attempt` and `registers` that returns an `Outcome`.
pub fn body(program: &Program, automaton: &Automaton, tdfa: &Tdfa, tables: &Ident) -> TokenStream {
    let (entries, dense, watched) = match &automaton.tables {
        Tables::Dense(tables) => (tables.entries.as_slice(), true, tables.watched),
        Tables::Packed(tables) => (tables.entries.as_slice(), false, program.prefilter.is_some()),
        Tables::Backtrack(_) | Tables::Nfa(_) | Tables::Trie(_) => (&[][..], false, false),
    };
    let plan = code::plan(tdfa, &program.classes, dense, watched);
    let mut writer = Writer { tdfa, plan: &plan, entries, watched, sets: Vec::new(), hands_over: false };
    let roots: String = plan
        .structure
        .roots
        .iter()
        .enumerate()
        .map(|(number, root)| format!("{number} => {{ {} }}", writer.block(root)))
        .collect();

    let mut sets = String::new();
    for (number, eight) in writer.sets.chunks(8).enumerate() {
        let bits = |byte| eight.iter().enumerate().map(|(bit, set)| (set.contains(byte) as u8) << bit).sum();
        sets +=
            &format!("const SETS_{number}: &[u8; 256] = {};", byte_string(&(0..=255).map(bits).collect::<Vec<u8>>()));
    }
    let (count, locals) = (automaton.registers, RESERVED..tdfa.registers);
    let declare: String = locals.clone().map(|register| format!("let mut r{register} = usize::MAX;")).collect();
    let store: String = locals.map(|register| format!("registers[{register}] = r{register};")).collect();
    // Only a copy is lent to the interpreter, so that the caller's registers can stay out of memory.
    let hand_over = match writer.hands_over {
        true => format!(
            "registers[{END}] = end; {store}
            let mut lent = *registers;
            let cursor = Cursor {{ state, accepted }};
            let outcome = if fresh {{ {tables}.attempt(input, attempt, &mut lent, &mut [], NoLog) }}
                else {{ {tables}.resume(input, at, attempt.idle_after, cursor, &mut lent) }};
            *registers = lent;
            return outcome;"
        ),
        false => String::new(),
    };
    let text = format!(
        "{sets}
        let Some(registers) = registers.first_chunk_mut::<{count}>() else {{ return Outcome::NoMatch }};
        let (mut at, mut state, mut end, mut accepted, mut fresh) = (attempt.at, attempt.mode as u32, 0usize, 0u32, false);
        if at > input.len() {{ return Outcome::NoMatch; }}
        registers[{ORIGIN}] = at;
        {declare}
        'stop: {{
            'tables: loop {{ match state {{ {roots} _ => break 'stop }} }}
            {hand_over}
        }}
        registers[{END}] = end; {store}
        Cursor {{ state: 0, accepted }}.outcome()"
    );
    text.parse().unwrap_or_else(|error| syn::Error::from(error).into_compile_error())
}

impl Writer<'_> {
    fn block(&mut self, block: &Block) -> String {
        let number = block.state.0;
        let mut text =
            self.plan.steps[block.state.index()].as_ref().map_or(String::new(), |step| self.step(block.state, step));
        if block.looping == Looping::Step {
            text = format!("at = opaque(at); 'loop{number}: loop {{ {text} }}");
        }
        for child in &block.children {
            text = format!("'to{}: {{ {text} }} {}", child.state.0, self.block(child));
        }
        if block.looping == Looping::All { format!("at = opaque(at); 'loop{number}: loop {{ {text} }}") } else { text }
    }

    fn step(&mut self, id: StateId, step: &Step) -> String {
        let at_end = self.take(id, step.at_end);
        if id.index() < self.tdfa.modes {
            return format!(
                "let Some(&byte) = input.get(at.wrapping_sub(1)) else {{ {at_end} }}; {}",
                self.branch(id, step)
            );
        }
        let mut text = String::new();
        if self.watched && self.tdfa.states[id.index()].idle {
            text += "if at > attempt.idle_after { return Outcome::Idle(at); }";
        } else if let Some((ranges, Guard::None)) = &step.skip {
            text += &format!("at = skip_ranges({ranges:?}, input, at);");
        }
        if let Some((record, length, target)) = &step.run {
            let (record, jump) = (byte_string(record), self.go(id, *target));
            text += &format!("if is_run({record}, input, at) {{ at += {length}; {jump} }}");
        }
        format!("{text} if at >= input.len() {{ {at_end} }} let byte = input[at]; {}", self.branch(id, step))
    }

    fn branch(&mut self, id: StateId, step: &Step) -> String {
        let (mut tests, mut cases, mut otherwise) = (String::new(), String::new(), String::new());
        for (index, &(bytes, transition)) in step.arms.iter().enumerate() {
            let body = match transition {
                Some(transition)
                    if transition.target == Some(id)
                        && transition.is_plain()
                        && let Some((ranges, Guard::FirstByte)) = &step.skip =>
                {
                    format!("at = skip_ranges({ranges:?}, input, at + 1); {}", self.go(id, id))
                }
                Some(transition) => self.take(id, transition),
                None if id.index() < self.tdfa.modes => {
                    self.hands_over = true;
                    "fresh = true; break 'tables;".to_owned()
                }
                None => self.hand_over(id),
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

    fn take(&mut self, id: StateId, transition: &Transition) -> String {
        let consumes = id.index() >= self.tdfa.modes && transition.target.is_some();
        let mut text = transition.accept.map_or(String::new(), |rule| format!("accepted = {}; end = at;", rule + 1));
        let value = |register| match register {
            Register::POSITION if consumes && !self.tdfa.lookahead => "at + 1".to_owned(),
            Register::POSITION => "at".to_owned(),
            Register::NIL => "usize::MAX".to_owned(),
            Register(number) => format!("r{number}"),
        };
        // All values are read before any is written.
        for operation in &transition.operations {
            text += &format!("let new{} = {};", operation.target.0, value(operation.source));
        }
        for operation in &transition.operations {
            text += &format!("r{0} = new{0};", operation.target.0);
        }
        text += if consumes { "at += 1;" } else { "" };
        text + &transition.target.map_or("break 'stop;".to_owned(), |target| self.go(id, target))
    }

    fn go(&mut self, source: StateId, target: StateId) -> String {
        if self.plan.steps[target.index()].is_none() {
            return self.hand_over(target);
        }
        match self.plan.structure.jump(source, target) {
            Jump::Break => format!("break 'to{};", target.0),
            Jump::Continue => format!("continue 'loop{};", target.0),
            Jump::Dispatch(root) => format!("state = {root}; continue 'tables;"),
        }
    }

    fn hand_over(&mut self, state: StateId) -> String {
        self.hands_over = true;
        format!("state = {}; break 'tables;", self.entries[state.index()])
    }
}
