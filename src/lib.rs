//! Regexes with capture groups, compiled inside rustc.
//!
//! [`tdfa!`] parses a pattern, resolves its ambiguity, builds a tagged DFA and emits it as constant
//! tables. A small `no_std` runtime runs them: no heap, no start-up cost, linear time. A bad pattern
//! is a compile error.
//!
//! ```
//! use tdfa::{Regex, tdfa};
//!
//! static DATE: Regex<4> = tdfa!(r"(?<year>[0-9]{4})-([0-9]{2})-([0-9]{2})");
//!
//! let (_, [year, month, day]) = DATE.captures("due 2026-12-21").unwrap().extract();
//! assert_eq!([year, month, day], ["2026", "12", "21"]);
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Search text or bytes | [`tdfa!`], which gives a [`Regex`] or a [`bytes::Regex`] |
//! | Have one type for all patterns, as in the regex crate | [`regex!`], which gives an [`AnyRegex`] |
//! | Take the groups of one match as a tuple | [`captures!`] |
//! | Build patterns from constants | [`#[pattern]`](macro@pattern) |
//! | Tell which of many patterns match | [`set!`], which gives a [`RegexSet`] |
//! | Get every iteration of a repeated group | [`Regex::captures_with_history`] |
//! | Match input that arrives in chunks | [`stream!`] |
//! | Fill a struct or an enum from groups | [`Parse`](macro@Parse) |
//! | Cut input into tokens | [`Lexer`](macro@Lexer), and [`Paused`] for input in chunks |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `std` (default) | `alloc`; matches from an `io::Read`; vector instructions chosen at run time |
//! | `alloc` | Replacements that return strings; a growing history; `Vec` fields |
//!
//! With `default-features = false` the crate builds on bare metal.

#![no_std]
#![forbid(unsafe_code)]

#[doc(inline)]
pub use tdfa_runtime::{
    AnyCaptures, AnyRegex, CaptureMatches, CaptureNames, Captures, Collection, Groups, Haystack, History, HistoryError,
    HistoryError::HistoryFull, HistorySpans, HistoryStorage, LexError, Lexer, List, Match, Matches, NoExpand, Parse,
    ParseError, ParseIter, Paused, Progress, Reason, Regex, RegexSet, Replacer, ReplacerRef, SetMatches,
    SetMatchesIntoIter, SetMatchesIter, Spans, Split, SplitN, Stream, StreamPattern, SubCaptureMatches, Tokens,
    Verdict, bytes,
};

#[cfg(feature = "alloc")]
#[doc(inline)]
pub use tdfa_runtime::{CaptureLocations, GrowingHistory};
#[cfg(feature = "std")]
#[doc(inline)]
pub use tdfa_runtime::{ReadError, ReadMatch, ReadMatches};

/// Fills a struct or an enum from the groups of a pattern, with a generated `parse` function.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Parse)]
/// #[tdfa(r"^(?<name>[a-z]+)=(?<value>-?[0-9]+)(?: (?<unit>[a-zA-Z]+))?$")]
/// struct Reading<'a> {
///     name: &'a str,
///     value: i32,
///     unit: Option<&'a str>,
/// }
///
/// assert_eq!(Reading::parse("t=-4 C"), Ok(Reading { name: "t", value: -4, unit: Some("C") }));
/// ```
///
#[doc(inline)]
pub use __macros::Parse;

/// Compiles the rules on an enum into one automaton, with a generated `lex` function.
///
/// ```
/// #[derive(Debug, PartialEq, tdfa::Lexer)]
/// #[tdfa(skip = r"[ \t\n]+")]
/// enum Token<'a> {
///     #[tdfa(literal = "if")] If,
///     #[tdfa("[a-z]+")] Name(&'a str),
///     #[tdfa(r"(?<count>[0-9]+)(?<unit>ms|s)")] Duration { count: u32, unit: &'a str },
///     #[tdfa("[a-z]+", followed_by = r" *\(")] Call(&'a str),
/// }
///
/// let tokens: Vec<_> = Token::lex("if late 20ms").map(|(token, _span)| token.unwrap()).collect();
/// assert_eq!(tokens, [Token::If, Token::Name("late"), Token::Duration { count: 20, unit: "ms" }]);
/// ```
///
#[doc(inline)]
pub use __macros::Lexer;

