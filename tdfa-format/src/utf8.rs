//! UTF-8 decoding for text that is known to be valid. Other bytes give some number, not a panic.

/// A surrogate, which no text holds. Streams read bytes that are not UTF-8 as this symbol.
pub const INVALID: u32 = 0xD800;
/// That symbol, spelled out.
pub const INVALID_BYTES: &[u8] = b"\xED\xA0\x80";

#[inline(always)]
pub const fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}

/// The first character boundary at or after `at`.
#[inline]
pub fn next_boundary(text: &[u8], mut at: usize) -> usize {
    while text.get(at).is_some_and(|&byte| is_continuation(byte)) {
        at += 1;
    }
    at
}

/// The code point that starts at `at`, and the offset after it.
#[inline(always)]
pub fn decode(text: &[u8], at: usize) -> Option<(u32, usize)> {
    let lead = *text.get(at)? as u32;
    if lead < 0x80 {
        return Some((lead, at + 1));
    }
    let mut point = (lead & 0x1F) << 6 | (*text.get(at + 1)? as u32 & 0x3F);
    if lead < 0xE0 {
        return Some((point, at + 2));
    }
    point = point << 6 | (*text.get(at + 2)? as u32 & 0x3F);
    if lead < 0xF0 {
        return Some((point, at + 3));
    }
    point = (point & 0x7FFF) << 6 | (*text.get(at + 3)? as u32 & 0x3F);
    Some((point, at + 4))
}

/// Where the last character of `text` starts.
#[inline]
pub fn last_start(text: &[u8]) -> usize {
    let mut at = text.len().saturating_sub(1);
    while at > 0 && text.get(at).is_some_and(|&byte| is_continuation(byte)) {
        at -= 1;
    }
    at
}
