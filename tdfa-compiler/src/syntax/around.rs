//! Checks the limits on look-around, and gives assertions that are written alike one shared [`Around`].

use super::leaves::Flags;
use crate::{
    budget::{MAX_AROUNDS, MAX_BEHIND},
    diagnostic::Diagnostic,
    expression::{Around, Expression, Kind},
    request::{Request, Usage},
    source::Place,
};
use std::collections::HashMap;
use std::sync::Arc;
use tdfa_format::around::LEXER_BEHIND;

/// What the opening of an assertion says.
#[derive(Clone, Copy)]
pub struct Opening<'r> {
    ahead: bool,
    pub negated: bool,
    /// The text between the opening and the closing parenthesis.
    body: &'r str,
}

impl<'r> Opening<'r> {
    /// The opening of `(?!body)`.
    pub fn not_ahead(body: &'r str) -> Self {
        Self { ahead: true, negated: true, body }
    }

    /// The opening of the group `text`, if the group is an assertion. `text` includes both parentheses.
    pub fn of(text: &'r str) -> Option<Self> {
        let text = text.strip_prefix("(?")?;
        let (ahead, text) = text.strip_prefix('<').map_or((true, text), |text| (false, text));
        Some(Self { ahead, negated: text.starts_with('!'), body: text.strip_prefix(['=', '!'])?.strip_suffix(')')? })
    }
}

#[derive(Default)]
pub struct Arounds<'r> {
    known: HashMap<(bool, &'r str, Flags), Arc<Around>>,
    /// The total number of nodes in the bodies of the assertions.
    pub size: u64,
}

/// The first repeat that makes the length of `expression` unbounded.
fn endless_repeat(expression: &Expression) -> Option<Place> {
    let inner = expression.children().iter().filter(|child| child.longest.is_none()).find_map(endless_repeat);
    inner.or(if let Kind::Repeat(_, repeat) = expression.kind { Some(repeat.place) } else { None })
}

impl<'r> Arounds<'r> {
    pub fn lower(
        &mut self,
        request: &Request,
        Opening { ahead, negated, body: written }: Opening<'r>,
        flags: Flags,
        body: Expression,
        place: Place,
    ) -> Result<Expression, Diagnostic> {
        if let Some(known) = self.known.get(&(ahead, written, flags)) {
            return Ok(Expression::around(known.clone(), negated));
        }
        if !ahead && body.longest.is_none() {
            let repeat = endless_repeat(&body).map_or("", |at| &request.sources[at.source.0].text[at.start..at.end]);
            let message = format!("a look-behind must have a bounded length, and `{repeat}` gives this one none");
            return Err(Diagnostic::new(place, message)
                .help("if that text has a greatest length, give it as the repeat's limit, as in `{0,20}`"));
        }
        self.size += body.size;
        let around = Arc::new(Around::new(ahead, body, place, request.text));
        let (most, whose) =
            if request.usage == Usage::Lexer { (LEXER_BEHIND as u64, " in a lexer") } else { (MAX_BEHIND, "") };
        if around.behind > most {
            let message =
                format!("this assertion can look {} bytes behind, and the limit{whose} is {most}", around.behind);
            return Err(Diagnostic::new(place, message).help(
                "use smaller counts, or ASCII classes such as `[0-9]`: any other character counts as up to four bytes",
            ));
        }
        if self.known.len() == MAX_AROUNDS {
            return Err(Diagnostic::new(
                place,
                format!("the pattern has more than the limit of {MAX_AROUNDS} different assertions"),
            )
            .help("join those at one place: `(?!a)(?!b)` is `(?!a|b)`"));
        }
        self.known.insert((ahead, written, flags), around.clone());
        Ok(Expression::around(around, negated))
    }
}
