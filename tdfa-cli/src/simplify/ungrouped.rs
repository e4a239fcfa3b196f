//! The pattern as it was written, on one line, with its abbreviations written out and only the brackets that it needs.

use super::classes::{escape, is_harmless};
use regex_syntax::ast::{self, AssertionKind, Ast, Flag, RepetitionKind::ZeroOrOne, Span};
use std::{collections::HashMap, rc::Rc};
use tdfa_compiler::{
    budget::MAX_PATTERN_BYTES,
    request::Request,
    source::SourceId,
    syntax::{
        additions::{self, Parsed},
        possessive,
    },
};

pub struct Ungrouped {
    pub text: String,
    /// Whether it has look-around or a possessive repeat.
    pub looks_around: bool,
}

/// How well a piece of text holds together, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Grip {
    /// It sets flags, which would reach whatever follows.
    Flags,
    Choice,
    Sequence,
    Atom,
}

struct Writer<'r> {
    request: &'r Request,
    parsed: HashMap<(usize, bool), Option<Rc<Parsed>>>,
    /// The bytes that may yet be written.
    room: usize,
    looks_around: bool,
}

/// The source that is being walked.
#[derive(Clone, Copy)]
struct Scope<'s> {
    text: &'s str,
    additions: &'s [usize],
}

impl Scope<'_> {
    fn has_reference(&self, class: &Span) -> bool {
        let next = self.additions.get(self.additions.partition_point(|&offset| offset < class.start.offset));
        next.is_some_and(|&offset| offset < class.end.offset)
    }
}

/// `written` on one line, and unless it is for `text` in ASCII. Where it is `spaced`, by `(?x)`, its comments go and its
/// white space becomes blanks.
fn one_line(written: &str, spaced: bool, text: bool) -> String {
    let (mut line, mut chars) = (String::new(), written.chars());
    // Counts and the names of properties take no escapes, and what would need one means nothing there.
    let mut in_braces = written.starts_with('{');
    while let Some(c) = chars.next() {
        let (slash, c) = if c == '\\' { ("\\", chars.next().unwrap_or(c)) } else { ("", c) };
        match c {
            _ if spaced && slash.is_empty() && (c == '#' || c.is_whitespace()) => {
                _ = c == '#' && chars.any(|c| c == '\n');
                line.extend((!line.ends_with(' ')).then_some(' '));
            }
            _ if is_harmless(c) && (text || c.is_ascii()) => line += &format!("{slash}{c}"),
            _ if in_braces => {}
            _ => line += &escape(c.into(), false),
        }
        let opens = !slash.is_empty() && matches!(c, 'p' | 'P') && chars.as_str().trim_start().starts_with('{');
        in_braces = opens || (in_braces && c != '}');
    }
    line
}

fn within((text, grip): (String, Grip), needed: Grip) -> String {
    if grip < needed { format!("(?:{text})") } else { text }
}

/// The parts of a whole pattern, without the anchors at its ends, which hold on any whole input.
fn unanchored(parts: &[Ast]) -> Vec<&Ast> {
    use AssertionKind::{EndLine, EndText, StartLine, StartText};
    let first = parts.iter().position(|part| !matches!(part, Ast::Flags(_)));
    let is_needed = |&(index, part): &(usize, &Ast)| match part {
        Ast::Assertion(look) if matches!(look.kind, StartLine | StartText) => Some(index) != first,
        Ast::Assertion(look) if matches!(look.kind, EndLine | EndText) => index + 1 < parts.len(),
        _ => true,
    };
    parts.iter().enumerate().filter(is_needed).map(|entry| entry.1).collect()
}

