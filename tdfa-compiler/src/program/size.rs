//! The limits that can be checked only once the tables are laid out.

use super::Program;
use crate::{
    budget::{MAX_BYTES_ON_16_BITS, MAX_STACK_BYTES},
    diagnostic::Diagnostic,
    request::{Engine, Optimize, Request, Target, Usage},
};
use tdfa_format::memory::FRAMES;

pub fn check_all(request: &Request, program: &Program) -> Result<(), Diagnostic> {
    [check_stack, check_tables, check_16_bits].iter().try_for_each(|check| check(request, program))
}

pub fn check_stack(request: &Request, program: &Program) -> Result<(), Diagnostic> {
    let stack = program.stack_bytes();
    if stack > MAX_STACK_BYTES {
        let message = format!("a search would need {stack} bytes of stack, and the limit is {MAX_STACK_BYTES}");
        return Err(too_much_memory(request, program, message));
    }
    Ok(())
}

fn check_tables(request: &Request, program: &Program) -> Result<(), Diagnostic> {
    let tables = program.table_bytes();
    match request.options.max_bytes {
        Some(most) if tables > most => {
            let message = format!("the tables take {tables} bytes, which exceeds `max_bytes = {most}`");
            Err(too_many_tables(request, program, message))
        }
        _ => Ok(()),
    }
}

fn check_16_bits(request: &Request, program: &Program) -> Result<(), Diagnostic> {
    if request.options.target != Target::SixteenBit {
        return Ok(());
    }
    let limit = format!("and the limit on a 16-bit target is {MAX_BYTES_ON_16_BITS}");
    let tables = program.own_bytes();
    if tables > MAX_BYTES_ON_16_BITS {
        return Err(too_many_tables(request, program, format!("the tables take {tables} bytes, {limit}")));
    }
    let (words, scratch) = program.stack_words();
    // A stream's offsets have 64 bits on every target.
    let word = if request.usage == Usage::Stream { size_of::<u64>() } else { size_of::<u16>() };
    let memory = word * words + size_of::<u16>() * FRAMES + size_of::<u32>() * scratch;
    if memory > MAX_BYTES_ON_16_BITS {
        let message = format!("a search would need {memory} bytes of memory, {limit}");
        return Err(too_much_memory(request, program, message));
    }
    // A `Regex` keeps its pattern, for `as_str`.
    let whole = request.whole(request.rules[0].pattern);
    if request.usage == Usage::Regex && whole.end > MAX_BYTES_ON_16_BITS {
        return Err(Diagnostic::new(whole, format!("the pattern is {} bytes long, {limit}", whole.end))
            .help("move parts of it to abbreviations, which take no room at run time"));
    }
    Ok(())
}

fn too_much_memory(request: &Request, program: &Program, message: String) -> Diagnostic {
    let place = program.captures().tnfa.largest_repeat().unwrap_or(request.whole(request.rules[0].pattern));
    Diagnostic::new(place, message)
        .help("use smaller counts or fewer groups, or if a match must start where the input does, say so with `^`")
}

fn too_many_tables(request: &Request, program: &Program, message: String) -> Diagnostic {
    let help = match (request.options.optimize, program.engine) {
        (Optimize::Speed, _) => "`optimize = size` gives smaller tables",
        (_, Engine::Nfa) => "ASCII classes such as `(?-u:\\w)` take less room than Unicode ones",
        _ => "`engine = nfa` may need less, and so do ASCII classes such as `(?-u:\\w)`",
    };
    Diagnostic::new(request.whole(request.rules[0].pattern), message).help(help)
}
