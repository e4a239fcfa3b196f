//! Errors that give our spelling for one of logos.

use crate::{
    arguments,
    derive::is_called,
    tokens::{flatten, is_punct},
};
use proc_macro2::{TokenStream, TokenTree};
use syn::{Attribute, DataEnum, DeriveInput, Error, Result, Variant};
use tdfa_compiler::diagnostic::printable;

pub const FUNCTIONS: &str = "write `build = …` for a function that takes the lexer and makes the field, `with = …` for one that converts its text, or `callback = …` for one that takes the token and the lexer";
const SKIPPING: &str = "a rule that gives no token stands on the enum: `#[tdfa(skip = \"…\")]`";

/// The first of `tokens` as it is written, if that is a short literal.
fn shown(tokens: &[TokenTree]) -> String {
    match tokens.first() {
        Some(TokenTree::Group(group)) => shown(&flatten(group.stream())),
        Some(TokenTree::Literal(literal)) if literal.to_string().len() <= 60 => printable(&literal.to_string()),
        _ => "\"…\"".to_owned(),
    }
}

fn is_word(token: &TokenTree, word: &str) -> bool {
    matches!(token, TokenTree::Ident(ident) if ident == word)
}

/// What to write for `argument`, if it is one that only logos takes anywhere.
fn respelled(argument: &[TokenTree]) -> Option<String> {
    let (TokenTree::Ident(key), rest) = argument.split_first()? else { return None };
    let is_assigned = rest.first().is_some_and(|token| is_punct(token, '='));
    let value = rest.iter().position(|token| is_punct(token, '=')).map_or(rest, |equals| &rest[equals + 1..]);
    Some(match (key.to_string().as_str(), rest) {
        ("skip", [TokenTree::Literal(_), ..]) => format!("write `skip = {}`", shown(rest)),
        ("skip", [TokenTree::Group(_)]) => format!("write `skip = {}`, and any `callback = …` beside it", shown(rest)),
        ("subpattern", [TokenTree::Ident(name), ..]) => format!("write `define({name} = {})`", shown(value)),
        ("subpattern", _) => "write `define(name = \"…\")`".to_owned(),
        ("token", [_, ..]) => format!("write `literal = {}`", shown(value)),
        ("regex", [_, ..]) => format!("write the pattern first and alone: `#[tdfa({})]`", shown(value)),
        ("ignore" | "ignore_case", _) => {
            "start the pattern with `(?i)`, as in `#[tdfa(\"(?i)select\")]`; `literal` is always exact".to_owned()
        }
        ("allow_greedy", _) => "leave it out, since greedy repeats are allowed".to_owned(),
        ("utf8" | "source", _) => "leave it out: rules that are byte strings lex `&[u8]`, and others `&str`".to_owned(),
        ("export_dir", _) => "leave it out; the command `tdfa dot` draws a pattern".to_owned(),
        ("type", _) => {
            "leave it out: a type parameter with no `FromStr` bound is filled from the text by `From`".to_owned()
        }
        ("error", [TokenTree::Group(_)]) if !is_assigned => {
            "write `error = Type`, and `on_error = |error, tokens| …` for the function that makes one".to_owned()
        }
        _ => return None,
    })
}

/// The same for one after the pattern of a variant's rule, where logos takes a callback with no key.
fn respelled_function(argument: &[TokenTree]) -> Option<String> {
    let help = match argument {
        [.., logos, _, _, skip] if is_word(logos, "logos") && is_word(skip, "skip") => SKIPPING,
        [skip] if is_word(skip, "skip") => SKIPPING,
        [key, _, open, _, close, ..] if is_word(key, "callback") && is_punct(open, '|') && is_punct(close, '|') => {
            "a variant's `callback` takes the token and the lexer; for a function that takes the lexer and makes the field, write `build = …`"
        }
        [first, ..] if is_punct(first, '|') || is_word(first, "move") => FUNCTIONS,
        [_, second, ..] if is_punct(second, ':') => FUNCTIONS,
        _ => return None,
    };
    Some(help.to_owned())
}

fn arguments_of(attribute: &Attribute) -> TokenStream {
    attribute.meta.require_list().map(|list| list.tokens.clone()).unwrap_or_default()
}

/// The error for the first of logos's spellings inside one of our attributes.
fn check_ours(attribute: &Attribute, on_variant: bool) -> Result<()> {
    for (index, argument) in arguments::items(arguments_of(attribute))?.into_iter().enumerate() {
        let argument = flatten(argument.into_iter().collect());
        let function = || respelled_function(&argument).filter(|_| on_variant && index > 0);
        if let Some((first, help)) = argument.first().zip(respelled(&argument).or_else(function)) {
            return Err(Error::new(
                first.span(),
                format!("this is how logos spells it, and tdfa does not\nhelp: {help}"),
            ));
        }
    }
    Ok(())
}

/// Ours for `attribute`, if it is one of logos's.
fn replacement(attribute: &Attribute) -> Option<Error> {
    let name = ["token", "regex", "logos"].into_iter().find(|name| is_called(attribute, name))?;
    let arguments = arguments::items(arguments_of(attribute)).ok()?;
    let pattern = arguments.first().map(|first| flatten(first.iter().cloned().collect()))?;
    let mut helps = vec![match name {
        "logos" => "write `#[tdfa(…)]`".to_owned(),
        _ if !matches!(pattern[..], [TokenTree::Literal(_)]) => return None,
        "token" => format!("write `#[tdfa(literal = {})]`", shown(&pattern)),
        _ => format!("write `#[tdfa({})]`; `groups = named` on the enum keeps `(…)` from capturing", shown(&pattern)),
    }];
    let function = |argument: &[TokenTree]| {
        let bare = matches!(argument, [TokenTree::Ident(_)]).then(|| FUNCTIONS.to_owned());
        respelled_function(argument).or(bare).filter(|_| name != "logos")
    };
    helps.extend(arguments.iter().filter_map(|argument| respelled(argument).or_else(|| function(argument))));
    let message = format!("`#[{name}]` is an attribute of logos\nhelp: {}", helps.join("\nhelp: "));
    Some(Error::new_spanned(attribute.path(), message))
}

pub fn check(input: &DeriveInput, data: &DataEnum) -> Result<()> {
    let of_variants = || data.variants.iter().flat_map(|variant| &variant.attrs);
    let all =
        input.attrs.iter().map(|attribute| (attribute, false)).chain(of_variants().map(|attribute| (attribute, true)));
    for (attribute, on_variant) in all.filter(|entry| is_called(entry.0, "tdfa")) {
        check_ours(attribute, on_variant)?;
    }
    // An enum may derive both, to compare them. A variant that has rules of each kind shows that.
    let has = |variant: &Variant, name| variant.attrs.iter().any(|attribute| is_called(attribute, name));
    if data.variants.iter().any(|variant| has(variant, "tdfa") && (has(variant, "token") || has(variant, "regex"))) {
        return Ok(());
    }
    input.attrs.iter().chain(of_variants()).find_map(replacement).map_or(Ok(()), Err)
}
