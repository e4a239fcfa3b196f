//! Writes the search for a match, or for a match of all the input, and its conversion.

use crate::{
    derive::{Compiled, Context, values::Source},
    emit,
};
use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::program::Program;

/// The body of `__find`. The module `__tdfa` matches all of the input, and `__search` has the search, if that is
/// another program. Each is linked only if it is used.
pub fn find(context: &Context, Compiled { program, search, constructors, .. }: &Compiled) -> TokenStream {
    let (root, private) = (&context.root, context.private());
    let either = |write: &dyn Fn(&Program, TokenStream) -> TokenStream| match (write(program, quote!(__tdfa)), search) {
        (whole, Some(search)) => {
            let search = write(search, quote!(__search));
            quote!((if __WHOLE { #whole } else { #search }))
        }
        (both, None) => both,
    };
    let arms = constructors.iter().flatten().enumerate().map(|(rule, constructor)| {
        let span = |group: usize| either(&|program, _| context.span(&program.searches.captures.groups.of(rule)[group]));
        let record = either(&|_, module| quote!(#module::record(__input, __start, 0, __log).map(|__found| __found.1)));
        let (bounds, value) = (span(0), Source { context, span: &span, record }.value(constructor));
        quote! {
            #rule => {
                let [__from, __to] = #bounds;
                #private::Some((#value, __from..__to))
            }
        }
    });
    let rule = either(&|program, module| {
        let (search, registers) = (
            emit::tokens(emit::search::name(program, &program.searches.captures)),
            program.captures().written.registers,
        );
        quote!(#module::#search(__bytes, __at, 0, __registers.first_chunk_mut::<#registers>()?))
    });
    let registers = program
        .captures()
        .written
        .registers
        .max(search.as_ref().map_or(0, |search| search.captures().written.registers));
    quote! {
        let (__bytes, mut __registers) = (#root::Haystack::octets(__haystack), [#private::UNSET; #registers]);
        match #rule? {
            #(#arms)*
            _ => #private::None,
        }
    }
}
