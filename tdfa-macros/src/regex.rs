//! `tdfa!`.

use crate::{
    emit,
    job::{Job, split_root},
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tdfa_compiler::{
    program::{
        Program,
        search::{Ending, Reading, Start},
    },
    request::Usage,
};

/// The array of `groups`.
fn spans(groups: &[Reading]) -> TokenStream {
    let spans = groups.iter().map(|group| emit::search::span(group, &TokenStream::new()));
    quote!([#(#spans),*])
}

/// The function behind `captures_with_history`, as an `Option`, and its definition.
fn record(program: &Program, count: usize) -> (TokenStream, TokenStream) {
    let Some(recording) = &program.searches.history else { return (quote!(None), TokenStream::new()) };
    let spans = spans(&recording.groups[0]);
    let start = match recording.start {
        Start::Origin => quote!(0),
        Start::Found => quote!(find(input, 0)?[0]),
    };
    let definition = quote! {
        fn record_first(input: &[u8], log: Recorder<'_>) -> Option<([[usize; 2]; #count], usize)> {
            let (__registers, last) = record(input, #start, 0, log)?;
            Some((#spans, last))
        }
    };
    (quote!(Some(record_first)), definition)
}

/// The functions behind `is_match` and `shortest_match`, each as an `Option`, and their definitions.
fn endings(program: &Program) -> ([TokenStream; 2], TokenStream) {
    let (searches, mut definitions) = (&program.searches, TokenStream::new());
    let mut define = |ending: &Ending, name, exact| {
        let name = format_ident!("{name}");
        definitions.extend(emit::search::ending(program, ending, &name, exact));
        name
    };
    let shortest = searches.shortest.as_ref().map(|ending| define(ending, "shortest", true));
    let any = match (&searches.any, &searches.shortest) {
        // One automaton serves both.
        (Some(_), Some(Ending::Search(_))) => shortest.clone(),
        (any, _) => any.as_ref().map(|ending| define(ending, "any", false)),
    };
    ([any, shortest].map(emit::filters::option), definitions)
}

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let job = Job::single(Usage::Regex, arguments)?;
    let program = job.compile()?;

    let (automata, warnings, haystack) = (emit::automata(&program, &root), job.warnings(&program), job.haystack(&root));
    let (count, names) = (program.groups[0].len(), emit::names(&program));
    let pattern = &job.request.sources[job.request.rules[0].pattern.0].text;
    let (record, record_first) = record(&program, count);
    let ([any, shortest], endings) = endings(&program);
    let (find, captures) = (program.searches.find(), &program.searches.captures);
    let (bounds, spans) = (emit::search::span(&find.groups[0][0], &TokenStream::new()), spans(&captures.groups[0]));
    let [find_registers, registers] = [find, captures].map(|search| program.automata[search.automaton].registers);
    let [find, captures] = [find, captures].map(emit::search::name);
    let repeated = program.groups_where(0, |group| group.repeated);
    let (table_bytes, (words, scratch)) = (program.table_bytes(), program.stack_words());
    let bytes = job.request.text.then(|| quote!(.as_bytes()));
    let expansion = quote! {{
        mod __tdfa {
            #automata
            #warnings
            #record_first
            #endings

            const NAMES: Names = #names;

            #[inline]
            fn find(input: &[u8], at: usize) -> Option<[usize; 2]> {
                let mut __registers = [usize::MAX; #find_registers];
                #find(input, at, 0, &mut __registers)?;
                Some(#bounds)
            }

            #[inline]
            fn captures(haystack: &#haystack, at: usize) -> Option<#root::Captures<'_, #count, #haystack>> {
                let mut __registers = [usize::MAX; #registers];
                #captures(haystack #bytes, at, 0, &mut __registers)?;
                Some(#root::Captures::__new(haystack, NAMES, #spans))
            }

            pub(super) const REGEX: #root::Regex<#count, #haystack> = #root::Regex::__new(Parts {
                pattern: #pattern,
                names: NAMES,
                find,
                any: #any,
                shortest: #shortest,
                captures,
                record: #record,
                repeated: &[#(#repeated),*],
                table_bytes: #table_bytes,
                stack_bytes: stack_bytes(#words, #scratch),
            });
        }
        __tdfa::REGEX
    }};
    Ok(job.expression_where_it_fits(&program, expansion))
}
