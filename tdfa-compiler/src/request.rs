//! What the compiler is asked to do.

use crate::diagnostic::{Diagnostic, Place};

/// Defines an option whose values have names. The first is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $first:ident = $first_text:literal $(, $variant:ident = $text:literal)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        pub enum $name {
            #[default]
            $first,
            $($variant),*
        }

        impl Choice for $name {
            const ALL: &[(&str, Self)] = &[($first_text, Self::$first) $(, ($text, Self::$variant))*];
        }
    };
}

/// An option with named values.
pub trait Choice: Copy + PartialEq + 'static {
    const ALL: &[(&str, Self)];

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|entry| entry.1 == self).map_or("", |entry| entry.0)
    }
}

impl Choice for bool {
    const ALL: &[(&str, Self)] = &[("false", false), ("true", true)];
}

choice! {
    /// How ambiguity is resolved.
    Policy { Leftmost = "leftmost", Longest = "longest", Posix = "posix" }
}
choice! {
    /// What runs the pattern.
    Engine { Table = "table", Code = "code", Nfa = "nfa", Backtrack = "backtrack", Trie = "trie" }
}
choice! {
    /// What the tables are laid out for.
    Optimize { Speed = "speed", Size = "size" }
}
choice! {
    /// Which parentheses capture.
    Groups { All = "all", Named = "named" }
}
choice! {
    /// A kind of warning, as `allow(…)` names it.
    Lint {
        NeverMatches = "never_matches",
        UnusedGroup = "unused_group",
        ShadowedRule = "shadowed_rule",
        ShadowedBranch = "shadowed_branch",
        ImplicitGroup = "implicit_group",
        NfaFallback = "nfa_fallback"
    }
}

#[derive(Clone, Debug)]
pub struct Options {
    /// If none is named, `leftmost`, or in a lexer `longest`.
    pub policy: Option<Policy>,
    /// If none is named, tables, or for a large pattern the trie, the backtracker or the NFA.
    pub engine: Option<Engine>,
    pub optimize: Optimize,
    pub groups: Groups,
    pub history: bool,
    pub lookahead: bool,
    pub max_bytes: Option<usize>,
    /// How many times the default work and memory determinization may take.
    pub budget: u32,
    pub allowed: Vec<Lint>,
    /// The switches below are for tests and experiments; no documented option sets them.
    pub optimize_automaton: bool,
    pub accelerate: bool,
    pub prefilter: bool,
    pub stencils: bool,
    /// Whether Unicode properties are shared with other patterns.
    pub share: bool,
    /// The backtracker's steps for each byte. With any given, its simulation gets the least memory that will do.
    pub credit: Option<u8>,
    /// The most frames that it gets.
    pub frames: Option<u8>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            policy: None,
            engine: None,
            optimize: Optimize::Speed,
            groups: Groups::All,
            history: false,
            lookahead: true,
            max_bytes: None,
            budget: 1,
            allowed: Vec::new(),
            optimize_automaton: true,
            accelerate: true,
            prefilter: true,
            stencils: true,
            share: true,
            credit: None,
            frames: None,
        }
    }
}

impl Options {
    /// What to try next if the tables exceed `max_bytes`. Segments and filters are only there for speed, and a shared
    /// property can be larger than a pattern's own table.
    pub fn leaner(&self) -> Option<Self> {
        self.max_bytes?;
        match self.optimize {
            Optimize::Speed if self.accelerate || self.prefilter => {
                Some(Self { accelerate: false, prefilter: false, ..self.clone() })
            }
            _ => self.share.then(|| Self { share: false, ..self.clone() }),
        }
    }
}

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

/// An index into [`Request::sources`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SourceId(pub usize);

/// The text of one pattern or abbreviation.
#[derive(Clone, Debug)]
pub struct Source {
    pub text: String,
    /// The name that `(?&name)` calls it by, if it is an abbreviation.
    pub name: Option<String>,
    /// `file:line`, if it is from a file of abbreviations.
    pub origin: Option<String>,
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
