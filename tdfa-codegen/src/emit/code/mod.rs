//! The code engine: a plan of blocks and loops, written out as safe Rust.
//!
//! States are places in that code, and have no number at run time. Two variables stand in where one is needed:
//!
//! - `root` picks one of the plan's outermost blocks. The first are the starts, so a run begins at that of its mode.
//! - `cursor` is the tables' name for a state that has no code, in which they take over.

mod states;

use super::bytes;
use states::Writer;
use tdfa_compiler::{
    engine::{Tables, code},
    program::{Automaton, Program},
    tdfa::Tdfa,
};
use tdfa_format::registers::{END, ORIGIN, RESERVED};

/// With more states than this that decode, they share one copy of the decoder.
const MAX_DECODERS: usize = 8;

/// The body of a function of `input`, `attempt` and `registers` that returns an `Outcome`. With `wide`, its accelerated
/// states are worth a call that chooses the widest lanes.
pub fn body(program: &Program, automaton: &Automaton, tdfa: &Tdfa, tables: &str, wide: bool) -> String {
    let (cursors, (dense, idles)) = (
        &automaton.written.cursors[..],
        match &automaton.written.tables {
            Tables::Dense(tables) => (true, tables.idles),
            _ => (false, program.filters.prefilter.is_some()),
        },
    );
    let plan = code::write(tdfa, &program.alphabet, dense, idles);
    let steps = || plan.steps.iter().flatten();
    let accelerates = steps().any(|step| step.acceleration.is_some() || step.decoding.acceleration.is_some());
    let apart = accelerates && wide;
    let mut writer = Writer { tdfa, plan: &plan, cursors, idles, apart, sets: Vec::new(), hands_over: false };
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
        sets += &format!("const SETS_{number}: &[u8; 256] = {};", bytes(&(0..=255).map(bits).collect::<Vec<_>>()));
    }
    let (count, locals) = (automaton.written.registers, if apart { 0..0 } else { RESERVED..tdfa.registers });
    let mut declare: String = locals.clone().map(|register| format!("let mut r{register} = usize::MAX;")).collect();
    declare += if accelerates {
        "let mut spare = None; let mut accelerator = rt::Accelerator::<V>::new(input, at, &mut spare);"
    } else {
        ""
    };
    let store: String = locals.map(|register| format!("registers[{register}] = r{register};")).collect();
    let resume = |registers| {
        format!("{tables}.resume(input, at, attempt.idle_after, rt::Cursor {{ state: cursor, accepted }}, {registers})")
    };
    let hand_over = match (writer.hands_over, apart) {
        (true, true) => format!("registers[{END}] = end; return {};", resume("registers")),
        // Only a copy is lent to the interpreter, so that the caller's registers can stay out of memory.
        (true, false) => format!(
            "registers[{END}] = end; {store}
            let mut lent = *registers;
            let outcome = {};
            *registers = lent;
            return outcome;",
            resume("&mut lent")
        ),
        (false, _) => String::new(),
    };
    let cursor = if writer.hands_over { "let cursor =" } else { "" };
    let decoders = steps().filter(|step| step.decoding.arms.len() > 1).count();
    let inline = if decoders > MAX_DECODERS || !dense { "never" } else { "always" };
    let mode = if tdfa.modes > 1 { "attempt.mode as u32" } else { "0u32" };
    let run = match apart {
        true => format!(
            "match rt::with_vectors::<Pattern, {count}>(input, attempt, registers) {{
                Some(outcome) => outcome,
                None => {tables}.attempt(input, attempt, registers, &mut [], rt::NoLog),
            }}"
        ),
        false => "Pattern::run::<rt::Native>(input, attempt, registers)".to_owned(),
    };
    format!(
        "use self::rt::Code;
        {sets}
        #[inline({inline})]
        fn decode(input: &[u8], at: usize) -> (usize, usize) {{
            ALPHABET.read(input, at).unwrap_or((0, input.len()))
        }}
        struct Pattern;
        impl Code<{count}> for Pattern {{
            #[inline(always)]
            fn run<V: rt::Lanes>(input: &[u8], attempt: rt::Attempt, registers: &mut [usize; {count}]) -> rt::Outcome {{
                let (mut at, mut root, mut end, mut accepted) = (attempt.at, {mode}, 0usize, 0u32);
                if at > input.len() {{ return rt::Outcome::NoMatch; }}
                registers[{ORIGIN}] = at;
                {declare}
                'stop: {{
                    {cursor} 'tables: loop {{ match root {{ {roots} _ => break 'stop }} }};
                    {hand_over}
                }}
                registers[{END}] = end; {store}
                rt::Cursor {{ state: 0, accepted }}.outcome()
            }}
        }}
        let Some(registers) = registers.first_chunk_mut::<{count}>() else {{ return rt::Outcome::NoMatch }};
        {run}"
    )
}
