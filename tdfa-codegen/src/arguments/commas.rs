//! Finds the commas that end an argument, whose value may be any Rust expression.
//!
//! Brackets are single tokens already. Outside them an expression can have a comma only among a
//! closure's parameters or between `<` and `>`. Both `|` and `<` are also operators, so the scan
//! follows just enough of the grammar to tell. syn's parser of expressions would cost every user
//! build time.

use crate::tokens::is_punct;
use proc_macro2::{Spacing, TokenTree};
use syn::ext::IdentExt;

/// The keywords that can stand directly before an operand.
const BEFORE_OPERAND: [&str; 12] =
    ["async", "break", "const", "if", "in", "let", "match", "move", "mut", "return", "static", "while"];

/// The options whose value is a type.
const TYPES: [&str; 2] = ["extras", "error"];

/// What the next token can be.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    /// Here `|` opens a closure, and `<` a qualified path or the arguments after `::`.
    Operand,
    /// Here both are operators.
    Operator,
    /// The start of the type after `as` or `->`, or of a segment of its path.
    Type,
    /// Arguments of that type, more of its path, or its end.
    RestOfType,
}

/// Whether `tokens` start with the punctuation `first` and `second` as one operator.
fn starts_with_pair(tokens: &[TokenTree], first: char, second: char) -> bool {
    matches!(tokens, [TokenTree::Punct(one), other, ..]
        if one.as_char() == first && one.spacing() == Spacing::Joint && is_punct(other, second))
}

/// How many `tokens` there are up to the `>` that closes the first.
fn angles(tokens: &[TokenTree]) -> usize {
    let mut depth = 0;
    for (index, token) in tokens.iter().enumerate() {
        if is_punct(token, '<') {
            depth += 1;
        } else if is_punct(token, '>') && !starts_with_pair(&tokens[index - 1..], '-', '>') {
            depth -= 1;
        }
        if depth == 0 {
            return index + 1;
        }
    }
    tokens.len()
}

/// How many `tokens` there are up to the `|` that closes the first.
fn parameters(tokens: &[TokenTree]) -> usize {
    tokens[1..].iter().position(|token| is_punct(token, '|')).map_or(tokens.len(), |inside| inside + 2)
}

/// How many of `tokens` belong together, and what can follow them.
fn step(tokens: &[TokenTree], next: Next) -> (usize, Next) {
    let in_type = matches!(next, Next::Type | Next::RestOfType);
    let punct = match &tokens[0] {
        TokenTree::Punct(punct) => punct.as_char(),
        TokenTree::Ident(word) if word == "as" => return (1, Next::Type),
        TokenTree::Ident(word) if word == "for" && tokens.get(1).is_some_and(|token| is_punct(token, '<')) => {
            return (1 + angles(&tokens[1..]), next);
        }
        TokenTree::Ident(word) if BEFORE_OPERAND.iter().any(|keyword| word == keyword) => {
            return (1, if next == Next::Type { next } else { Next::Operand });
        }
        // No type takes arguments after a bracket, or after a fragment of a `macro_rules!`.
        TokenTree::Group(_) => return (1, Next::Operator),
        _ => return (1, if in_type { Next::RestOfType } else { Next::Operator }),
    };
    let is_doubled = starts_with_pair(tokens, punct, punct);
    match (punct, next) {
        ('|', Next::Operand) => (parameters(tokens), Next::Operand),
        ('<', Next::Operand) => (angles(tokens), Next::Operator),
        ('<', _) if in_type && !starts_with_pair(tokens, '<', '=') => (angles(tokens), Next::RestOfType),
        ('|' | '<', _) if is_doubled => (2, Next::Operand),
        ('-', _) if starts_with_pair(tokens, '-', '>') => (2, Next::Type),
        // A lifetime or a label.
        ('\'', _) => (2.min(tokens.len()), next),
        (':', Next::RestOfType) | (':' | '&' | '*', Next::Type) => (1, Next::Type),
        ('?', _) => (1, Next::Operator),
        _ => (1, Next::Operand),
    }
}

