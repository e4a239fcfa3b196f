//! Refuses text that the regex crate and PCRE2 both accept and read differently, where either may be meant.
//!
//! A pattern is read as the regex crate reads it. But one with look-around or a possessive repeat was most likely
//! written for another engine, to which `\<` is a `<` and not the start of a word. Each error gives a spelling for each
//! meaning.

use super::{
    additions::Parsed,
    mistakes::{self, place},
    possessive,
};
use crate::{
    diagnostic::Diagnostic,
    source::{Place, SourceId},
};
use regex_syntax::ast::{
    AssertionKind, Ast, ClassBracketed, ClassSet, ClassSetItem, Flag, Literal, LiteralKind, Repetition, RepetitionKind,
    Span, SpecialLiteralKind,
};

/// The help that says how to keep the regex crate's meaning of a class.
const AS_ABBREVIATION: &str = "make the class an abbreviation, `define(name = \"[…]\")`, and write `(?&name)`";

struct Checker<'c> {
    text: &'c str,
    source: SourceId,
    looks_around: bool,
    /// Whether a possessive repeat has been seen. Like look-around, it makes the pattern foreign.
    possessive: bool,
    /// The error for the first ambiguous text of any kind, and that for the first ambiguous escape.
    doubt: Option<Diagnostic>,
    escape: Option<Diagnostic>,
}

/// What one source contributes to the check of its whole rule.
///
/// A class is checked against its own source alone, so that an abbreviation can keep the regex crate's set operations.
/// An escape is checked against the whole rule, since each of its meanings has an unambiguous spelling.
#[derive(Default)]
pub struct Dialect {
    /// Whether the source has look-around or a possessive repeat, and so was probably written for another engine.
    pub is_foreign: bool,
    /// The error for the source's first `\<`, `\>` or `\v`, which is reported if any source of the rule is foreign.
    pub escape: Option<Diagnostic>,
}

/// `spaced` says whether the pattern starts under `(?x)`.
pub fn check(text: &str, source: SourceId, parsed: &Parsed, mut spaced: bool) -> Result<Dialect, Diagnostic> {
    let looks_around = parsed.looks_around;
    let mut checker = Checker { text, source, looks_around, possessive: false, doubt: None, escape: None };
    checker.visit(&parsed.ast, &mut spaced)?;
    let is_foreign = looks_around || checker.possessive;
    checker.doubt.filter(|_| is_foreign).map_or(Ok(Dialect { is_foreign, escape: checker.escape }), Err)
}

