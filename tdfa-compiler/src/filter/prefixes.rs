//! How a match can go on from some point: a few sequences of byte sets, one of which it must start with.

use super::spelling::{Spelling, Spellings};
use crate::{
    expression::{
        Expression, Kind,
        look::{Look, Neighbor},
    },
    support::ByteSet,
};
use tdfa_format::filter::LONGEST_NEEDLE;

/// How far a sequence reaches, and how far if it is the only one. Its last character may go a little further.
const WINDOW: usize = 24;
const MAX_LITERAL: usize = LONGEST_NEEDLE - 6;
/// How many sequences there may be, and the fewest to which a branch is held.
const MAX_SEQUENCES: usize = 128;
const MIN_SEQUENCES: usize = 4;
/// The optional iterations of a repeat that are spelled out.
const MAX_OPTIONAL: usize = 2;
/// The steps that all the cuts of one pattern may take.
const FUEL: usize = 8_000;

#[derive(Clone, Default)]
pub struct Sequence {
    /// For each byte, what it can be, and how often the input has that.
    pub bytes: Vec<(ByteSet, f64)>,
    /// Whether its last byte may be the zero that stands for the end of the input.
    pub overhangs: bool,
    /// Whether it has fallen behind the pattern, so that nothing more may be added.
    pub closed: bool,
}

#[derive(Clone, Default)]
pub struct Starts {
    pub sequences: Vec<Sequence>,
    /// As the runtime's `Prefilter::lines`.
    pub lines: bool,
}

pub struct Prefixes<'p> {
    spellings: &'p Spellings<'p>,
    fuel: usize,
    /// Whether `^` may be put to use, and whether it has been.
    anchors: bool,
    lines: bool,
}

fn close(mut sequences: Vec<Sequence>) -> Vec<Sequence> {
    sequences.iter_mut().for_each(|sequence| sequence.closed = true);
    sequences
}

/// The line breaks among the neighbors that are `possible`, unless anything else but the edge is.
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
            // Only a match at offset 0 can pass `\A`, and that is tried anyway.
            self.lines |= bytes.is_empty();
            sequences.retain(|_| !bytes.is_empty());
            for sequence in sequences.iter_mut().filter(|sequence| sequence.bytes.is_empty()) {
                sequence.bytes.push((bytes, bytes.frequency()));
                self.lines = true;
            }
        }
        sequences
    }

    /// `open` followed by `expression`, in about `room` sequences, unless that is too much work.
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
                    // Past a set that tells little, several lengths only multiply the sequences.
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
                    // A branch that is itself a list needs a sequence for each of its words.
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
