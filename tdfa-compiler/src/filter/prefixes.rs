//! Extracts the prefixes of an expression: a few sequences of byte sets, one of which every match must start with.
//!
//! A prefilter needs bytes at fixed offsets to search for. `(?:ab|c)[0-9]+x` gives the sequences `a b [0-9]` and
//! `c [0-9]`. Both are then *closed*, since the number of digits is unknown and so the `x` has no fixed offset. A
//! sequence is also closed when it is long enough, or when extending it would make too many.

use super::spelling::{Spelling, Spellings};
use crate::{
    expression::{
        Expression, Kind,
        look::{Look, Neighbor},
    },
    support::ByteSet,
};
use tdfa_format::filter::LONGEST_NEEDLE;

/// A sequence is closed at this many bytes, or at [`MAX_LITERAL`] if it is the only one. Its last character may go a
/// little further.
const WINDOW: usize = 24;
const MAX_LITERAL: usize = LONGEST_NEEDLE - 6;
/// The most sequences in all, and the fewest that a branch of an alternation is allowed for each that it extends.
const MAX_SEQUENCES: usize = 128;
const MIN_SEQUENCES: usize = 4;
/// A repeat with up to this many optional iterations gets sequences for each count.
const MAX_OPTIONAL: usize = 2;
/// The steps that all the extractions from one pattern may take together.
const FUEL: usize = 8_000;

#[derive(Clone, Default)]
pub struct Sequence {
    /// For each position, the bytes that can stand there, and their estimated share of the input.
    pub bytes: Vec<(ByteSet, f64)>,
    /// Whether its last byte may be the zero that stands for the end of the input.
    pub overhangs: bool,
    /// Whether the sequence has stopped following the pattern, so that nothing more may be appended.
    pub closed: bool,
}

#[derive(Clone, Default)]
pub struct Starts {
    pub sequences: Vec<Sequence>,
    /// Whether a match at offset 0 must be tried without the prefilter, because the sequences start with the line break
    /// before a match or leave out the paths through `\A`. It becomes the runtime's `Prefilter::lines`.
    pub lines: bool,
}

pub struct Prefixes<'p> {
    spellings: &'p Spellings<'p>,
    fuel: usize,
    /// Whether `^` may be replaced by the line break before the match, and the value so far of [`Starts::lines`].
    anchors: bool,
    lines: bool,
}

fn close(mut sequences: Vec<Sequence>) -> Vec<Sequence> {
    sequences.iter_mut().for_each(|sequence| sequence.closed = true);
    sequences
}

/// The line breaks among the neighbors that are `possible`. None if any other neighbor is possible, apart from the edge
/// of the input.
fn line_breaks(possible: impl Fn(Neighbor) -> bool) -> Option<ByteSet> {
    let mut bytes = ByteSet::EMPTY;
    for neighbor in Neighbor::ALL.into_iter().filter(|&neighbor| possible(neighbor)) {
        match neighbor {
            Neighbor::Edge => {}
            Neighbor::LineFeed => bytes.insert(b'\n'),
            Neighbor::CarriageReturn => bytes.insert(b'\r'),
            _ => return None,
        }
    }
    Some(bytes)
}

impl<'p> Prefixes<'p> {
    pub fn new(spellings: &'p Spellings) -> Self {
        Self { spellings, fuel: FUEL, anchors: false, lines: false }
    }

    pub fn is_spent(&self) -> bool {
        self.fuel == 0
    }

    /// The sequences for the concatenation of `pieces`.
    pub fn of(&mut self, pieces: &[&Expression], anchors: bool) -> Starts {
        (self.anchors, self.lines) = (anchors, false);
        let sequences = self.extend_all(vec![Sequence::default()], pieces.iter().copied(), MAX_SEQUENCES);
        Starts { sequences, lines: self.lines }
    }

