//! Lays out the tables that find the words of a set's clauses.

use super::clauses::{Clause, List, Requirement, Test, Word, rate};
use crate::{layout::little_endian, search};
use std::collections::{BTreeMap, HashMap};
use tdfa_runtime::engine::{
    search::needle::Needle,
    set::{
        NO_LEAD, OTHER_CLAUSES, Screen,
        gates::{FOLD, Gates, LANES, MOST_GATES, TRIGRAMS, gates_opened},
        words::{PIECE, REACH, Words, slot},
    },
};

/// The gates for each key in each lane. A short key has few trigrams, so each must be rare among the gates.
const GATES_FOR_KEY: [usize; LANES.len()] = [256 * gates_opened(LANES[0]), 256, 32, 8];
/// A pattern whose matches can start further before their keys is not probed.
const MAX_LEAD: u64 = 1024;
const FEWEST_GATES: usize = 256;

#[derive(Clone, Debug)]
pub struct ScreenTables {
    patterns: usize,
    unconditional: Vec<u8>,
    clauses: Vec<u8>,
    leads: Vec<u8>,
    first_word: usize,
    gates: Vec<u8>,
    buckets: Option<search::Choice>,
    slots: Vec<u8>,
    records: Vec<u8>,
    cells: Vec<u8>,
    /// The 32-bit words of memory that it takes.
    pub memory: usize,
}

/// A word, and how it is found.
struct Entry<'w> {
    word: &'w Word,
    marks: Vec<u32>,
    lane: usize,
    /// The bytes before its key, and that key.
    lead: usize,
    key: u64,
}

fn key(tests: &[Test]) -> u64 {
    tests.iter().rev().fold(0, |key, test| key << 8 | u64::from(test[0] & FOLD))
}

/// Gives each word the key that the fewest others have in them. That keeps the words of a slot few, and
/// what many patterns have is likely to be common in the input too.
fn entries(marks: BTreeMap<&Word, Vec<u32>>) -> Vec<Entry<'_>> {
    let lane = |word: &Word| LANES.partition_point(|&length| length <= word.len()) - 1;
    let mut shared = HashMap::<u64, u32>::new();
    for &word in marks.keys() {
        word.windows(LANES[lane(word)]).for_each(|tests| *shared.entry(key(tests)).or_default() += 1);
    }
    let entry = |(word, marks)| {
        let lane = lane(word);
        let keys = word.windows(LANES[lane]).map(|tests| (shared[&key(tests)], rate(tests).to_bits(), key(tests)));
        let (lead, (.., key)) = keys.enumerate().min_by_key(|entry| entry.1).unwrap_or_default();
        Entry { word, marks, lane, lead, key }
    };
    marks.into_iter().map(entry).collect()
}

fn gates(entries: &[Entry]) -> Vec<u8> {
    let wanted: usize = entries.iter().map(|entry| GATES_FOR_KEY[entry.lane]).sum();
    let count = wanted.next_power_of_two().clamp(FEWEST_GATES, MOST_GATES);
    let bit = |lane: usize, trigram: usize| 1u32 << (LANES.len() * trigram + lane);
    let trigrams = |lane: usize| LANES[lane].max(3) - 2;
    // Past the end of a key every gate is open.
    let closed = (0..LANES.len()).flat_map(|lane| (0..trigrams(lane).min(TRIGRAMS)).map(move |at| bit(lane, at)));
    let mut gates = vec![closed.sum::<u32>(); count];
    for &Entry { lane, key, .. } in entries {
        for trigram in 0..trigrams(lane) {
            for last in 0..gates_opened(LANES[lane]) as u32 {
                gates[Gates::index((key >> (8 * trigram)) as u32 | last << 16, count - 1)] &= !bit(lane, trigram);
            }
        }
    }
    little_endian(&gates, 2)
}

