//! Sets of symbols, as ascending `[first, last]` ranges that do not touch. In text none has a surrogate.

pub type Ranges = Vec<[u32; 2]>;

pub const SURROGATES: [u32; 2] = [0xD800, 0xDFFF];

pub fn all(text: bool) -> Ranges {
    if text { subtract(&[[0, char::MAX.into()]], &[SURROGATES]) } else { vec![[0, 0xFF]] }
}

/// The set of `ranges`, which may overlap and come in any order.
pub fn union(mut ranges: Ranges) -> Ranges {
    ranges.sort();
    ranges.dedup_by(|later, earlier| {
        let touches = later[0] <= earlier[1] + 1;
        if touches {
            earlier[1] = earlier[1].max(later[1]);
        }
        touches
    });
    subtract(&ranges, &[SURROGATES])
}

pub fn subtract(from: &[[u32; 2]], mut taken: &[[u32; 2]]) -> Ranges {
    let mut left = Vec::new();
    for &[mut first, last] in from {
        while let [[start, end], rest @ ..] = taken
            && *start <= last
        {
            if first < *start {
                left.push([first, start - 1]);
            }
            first = first.max(end + 1);
            if *end > last {
                break;
            }
            taken = rest;
        }
        left.extend((first <= last).then_some([first, last]));
    }
    left
}
