//! The filters of a program's searches: their tables, and their steps.

use super::tables::{bytes, group};
use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::{
    engine::search::{
        Answer,
        bounds::Bounds,
        buckets::Buckets,
        hashes::Hashes,
        literal::{Literal, Masked},
        needle::Needle,
        prefilter::Prefilter,
        probes::Probes,
        rival::Rival,
        run::Run,
        tail::Reading,
        whole::Whole,
    },
    program::{Program, Tables, search::Filter},
};

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

fn answer(answer: Answer) -> TokenStream {
    option(answer.map(|whole| group(&whole, &TokenStream::new())))
}

fn probes<const N: usize>(probes: Probes<N>) -> TokenStream {
    let (distances, Probes { coarse, shortest, .. }) = (probes.distances(), probes);
    quote!(Probes::new([#(#distances),*], #coarse, #shortest))
}

pub fn nibbles([low, high]: &[[u8; 16]; 2]) -> TokenStream {
    let (low, high) = (bytes(low), bytes(high));
    quote!([*#low, *#high])
}

fn literal(Literal { masked: Masked { probes: places, tests }, masks, values }: Literal) -> TokenStream {
    let tests = tests.iter().map(|[mask, value]| quote!([#mask, #value]));
    let (probes, masks, values) = (probes(places), bytes(masks), bytes(values));
    quote!(Literal { masked: Masked { probes: #probes, tests: [#(#tests),*] }, masks: #masks, values: #values })
}

fn rival(rival: Option<Rival>) -> TokenStream {
    let Some(rival) = rival else { return quote!(None) };
    let (literal, lead) = (literal(rival.literal), bytes(rival.lead));
    quote!(if ::core::cfg!(target_os = "none") { None } else { Some(Rival { literal: #literal, lead: #lead }) })
}

pub fn buckets(Buckets { probes: places, tables }: Buckets) -> TokenStream {
    let (probes, tables) = (probes(places), tables.iter().map(nibbles));
    quote!(Buckets { probes: #probes, tables: &[#(#tables),*] })
}

fn needle(needle: Needle) -> TokenStream {
    match needle {
        Needle::Literal(sought) => {
            let literal = literal(sought);
            quote!(Needle::Literal(#literal))
        }
        Needle::Buckets(sought) => {
            let buckets = buckets(sought);
            quote!(Needle::Buckets(#buckets))
        }
        Needle::Hashes(Hashes { bits, keys: [long, short], fold }) => {
            let bits = optional(bits, quote!(target_os = "none", target_pointer_width = "16"));
            quote!(Needle::Hashes(Hashes { bits: #bits, keys: [#long, #short], fold: #fold }))
        }
        Needle::Run(Run { class, shortest, longest, ascii }) => {
            // A count fits the smallest `usize`.
            let (class, longest) = (nibbles(class), if longest == usize::MAX { quote!(!0) } else { quote!(#longest) });
            quote!(Needle::Run(Run { class: &#class, shortest: #shortest, longest: #longest, ascii: #ascii }))
        }
    }
}

fn whole(whole: Whole) -> TokenStream {
    match whole {
        Whole::Span { doubtful, wide } => {
            let wide = wide.map(|wide| [wide.classes, wide.pages].map(bytes));
            let wide =
                wide.map(|[classes, pages]| quote!(Wide { alphabet: ALPHABET, classes: #classes, pages: #pages }));
            let (doubtful, wide) = (bytes(doubtful), option(wide));
            quote!(Whole::Span { doubtful: #doubtful, wide: #wide })
        }
        Whole::Words(words) => {
            let words = bytes(words);
            quote!(Whole::Words(#words))
        }
        Whole::Cases(pieces) => {
            let pieces = optional(pieces, quote!(target_os = "none"));
            quote!(Whole::Cases(#pieces))
        }
    }
}

/// A table that is only there for speed. It is empty on the targets that are too `small` for it.
pub fn optional(table: &[u8], small: TokenStream) -> TokenStream {
    let table = bytes(table);
    quote! {{
        #[cfg(not(any(#small)))]
        const TABLE: &[u8] = &Aligned(*#table).0;
        #[cfg(any(#small))]
        const TABLE: &[u8] = &[];
        TABLE
    }}
}

pub fn tables(program: &Program) -> TokenStream {
    let mut items = TokenStream::new();
    if let Some(tail) = &program.tail {
        let table = optional(&tail.table, quote!(target_pointer_width = "16"));
        items.extend(quote!(static TAIL: Tail<'static> = Tail(#table);));
    }
    if program.automata.iter().any(|automaton| matches!(automaton.tables, Tables::Backtrack(_)))
        || !program.sieve.is_empty()
    {
        let table = optional(&program.sieve, quote!(target_pointer_width = "16"));
        items.extend(quote!(static SIEVE: Sieve<'static> = Sieve(#table);));
    }
    if let Some(prefilter) = &program.prefilter {
        let prefilter = self::prefilter(prefilter.view(&program.alphabet));
        items.extend(quote!(static PREFILTER: Prefilter<'static> = #prefilter;));
    }
    items
}

fn prefilter(
    Prefilter { text, needle: sought, lead, lines, behind, price, whole: sure, rival: other }: Prefilter,
) -> TokenStream {
    let (needle, lead, whole, rival) = (needle(sought), bytes(lead), option(sure.map(whole)), rival(other));
    quote!(Prefilter { text: #text, needle: #needle, lead: #lead, lines: #lines, behind: #behind, price: #price, whole: #whole, rival: #rival })
}

/// The constant `SKIPPER`, of a stream. On small targets flash counts for more.
pub fn skipper(program: &Program) -> Option<TokenStream> {
    let skipper = program.skipper.as_ref()?.view(&program.alphabet);
    let (idle, prefilter, sieve) = (skipper.idle, option(skipper.prefilter.map(prefilter)), bytes(skipper.sieve.0));
    Some(quote! {
        #[cfg(not(any(target_os = "none", target_pointer_width = "16")))]
        pub(super) const SKIPPER: Option<&Skipper<'static>> = {
            static FILTERS: Skipper<'static> = Skipper { idle: &[#(#idle),*], prefilter: #prefilter, sieve: Sieve(&Aligned(*#sieve).0) };
            Some(&FILTERS)
        };
        #[cfg(any(target_os = "none", target_pointer_width = "16"))]
        pub(super) const SKIPPER: Option<&Skipper<'static>> = None;
    })
}

fn bounds(Bounds { text, shortest, from_end, anchored }: Bounds) -> TokenStream {
    let from_end = option(from_end);
    quote!(Bounds { text: #text, shortest: #shortest, from_end: #from_end, anchored: #anchored })
}

fn reading(Reading { glance, answer: whole, any }: Reading) -> TokenStream {
    let answer = answer(whole);
    quote!(Reading { glance: #glance, answer: #answer, any: #any })
}

/// `filter` as a constant, for a link of a set's chain.
pub fn link(program: &Program, filter: &Filter) -> TokenStream {
    let text = program.classes.text;
    let (table, rest) = match *filter {
        Filter::Bounds(lengths) => return bounds(lengths),
        Filter::Tail(how) => (quote!(TAIL), reading(how)),
        Filter::Prefilter(whole) => (quote!(PREFILTER), answer(whole)),
        Filter::Sieve { slow } => (quote!(SIEVE), quote!(#text, #slow)),
    };
    quote!((&#table, #rest))
}

/// The `Outcome` of `filter` for `input`, `attempt` and `registers`, where that of the steps after it is `rest`.
pub fn step(program: &Program, filter: &Filter, rest: TokenStream) -> TokenStream {
    let text = program.classes.text;
    match *filter {
        Filter::Bounds(lengths) => {
            let bounds = bounds(lengths);
            quote! {
                match (#bounds).first_start(input, attempt.at) {
                    Some(at) => { let attempt = Attempt { at, ..attempt }; #rest }
                    None => Outcome::NoMatch,
                }
            }
        }
        Filter::Tail(how) => {
            let reading = reading(how);
            quote! {
                match TAIL.search(#reading, input, attempt.at, registers) {
                    Result::Ok(at) => { let attempt = Attempt { at, ..attempt }; #rest }
                    Result::Err(outcome) => outcome,
                }
            }
        }
        Filter::Prefilter(whole) => {
            let answer = answer(whole);
            quote!(PREFILTER.search(input, attempt.at, registers, #answer, &mut |input, attempt, registers| #rest))
        }
        Filter::Sieve { slow } => {
            quote!(SIEVE.search((input, #text), #slow, attempt, registers, &mut |input, attempt, registers| #rest))
        }
    }
}
