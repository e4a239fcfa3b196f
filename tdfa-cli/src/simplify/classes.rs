//! Writes a set of symbols as briefly as it can.

use super::ranges::{self, Ranges, SURROGATES, subtract};
use regex_syntax::{ParserBuilder, hir::HirKind};
use std::collections::HashSet;
use tdfa_compiler::{diagnostic::printable, expression::unicode, request::Request};

/// How many of the Unicode properties that a pattern names are tried, and the bytes of the longest.
const MAX_PROPERTIES: usize = 16;
const MAX_NAME: usize = 64;

pub struct Speller {
    text: bool,
    all: Ranges,
    /// The classes that have a name, largest first.
    named: Vec<(String, Ranges)>,
    /// The characters that the pattern has as themselves.
    written: HashSet<char>,
}

/// An escape for a character, or in a pattern of bytes for a byte.
pub fn escape(point: u32, byte: bool) -> String {
    match point {
        0x07 | 0x09..=0x0D => format!("\\{}", b"a tnvfr"[point as usize - 7] as char),
        _ if point < 0x80 || byte => format!("\\x{point:02X}"),
        _ => format!("\\x{{{point:X}}}"),
    }
}

/// Whether a terminal may be given it as it is.
pub fn is_harmless(c: char) -> bool {
    printable(c.encode_utf8(&mut [0; 4])).len() == c.len_utf8()
}

/// What follows each `\p` and `\P` in `pattern`, as `L` or `{Greek}`.
fn properties(pattern: &str) -> impl Iterator<Item = &str> {
    let rests = pattern.match_indices('\\').filter_map(|(at, _)| pattern[at + 1..].strip_prefix(['p', 'P']));
    let names = rests.filter_map(|rest| {
        rest.get(
            ..if rest.starts_with('{') { rest.bytes().take(MAX_NAME).position(|byte| byte == b'}')? + 1 } else { 1 },
        )
    });
    names.filter(|name| name.chars().all(|c| c.is_ascii_graphic() || c == ' '))
}

/// The set that `class` stands for.
fn read(class: &str, text: bool) -> Option<Ranges> {
    let hir = ParserBuilder::new().unicode(text).utf8(text).build().parse(class).ok()?;
    if let HirKind::Class(class) = hir.kind() { Some(ranges::union(unicode::ranges(class))) } else { None }
}

impl Speller {
    pub fn new(request: &Request) -> Self {
        let (text, sources) = (request.text, request.sources.iter().map(|source| source.text.as_str()));
        let mut seen = HashSet::new();
        let properties = sources.clone().flat_map(properties).filter(|name| seen.insert(*name)).take(MAX_PROPERTIES);
        let names = ["d", "D", "s", "S", "w", "W"].map(|name| format!("\\{name}"));
        let names = names.into_iter().chain(properties.flat_map(|name| [format!("\\p{name}"), format!("\\P{name}")]));
        let mut named: Vec<_> = names.filter_map(|name| read(&name, text).map(|set| (name, set))).collect();
        named.sort_by_cached_key(|class| !class.1.iter().map(|[first, last]| last - first + 1).sum::<u32>());
        let written = sources.flat_map(str::chars).filter(|&c| text && !c.is_ascii() && is_harmless(c)).collect();
        Self { text, all: ranges::all(text), named, written }
    }

    /// The steps that [`spell`](Self::spell) takes, roughly.
    pub fn work(&self, set: &[[u32; 2]]) -> usize {
        self.named.len() * (100 + 40 * set.len())
    }

    /// `special` are the characters that need a backslash.
    fn symbol(&self, point: u32, special: &str) -> String {
        match char::from_u32(point) {
            Some(c) if special.contains(c) => format!("\\{c}"),
            Some(c @ ' '..='~') => c.to_string(),
            Some(c) if self.text && (c.is_alphanumeric() || self.written.contains(&c)) => c.to_string(),
            _ => escape(point, point <= 0xFF),
        }
    }

    /// The ranges as they stand between brackets. A lone hyphen comes last, where it needs no backslash.
    fn list(&self, set: &[[u32; 2]]) -> String {
        let (mut text, mut hyphen, mut set) = (String::new(), "", set.to_vec());
        set.dedup_by(|later, earlier| {
            let bridges = [earlier[1] + 1, later[0] - 1] == SURROGATES;
            earlier[1] = if bridges { later[1] } else { earlier[1] };
            bridges
        });
        for [first, last] in set {
            if last - first > 2 {
                text += &[first, last].map(|point| self.symbol(point, r"\[]^-")).join("-");
                continue;
            }
            for point in first..=last {
                match point == u32::from('-') {
                    true => hyphen = "-",
                    false => text += &self.symbol(point, if text.is_empty() { r"\[]^" } else { r"\[]" }),
                }
            }
        }
        text + hyphen
    }

    /// The same, with the names that make it shorter.
    fn cover(&self, set: &[[u32; 2]]) -> String {
        let (mut names, mut rest, mut list) = (String::new(), set.to_vec(), self.list(set));
        for (name, class) in self.named.iter().filter(|named| subtract(&named.1, set).is_empty()) {
            let less = subtract(&rest, class);
            let shorter = self.list(&less);
            if name.len() + shorter.len() < list.len() {
                (names, rest, list) = (names + name, less, shorter);
            }
        }
        names + &list
    }

    /// `set` is not empty.
    pub fn spell(&self, set: &[[u32; 2]]) -> String {
        let others = subtract(&self.all, set);
        let mut ways = match (set, others.as_slice()) {
            (&[[first, last]], _) if first == last => return self.symbol(first, r"\.+*?()|[{^$"),
            (_, []) => return "(?s:.)".to_owned(),
            (_, [[0x0A, 0x0A]]) => return ".".to_owned(),
            _ => vec![format!("[{}]", self.cover(set)), format!("[^{}]", self.cover(&others))],
        };
        // regex-syntax negates a class wrongly if two of its ranges meet at the surrogates, as names can make them.
        let is_right = |way: &String| properties(way).next().is_none() || read(way, self.text).as_deref() == Some(set);
        ways.extend(self.named.iter().filter(|named| named.1 == set).map(|named| named.0.clone()));
        ways.into_iter().filter(is_right).min_by_key(String::len).unwrap_or_default()
    }
}
