//! The error messages for invalid patterns. Where a hint suggests another spelling, the two match the same input.

use crate::{
    budget::{MAX_NESTING, MAX_REPEAT},
    diagnostic::Diagnostic,
    source::{Place, SourceId},
};
use regex_syntax::{ast, hir};

const BACKREFERENCES: (&str, &str) =
    ("backreferences are not supported", "capture both parts, and check in your own code that they are equal");
const RECURSION: (&str, &str) = (
    "recursion is not supported",
    "name a part with `define(name = \"…\")` and use it as `(?&name)`; for nesting, use a lexer with modes",
);

/// Syntax of other engines, by how it starts.
const FOREIGN: &[(&[&str], (&str, &str))] = &[
    (&["(?P=", "\\k", "\\g"], BACKREFERENCES),
    (&["(?R)", "(?P>", "(?0", "(?1", "(?2", "(?3", "(?4", "(?5", "(?6", "(?7", "(?8", "(?9", "(?+"], RECURSION),
    (
        &["(?>"],
        (
            "atomic groups are not supported",
            "one that holds only a repeat of one character or class is a possessive repeat: `(?>[a-z]+)` is `[a-z]++`",
        ),
    ),
    (&["(?("], ("conditionals are not supported", "write each case as an alternative")),
    (
        &["(?|"],
        (
            "branch reset groups are not supported",
            "number the groups of each branch apart, and read those that took part, as `extract` does",
        ),
    ),
    (
        &["(?#"],
        ("comment groups are not supported", "take it out; the parts of a `concat!` can have comments between them"),
    ),
    (&["(?'"], ("names in quotes are not supported", "write `(?<name>…)`")),
    (&["(?&"], ("this is not the name of an abbreviation", "write `(?&name)`, with letters, digits and `_`")),
    (&["(*"], ("backtracking verbs are not supported", "if a star is meant, write `\\*`")),
    (&["\\Z"], ("`\\Z` is not supported", "write `(?=\\n?\\z)`")),
    (
        &["\\G"],
        (
            "`\\G` is not supported",
            "take it out, and call `find_anchored` or `captures_anchored` with the offset; in a lexer, each token starts where the last one ended",
        ),
    ),
    (
        &["\\K"],
        ("`\\K` is not supported", "put a group around what follows it, and read that group in place of the match"),
    ),
    (&["\\Q", "\\E"], ("`\\Q…\\E` is not supported", "put a backslash before each special character")),
    (&["\\R"], ("`\\R` is not supported", "in text, write `(?:\\r\\n|\\r(?!\\n)|[\\n-\\f\\x85\\u{2028}\\u{2029}])`")),
    (
        &["\\h"],
        (
            "`\\h` is not supported",
            "in text, write `[\\t\\p{Zs}\\u{180E}]` for PCRE2's blanks, or `[0-9A-Fa-f]` for Oniguruma's hex digit",
        ),
    ),
    (&["\\N"], ("`\\N` is not supported", "write `[^\\n]`")),
    (&["\\X"], ("`\\X` is not supported", "cut the text into graphemes first, as the unicode-segmentation crate does")),
    (&["\\e", "\\c"], ("this escape for a control character is not supported", "write it in hex, such as `\\x1B`")),
    (&["\\0", "\\o"], ("octal escapes are not supported", "write it in hex, such as `\\x00`")),
];

pub fn place(source: SourceId, span: &ast::Span) -> Place {
    Place { source, start: span.start.offset, end: span.end.offset }
}

/// The foreign syntax that covers the start of `place`, if any does.
fn foreign(text: &str, place: Place) -> Option<Diagnostic> {
    FOREIGN.iter().find_map(|(prefixes, (message, help))| {
        prefixes.iter().find_map(|prefix| {
            let earliest =
                if prefix.starts_with('(') { place.start.saturating_sub(prefix.len() - 1) } else { place.start };
            let start = (earliest..=place.start)
                .find(|&start| text.get(start..).is_some_and(|rest| rest.starts_with(prefix)))?;
            Some(Diagnostic::new(Place { start, end: start + prefix.len(), ..place }, *message).help(*help))
        })
    })
}

/// `(?R)` sets the CRLF flag, but before a repeat it was surely meant as recursion.
fn repeated_recursion(text: &str, place: Place) -> Option<Diagnostic> {
    let start = text.get(..place.start)?.strip_suffix("(?R)")?.len();
    Some(recursion(Place { start, end: place.start, ..place }))
}

pub fn recursion(place: Place) -> Diagnostic {
    Diagnostic::new(place, RECURSION.0).help(RECURSION.1)
}

pub fn too_deep(place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("the pattern nests deeper than the limit of {MAX_NESTING} levels"))
        .help("each group, repeat, alternation and sequence is a level; remove groups that are not needed")
}

pub fn count_too_large(place: Place) -> Diagnostic {
    Diagnostic::new(place, format!("this count exceeds the limit of {MAX_REPEAT} for a repeat")).help(
        "if the pattern must match all of the input, repeat without a bound, and check the length after the match",
    )
}

pub fn in_syntax(text: &str, source: SourceId, error: &ast::Error) -> Diagnostic {
    use ast::ErrorKind::*;
    let place = place(source, error.span());
    let plain = Diagnostic::new(place, error.kind().to_string());
    match error.kind() {
        NestLimitExceeded(_) => too_deep(Place { end: place.start + 1, ..place }),
        DecimalInvalid => count_too_large(place),
        UnsupportedBackreference => {
            foreign(text, place).unwrap_or_else(|| Diagnostic::new(place, BACKREFERENCES.0).help(BACKREFERENCES.1))
        }
        UnsupportedLookAround => Diagnostic::new(place, "the opening of an assertion cannot have a space in it"),
        FlagUnrecognized | EscapeUnrecognized => foreign(text, place).unwrap_or(plain),
        RepetitionMissing => foreign(text, place)
            .or_else(|| repeated_recursion(text, place))
            .unwrap_or_else(|| plain.help("to match the character itself, put a backslash before it")),
        RepetitionCountDecimalEmpty if text[place.start..].starts_with(',') => {
            plain.help("write `{0,n}` for a count, or `\\{,n}` for the text")
        }
        RepetitionCountDecimalEmpty | RepetitionCountUnclosed => plain.help("to match a brace, write `\\{`"),
        ClassRangeLiteral if text[place.start..].starts_with("(?&") => {
            Diagnostic::new(place, "an abbreviation cannot be an end of a range").help("to match a dash, write `\\-`")
        }
        GroupUnclosed => plain.help("add a `)`, or write `\\(` to match a parenthesis"),
        GroupUnopened => plain.help("to match a parenthesis, write `\\)`"),
        ClassUnclosed => plain.help("add a `]`, or write `\\[` to match a bracket"),
        _ => plain,
    }
}

pub fn not_utf8(place: Place) -> Diagnostic {
    Diagnostic::new(place, "this can match bytes that are not UTF-8, but the pattern searches text")
        .help("turn Unicode on again with `(?u)`, or write the pattern as a byte string, `br\"…\"`")
}

pub fn in_leaf(source: SourceId, error: &hir::Error) -> Diagnostic {
    let place = place(source, error.span());
    match error.kind() {
        hir::ErrorKind::InvalidUtf8 => not_utf8(place),
        hir::ErrorKind::UnicodeNotAllowed => {
            Diagnostic::new(place, "this needs Unicode, which is off here").help("turn it on with `(?u)`")
        }
        kind => Diagnostic::new(place, kind.to_string()),
    }
}
