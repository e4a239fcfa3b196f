//! How a type's lifetimes and type parameters relate to the input.

use super::{
    Context,
    fields::{Binding, Constructor, Conversion},
    types,
};
use crate::{arguments::Setting, literal::is_punct};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Generics, Lifetime, Result, Type, TypeParamBound, WherePredicate};
use tdfa_compiler::support::Gather;

/// Traits of the standard library, none of which implies `FromStr`.
const NOT_PARSED: [&str; 27] = [
    "Any",
    "AsMut",
    "AsRef",
    "Borrow",
    "Clone",
    "Copy",
    "Debug",
    "Default",
    "Deref",
    "DerefMut",
    "Display",
    "Eq",
    "From",
    "Hash",
    "Index",
    "Into",
    "Ord",
    "PartialEq",
    "PartialOrd",
    "RefUnwindSafe",
    "Send",
    "Sized",
    "Sync",
    "ToOwned",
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

/// Whether it spells out a reference to text or bytes for `lifetime`.
pub fn holds_text(written: &Type, lifetime: &Lifetime) -> bool {
    let spelled = written.to_token_stream().to_string().replace(char::is_whitespace, "");
    ["str", "[u8]"].iter().any(|text| spelled.contains(&format!("&{lifetime}{text}")))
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
    Some(parameter.bounds.iter().chain(later.flatten()).filter_map(name).gather())
}

/// Whether `written` is a type parameter that stands for text, since its bounds give no way to parse it.
pub fn is_text(written: &Type, generics: &Generics) -> bool {
    traits_of(written, generics).is_some_and(|traits| traits.iter().all(|name| NOT_PARSED.contains(&name.as_str())))
}

/// Whether nothing but `From` of the text could give a `build` function a value of the type parameter `written`.
fn has_no_source(written: &Type, generics: &Generics, extras: Option<&Type>) -> bool {
    let mentions = |tokens: &dyn ToTokens| any_name(tokens, |name, _| types::is_named(written, name));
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

/// The lifetimes for which a type may borrow from the input.
pub struct Borrowing {
    pub lifetimes: Vec<Lifetime>,
    /// Whether a single one is the input's own, though the type has others.
    pub exact: bool,
}

impl Borrowing {
    pub fn all(generics: &Generics) -> Self {
        Self { lifetimes: generics.lifetimes().map(|parameter| parameter.lifetime.clone()).gather(), exact: false }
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