    fn extend_all<'e>(
        &mut self,
        mut sequences: Vec<Sequence>,
        parts: impl Iterator<Item = &'e Expression>,
        most: usize,
    ) -> Vec<Sequence> {
        for part in parts {
            let (closed, open): (Vec<_>, Vec<_>) = sequences.into_iter().partition(|sequence| sequence.closed);
            sequences = closed;
            if open.is_empty() {
                break;
            }
            let room = most.saturating_sub(sequences.len());
            let longer = self.extend(&open, part, room).filter(|longer| longer.len() <= room);
            sequences.extend(longer.unwrap_or_else(|| close(open)));
        }
        sequences
    }

    fn look(&mut self, open: &[Sequence], look: Look) -> Vec<Sequence> {
        let holds = |before, after| look.holds(before, after);
        let before = line_breaks(|before| Neighbor::ALL.iter().any(|&after| holds(before, after)));
        let after = line_breaks(|after| Neighbor::ALL.iter().any(|&before| holds(before, after)));
        let mut sequences = open.to_vec();
        if let Some(mut bytes) = after {
            bytes.insert(0);
            for sequence in &mut sequences {
                sequence.bytes.push((bytes, bytes.frequency()));
                (sequence.overhangs, sequence.closed) = (true, true);
            }
        } else if let Some(bytes) = before.filter(|_| self.anchors) {
            // Only a match at offset 0 can pass `\A`. With `lines` that offset is tried anyway, so these sequences are
            // dropped.
            self.lines |= bytes.is_empty();
            sequences.retain(|_| !bytes.is_empty());
            for sequence in sequences.iter_mut().filter(|sequence| sequence.bytes.is_empty()) {
                sequence.bytes.push((bytes, bytes.frequency()));
                self.lines = true;
            }
        }
        sequences
    }

    /// The `open` sequences extended by `expression`, in about `room` sequences. None if the fuel runs out, or if an
    /// alternation needs more room.
    fn extend(&mut self, open: &[Sequence], expression: &Expression, room: usize) -> Option<Vec<Sequence>> {
        self.fuel = self.fuel.saturating_sub(open.len());
        if self.is_spent() {
            return None;
        }
        match &expression.kind {
            Kind::Look(look, _) => Some(self.look(open, *look)),
            Kind::Around(..) => Some(open.to_vec()),
            Kind::Symbol { set, unicode } => {
                let spellings = self.spellings.of(*set, *unicode);
                let window =
                    if open.len() * spellings.len() == 1 && room == MAX_SEQUENCES { MAX_LITERAL } else { WINDOW };
                let join = |sequence: &Sequence, spelling: &Spelling| {
                    let bytes = [sequence.bytes.as_slice(), &spelling.bytes].concat();
                    // A large class such as `\w` has encodings of several lengths. Only the shortest stays open, since
                    // the others would multiply the sequences and filter little.
                    let vague = spelling.bytes.len() > spellings[0].bytes.len() && spellings[0].bytes[0].0.count() > 4;
                    Sequence { closed: bytes.len() >= window || vague, overhangs: false, bytes }
                };
                Some(
                    open.iter()
                        .flat_map(|sequence| spellings.iter().map(|spelling| join(sequence, spelling)))
                        .collect(),
                )
            }
            Kind::Concat(_) | Kind::Group(..) => {
                Some(self.extend_all(open.to_vec(), expression.children().iter(), room))
            }
            Kind::Alternation(branches) => {
                let (mut all, share) = (Vec::new(), (room / 2 / branches.len()).max(MIN_SEQUENCES * open.len()));
                for branch in branches {
                    // A branch that contains an alternation needs a sequence for each word, so it gets all the room
                    // that is left.
                    let lists = branch.children().iter().any(|part| matches!(part.kind, Kind::Alternation(_)));
                    all.extend(self.extend(
                        open,
                        branch,
                        if lists { room.saturating_sub(all.len() + 1) } else { share },
                    )?);
                    if all.len() > room {
                        return None;
                    }
                }
                Some(all)
            }
            Kind::Repeat(body, repeat) => {
                let copies = (repeat.min.max(1) as usize).min(MAX_LITERAL);
                let mut all = self.extend_all(open.to_vec(), std::iter::repeat_n(&**body, copies), room);
                let optional = repeat.max.map_or(usize::MAX, |max| (max as usize).saturating_sub(copies));
                if optional > MAX_OPTIONAL || copies < repeat.min as usize {
                    all = close(all);
                } else {
                    let mut longer = all.clone();
                    for _ in 0..optional {
                        longer.retain(|sequence| !sequence.closed);
                        longer = self.extend_all(longer, [&**body].into_iter(), room);
                        all.extend_from_slice(&longer);
                    }
                }
                all.extend_from_slice(if repeat.min == 0 { open } else { &[] });
                Some(all)
            }
        }
    }
}
