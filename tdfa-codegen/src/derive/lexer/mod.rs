//! `#[derive(Lexer)]`.

mod logos;
mod modes;
mod rules;
mod step;

use super::{
    Compiled, Context,
    generics::{Borrowing, holds_text, mentions},
    method,
    signature::Signature,
    spelling,
};
use crate::{emit, job::Job};
use proc_macro2::TokenStream;
use quote::quote;
use rules::{Entry, LexerOptions};
use std::cmp::Reverse;
use syn::{Data, DeriveInput, Error, Lifetime, Result, Type};
use tdfa_compiler::request::{Rule, Target, Usage};

/// The lifetimes that a field filled from the input has, and those that it could reach unseen, unless they
/// seem to be the extras' alone.
fn borrowing(input: &DeriveInput, entries: &[Entry], compiled: &Compiled, extras: Option<&Type>) -> Borrowing {
    let constructors = || compiled.constructors.iter().flatten();
    let unseen = input.generics.type_params().next().is_some()
        || entries.iter().any(|entry| entry.conduct.callback.is_some())
        || constructors().any(|constructor| constructor.lends_input());
    let is_of_extras =
        |lifetime: &Lifetime| match extras.filter(|extras| mentions(extras, lifetime)).map(spelling::bare) {
            Some(Type::Reference(lent)) if lent.lifetime.as_ref() == Some(lifetime) => true,
            Some(_) => !constructors()
                .flat_map(|constructor| &constructor.bindings)
                .any(|field| holds_text(field.written, lifetime)),
            None => false,
        };
    let borrows = |lifetime: &Lifetime| {
        constructors().flat_map(|constructor| constructor.filled()).any(|field| mentions(field.written, lifetime))
            || (unseen && !is_of_extras(lifetime))
    };
    let lifetimes = Borrowing::all(&input.generics).lifetimes.into_iter().filter(borrows).collect::<Vec<_>>();
    Borrowing { lifetimes, exact: extras.is_some() }
}

/// The inherent functions.
const FUNCTIONS: &[&str] = &["lex", "lex_with", "lex_partial"];

