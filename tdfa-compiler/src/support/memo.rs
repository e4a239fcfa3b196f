//! Remembers a value for each sequence of words.

use super::Interner;
use std::sync::Mutex;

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

    /// Returns `value`. A key that is inserted twice keeps its first value.
    pub fn insert(&mut self, key: &[u32], value: V) -> V {
        if self.keys.intern(key) == self.values.len() {
            self.values.push(value.clone());
        }
        value
    }
}

/// A memo that lasts from one pattern to the next. A value must follow from its key alone, so that what a pattern
/// compiles to does not depend on the others.
pub struct Cache<V>(Mutex<Option<Memo<V>>>);

impl<V: Clone> Cache<V> {
    /// An editor keeps the macros loaded indefinitely, so the cache is emptied when it has this many keys, or this many
    /// words in its keys.
    const MOST: [usize; 2] = [1 << 10, 1 << 20];

    #[expect(clippy::new_without_default, reason = "it is only ever a static")]
    pub const fn new() -> Self {
        Self(Mutex::new(None))
    }

    pub fn get(&self, key: &[u32]) -> Option<V> {
        self.0.lock().ok()?.as_ref()?.get(key)
    }

    /// Returns `value`.
    pub fn insert(&self, key: &[u32], value: V) -> V {
        let Ok(mut memo) = self.0.lock() else { return value };
        memo.take_if(|memo| memo.values.len() >= Self::MOST[0] || memo.keys.words().len() >= Self::MOST[1]);
        memo.get_or_insert_default().insert(key, value)
    }
}
