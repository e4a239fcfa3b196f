//! The record of a segment: a header, and ranges against which a vector tests 16 bytes at once.
//!
//! A segment is a fixed sequence and the loop after it, such as `, [0-9]+`, which the dense engine takes in one go.
//!
//! ```text
//!  0     3      4      8      10     12       13         14       15       16        48
//! │ row │ form │ step │ next │ more │ length │ register │ offset │ second │ range 0 │ up to three more
//! ```
//!
//! A range is 16 biases and 16 limits, one of each for a lane, as [`lanes::range`] defines them.

use crate::lanes;

pub const LANES: usize = 16;
/// Near the end of the input, the ranges are loaded from up to 15 bytes earlier. A header as long as the lanes keeps
/// those loads inside the record.
pub const HEADER_BYTES: usize = LANES;
pub const RANGE_BYTES: usize = 2 * LANES;
pub const MAX_RANGES: usize = 4;
pub const VIEW_BYTES: usize = HEADER_BYTES + MAX_RANGES * RANGE_BYTES;
/// No record lies at word 0, since a table starts with the column of each byte.
pub const NO_SEGMENT: u16 = 0;

/// A record, padded to the greatest length with whatever follows it in the table, so that a reader needs only one
/// bounds check. The record's own length is [`Form::bytes`].
pub type View = [u8; VIEW_BYTES];

/// The ranges of bytes that one lane passes, each as its first and last.
pub type Lane = [(u8, u8)];

/// How many ranges a record has, and which rare features it uses. A record with any rare feature has four ranges, so a
/// single test tells the common records from the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Form(u8);

impl Form {
    const RETREATS: u8 = 2;
    const ACTS: u8 = 4;
    /// There is a second range. The bit is also its distance from the first.
    const SECOND_RANGE: u8 = RANGE_BYTES as u8;
    pub const FOUR_RANGES: Self = Self(1 | Self::SECOND_RANGE);

    /// The smallest form with room for the ranges of `lanes`.
    pub fn of(lanes: &[impl AsRef<Lane>]) -> Self {
        match lanes.iter().map(|lane| lane.as_ref().len()).max() {
            Some(3..) => Self::FOUR_RANGES,
            Some(2) => Self(Self::SECOND_RANGE),
            _ => Self(0),
        }
    }

    pub const fn rare(retreats: bool, acts: bool) -> Self {
        Self(Self::FOUR_RANGES.0 | (retreats as u8 * Self::RETREATS) | (acts as u8 * Self::ACTS))
    }

    #[inline(always)]
    pub const fn has_four_ranges(self) -> bool {
        self.0 & !Self::SECOND_RANGE != 0
    }

    /// How far the second range lies after the first. With only one it is 0, and that one is tested twice.
    #[inline(always)]
    pub const fn to_second_range(self) -> usize {
        (self.0 & Self::SECOND_RANGE) as usize
    }

    /// Whether the last byte of the loop is taken again, from `row`. The loop then covers several states that depend
    /// only on the last byte read, such as those of `.* HTTP` after a space and after any other byte. Taking that byte
    /// again finds the right one.
    #[inline(always)]
    pub const fn retreats(self) -> bool {
        self.0 & Self::RETREATS != 0
    }

    /// Whether the first byte has register operations that do not fit the header. `step` is then a detour cell, which
    /// performs them.
    #[inline(always)]
    pub const fn acts(self) -> bool {
        self.0 & Self::ACTS != 0
    }

    /// The length of the record.
    pub const fn bytes(self) -> usize {
        if self.has_four_ranges() { VIEW_BYTES } else { HEADER_BYTES + RANGE_BYTES + self.to_second_range() }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Header {
    /// The row of the state in which the segment ends, in 24 bits.
    pub row: u32,
    pub form: Form,
    /// The cell that takes the first byte alone, for when the segment does not match.
    pub step: u32,
    /// The word indices of two records: the segment that is likely to follow, and one that has only this segment's
    /// loop, with which the loop continues past 16 bytes.
    pub next: u16,
    pub more: u16,
    /// How many bytes must match. It is stored minus one, so that no record can describe a segment that consumes
    /// nothing.
    pub length: usize,
    /// The register that is set to the position of the byte at `offset`. In a record with four ranges, so is `second`.
    pub register: u8,
    pub offset: u8,
    pub second: u8,
}

impl Header {
    /// Only the fields that are used get loaded, each where it is used.
    #[inline(always)]
    pub fn read(view: &View) -> Self {
        let [_, _, _, form, _, _, _, _, _, _, _, _, length, register, offset, second, ..] = *view;
        let (words, halves) = (view.as_chunks().0, view.as_chunks().0);
        let (row, step) = (u32::from_le_bytes(words[0]) & 0xFF_FFFF, u32::from_le_bytes(words[1]));
        let (next, more) = (u16::from_le_bytes(halves[4]), u16::from_le_bytes(halves[5]));
        Self { row, form: Form(form), step, next, more, length: length as usize + 1, register, offset, second }
    }

    /// Encodes the record, padded with zeros. If `lanes` has an entry after the first `length`, that is the loop, and
    /// fills the remaining lanes.
    pub fn write(self, lanes: &[impl AsRef<Lane>]) -> View {
        let mut view = [0; VIEW_BYTES];
        view[..4].copy_from_slice(&(self.row | u32::from(self.form.0) << 24).to_le_bytes());
        view[4..8].copy_from_slice(&self.step.to_le_bytes());
        view[8..10].copy_from_slice(&self.next.to_le_bytes());
        view[10..12].copy_from_slice(&self.more.to_le_bytes());
        view[12..HEADER_BYTES].copy_from_slice(&[(self.length - 1) as u8, self.register, self.offset, self.second]);
        for (slot, range) in view[HEADER_BYTES..self.form.bytes()].chunks_mut(RANGE_BYTES).enumerate() {
            for lane in 0..LANES {
                let bytes = lanes.get(lane.min(self.length)).and_then(|ranges| ranges.as_ref().get(slot));
                [range[lane], range[LANES + lane]] =
                    bytes.map_or(lanes::EMPTY, |&(first, last)| lanes::range(first, last));
            }
        }
        view
    }
}

/// A record outside any table, which only tests whether `lanes` match at `offset` bytes after some position.
pub fn run(offset: u8, lanes: &[impl AsRef<Lane>]) -> View {
    Header { form: Form::of(lanes), length: lanes.len(), offset, ..Header::default() }.write(lanes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_header_reads_back_as_it_was_written() {
        let lanes = [[(b'a', b'z'), (b'0', b'9')]];
        for (form, bytes) in [(Form::default(), 48), (Form::of(&lanes), 80), (Form::rare(true, true), VIEW_BYTES)] {
            let (row, step, next, more) = (0x3_0201, 0x0706_0504, 0x0908, 0x0B0A);
            let header = Header { row, form, step, next, more, length: 16, register: 13, offset: 14, second: 15 };
            assert_eq!((Header::read(&header.write(&lanes)), form.bytes()), (header, bytes));
        }
    }
}
