//! `#[derive(Parse)]`.

mod cases;
mod find;

use super::{Compiled, Context, generics::Borrowing, settings::TypeOptions, signature::Signature};
use crate::{emit, job::Job};
use cases::{Case, cases};
use find::find;
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, Result};
use tdfa_compiler::request::{Rule, Target, Usage};

/// The inherent functions.
const FUNCTIONS: &[&str] = &["parse", "mismatch", "find", "parse_iter", "is_match"];

/// The implementation of `Parse`.
fn implement(context: &Context, compiled: &Compiled, signature: &Signature, haystack: &TokenStream) -> TokenStream {
    let (root, private, lifetime) = (&context.root, context.private(), &signature.lifetime);
    let (program, module) =
        compiled.search.as_ref().map_or((&compiled.program, quote!(__tdfa)), |search| (search, quote!(__search)));
    let (find, registers) = (find(context, compiled), program.captures().written.registers);
    let search = emit::tokens(emit::search::name(program, &program.searches.captures));
    let items = quote! {
        type Haystack = #haystack;

        #[inline]
        fn parse(__haystack: &#lifetime #haystack) -> #private::Result<Self, #root::ParseError> {
            match <Self as #root::Parse<#lifetime>>::__find::<true>(__haystack, 0, ()) {
                #private::Some((__result, _)) => __result,
                #private::None => #private::Err(#root::ParseError::NoMatch),
            }
        }

        #[inline]
        fn is_match(__haystack: &#lifetime #haystack) -> #private::Flag {
            #module::#search(#root::Haystack::octets(__haystack), 0, 0, &mut [#private::UNSET; #registers]).is_some()
        }

        #[inline]
        fn mismatch(__haystack: &#lifetime #haystack) -> #private::Option<#private::Offset> {
            __tdfa::reach(#root::Haystack::octets(__haystack), 0).err()
        }

        #[inline(always)]
        fn __find<const __WHOLE: #private::Flag>(
            __haystack: &#lifetime #haystack,
            __at: #private::Offset,
            __origin: impl #private::Origin,
        ) -> #private::Option<#private::Converted<Self>> {
            #find
        }
    };
    context.implement_for_input(signature, quote!(Parse), items)
}

/// The functions of the trait as inherent ones, so that none needs a `use`.
fn inherent(
    context: &Context,
    Signature { lifetime, fresh, bounds }: &Signature,
    haystack: &TokenStream,
) -> TokenStream {
    let (root, private) = (&context.root, context.private());
    let (this, input) = (quote!(<Self as #root::Parse<#lifetime>>), quote!(__haystack: &#lifetime #haystack));
    let result = quote!(#private::Result<Self, #root::ParseError>);
    let functions = quote! {
        /// Matches all of the input and converts the groups.
        ///
        /// # Errors
        ///
        /// If the pattern does not match all of it, or a group does not convert to its field.
        #[inline]
        pub fn parse<#fresh>(#input) -> #result where #bounds {
            #this::parse(__haystack)
        }

        /// `None` if the pattern matches all of the input. Otherwise the length of its longest prefix with which some
        /// whole match starts.
        #[inline]
        #[must_use]
        pub fn mismatch<#fresh>(#input) -> #private::Option<#private::Offset> where #bounds {
            #this::mismatch(__haystack)
        }

        /// Finds the leftmost match in the input and converts its groups.
        ///
        /// # Errors
        ///
        /// If there is no match, or a group does not convert to its field.
        #[inline]
        pub fn find<#fresh>(#input) -> #result where #bounds {
            #this::find(__haystack)
        }

        /// The value or the error of each match in turn, with the span of the match.
        #[inline]
        pub fn parse_iter<#fresh>(#input) -> #root::ParseIter<#lifetime, Self> where #bounds {
            #this::parse_iter(__haystack)
        }

        /// Whether the pattern matches anywhere in the input. Nothing is converted.
        #[inline]
        #[must_use]
        pub fn is_match<#fresh>(#input) -> #private::Flag where #bounds {
            #this::is_match(__haystack)
        }
    };
    context.inherent(functions)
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

pub fn expand(input: TokenStream, target: Target) -> Result<TokenStream> {
    super::expand(input, FUNCTIONS, |input| derive(input, target))
}

fn derive(input: &DeriveInput, target: Target) -> Result<TokenStream> {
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
    let (common, context) = options.split(input);
    let mut job = Job::new(Usage::Parse, target, first.pattern.text, common);
    for Case { name, pattern, allowed, .. } in &cases {
        let source = job.add(pattern, &pattern.pattern())?;
        job.request.rules.push(Rule { name: name.clone(), allowed: allowed.clone(), ..Rule::new(source) });
    }
    let compiled = context.compile(&job, &cases.iter().map(|case| Some(&case.target)).collect::<Vec<_>>())?;

    let (root, program, haystack) = (&context.root, &compiled.program, job.haystack(&context.root));
    let signature = Signature::new(&context, &borrowing, &compiled.constructors, &haystack, None);
    let automata = emit::automata(program) + &emit::search::reach(program, program.searches.captures.automaton);
    let (automata, side_items) = (emit::module(root, &automata), job.side_items(&program.warnings));
    let mut items = context.module(quote!(__tdfa), quote!(#automata #side_items));
    let search = compiled.search.as_ref().map(|search| emit::module(root, &emit::automata(search)));
    items.extend(search.map(|search| context.module(quote!(__search), search)));
    items.extend([implement(&context, &compiled, &signature, &haystack), inherent(&context, &signature, &haystack)]);
    items.extend(from_str.map(|_| implement_from_str(&context, &signature, job.request.text)));
    Ok(context.enclose(items))
}
