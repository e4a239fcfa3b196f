//! The texts that a request is made of, and places in them.

/// An index into a request's sources.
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

/// A stretch of a source, in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub source: SourceId,
    pub start: usize,
    pub end: usize,
}

/// Whether an abbreviation may be called so.
pub fn is_name(name: &str) -> bool {
    name.starts_with(|c: char| !c.is_ascii_digit()) && name.chars().all(is_name_character)
}

pub fn is_name_character(c: char) -> bool {
    c == '_' || c.is_alphanumeric()
}
