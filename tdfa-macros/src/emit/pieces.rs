//! A lexer's searches over one piece of its input. They are linked only where they are used.

use super::tables;
use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::program::{Program, Tables, search::Recording};

/// `piece(input, at, mode, around, registers)`, as `Machine::attempt_piece`. Generated code and the backtracker
/// do not say how far they have read, so their tables and their simulation stand in for them.
pub fn search(program: &Program) -> TokenStream {
    let (tables, automaton) = (tables::name(program.searches.captures.automaton), program.captures());
    let run = match (&automaton.tables, automaton.scratch) {
        (Tables::Backtrack(backtracker), _) => {
            let words = backtracker.words;
            quote!(simulate_piece(input, attempt, around, registers, &mut [0; #words]))
        }
        (_, scratch) => quote!(attempt_piece(input, attempt, around, registers, &mut [0; #scratch], NoLog)),
    };
    let in_context = tables::in_context(program, program.searches.captures.automaton, quote!(around.before));
    quote! {
        #[inline]
        pub(super) fn piece(input: &[u8], at: usize, mode: usize, around: Surroundings<'_>, registers: &mut [usize]) -> Option<Outcome> {
            let attempt = Attempt::new(at, mode);
            #in_context
            #tables.#run
        }
    }
}

/// `record(input, start, mode, around, log)` gives the last entry of the history.
pub fn record(program: &Program, &Recording { automaton, last, .. }: &Recording) -> TokenStream {
    let in_context = tables::in_context(program, automaton, quote!(around.before));
    let (tables, automaton) = (tables::name(automaton), &program.automata[automaton]);
    let (registers, scratch) = (automaton.registers, automaton.scratch);
    quote! {
        #[inline(never)]
        pub(super) fn record(input: &[u8], start: usize, mode: usize, around: Surroundings<'_>, log: impl Log) -> Option<usize> {
            let mut registers = [usize::MAX; #registers];
            let attempt = Attempt::new(start, mode);
            #in_context
            #tables.attempt_piece(input, attempt, around, &mut registers, &mut [0; #scratch], log)?.rule()?;
            Some(registers[#last])
        }
    }
}
