//! Replaces most of an alphabet's Unicode ranges with look-ups in property tables that all patterns share.
//!
//! `\w` has hundreds of ranges, and each pattern that uses it would need a copy of them in its map from characters to
//! classes. Instead, the runtime looks a character up in the shared properties. The set of properties that a character
//! has is its *mix*. Each mix is given the class that most of its ranges have, and the pattern lists only the
//! exceptions.
//!
//! For `\w+é`, word characters map to the class of `\w`, the others to the class of the rest, and `é` is listed as an
//! exception. The exceptions make the map right whichever properties are chosen.

use crate::{alphabet::Class, expression::unicode::Property};

/// Each property costs a look-up, and doubles the number of mixes.
const MAX_PROPERTIES: usize = 6;

/// The first character of a range, and its class. The range ends where the next begins.
type Stretch = (u32, Class);

#[derive(Clone)]
pub struct Sharing {
    pub properties: Vec<Property>,
    /// The class of each mix. The index has a bit for each property, with the last property lowest.
    pub mixes: Vec<Class>,
    /// The exceptions, as stretches that cover all characters beyond ASCII. The edge class marks a stretch in which the
    /// mix decides.
    pub own: Vec<Stretch>,
}

/// `stretches`, cut wherever the mix changes, each with its mix.
fn pieces(stretches: &[Stretch], properties: &[Property]) -> Vec<(u32, Class, usize)> {
    // For each property, the first and last character of each range in turn, and how many of those bounds have been
    // passed. An odd count means that `point` has the property.
    let mut bounds: Vec<(&[u32], usize)> =
        properties.iter().map(|property| (property.ranges().as_flattened(), 0)).collect();
    let (bounds, mut pieces, mut index, mut point) = (bounds.as_mut_slice(), Vec::new(), 0, stretches[0].0);
    while point <= char::MAX as u32 {
        index += (index + 1 < stretches.len() && stretches[index + 1].0 == point) as usize;
        let mut next = if index + 1 < stretches.len() { stretches[index + 1].0 } else { u32::MAX };
        let (mut mix, mut property) = (0, 0);
        while property < bounds.len() {
            let (all, passed) = &mut bounds[property];
            while *passed < all.len() {
                let bound = all[*passed] + *passed as u32 % 2;
                if bound > point {
                    next = if bound < next { bound } else { next };
                    break;
                }
                *passed += 1;
            }
            (mix, property) = (2 * mix + *passed % 2, property + 1);
        }
        pieces.push((point, stretches[index].1, mix));
        point = next;
    }
    pieces
}

/// For each mix, the class that most of its pieces have. None if no character has that mix.
fn elect(pieces: &[(u32, Class, usize)], properties: usize) -> Vec<Option<Class>> {
    // Boyer and Moore's vote finds a majority where there is one.
    let mut votes = vec![(None, 0); 1 << properties];
    for &(_, class, mix) in pieces {
        match &mut votes[mix] {
            (Some(Class(leader)), lead) if *leader == class.0 => *lead += 1,
            vote @ (_, 0) => *vote = (Some(class), 1),
            (_, lead) => *lead -= 1,
        }
    }
    votes.into_iter().map(|vote| vote.0).collect()
}

impl Sharing {
    /// `stretches` start at the first character beyond ASCII.
    pub fn new(stretches: &[Stretch], properties: &[Property], edge: Class) -> Self {
        let mut properties = properties.to_vec();
        while properties.len() > MAX_PROPERTIES {
            let smallest = (0..properties.len()).min_by_key(|&index| properties[index].ranges().len());
            properties.remove(smallest.unwrap_or(0));
        }
        let pieces = pieces(stretches, &properties);
        let classes = elect(&pieces, properties.len());
        let matters = |index: usize| {
            let bit = 1 << (properties.len() - 1 - index);
            (0..classes.len()).any(|mix| classes[mix].zip(classes[mix ^ bit]).is_some_and(|(one, other)| one != other))
        };
        if let Some(needless) = (0..properties.len()).rfind(|&index| !matters(index)) {
            properties.remove(needless);
            return Self::new(stretches, &properties, edge);
        }
        // The runtime keeps the class of a mix in a byte.
        let fits = |class: Option<Class>| class.filter(|class| class.0 <= u8::MAX.into()).unwrap_or(Class(0));
        let (mixes, mut own): (Vec<Class>, Vec<Stretch>) = (classes.into_iter().map(fits).collect(), Vec::new());
        let mut last = u32::MAX;
        for &(point, class, mix) in &pieces {
            let class = if class.0 == mixes[mix].0 { edge } else { class };
            if class.0 != last {
                own.push((point, class));
                last = class.0;
            }
        }
        Self { properties, mixes, own }
    }
}