/// Lets a constant stand for a literal in the other macros and in the derives' attributes, within its crate.
///
/// It leaves an ordinary constant, which `use` imports as any other. The value is a string, a byte string, another such
/// constant, or `concat!`, `stringify!` or `include_str!` of those.
///
/// ```
/// mod parts {
///     #[tdfa::pattern]
///     pub(crate) const DASHES: &str = r"\-\u{2010}-\u{2015}";
/// }
///
/// #[tdfa::pattern]
/// const JOINED: &str = concat!(r"\w+[", parts::DASHES, r"]\w+");
/// static WORDS: tdfa::Regex = tdfa::regex!(JOINED);
///
/// assert!(WORDS.is_match("well‐known") && WORDS.as_str() == JOINED);
/// ```
///
pub use tdfa_macros::pattern;

/// Compiles a pattern to a [`Regex`], or a byte-string pattern to a [`bytes::Regex`].
///
/// It is a constant expression. The syntax is the regex crate's, and options follow the pattern:
///
/// | Option | Values, default first | Meaning |
/// |---|---|---|
/// | `policy` | `leftmost`, `longest`, `posix` | Which match and groups win |
/// | `engine` | `auto`, `table`, `code`, `backtrack`, `trie`, `nfa` | Chosen by the pattern; or constant tables, generated code, linear backtracking, a tree of words, or NFA simulation |
/// | `optimize` | `speed`, `size` | What the tables are laid out for |
/// | `history` | `false`, `true` | Record every iteration of repeated groups |
/// | `lookahead` | `true`, `false` | TDFA(1), or Laurikari's TDFA(0) |
/// | `max_bytes` | a number | Larger tables are a compile error |
/// | `budget` | `1`, or more | How many times the default work the DFA may take to build |
/// | `define(name = "…", …)` | | Abbreviations, used as `(?&name)` |
/// | `define_from` | a path from the manifest's folder | A file of abbreviations, with lines `NAME pattern` |
/// | `allow(…)` | `never_matches`, `unused_group`, `nfa_fallback` | Silence a warning |
///
/// ```
/// use tdfa::tdfa;
///
/// assert!(tdfa!("(a|b)*c").is_match("abc"));
///
/// let frame = tdfa!(br"^\x7e([^\x7e]*)\x7e", policy = posix, optimize = size);
/// assert_eq!(&frame.captures(b"~data~").unwrap()[1], b"data");
///
/// let version = tdfa!(r"((?&n))\.((?&n))", define(n = "0|[1-9][0-9]*"));
/// assert_eq!(&version.captures("v1.95").unwrap()[2], "95");
/// ```
#[macro_export]
macro_rules! tdfa {
    ($($arguments:tt)*) => {
        $crate::__macros::expand!(Tdfa $crate, $($arguments)*)
    };
}

/// As [`tdfa!`], but gives an [`AnyRegex`] or a [`bytes::AnyRegex`], whose type does not count the groups.
///
/// ```
/// use tdfa::{AnyRegex, regex};
///
/// fn first_group<'h>(pattern: &AnyRegex, text: &'h str) -> Option<&'h str> {
///     Some(pattern.captures(text)?.get(1)?.as_str())
/// }
/// assert_eq!(first_group(&regex!("([a-z]+)=([0-9]+)"), "a=1"), Some("a"));
/// assert_eq!(first_group(&regex!("<(.*)>", optimize = size), "<b>"), Some("b"));
/// ```
#[macro_export]
macro_rules! regex {
    ($($arguments:tt)*) => {
        $crate::__macros::expand!(Regex $crate, $($arguments)*)
    };
}

/// Searches a haystack, and gives the leftmost match and its groups as an `Option` of a tuple.
///
/// A group that may take no part is an `Option`, so to ask for the wrong groups is a compile error. With a byte-string
/// pattern the parts are `&[u8]`. The options of [`tdfa!`] follow the haystack, but there is no `history`.
///
/// ```
/// let (_, host, port): (&str, &str, Option<&str>) = tdfa::captures!(r"(\w+)(?::(\d+))?", "localhost:80").unwrap();
/// assert_eq!((host, port), ("localhost", Some("80")));
/// ```
#[macro_export]
macro_rules! captures {
    ($pattern:expr, $haystack:expr $(, $($options:tt)*)?) => {
        ($crate::__macros::expand!(Captures $crate, $pattern, $($($options)*)?))($haystack)
    };
    ($($arguments:tt)*) => {
        ::core::compile_error!("expected a pattern, a haystack and any options: `captures!(\"([0-9]+)ms\", line)`")
    };
}