/// How many of `tokens` come before the comma that ends their first argument; with none, all.
pub fn first_argument(tokens: &[TokenTree]) -> usize {
    let (mut at, mut next) = match tokens {
        [TokenTree::Ident(key), equals, ..]
            if is_punct(equals, '=') && TYPES.iter().any(|name| key.unraw() == name) =>
        {
            (2, Next::Type)
        }
        _ => (0, Next::Operand),
    };
    while tokens.get(at).is_some_and(|token| !is_punct(token, ',')) {
        let (count, after) = step(&tokens[at..], next);
        (at, next) = (at + count, after);
    }
    at
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tokens(source: &str) -> Vec<TokenTree> {
        source.parse::<proc_macro2::TokenStream>().unwrap().into_iter().collect()
    }

    #[test]
    fn any_expression_ends_at_its_own_comma() {
        let operands = [
            "f",
            "f::<A, B>",
            "a::B::<C<D, E>, fn() -> F, G>::h",
            "<A<B, C> as D<E, F>>::g",
            "<<A as B<C, D>>::E as F<G, H>>::i",
            "f(a, b)?",
            "1",
            "[a, b]",
            "(x as A<B, C>)",
        ];
        let bodies = [
            "@",
            "@ | @",
            "@ || @",
            "@ < @",
            "@ <= @",
            "@ << @",
            "@ > @",
            "@ -@ < @",
            "@ as u8 | @",
            "@ as u8 <= @",
            "@ as u8 * a < @",
            "@ as u8 & a < @",
            "@ as a::B<C, D> | @",
            "@ as ::a::B<C, D>",
            "@ as <A as B<C, D>>::E<F, G>",
            "@ as &'a mut &A<B, C>",
            "@ as *const *mut A<B, C>",
            "@ as (u8) < @",
            "@ as &dyn for<'a> A<B, C>",
            "@ as for<'a, 'b> fn(&'a A) -> B<C, D>",
            "if @ < @ { a } else { b }",
            "match @ { a, b } | @",
            "for a in @ {}",
            "'label: while @ {}",
            "return @",
            "&mut @",
        ];
        let heads = [
            "",
            "|| ",
            "|a, b| ",
            "move |a, b| ",
            "async move |a, b| ",
            "&|a, b| ",
            "|a| |b, c| ",
            "|a: A<B, C>, (b, c): (D, E)| ",
            "for<> |a, b| ",
            "for<'a, 'b> |a: &'a A, b: &'b B| ",
        ];
        let mut values = vec!["|s| -> Result<u8, E> { s }".to_owned(), "|| -> &'a A<{ 1 }, B> { s }".to_owned()];
        for (head, body) in heads.iter().flat_map(|head| bodies.map(|body| (head, body))) {
            values.extend(operands.map(|operand| format!("{head}{}", body.replace('@', operand))));
        }
        for value in values {
            for key in ["key = ", "key="] {
                let all = tokens(&format!("{key}{value}, other = |a, b| a > b, pop"));
                assert_eq!(first_argument(&all), tokens(&value).len() + 2, "{value}");
            }
        }
    }

    #[test]
    fn a_type_ends_at_its_own_comma() {
        let types = [
            "A",
            "a::B<C, D>",
            "&'a mut A<B<C, D>, E>",
            "&dyn A<B, C>",
            "fn(A, B) -> C<D, E>",
            "<A<B, C> as D>::E<F, G>",
            "(A, B)",
        ];
        for (key, value) in TYPES.iter().flat_map(|key| types.map(|value| (key, value))) {
            assert_eq!(
                first_argument(&tokens(&format!("{key} = {value}, a = b > c"))),
                tokens(value).len() + 2,
                "{value}"
            );
        }
    }

    #[test]
    fn what_is_never_closed_runs_to_the_end() {
        for source in ["a = |b, c", "a = <b, c", "a = for<b, c", "a = b as C<D, E", "a = |", "a = <", "a = for", ""] {
            assert_eq!(first_argument(&tokens(source)), tokens(source).len(), "{source}");
        }
    }
}
