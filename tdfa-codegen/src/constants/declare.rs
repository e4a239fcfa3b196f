//! `#[pattern]`.

use super::places::is_constant;
use crate::{
    arguments::Arguments,
    emit,
    job::default_root,
    literal::Literal,
    tokens::{flatten, is_punct},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result, ext::IdentExt};

/// `[options] attributes visibility const NAME: Type = value;`
pub struct Declaration {
    options: TokenStream,
    /// The path of the `tdfa` crate.
    pub root: TokenStream,
    /// All before the value.
    head: Vec<TokenTree>,
    name: Ident,
    /// That of its macro.
    visibility: TokenStream,
    pub value: Vec<TokenTree>,
    end: TokenTree,
}

impl Declaration {
    pub fn parse(input: TokenStream) -> Result<Self> {
        let expected = || Error::new(Span::call_site(), "`#[pattern]` goes on a constant: `const NAME: &str = \"…\";`");
        let tokens = flatten(input);
        let [TokenTree::Group(options), item @ .., end] = &tokens[..] else { return Err(expected()) };
        let is_keyword = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "const");
        let keyword = item.iter().position(is_keyword).ok_or_else(expected)?;
        let equals = item.iter().position(|token| is_punct(token, '=')).ok_or_else(expected)?;
        let name = match item.get(keyword + 1..equals) {
            Some([TokenTree::Ident(name), colon, ..]) if is_punct(colon, ':') && is_punct(end, ';') => name.clone(),
            _ => return Err(expected()),
        };
        if !is_constant(&[name.clone().into()]) {
            return Err(Error::new(
                name.span(),
                "give it a name in capitals, by which the macros tell it from a variable",
            ));
        }
        let (Arguments { pattern, settings }, mut root) = (Arguments::parse(options.stream(), false)?, None);
        if let Some(pattern) = pattern {
            return Err(Error::new(pattern.span_at(0), "the pattern is the value of the constant"));
        }
        for setting in &settings {
            match setting.name().as_str() {
                "crate" => setting.fill(&mut root, setting.crate_path()?)?,
                _ => {
                    return Err(
                        setting.error("the only option here is `crate`; give the others where the pattern is used")
                    );
                }
            }
        }
        let (head, value) = (item[..=equals].to_vec(), item[equals + 1..].to_vec());
        Ok(Self {
            options: options.stream(),
            root: root.unwrap_or_else(default_root),
            head,
            name,
            visibility: visibility(&item[..keyword]),
            value,
            end: end.clone(),
        })
    }

    pub fn with_value(&self, value: TokenStream) -> TokenStream {
        let Self { options, head, end, .. } = self;
        quote!([#options] #(#head)* #value #end)
    }
}

/// The visibility of a constant's macro, from the tokens `before` the word `const`. It is the constant's own, except that a
/// macro that is not exported cannot be seen outside its crate.
fn visibility(before: &[TokenTree]) -> TokenStream {
    match before {
        [.., TokenTree::Ident(word)] if word == "pub" => quote!(pub(crate)),
        [.., word, TokenTree::Group(scope)] if scope.delimiter() == Delimiter::Parenthesis => quote!(#word #scope),
        _ => TokenStream::new(),
    }
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let Declaration { root, head, name, visibility, value, end, .. } = &Declaration::parse(input)?;
    let literal = Literal::parse(value, end.span())?;
    let (value, hidden) = (literal.token(), format_ident!("__tdfa_pattern_{}", name.unraw(), span = Span::call_site()));
    let watches = Some(&literal.watches).filter(|watches| !watches.is_empty()).map(|watches| {
        let imports = emit::module(root, "");
        quote!(const _: () = { mod __tdfa { #imports #watches } };)
    });
    let bytes = literal.text.then(|| quote!(.as_bytes()));
    let shadowed = format!("an ordinary constant shadows the pattern `{name}` here\nhelp: rename one of them");
    Ok(quote! {
        #(#head)* #value #end
        #watches

        macro_rules! #hidden {
            (($($path:tt)*) [$($same:tt)*] [$($next:tt)*] $($rest:tt)*) => {
                const _: () = ::core::assert!($($same)*($($path)* #bytes, #value #bytes), #shadowed);
                $($next)*! { $($rest)* #value }
            };
        }
        #visibility use #hidden as #name;
    })
}