impl Writer<'_> {
    fn source(&mut self, source: usize, mut spaced: bool) -> Option<(String, Grip)> {
        let (text, key) = (self.request.sources[source].text.as_str(), (source, spaced));
        let abbreviations = self.request.sources.len() > 1;
        let parse = || {
            additions::parse(text, SourceId(source), spaced, abbreviations, &mut { MAX_PATTERN_BYTES })
                .ok()
                .map(Rc::new)
        };
        let parsed = self.parsed.entry(key).or_insert_with(parse).clone()?;
        let scope = Scope { text, additions: &parsed.additions };
        match &parsed.ast {
            Ast::Concat(concat) if source == 0 => self.join(unanchored(&concat.asts), "", &mut spaced, scope),
            ast => self.write(ast, &mut spaced, scope),
        }
    }

    fn copy(&mut self, span: &Span, spaced: bool, scope: Scope) -> Option<String> {
        let text = one_line(&scope.text[span.start.offset..span.end.offset], spaced, self.request.text);
        self.room = self.room.checked_sub(text.len())?;
        Some(text)
    }

    /// A sequence, or with a `separator` a choice.
    fn join(&mut self, parts: Vec<&Ast>, separator: &str, spaced: &mut bool, scope: Scope) -> Option<(String, Grip)> {
        let own = if separator.is_empty() { Grip::Sequence } else { Grip::Choice };
        if let [only] = parts[..] {
            return self.write(only, spaced, scope);
        }
        let (mut texts, mut grip) = (Vec::new(), own);
        for part in parts {
            let written = self.write(part, spaced, scope)?;
            // Only a group or an abbreviation keeps its flags to itself.
            if matches!(part, Ast::Group(_) | Ast::ClassUnicode(_)) {
                texts.push(within(written, own));
            } else {
                grip = grip.min(written.1);
                texts.push(written.0);
            }
        }
        Some((texts.join(separator), grip))
    }

    fn group(&mut self, group: &ast::Group, mut spaced: bool, scope: Scope) -> Option<(String, Grip)> {
        let start = group.span.start.offset;
        let opening = if scope.additions.binary_search(&start).is_ok() {
            self.looks_around = true;
            scope.text[start..].split_inclusive(['=', '!']).next()?.to_owned()
        } else if let Some(flags) = group.flags().filter(|flags| !flags.items.is_empty()) {
            spaced = flags.flag_state(Flag::IgnoreWhitespace).unwrap_or(spaced);
            format!("(?{}:", self.copy(&flags.span, false, scope)?)
        } else {
            return self.write(&group.ast, &mut spaced, scope);
        };
        Some((format!("{opening}{})", self.write(&group.ast, &mut spaced, scope)?.0), Grip::Atom))
    }

    /// `spaced` is changed by `(?x)`, up to the end of the enclosing group.
    fn write(&mut self, ast: &Ast, spaced: &mut bool, scope: Scope) -> Option<(String, Grip)> {
        match ast {
            Ast::Empty(_) => Some((String::new(), Grip::Sequence)),
            Ast::Concat(concat) => self.join(concat.asts.iter().collect(), "", spaced, scope),
            Ast::Alternation(alternation) => self.join(alternation.asts.iter().collect(), "|", spaced, scope),
            Ast::Group(group) => self.group(group, *spaced, scope),
            Ast::Flags(set) => {
                let text = self.copy(&set.span, *spaced, scope)?;
                *spaced = set.flags.flag_state(Flag::IgnoreWhitespace).unwrap_or(*spaced);
                Some((text, Grip::Flags))
            }
            Ast::ClassUnicode(class) if let Some(name) = additions::name_at(scope.text, class.span.start.offset) => {
                let source = self.request.sources.iter().position(|source| source.name.as_deref() == Some(name))?;
                self.source(source, *spaced)
            }
            Ast::ClassBracketed(class) if scope.has_reference(&class.span) => None,
            Ast::Repetition(repetition) => {
                self.looks_around |= possessive::marked(repetition).is_some();
                let body = self.write(&repetition.ast, spaced, scope)?;
                let body = match &*repetition.ast {
                    // In `(?x)a+ ?` only the blank keeps the mark from making the repeat lazy.
                    Ast::Repetition(inner) if inner.greedy && repetition.op.kind == ZeroOrOne => body.0 + " ",
                    Ast::Repetition(_) => body.0,
                    _ => within(body, Grip::Atom),
                };
                Some((body + &self.copy(&repetition.op.span, *spaced, scope)?, Grip::Sequence))
            }
            Ast::Literal(brace) if scope.additions.binary_search(&brace.span.start.offset).is_ok() => {
                Some((r"\{".to_owned(), Grip::Atom))
            }
            leaf => Some((self.copy(leaf.span(), *spaced, scope)?, Grip::Atom)),
        }
    }
}

/// The pattern of `request` has been parsed without error. None if written out it is too long for a pattern or
/// is none, as where a class has an abbreviation, or an abbreviation has `\<` and the pattern has look-around.
pub fn ungrouped(request: &Request) -> Option<Ungrouped> {
    let mut writer = Writer { request, parsed: HashMap::new(), room: MAX_PATTERN_BYTES, looks_around: false };
    let text = writer.source(0, false)?.0;
    additions::parse(&text, SourceId(0), false, false, &mut { MAX_PATTERN_BYTES }).ok()?;
    Some(Ungrouped { text, looks_around: writer.looks_around })
}
