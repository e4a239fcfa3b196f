//! Takes a type apart as it is written.

use proc_macro2::Ident;
use syn::{Expr, GenericArgument, PathArguments, Type, ext::IdentExt};

pub fn bare(mut written: &Type) -> &Type {
    loop {
        written = match written {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return written,
        };
    }
}

/// The last name in a path, and its arguments other than lifetimes.
pub fn named(written: &Type) -> Option<(String, Vec<&GenericArgument>)> {
    let Type::Path(path) = bare(written) else { return None };
    let last = path.path.segments.last()?;
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => {
            list.args.iter().filter(|argument| !matches!(argument, GenericArgument::Lifetime(_))).collect()
        }
        _ => Vec::new(),
    };
    Some((last.ident.unraw().to_string(), arguments))
}

pub fn first_type<'t>(arguments: &[&'t GenericArgument]) -> Option<&'t Type> {
    if let GenericArgument::Type(first) = arguments.first()? { Some(first) } else { None }
}

/// The `T` of `Option<T>`.
pub fn optional(written: &Type) -> Option<&Type> {
    named(written).filter(|named| named.0 == "Option").and_then(|named| first_type(&named.1))
}

/// The `N` of `[u8; N]`.
pub fn byte_array(written: &Type) -> Option<&Expr> {
    match bare(written) {
        Type::Array(array) if is_spelled(&array.elem, "u8") => Some(&array.len),
        _ => None,
    }
}

/// Whether the last name in its path is `name`.
pub fn is_spelled(written: &Type, name: &str) -> bool {
    named(written).is_some_and(|named| named.0 == name)
}

/// Whether it is `name`, with no path before that.
pub fn is_named(written: &Type, name: &Ident) -> bool {
    matches!(bare(written), Type::Path(path) if path.qself.is_none() && path.path.segments.len() == 1 && path.path.segments[0].ident == *name)
}
