//! Numbers sequences of words in the order in which they are first seen.

#[derive(Clone, Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// Each sequence's start in `words`, length and hash.
    entries: Vec<(usize, usize, u32)>,
    /// A hash table with open addressing. Each slot holds a sequence's number plus one, or zero if it is free.
    slots: Vec<u32>,
}

impl Default for Interner {
    fn default() -> Self {
        Self { words: Vec::new(), entries: Vec::new(), slots: vec![0; 16] }
    }
}

fn hash(key: &[u32]) -> u32 {
    let (mut hash, mut index) = (key.len() as u64, 0);
    while index < key.len() {
        // Neither the product nor the sum can overflow.
        hash = ((hash ^ hash >> 29) & 0xFFFF_FFFF) * 0x9E37_79B1 + key[index] as u64;
        index += 1;
    }
    (hash.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as u32
}

impl Interner {
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// All the sequences, one after another.
    pub fn words(&self) -> &[u32] {
        &self.words
    }

    pub fn get(&self, number: usize) -> &[u32] {
        let (start, length, _) = self.entries[number];
        &self.words[start..start + length]
    }

    /// The slot that holds `key`, or the free one where it belongs.
    fn slot(&self, key: &[u32], hash: u32) -> usize {
        let (slots, entries) = (self.slots.as_slice(), self.entries.as_slice());
        let mut slot = hash as usize & (slots.len() - 1);
        while slots[slot] != 0 {
            let number = slots[slot] as usize - 1;
            if entries[number].2 == hash && self.get(number) == key {
                break;
            }
            slot = (slot + 1) & (slots.len() - 1);
        }
        slot
    }

    pub fn find(&self, key: &[u32]) -> Option<usize> {
        (self.slots[self.slot(key, hash(key))] as usize).checked_sub(1)
    }

    /// The number of `key`. It equals the count before the call if the key is new.
    pub fn intern(&mut self, key: &[u32]) -> usize {
        let hash = hash(key);
        let slot = self.slot(key, hash);
        if self.slots[slot] != 0 {
            return self.slots[slot] as usize - 1;
        }
        self.entries.push((self.words.len(), key.len(), hash));
        self.words.extend_from_slice(key);
        self.slots[slot] = self.entries.len() as u32;
        if 2 * self.entries.len() > self.slots.len() {
            let mut slots = vec![0; 4 * self.slots.len()];
            for (number, entry) in self.entries.iter().enumerate() {
                let mut slot = entry.2 as usize % slots.len();
                while slots[slot] != 0 {
                    slot = (slot + 1) % slots.len();
                }
                slots[slot] = number as u32 + 1;
            }
            self.slots = slots;
        }
        self.entries.len() - 1
    }
}
