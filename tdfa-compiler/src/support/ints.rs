//! Arrays of the narrowest integer that holds their values.

#[derive(Clone, Debug)]
pub struct IntTable {
    pub bytes: Vec<u8>,
    pub width: u8,
}

impl IntTable {
    pub fn values(&self) -> impl Iterator<Item = u32> {
        let value = |bytes: &[u8]| bytes.iter().rev().fold(0, |value, &byte| value << 8 | u32::from(byte));
        self.bytes.chunks(self.width.into()).map(value)
    }

    pub fn new(values: &[u32]) -> Self {
        let (mut all, mut index) = (0, 0);
        while index < values.len() {
            all |= values[index];
            index += 1;
        }
        let width = match all {
            0..=0xFF => 1,
            0x100..=0xFFFF => 2,
            _ => 4,
        };
        Self { bytes: little_endian(values, width), width: width as u8 }
    }
}

/// The low `width` bytes of each value.
pub fn little_endian(values: &[u32], width: usize) -> Vec<u8> {
    let mut table = vec![0; values.len() * width];
    let (bytes, mut index) = (table.as_mut_slice(), 0);
    while index < bytes.len() {
        bytes[index] = (values[index / width] >> (8 * (index % width))) as u8;
        index += 1;
    }
    table
}
