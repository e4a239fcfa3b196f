//! A priority queue of small numbers, which yields each at most once, likeliest first.

use std::collections::BinaryHeap;

pub struct Likeliest {
    /// Likelihoods are kept as bits, since the bits of positive floats sort as the floats do.
    heap: BinaryHeap<(u64, usize)>,
    /// For each number, the bits of its best likelihood, and whether it has been popped.
    best: Vec<(Option<u64>, bool)>,
}

impl Likeliest {
    pub fn new(count: usize) -> Self {
        Self { heap: BinaryHeap::new(), best: vec![(None, false); count] }
    }

    /// Queues `number`, or raises its likelihood. Returns whether it is pushed for the first time.
    pub fn push(&mut self, number: usize, likelihood: f64) -> bool {
        let (before, is_given) = self.best[number];
        if !is_given && before.is_none_or(|before| before < likelihood.to_bits()) {
            self.best[number].0 = Some(likelihood.to_bits());
            self.heap.push((likelihood.to_bits(), number));
        }
        before.is_none()
    }

    pub fn pop(&mut self) -> Option<(usize, f64)> {
        loop {
            let (bits, number) = self.heap.pop()?;
            if !std::mem::replace(&mut self.best[number].1, true) {
                return Some((number, f64::from_bits(bits)));
            }
        }
    }
}