impl<'c> Checker<'c> {
    fn written(&self, span: &Span) -> &'c str {
        &self.text[span.start.offset..span.end.offset]
    }

    /// Notes that `what` means `ours` to the regex crate and `theirs` to PCRE2.
    fn doubt(&mut self, place: Place, what: &str, [ours, theirs]: [&str; 2], help: &str) {
        let error = || {
            let message = format!(
                "{what} is {ours} in the regex crate but {theirs} in PCRE2, and a pattern with look-around or a possessive repeat may mean either"
            );
            Diagnostic::new(place, message).help(help)
        };
        self.doubt.get_or_insert_with(error);
        if matches!(self.text.get(place.start..place.end), Some("\\<" | "\\>" | "\\v")) {
            self.escape.get_or_insert_with(error);
        }
    }

    /// `spaced` is changed by `(?x)`, up to the end of the enclosing group.
    fn visit(&mut self, ast: &Ast, spaced: &mut bool) -> Result<(), Diagnostic> {
        let here = place(self.source, ast.span());
        match ast {
            Ast::Concat(concat) => {
                let mut end = here.start;
                for part in &concat.asts {
                    if *spaced {
                        self.ignored(Place { start: end, end: part.span().start.offset, ..here });
                    }
                    self.visit(part, spaced)?;
                    end = part.span().end.offset;
                }
            }
            Ast::Alternation(alternation) => {
                // A branch that only sets a flag is useless, so `(?R)` here was meant as recursion in either dialect.
                if let Some(branch) = alternation.asts.iter().find(|branch| self.written(branch.span()) == "(?R)") {
                    return Err(mistakes::recursion(place(self.source, branch.span())));
                }
                alternation.asts.iter().try_for_each(|branch| self.visit(branch, spaced))?
            }
            Ast::Group(group) => {
                let inside = group.flags().and_then(|flags| flags.flag_state(Flag::IgnoreWhitespace));
                self.visit(&group.ast, &mut inside.unwrap_or(*spaced))?;
            }
            Ast::Flags(set) => {
                *spaced = set.flags.flag_state(Flag::IgnoreWhitespace).unwrap_or(*spaced);
                if self.written(&set.span) == "(?R)" {
                    let help = "write `(?R:…)` or `(?mR)` for the flag; recursion is not supported";
                    self.doubt(here, "`(?R)`", ["the CRLF flag", "recursion"], help);
                }
            }
            Ast::Repetition(repetition) => {
                self.repeat(repetition)?;
                self.visit(&repetition.ast, spaced)?;
            }
            Ast::Assertion(assertion) => {
                let (side, angle) = match assertion.kind {
                    AssertionKind::WordBoundaryStartAngle => ("start", '<'),
                    AssertionKind::WordBoundaryEndAngle => ("end", '>'),
                    _ => return Ok(()),
                };
                let help = format!("write `\\b{{{side}}}` for the boundary, or `{angle}` for the character");
                let meanings = [&format!("the {side} of a word"), "the plain character"];
                self.doubt(here, &format!("`\\{angle}`"), meanings, &help);
            }
            Ast::Literal(literal) => self.literal(literal),
            Ast::ClassBracketed(class) => self.class(class, *spaced),
            Ast::Empty(_) | Ast::Dot(_) | Ast::ClassUnicode(_) | Ast::ClassPerl(_) => {}
        }
        Ok(())
    }

    /// `gap` has the white space and the comments between two parts of a sequence.
    fn ignored(&mut self, gap: Place) {
        let is_wide = |c: char| !c.is_ascii() && !matches!(c, '\u{85}' | '\u{2028}' | '\u{2029}');
        let mut lines = self.text.get(gap.start..gap.end).unwrap_or_default().lines();
        if lines.any(|line| line.chars().take_while(|&c| c != '#').any(is_wide)) {
            let help = "take it out, or write it as an escape such as `\\u{A0}` to match it";
            self.doubt(gap, "under `(?x)`, a blank beyond ASCII", ["ignored", "the plain character"], help);
        }
    }

    fn literal(&mut self, literal: &Literal) {
        if literal.kind == LiteralKind::Special(SpecialLiteralKind::VerticalTab) {
            let help = "write `\\x0B` for the tab, or `[\\n-\\r\\x85\\u{2028}\\u{2029}]` for any; in bytes that is `[\\n-\\r\\x85]`";
            let meanings = ["a vertical tab", "any vertical white space"];
            self.doubt(place(self.source, &literal.span), "`\\v`", meanings, help);
        }
    }

    fn repeat(&mut self, outer: &Repetition) -> Result<(), Diagnostic> {
        let Ast::Repetition(inner) = &*outer.ast else { return Ok(()) };
        let here = Place { start: inner.op.span.start.offset, ..place(self.source, &outer.op.span) };
        let (body, count) = (self.written(inner.ast.span()), self.written(&inner.op.span));
        // A `?` is parsed as a second repeat only under `(?x)`, where a blank can separate it from the first.
        if inner.greedy && outer.greedy && outer.op.kind == RepetitionKind::ZeroOrOne {
            let help = "take the blank out for a lazy repeat, or put the repeat in `(?:…)?` to make it optional";
            self.doubt(here, "a `?` apart from its repeat", ["a second repeat", "the mark of a lazy one"], help);
        }
        if possessive::marked(outer).is_none() {
            return Ok(());
        }
        self.possessive = true;
        if self.looks_around || !matches!(inner.op.kind, RepetitionKind::Range(_)) {
            return Ok(());
        }
        let body = if body.len() <= 40 { body } else { "…" };
        let is_symbol =
            !matches!(*inner.ast, Ast::Group(_) | Ast::Repetition(_) | Ast::Assertion(_)) && !body.starts_with("(?&");
        let condition = if is_symbol { "" } else { ", if its body is one character or class" };
        let other = format!("or `{}` for the possessive repeat{condition}", possessive::spelled_out(inner, body));
        let message = "a `+` after a count repeats it in the regex crate but makes it possessive in PCRE2, and this pattern may mean either";
        Err(Diagnostic::new(here, message).help(format!("write `(?:{body}{count})+` to repeat the count, {other}")))
    }

    fn class(&mut self, class: &ClassBracketed, spaced: bool) {
        let (here, written) = (place(self.source, &class.span), self.written(&class.span));
        let at = |start: usize, length: usize| Place { start, end: start + length, ..here };
        let mut characters = written.char_indices();
        while spaced && let Some((offset, c)) = characters.next() {
            if c == '\\' {
                characters.next();
            } else if c == '#' || c.is_whitespace() {
                let help = "take it out, or put a backslash before it to match it";
                let what = "under `(?x)`, a blank or a `#` in a class";
                self.doubt(at(here.start + offset, c.len_utf8()), what, ["ignored", "a member"], help);
            }
        }
        let first = 1 + class.negated as usize;
        if matches!(written.as_bytes()[first..], [b'-' | b']', b'-', last, ..] if last != b']') {
            let help = "put a backslash before the first character for a range, or before the dash for a dash";
            self.doubt(at(here.start + first + 1, 1), "this dash", ["a dash", "a range"], help);
        }
        match &class.kind {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(operation) => {
                let help =
                    format!("put a backslash before each that stands for itself; for the operation, {AS_ABBREVIATION}");
                let start = operation.lhs.span().end.offset;
                let what = "a doubled `&`, `-` or `~` in a class";
                self.doubt(at(start, 2), what, ["an operation on sets", "plain text"], &help);
            }
        }
    }

    fn item(&mut self, item: &ClassSetItem) {
        match item {
            ClassSetItem::Union(union) => union.items.iter().for_each(|item| self.item(item)),
            ClassSetItem::Literal(literal) => self.literal(literal),
            ClassSetItem::Bracketed(inner) => {
                let help = format!("write `\\[` for the character; for the inner class, {AS_ABBREVIATION}");
                let start = inner.span.start.offset;
                let here = Place { source: self.source, start, end: start + 1 };
                self.doubt(here, "a `[` in a class", ["the start of another", "the plain character"], &help);
            }
            _ => {}
        }
    }
}
