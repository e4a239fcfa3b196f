//! Builds the nibble tables with which an accelerated state scans over the symbols that it loops on.
//!
//! A vector can look bytes up by their nibbles, but cannot decode characters. So a character beyond ASCII is judged by
//! its first two bytes. For `[а-я]+`, one bucket pairs the lead byte `D0` with the second bytes `B0` to `BF`, and
//! another pairs `D1` with `80` to `8F`. A pair is listed only if every character that starts with it is in the set.
//! The scan may therefore stop early, and the automaton then decodes one character.

use super::bytes::undecoded;
use crate::{
    alphabet::{Alphabet, Class},
    support::{
        ByteSet,
        nibbles::{BUCKETS, add_to_bucket, exact_parts},
    },
    tdfa::{StateId, Tdfa},
};
use tdfa_format::{
    dense::{ACCELERATOR_BYTES, Cell, kind},
    lanes::{Nibbles, WIDE_BYTES},
};

/// [`WideAccelerators::entering`] tries only this many classes in search of a transition into a loop.
const MAX_CLASSES: usize = 8;
/// For characters of two, three and four bytes: the lowest lead byte, how many bits of the code point come after the
/// second byte, and the first and the last code point.
const LENGTHS: [(u8, u32, u32, u32); 3] =
    [(0xC0, 0, 0x80, 0x7FF), (0xE0, 6, 0x800, 0xFFFF), (0xF0, 12, 0x1_0000, 0x10_FFFF)];
/// The second bytes that UTF-8 forbids after each of these lead bytes. Bit 0 stands for 0x80.
const IMPOSSIBLE: [(u8, u64); 4] = [(0xE0, 0xFFFF_FFFF), (0xED, !0xFFFF_FFFF), (0xF0, 0xFFFF), (0xF4, !0xFFFF)];

/// For each lead byte from 0xC0 on, a mask of the second bytes for which every character that starts with the pair is
/// in `ranges`. Bit 0 stands for 0x80.
pub fn second_bytes(ranges: &[[u32; 2]]) -> [u64; 64] {
    let mut seconds = [0; 64];
    for (lead, bits, least, most) in LENGTHS {
        for &[first, last] in &ranges[ranges.partition_point(|range| range[1] < least)..] {
            let (mut unit, end) = (first.max(least).div_ceil(1 << bits), (last.min(most) + 1) >> bits);
            while unit < end {
                let count = (end - unit).min(64 - unit % 64);
                seconds[(lead % 64) as usize + unit as usize / 64] |= u64::MAX >> (64 - count) << (unit % 64);
                unit += count;
            }
            if last >= most {
                break;
            }
        }
    }
    for (lead, impossible) in IMPOSSIBLE {
        let seconds = &mut seconds[lead as usize % 64];
        *seconds |= if *seconds & !impossible != 0 { impossible } else { 0 };
    }
    seconds
}

/// One nibble table for as much of `bytes` as fits its eight buckets, and the bytes that it passes. The part with the
/// continuation bytes is kept first, so that a scan never stops inside a character.
pub fn narrow(bytes: ByteSet) -> (Nibbles, ByteSet) {
    let (mut parts, mut nibbles) = (exact_parts(bytes), Nibbles::default());
    parts.sort_by_key(|part| (!part.contains(0x80), (part.frequency() * -1e4) as i32));
    parts.truncate(BUCKETS);
    parts.iter().enumerate().for_each(|(bucket, &part)| add_to_bucket(&mut nibbles, bucket, part));
    (nibbles, parts.into_iter().fold(ByteSet::EMPTY, ByteSet::union))
}

/// The three tables for the ASCII `bytes` and as many of the characters in `ranges` as fit. None if no pair of first
/// bytes qualifies.
fn wide(bytes: ByteSet, ranges: &[[u32; 2]]) -> Option<Vec<u8>> {
    let (seconds, mut whole) = (second_bytes(ranges), bytes.union(ByteSet::CONTINUATIONS));
    let mut leads: Vec<(u8, u64)> = (0xC0..=0xFF).zip(seconds).filter(|lead| lead.1 != 0).collect();
    leads.iter().filter(|lead| lead.1 == u64::MAX).for_each(|lead| whole.insert(lead.0));
    let (passing, passed) = narrow(whole);

    // The lead bytes in a bucket share their high nibble, so that the look-up by nibbles passes no others.
    let mut buckets: Vec<(u8, ByteSet, ByteSet)> = Vec::new();
    leads.sort_by_cached_key(|&(lead, seconds)| !(ByteSet::share(lead) * f64::from(seconds.count_ones())).to_bits());
    for &(lead, seconds) in leads.iter().filter(|lead| !passed.contains(lead.0)) {
        for part in exact_parts(ByteSet([0, 0, seconds, 0])) {
            match buckets.iter().position(|bucket| (bucket.0, bucket.2) == (lead / 16, part)) {
                Some(bucket) => buckets[bucket].1.insert(lead),
                None if buckets.len() < BUCKETS => buckets.push((lead / 16, ByteSet::range(lead, lead), part)),
                None => {}
            }
        }
    }
    let mut tables = [passing, Nibbles::default(), Nibbles::default()];
    for (bucket, &(_, firsts, seconds)) in buckets.iter().enumerate() {
        add_to_bucket(&mut tables[1], bucket, firsts);
        add_to_bucket(&mut tables[2], bucket, seconds);
    }
    (!leads.is_empty()).then(|| tables.as_flattened().as_flattened().to_vec())
}

