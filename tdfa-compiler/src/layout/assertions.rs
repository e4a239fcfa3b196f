//! The plain assertions, for the engines that settle them as they run.

use crate::alphabet::Alphabet;

/// The kind of each class, and the truth of each assertion between two kinds.
#[derive(Clone, Debug)]
pub struct Assertions {
    pub kinds: Vec<u8>,
    pub looks: Vec<u8>,
}

impl Assertions {
    pub fn new(alphabet: &Alphabet) -> Self {
        let neighbors = alphabet.neighbors.iter().filter(|_| !alphabet.looks.is_empty());
        Self {
            kinds: neighbors.map(|&neighbor| neighbor as u8).collect(),
            looks: alphabet.looks.iter().flat_map(|look| look.0).collect(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.kinds.len() + self.looks.len()
    }
}
