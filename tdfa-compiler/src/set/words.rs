//! Lays out the tables that find the words of a set.
//!
//! Each word is found by a *key* of 2 to 6 of its bytes. If many words have `Mozill` in them, `Mozilla/4.0` takes
//! another part for its key, such as `la/4.0`, and its record says that the word starts 5 bytes before that.

use super::clauses::{Test, Word, rate};
use crate::{
    filter,
    support::{Table, little_endian},
};
use std::collections::{BTreeMap, HashMap};
use tdfa_format::set::{
    FOLD, KEY_LENGTHS, MOST_MASKS, PIECE, REACH, TRIGRAMS, WordRecord, WordTables, mask_index, masks_cleared, slot,
};

/// The shift-or masks for each key in each lane. A short key has few trigrams, so each must be rare among the masks.
const MASKS_FOR_KEY: [usize; KEY_LENGTHS.len()] = [256 * masks_cleared(KEY_LENGTHS[0]), 256, 32, 8];
const FEWEST_MASKS: usize = 256;

/// Each word, with the bits that it sets.
pub type Marks<'w> = BTreeMap<&'w Word, Vec<u32>>;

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
fn entries(marks: Marks<'_>) -> Vec<Entry<'_>> {
    let lane = |word: &Word| KEY_LENGTHS.partition_point(|&length| length <= word.len()) - 1;
    let mut shared = HashMap::<u64, u32>::new();
    for &word in marks.keys() {
        word.windows(KEY_LENGTHS[lane(word)]).for_each(|tests| *shared.entry(key(tests)).or_default() += 1);
    }
    let entry = |(word, marks)| {
        let lane = lane(word);
        let keys =
            word.windows(KEY_LENGTHS[lane]).map(|tests| (shared[&key(tests)], rate(tests).to_bits(), key(tests)));
        let (lead, (.., key)) = keys.enumerate().min_by_key(|entry| entry.1).unwrap_or_default();
        Entry { word, marks, lane, lead, key }
    };
    marks.into_iter().map(entry).collect()
}

/// Behind Teddy the masks take only the input in which keys are frequent anyway, and can be fewer.
fn shift_or(entries: &[Entry], teddy: bool) -> Vec<u8> {
    let wanted: usize = entries.iter().map(|entry| MASKS_FOR_KEY[entry.lane]).sum();
    let count = (wanted / if teddy { 8 } else { 1 }).next_power_of_two().clamp(FEWEST_MASKS, MOST_MASKS);
    let bit = |lane: usize, trigram: usize| 1u32 << (KEY_LENGTHS.len() * trigram + lane);
    let trigrams = |lane: usize| KEY_LENGTHS[lane].max(3) - 2;
    // Past the end of a key every trigram passes.
    let closed = (0..KEY_LENGTHS.len()).flat_map(|lane| (0..trigrams(lane).min(TRIGRAMS)).map(move |at| bit(lane, at)));
    let mut masks = vec![closed.sum::<u32>(); count];
    for &Entry { lane, key, .. } in entries {
        for trigram in 0..trigrams(lane) {
            for last in 0..masks_cleared(KEY_LENGTHS[lane]) as u32 {
                masks[mask_index((key >> (8 * trigram)) as u32 | last << 16, count - 1)] &= !bit(lane, trigram);
            }
        }
    }
    little_endian(&masks, 2)
}

/// The words must be few enough to be numbered in 16 bits. With `teddy` they may have that.
pub fn write(marks: Marks, teddy: bool) -> WordTables<Table> {
    let mut entries = entries(marks);
    let count = (2 * entries.len()).next_power_of_two().min(1 << 16);
    entries.sort_by_cached_key(|entry| slot(entry.key, entry.lane, count - 1) as u64);
    let (mut slots, mut records, mut cells) = (Vec::new(), Vec::new(), Vec::new());
    for (index, Entry { word, marks, lane, lead, key }) in (0..).zip(&entries) {
        slots.resize(slot(*key, *lane, count - 1) + 1, index);
        let record =
            WordRecord { cells: cells.len(), length: word.len(), lead: *lead, lane: *lane, marks: marks.len() };
        records.extend(record.encode());
        for (piece, half) in word.chunks(PIECE).flat_map(|piece| [(piece, 0), (piece, 1)]) {
            cells.extend((0..PIECE).map(|at| piece.get(at).map_or(u8::MAX, |test| test[half])));
        }
        cells.extend(little_endian(marks, 2));
    }
    slots.resize(count + 1, entries.len() as u32);
    let keys: Vec<&[Test]> =
        entries.iter().map(|entry| &entry.word[entry.lead..entry.word.len().min(entry.lead + REACH)]).collect();
    let teddy = teddy.then(|| filter::teddy_for(&keys)).flatten();
    WordTables {
        shift_or: Table::aligned(if entries.is_empty() { Vec::new() } else { shift_or(&entries, teddy.is_some()) }),
        teddy,
        slots: little_endian(&slots, 2).into(),
        records: Table::aligned(records),
        cells: cells.into(),
    }
}
