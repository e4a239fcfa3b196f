//! Helps to load the end of an input into a vector of 16 lanes, without reading past that end.

/// Puts fewer than 16 `bytes` at the high end of two little-endian words, using loads that may overlap.
#[inline(always)]
pub fn short_tail(bytes: &[u8]) -> [u64; 2] {
    let missing = 8 * (16 - bytes.len() % 16) as u32;
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return [u64::from_le_bytes(*first).wrapping_shl(missing), u64::from_le_bytes(*last)];
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let (first, last) = (u32::from_le_bytes(*first) as u64, u32::from_le_bytes(*last) as u64);
        return [0, first.wrapping_shl(missing) | last << 32];
    }
    match *bytes {
        [.., a, b, c] => [0, u64::from_le_bytes([0, 0, 0, 0, 0, a, b, c])],
        [a, b] => [0, u64::from_le_bytes([0, 0, 0, 0, 0, 0, a, b])],
        [a] => [0, (a as u64) << 56],
        [] => [0, 0],
    }
}

/// The shuffle indices that move the byte at `at` to the first lane, in a vector that holds the last 16 of `bytes`. The
/// indices of the lanes past the end have their high bit set, which gives zeros. Fewer than 16 bytes must remain from
/// `at` on.
#[inline(always)]
pub fn slide(bytes: &[u8], at: usize) -> &'static [u8; 16] {
    static INDICES: [u8; 32] = *b"\0\x01\x02\x03\x04\x05\x06\x07\x08\x09\x0A\x0B\x0C\x0D\x0E\x0F\
        \x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80";
    INDICES[16 - bytes.len().saturating_sub(at) % 16..].first_chunk().unwrap_or(&[0x80; 16])
}
