//! The grammar that the macros and all attributes share: a pattern, then settings.

mod commas;
pub mod fragments;
pub mod opaque;

use crate::{
    literal::Literal,
    tokens::{flatten, is_punct, unwrapped},
};
use proc_macro2::{Delimiter, Ident, Span, TokenStream, TokenTree};
use syn::{Error, Lit, Result, Type, ext::IdentExt};
use tdfa_compiler::{
    diagnostic::{nearest, one_of},
    request::Choice,
};

enum Form {
    /// `key`
    Bare,
    /// `key = tokens`
    Value(Vec<TokenTree>),
    /// `key(tokens)`
    List(TokenStream),
}

pub struct Setting {
    /// Without any `r#`, as are the names that the methods give.
    pub key: Ident,
    form: Form,
    /// What follows the `=`, with its invisible groups.
    written: Vec<TokenTree>,
}

pub struct Arguments {
    pub pattern: Option<Literal>,
    pub settings: Vec<Setting>,
}

/// The tokens of each argument.
pub fn items(stream: TokenStream) -> Result<Vec<Vec<TokenTree>>> {
    let (mut items, mut tokens, mut at) = (Vec::new(), stream.into_iter().collect::<Vec<_>>(), 0);
    while let Some(first) = tokens.get(at) {
        match &tokens[at..at + commas::first_argument(&tokens[at..])] {
            [] => return Err(Error::new(first.span(), "expected an argument before this `,`")),
            // A fragment such as `$option:meta` holds a whole argument.
            [only] if let Some(inside) = fragments::contents(only) => drop(tokens.splice(at..=at, inside)),
            item => {
                items.push(item.to_vec());
                at += item.len() + 1;
            }
        }
    }
    Ok(items)
}

fn setting(item: &[TokenTree]) -> Option<Setting> {
    let flat = flatten(item.iter().cloned().collect());
    let (TokenTree::Ident(key), rest) = flat.split_first()? else { return None };
    let form = match rest {
        [] => Form::Bare,
        [equals, value @ ..] if is_punct(equals, '=') => Form::Value(value.to_vec()),
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Parenthesis => Form::List(list.stream()),
        _ => return None,
    };
    let written = item.iter().skip_while(|token| !is_punct(token, '=')).skip(1).cloned().collect::<Vec<_>>();
    Some(Setting { key: key.unraw(), form, written })
}

fn settings(items: &[Vec<TokenTree>]) -> Result<Vec<Setting>> {
    let parse = |item: &Vec<TokenTree>| {
        setting(item).ok_or_else(|| Error::new(item[0].span(), "expected an option, written `name = value`"))
    };
    items.iter().map(parse).collect()
}

impl Arguments {
    /// With `required`, the first argument is a pattern whatever it looks like.
    pub fn parse(stream: TokenStream, required: bool) -> Result<Self> {
        let items = items(stream)?;
        let pattern = match items.first() {
            None if required => return Err(Error::new(Span::call_site(), "expected a pattern, such as \"[0-9]+\"")),
            Some(first) if required || setting(first).is_none() => {
                Some(Literal::parse(&flatten(first.iter().cloned().collect()), Span::call_site())?)
            }
            _ => None,
        };
        Ok(Self { settings: settings(&items[pattern.is_some() as usize..])?, pattern })
    }
}

/// The arguments of `set!`: patterns in brackets, then settings.
pub fn list(stream: TokenStream) -> Result<(Vec<Literal>, Vec<Setting>)> {
    let arguments = items(stream)?;
    let first = unwrapped(&flatten(arguments.first().into_iter().flatten().cloned().collect()));
    // The regex crate's users write `&[…]` too.
    let list = match &first[first.first().is_some_and(|token| is_punct(token, '&')) as usize..] {
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Bracket => list,
        _ => {
            let mut message = "expected patterns in brackets, such as `[\"a+\", \"b+\"]`".to_owned();
            if !matches!(first.first(), None | Some(TokenTree::Literal(_))) {
                message += "\nhelp: a macro cannot see into a list that is a constant or a variable; each pattern in the brackets may be a `#[tdfa::pattern]` constant";
            }
            return Err(Error::new(first.first().map_or_else(Span::call_site, TokenTree::span), message));
        }
    };
    let literal = |item: Vec<TokenTree>| Literal::parse(&flatten(item.into_iter().collect()), list.span());
    Ok((items(list.stream())?.into_iter().map(literal).collect::<Result<_>>()?, settings(&arguments[1..])?))
}

/// The error for a `word` that is not one of the `known`.
pub fn unknown(span: Span, what: &str, word: &str, known: &[&str]) -> Error {
    let help = match nearest(word, known.iter().copied()) {
        Some(near) => format!("did you mean `{near}`?"),
        None => format!("expected {}", one_of(known.iter().copied())),
    };
    Error::new(span, format!("unknown {what} `{word}`\nhelp: {help}"))
}

