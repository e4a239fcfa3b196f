//! Unicode word boundaries in a byte pattern, written as look-around.
//!
//! Bytes that are not UTF-8 are read as the regex crate reads them. They are not word characters, and `\B` and the half
//! boundaries do not hold beside them. To look behind, the regex crate decodes the character that starts last within
//! the previous four bytes, and ignores any stray continuation bytes after that character.

use crate::{
    expression::{Around, Expression, LENGTHS, Repeat, Sets, look::Look, unicode::Property},
    source::Place,
};
use regex_syntax::hir;
use std::sync::Arc;

/// What is on one side of a position.
#[derive(Clone, Copy)]
enum Side {
    Word,
    /// A character, or the edge of the input.
    Valid,
}

#[derive(Default)]
pub struct Boundaries {
    /// The assertions made so far, by [`Side`], and then look-behind before look-ahead.
    made: [[Option<Arc<Around>>; 2]; 2],
}

fn body(side: Side, ahead: bool, sets: &mut Sets, place: Place) -> Expression {
    let (ranges, edge) = match side {
        Side::Word => (Property::WORD.ranges().to_vec(), None),
        Side::Valid => (vec![[0, 0xD7FF], [0xE000, 0x10_FFFF]], Some(if ahead { Look::END } else { Look::START })),
    };
    let mut symbol = |ranges: &[[u32; 2]], unicode| {
        let set = sets.add(ranges);
        Expression::symbol(sets, set, unicode, false)
    };
    let mut branches = edge.map(|edge| Expression::look(edge, place)).into_iter().collect::<Vec<_>>();
    if ahead {
        branches.push(symbol(&ranges, true));
    } else {
        for ([least, most], stray) in LENGTHS.into_iter().zip((0..4).rev()) {
            let clipped = ranges.iter().map(|range| [range[0].max(least), range[1].min(most)]);
            let character = symbol(&clipped.filter(|range| range[0] <= range[1]).collect::<Vec<_>>(), true);
            let strays = Repeat { min: 0, max: Some(stray), greedy: true, place };
            let strays = Expression::repeat(symbol(&[[0x80, 0xBF]], false), strays);
            branches.push(Expression::concat(vec![character, strays]));
        }
    }
    Expression::alternation(branches)
}

impl Boundaries {
    pub fn lower(&mut self, look: hir::Look, sets: &mut Sets, place: Place) -> Expression {
        use {Side::*, hir::Look::*};
        const BEHIND: bool = false;
        const AHEAD: bool = true;
        let mut all = |tests: &[(bool, Side, bool)]| {
            let test = |&(ahead, side, holds): &(bool, Side, bool)| {
                let make = || Arc::new(Around::new(ahead, body(side, ahead, sets, place), place, false));
                Expression::around(self.made[side as usize][ahead as usize].get_or_insert_with(make).clone(), !holds)
            };
            Expression::concat(tests.iter().map(test).collect())
        };
        let words = |behind, ahead| [(BEHIND, Word, behind), (AHEAD, Word, ahead)];
        match look {
            WordUnicode => Expression::alternation(vec![all(&words(false, true)), all(&words(true, false))]),
            WordStartUnicode => all(&words(false, true)),
            WordEndUnicode => all(&words(true, false)),
            WordStartHalfUnicode => all(&[(BEHIND, Word, false), (BEHIND, Valid, true)]),
            WordEndHalfUnicode => all(&[(AHEAD, Word, false), (AHEAD, Valid, true)]),
            _ => Expression::alternation(vec![
                all(&words(true, true)),
                all(&[words(false, false), [(BEHIND, Valid, true), (AHEAD, Valid, true)]].concat()),
            ]),
        }
    }
}
