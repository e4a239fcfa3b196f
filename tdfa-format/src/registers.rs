//! The register file, and how groups are read from it after a match.
//!
//! Every engine starts with all registers unset and leaves its answer in the same places.

/// Holds the current position. A cell with nothing to store names this register, so that a step needs no branch.
pub const POSITION: usize = 0;
/// Always unset, so that clearing a register is a copy like any other.
pub const NIL: usize = 1;
/// Where the last accepted match ends.
pub const END: usize = 2;
/// Where the run began.
pub const ORIGIN: usize = 3;
/// The first register that the compiler may allocate.
pub const RESERVED: usize = 4;

/// What a register holds: `usize` for a slice, `u64` for a stream.
pub trait Offset: Copy + Eq {
    const UNSET: Self;
    fn from_index(index: usize) -> Self;
    fn index(self) -> usize;
    fn plus(self, distance: usize) -> Self;
    fn shifted(self, distance: i16) -> Self;
}

macro_rules! offsets {
    ($($integer:ty),*) => {$(
        impl Offset for $integer {
            const UNSET: Self = Self::MAX;

            #[inline(always)]
            fn from_index(index: usize) -> Self {
                index as Self
            }

            #[inline(always)]
            fn index(self) -> usize {
                self as usize
            }

            #[inline(always)]
            fn plus(self, distance: usize) -> Self {
                self.wrapping_add(distance as Self)
            }

            #[inline(always)]
            fn shifted(self, distance: i16) -> Self {
                self.wrapping_add(distance as Self)
            }
        }
    )*};
}
offsets!(usize, u64);

/// Where a group's start and end are found: each a register, and a distance in bytes to add.
///
/// The distance lets a tag that lies a fixed number of bytes from another share that tag's register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group(pub [(u16, i16); 2]);

impl Group {
    /// The start and end of a group that is sure to have taken part.
    #[inline(always)]
    pub fn read_present<P: Offset>(self, registers: &[P]) -> [P; 2] {
        let [(start, to_start), (end, to_end)] = self.0;
        [get(registers, start as usize).shifted(to_start), get(registers, end as usize).shifted(to_end)]
    }

    /// Sets the registers as a match of `start..end` would, where `self` describes group 0.
    #[inline(always)]
    pub fn write(self, registers: &mut [usize], [start, end]: [usize; 2]) {
        let [(first, to_start), (last, to_end)] = self.0;
        set(registers, first as usize, start.shifted(to_start.wrapping_neg()));
        set(registers, last as usize, end.shifted(to_end.wrapping_neg()));
        set(registers, END, end);
    }

    /// The start and end. The start is unset, and the end meaningless, if the group took no part.
    #[inline(always)]
    pub fn read<P: Offset>(self, registers: &[P]) -> [P; 2] {
        let [start, end] = self.read_present(registers);
        [if get(registers, self.0[0].0 as usize) == P::UNSET { P::UNSET } else { start }, end]
    }
}

/// [`Group::read_present`] and [`Group::read`] as expansions write them, since rustc checks these calls much sooner.
#[inline(always)]
pub fn present(registers: &[usize], start: u16, to_start: i16, end: u16, to_end: i16) -> [usize; 2] {
    Group([(start, to_start), (end, to_end)]).read_present(registers)
}

#[inline(always)]
pub fn optional(registers: &[usize], start: u16, to_start: i16, end: u16, to_end: i16) -> [usize; 2] {
    Group([(start, to_start), (end, to_end)]).read(registers)
}

#[inline(always)]
pub fn get<P: Offset>(registers: &[P], register: usize) -> P {
    if register < registers.len() { registers[register] } else { P::UNSET }
}

#[inline(always)]
pub fn set<P: Offset>(registers: &mut [P], register: usize, value: P) {
    if register < registers.len() {
        registers[register] = value;
    }
}
