//! A map whose table is not generic, so that one more kind of key costs a user's build next to nothing.

use super::Interner;
use std::{
    hash::{DefaultHasher, Hash, Hasher},
    ops::Index,
};

/// It keeps its entries in the order in which they came.
#[derive(Clone, Debug)]
pub struct Map<K, V> {
    /// For each entry, its key's hash, and how many earlier ones have the same.
    names: Interner,
    entries: Vec<(K, V)>,
}

impl<K, V> Default for Map<K, V> {
    fn default() -> Self {
        Self { names: Interner::default(), entries: Vec::new() }
    }
}

/// The number of the entry that has the key, or else the name for a new one.
fn locate(names: &Interner, hash: u64, has_key: &dyn Fn(usize) -> bool) -> Result<usize, [u32; 2]> {
    let mut name = [hash as u32, 0];
    loop {
        match names.find(&name) {
            Some(number) if has_key(number) => return Ok(number),
            Some(_) => name[1] += 1,
            None => return Err(name),
        }
    }
}

impl<K: Hash + Eq, V> Map<K, V> {
    fn locate(&self, key: &K) -> Result<usize, [u32; 2]> {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        locate(&self.names, hasher.finish(), &|number| self.entries[number].0 == *key)
    }

    pub fn get(&self, key: &K) -> Option<&V> {
        if let Ok(number) = self.locate(key) { Some(&self.entries[number].1) } else { None }
    }

    /// The value of `key`, which is `first` if it had none.
    pub fn entry(&mut self, key: K, first: V) -> &mut V {
        let number = match self.locate(&key) {
            Ok(number) => number,
            Err(name) => {
                self.entries.push((key, first));
                self.names.intern(&name)
            }
        };
        &mut self.entries[number].1
    }

    pub fn entries(&self) -> &[(K, V)] {
        &self.entries
    }

    pub fn into_entries(self) -> Vec<(K, V)> {
        self.entries
    }
}

impl<K: Hash + Eq, V> Index<&K> for Map<K, V> {
    type Output = V;

    fn index(&self, key: &K) -> &V {
        self.get(key).expect("the key has been entered")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(PartialEq, Eq)]
    struct Colliding(u32);

    impl Hash for Colliding {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            hasher.write_u32(self.0 % 3);
        }
    }

    #[test]
    fn keys_with_one_hash_keep_their_own_values_and_their_order() {
        let mut map = Map::default();
        (0..60).rev().for_each(|number| *map.entry(Colliding(number % 20), 0) += number);
        assert!(map.entries().iter().map(|entry| entry.0.0).eq((0..20).rev()));
        assert!((0..20).all(|number| map[&Colliding(number)] == 3 * number + 60));
        assert_eq!(map.get(&Colliding(20)), None);
    }
}
