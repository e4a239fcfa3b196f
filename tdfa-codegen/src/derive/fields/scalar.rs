//! Tells numbers and `bool` by the spelling of their type.

use crate::derive::spelling::{first_type, named};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;

/// The runtime has the same, for the types whose spelling says nothing.
#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Unsigned,
    Signed,
    Float,
    Bool,
    Other,
}

impl Scalar {
    pub const NUMBERS: [Self; 3] = [Self::Unsigned, Self::Signed, Self::Float];

    /// What `written` is, with a number's size unless that depends on the target. None if it may be an alias.
    pub fn of(written: &Type) -> Option<(Self, Option<u64>)> {
        let Some((name, arguments)) = named(written) else {
            return matches!(written, Type::Reference(_) | Type::Array(_)).then_some((Self::Other, None));
        };
        let name = match name.strip_prefix("NonZero") {
            Some("") => return Self::of(first_type(&arguments)?),
            Some(integer) => integer.to_lowercase(),
            None => name,
        };
        let size = |bits: &str| bits.parse().ok().map(|bits: u64| bits / 8);
        Some(match name.split_at_checked(1)? {
            ("u", bits @ ("8" | "16" | "32" | "64" | "128" | "size")) => (Self::Unsigned, size(bits)),
            ("i", bits @ ("8" | "16" | "32" | "64" | "128" | "size")) => (Self::Signed, size(bits)),
            ("f", bits @ ("32" | "64")) => (Self::Float, size(bits)),
            _ if name == "bool" => (Self::Bool, None),
            _ if matches!(name.as_str(), "String" | "char" | "Cow" | "Range") => (Self::Other, None),
            _ => return None,
        })
    }

    pub fn is_number(self) -> bool {
        Self::NUMBERS.contains(&self)
    }

    /// The runtime's name for it.
    pub fn path(self, private: &TokenStream) -> TokenStream {
        match self {
            Self::Unsigned => quote!(#private::Scalar::Unsigned),
            Self::Signed => quote!(#private::Scalar::Signed),
            Self::Float => quote!(#private::Scalar::Float),
            Self::Bool => quote!(#private::Scalar::Bool),
            Self::Other => quote!(#private::Scalar::Other),
        }
    }
}
