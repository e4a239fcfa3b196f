//! Parsing one source, with `(?&name)` and look-around added to the syntax.
//!
//! regex-syntax is given a plain group in place of each, whose opening has the same length, so every span still
//! fits the original. Which of those became groups shows which were meant, and not text in a class, a comment or
//! after a backslash.

use super::mistakes;
use crate::{
    budget::{MAX_NESTING, MAX_PATTERN_BYTES},
    diagnostic::Diagnostic,
    source::{Place, SourceId, is_name, is_name_character},
    support::{Arrange, Gather},
};
use regex_syntax::ast::{Ast, Error, ErrorKind, parse::ParserBuilder};

pub struct Parsed {
    pub ast: Ast,
    /// The offsets of the groups that stand for something else, and of the `}` that stand for `{`, ascending.
    pub additions: Vec<usize>,
}

/// How each addition opens, and the group that stands in for it.
const OPENINGS: [(&str, &str); 5] =
    [("(?&", "(?:"), ("(?=", "(?:"), ("(?!", "(?:"), ("(?<=", "(?i:"), ("(?<!", "(?i:")];

/// The stand-in for the addition that seems to open at `offset`.
fn stand_in_at(text: &str, offset: usize) -> Option<&'static str> {
    let (opening, stand_in) = OPENINGS.into_iter().find(|opening| text[offset..].starts_with(opening.0))?;
    (opening != "(?&" || name_at(text, offset).is_some()).then_some(stand_in)
}

/// `text` with stand-ins at `offsets`. In a `trial`, dashes after one become low characters: were it in a class, its
/// colon might otherwise start a range that runs backwards.
fn disguise(text: &str, offsets: &[usize], trial: bool) -> String {
    let mut bytes = text.as_bytes().to_vec();
    for (&offset, stand_in) in offsets.iter().filter_map(|offset| Some(offset).zip(stand_in_at(text, *offset))) {
        let (opening, rest) = bytes[offset..].split_at_mut(stand_in.len());
        opening.copy_from_slice(stand_in.as_bytes());
        let near = rest.iter_mut().take_while(|byte| trial && (**byte == b'-' || byte.is_ascii_whitespace()));
        near.filter(|byte| **byte == b'-').for_each(|dash| *dash = 1);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

/// The name in the reference at `offset`.
pub fn name_at(text: &str, offset: usize) -> Option<&str> {
    let rest = text.get(offset..)?.strip_prefix("(?&")?;
    let (name, rest) = rest.split_at(rest.find(|c| !is_name_character(c))?);
    (is_name(name) && rest.starts_with(')')).then_some(name)
}

fn group_starts(ast: &Ast, starts: &mut Vec<usize>) {
    match ast {
        Ast::Group(group) => {
            starts.push(group.span.start.offset);
            group_starts(&group.ast, starts);
        }
        Ast::Repetition(repetition) => group_starts(&repetition.ast, starts),
        Ast::Alternation(alternation) => alternation.asts.iter().for_each(|ast| group_starts(ast, starts)),
        Ast::Concat(concat) => concat.asts.iter().for_each(|ast| group_starts(ast, starts)),
        _ => {}
    }
}

/// `spare` is how many bytes may yet be parsed again for the sake of plain braces.
pub fn parse(text: &str, source: SourceId, ignore_whitespace: bool, spare: &mut usize) -> Result<Parsed, Diagnostic> {
    if text.len() > MAX_PATTERN_BYTES {
        let place = Place { source, start: MAX_PATTERN_BYTES, end: text.len() };
        let message = format!("the pattern is {} bytes long, and the limit is {MAX_PATTERN_BYTES}", text.len());
        return Err(Diagnostic::new(place, message).help("split it into several patterns"));
    }
    let all = text.match_indices("(?").map(|found| found.0).filter(|&at| stand_in_at(text, at).is_some()).gather();
    let references = all.iter().copied().filter(|&offset| name_at(text, offset).is_some()).gather();
    let may_look_around = references.len() < all.len();
    let mut reader = Reader { text, ignore_whitespace, foreign: false, braces: Vec::new(), spare };
    // Most patterns have no look-around, and the parser stops at the first.
    let parsed = reader.read(references).or_else(|error| {
        let is_for_brace = may_look_around && reader.plain_brace(&error).is_some();
        reader.foreign = is_for_brace || *error.kind() == ErrorKind::UnsupportedLookAround;
        let looks_around = |parsed: &Parsed| {
            parsed.additions.iter().any(|&at| text[at..].starts_with('(') && name_at(text, at).is_none())
        };
        reader.foreign.then(|| reader.read(all)).transpose()?.filter(looks_around).ok_or(error)
    });
    parsed.map_err(|error| mistakes::in_syntax(text, source, &error))
}

struct Reader<'t> {
    text: &'t str,
    ignore_whitespace: bool,
    /// Whether the pattern has look-around, and so was written for another engine than the regex crate. As in those,
    /// a brace that starts no count then stands for itself.
    foreign: bool,
    braces: Vec<usize>,
    spare: &'t mut usize,
}

impl Reader<'_> {
    /// The brace that `error` is about, unless a count may have been meant.
    fn plain_brace(&self, error: &Error) -> Option<usize> {
        let at = match error.kind() {
            ErrorKind::RepetitionMissing => error.span().start.offset,
            ErrorKind::RepetitionCountDecimalEmpty => error.span().start.offset.checked_sub(1)?,
            _ => return None,
        };
        let next = self.text.get(at..)?.strip_prefix('{')?.chars().next()?;
        (!next.is_ascii_digit() && next != ',' && !next.is_whitespace()).then_some(at)
    }

    fn attempt(&mut self, openings: &[usize], trial: bool) -> Result<Ast, Box<Error>> {
        let mut text = disguise(self.text, openings, trial);
        loop {
            self.braces.iter().for_each(|&brace| text.replace_range(brace..=brace, "}"));
            let mut parser =
                ParserBuilder::new().nest_limit(MAX_NESTING).ignore_whitespace(self.ignore_whitespace).build();
            let error = match parser.parse(&text) {
                Ok(ast) => return Ok(ast),
                Err(error) => error,
            };
            // Each brace costs a parse, so there is a limit, past which they need their backslash.
            let spare = self.spare.checked_sub(text.len()).filter(|_| self.foreign);
            let (brace, spare) = self.plain_brace(&error).zip(spare).ok_or(error)?;
            self.braces.push(brace);
            *self.spare = spare;
        }
    }

    fn read(&mut self, mut additions: Vec<usize>) -> Result<Parsed, Box<Error>> {
        let mut ast = self.attempt(&additions, self.foreign)?;
        if !additions.is_empty() {
            let (mut starts, candidates) = (Vec::new(), additions.len());
            group_starts(&ast, &mut starts);
            additions.retain(|offset| starts.binary_search(offset).is_ok());
            if self.foreign || additions.len() < candidates {
                ast = self.attempt(&additions, false)?;
            }
        }
        additions.append(&mut self.braces);
        additions.arrange();
        Ok(Parsed { ast, additions })
    }
}
