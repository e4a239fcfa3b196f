//! Patterns as they are written: a string, a byte string, or `concat!` of literals.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::{Error, Lit, Result, ext::IdentExt};
use tdfa_compiler::request::{pattern_for_literal, pattern_from_bytes};

/// How deep `concat!` may nest.
const MAX_DEPTH: usize = 128;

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

pub fn is_punct(token: &TokenTree, c: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == c)
}

/// The arguments of `tokens`, if they are a call of `concat!` by any path.
fn concat_arguments(tokens: &[TokenTree]) -> Option<TokenStream> {
    let [path @ .., TokenTree::Ident(name), bang, TokenTree::Group(group)] = tokens else { return None };
    let in_path = |token: &TokenTree| matches!(token, TokenTree::Ident(_)) || is_punct(token, ':');
    (name.unraw() == "concat" && is_punct(bang, '!') && path.iter().all(in_path)).then(|| group.stream())
}

/// What `concat!` makes of `tokens`, if they are a number: an integer's value in decimal, or a
/// float as it is spelled, without its suffix and underscores.
fn number(tokens: &[TokenTree]) -> Option<String> {
    let (sign, literal) = match tokens {
        [TokenTree::Literal(literal)] => ("", literal),
        [minus, TokenTree::Literal(literal)] if is_punct(minus, '-') => ("-", literal),
        _ => return None,
    };
    let spelled = |suffix: &str| Some(literal.to_string().strip_suffix(suffix)?.replace('_', ""));
    let digits = match Lit::new(literal.clone()) {
        Lit::Int(number) if number.suffix().starts_with('f') => spelled(number.suffix())?,
        Lit::Int(number) => number.base10_digits().to_owned(),
        Lit::Float(number) => spelled(number.suffix())?,
        _ => return None,
    };
    Some(format!("{sign}{digits}"))
}

#[derive(Clone)]
pub struct Literal {
    /// False for a byte string.
    pub text: bool,
    /// The value of each literal in it, and where that stands.
    pieces: Vec<(Vec<u8>, Span)>,
    span: Span,
}

impl Literal {
    /// `tokens` follow `before`, at which an error points if there are none.
    pub fn parse(tokens: &[TokenTree], before: Span) -> Result<Self> {
        let mut literal = Self { text: true, pieces: Vec::new(), span: tokens.first().map_or(before, TokenTree::span) };
        literal.add(tokens, 0)?;
        Ok(literal)
    }

    fn add(&mut self, tokens: &[TokenTree], depth: usize) -> Result<()> {
        let span = tokens.first().map_or(self.span, TokenTree::span);
        if let Some(arguments) = concat_arguments(tokens) {
            if depth == MAX_DEPTH {
                return Err(Error::new(span, format!("`concat!` nests deeper than the limit of {MAX_DEPTH}")));
            }
            let arguments = flatten(arguments);
            return arguments
                .split(|token| is_punct(token, ','))
                .filter(|part| !part.is_empty())
                .try_for_each(|part| self.add(part, depth + 1));
        }
        let literal = match tokens {
            [TokenTree::Literal(literal)] => Some(Lit::new(literal.clone())),
            _ => None,
        };
        let value = match (literal, tokens) {
            (Some(Lit::Str(string)), _) if string.suffix().is_empty() => string.value().into_bytes(),
            (Some(Lit::ByteStr(bytes)), _) if bytes.suffix().is_empty() => {
                self.text = false;
                bytes.value()
            }
            (Some(Lit::Char(c)), _) if depth > 0 => c.value().to_string().into_bytes(),
            _ if let Some(number) = number(tokens).filter(|_| depth > 0) => number.into_bytes(),
            (_, [TokenTree::Ident(truth)]) if depth > 0 && (truth == "true" || truth == "false") => {
                truth.to_string().into_bytes()
            }
            (_, [TokenTree::Ident(_)] | [.., TokenTree::Group(_)]) => {
                return Err(Error::new(
                    span,
                    "expected a string literal, a byte-string literal or `concat!` of literals\nhelp: a macro cannot see the value of a constant, a variable or another macro; to share parts of patterns, use `define(name = \"…\")`",
                ));
            }
            (Some(_), _) | (_, []) => {
                return Err(Error::new(span, "expected a string literal or a byte-string literal"));
            }
            (_, [TokenTree::Literal(_), extra, ..]) => {
                return Err(Error::new(extra.span(), "expected `,` after the literal"));
            }
            _ => {
                return Err(Error::new(
                    span,
                    "expected a string literal, a byte-string literal or `concat!` of literals",
                ));
            }
        };
        self.pieces.push((value, span));
        Ok(())
    }

    fn bytes(&self, pieces: usize) -> Vec<u8> {
        self.pieces[..pieces].iter().flat_map(|piece| &piece.0).copied().collect()
    }

    fn spell(&self, pieces: usize) -> String {
        if self.text {
            String::from_utf8_lossy(&self.bytes(pieces)).into_owned()
        } else {
            pattern_from_bytes(&self.bytes(pieces))
        }
    }

    /// The value as a pattern.
    pub fn pattern(&self) -> String {
        self.spell(self.pieces.len())
    }

    /// A pattern that matches the value and nothing else.
    pub fn escaped(&self) -> String {
        pattern_for_literal(&self.bytes(self.pieces.len()), self.text)
    }

    /// The literal that holds byte `offset` of the pattern.
    pub fn span_at(&self, offset: usize) -> Span {
        let counts: Vec<usize> = (1..self.pieces.len()).collect();
        self.pieces
            .get(counts.partition_point(|&count| self.spell(count).len() <= offset))
            .map_or(self.span, |piece| piece.1)
    }
}
