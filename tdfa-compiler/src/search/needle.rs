//! Picks the bytes to probe, and the cheaper way to test them.

use super::prefixes::WINDOW;
use crate::support::ByteSet;
use tdfa_runtime::engine::search::needle::{Needle, PROBES, Test};

/// In cycles: a byte of each kind of scan, and a candidate.
const MASKED_COST: f64 = 0.07;
const NIBBLES_COST: f64 = 0.2;
const CANDIDATE_COST: f64 = 80.0;
/// Neighboring bytes go together more often than their frequencies suggest.
const NEIGHBOR_PENALTY: f64 = 2.0;
const BUCKETS: usize = 8;

#[derive(Clone, Debug)]
enum Tables {
    Masked([[u8; 2]; PROBES]),
    Nibbles(Box<[u8; 32 * PROBES]>),
}

#[derive(Clone, Debug)]
pub struct Choice {
    /// The expected cycles for each byte of input.
    pub cost: f64,
    /// The expected candidates for each.
    pub passing: f64,
    distances: [u8; PROBES],
    tables: Tables,
}

impl Choice {
    pub fn view(&self) -> Needle<'_> {
        let test = match &self.tables {
            Tables::Masked(tests) => Test::Masked(*tests),
            Tables::Nibbles(table) => Test::Nibbles(table),
        };
        Needle { distances: self.distances, test }
    }

    pub fn bytes(&self) -> usize {
        PROBES + if matches!(self.tables, Tables::Masked(_)) { 2 * PROBES } else { 32 * PROBES }
    }
}

/// The mask and value that pass all of `set` and least else.
fn mask(set: ByteSet) -> [u8; 2] {
    let (any, all) = set.bytes().fold((0, 0xFF), |(any, all), byte| (any | byte, all & byte));
    [any & !all, any]
}

fn masked_frequency(set: ByteSet) -> f64 {
    let [mask, value] = mask(set);
    if mask.count_ones() > 4 {
        return 1.0;
    }
    let mut passed = ByteSet::EMPTY;
    std::iter::successors(Some(mask), |&bits| bits.checked_sub(1).map(|bits| bits & mask))
        .for_each(|bits| passed.insert(value & !bits));
    passed.frequency()
}

/// How often a byte has both its nibbles in common with bytes of `set`.
fn nibble_frequency(set: ByteSet) -> f64 {
    if set.count() > 100 {
        return 1.0;
    }
    let row = |high: usize| set.0[high / 4] >> (16 * (high % 4)) & 0xFFFF;
    let lows = (0..16).fold(0, |lows, high| lows | row(high));
    let mut passed = ByteSet::EMPTY;
    (0..16).filter(|&high| row(high) != 0).for_each(|high| passed.0[high / 4] |= lows << (16 * (high % 4)));
    passed.frequency()
}

/// Given how often each bucket passes at each distance, the distances that let least through,
/// and how much that is.
fn probes(frequencies: &[Vec<f64>]) -> ([u8; PROBES], f64) {
    let (mut chosen, mut passing) = (Vec::<usize>::new(), vec![1.0; frequencies.len()]);
    while chosen.len() < PROBES.min(frequencies[0].len()) {
        let with = |distance: usize| {
            let penalty = if chosen.iter().any(|other| other.abs_diff(distance) == 1) { NEIGHBOR_PENALTY } else { 1.0 };
            passing
                .iter()
                .zip(frequencies)
                .map(move |(passing, bucket)| passing * (bucket[distance] * penalty).min(1.0))
        };
        let scored = (0..frequencies[0].len())
            .filter(|distance| !chosen.contains(distance))
            .map(|distance| (with(distance).sum::<f64>(), distance));
        let Some((_, distance)) = scored.min_by(|one, other| one.0.total_cmp(&other.0)) else { break };
        passing = with(distance).collect();
        chosen.push(distance);
    }
    (std::array::from_fn(|probe| chosen[probe % chosen.len()] as u8), passing.iter().sum())
}

/// Divides sorted sequences. A bucket passes every pairing of its nibbles, so one small letter among
/// capitals would let in many more: where there is room, each high nibble at the start has its own.
fn buckets<'s>(sequences: &'s [&'s [ByteSet]]) -> Vec<&'s [&'s [ByteSet]]> {
    let row = |sequence: &[ByteSet]| sequence[0].bytes().last().map(|byte| byte / 16);
    let mut rows: Vec<_> = sequences.chunk_by(|one, other| row(one) == row(other)).map(|row| (row, 1)).collect();
    if rows.len() > BUCKETS {
        rows = vec![(sequences, 1)];
    }
    for _ in rows.len()..sequences.len().min(BUCKETS) {
        if let Some((_, count)) = rows.iter_mut().max_by_key(|(row, count)| row.len().div_ceil(*count)) {
            *count += 1;
        }
    }
    let parts = |(row, count): (&'s [_], usize)| {
        (0..count).map(move |part| &row[part * row.len() / count..(part + 1) * row.len() / count])
    };
    rows.into_iter().flat_map(parts).collect()
}

/// The best needle for matches that start with one of `sequences`.
pub fn choose(sequences: &[Vec<ByteSet>]) -> Option<Choice> {
    let reach = sequences.iter().map(Vec::len).min().filter(|&reach| reach > 0)?.min(WINDOW);
    let merge = |sequences: &[&[ByteSet]]| -> Vec<ByteSet> {
        (0..reach)
            .map(|distance| sequences.iter().fold(ByteSet::EMPTY, |all, sequence| all.union(sequence[distance])))
            .collect()
    };
    // Sorting brings alike sequences into one bucket.
    let mut sequences: Vec<&[ByteSet]> = sequences.iter().map(|sequence| &sequence[..reach]).collect();
    sequences.sort_by(|one, other| one.iter().map(|set| set.0).cmp(other.iter().map(|set| set.0)));
    sequences.dedup();

    let all = merge(&sequences);
    let (distances, passing) = probes(&[all.iter().map(|&set| masked_frequency(set)).collect()]);
    let tables = Tables::Masked(distances.map(|distance| mask(all[distance as usize])));
    let masked = Choice { cost: MASKED_COST + CANDIDATE_COST * passing, passing, distances, tables };
    if masked.cost <= NIBBLES_COST {
        return Some(masked);
    }

    let buckets: Vec<Vec<ByteSet>> = buckets(&sequences).into_iter().map(merge).collect();
    let (distances, passing) = probes(
        &buckets.iter().map(|bucket| bucket.iter().map(|&set| nibble_frequency(set)).collect()).collect::<Vec<_>>(),
    );
    let cost = NIBBLES_COST + CANDIDATE_COST * passing;
    if masked.cost <= cost {
        return Some(masked);
    }
    let mut table = Box::new([0; 32 * PROBES]);
    for (bit, bucket) in buckets.iter().enumerate() {
        for (probe, &distance) in distances.iter().enumerate() {
            for byte in bucket[distance as usize].bytes().map(usize::from) {
                table[32 * probe + byte % 16] |= 1 << bit;
                table[32 * probe + 16 + byte / 16] |= 1 << bit;
            }
        }
    }
    Some(Choice { cost, passing, distances, tables: Tables::Nibbles(table) })
}
