//! How a type's lifetimes and type parameters relate to the input.

use super::spelling::is_named;
use crate::{arguments::Setting, tokens::is_punct};
use proc_macro2::{Ident, TokenTree};
use quote::ToTokens;
use syn::{Generics, Lifetime, Result, Type, TypeParamBound, WherePredicate};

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
pub fn any_name(tokens: impl ToTokens, wanted: impl Fn(&Ident, bool) -> bool) -> bool {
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

/// The names of the traits that bound `written`, if it is one of the type parameters.
pub fn traits_of(written: &Type, generics: &Generics) -> Option<Vec<String>> {
    let parameter = generics.type_params().find(|parameter| is_named(written, &parameter.ident))?;
    let later = generics.where_clause.iter().flat_map(|clause| &clause.predicates).flat_map(|clause| match clause {
        WherePredicate::Type(clause) if is_named(&clause.bounded_ty, &parameter.ident) => Some(&clause.bounds),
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
