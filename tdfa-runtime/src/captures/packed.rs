//! Packs a match that has more groups than an `AnyCaptures` has slots.
//!
//! The first slot holds the whole match. The others hold the start and end of each further group as offsets from the
//! start of the match, in as few bits as its length allows. An offset of all ones means unset. For a match at 100..140
//! an offset takes 8 bits, and a group at 110..115 is stored as 10 and 15.
//!
//! So a 64-bit target has room for 256 groups of a match under 255 bytes, and 128 of one under 64 KiB. A group that
//! does not fit is found by searching again when it is read.

use super::{ANY, Outline, UNSET};

/// The bits that an offset takes in this match. It is a power of two, so that no offset straddles two words.
fn width([start, end]: [usize; 2]) -> u32 {
    (end.wrapping_sub(start).saturating_add(1).ilog2() + 1).next_power_of_two()
}

/// The word in which an offset lies, and its first bit there.
fn place(index: usize, width: u32) -> (usize, u32) {
    let in_word = (usize::BITS / width) as usize;
    (index / in_word, (index % in_word) as u32 * width)
}

fn ones(width: u32) -> usize {
    usize::MAX >> (usize::BITS - width)
}

#[inline(never)]
pub(super) fn pack(mut spans: impl Iterator<Item = [usize; 2]>) -> [[usize; 2]; ANY] {
    let mut slots = [UNSET; ANY];
    let ([first, rest @ ..], Some(whole)) = (&mut slots, spans.next()) else { return slots };
    *first = whole;
    let (words, width) = (rest.as_flattened_mut(), width(whole));
    for (group, span) in spans.enumerate().filter(|(_, span)| span[0] != usize::MAX) {
        for (index, offset) in (2 * group..).zip(span) {
            let (word, bit) = place(index, width);
            if let Some(word) = words.get_mut(word) {
                *word ^= (offset.wrapping_sub(whole[0]) ^ ones(width)) << bit;
            }
        }
    }
    slots
}

/// None if the pattern has no such group.
#[cold]
pub(super) fn read(slots: &[[usize; 2]], outline: &Outline, input: &[u8], group: usize) -> Option<[usize; 2]> {
    let (&whole, rest) = slots.split_first().filter(|_| group < outline.count)?;
    let (Some(index), width) = (group.checked_sub(1), width(whole)) else { return Some(whole) };
    let offset = |index| {
        let (word, bit) = place(index, width);
        Some(rest.as_flattened().get(word)? >> bit & ones(width))
    };
    match [offset(index.wrapping_mul(2)), offset(index.wrapping_mul(2) | 1)] {
        [Some(start), _] if start == ones(width) => Some(UNSET),
        [Some(start), Some(end)] => Some([start, end].map(|offset| whole[0].wrapping_add(offset))),
        _ => outline.again?(input, whole[0], group),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_length_of_match_keeps_the_groups_that_fit_and_searches_for_the_others() {
        const OUTLINE: Outline =
            Outline { names: &[], count: 1001, again: Some(|_, start, group| Some([start, group])) };
        for length in (0..usize::BITS).flat_map(|bit| [2, 1, 0].map(|less| (1usize << bit).saturating_sub(less))) {
            let kinds = [[7, 7 + length], UNSET, [7 + length; 2], [7; 2], [7 + length / 2, 7 + length]];
            let spans: [_; 1001] = core::array::from_fn(|group| kinds[group % 5]);
            let (slots, room) = (pack(spans.into_iter()), (ANY - 1) * (usize::BITS / width(spans[0])) as usize);
            for (group, span) in spans.into_iter().enumerate() {
                assert_eq!(read(&slots, &OUTLINE, b"", group), Some(if group <= room { span } else { [7, group] }));
            }
            assert_eq!(read(&slots, &OUTLINE, b"", 1001), None);
        }
    }
}
