//! `tdfa!`.

use crate::{
    emit,
    job::{Job, split_root},
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tdfa_compiler::{program::Program, request::Usage};

/// The array of all the groups that an automaton finds.
fn spans(program: &Program, automaton: usize) -> TokenStream {
    let spans =
        (0..program.groups[0].len()).map(|group| emit::span(program, [automaton, 0, group], &TokenStream::new()));
    quote!([#(#spans),*])
}

/// The function behind `captures_with_history`, as an `Option`, and its definition.
fn record(program: &Program, count: usize) -> (TokenStream, TokenStream) {
    let Some(index) = program.history else { return (quote!(None), TokenStream::new()) };
    let spans = spans(program, index);
    let start = if program.anchored { quote!(0) } else { quote!(find(input, 0)?[0]) };
    let definition = quote! {
        fn record_first(input: &[u8], log: Recorder<'_>) -> Option<([[usize; 2]; #count], usize)> {
            let (__registers, last) = record(input, #start, 0, log)?;
            Some((#spans, last))
        }
    };
    (quote!(Some(record_first)), definition)
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let job = Job::single(Usage::Regex, arguments)?;
    let program = job.compile()?;

    let (automata, warnings, haystack) = (emit::automata(&program, &root), job.warnings(&program), job.haystack(&root));
    let (count, names) = (program.groups[0].len(), emit::names(&program));
    let pattern = &job.request.sources[job.request.rules[0].pattern.0].text;
    let (record, record_first) = record(&program, count);
    let (search, bounds) =
        (format_ident!("search_{}", program.find), emit::span(&program, [program.find, 0, 0], &TokenStream::new()));
    let spans = spans(&program, 0);
    let [find_registers, registers] = [program.find, 0].map(|index| program.automata[index].registers);
    let repeated = program.groups_where(0, |group| group.repeated);
    let (table_bytes, (words, scratch)) = (program.table_bytes(), program.stack_words());
    let bytes = job.request.text.then(|| quote!(.as_bytes()));
    Ok(quote! {{
        mod __tdfa {
            #automata
            #warnings
            #record_first

            const NAMES: Names = #names;

            #[inline]
            fn find(input: &[u8], at: usize) -> Option<[usize; 2]> {
                let mut __registers = [usize::MAX; #find_registers];
                #search(input, at, 0, &mut __registers)?;
                Some(#bounds)
            }

            #[inline]
            fn captures(haystack: &#haystack, at: usize) -> Option<#root::Captures<'_, #count, #haystack>> {
                let mut __registers = [usize::MAX; #registers];
                search_0(haystack #bytes, at, 0, &mut __registers)?;
                Some(#root::Captures::__new(haystack, NAMES, #spans))
            }

            pub(super) const REGEX: #root::Regex<#count, #haystack> = #root::Regex::__new(Parts {
                pattern: #pattern,
                names: NAMES,
                find,
                captures,
                record: #record,
                repeated: &[#(#repeated),*],
                table_bytes: #table_bytes,
                stack_bytes: stack_bytes(#words, #scratch),
            });
        }
        __tdfa::REGEX
    }})
}
