//! What a field's type asks for, as far as its spelling shows.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{GenericArgument, PathArguments, Type};

fn bare(mut written: &Type) -> &Type {
    loop {
        written = match written {
            Type::Group(group) => &group.elem,
            Type::Paren(paren) => &paren.elem,
            _ => return written,
        };
    }
}

/// The last name in a path, and its arguments other than lifetimes.
fn named(written: &Type) -> Option<(String, Vec<&GenericArgument>)> {
    let Type::Path(path) = bare(written) else { return None };
    let last = path.path.segments.last()?;
    let arguments = match &last.arguments {
        PathArguments::AngleBracketed(list) => {
            list.args.iter().filter(|argument| !matches!(argument, GenericArgument::Lifetime(_))).collect()
        }
        _ => Vec::new(),
    };
    Some((last.ident.to_string(), arguments))
}

fn first_type<'t>(arguments: &[&'t GenericArgument]) -> Option<&'t Type> {
    if let GenericArgument::Type(first) = arguments.first()? { Some(first) } else { None }
}

/// The `T` of `Option<T>`.
pub fn optional(written: &Type) -> Option<&Type> {
    named(written).filter(|named| named.0 == "Option").and_then(|named| first_type(&named.1))
}

/// The method of `Field` that gives a value of the type.
pub fn conversion(written: &Type) -> TokenStream {
    match bare(written) {
        Type::Reference(reference) if matches!(bare(&reference.elem), Type::Slice(_)) => quote!(bytes()),
        Type::Reference(reference) if named(&reference.elem).is_some_and(|named| named.0 == "str") => quote!(text()),
        _ if named(written).is_some_and(|named| named.0 == "Range" && named.1.len() == 1) => quote!(span()),
        _ if named(written).is_some_and(|named| named.0 == "Cow") => {
            quote!(with::<#written, #written>(::core::convert::From::from))
        }
        _ => quote!(parsed::<#written>()),
    }
}

/// A type that takes every iteration of a group.
pub struct Collection<'t> {
    /// Its first type argument, or the item that its implementation of the trait names.
    pub item: Result<&'t Type, Box<Type>>,
    /// A constant expression, if the type has a fixed capacity.
    pub capacity: Option<TokenStream>,
    /// Adds `__item` to `__all`, as a `Result`.
    pub push: TokenStream,
}

impl<'t> Collection<'t> {
    pub fn holds_bytes(&self) -> bool {
        self.item.as_ref().ok().and_then(|item| named(item)).is_some_and(|named| named.0 == "u8")
    }

    /// With `declared`, a type that is not known by name is one too. Other crates' vectors cannot
    /// implement our trait, so their own methods are called.
    pub fn of(written: &'t Type, declared: bool, root: &TokenStream) -> Option<Self> {
        let (name, arguments) = named(written).unwrap_or_default();
        let by_trait = quote!(#root::Collection::try_push(__all, __item));
        let (push, capacity) = match (name.as_str(), arguments.as_slice()) {
            ("Vec", [_]) => (by_trait, None),
            ("List", [_, capacity]) => (by_trait, Some(capacity)),
            ("Vec", [_, capacity, ..]) if !declared => (quote!(__all.push(__item)), Some(capacity)),
            ("ArrayVec", [_, capacity]) => (quote!(__all.try_push(__item)), Some(capacity)),
            _ if declared => (by_trait, None),
            _ => return None,
        };
        let item = first_type(&arguments)
            .ok_or_else(|| Box::new(Type::Verbatim(quote!(<#written as #root::Collection>::Item))));
        Some(Self { item, capacity: capacity.map(ToTokens::to_token_stream), push })
    }
}
