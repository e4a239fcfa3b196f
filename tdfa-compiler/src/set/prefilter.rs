//! Gives each clause of a set its mark, and lays out the set prefilter.

use super::{
    clauses::{Clause, List, Requirement},
    words::{Marks, WordTables},
};
use crate::support::{ByteSet, little_endian};
use std::collections::HashMap;
use tdfa_format::set::{NO_LEAD, OTHER_CLAUSES};

/// A pattern whose matches can start further before their keys is not probed.
const MAX_LEAD: u64 = 1024;

#[derive(Clone, Debug)]
pub struct SetPrefilterTables {
    pub words: WordTables,
    pub patterns: usize,
    pub unconditional: Vec<u8>,
    pub clauses: Vec<u8>,
    pub leads: Vec<u8>,
    pub sets: Vec<u8>,
    pub first_word: usize,
    /// The 32-bit words of memory that it takes.
    pub memory: usize,
}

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

impl SetPrefilterTables {
    pub fn new(requirements: &[Requirement]) -> Self {
        let mut sharing = HashMap::<&List, u32>::default();
        for clause in requirements.iter().flat_map(|requirement| &requirement.clauses) {
            *sharing.entry(&clause.words).or_default() += 1;
        }
        let (mut unconditional, mut clauses, mut leads) =
            (vec![0; requirements.len().div_ceil(32)], Vec::new(), Vec::new());
        let first_set = 2 * u32::BITS * unconditional.len() as u32;
        let mut marker = Marker { first_set, sets: Vec::new(), lists: HashMap::new(), marks: Marks::default() };
        for (pattern, requirement) in (0..).zip(requirements) {
            // A clause that many have comes later, where one mark serves them all.
            let mut own: Vec<&Clause> = requirement.clauses.iter().collect();
            own.sort_by_key(|clause| (sharing[&&clause.words], clause.reach > MAX_LEAD));
            let lead = own.first().map(|first| first.reach).filter(|&reach| reach <= MAX_LEAD);
            leads.push(lead.map_or(NO_LEAD.into(), |lead| lead as u32));
            if let Some((first, others)) = own.split_first() {
                marker.mark(&first.words, pattern);
                clauses.extend(others.iter().map(|clause| marker.list(&clause.words)));
            } else {
                unconditional[pattern as usize / 32] |= 1 << (pattern % 32);
                clauses.extend(requirement.bytes.iter().map(|&set| marker.set(set)));
            }
            clauses.resize(OTHER_CLAUSES * leads.len(), pattern);
        }
        let (first_word, has_others) = (marker.next() as usize, clauses.iter().any(|&mark| mark >= first_set));
        Self {
            patterns: requirements.len(),
            unconditional: little_endian(&unconditional, 4),
            clauses: if has_others { little_endian(&clauses, 2) } else { Vec::new() },
            leads: little_endian(&leads, 2),
            sets: marker.set_table(),
            first_word,
            memory: (first_word + marker.marks.len()).div_ceil(32),
            words: WordTables::new(marker.marks),
        }
    }

    pub fn bytes(&self) -> usize {
        self.words.bytes() + self.unconditional.len() + self.clauses.len() + self.leads.len() + self.sets.len()
    }
}
