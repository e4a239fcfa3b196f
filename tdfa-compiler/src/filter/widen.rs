//! Lets a prefilter look for the text that positive look-around demands at the two ends of a match.
//!
//! `(?<=id=)[0-9]+` has no literal of its own, but every match follows `id=`. So the prefilter is built for
//! `id=[0-9]+`, whose matches start three bytes earlier.

use crate::expression::{Expression, Kind};

/// The longest look-behind that is put to use.
const MAX_BEHIND: u64 = 200;

/// `rule` with the body of a leading look-behind put before it and that of a trailing look-ahead after it, and the most
/// bytes by which a match of the result starts earlier. None if there is no such body to add.
pub fn widen(rule: &Expression) -> Option<(Expression, u8)> {
    let pieces = rule.pieces();
    let body = |piece: &&Expression, ahead: bool| match &piece.kind {
        Kind::Around(around, false) if around.ahead == ahead && around.body.shortest > 0 => Some(around.body.clone()),
        _ => None,
    };
    let is_empty = |piece: &&&Expression| piece.longest == Some(0);
    // The body must have no assertions, since a prefilter assumes that `^` stands at the start of the real match.
    let usable = |body: &Expression| !body.asserts() && body.longest.is_some_and(|longest| longest <= MAX_BEHIND);
    let before = pieces.iter().take_while(is_empty).filter_map(|piece| body(piece, false)).find(usable);
    let after = pieces.iter().rev().take_while(is_empty).find_map(|piece| body(piece, true));
    let behind = before.as_ref().and_then(|body| body.longest).unwrap_or(0) as u8;
    (before.is_some() || after.is_some()).then(|| {
        (Expression::concat(before.into_iter().chain(pieces.iter().copied().cloned()).chain(after).collect()), behind)
    })
}
