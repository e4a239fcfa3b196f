//! Every macro in the least friendly crate: no `std`, the dependency renamed, lints at their
//! strictest, and the names that an expansion might lean on taken by something else.

#![no_std]
#![forbid(
    unsafe_code,
    unused,
    missing_docs,
    non_snake_case,
    non_upper_case_globals,
    unreachable_pub,
    unused_qualifications
)]
#![deny(warnings, clippy::pedantic, rust_2018_idioms)]

/// Not the real one.
pub mod core {}
/// Not the real one.
pub mod tdfa {}
/// Not the real one.
pub struct Result;
/// Not the real one.
pub struct Some;
/// Not the real one.
pub struct None;
/// Not the real one.
pub struct Ok;
/// Not the real one.
pub struct Err;
/// Not the real one.
pub struct Option;

#[re::pattern]
const DIGIT: &str = "[0-9]";
/// A number.
#[re::pattern(crate = ::re)]
pub const NUMBER: &str = concat!(DIGIT, "+");

/// A pattern for each engine.
pub static PATTERNS: [re::Regex<3>; 4] = [
    re::tdfa!(r"(?<key>\w+)=(\d)+"),
    re::tdfa!(r"(?<key>\w+)=(\d)+", engine = code, history = true),
    re::tdfa!(r"(?<key>\w+)=(\d)+", engine = nfa, policy = posix),
    re::tdfa!(r"(?<key>\w+)=(\d)+", optimize = size),
];

/// Patterns with any number of groups.
pub static ANY: [re::AnyRegex; 2] = [re::regex!("(a)(b)"), re::regex!(concat!(stringify!(a), include_str!("b.re")))];

/// A set for each way of running one.
pub static SETS: [re::RegexSet; 3] = [
    re::set!(["word", r"\b(key)=", "xx.{0,300}yy$"]),
    re::set!(["word", r"\b(key)=", "xx"], engine = code),
    re::set!(["word", r"\b(key)=", "xx"], optimize = size),
];

re::stream!(
    /// A line.
    pub struct Line = b"(.*)\n"
);

/// A setting.
#[derive(re::Parse)]
#[tdfa(concat!("(?<key>[a-z]+)=(?:(?<values>", NUMBER, "),?)+(?<unit>[a-z]+)?"), engine = code, crate = ::re)]
pub struct Setting<'a> {
    /// Its name.
    pub key: &'a str,
    /// Its numbers.
    pub values: re::List<u8, 4>,
    /// Their unit.
    pub unit: ::core::option::Option<&'a str>,
}

/// A token.
#[derive(re::Lexer)]
#[tdfa(skip = " +", crate = ::re)]
pub enum Token {
    /// A number.
    #[tdfa("[0-9]+", callback = |token, _| re::Verdict::Emit(token))]
    Number(u32),
    /// A quote.
    #[tdfa(literal = "'", push = quoted)]
    #[tdfa("[^']*'", mode = quoted, pop)]
    Quote,
}

/// Not the real one.
pub struct Default;

/// Several settings.
#[derive(re::Parse)]
#[tdfa("(?<on>!)?(?<size>[0-9]+)?(?:;(?<settings>[^;]+)?)+", crate = ::re)]
pub struct Settings<'a> {
    /// Whether they are marked.
    #[tdfa(flag)]
    pub on: bool,
    /// Their size.
    #[tdfa(default)]
    pub size: Size,
    /// Each of them.
    #[tdfa(nested, collect)]
    pub settings: re::List<::core::option::Option<Setting<'a>>, 2>,
}

/// A number.
#[derive(Default, re::Parse)]
#[tdfa("[0-9]+", from_str, with = str::parse::<u8>, crate = ::re)]
pub struct Size(pub u8);

/// An error.
pub struct Fault;

/// A token with its line.
#[derive(re::Lexer)]
#[tdfa(extras = u32, error = Fault, groups = named, crate = ::re, on_error = |_, _| Fault)]
#[tdfa(skip = "\n", callback = |tokens| tokens.extras += 1)]
pub enum Placed<S> {
    /// A word.
    #[tdfa("(a|b)+", priority = 1)]
    Word(S),
    /// Anything else.
    #[tdfa(".", build = |tokens| tokens.extras)]
    Other(u32),
}

/// Whether all of the above give the right answers.
#[must_use]
pub fn works() -> bool {
    PATTERNS.iter().all(|regex| regex.captures("a key=12").is_some_and(|caps| &caps["key"] == "key" && &caps[2] == "2"))
        && matches!(re::Stream::<Line>::new().feed("a\n"), re::Progress::Match(_))
        && ANY.iter().all(|regex| regex.captures("ab").is_some_and(|caps| caps.iter().flatten().count() > 1))
        && SETS.iter().all(|set| {
            set.matches("key=word").iter().eq([0, 1]) && set.first("key=").is_some_and(|first| &first.1[1] == "key")
        })
        && matches!(re::stream!("é").feed("é"), re::Progress::Match(_))
        && Setting::parse("t=1,2ms").is_ok_and(|setting| setting.values.iter().eq(&[1, 2]) && setting.unit.is_some())
        && Setting::mismatch("t=1;").is_some_and(|at| at == 3)
        && re::captures!(concat!("(", NUMBER, ")(ms)?"), "20s")
            .is_some_and(|(_, count, unit)| count == "20" && unit.is_none())
        && ANY[0].find_anchored("aab", 0).is_none()
        && PATTERNS.iter().all(|regex| regex.captures_anchored("a key=12", 3).is_some_and(|caps| &caps["key"] == "ey"))
        && Token::lex("1 'a'").filter(|token| token.0.is_ok()).count() == 3
        && Token::lex_partial("1 2").count() == 1
        && Settings::parse("!7;;t=1").is_ok_and(|all| all.on && all.size.0 == 7 && all.settings[1].is_some())
        && Placed::<&str>::lex_with("a\n?", 1)
            .any(|token| matches!(token.0, ::core::result::Result::Ok(Placed::Other(2))))
}