impl Setting {
    pub fn name(&self) -> String {
        self.key.to_string()
    }

    pub fn error(&self, message: impl std::fmt::Display) -> Error {
        Error::new(self.key.span(), message)
    }

    /// The error for a setting that is not `known`.
    pub fn unknown(&self, known: &[&str]) -> Error {
        unknown(self.key.span(), "option", &self.name(), known)
    }

    /// Stores `value` in a place that may be filled only once.
    pub fn fill<T>(&self, place: &mut Option<T>, value: T) -> Result<()> {
        match place.replace(value) {
            Some(_) => Err(self.error(format!("`{}` is given twice, or conflicts with an earlier option", self.key))),
            None => Ok(()),
        }
    }

    pub fn flag(&self) -> Result<()> {
        match self.form {
            Form::Bare => Ok(()),
            _ => Err(self.error(format!("`{}` takes no value", self.key))),
        }
    }

    /// The tokens after the `=`, of which there is at least one. `example` shows such a value.
    pub fn value(&self, example: &str) -> Result<&[TokenTree]> {
        match &self.form {
            Form::Value(tokens) if !tokens.is_empty() => Ok(tokens),
            _ => Err(self.error(format!("`{0}` needs a value: `{0} = {example}`", self.key))),
        }
    }

    fn token(&self, example: &str) -> Result<&TokenTree> {
        match self.value(example)? {
            [_, extra, ..] => {
                Err(Error::new(extra.span(), format!("expected `,` after a value such as `{} = {example}`", self.key)))
            }
            tokens => Ok(&tokens[0]),
        }
    }

    pub fn expression(&self) -> Result<TokenStream> {
        self.value("path").map(|_| fragments::made_visible(&self.written))
    }

    /// The value of `crate`.
    pub fn crate_path(&self) -> Result<TokenStream> {
        match self.value("::path")? {
            [TokenTree::Literal(quoted)] => {
                Err(Error::new(quoted.span(), "expected a path, without quotes: `crate = ::other::tdfa`"))
            }
            _ => self.expression(),
        }
    }

    pub fn is_bare(&self) -> bool {
        matches!(self.form, Form::Bare)
    }

    pub fn of_type(&self) -> Result<Type> {
        let first = self.value("Type")?[0].span();
        opaque::parse(self.written.iter().cloned().collect())
            .map_err(|_| Error::new(first, format!("`{}` takes a type, without quotes", self.key)))
    }

    pub fn literal(&self) -> Result<Literal> {
        Literal::parse(self.value("\"…\"")?, self.key.span())
    }

    pub fn word(&self) -> Result<Ident> {
        match self.token("name")? {
            TokenTree::Ident(word) => Ok(word.unraw()),
            other => Err(Error::new(other.span(), "expected a name, without quotes")),
        }
    }

    pub fn number<T: std::str::FromStr>(&self) -> Result<T> {
        let (sign, token) = match self.value("1024")? {
            [minus, token] if is_punct(minus, '-') => ("-", token),
            _ => ("", self.token("1024")?),
        };
        let number = match token {
            TokenTree::Literal(literal) => match Lit::new(literal.clone()) {
                Lit::Int(number) => Some(number),
                _ => None,
            },
            _ => None,
        };
        let number = number.ok_or_else(|| Error::new(token.span(), format!("`{}` takes a whole number", self.key)))?;
        format!("{sign}{}", number.base10_digits())
            .parse()
            .map_err(|_| Error::new(token.span(), format!("this number is out of range for `{}`", self.key)))
    }

    pub fn choice<T: Choice>(&self) -> Result<T> {
        let token = self.token(T::ALL[0].0)?;
        let word = if let TokenTree::Ident(word) = token { word.unraw().to_string() } else { token.to_string() };
        choose(token.span(), &self.name(), &word)
    }

    /// The settings in the parentheses. `example` shows some.
    pub fn list(&self, example: &str) -> Result<Vec<Setting>> {
        match &self.form {
            Form::List(list) => settings(&items(list.clone())?),
            _ => Err(self.error(format!("`{0}` takes a list: `{0}({example})`", self.key))),
        }
    }

    /// The names in `key = name` or `key(name, …)`.
    pub fn words(&self) -> Result<Vec<Ident>> {
        if matches!(self.form, Form::Value(_)) {
            return Ok(vec![self.word()?]);
        }
        self.list("name, …")?.into_iter().map(|word| word.flag().map(|()| word.key)).collect()
    }
}

/// The value of an option that `word` names.
pub fn choose<T: Choice>(span: Span, option: &str, word: &str) -> Result<T> {
    let names: Vec<&str> = T::ALL.iter().map(|entry| entry.0).collect();
    let found = T::ALL.iter().find(|entry| entry.0 == word);
    found.map(|entry| entry.1).ok_or_else(|| unknown(span, &format!("`{option}` value"), word, &names))
}
