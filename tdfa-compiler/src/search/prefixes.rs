//! How a match can begin: a few sequences of byte sets, one of which it must start with.

use crate::{
    expression::{Expression, Kind, SetId, Sets},
    support::ByteSet,
};
use std::collections::BTreeMap;

/// How far a sequence reaches, and how many there may be.
pub const WINDOW: usize = 16;
const MAX_SEQUENCES: usize = 64;
/// The steps that all the cuts of one pattern may take.
const FUEL: usize = 6_000;
/// A larger set of characters is described by its lead bytes alone.
const MAX_SPELLED: u32 = 80;

#[derive(Clone)]
struct Sequence {
    sets: Vec<ByteSet>,
    /// Whether it has kept up with the pattern, so that what comes next may be added.
    open: bool,
}

pub struct Prefixes<'p> {
    sets: &'p Sets,
    spellings: BTreeMap<(SetId, bool), Vec<Vec<ByteSet>>>,
    fuel: usize,
}

/// A sequence for each length that a symbol of the set can have.
fn spell(ranges: &[[u32; 2]], unicode: bool) -> Vec<Vec<ByteSet>> {
    let spans: &[[u32; 2]] =
        if unicode { &[[0, 0x7F], [0x80, 0x7FF], [0x800, 0xFFFF], [0x1_0000, 0x10_FFFF]] } else { &[[0, 0xFF]] };
    let encode = |point| char::from_u32(point).map(String::from).unwrap_or_default().into_bytes();
    let mut sequences = Vec::new();
    for (index, &[low, high]) in spans.iter().enumerate() {
        let inside =
            &ranges[ranges.partition_point(|range| range[1] < low)..ranges.partition_point(|range| range[0] <= high)];
        let clipped = || inside.iter().map(|range| [range[0].max(low), range[1].min(high)]);
        let mut sequence = vec![ByteSet::EMPTY; index + 1];
        if index == 0 {
            clipped()
                .for_each(|[first, last]| sequence[0] = sequence[0].union(ByteSet::range(first as u8, last as u8)));
        } else if inside.len() <= MAX_SPELLED as usize
            && clipped().map(|[first, last]| last - first + 1).sum::<u32>() <= MAX_SPELLED
        {
            for bytes in clipped().flat_map(|[first, last]| first..=last).map(encode) {
                sequence.iter_mut().zip(bytes).for_each(|(set, byte)| set.insert(byte));
            }
        } else {
            let lead = |point: u32| (0xFF80u32 >> index | point >> (6 * index)) as u8;
            sequence.fill(ByteSet::range(0x80, 0xBF));
            sequence[0] = ByteSet::EMPTY;
            clipped().flat_map(|[first, last]| lead(first)..=lead(last)).for_each(|byte| sequence[0].insert(byte));
        }
        if !inside.is_empty() {
            sequences.push(sequence);
        }
    }
    sequences
}

fn close(mut sequences: Vec<Sequence>) -> Vec<Sequence> {
    sequences.iter_mut().for_each(|sequence| sequence.open = false);
    sequences
}

impl<'p> Prefixes<'p> {
    pub fn new(sets: &'p Sets) -> Self {
        Self { sets, spellings: BTreeMap::new(), fuel: FUEL }
    }

    /// The sequences for the concatenation of `pieces`.
    pub fn of(&mut self, pieces: &[&Expression]) -> Vec<Vec<ByteSet>> {
        let start = vec![Sequence { sets: Vec::new(), open: true }];
        self.extend_all(start, pieces.iter().copied()).into_iter().map(|sequence| sequence.sets).collect()
    }

    fn extend_all<'e>(
        &mut self,
        mut sequences: Vec<Sequence>,
        parts: impl Iterator<Item = &'e Expression>,
    ) -> Vec<Sequence> {
        for part in parts {
            let (open, closed): (Vec<_>, Vec<_>) = sequences.into_iter().partition(|sequence| sequence.open);
            sequences = closed;
            if open.is_empty() {
                break;
            }
            let room = MAX_SEQUENCES.saturating_sub(sequences.len());
            sequences
                .extend(self.extend(&open, part).filter(|longer| longer.len() <= room).unwrap_or_else(|| close(open)));
        }
        sequences
    }

    /// `open` followed by `expression`, unless that is too much work.
    fn extend(&mut self, open: &[Sequence], expression: &Expression) -> Option<Vec<Sequence>> {
        self.fuel = self.fuel.checked_sub(open.len())?;
        match &expression.kind {
            Kind::Look(..) => Some(open.to_vec()),
            Kind::Symbol { set, unicode } => {
                let spellings =
                    self.spellings.entry((*set, *unicode)).or_insert_with(|| spell(self.sets.get(*set), *unicode));
                let join = |sequence: &Sequence, spelling: &[ByteSet]| {
                    let sets = [&sequence.sets, spelling].concat();
                    // Past a set that tells little, several lengths only multiply the sequences.
                    let vague = spellings.len() > 1 && spellings[0][0].count() > 4;
                    Sequence { open: sets.len() < WINDOW && !(vague && spelling.len() > 1), sets }
                };
                Some(
                    open.iter()
                        .flat_map(|sequence| spellings.iter().map(|spelling| join(sequence, spelling)))
                        .collect(),
                )
            }
            Kind::Concat(_) | Kind::Group(..) => Some(self.extend_all(open.to_vec(), expression.children().iter())),
            Kind::Alternation(branches) => {
                let mut all = Vec::new();
                for branch in branches {
                    all.extend(self.extend(open, branch)?);
                    if all.len() > MAX_SEQUENCES {
                        return None;
                    }
                }
                Some(all)
            }
            Kind::Repeat(body, repeat) => {
                let copies = (repeat.min.max(1) as usize).min(WINDOW);
                let mut all = self.extend_all(open.to_vec(), std::iter::repeat_n(&**body, copies));
                if repeat.max != Some(copies as u32) {
                    all = close(all);
                }
                all.extend_from_slice(if repeat.min == 0 { open } else { &[] });
                Some(all)
            }
        }
    }
}
