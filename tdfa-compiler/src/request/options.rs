//! The options of a request, and the names of their values.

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

/// The option `engine`. With `auto` the plan chooses.
impl Choice for Option<Engine> {
    const ALL: &[(&str, Self)] = &{
        let (mut all, mut index) = ([("auto", None); 1 + Engine::ALL.len()], 0);
        while index < Engine::ALL.len() {
            all[1 + index] = (Engine::ALL[index].0, Some(Engine::ALL[index].1));
            index += 1;
        }
        all
    };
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
    pub bit_parallel: bool,
    /// Whether Unicode properties are shared with other patterns.
    pub share: bool,
    /// The backtracker's steps for each byte. With any given, its Pike VM gets the least memory that will do.
    pub fuel: Option<u8>,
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
            bit_parallel: true,
            share: true,
            fuel: None,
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
