//! Gives a pattern a second needle, where the guess at how rare the first is may well be wrong.
//!
//! | The best needle is | Example | The search starts with | And falls back on |
//! |---|---|---|---|
//! | Punctuation | `(?:http\|ftp)\w*://` | `://` | The words |
//! | One common byte | `,\S` | `,` | Teddy for it and its neighbors |
//! | Another short literal | `at \w+\(` | `at ` | The rarest of the other literals |
//! | Made of classes | `\w+=\d+` | The literal `=`, whose search is faster | Teddy for a word byte, `=` and a digit |

use super::{
    cuts::{Cut, Cutter, MAX_COST, SHARP_COST, telling_bytes},
    needle,
    prefixes::Prefixes,
};
use crate::{
    expression::{Expression, SetId},
    request::Shortcut,
};
use tdfa_format::filter::{LAZY_BYTES, LONGER_NEEDLE_BYTES, Needle, OTHER_NEEDLE_BYTES};

/// Some input is full of any literal with no more bytes than this.
const SHORT_LITERAL: usize = 4;
/// As a fallback, Teddy is worth its slower scan if a literal would pass so many times as much.
const SHARPER: f64 = 4.0;

impl Cutter<'_> {
    /// From the `best` cut of `rule`: the first of two cuts with the price of its false positives, if there are to be two,
    /// and the last cut.
    pub fn pair(&self, rule: &Expression, best: Cut) -> (Option<(Cut, u16)>, Cut) {
        let other = |cut| (OTHER_NEEDLE_BYTES, cut);
        let second = (self.words_behind(rule, &best).map(other))
            .or_else(|| self.teddy_behind(&best).map(|longer| (LONGER_NEEDLE_BYTES, longer)))
            .or_else(|| self.elsewhere(rule, &best).map(other));
        let (first, (price, last)) = match second {
            Some(second) => (Some(best), second),
            None => (best.is_vague().then(|| self.literal(rule)).flatten(), other(best)),
        };
        // A literal takes turns with the first needle, which need not pause for it.
        let price = if matches!(last.rated.needle, Needle::Literal(_)) { LAZY_BYTES } else { price };
        (first.map(|first| (first, price)), last)
    }

    /// The best cut with letters, if `cut` is punctuation. It is the fallback for input that is full of that.
    fn words_behind(&self, rule: &Expression, cut: &Cut) -> Option<Cut> {
        let sets = self.spellings.sets;
        let is_letter = |set| {
            sets.points(set) <= 4
                && sets.get(set).iter().any(|range| range[0] >= 0x80 || (range[0] as u8).is_ascii_alphabetic())
        };
        if !(cut.is_punctuation() && (0..sets.count()).map(SetId::new).any(is_letter)) {
            return None;
        }
        self.for_words().best(&[rule])
    }

    /// Teddy for the same cut, if `cut` has just one common byte and classes stand beside that, as in `,\S`. It is the
    /// fallback for input that is full of the byte.
    fn teddy_behind(&self, cut: &Cut) -> Option<Cut> {
        let sequences = Some(&cut.starts.sequences)
            .filter(|_| cut.is_one_byte() && cut.rated.cost > SHARP_COST && self.options.allows(Shortcut::Teddy))?;
        let rated = needle::teddy(sequences, self.spellings)?;
        let Needle::Teddy(teddy) = &rated.needle else { return None };
        let has_more = teddy.probes.distances()[0] != teddy.probes.distances()[1] && teddy.probes.shortest > 1;
        has_more.then(|| Cut { starts: cut.starts.clone(), rated, prefix: cut.prefix.clone(), place: cut.place })
    }

    /// The rarest cut at another literal of `rule`, if `cut` is at a short one. Prose is full of the `at ` of
    /// `at \w+\(`, but has few `(`.
    fn elsewhere(&self, rule: &Expression, cut: &Cut) -> Option<Cut> {
        let Needle::Literal(own) = &cut.rated.needle else { return None };
        if telling_bytes(own) > SHORT_LITERAL {
            return None;
        }
        let (pieces, mut prefixes) = (rule.pieces(), Prefixes::new(self.spellings));
        let rows = self.literals(&pieces);
        let own_row = rows.iter().find(|row| row.end > cut.place)?;
        let cuts = rows.iter().filter(|&row| row != own_row).filter_map(|row| {
            let sequences = prefixes.of(&pieces[row.start..], false).sequences;
            let literal = needle::literal(&sequences, self.spellings)?;
            let teddy =
                self.options.allows(Shortcut::Teddy).then(|| needle::teddy(&sequences, self.spellings)).flatten();
            let needle = teddy.filter(|teddy| SHARPER * teddy.passing < literal.passing).unwrap_or(literal);
            // The closing `~` of `~\w+~` is as common as the opening one.
            let is_same =
                matches!(&needle.needle, Needle::Literal(other) if own.values().contains(&other.probed.tests[0][1]));
            self.behind(&pieces[..row.start], (needle.cost <= MAX_COST && !is_same).then(|| needle.into()))
        });
        cuts.filter(|cut| !cut.has_broad_prefix())
            .min_by(|one, other| one.rated.passing.total_cmp(&other.rated.passing))
    }
}
