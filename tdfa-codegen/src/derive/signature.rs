//! The lifetime and the bounds that an implementation adds to those of its type.

use super::{
    Context,
    fields::{Binding, Constructor, Conversion},
    generics::{Borrowing, any_name, is_text, traits_of},
    spelling::is_named,
};
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{Generics, Lifetime, Type, WherePredicate};

/// Whether nothing but `From` of the text could give a `build` function a value of the type parameter `written`.
fn has_no_source(written: &Type, generics: &Generics, extras: Option<&Type>) -> bool {
    let mentions = |tokens: &dyn ToTokens| any_name(tokens, |name, _| is_named(written, name));
    let makes = |name: &String| name == "Default" || name == "From";
    let is_source = |clause: &WherePredicate| match clause {
        WherePredicate::Type(clause) if traits_of(&clause.bounded_ty, generics).is_some() => mentions(&clause.bounds),
        _ => mentions(clause),
    };
    !(traits_of(written, generics).is_some_and(|traits| traits.iter().any(makes))
        || mentions(&extras)
        || generics.type_params().any(|parameter| mentions(&parameter.bounds))
        || generics.where_clause.iter().flat_map(|clause| &clause.predicates).any(is_source))
}

/// The trait that the type of `field` must be given, if it has a type parameter that may lack one.
fn needed(field: &Binding, generics: &Generics, extras: Option<&Type>) -> Option<Needed> {
    let leaf = field.leaf()?;
    match (field.group, &field.conversion) {
        (Some(_), Some(Conversion::Nested)) => {
            let is_generic = any_name(leaf, |name, _| generics.type_params().any(|parameter| parameter.ident == *name));
            let is_bound = traits_of(leaf, generics).is_some_and(|traits| traits.iter().any(|name| name == "Parse"));
            (is_generic && !is_bound).then_some(Needed::Parse)
        }
        _ if !is_text(leaf, generics) => None,
        (Some(_), conversion) => conversion.is_none().then_some(Needed::FromPart),
        (None, _) => (field.default.is_none() && has_no_source(leaf, generics, extras)).then_some(Needed::FromPart),
    }
}

enum Needed {
    Parse,
    FromPart,
}

/// What an implementation or a function declares, beyond the type's own generics.
pub struct Signature {
    /// The input's.
    pub lifetime: Lifetime,
    /// Declares it, with a comma, unless the type does.
    pub fresh: Option<TokenStream>,
    /// Predicates, each with a comma.
    pub bounds: TokenStream,
}

impl Signature {
    pub fn new(
        context: &Context,
        borrowing: &Borrowing,
        constructors: &[Option<Constructor>],
        haystack: &TokenStream,
        extras: Option<&Type>,
    ) -> Self {
        let (lifetime, fresh) = match &borrowing.lifetimes[..] {
            [only] if borrowing.exact || context.input.generics.lifetimes().count() == 1 => (only.clone(), None),
            outlived => {
                let fresh = Lifetime::new("'__haystack", Span::call_site());
                (fresh.clone(), Some(quote!(#fresh: #(#outlived)+*,)))
            }
        };
        let bound = |field: &Binding| {
            let (root, leaf) = (&context.root, field.leaf());
            Some(match needed(field, &context.input.generics, extras)? {
                Needed::Parse => quote!(#leaf: #root::Parse<#lifetime>,),
                Needed::FromPart => quote!(#leaf: #root::__private::FromPart<&#lifetime #haystack>,),
            })
        };
        let bounds =
            constructors.iter().flatten().flat_map(|constructor| &constructor.bindings).filter_map(bound).collect();
        Self { bounds, lifetime, fresh }
    }
}
