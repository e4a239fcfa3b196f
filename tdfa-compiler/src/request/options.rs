//! The options of a request, and the names of their values.

use tdfa_format::plan::{SHORTCUTS, Shortcut, Shortcuts};

/// Defines an option whose values have names. The first is the default.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $first:ident = $first_text:literal $(, $variant:ident = $text:literal)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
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

impl Choice for Shortcut {
    const ALL: &[(&str, Self)] = SHORTCUTS;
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
    /// What the program is compiled for, from the largest to the smallest. `Embedded` is a small system with an
    /// operating system, such as ESP-IDF.
    Target { Hosted = "hosted", Embedded = "embedded", BareMetal = "bare-metal", SixteenBit = "16-bit" }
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
    pub target: Target,
    /// The shortcuts that the plan does without, since with them it broke a limit on size.
    pub given_up: Shortcuts,
    /// The switches below are for tests and experiments; no documented option sets them.
    pub optimize_automaton: bool,
    pub without: Shortcuts,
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
            target: Target::Hosted,
            given_up: Shortcuts::NONE,
            without: Shortcuts::NONE,
            fuel: None,
            frames: None,
        }
    }
}

impl Options {
    /// Why these options rule `shortcut` out, if they do.
    pub fn refusal(&self, shortcut: Shortcut) -> Option<&'static str> {
        match self.target {
            _ if self.without.has(shortcut) => Some("it is switched off"),
            _ if self.optimize == Optimize::Size && !Shortcuts::KEPT_FOR_SIZE.has(shortcut) => {
                Some("`optimize = size` leaves it out")
            }
            Target::BareMetal | Target::SixteenBit if Shortcuts::HOSTED_ONLY.has(shortcut) => {
                Some("bare metal leaves it out")
            }
            target if target != Target::Hosted && Shortcuts::CACHED.has(shortcut) => {
                Some("an embedded system has no cache for it")
            }
            _ if self.given_up.has(shortcut) => Some("it is given up to keep to a limit on size"),
            _ => None,
        }
    }

    pub fn allows(&self, shortcut: Shortcut) -> bool {
        self.refusal(shortcut).is_none()
    }

    pub fn without(&self, shortcuts: Shortcuts) -> Self {
        Self { without: self.without.and(shortcuts), ..self.clone() }
    }
}
