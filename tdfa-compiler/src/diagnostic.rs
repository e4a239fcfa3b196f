//! Errors and warnings, and how they are shown.
//!
//! Stable Rust cannot point inside a literal, so the message itself quotes the line of the pattern
//! and draws the caret.

use crate::{
    request::Lint,
    source::{Place, Source},
};
use regex_syntax::hir::{Class, ClassUnicode, HirKind};

#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub message: String,
    pub place: Place,
    pub help: Option<String>,
}

/// A diagnostic that `allow(…)` can silence, with its kind.
pub type Warning = (Lint, Diagnostic);

/// How many characters of a long line are shown on each side of the caret, and under it.
const CONTEXT: usize = 40;

impl Diagnostic {
    pub fn new(place: Place, message: impl Into<String>) -> Self {
        Self { message: message.into(), place, help: None }
    }

    pub fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    pub(crate) fn render(&self, sources: &[Source]) -> String {
        let Source { text, name, origin } = &sources[self.place.source.0];
        let start = text.floor_char_boundary(self.place.start);
        let end = text.ceil_char_boundary(self.place.end).max(start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);

        let mut before: Vec<char> = text[line_start..start].chars().rev().take(CONTEXT + 1).collect();
        if before.len() > CONTEXT {
            before[CONTEXT] = '…';
        }
        let before = printable(&before.into_iter().rev().collect::<String>());
        let end = end.min(line_end).min(text[start..].char_indices().nth(CONTEXT).map_or(end, |(at, _)| start + at));
        let marked = printable(&text[start..end]);
        let mut after: String = text[end..line_end].chars().take(CONTEXT).collect();
        if end + after.len() < line_end {
            after.push('…');
        }

        let mut out = printable(&self.message);
        let line = text[..start].matches('\n').count() + 1;
        match (name, text.contains('\n')) {
            (Some(name), _) if let Some(origin) = origin => {
                out += &format!("\nin the abbreviation `{}`, at {origin}:", printable(name))
            }
            (Some(name), true) => out += &format!("\nin line {line} of the abbreviation `{}`:", printable(name)),
            (Some(name), false) => out += &format!("\nin the abbreviation `{}`:", printable(name)),
            (None, true) => out += &format!("\nin line {line} of the pattern:"),
            (None, false) => {}
        }
        let (indent, carets) = (" ".repeat(width(&before)), "^".repeat(width(&marked).max(1)));
        out += &format!("\n    {before}{marked}{}\n    {indent}{carets}", printable(&after));
        if let Some(help) = &self.help {
            out += &format!("\nhelp: {}", printable(help));
        }
        out
    }
}

/// `text` with an escape for each character that would move a terminal's cursor or reorder a line.
pub fn printable(text: &str) -> String {
    let mut out = String::new();
    for c in text.chars() {
        if c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' | '\u{200D}'..='\u{200F}') {
            out.extend(c.escape_default());
        } else {
            out.push(c);
        }
    }
    out
}

/// `input` as a string literal if it is `text`, and otherwise as a byte string.
pub fn quoted(input: &[u8], text: bool) -> String {
    match str::from_utf8(input) {
        Ok(input) if text => format!("{input:?}"),
        _ => format!("b\"{}\"", input.escape_ascii()),
    }
}

/// The columns that a terminal gives `text`.
fn width(text: &str) -> usize {
    if text.is_ascii() {
        return text.len();
    }
    let class = |pattern: &str| match regex_syntax::parse(pattern).map(|hir| hir.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class,
        _ => ClassUnicode::empty(),
    };
    let none = class(r"[\p{Mn}\p{Me}\p{Cf}\x{1160}-\x{11FF}]");
    let double = class(
        r"[\p{Emoji_Presentation}\x{1100}-\x{115F}\x{2E80}-\x{303E}\x{3041}-\x{A4CF}\x{AC00}-\x{D7A3}\x{F900}-\x{FAFF}\x{FE30}-\x{FE6F}\x{FF01}-\x{FF60}\x{FFE0}-\x{FFE6}\x{20000}-\x{3FFFD}--\p{Regional_Indicator}]",
    );
    let has = |class: &ClassUnicode, c: char| class.iter().any(|range| (range.start()..=range.end()).contains(&c));
    text.chars().map(|c| if has(&none, c) { 0 } else { 1 + has(&double, c) as usize }).sum()
}

