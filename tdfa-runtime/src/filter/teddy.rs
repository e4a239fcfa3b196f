//! Finds where one of several literals or small classes may start, by Hyperscan's Teddy.
//!
//! The alternatives are shared out among eight *buckets*, a bit for each. Four bytes at fixed distances from an offset,
//! the [probes](super::probes), are each looked up in a table that gives the buckets which have that byte at that
//! distance. For `Sherlock|Watson`, the probe at distance 0 gives bucket 0 for `S` and bucket 1 for `W`. An offset is a
//! candidate if one bucket survives all four probes. The look-up goes by the two halves of a byte, so a vector shuffle
//! does 32 at a time.

use super::{
    needle::Find,
    probes::{Kernel, Prober, Scan},
};
use crate::lanes::{Job, Nibbles, Shuffles};
use tdfa_format::{filter::TEDDY_PROBES as PROBES, lanes::look_up};

pub type Teddy<'t> = tdfa_format::filter::Teddy<&'t [u8]>;

#[inline(always)]
fn tables<'t>(teddy: &Teddy<'t>) -> Option<&'t [Nibbles; PROBES]> {
    teddy.tables.as_chunks().0.as_chunks().0.first_chunk()
}

impl Find for Teddy<'_> {
    #[inline(never)]
    fn find(&self, input: &[u8], from: usize) -> Option<usize> {
        Prober(&self.probes).find(self, input, from)
    }

    #[inline(always)]
    fn reach(&self) -> usize {
        self.probes.extent()
    }
}

#[derive(Clone, Copy)]
struct Vectors<V> {
    tables: [[V; 2]; PROBES],
    is_sharp: bool,
}

impl<V: Shuffles> Kernel<V> for Vectors<V> {
    #[inline(always)]
    fn probe(&self, probe: usize, bytes: V) -> V {
        bytes.look_up(self.tables[probe][0], self.tables[probe][1])
    }

    #[inline(always)]
    fn any(&self, left: V) -> bool {
        left.equal(V::splat(0)).equal(V::splat(0)).any()
    }

    #[inline(always)]
    fn bits(&self, left: V) -> u32 {
        left.equal(V::splat(0)).bits() ^ u32::MAX >> (32 - V::WIDTH)
    }

    #[inline(always)]
    fn is_sharp(&self) -> bool {
        self.is_sharp
    }
}

impl<const STAGE: u8> Job for Scan<&Teddy<'_>, STAGE> {
    type Output = Option<usize>;

    #[inline(never)]
    fn singly(self, input: &[u8], from: usize) -> Option<usize> {
        let tables = tables(self.0)?;
        Prober(&self.0.probes).singly(input, from, |probe, byte| look_up(&tables[probe], byte))
    }

    #[inline(always)]
    fn shuffling<V: Shuffles>(self, input: &[u8], from: usize) -> Option<usize> {
        let mut kernel = Vectors { tables: [[V::splat(0); 2]; PROBES], is_sharp: self.0.is_sharp };
        for (vectors, [low, high]) in kernel.tables.iter_mut().zip(tables(self.0)?) {
            *vectors = [V::table(low), V::table(high)];
        }
        Prober(&self.0.probes).shuffling(self, kernel, input, from)
    }
}
