//! Tells numbers and `bool` by the spelling of their type.

use crate::derive::spelling::{first_type, named};
use proc_macro2::TokenStream;
use quote::quote;
use syn::Type;
pub use tdfa_format::scalar::Scalar;

/// What `written` is, with a number's size unless that depends on the target. None if it may be an alias.
pub fn of(written: &Type) -> Option<(Scalar, Option<u64>)> {
    let Some((name, arguments)) = named(written) else {
        return matches!(written, Type::Reference(_) | Type::Array(_)).then_some((Scalar::Other, None));
    };
    let name = match name.strip_prefix("NonZero") {
        Some("") => return of(first_type(&arguments)?),
        Some(integer) => integer.to_lowercase(),
        None => name,
    };
    let size = |bits: &str| bits.parse().ok().map(|bits: u64| bits / 8);
    Some(match name.split_at_checked(1)? {
        ("u", bits @ ("8" | "16" | "32" | "64" | "128" | "size")) => (Scalar::Unsigned, size(bits)),
        ("i", bits @ ("8" | "16" | "32" | "64" | "128" | "size")) => (Scalar::Signed, size(bits)),
        ("f", bits @ ("32" | "64")) => (Scalar::Float, size(bits)),
        _ if name == "bool" => (Scalar::Bool, None),
        _ if matches!(name.as_str(), "String" | "char" | "Cow" | "Range") => (Scalar::Other, None),
        _ => return None,
    })
}

/// The runtime's name for `scalar`.
pub fn path(scalar: Scalar, private: &TokenStream) -> TokenStream {
    match scalar {
        Scalar::Unsigned => quote!(#private::Scalar::Unsigned),
        Scalar::Signed => quote!(#private::Scalar::Signed),
        Scalar::Float => quote!(#private::Scalar::Float),
        Scalar::Bool => quote!(#private::Scalar::Bool),
        Scalar::Other => quote!(#private::Scalar::Other),
    }
}
