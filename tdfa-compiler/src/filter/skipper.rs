//! The filters of a stream.

use super::{Filters, PrefilterTables};
use tdfa_format::filter::APPROXIMATE_BYTES;

#[derive(Clone, Debug)]
pub struct SkipperTables {
    pub idle: Vec<u32>,
    pub prefilter: Option<PrefilterTables>,
    pub approximate: Vec<u8>,
}

impl SkipperTables {
    /// None unless a filter fits in `room` bytes.
    pub fn new(idle: Vec<u32>, filters: &Filters, room: usize) -> Option<Self> {
        let prefilter = filters.prefilter.clone().map(PrefilterTables::without_answers);
        let mut skipper = Self { idle, prefilter, approximate: filters.approximate().to_vec() };
        if skipper.bytes() > room {
            skipper.approximate.clear();
        }
        if let Some(prefilter) = skipper.prefilter.as_mut().filter(|_| !skipper.approximate.is_empty()) {
            prefilter.price = APPROXIMATE_BYTES;
        }
        Some(skipper).filter(|skipper| {
            skipper.bytes() <= room && (skipper.prefilter.is_some() || !skipper.approximate.is_empty())
        })
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.idle[..]) + self.prefilter.as_ref().map_or(0, PrefilterTables::bytes) + self.approximate.len()
    }
}