/// The functions of the trait as inherent ones, so that none needs a `use`.
fn inherent(context: &Context, signature: &Signature, haystack: &TokenStream, extras: &TokenStream) -> TokenStream {
    let (root, Signature { lifetime, fresh, bounds }) = (&context.root, signature);
    let (this, input) = (quote!(<Self as #root::Lexer<#lifetime>>), quote!(__haystack: &#lifetime #haystack));
    let (tokens, default) = (quote!(#root::Tokens<#lifetime, Self>), quote!(::core::default::Default));
    // The `for` keeps a bound that does not hold from being an error before the function is called.
    let with_default = quote!(for<'__any> #extras: #default);
    let functions = quote! {
        /// The tokens of the input, each with its span.
        #[inline]
        pub fn lex<#fresh>(#input) -> #tokens where #bounds #with_default {
            #this::lex(__haystack)
        }

        /// The same, starting from these extras.
        #[inline]
        pub fn lex_with<#fresh>(#input, __extras: #extras) -> #tokens where #bounds {
            #this::lex_with(__haystack, __extras)
        }

        /// The tokens of a chunk of the input, up to the first that more could change.
        #[inline]
        pub fn lex_partial<#fresh>(#input) -> #tokens where #bounds #with_default {
            #this::lex_partial(__haystack)
        }
    };
    context.inherent(functions)
}

/// The body of `__error`.
fn make_error(error: &TokenStream, on_error: Option<&TokenStream>, root: &TokenStream) -> TokenStream {
    match on_error.map(|function| (method("__on_error", function), function)) {
        Some((call, function)) => quote!(__tokens.#call(__error, #function)),
        None => quote!(<#error as #root::__private::FromLexError>::made_from(__error)),
    }
}

pub fn expand(input: TokenStream, target: Target) -> Result<TokenStream> {
    super::expand(input, FUNCTIONS, |input| derive(input, target))
}

fn derive(input: &DeriveInput, target: Target) -> Result<TokenStream> {
    let Data::Enum(data) = &input.data else {
        return Err(Error::new(
            input.ident.span(),
            "`Lexer` can be derived only for an enum, with a variant for each kind of token",
        ));
    };
    logos::check(input, data)?;
    let mut options = LexerOptions::default();
    let mut entries = rules::skips(input, &mut options)?;
    for variant in &data.variants {
        entries.extend(rules::of_variant(variant)?);
    }
    let first = entries
        .first()
        .ok_or_else(|| Error::new(input.ident.span(), "a lexer needs a rule: put `#[tdfa(\"…\")]` on a variant"))?;
    let (modes, LexerOptions { mut shared, extras, error, on_error }) = (modes::modes(input, &entries)?, options);

    let (named, (common, context)) = (shared.borrowing.take(), shared.split(input));
    let mut job = Job::new(Usage::Lexer, target, first.literal.text, common);
    // Of two matches of one length, the automaton takes the earlier rule's.
    entries.sort_by_key(|entry| Reverse((entry.conduct.priority.unwrap_or(0), entry.is_literal)));
    for Entry { name, literal, pattern, conduct, allowed, target, .. } in &entries {
        let pattern = job.add(literal, pattern)?;
        let followed_by =
            conduct.followed_by.as_ref().map(|literal| job.add(literal, &literal.pattern())).transpose()?;
        let modes =
            conduct.modes.as_ref().map_or(vec![0], |own| own.iter().map(|mode| modes::number(&modes, mode)).collect());
        let silent = target.is_none() && conduct.callback.is_none() && conduct.switch.is_none();
        job.request.rules.push(Rule {
            name: name.clone(),
            pattern,
            followed_by,
            modes,
            silent,
            allowed: allowed.clone(),
        });
    }
    let compiled = context.compile(&job, &entries.iter().map(|entry| entry.target.as_ref()).collect::<Vec<_>>())?;

    let (Context { root, .. }, private, program) = (&context, context.private(), &compiled.program);
    let (haystack, borrowing) =
        (job.haystack(root), named.unwrap_or_else(|| borrowing(input, &entries, &compiled, extras.as_ref())));
    let signature = Signature::new(&context, &borrowing, &compiled.constructors, &haystack, extras.as_ref());
    let writer = step::Writer {
        context: &context,
        compiled: &compiled,
        entries: &entries,
        modes: &modes,
        has_error: error.is_some(),
        has_on_error: on_error.is_some(),
    };
    let (step, lifetime) = (writer.step(), &signature.lifetime);
    let names = modes.iter().filter(|_| entries.iter().any(|entry| entry.conduct.switch.is_some()));
    let no_extras = extras.is_none().then(|| quote!(const __NO_EXTRAS: #private::Option<()> = #private::Some(());));
    let behind = Some(program.behind).filter(|_| !program.alphabet.arounds.is_empty() || compiled.patterns.extends());
    let behind = behind.map(|bytes| quote!(const __BEHIND: #private::Offset = #bytes;));
    let extras = extras.map_or_else(|| quote!(()), |extras| quote!(#extras));
    let error = error.map_or_else(|| quote!(#root::LexError), |error| quote!(#error));
    let make_error = make_error(&error, on_error.as_ref(), root);
    let ahead = if program.batch.is_some() { quote!(#private::Batched) } else { quote!(()) };
    let ready = writer.ready().map(|body| {
        quote! {
            #[inline(always)]
            fn __ready(__tokens: &mut #root::Tokens<#lifetime, Self>) -> #private::Option<Self> {
                #body
            }
        }
    });
    let lexer = quote! {
        type Haystack = #haystack;
        type Extras = #extras;
        type TokenError = #error;
        type __Ahead = #ahead;
        const MODES: &'static [&'static #private::Text] = &[#(#names),*];
        const __CLONE: #private::Cloner<#extras> = {
            use #private::NoClone as _;
            #private::CloneOf::<#extras>::CLONE
        };
        #no_extras
        #behind
        #ready

        #[inline(always)]
        fn __error(__error: #root::LexError, __tokens: &mut #root::Tokens<#lifetime, Self>) -> #error {
            #make_error
        }

        #[inline(always)]
        fn __step<const __CHUNK: #private::Flag>(__tokens: &mut #root::Tokens<#lifetime, Self>) -> #private::Step<#lifetime, Self> {
            #step
        }
    };
    let (automata, side_items) = (emit::module(root, &emit::lexer(program)), job.side_items(&program.warnings));
    let items = [
        context.module(quote!(__tdfa), quote!(#automata #side_items)),
        context.implement_for_input(&signature, quote!(Lexer), lexer),
        inherent(&context, &signature, &haystack, &extras),
    ];
    Ok(context.enclose(items.into_iter().collect()))
}
