//! Gives each clause of a set its mark, and lays out the set prefilter.
//!
//! `(iPhone|iPad).*Safari` has two clauses. The one that fewer patterns share is its first, so `iPhone` and `iPad` set
//! the pattern's own bit. `Safari` gets one bit for all the patterns that need it, which is looked at only once the
//! first is set.

use super::{
    clauses::{Clause, List, Requirement},
    words::{self, Marks},
};
use crate::support::{ByteSet, Table, little_endian};
use std::collections::HashMap;
use tdfa_format::set::{OTHER_CLAUSES, SetPrefilterTables};

/// Hands out the bits of the set prefilter's memory that are not a pattern's own.
struct Marker<'r> {
    /// The bit of the first set of bytes. Past 32 they share their bits, and only rule out less.
    first_set: u32,
    sets: Vec<ByteSet>,
    lists: HashMap<&'r List, u32>,
    marks: Marks<'r>,
}

impl<'r> Marker<'r> {
    fn next(&self) -> u32 {
        self.first_set + u32::BITS + self.lists.len() as u32
    }

    fn mark(&mut self, list: &'r List, bit: u32) {
        list.iter().for_each(|word| self.marks.entry(word).or_default().push(bit));
    }

    fn list(&mut self, list: &'r List) -> u32 {
        if !self.lists.contains_key(list) {
            self.mark(list, self.next());
            self.lists.insert(list, self.next());
        }
        self.lists[&list]
    }

    fn set(&mut self, set: ByteSet) -> u32 {
        let index = self.sets.iter().position(|&other| other == set).unwrap_or(self.sets.len());
        self.sets.extend((index == self.sets.len()).then_some(set));
        self.first_set + index as u32 % u32::BITS
    }

    fn set_table(&self) -> Vec<u8> {
        let mut table = vec![0; if self.sets.is_empty() { 0 } else { 256 }];
        for (index, set) in (0..).zip(&self.sets) {
            set.bytes().for_each(|byte| table[byte as usize] |= 1 << (index % u32::BITS));
        }
        little_endian(&table, 4)
    }
}

/// With `teddy` its words may be found by that.
pub fn write(requirements: &[Requirement], teddy: bool) -> SetPrefilterTables<Table> {
    let mut sharing = HashMap::<&List, u32>::default();
    for clause in requirements.iter().flat_map(|requirement| &requirement.clauses) {
        *sharing.entry(&clause.words).or_default() += 1;
    }
    let (mut unconditional, mut clauses) = (vec![0; requirements.len().div_ceil(32)], Vec::new());
    let first_set = 2 * u32::BITS * unconditional.len() as u32;
    let mut marker = Marker { first_set, sets: Vec::new(), lists: HashMap::new(), marks: Marks::default() };
    for (pattern, requirement) in (0..).zip(requirements) {
        // A clause that many have comes later, where one mark serves them all.
        let mut own: Vec<&Clause> = requirement.clauses.iter().collect();
        own.sort_by_cached_key(|clause| u64::from(sharing[&&clause.words]));
        if let Some((first, others)) = own.split_first() {
            marker.mark(&first.words, pattern);
            clauses.extend(others.iter().map(|clause| marker.list(&clause.words)));
        } else {
            unconditional[pattern as usize / 32] |= 1 << (pattern % 32);
            clauses.extend(requirement.bytes.iter().map(|&set| marker.set(set)));
        }
        clauses.resize(OTHER_CLAUSES * (pattern as usize + 1), pattern);
    }
    let (first_word, has_others) = (marker.next() as usize, clauses.iter().any(|&mark| mark >= first_set));
    SetPrefilterTables {
        patterns: requirements.len(),
        unconditional: little_endian(&unconditional, 4).into(),
        clauses: little_endian(if has_others { &clauses } else { &[] }, 2).into(),
        sets: marker.set_table().into(),
        first_word,
        memory: (first_word + marker.marks.len()).div_ceil(32),
        words: words::write(marker.marks, teddy),
    }
}
