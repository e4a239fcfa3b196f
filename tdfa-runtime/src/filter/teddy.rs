//! Finding where one of several literals or classes may start, as Hyperscan's Teddy does.

use super::probes::{Kernel, Probes, Scan};
use crate::lanes::{Job, Nibbles, Shuffles};
use tdfa_format::filter::TEDDY_PROBES as PROBES;

#[inline(always)]
pub(super) fn look_up([low, high]: &Nibbles, byte: u8) -> u8 {
    low[byte as usize % 16] & high[byte as usize / 16]
}

/// The alternatives are shared out among eight buckets, and a candidate passes all probes of one.
#[derive(Clone, Copy, Debug)]
pub struct Teddy<'t> {
    pub probes: Probes<PROBES>,
    pub tables: &'t [Nibbles; PROBES],
}

impl Teddy<'_> {
    /// The first candidate at or after `from`.
    #[inline(never)]
    pub fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        self.probes.find(self, input, from)
    }
}

#[derive(Clone, Copy)]
struct Tables<V>([[V; 2]; PROBES]);

impl<V: Shuffles> Kernel<V> for Tables<V> {
    #[inline(always)]
    fn probe(&self, probe: usize, bytes: V) -> V {
        bytes.look_up(self.0[probe][0], self.0[probe][1])
    }

    #[inline(always)]
    fn any(&self, left: V) -> bool {
        left.equal(V::splat(0)).equal(V::splat(0)).any()
    }

    #[inline(always)]
    fn bits(&self, left: V) -> u32 {
        left.equal(V::splat(0)).bits() ^ u32::MAX >> (32 - V::WIDTH)
    }
}

impl<const STAGE: u8> Job for Scan<&Teddy<'_>, STAGE> {
    type Output = Option<usize>;

    #[inline(never)]
    fn singly(self, input: &[u8], from: usize) -> Option<usize> {
        self.0.probes.singly(input, from, |probe, byte| look_up(&self.0.tables[probe], byte))
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Option<usize> {
        let mut tables = Tables([[V::splat(0); 2]; PROBES]);
        for (vectors, [low, high]) in tables.0.iter_mut().zip(self.0.tables) {
            *vectors = [V::table(low), V::table(high)];
        }
        self.0.probes.shuffling(self, tables, input, from)
    }
}