impl ScreenTables {
    /// Their words must be few enough to be numbered in 16 bits.
    pub fn new(requirements: &[Requirement]) -> Self {
        let mut sharing = BTreeMap::<&List, usize>::new();
        for clause in requirements.iter().flat_map(|requirement| &requirement.clauses) {
            *sharing.entry(&clause.words).or_default() += 1;
        }
        let words = requirements.len().div_ceil(32);
        let (mut unconditional, mut clauses, mut leads) = (vec![0; words], Vec::new(), Vec::new());
        let (mut marks, mut others) = (BTreeMap::<&Word, Vec<u32>>::new(), BTreeMap::<&List, u32>::new());
        for (pattern, requirement) in (0..).zip(requirements) {
            let mut mark = |clause, bit| {
                let words: &List = clause;
                words.iter().for_each(|word| marks.entry(word).or_default().push(bit));
                bit
            };
            // A clause that many have comes later, where one mark serves them all.
            let mut own: Vec<&Clause> = requirement.clauses.iter().collect();
            own.sort_by_key(|clause| (sharing[&clause.words], clause.reach > MAX_LEAD));
            leads.push(
                own.first()
                    .map(|first| first.reach)
                    .filter(|&reach| reach <= MAX_LEAD)
                    .map_or(NO_LEAD.into(), |reach| reach as u32),
            );
            let own: Vec<&List> = own.iter().map(|clause| &clause.words).collect();
            match own.first() {
                Some(first) => _ = mark(first, pattern),
                None => unconditional[pattern as usize / 32] |= 1 << (pattern % 32),
            }
            for clause in (1..=OTHER_CLAUSES).map(|index| own.get(index)) {
                let next = (64 * words + others.len()) as u32;
                clauses.push(
                    clause.map_or(pattern, |&clause| *others.entry(clause).or_insert_with(|| mark(clause, next))),
                );
            }
        }

        let mut entries = entries(marks);
        let count = (2 * entries.len()).next_power_of_two().min(1 << 16);
        entries.sort_by_cached_key(|entry| slot(entry.key, entry.lane, count - 1));
        let (mut slots, mut records, mut cells) = (Vec::new(), Vec::new(), Vec::new());
        for (index, Entry { word, marks, lane, lead, key }) in (0..).zip(&entries) {
            slots.resize(slot(*key, *lane, count - 1) + 1, index);
            records.extend([cells.len() as u32, word.len() as u32 | (*lead as u32) << 8 | (marks.len() as u32) << 16]);
            for (piece, half) in word.chunks(PIECE).flat_map(|piece| [(piece, 0), (piece, 1)]) {
                cells.extend((0..PIECE).map(|at| piece.get(at).map_or(u8::MAX, |test| test[half])));
            }
            cells.extend(little_endian(marks, 2));
        }
        slots.resize(count + 1, entries.len() as u32);
        let keys: Vec<&[Test]> =
            entries.iter().map(|entry| &entry.word[entry.lead..entry.word.len().min(entry.lead + REACH)]).collect();
        let first_word = 64 * words + others.len();
        Self {
            patterns: requirements.len(),
            unconditional: little_endian(&unconditional, 4),
            clauses: if others.is_empty() { Vec::new() } else { little_endian(&clauses, 2) },
            leads: little_endian(&leads, 2),
            first_word,
            gates: gates(&entries),
            buckets: search::buckets_for(&keys),
            slots: little_endian(&slots, 2),
            records: little_endian(&records, 4),
            cells,
            memory: (first_word + entries.len()).div_ceil(32),
        }
    }

    pub fn view(&self) -> Screen<'_> {
        let Self { patterns, unconditional, clauses, leads, first_word, gates, slots, records, cells, .. } = self;
        let buckets = match self.buckets.as_ref().map(search::Choice::view) {
            Some(Needle::Buckets(buckets)) => Some(buckets),
            _ => None,
        };
        let words = Words { gates: Gates(gates), buckets, slots, records, cells };
        Screen { words, patterns: *patterns, unconditional, clauses, leads, first_word: *first_word }
    }

    pub fn bytes(&self) -> usize {
        let tables =
            [&self.unconditional, &self.clauses, &self.leads, &self.gates, &self.slots, &self.records, &self.cells];
        tables.map(Vec::len).iter().sum::<usize>() + self.buckets.as_ref().map_or(0, search::Choice::bytes)
    }
}
