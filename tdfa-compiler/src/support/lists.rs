//! Collecting and sorting with little generic code.
//!
//! Every user compiles this crate. The standard library brings a dozen functions for each `collect`, and a whole sort for
//! each type and key, which together would be a third of that time.

use std::cmp::Ordering;

pub trait Gather: Iterator + Sized {
    /// As `collect`.
    #[expect(clippy::while_let_on_iterator, reason = "`for` would bring one more function")]
    fn gather(mut self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        while let Some(item) = self.next() {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> Gather for I {}

pub trait PushAll<T> {
    /// As `extend`.
    fn push_all(&mut self, items: impl IntoIterator<Item = T>);
}

impl<T> PushAll<T> for Vec<T> {
    fn push_all(&mut self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.push(item);
        }
    }
}

pub trait Arrange<T> {
    /// As `sort`.
    fn arrange(&mut self)
    where
        T: Ord;

    /// As `sort_by_cached_key`.
    fn arrange_by<K: Ord>(&mut self, key: impl Fn(&T) -> K);
}

impl<T> Arrange<T> for [T] {
    fn arrange(&mut self)
    where
        T: Ord,
    {
        permute(self, ranking(self));
    }

    fn arrange_by<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        if self.len() > 1 {
            let mut keys = Vec::new();
            while keys.len() < self.len() {
                keys.push(key(&self[keys.len()]));
            }
            permute(self, ranking(&keys));
        }
    }
}

/// The indices of `keys`, from that of the least on.
fn ranking<K: Ord>(keys: &[K]) -> Vec<usize> {
    fn sorted(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
        let mut indices = (0..count).gather();
        indices.sort_by(|&one, &other| compare(one, other));
        indices
    }
    sorted(keys.len(), &|one, other| keys[one].cmp(&keys[other]))
}

/// Brings to each place the item that `sources` names for it, a cycle at a time.
fn permute<T>(items: &mut [T], mut sources: Vec<usize>) {
    for first in 0..sources.len() {
        let mut place = first;
        loop {
            let source = std::mem::replace(&mut sources[place], place);
            if source == first {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn items_come_in_the_order_of_a_stable_sort() {
        for count in 0..70 {
            let items = (0..count).map(|index| (index * index * 31 % 11, count - index)).gather();
            let (mut ours, mut theirs) = (items.clone(), items);
            ours.arrange_by(|item| item.0);
            theirs.sort_by_key(|item| item.0);
            assert_eq!(ours, theirs);
            ours.arrange();
            theirs.sort();
            assert_eq!(ours, theirs);
        }
    }
}
