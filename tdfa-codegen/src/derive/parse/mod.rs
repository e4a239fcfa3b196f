//! `#[derive(Parse)]`.

mod cases;
mod find;

use super::{Compiled, Context, generics::Borrowing, settings::TypeOptions, signature::Signature};
use crate::{emit, job::Job};
use cases::{Case, cases};
use find::{Whole, find};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, Result};
use tdfa_compiler::{
    request::{Rule, Usage},
    support::Gather,
};

/// The implementation of `Parse`, and the automata for `whole`.
fn implement(
    context: &Context,
    compiled: &Compiled,
    signature: &Signature,
    haystack: &TokenStream,
    whole: &Whole,
) -> TokenStream {
    let (root, private, lifetime) = (&context.root, context.private(), &signature.lifetime);
    let (find, registers) = (find(context, compiled, whole), compiled.program.captures().registers);
    let search = emit::tokens(&emit::search::name(&compiled.program.searches.captures));
    let items = quote! {
        type Haystack = #haystack;

        #[inline]
        fn parse(__haystack: &#lifetime #haystack) -> #private::Result<Self, #root::ParseError> {
            match <Self as #root::Parse<#lifetime>>::__find::<false>(__haystack, 0, ()) {
                #private::Some((__result, _)) => __result,
                #private::None => #private::Err(#root::ParseError::NoMatch),
            }
        }

        #[inline]
        fn is_match(__haystack: &#lifetime #haystack) -> #private::Flag {
            __tdfa::#search(#root::Haystack::octets(__haystack), 0, 0, &mut [#private::UNSET; #registers]).is_some()
        }

        #[inline(always)]
        fn __find<const __WHOLE: #private::Flag>(
            __haystack: &#lifetime #haystack,
            __at: #private::Offset,
            __report: impl #private::Report,
        ) -> #private::Option<#private::Found<Self>> {
            #find
        }
    };
    let mut implementation = context.implement_for_input(signature, quote!(Parse), items);
    if let Whole::Anchored(anchored) = whole {
        implementation.extend(context.module(quote!(__whole), emit::module(root, &emit::automata(anchored))));
    }
    implementation
}

fn implement_from_str(context: &Context, signature: &Signature, text: bool) -> TokenStream {
    let (root, private, Signature { lifetime, bounds, .. }) = (&context.root, context.private(), signature);
    let (ident, (own, arguments, _)) = (&context.input.ident, context.input.generics.split_for_impl());
    let written = context.input.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let (kind, input) = if text { (quote!(Text), quote!(__text)) } else { (quote!(Bytes), quote!(__text.as_bytes())) };
    let owned =
        (!bounds.is_empty()).then(|| quote!(for<#lifetime> Self: #root::Parse<#lifetime, Haystack = #private::#kind>));
    quote! {
        #[automatically_derived]
        impl #own ::core::str::FromStr for #ident #arguments where #(#written,)* #owned {
            type Err = #root::ParseError;

            #[inline]
            fn from_str(__text: &#private::Text) -> #private::Result<Self, #root::ParseError> {
                <Self as #root::Parse<'_>>::parse(#input)
            }
        }
    }
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    super::expand(input, quote!(parse), derive)
}

fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let (mut options, mut from_str) = (TypeOptions::default(), None);
    let cases = cases(input, &mut options, &mut from_str)?;
    let first =
        cases.first().ok_or_else(|| Error::new(input.ident.span(), "`Parse` needs a pattern: `#[tdfa(\"…\")]`"))?;
    let borrowing = options.borrowing.take().unwrap_or_else(|| Borrowing::all(&input.generics));
    if let Some((span, lifetime)) = from_str.zip(borrowing.lifetimes.first()) {
        let help = "use owned fields, or call `parse`; if no field borrows, add `lifetime = none`";
        return Err(Error::new(
            span,
            format!("`FromStr` cannot borrow from its input, as `{lifetime}` does\nhelp: {help}"),
        ));
    }
    let (common, context) = options.split(input)?;
    let mut job = Job::new(Usage::Parse, first.pattern.text, common);
    for Case { name, pattern, allowed, .. } in &cases {
        let source = job.add(pattern, &pattern.pattern())?;
        job.request.rules.push(Rule { name: name.clone(), allowed: allowed.clone(), ..Rule::new(source) });
    }
    let compiled = context.compile(&job, &cases.iter().map(|case| Some(&case.target)).gather())?;

    let (root, program, haystack) = (&context.root, &compiled.program, job.haystack(&context.root));
    let signature = Signature::new(&context, &borrowing, &compiled.constructors, &haystack, None);
    let implement = |whole| implement(&context, &compiled, &signature, &haystack, whole);
    let whole = Whole::new(&job.request, &compiled.patterns);
    let mut items = implement(&whole);
    if matches!(&whole, Whole::Anchored(anchored) if anchored.error_on_16_bits.is_some()) {
        let small = implement(&Whole::TooLarge);
        items = quote! {
            #[cfg(target_pointer_width = "16")]
            #small
            #[cfg(not(target_pointer_width = "16"))]
            const _: () = { #items };
        };
    }
    let Signature { lifetime, fresh, bounds } = &signature;
    let parse = quote! {
        /// Finds the leftmost match in `haystack` and converts its groups.
        ///
        /// # Errors
        ///
        /// If there is no match, or a group does not convert to its field.
        #[inline]
        pub fn parse<#fresh>(haystack: &#lifetime #haystack) -> #root::__private::Result<Self, #root::ParseError> where #bounds {
            <Self as #root::Parse<#lifetime>>::parse(haystack)
        }
    };
    let (automata, side_items) = (emit::module(root, &emit::automata(program)), job.side_items(&program.warnings));
    items.extend([context.module(quote!(__tdfa), quote!(#automata #side_items)), context.implement(None, parse)]);
    items.extend(from_str.map(|_| implement_from_str(&context, &signature, job.request.text)));
    Ok(context.enclose(&job, program, quote!(parse), items))
}
