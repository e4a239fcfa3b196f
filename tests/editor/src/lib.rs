//! Sound code that rust-analyzer hands to the macros otherwise than rustc does. `.ci/editor` has it look for errors.

pub mod inner;

// It puts parentheses round each `expr`.
macro_rules! everywhere {
    ($pattern:expr, $list:expr, $bytes:expr, $option:meta, $path:expr) => {
        pub static PLAIN: tdfa::Regex = tdfa::regex!($pattern);
        pub static WHOLE: tdfa::Regex<1> = tdfa::tdfa!(concat!("^", $pattern, $bytes, "$"));
        pub static SETS: [tdfa::RegexSet; 2] = [tdfa::set!($list), tdfa::set!(["a", $pattern])];
        pub static WITH_OPTIONS: tdfa::Regex =
            tdfa::regex!("(?&a)(?&Z)", max_bytes = $bytes, $option, define(a = $pattern), define_from = $path);
        tdfa::stream!(pub struct Streamed = $pattern);

        #[tdfa::pattern]
        pub const CONSTANT: &str = $pattern;

        #[derive(tdfa::Parse)]
        #[tdfa($pattern)]
        pub struct Value(pub String);

        #[derive(tdfa::Lexer)]
        #[tdfa(skip = $pattern)]
        pub enum Token {
            #[tdfa(literal = concat!($pattern, "x"))]
            Only,
        }
    };
}
everywhere!(concat!("a", "b"), &["a", concat!("b", "c")], 100_000, policy = posix, concat!("src/", "shared.txt"));

#[tdfa::pattern]
const JOINED: &str = concat!(CONSTANT, inner::READ);

#[derive(tdfa::Parse)]
#[tdfa(concat!(JOINED, "(?:([0-9]),)*"))]
pub struct Numbers(pub tdfa::List<u8, { if true { 3 } else { 4 } }>);

pub fn first(text: &str) -> Option<&str> {
    let (_, first, _) = tdfa::captures!(concat!("(", JOINED, ")(b)?"), text)?;
    (Numbers::parse(text).is_ok() && Token::lex(text).count() > 0).then_some(first)
}

/// The one error that it must find, which shows that it expands the macros. A build passes over it.
#[cfg(rust_analyzer)]
pub static UNCLOSED: tdfa::Regex = tdfa::regex!("(");
