//! How a type's lifetimes and type parameters relate to the input.

use super::{Context, fields::Constructor, types};
use crate::{arguments::Setting, literal::is_punct};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Generics, Lifetime, Result, Type, TypeParamBound, WherePredicate};

/// Traits of the standard library, none of which implies `FromStr`.
const NOT_PARSED: [&str; 22] = [
    "AsRef",
    "Borrow",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Deref",
    "Display",
    "Eq",
    "From",
    "Hash",
    "Into",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "RefUnwindSafe",
    "Send",
    "Sized",
    "Sync",
    "ToString",
    "Unpin",
    "UnwindSafe",
];

/// Whether `wanted` holds for any name in `tokens`, given whether it is that of a lifetime.
fn any_name(tokens: impl ToTokens, wanted: impl Fn(&Ident, bool) -> bool) -> bool {
    let (mut stack, mut quoted) = (vec![tokens.into_token_stream()], false);
    while let Some(stream) = stack.pop() {
        for token in stream {
            match &token {
                TokenTree::Group(group) => stack.push(group.stream()),
                TokenTree::Ident(name) if wanted(name, quoted) => return true,
                _ => {}
            }
            quoted = is_punct(&token, '\'');
        }
    }
    false
}

pub fn mentions(written: &Type, lifetime: &Lifetime) -> bool {
    any_name(written, |name, quoted| quoted && *name == lifetime.ident)
}

/// Whether the type is sure to be `'static`.
pub fn is_static(written: &Type, generics: &Generics) -> bool {
    !any_name(written, |name, quoted| match quoted {
        true => name != "static",
        false => name == "Self" || generics.type_params().any(|parameter| parameter.ident == *name),
    })
}

/// The names of the traits that bound `written`, if it is one of the type parameters.
fn traits_of(written: &Type, generics: &Generics) -> Option<Vec<String>> {
    let parameter = generics.type_params().find(|parameter| types::is_named(written, &parameter.ident))?;
    let later = generics.where_clause.iter().flat_map(|clause| &clause.predicates).flat_map(|clause| match clause {
        WherePredicate::Type(clause) if types::is_named(&clause.bounded_ty, &parameter.ident) => Some(&clause.bounds),
        _ => None,
    });
    let name = |bound: &TypeParamBound| match bound {
        TypeParamBound::Lifetime(_) => None,
        TypeParamBound::Trait(bound) => Some(bound.path.segments.last()?.ident.to_string()),
        _ => Some(String::new()),
    };
    Some(parameter.bounds.iter().chain(later.flatten()).filter_map(name).collect())
}

/// Whether `written` is a type parameter that stands for text, since its bounds give no way to parse it.
pub fn is_text(written: &Type, generics: &Generics) -> bool {
    traits_of(written, generics).is_some_and(|traits| traits.iter().all(|name| NOT_PARSED.contains(&name.as_str())))
}

/// Whether `written` is a type parameter without the bound that `nested` needs.
pub fn lacks_parse(written: &Type, generics: &Generics) -> bool {
    traits_of(written, generics).is_some_and(|traits| traits.iter().all(|name| name != "Parse"))
}

/// The lifetimes for which a type may borrow from the input.
pub struct Borrowing {
    pub lifetimes: Vec<Lifetime>,
    /// Whether a single one is the input's own, though the type has others.
    pub exact: bool,
}

impl Borrowing {
    pub fn all(generics: &Generics) -> Self {
        Self { lifetimes: generics.lifetimes().map(|parameter| parameter.lifetime.clone()).collect(), exact: false }
    }

    /// What `lifetime = …` says.
    pub fn new(setting: &Setting, generics: &Generics) -> Result<Self> {
        let mut lifetimes = Self::all(generics).lifetimes;
        match setting.value("'a")? {
            [TokenTree::Ident(word)] if word == "none" => lifetimes.clear(),
            [quote, TokenTree::Ident(name)]
                if is_punct(quote, '\'') && lifetimes.iter().any(|own| own.ident == *name) =>
            {
                lifetimes.retain(|own| own.ident == *name);
            }
            _ => {
                return Err(
                    setting.error("`lifetime` takes one of the type's lifetimes, which is the input's, or `none`")
                );
            }
        }
        Ok(Self { lifetimes, exact: true })
    }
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
    ) -> Self {
        let (lifetime, fresh) = match &borrowing.lifetimes[..] {
            [only] if borrowing.exact || context.input.generics.lifetimes().count() == 1 => (only.clone(), None),
            outlived => {
                let fresh = Lifetime::new("'__haystack", Span::call_site());
                (fresh.clone(), Some(quote!(#fresh: #(#outlived)+*,)))
            }
        };
        let bounds = constructors.iter().flatten().map(|constructor| constructor.bounds(context, &lifetime, haystack));
        Self { bounds: bounds.collect(), lifetime, fresh }
    }
}
