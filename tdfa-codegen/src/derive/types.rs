//! What a field's type asks for, as far as its spelling shows.

use super::{
    Context, generics, place_of,
    spelling::{bare, byte_array, first_type, is_spelled, named},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::{GenericArgument, Generics, Type};

/// How a group converts to a type that has no option to say so.
#[derive(PartialEq)]
pub enum Way {
    /// Text, bytes or the span.
    Taken,
    /// By `From`.
    Made,
    /// By `FromStr`.
    Parsed,
    /// As rustc finds. A `Result` keeps the error of `FromStr`, unless it is a type of the user's with that name.
    Inferred,
}

pub fn way(written: &Type, generics: &Generics) -> Way {
    match bare(written) {
        Type::Reference(to) if matches!(bare(&to.elem), Type::Slice(_)) || is_spelled(&to.elem, "str") => Way::Taken,
        _ if byte_array(written).is_some() => Way::Taken,
        _ if named(written).is_some_and(|named| named.0 == "Range" && named.1.len() == 1) => Way::Taken,
        _ if is_spelled(written, "Result") => Way::Inferred,
        _ if is_spelled(written, "Cow") || generics::is_text(written, generics) => Way::Made,
        _ => Way::Parsed,
    }
}

/// The type of a collection's items.
pub enum Item<'t> {
    /// The first argument of a type that is known by its name.
    Spelled(&'t Type),
    /// The `Item` of its implementation of the trait, which only rustc can see.
    Associated(TokenStream),
}

/// A type that takes every iteration of a group.
pub struct Collection<'t> {
    pub item: Item<'t>,
    /// A constant expression, if the type has a fixed capacity.
    pub capacity: Option<TokenStream>,
    /// Adds `__item` to `__all`, as a `Result`.
    pub push: TokenStream,
}

/// Whether `argument` is written as constants are. The name of one and that of a type differ only
/// by custom, unless the type is one of the `generics`.
fn is_constant(argument: &GenericArgument, generics: &Generics) -> bool {
    let GenericArgument::Type(written) = argument else { return true };
    named(written).is_some_and(|(name, _)| {
        !name.contains(char::is_lowercase) && generics.type_params().all(|parameter| parameter.ident != name)
    })
}

fn is_from_heapless(written: &Type) -> bool {
    matches!(bare(written), Type::Path(path) if path.path.segments.iter().any(|segment| segment.ident == "heapless"))
}

impl<'t> Collection<'t> {
    pub fn holds_bytes(&self) -> bool {
        matches!(self.item, Item::Spelled(item) if is_spelled(item, "u8"))
    }

    /// With `declared`, the type implements our trait, whatever its name. Other crates' vectors
    /// cannot, so their own methods are called.
    pub fn of(written: &'t Type, declared: bool, context: &Context) -> Option<Self> {
        let Context { input, root, .. } = context;
        let (name, arguments) = named(written).unwrap_or_default();
        let (own_push, capacity) = match (name.as_str(), arguments.as_slice()) {
            ("Vec", [_]) => (None, None),
            ("List", [_, capacity]) if !declared || is_constant(capacity, &input.generics) => (None, Some(capacity)),
            ("Vec", [_, capacity, ..]) if !declared || is_from_heapless(written) => {
                (Some(quote!(__all.push(__item))), Some(capacity))
            }
            ("ArrayVec", [_, capacity]) => (Some(quote!(__all.try_push(__item))), Some(capacity)),
            _ if declared => (None, None),
            _ => return None,
        };
        let item = match first_type(&arguments) {
            Some(item) if !declared || own_push.is_some() => Item::Spelled(item),
            _ => Item::Associated(quote_spanned!(place_of(written)=> <#written as #root::Collection>::Item)),
        };
        let push = own_push.unwrap_or_else(|| quote!(#root::Collection::try_push(__all, __item)));
        Some(Self { item, capacity: capacity.map(ToTokens::to_token_stream), push })
    }
}
