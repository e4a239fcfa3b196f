//! What the two derives share: compiling the rules, and the shape of the implementation.

mod fields;
mod generics;
pub mod lexer;
pub mod parse;
mod settings;
mod signature;
mod spelling;
mod types;
mod values;

use crate::{
    arguments::{Arguments, opaque},
    emit,
    job::Job,
};
use fields::{Constructor, Target};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use signature::Signature;
use syn::{Attribute, DeriveInput, Result, ext::IdentExt, spanned::Spanned};
use tdfa_compiler::{
    diagnostic::{Diagnostic, Warning},
    expression::Patterns,
    program::{Program, search::Reading},
    request::{Lint, Request, Usage},
};

/// The place of `tokens`, for what the expansion writes. An error then points at them, and no lint fires.
fn place_of(tokens: impl Spanned) -> Span {
    Span::call_site().located_at(tokens.span())
}

/// The name of a method that takes the user's `function`.
fn method(name: &str, function: &TokenStream) -> Ident {
    Ident::new(name, place_of(function))
}

fn is_called(attribute: &Attribute, name: &str) -> bool {
    attribute.path().get_ident().is_some_and(|ident| ident.unraw() == name)
}

/// The arguments of each `#[tdfa(…)]`, and where it stands.
fn attributes(attributes: &[Attribute]) -> Result<Vec<(Arguments, Span)>> {
    let parse = |attribute: &Attribute| {
        let list = attribute.meta.require_list()?;
        Ok((Arguments::parse(list.tokens.clone(), false)?, list.path.segments[0].ident.span()))
    };
    attributes.iter().filter(|attribute| is_called(attribute, "tdfa")).map(parse).collect()
}

/// The inherent `functions`, with `error` inside the type of their result. rustc then says nothing about
/// the calls, so the cause stands alone. In the place of the whole type, `error` would count as `()`.
fn refusal(input: &DeriveInput, functions: &[&str], error: &TokenStream) -> TokenStream {
    let (ident, (own, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let more = functions.iter().map(|name| name.ends_with("_with").then(|| quote!(_: impl ::core::marker::Sized)));
    let functions = functions.iter().map(|name| Ident::new(name, Span::call_site()));
    quote! {
        const _: () = {
            type __Refused = <[(); #error] as ::core::iter::IntoIterator>::Item;

            impl #own #ident #arguments #bounds {
                #(pub fn #functions<__Haystack>(_: __Haystack, #more) -> __Refused { loop {} })*
            }
        };
    }
}

/// Runs a derive that adds the inherent `functions`.
fn expand(
    input: TokenStream,
    functions: &[&str],
    derive: impl FnOnce(&DeriveInput) -> Result<TokenStream>,
) -> Result<TokenStream> {
    let input = opaque::parse(input)?;
    Ok(derive(&input).unwrap_or_else(|error| refusal(&input, functions, &error.into_compile_error())))
}

struct Context<'i> {
    input: &'i DeriveInput,
    /// The path of the `tdfa` crate.
    path: TokenStream,
    /// What the expansion calls it, so that a wrong path is not an error for each use.
    root: TokenStream,
    history_capacity: Option<usize>,
}

/// The rules, and what each builds.
struct Compiled<'i> {
    patterns: Patterns,
    /// For `Parse`, it matches all of the input or nothing.
    program: Program,
    /// For `Parse`, what finds the leftmost match, if that takes another program.
    search: Option<Program>,
    constructors: Vec<Option<Constructor<'i>>>,
}

