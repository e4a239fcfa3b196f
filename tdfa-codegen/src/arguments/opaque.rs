//! Hides from syn the constant expressions in types that it cannot parse, as in
//! `List<u8, { if BIG { 8 } else { 2 } }>`.
//!
//! Its parser of all expressions would cost every user build time. It passes over a macro call without looking inside,
//! so each such expression is put in one that gives it back.

use crate::tokens::{is_punct, with_contents};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::{Expr, Result, parse::Parse};

/// Past this depth nothing is hidden, which bounds the recursion.
const MAX_DEPTH: usize = 64;

fn hidden(expression: TokenStream) -> TokenStream {
    match syn::parse2::<Expr>(expression.clone()) {
        Ok(_) => expression,
        Err(_) => quote!(::core::cfg_select! { _ => {{ #expression }} }),
    }
}

/// With `is_item`, the last of `tokens` may be the body of a struct or an enum.
fn hide_all(tokens: TokenStream, is_item: bool, depth: usize) -> TokenStream {
    let tokens = tokens.into_iter().collect::<Vec<_>>();
    let hide = |(index, token): (usize, &TokenTree)| {
        let follows = |marks: &[char]| index > 0 && marks.iter().any(|&mark| is_punct(&tokens[index - 1], mark));
        let group = match token {
            TokenTree::Group(group) if !follows(&['#', '!']) && depth < MAX_DEPTH => group,
            _ => return token.clone(),
        };
        let inside = group.stream().into_iter().collect::<Vec<_>>();
        let semicolon = inside.iter().position(|token| is_punct(token, ';'));
        let contents = match (group.delimiter(), semicolon) {
            (Delimiter::Brace, _) if follows(&['<', ',', '=']) && !(is_item && index + 1 == tokens.len()) => {
                hidden(group.stream())
            }
            // A `$block:block` as an argument.
            (Delimiter::None, _)
                if let [TokenTree::Group(block)] = &inside[..]
                    && block.delimiter() == Delimiter::Brace
                    && follows(&['<', ',']) =>
            {
                return with_contents(block, hidden(block.stream()));
            }
            (Delimiter::Bracket, Some(semicolon)) => {
                let item = hide_all(inside[..=semicolon].iter().cloned().collect(), false, depth + 1);
                let length = hidden(inside[semicolon + 1..].iter().cloned().collect());
                quote!(#item #length)
            }
            _ => hide_all(group.stream(), false, depth + 1),
        };
        with_contents(group, contents)
    };
    tokens.iter().enumerate().map(hide).collect()
}

/// Parses a type, or a struct or an enum.
pub fn parse<T: Parse>(tokens: TokenStream) -> Result<T> {
    syn::parse2(tokens.clone()).or_else(|_| syn::parse2(hide_all(tokens, true, 0)))
}
