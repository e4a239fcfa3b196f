//! A lexer's searches over one chunk of its input. They are linked only where they are used.

use super::tables;
use tdfa_compiler::{
    engine::Tables,
    program::{Program, search::Recording},
};

/// `chunk(input, at, mode, around, registers)`, as `Machine::attempt_chunk`. Generated code and the backtracker
/// do not say how far they have read, so their tables and their simulation stand in for them.
pub fn search(program: &Program) -> String {
    let (index, automaton) = (program.searches.captures.automaton, program.captures());
    let run = match &automaton.tables {
        Tables::Backtrack(tables) => {
            format!("pike_vm_chunk(input, attempt, around, registers, &mut [0; {}])", tables.words)
        }
        _ => format!("attempt_chunk(input, attempt, around, registers, &mut [0; {}], rt::NoLog)", automaton.scratch),
    };
    let (in_context, tables) = (tables::in_context(program, index, "around.before"), tables::name(index));
    format!(
        "#[inline]
        pub(super) fn chunk(
            input: &[u8], at: usize, mode: usize, around: rt::Surroundings<'_>, registers: &mut [usize],
        ) -> Option<rt::Outcome> {{
            let attempt = rt::Attempt::new(at, mode);
            {in_context}
            {tables}.{run}
        }}"
    )
}

/// `record(input, start, mode, around, log)` gives the last entry of the history.
pub fn record(program: &Program, &Recording { automaton, last, .. }: &Recording) -> String {
    let (in_context, tables) = (tables::in_context(program, automaton, "around.before"), tables::name(automaton));
    let (registers, scratch) = (program.automata[automaton].registers, program.automata[automaton].scratch);
    format!(
        "#[inline(never)]
        pub(super) fn record(
            input: &[u8], start: usize, mode: usize, around: rt::Surroundings<'_>, log: impl rt::Log,
        ) -> Option<usize> {{
            let mut registers = [usize::MAX; {registers}];
            let attempt = rt::Attempt::new(start, mode);
            {in_context}
            {tables}.attempt_chunk(input, attempt, around, &mut registers, &mut [0; {scratch}], log)?.rule()?;
            Some(registers[{last}])
        }}"
    )
}
