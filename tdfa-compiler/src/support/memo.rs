//! Remembers a value for each sequence of words.

use super::Interner;

pub struct Memo<V> {
    keys: Interner,
    values: Vec<V>,
}

impl<V> Default for Memo<V> {
    fn default() -> Self {
        Self { keys: Interner::default(), values: Vec::new() }
    }
}

impl<V: Clone> Memo<V> {
    pub fn get(&self, key: &[u32]) -> Option<V> {
        self.keys.find(key).map(|number| self.values[number].clone())
    }

    /// Returns `value`. A key keeps the first that it is given.
    pub fn insert(&mut self, key: &[u32], value: V) -> V {
        if self.keys.intern(key) == self.values.len() {
            self.values.push(value.clone());
        }
        value
    }
}
