//! Reads and rebuilds the tokens of a macro's input.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use syn::ext::IdentExt;

/// The tokens of `stream`, without the invisible groups that `macro_rules!` puts round fragments.
pub fn flatten(stream: TokenStream) -> Vec<TokenTree> {
    let (mut tokens, mut stack) = (Vec::new(), vec![stream.into_iter()]);
    while let Some(top) = stack.last_mut() {
        match top.next() {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::None => {
                stack.push(group.stream().into_iter())
            }
            Some(token) => tokens.push(token),
            None => drop(stack.pop()),
        }
    }
    tokens
}

/// `tokens` without any parentheses round them all. rust-analyzer puts those round an `$expression:expr`, where rustc has an
/// invisible group.
pub fn unwrapped(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut tokens = tokens.to_vec();
    while let [TokenTree::Group(group)] = &tokens[..]
        && group.delimiter() == Delimiter::Parenthesis
    {
        tokens = flatten(group.stream());
    }
    tokens
}

pub fn with_contents(group: &Group, contents: TokenStream) -> TokenTree {
    let mut new = Group::new(group.delimiter(), contents);
    new.set_span(group.span());
    new.into()
}

pub fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

pub fn is_item_path(tokens: &[TokenTree]) -> bool {
    !tokens.is_empty() && tokens.iter().all(|token| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':'))
}

/// The name of the macro and its arguments, if `tokens` are a call of one by any path.
pub fn call(tokens: &[TokenTree]) -> Option<(String, TokenStream)> {
    let [path @ .., bang, TokenTree::Group(group)] = tokens else { return None };
    let Some(TokenTree::Ident(name)) = path.last() else { return None };
    (is_punct(bang, '!') && is_item_path(path)).then(|| (name.unraw().to_string(), group.stream()))
}
