//! `set!`.

use crate::{
    arguments, emit,
    job::{Job, split_root},
    options::Common,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Result;
use tdfa_compiler::{
    program::Program,
    request::{Rule, Target, Usage},
};
use tdfa_format::{memory::SET, set::MAX_PATTERNS};

fn job(arguments: TokenStream, target: Target) -> Result<Job> {
    let (patterns, settings) = arguments::list(arguments)?;
    let mut common = Common::default();
    for setting in &settings {
        common.apply(setting, &[])?;
        if common.options.history {
            return Err(setting
                .error("a set records no history\nhelp: match the pattern that `first` gives again, with `regex!`"));
        }
    }
    let mut job = Job::new(Usage::Regex, target, patterns.first().is_none_or(|pattern| pattern.text), common);
    for literal in &patterns {
        let source = job.add(literal, &literal.pattern())?;
        job.request.rules.push(Rule::new(source));
    }
    Ok(job)
}

pub fn expand(input: TokenStream, target: Target) -> Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let job = job(arguments, target)?;
    let set = tdfa_compiler::set::compile(&job.request).map_err(|errors| {
        let mut all = job.error(&errors[0]);
        all.extend(errors[1..].iter().map(|error| job.error(error)).collect::<Vec<_>>());
        all
    })?;

    let side_items = job.side_items(set.programs().flat_map(|program| &program.warnings));
    let patterns = job.request.rules.iter().map(|rule| &job.request.sources[rule.pattern.0].text);

    let memory = set.prefilter.as_ref().map_or(0, |prefilter| prefilter.memory);
    let registers = set
        .programs()
        .flat_map(|program| &program.automata)
        .map(|automaton| automaton.written.registers)
        .max()
        .unwrap_or(0);
    let most =
        |words: fn((usize, usize)) -> usize| set.programs().map(Program::stack_words).map(words).max().unwrap_or(0);
    // Besides one pattern's search there are the shared registers and the set prefilter.
    let (words, scratch) =
        (most(|stack| stack.0) + registers + SET, most(|stack| stack.1) + memory + MAX_PATTERNS / 32);

    let (items, haystack, table_bytes) =
        (emit::module(&root, &emit::set::items(&set)), job.haystack(&root), set.table_bytes());
    Ok(quote! {{
        mod __tdfa {
            #items
            #side_items
            pub(super) const SET: #root::RegexSet<#haystack> = rt::SetParts::set(rt::SetParts {
                patterns: &[#(#patterns),*],
                prefilter: PREFILTER.as_ref(),
                tests: TESTS,
                members: MEMBERS,
                lend: rt::lend::<#memory, #registers>,
                table_bytes: #table_bytes,
                stack_bytes: rt::stack_bytes(#words, #scratch),
            });
        }
        __tdfa::SET
    }})
}
