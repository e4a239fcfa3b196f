//! Tells UTF-8 from other bytes.

use crate::{
    lanes::{self, Lanes, WideJob},
    machine::utf8,
    target::BARE_METAL,
};

/// Fewer bytes are not worth a vector.
const FEW: usize = 8;

/// How some bytes begin.
pub enum Front {
    /// With this many bytes of whole characters.
    Valid(usize),
    /// With this many bytes that can be no part of one.
    Invalid(usize),
    /// They are all the start of one character.
    Partial,
}

impl Front {
    pub fn of(bytes: &[u8]) -> Self {
        let known = if BARE_METAL || bytes.len() < FEW { 0 } else { lanes::apart(ValidPrefix, bytes) };
        let Some(chunk) = bytes.get(known..).and_then(|rest| rest.utf8_chunks().next()) else {
            return if known > 0 { Self::Valid(known) } else { Self::Partial };
        };
        match (known + chunk.valid().len(), chunk.invalid()) {
            (0, invalid @ [0xC2..=0xF4, ..]) if invalid.len() == bytes.len() => Self::Partial,
            (0, invalid) => Self::Invalid(invalid.len()),
            (valid, _) => Self::Valid(valid),
        }
    }
}

/// Gives a number of bytes that are whole characters. It falls short of all such by less than two vectors.
struct ValidPrefix;

/// Flags the bytes that start no character with the `next`, though that continues one.
#[inline(always)]
fn misfits<V: Lanes>(bytes: V, next: V) -> V {
    let overlong = bytes.between((0xE0, 0xE0)).and(next.between((0x80, 0x9F)));
    let surrogate = bytes.between((0xED, 0xED)).and(next.between((0xA0, 0xBF)));
    let too_low = bytes.between((0xF0, 0xF0)).and(next.between((0x80, 0x8F)));
    let too_high = bytes.between((0xF4, 0xF4)).and(next.between((0x90, 0xBF)));
    overlong.or(surrogate).or(too_low).or(too_high).or(bytes.between((0xF5, 0xFF)))
}

impl WideJob for ValidPrefix {
    type Output = usize;

    #[inline(always)]
    fn run<V: Lanes>(self, input: &[u8]) -> usize {
        let mut at = 0;
        while let (Some(first), Some(second)) = (V::load(input, at), V::load(input, at + V::WIDTH))
            && first.or(second).bits() == 0
        {
            at += 2 * V::WIDTH;
        }
        if input.len() - at < 2 * V::WIDTH && V::load(input, at).unwrap_or(V::splat(0)).or(V::tail(input)).bits() == 0 {
            return input.len();
        }
        // A bit for each byte that must continue a character.
        let mut due = 0;
        while let (Some(bytes), Some(next)) = (V::load(input, at), V::load(input, at + 1)) {
            let (mut expected, long) =
                (due | u64::from(bytes.between((0xC2, 0xFF)).bits()) << 1, bytes.between((0xE0, 0xFF)));
            if long.any() {
                if misfits(bytes, next).any() {
                    break;
                }
                expected |= u64::from(long.bits()) << 2 | u64::from(bytes.between((0xF0, 0xFF)).bits()) << 3;
            }
            let continues = u64::from(bytes.between((0x80, 0xBF)).bits());
            if expected & !(u64::MAX << V::WIDTH) != continues || bytes.between((0xC0, 0xC1)).any() {
                break;
            }
            (at, due) = (at + V::WIDTH, expected >> V::WIDTH);
        }
        if due == 0 { at } else { utf8::last_start(input.get(..at).unwrap_or_default()) }
    }
}

/// Whether `bytes`, which hold one lead byte at most, are one character. Smaller than validation.
pub fn is_character(bytes: &[u8]) -> bool {
    utf8::decode(bytes, 0).is_some_and(|(point, length)| {
        length == bytes.len()
            && char::from_u32(point).is_some_and(|c| c.len_utf8() == length)
            && matches!(bytes, [0xC2..=0xF4, ..])
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lanes::{Native, Portable};

    #[test]
    fn vectors_pass_only_whole_characters_and_nearly_all_of_them() {
        const ODD: [&[u8]; 12] = [
            b"\x80",
            b"\xC0\x80",
            b"\xC1\xBF",
            b"\xC3",
            b"\xE0\x9F\xBF",
            b"\xE4\xB8",
            b"\xED\xA0\x80",
            b"\xF0\x8F\xBF\xBF",
            b"\xF0\x9F\x98",
            b"\xF4\x90\x80\x80",
            b"\xF5\x80\x80\x80",
            b"",
        ];
        for text in ["a", "я", "a中", "\u{80}\u{7FF}\u{800}\u{D7FF}\u{E000}\u{FFFF}\u{10000}\u{10FFFF}b", "ab😀"] {
            for (odd, place) in ODD.iter().flat_map(|odd| (0..140).map(move |place| (odd, place))) {
                let (mut bytes, mut filler) = ([0; 200], text.bytes().cycle());
                bytes.fill_with(|| filler.next().unwrap());
                bytes[place..][..odd.len()].copy_from_slice(odd);
                for bytes in [&bytes[..], &bytes[..place + odd.len()], &bytes[..place + 9]] {
                    let valid = bytes.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
                    for known in [
                        lanes::apart(ValidPrefix, bytes),
                        ValidPrefix.run::<Native>(bytes),
                        ValidPrefix.run::<Portable>(bytes),
                    ] {
                        assert!(str::from_utf8(&bytes[..known]).is_ok() && known + 64 > valid, "{known} of {bytes:x?}");
                    }
                }
            }
        }
    }
}