/// The `program` and the `search` of [`Compiled`]. The first has the warnings of both.
fn programs(request: &Request, patterns: &Patterns) -> std::result::Result<(Program, Option<Program>), Diagnostic> {
    let Some(anchored) = (request.usage == Usage::Parse).then(|| patterns.whole()).flatten() else {
        return Ok((tdfa_compiler::build(request, patterns)?, None));
    };
    let mut whole = tdfa_compiler::build(request, &anchored)?;
    let search = tdfa_compiler::build(request, patterns)?;
    let is_in = |warnings: &[Warning], warning: &Warning| warnings.iter().any(|other| other.1.place == warning.1.place);
    // `(?<=#)[0-9]+` and `\B[0-9]+` never match all of an input, and are meant for a search.
    let is_excused = |lint| match lint {
        Lint::NeverMatches | Lint::UnusedGroup => patterns.rules.iter().any(|rule| rule.expression.asserts()),
        Lint::ShadowedRule => patterns.rules.iter().any(|rule| rule.expression.looks_around()),
        Lint::NfaFallback => false,
    };
    whole.warnings.retain(|warning| !is_excused(warning.0) || is_in(&search.warnings, warning));
    // The other warnings of the search are dropped: it never gets to `GETALL` after `GET`, but `parse` does.
    let moves = |warning: &&Warning| warning.0 == Lint::NfaFallback;
    if !whole.warnings.iter().any(|warning| moves(&warning)) {
        whole.warnings.extend(search.warnings.iter().find(moves).cloned());
    }

    Ok((whole, Some(search)))
}

impl<'i> Context<'i> {
    fn private(&self) -> TokenStream {
        let root = &self.root;
        quote!(#root::__private)
    }

    /// The `[start, end]` of a group.
    fn span(&self, reading: &Reading) -> TokenStream {
        let (private, span) = (self.private(), emit::tokens(&emit::search::span(reading)));
        quote!(#private::#span)
    }

    /// Compiles the job. A rule with no target builds nothing.
    fn compile(&self, job: &Job, targets: &[Option<&Target<'i>>]) -> Result<Compiled<'i>> {
        let mut patterns = tdfa_compiler::parse(&job.request).map_err(|error| job.error(&error))?;
        let mut constructors = Vec::new();
        let sets = &patterns.sets;
        for (target, pattern) in targets.iter().zip(&mut patterns.rules) {
            constructors.push(target.map(|target| Constructor::new(job, self, target, pattern, sets)).transpose()?);
        }
        let built = programs(&job.request, &patterns).or_else(|error| {
            // Gaps that were only recorded in case an item is an `Option` may be all that breaks a limit.
            let mut fewer = false;
            for (constructor, pattern) in constructors.iter_mut().zip(&mut patterns.rules) {
                fewer |= constructor.as_mut().is_some_and(|constructor| constructor.forgo_gaps(pattern));
            }
            if fewer { programs(&job.request, &patterns) } else { Err(error) }
        });
        let (program, search) = built.map_err(|error| job.error(&error))?;
        Ok(Compiled { patterns, program, search, constructors })
    }

    /// A module of `items`, in which nothing of the user's is in scope.
    fn module(&self, name: TokenStream, items: TokenStream) -> TokenStream {
        let Self { path, root, .. } = self;
        quote!(mod #name { use #path as #root; #items })
    }

    /// `items`, out of the user's sight.
    fn enclose(&self, items: TokenStream) -> TokenStream {
        let Self { path, root, .. } = self;
        quote!(const _: () = { use #path as #root; #items };)
    }

    /// Makes `items` inherent to the type.
    fn inherent(&self, items: TokenStream) -> TokenStream {
        let (ident, (own, arguments, bounds)) = (&self.input.ident, self.input.generics.split_for_impl());
        quote!(impl #own #ident #arguments #bounds { #items })
    }

    /// An implementation of our trait `name` for the lifetime of the input.
    fn implement_for_input(&self, signature: &Signature, name: TokenStream, items: TokenStream) -> TokenStream {
        let Signature { lifetime, fresh, bounds } = signature;
        let (root, ident, generics) = (&self.root, &self.input.ident, &self.input.generics);
        let (own, arguments, _) = generics.split_for_impl();
        let written = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
        // The type's own parameters, after their `<`.
        let rest = if generics.params.is_empty() { quote!(>) } else { quote!(#own).into_iter().skip(1).collect() };
        quote! {
            #[automatically_derived]
            impl <#fresh #rest #root::#name<#lifetime> for #ident #arguments where #(#written,)* #bounds { #items }
        }
    }
}
