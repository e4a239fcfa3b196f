//! Keeps the meaning of the fragments of a `macro_rules!` inside an expression.
//!
//! Each comes in an invisible group, which rustc ignores when a macro hands it back. `2 * $sum` would
//! then be read as if the sum had been pasted there, so the grouping is made visible.

use crate::tokens::{flatten, is_punct};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::ToTokens;
use syn::{Path, PathArguments};

/// The contents of `token`, if it is an invisible group.
pub fn contents(token: &TokenTree) -> Option<TokenStream> {
    match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group.stream()),
        _ => None,
    }
}

/// `tokens` with `::` before each list of arguments, as an expression needs, if they are a path.
fn path(tokens: TokenStream) -> Option<TokenStream> {
    let mut path: Path = syn::parse2(tokens).ok()?;
    for segment in &mut path.segments {
        if let PathArguments::AngleBracketed(list) = &mut segment.arguments {
            list.colon2_token.get_or_insert_default();
        }
    }
    Some(path.into_token_stream())
}

/// `tokens` without invisible groups. Those inside other brackets reach rustc untouched.
pub fn made_visible(tokens: &[TokenTree]) -> TokenStream {
    let visible = |(index, token): (usize, &TokenTree)| {
        let Some(inside) = contents(token) else { return token.to_token_stream() };
        let (before, after) = (tokens[..index].last(), tokens.get(index + 1));
        let is_one_of = |token: Option<&TokenTree>, marks: [char; 2]| {
            token.is_some_and(|token| marks.into_iter().any(|mark| is_punct(token, mark)))
        };
        let is_cast = matches!(before, Some(TokenTree::Ident(word)) if word == "as");
        // Parentheses cannot enclose a generic argument, the start of a path, a block or a lifetime.
        let is_argument = is_one_of(before, ['<', ',']) && is_one_of(after, ['>', ',']);
        let starts_path = after.is_some_and(|after| is_punct(after, ':'));
        let flat = flatten(inside.clone());
        let is_whole = !is_cast && (flat.len() < 2 || is_punct(&flat[0], '\'') && flat.len() == 2);
        match path(inside.clone()) {
            Some(path) if !is_cast => path,
            _ if is_argument || starts_path || is_whole => inside,
            _ => Group::new(Delimiter::Parenthesis, made_visible(&inside.into_iter().collect::<Vec<_>>()))
                .into_token_stream(),
        }
    };
    tokens.iter().enumerate().map(visible).collect()
}