/// Whether one name denies what the other says, however few letters they differ in.
fn are_opposites(one: &str, other: &str) -> bool {
    const DENIALS: [&str; 7] = ["no", "un", "dis", "never", "anti", "de", "without"];
    const PAIRS: [[&str; 2]; 10] = [
        ["min", "max"],
        ["behind", "ahead"],
        ["preced", "follow"],
        ["short", "long"],
        ["right", "left"],
        ["always", "never"],
        ["dfa", "nfa"],
        ["from_", "to_"],
        ["first", "last"],
        ["start", "end"],
    ];
    let (one, other) = (one.to_lowercase(), other.to_lowercase());
    [(&one, &other), (&other, &one)].into_iter().any(|(one, other)| {
        // A name that only starts alike, as `nome` and `name` do, is no longer for it.
        let denies =
            |denial: &&str| one.starts_with(denial) && !other.starts_with(denial) && one.len() > other.len() + 1;
        let has_only = |name: &str, [this, that]: [&str; 2]| name.contains(this) && !name.contains(that);
        DENIALS.iter().any(denies) || PAIRS.iter().any(|&[a, b]| has_only(one, [a, b]) && has_only(other, [b, a]))
    })
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'c>(word: &str, candidates: impl IntoIterator<Item = &'c str>) -> Option<&'c str> {
    let candidates = candidates.into_iter().filter(|candidate| !are_opposites(word, candidate));
    let word: Vec<char> = word.to_lowercase().chars().take(64).collect();
    let distance = |candidate: &str| {
        let mut row: Vec<usize> = (0..=word.len()).collect();
        for (index, c) in candidate.to_lowercase().chars().take(64).enumerate() {
            let mut diagonal = std::mem::replace(&mut row[0], index + 1);
            for (column, &d) in word.iter().enumerate() {
                let best = (diagonal + (c != d) as usize).min(row[column] + 1).min(row[column + 1] + 1);
                diagonal = std::mem::replace(&mut row[column + 1], best);
            }
        }
        row[word.len()]
    };
    let scored = candidates.map(|candidate| (distance(candidate), candidate));
    scored.filter(|&(distance, _)| distance <= word.len().div_ceil(3)).min_by_key(|entry| entry.0).map(|entry| entry.1)
}

/// "`a`, `b` or `c`".
pub fn one_of<'c>(names: impl IntoIterator<Item = &'c str>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, rest)) if !rest.is_empty() => format!("{} or {last}", rest.join(", ")),
        _ => names.concat(),
    }
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn a_slip_is_mended_but_no_name_of_the_opposite_meaning_is_offered() {
        let known = [
            "followed_by",
            "lookahead",
            "max_bytes",
            "allow",
            "nested",
            "named",
            "with",
            "nfa",
            "from_str",
            "unused_group",
            "never_matches",
            "default",
            "define",
        ];
        for word in [
            "not_followed_by",
            "unfollowed_by",
            "lookbehind",
            "no_lookahead",
            "min_bytes",
            "disallow",
            "unnested",
            "unnamed",
            "without",
            "dfa",
            "used_group",
            "always_matches",
            "no_default",
            "undefine",
        ] {
            assert_eq!(nearest(word, known), None, "{word}");
        }
        for (word, meant) in [
            ("folowed_by", "followed_by"),
            ("nomed", "named"),
            ("max_byte", "max_bytes"),
            ("defaults", "default"),
            ("nest", "nested"),
        ] {
            assert_eq!(nearest(word, known), Some(meant));
        }
    }
}
