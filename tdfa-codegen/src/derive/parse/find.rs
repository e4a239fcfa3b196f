//! Writes the search for a match, or for a match of all the input, and its conversion.

use crate::{
    derive::{Compiled, Context, values::Source},
    emit,
};
use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::{
    expression::Patterns,
    program::Program,
    request::{Options, Request},
};

/// What matches all of a group, where the type is `nested`.
pub enum Whole {
    /// The search, since it finds such a match wherever there is one.
    Search,
    /// Automata of its own, since the search for `GET|GETALL` stops early. They are linked only if used.
    Anchored(Box<Program>),
    /// Nothing, which is an error only if the type is nested.
    TooLarge,
}

impl Whole {
    pub fn new(request: &Request, patterns: &Patterns) -> Self {
        let Some(patterns) = patterns.whole() else { return Self::Search };
        let build = |engine| {
            let options = Options { engine, max_bytes: None, prefilter: false, ..request.options.clone() };
            tdfa_compiler::build(&Request { options, ..request.clone() }, &patterns).ok()
        };
        let program = build(request.options.engine).or_else(|| request.options.engine.and_then(|_| build(None)));
        program.map_or(Self::TooLarge, |program| Self::Anchored(Box::new(program)))
    }
}

/// The body of `__find`.
pub fn find(context: &Context, Compiled { program, constructors, .. }: &Compiled, whole: &Whole) -> TokenStream {
    let (root, private) = (&context.root, context.private());
    let either = |write: &dyn Fn(&Program, TokenStream) -> TokenStream| match (whole, write(program, quote!(__tdfa))) {
        (Whole::Anchored(anchored), search) => {
            let anchored = write(anchored, quote!(__whole));
            quote!((if __WHOLE { #anchored } else { #search }))
        }
        (_, search) => search,
    };
    let arms = constructors.iter().flatten().enumerate().map(|(rule, constructor)| {
        let span = |group: usize| either(&|program, _| context.span(&program.searches.captures.groups.of(rule)[group]));
        let record = either(&|_, module| quote!(#module::record(__input, __start, 0, __log).map(|__found| __found.1)));
        let (bounds, value) = (span(0), Source { context, span: &span, record, explains: true }.value(constructor));
        quote! {
            #rule => {
                let [__from, __to] = #bounds;
                if __WHOLE && (__from != 0 || __to != __bytes.len()) {
                    return #private::None;
                }
                #private::Some((#value, __from..__to))
            }
        }
    });
    let rule = either(&|program, module| {
        let (search, registers) =
            (emit::tokens(&emit::search::name(&program.searches.captures)), program.captures().registers);
        quote!(#module::#search(__bytes, __at, 0, __registers.first_chunk_mut::<#registers>()?))
    });
    let (registers, refusal) = match whole {
        Whole::Search => (0, None),
        Whole::Anchored(anchored) => (anchored.captures().registers, None),
        Whole::TooLarge => {
            let message = "the pattern is too large to be `nested`; end it with `$`";
            (0, Some(quote!(const { ::core::assert!(!__WHOLE, #message) };)))
        }
    };
    let registers = program.captures().registers.max(registers);
    quote! {
        #refusal
        let (__bytes, mut __registers) = (#root::Haystack::octets(__haystack), [#private::UNSET; #registers]);
        match #rule? {
            #(#arms)*
            _ => #private::None,
        }
    }
}
