//! Writes the expression that fills a rule's fields, from `__haystack`, `__registers` and `__origin`.

use super::{
    Context,
    fields::{
        Binding, Constructor, Conversion,
        scalar::{self, Scalar},
    },
    method, spelling,
    types::{self, Collection, Item, Way},
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// How a derive gets at the match of one rule.
pub struct Source<'s> {
    pub context: &'s Context<'s>,
    /// The `[start, end]` of a group.
    pub span: &'s dyn Fn(usize) -> TokenStream,
    /// Fills `__log` from `__input` at `__start`, and gives an `Option` of the last entry.
    pub record: TokenStream,
}

/// The items of a collection: their type, and a value that says whether they include gaps.
fn items(collection: &Collection, private: &TokenStream) -> [TokenStream; 2] {
    match &collection.item {
        Item::Spelled(item) if spelling::optional(item).is_some() => [quote!(#item), quote!(#private::Gapped)],
        Item::Spelled(item) => [quote!(#item), quote!(#private::Plain)],
        Item::Associated(item) => [item.clone(), quote!(#private::Items::<#item>::NEW.__holding())],
    }
}

impl Source<'_> {
    /// Converts `__field` to `item`, which is held as `holding` says.
    fn item(&self, binding: &Binding, [item, holding]: &[TokenStream; 2], is_gapped: bool) -> TokenStream {
        let (private, generics) = (self.context.private(), &self.context.input.generics);
        let call = match (&binding.conversion, binding.leaf()) {
            (Some(Conversion::Flag), _) => quote!(flag()),
            (Some(Conversion::Nested), _) => quote!(nested::<#item, _>(#holding)),
            (Some(Conversion::Radix(radix)), _) => quote!(radix::<#item, #radix>()),
            (Some(Conversion::Raw { big_endian }), _) => {
                let width = binding.fit.width.unwrap_or(1) as usize;
                quote!(raw::<#item, #width>(#big_endian))
            }
            (Some(Conversion::With(function)), _) => {
                let with = method("with", function);
                quote!(#with::<#item, _, _>(#holding, #function))
            }
            (None, None) => quote!(item::<#item, _>()),
            (None, Some(leaf)) => {
                let some = is_gapped.then(|| quote!(.map(#private::Some)));
                match types::way(leaf, generics) {
                    Way::Taken => quote!(item::<#leaf, #private::Taken>() #some),
                    Way::Made => quote!(made::<#leaf>() #some),
                    Way::Parsed => quote!(item::<#leaf, #private::Parsed>() #some),
                    Way::Inferred => quote!(item::<#leaf, _>() #some),
                }
            }
        };
        quote!(__field.#call)
    }

    /// A `Result` of the field's value, and the test that it needs no default.
    fn conversion(&self, binding: &Binding, group: usize) -> [TokenStream; 2] {
        let (private, written) = (self.context.private(), binding.written);
        let Some(collection @ Collection { push, .. }) = &binding.collection else {
            let inner = spelling::optional(written);
            let item =
                self.item(binding, &[inner.unwrap_or(written).to_token_stream(), quote!(#private::Plain)], false);
            let value = if inner.is_some() { quote!(__field.optional(|__field| #item)) } else { item };
            return [value, quote!(__field.took_part())];
        };
        let is_gapped = matches!(collection.item, Item::Spelled(item) if spelling::optional(item).is_some());
        let items = items(collection, &private);
        let (convert, [item, mut holding]) = (self.item(binding, &items, is_gapped), items);
        if !binding.has_gaps {
            holding = quote!(#private::without_gaps::<#item, _>(#holding));
        }
        [
            quote!(__field.each(__log.spans(#group), #holding, |__field| #convert, |__all: &mut #written, __item| #push.is_ok())),
            quote!(#private::has_items::<#item, _>(__log.spans(#group), #holding)),
        ]
    }

    /// The `Scalar` of the field's type. It is a constant, which fails to compile if the type does not suit the group.
    fn scalar(&self, binding: &Binding) -> TokenStream {
        let (private, fit) = (self.context.private(), &binding.fit);
        let (conditions, messages): (Vec<_>, Vec<_>) = fit.assertions.iter().cloned().unzip();
        let value = match (fit.scalar, binding.collection.as_ref().map(|collection| &collection.item)) {
            (Some(scalar), _) if conditions.is_empty() => return scalar::path(scalar, &private),
            (Some(scalar), _) => scalar::path(scalar, &private),
            (None, Some(Item::Associated(item))) => quote!(#private::ScalarOf::<#item>::VALUE),
            (None, _) => binding.leaf().map(|leaf| quote!(#private::ScalarOf::<#leaf>::VALUE)).unwrap_or_default(),
        };
        let result = if binding.has_function() { scalar::path(Scalar::Other, &private) } else { quote!(__scalar) };
        quote!(const {
            use #private::OtherScalar as _;
            let __scalar = #value;
            #(::core::assert!(#conditions, "{}", #messages);)*
            #result
        })
    }

    fn field(&self, binding: &Binding) -> TokenStream {
        let (private, Binding { name, default, .. }) = (self.context.private(), binding);
        let Some(group) = binding.group else { return quote!(#default) };
        let ([conversion, took_part], span) = (self.conversion(binding, group), (self.span)(group));
        let mut value = quote! {
            match #conversion {
                #private::Ok(__value) => __value,
                #private::Err(__error) => break '__value #private::Err(__error),
            }
        };
        // A flag has its own answer for a group that took no part.
        if let Some(default) = default.as_ref().filter(|_| !matches!(binding.conversion, Some(Conversion::Flag))) {
            value = quote!(if #took_part { #value } else { #default });
        }
        let scalar = self.scalar(binding);
        quote!({
            let __field = #private::Field { haystack: __haystack, name: #name, span: #span, scalar: #scalar, origin: __origin };
            #value
        })
    }

    /// Statements that fill `__log`, if any field needs it.
    fn history(&self, constructor: &Constructor) -> Option<TokenStream> {
        let (Context { root, input, history_capacity, .. }, private) = (self.context, self.context.private());
        let collections: Vec<(usize, &Collection)> =
            constructor.bindings.iter().filter_map(|binding| binding.group.zip(binding.collection.as_ref())).collect();
        let capacities: Option<Vec<&TokenStream>> = collections.iter().map(|entry| entry.1.capacity.as_ref()).collect();
        let log = match (history_capacity, capacities.filter(|_| input.generics.const_params().next().is_none())) {
            _ if collections.is_empty() => return None,
            (Some(capacity), _) => quote!(#root::History::<#capacity>),
            // With room to spare, a field that overflows can be named, and paths that lose cost nothing.
            (None, Some(capacities)) => quote!(#root::History::<{ 4 #(+ 2 * #capacities)* }>),
            (None, None) => quote!(#private::Spare),
        };
        let filter = collections.iter().any(|entry| matches!(entry.1.item, Item::Associated(_))).then(|| {
            let wanted = collections.iter().map(|(group, collection)| {
                let ([item, holding], group) = (items(collection, &private), *group as u32);
                quote!(__group == #group && #private::has_gaps::<#item, _>(#holding))
            });
            quote!(let __log = #private::Gaps { log: __log, wanted: |__group| #(#wanted)||* };)
        });
        let (whole, record) = ((self.span)(0), &self.record);
        Some(quote! {
            let mut __log = #log::new();
            let (__input, [__start, _]) = (#root::Haystack::octets(__haystack), #whole);
            let __search = |__log: #private::Recorder<'_>| {
                #filter
                #private::Some(([], #record?))
            };
            if #private::record_history::<[_; 0]>(&mut __log, &[], __search).is_err() {
                break '__value #private::Err(#root::ParseError::HistoryFull);
            }
        })
    }

    /// The value, as a `Result` with a `ParseError`.
    pub fn value(&self, constructor: &Constructor) -> TokenStream {
        let (private, path) = (self.context.private(), &constructor.path);
        let members = constructor.bindings.iter().map(|binding| &binding.member);
        let fields = constructor.bindings.iter().map(|binding| self.field(binding));
        let value = quote!(#private::Ok(#path { #(#members: #fields),* }));
        if constructor.filled().next().is_none() {
            return value;
        }
        let history = self.history(constructor);
        quote!('__value: { #history #value })
    }
}