/// The tables of the accelerated states that loop on characters which must be decoded. Each set of classes is stored
/// once.
#[derive(Default)]
pub struct WideAccelerators {
    /// The classes of each set that has been seen, and the index of its record.
    seen: Vec<(Vec<bool>, Option<usize>)>,
    /// The records, as the dense engine reads them: the nibble tables, and then one class of the set.
    pub records: Vec<u8>,
}

/// The index of the state's plain loop, if that takes characters beyond ASCII and they must be decoded.
fn staying(tdfa: &Tdfa, alphabet: &Alphabet, id: StateId) -> Option<u16> {
    let state = Some(&tdfa.states[id.index()]).filter(|state| !state.idle && id.index() >= tdfa.modes)?;
    let index = state.transitions.iter().position(|way| way.target == Some(id) && way.is_plain())? as u16;
    let loops = alphabet.wide.iter().any(|class| state.row[class.index()] == index);
    (loops && undecoded(tdfa, id, alphabet).is_none()).then_some(index)
}

impl WideAccelerators {
    /// The index of the record for the classes that `members` marks. None if the tables would pass no character beyond
    /// ASCII, or if there are more records than the register field of a cell can number.
    fn add(&mut self, alphabet: &Alphabet, members: Vec<bool>) -> Option<usize> {
        if let Some(seen) = self.seen.iter().find(|seen| seen.0 == members) {
            return seen.1;
        }
        let index = Some(self.records.len() / ACCELERATOR_BYTES).filter(|_| self.seen.len() + 1 < Cell::REGISTERS)?;
        let class = alphabet.wide.iter().find(|class| members[class.index()])?;
        let bytes = alphabet.bytes.iter().zip(&members).filter(|class| *class.1).map(|class| *class.0);
        let ranges = alphabet.ranges(|class: Class| members[class.index()]);
        let tables = wide(bytes.fold(ByteSet::EMPTY, ByteSet::union), &ranges);
        self.seen.push((members, tables.as_ref().map(|_| index)));
        self.records.extend(tables?.into_iter().chain(class.0.to_le_bytes()));
        Some(index)
    }

    /// The tables for the state's own loop.
    pub fn looping(&mut self, tdfa: &Tdfa, alphabet: &Alphabet, id: StateId) -> Option<Vec<u8>> {
        let way = staying(tdfa, alphabet, id)?;
        let index = self.add(alphabet, tdfa.states[id.index()].row.iter().map(|&other| other == way).collect())?;
        Some(self.records[index * ACCELERATOR_BYTES..][..WIDE_BYTES].to_vec())
    }

    /// The record for the state's own loop. Failing that, the record for a loop that the state enters by a step among
    /// its `cells`, limited to the symbols that both the step and the loop take.
    pub fn entering(&mut self, tdfa: &Tdfa, alphabet: &Alphabet, id: StateId, cells: &[Cell]) -> Option<usize> {
        let state = Some(&tdfa.states[id.index()]).filter(|_| id.index() >= tdfa.modes)?;
        let enters = |class: &Class| {
            let way = state.row[class.index()];
            let transition = &state.transitions[way as usize];
            let steps = cells[way as usize].kind() == kind::STEP && (tdfa.lookahead || transition.is_plain());
            let target = transition.target.filter(|_| steps)?;
            let (row, stay) = (&tdfa.states[target.index()].row, staying(tdfa, alphabet, target)?);
            (row[class.index()] == stay).then_some((way, row, stay))
        };
        let own = staying(tdfa, alphabet, id).map(|way| (way, &state.row, way));
        let (way, row, stay) = own.or_else(|| alphabet.wide.iter().take(MAX_CLASSES).find_map(enters))?;
        self.add(alphabet, state.row.iter().zip(row).map(|(&first, &later)| first == way && later == stay).collect())
    }
}
