//! The record of a segment.

pub const LANES: usize = 16;
/// The header is as long as the lanes, so that shifted loads stay inside the record.
pub const HEADER: usize = 16;
pub const RANGE_BYTES: usize = 2 * LANES;
pub const SEGMENT_BYTES: usize = HEADER + 4 * RANGE_BYTES;
/// The bits of `extra`. With any of the first three there are four ranges.
pub const EXTRA: u8 = 1;
pub const RETREAT: u8 = 2;
pub const ACT: u8 = 4;
/// There is more than one range. It is also the offset of the second from the first.
pub const SECOND: u8 = RANGE_BYTES as u8;
/// Word 0 of a table holds something else.
pub const NO_SEGMENT: u16 = 0;

#[derive(Clone, Copy, Debug, Default)]
pub struct Header {
    pub row: u32,
    pub extra: u8,
    pub step: u32,
    pub next: u16,
    pub more: u16,
    pub length: usize,
    pub register: u8,
    pub offset: u8,
    pub second: u8,
}

impl Header {
    #[inline(always)]
    pub const fn has_four_ranges(self) -> bool {
        self.extra & !SECOND != 0
    }

    /// How many ranges follow it.
    pub const fn ranges(self) -> usize {
        if self.has_four_ranges() { 4 } else { 1 + (self.extra != 0) as usize }
    }

    pub const fn encode(self) -> [u8; HEADER] {
        let ([a, b, c, _], [d, e, f, g]) = (self.row.to_le_bytes(), self.step.to_le_bytes());
        let ([h, i], [j, k]) = (self.next.to_le_bytes(), self.more.to_le_bytes());
        [a, b, c, self.extra, d, e, f, g, h, i, j, k, (self.length - 1) as u8, self.register, self.offset, self.second]
    }
}
