//! What the compiler is asked to do.

pub mod definitions;
mod options;

pub use options::{Choice, Engine, Groups, Lint, Optimize, Options, Policy, Target};
pub use tdfa_format::plan::{Shortcut, Shortcuts};

use crate::{
    diagnostic::Diagnostic,
    source::{Place, Source, SourceId},
};
use std::borrow::Cow;

/// Which macro the program is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Regex,
    Stream,
    /// A search for the alternation of the rules.
    Parse,
    /// An anchored match of the longest rule.
    Lexer,
}

#[derive(Clone, Debug)]
pub struct Rule {
    /// What warnings call it.
    pub name: String,
    pub pattern: SourceId,
    pub followed_by: Option<SourceId>,
    /// The lexer modes in which it applies.
    pub modes: Vec<usize>,
    /// Whether a lexer does nothing with its matches.
    pub silent: bool,
    /// Warnings silenced for this rule alone.
    pub allowed: Vec<Lint>,
}

impl Rule {
    pub fn new(pattern: SourceId) -> Self {
        Self { name: String::new(), pattern, followed_by: None, modes: vec![0], silent: false, allowed: Vec::new() }
    }
}

#[derive(Clone, Debug)]
pub struct Request {
    pub usage: Usage,
    /// Whether the haystack is `str`, and not `[u8]`.
    pub text: bool,
    pub sources: Vec<Source>,
    pub rules: Vec<Rule>,
    pub options: Options,
}

impl Request {
    /// A request for one pattern.
    pub fn new(usage: Usage, pattern: &str, text: bool, options: Options) -> Self {
        let mut request = Self { usage, text, sources: Vec::new(), rules: Vec::new(), options };
        let pattern = request.add_source(pattern, None);
        request.rules.push(Rule::new(pattern));
        request
    }

    pub fn add_source(&mut self, text: &str, name: Option<&str>) -> SourceId {
        self.sources.push(Source { text: text.to_owned(), name: name.map(str::to_owned), origin: None });
        SourceId(self.sources.len() - 1)
    }

    pub(crate) fn giving_up(&self, given_up: Shortcuts) -> Cow<'_, Self> {
        match self.options.given_up.and(given_up) {
            given_up if given_up == self.options.given_up => Cow::Borrowed(self),
            given_up => Cow::Owned(Self { options: Options { given_up, ..self.options.clone() }, ..self.clone() }),
        }
    }

    pub fn modes(&self) -> usize {
        self.rules.iter().flat_map(|rule| &rule.modes).max().map_or(1, |last| last + 1)
    }

    /// All of a source.
    pub fn whole(&self, source: SourceId) -> Place {
        Place { source, start: 0, end: self.sources[source.0].text.len() }
    }

    /// The message, the line at fault with a caret under the place, and any help.
    pub fn render(&self, diagnostic: &Diagnostic) -> String {
        diagnostic.render(&self.sources)
    }
}

/// A byte-string literal as a pattern: bytes that are not ASCII become `\xNN`.
pub fn pattern_from_bytes(bytes: &[u8]) -> String {
    let (mut pattern, mut escaped) = (String::new(), false);
    for &byte in bytes {
        if byte.is_ascii() {
            pattern.push(byte as char);
        } else {
            pattern += &format!("{}x{byte:02X}", if escaped { "" } else { "\\" });
        }
        escaped = byte == b'\\' && !escaped;
    }
    pattern
}

/// A pattern that matches exactly `bytes`, which for `text` are UTF-8.
pub fn pattern_for_literal(bytes: &[u8], text: bool) -> String {
    if text {
        return regex_syntax::escape(&String::from_utf8_lossy(bytes));
    }
    let escape = |&byte: &u8| match byte {
        0x80.. => format!("\\x{byte:02X}"),
        _ => regex_syntax::escape(&(byte as char).to_string()),
    };
    bytes.iter().map(escape).collect()
}
