//! `#[pattern]`.

use super::places::is_constant;
use crate::{
    arguments::Arguments,
    emit,
    literal::{Literal, flatten, is_punct},
};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result, ext::IdentExt};

/// `[options] attributes visibility const NAME: Type = value;`
pub struct Declaration {
    options: TokenStream,
    /// The path of the `tdfa` crate.
    pub root: TokenStream,
    /// All before the value, and where in that the name is.
    head: Vec<TokenTree>,
    name: usize,
    pub value: Vec<TokenTree>,
    end: TokenTree,
}

impl Declaration {
    pub fn parse(input: TokenStream) -> Result<Self> {
        let expected = || Error::new(Span::call_site(), "`#[pattern]` goes on a constant: `const NAME: &str = \"…\";`");
        let tokens = flatten(input);
        let [TokenTree::Group(options), item @ .., end] = &tokens[..] else { return Err(expected()) };
        let is_keyword = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "const");
        let name = 1 + item.iter().position(is_keyword).ok_or_else(expected)?;
        let equals = item.iter().position(|token| is_punct(token, '=')).ok_or_else(expected)?;
        if equals <= name || !is_punct(&item[name + 1], ':') || !is_punct(end, ';') {
            return Err(expected());
        }
        if !is_constant(&item[name..=name]) {
            return Err(Error::new(
                item[name].span(),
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
            root: root.unwrap_or_else(|| quote!(::tdfa)),
            head,
            name,
            value,
            end: end.clone(),
        })
    }

    pub fn with_value(&self, value: TokenStream) -> TokenStream {
        let Self { options, head, end, .. } = self;
        quote!([#options] #(#head)* #value #end)
    }

    /// That of the constant, but a macro that is not exported cannot be seen outside its crate.
    fn visibility(&self) -> TokenStream {
        match &self.head[..self.name - 1] {
            [.., TokenTree::Ident(word)] if word == "pub" => quote!(pub(crate)),
            [.., word, TokenTree::Group(scope)] if scope.delimiter() == Delimiter::Parenthesis => quote!(#word #scope),
            _ => TokenStream::new(),
        }
    }
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let declaration = Declaration::parse(input)?;
    let (Declaration { root, head, value, end, .. }, visibility) = (&declaration, declaration.visibility());
    let literal = Literal::parse(value, end.span())?;
    let TokenTree::Ident(name) = &head[declaration.name] else { unreachable!("`is_constant` has checked it") };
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