/// Compiles a list of patterns to a [`RegexSet`], or of byte-string patterns to a [`bytes::RegexSet`].
///
/// It is a constant expression. The options of [`tdfa!`] follow the list and apply to each pattern, but
/// `max_bytes` is for all together, and there is no `history`.
///
/// ```
/// let levels = tdfa::set!(["(?i)fatal|panic", r"(?&tag): (\w+)", "(?i)warn"], define(tag = "E[0-9]+"));
///
/// assert!(levels.matches("Warning, E42: disk").iter().eq([1, 2]));
/// assert_eq!(&levels.first("Warning, E42: disk").unwrap().1[1], "disk");
/// ```
#[macro_export]
macro_rules! set {
    ($($arguments:tt)*) => {
        $crate::__macros::expand!(Set $crate, $($arguments)*)
    };
}

/// Compiles a pattern to a [`Stream`], which is fed its input in chunks.
///
/// It is a constant expression, with the options of [`tdfa!`].
///
/// ```
/// use tdfa::Progress;
///
/// let mut stream = tdfa::stream!(br"\$GPGGA,([0-9.]+),");
/// assert_eq!(stream.feed(b"$GPGGA,12"), Progress::NeedMore);
/// assert!(matches!(stream.feed(b"35.19,"), Progress::Match(spans) if spans.get(1) == Some(7..14)));
/// ```
///
/// To name the type, for a field or a `static`, declare the pattern as an item:
///
/// ```
/// tdfa::stream!(pub struct Reply = br"(OK|ERROR)\r\n", optimize = size);
///
/// const FRESH: tdfa::Stream<Reply> = tdfa::Stream::new();
/// ```
#[macro_export]
macro_rules! stream {
    ($($arguments:tt)*) => {
        $crate::__macros::expand! { Stream $crate, $($arguments)* }
    };
}

#[doc(hidden)]
pub use tdfa_runtime::__private;

/// The tables of `\w` and the like, which all the patterns of a program share.
#[doc(hidden)]
pub mod __unicode {
    tdfa_macros::unicode!();
}

#[doc(hidden)]
pub mod __macros {
    pub use tdfa_macros::not_a_pattern;

    // This is where a plan learns of its target. `--cfg tdfa_bare_metal` lets the tests take the plans of firmware on
    // any machine.
    cfg_select! {
        target_pointer_width = "16" => {
            pub use tdfa_macros::{
                SixteenBitLexer as Lexer, SixteenBitParse as Parse, SixteenBitStreamPattern as StreamPattern,
                sixteen_bit_expand as expand,
            };
        }
        any(target_os = "none", tdfa_bare_metal) => {
            pub use tdfa_macros::{
                BareMetalLexer as Lexer, BareMetalParse as Parse, BareMetalStreamPattern as StreamPattern,
                bare_metal_expand as expand,
            };
        }
        // These systems provide a page of memory only when it is used, so they can afford the cache of lazy DFAs.
        all(
            target_has_atomic = "32",
            any(target_pointer_width = "64", target_os = "linux", target_os = "android", windows, target_family = "wasm"),
        ) => {
            pub use tdfa_macros::{Lexer, Parse, StreamPattern, expand};
        }
        _ => {
            pub use tdfa_macros::{
                EmbeddedLexer as Lexer, EmbeddedParse as Parse, EmbeddedStreamPattern as StreamPattern,
                embedded_expand as expand,
            };
        }
    }
}

/// Runs the examples of the manual as tests.
#[cfg(doctest)]
mod manual {
    macro_rules! pages {
        ($($name:ident)*) => {$(
            #[doc = include_str!(concat!("../docs/", stringify!($name), ".md"))]
            mod $name {}
        )*};
    }
    pages!(around command cost firmware internals large lexer limits migrating parse performance chunks policies records search sets streams syntax);

    #[doc = include_str!("../README.md")]
    mod readme {}
}
