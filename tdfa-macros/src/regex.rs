//! `tdfa!` and `regex!`.

use crate::{
    emit::{self, filters::option},
    job::{Job, split_root},
};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use tdfa_compiler::{
    ANY,
    program::{
        Program,
        search::{Ending, Reading, Start},
    },
    request::Usage,
};

/// How the functions of an expansion spell what they take and give.
struct Results {
    /// The type of `haystack`, and its bytes.
    haystack: TokenStream,
    input: TokenStream,
    /// The type of the groups of a match in `'h`, and the function that makes it.
    captures: TokenStream,
    new: TokenStream,
}

/// The array of `groups`.
fn spans(groups: &[Reading]) -> TokenStream {
    let spans = groups.iter().map(|group| emit::search::span(group, &TokenStream::new()));
    quote!([#(#spans),*])
}

/// The function behind `captures_with_history`, as an `Option`, and its definition.
fn record(program: &Program, results: &Results) -> (TokenStream, TokenStream) {
    let Some(recording) = &program.searches.history else { return (quote!(None), TokenStream::new()) };
    let (Results { haystack, input, captures, new }, spans) = (results, spans(&recording.groups[0]));
    let start = match recording.start {
        Start::Origin => quote!(0),
        Start::Found => quote!(find(#input, 0)?[0]),
    };
    let definition = quote! {
        fn record_first<'h>(haystack: &'h #haystack, log: Recorder<'_>) -> Option<(#captures, usize)> {
            let (__registers, last) = record(#input, #start, 0, log)?;
            Some((#new(haystack, &OUTLINE, #spans), last))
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
    ([any, shortest].map(option), definitions)
}

pub fn counted(input: TokenStream) -> syn::Result<TokenStream> {
    expand(input, true)
}

pub fn any(input: TokenStream) -> syn::Result<TokenStream> {
    expand(input, false)
}

/// With `counted`, the type has the number of groups.
fn expand(input: TokenStream, counted: bool) -> syn::Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let job = Job::single(Usage::Regex, arguments)?;
    let program = job.compile()?;

    let (automata, side_items, haystack) =
        (emit::automata(&program, &root), job.side_items(&program.warnings), job.haystack(&root));
    let (count, names) = (program.groups[0].len(), emit::names(&program));
    let (slots, new) = if counted { (count, quote!(__new)) } else { (ANY, quote!(__any)) };
    let results = Results {
        haystack: haystack.clone(),
        input: if job.request.text { quote!(haystack.as_bytes()) } else { quote!(haystack) },
        captures: quote!(#root::Captures<'h, #slots, #haystack>),
        new: quote!(#root::Captures::#new),
    };
    let Results { input, captures: result, new, .. } = &results;
    let pattern = &job.request.sources[job.request.rules[0].pattern.0].text;
    let (record, record_first) = record(&program, &results);
    let ([any, shortest], endings) = endings(&program);
    let (find, captures) = (program.searches.find(), &program.searches.captures);
    let (bounds, spans) = (emit::search::span(&find.groups[0][0], &TokenStream::new()), spans(&captures.groups[0]));
    let [find_registers, registers] = [find, captures].map(|search| program.automata[search.automaton].registers);
    let [find, captures] = [find, captures].map(emit::search::name);
    let again = option((count > slots).then(|| {
        quote!(|input, at, group| {
            let mut __registers = [usize::MAX; #registers];
            #captures(input, at, 0, &mut __registers)?;
            #spans.get(group).copied()
        })
    }));
    let (repeated, static_len) = (program.groups_where(0, |group| group.repeated), option(program.static_groups));
    let (table_bytes, (words, scratch)) = (program.table_bytes(), program.stack_words());
    // Slots that the pattern leaves empty are on the stack too.
    let words = words + 4 * slots.saturating_sub(count);
    let definition = quote! {
        const REGEX: #root::Regex<#slots, #haystack> = #root::Regex::__new(Parts {
            pattern: #pattern,
            outline: &OUTLINE,
            static_len: #static_len,
            find,
            any: #any,
            shortest: #shortest,
            captures,
            record: #record,
            repeated: &[#(#repeated),*],
            table_bytes: #table_bytes,
            stack_bytes: stack_bytes(#words, #scratch),
        });
    };
    let private = quote!(#root::__private);
    let (definition, value) = match counted {
        true => (
            quote!(pub(super) struct Pattern; impl #private::Compiled<#count, #count, #haystack> for Pattern { #definition }),
            quote!(const { #private::counted::<_, #count, _, #haystack>(#private::Written {}, &__tdfa::Pattern) }),
        ),
        false => (quote!(pub(super) #definition), quote!(__tdfa::REGEX)),
    };
    let expansion = quote! {{
        mod __tdfa {
            #automata
            #side_items
            #record_first
            #endings

            static OUTLINE: Outline = Outline { names: #names, count: #count, again: #again };

            #[inline]
            fn find(input: &[u8], at: usize) -> Option<[usize; 2]> {
                let mut __registers = [usize::MAX; #find_registers];
                #find(input, at, 0, &mut __registers)?;
                Some(#bounds)
            }

            #[inline]
            fn captures<'h>(haystack: &'h #haystack, at: usize) -> Option<#result> {
                let mut __registers = [usize::MAX; #registers];
                #captures(#input, at, 0, &mut __registers)?;
                Some(#new(haystack, &OUTLINE, #spans))
            }

            #definition
        }
        #value
    }};
    Ok(job.expression_where_it_fits(&program.error_on_16_bits, expansion))
}
