//! Patterns as they are written: a string, a byte string, or a call of one of the standard macros that
//! make a string, which a procedural macro has to work out for itself.

use crate::{
    files,
    tokens::{call, flatten, is_punct, unwrapped},
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Lit, Result};
use tdfa_compiler::request::{pattern_for_literal, pattern_from_bytes};

/// How deep such calls may nest.
pub const MAX_DEPTH: usize = 128;

/// The error for what may stand for a string, but only rustc can evaluate.
const UNSEEN: &str = "expected a string literal, a byte-string literal, a `#[tdfa::pattern]` constant or `concat!` of those\nhelp: a macro cannot see the value of a variable or of another macro but `stringify!` and `include_str!`; a pattern that is made at run time needs the regex crate";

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
    /// Whether it is the path of a file, in which `env!` may stand too.
    is_path: bool,
    /// Items that tell rustc which files and variables it came from.
    pub watches: TokenStream,
}

impl Literal {
    /// `tokens` follow `before`, at which an error points if there are none.
    pub fn parse(tokens: &[TokenTree], before: Span) -> Result<Self> {
        Self::new(tokens, before, false, 0)
    }

    /// The same for the path of a file.
    pub fn path(tokens: &[TokenTree], before: Span) -> Result<Self> {
        Self::new(tokens, before, true, 0)
    }

    fn new(tokens: &[TokenTree], before: Span, is_path: bool, depth: usize) -> Result<Self> {
        let span = tokens.first().map_or(before, TokenTree::span);
        let mut literal = Self { text: true, pieces: Vec::new(), span, is_path, watches: TokenStream::new() };
        literal.add(tokens, depth)?;
        if is_path && !literal.text {
            Err(Error::new(span, "expected a string, not a byte string"))
        } else {
            Ok(literal)
        }
    }

    /// Adds what the macro `name` at `span` makes of `arguments`.
    fn add_call(&mut self, name: &str, arguments: TokenStream, span: Span, depth: usize) -> Result<()> {
        let tokens = flatten(arguments.clone());
        let mut parts = tokens.split(|token| is_punct(token, ',')).filter(|part| !part.is_empty());
        let value = match name {
            "concat" => return parts.try_for_each(|part| self.add(part, depth)),
            "stringify" => arguments.to_string().into_bytes(),
            "include_str" => {
                let path = Self::new(parts.next().unwrap_or_default(), span, true, depth)?;
                if let Some(extra) = parts.next() {
                    return Err(Error::new(extra[0].span(), "`include_str!` takes one argument"));
                }
                let file = files::include(&path.pattern(), path.span)?;
                self.watches.extend([file.watch, path.watches]);
                file.bytes
            }
            "env" if self.is_path => {
                let variable = Self::new(parts.next().unwrap_or_default(), span, true, depth)?.pattern();
                let unset = |error| Error::new(span, format!("cannot read the variable {variable:?}: {error}"));
                // The body of a constant would be stored in the library, where `--remap-path-prefix` does not reach it.
                // That of a function which nothing can call is not.
                self.watches.extend(quote!(
                    const _: () = {
                        fn _watch() {
                            let _ = ::core::env!(#variable);
                        }
                    };
                ));
                std::env::var(&variable).map_err(unset)?.into_bytes()
            }
            _ => return Err(Error::new(span, UNSEEN)),
        };
        self.pieces.push((value, span));
        Ok(())
    }

    fn add(&mut self, tokens: &[TokenTree], depth: usize) -> Result<()> {
        let tokens = &unwrapped(tokens)[..];
        let span = tokens.first().map_or(self.span, TokenTree::span);
        if let Some((name, arguments)) = call(tokens) {
            if depth == MAX_DEPTH {
                return Err(Error::new(span, format!("`{name}!` nests deeper than the limit of {MAX_DEPTH}")));
            }
            return self.add_call(&name, arguments, span, depth + 1);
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
            (Some(Lit::Str(_) | Lit::ByteStr(_)), _) => {
                let help = "flags go in the pattern, as in `\"(?i)abc\"`, and a byte string searches bytes";
                return Err(Error::new(span, format!("a pattern takes no suffix\nhelp: {help}")));
            }
            (Some(_), _) | (_, []) => {
                return Err(Error::new(span, "expected a string literal or a byte-string literal"));
            }
            (_, [TokenTree::Literal(_), extra, ..]) => {
                return Err(Error::new(extra.span(), "expected `,` after the literal"));
            }
            _ => return Err(Error::new(span, UNSEEN)),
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

    /// The value as one literal.
    pub fn token(&self) -> proc_macro2::Literal {
        let mut token = match self.text {
            true => proc_macro2::Literal::string(&self.pattern()),
            false => proc_macro2::Literal::byte_string(&self.bytes(self.pieces.len())),
        };
        token.set_span(self.span);
        token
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
