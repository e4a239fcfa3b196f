//! Divides the symbols into classes that the pattern never tells apart.
//!
//! A symbol is a character in a text pattern, and a byte in a byte pattern. A DFA cannot have a column for each of a
//! million characters, so it has one for each class. Two symbols are in one class if every set of the pattern contains
//! both or neither, and no assertion treats them differently.
//!
//! In `[a-m][h-z]`, the first set splits `a-m` from the other symbols, and the second set splits both of those blocks:
//!
//! | Class | 0 | 1 | 2 | 3 | 4 |
//! |---|---|---|---|---|---|
//! | Symbols | All others | `a-g` | `h-m` | `n-z` | The *edge*: the start or the end of the input |
//!
//! The later stages know the two sets only as the classes {1, 2} and {2, 3}.

use crate::{
    budget::{MAX_CLASS_WORK, MAX_CLASSES},
    expression::{
        Around, Kind, Patterns, SetId, Sets,
        look::{Look, Neighbor},
        unicode::Property,
    },
    support::{ByteSet, id},
};
use regex_syntax::utf8::Utf8Sequences;
use std::collections::BTreeMap;
use std::sync::Arc;
use tdfa_format::utf8::INVALID;

id! {
    /// A class of symbols, numbered in order of first symbol. The edge of the input is the last.
    Class
}

/// The first code point after the surrogates. They are not characters, so their range stands for invalid UTF-8.
const AFTER_INVALID: u32 = 0xE000;

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub text: bool,
    /// The maximal ranges of symbols with one class, ascending, each as its first symbol and its class.
    pub stretches: Vec<(u32, Class)>,
    /// What assertions see of each class. Neighbors that no assertion of the pattern tells apart are merged.
    pub neighbors: Vec<Neighbor>,
    /// The classes in each set, ascending. The last set has all but the edge.
    pub members: Vec<Vec<Class>>,
    /// For each class, its symbols that are one byte long.
    pub bytes: Vec<ByteSet>,
    /// A guess at how often each class occurs.
    pub weights: Vec<f64>,
    /// The classes that have a character which is not ASCII.
    pub wide: Vec<Class>,
    /// The class that stands only for bytes that are not UTF-8, if there is such a class.
    pub invalid: Option<Class>,
    /// The Unicode properties that the pattern's sets and assertions were made from.
    pub properties: Vec<Property>,
    /// The distinct plain assertions, such as `^` and `\b`. An NFA refers to each by its index here.
    pub looks: Vec<Look>,
    /// The distinct look-arounds. An NFA numbers them after the `looks`, with two numbers each: positive, then
    /// negative.
    pub arounds: Vec<Arc<Around>>,
    /// In a byte pattern, the UTF-8 encodings of each set of characters, as ascending sequences of sets of bytes.
    pub spellings: BTreeMap<SetId, Vec<Vec<SetId>>>,
}

/// The pattern tells too many symbols apart.
pub struct TooManyClasses;

fn spell(characters: SetId, sets: &mut Sets) -> Vec<Vec<SetId>> {
    let ranges = sets.get(characters).iter().filter_map(|range| char::from_u32(range[0]).zip(char::from_u32(range[1])));
    let sequences: Vec<_> = ranges.flat_map(|(first, last)| Utf8Sequences::new(first, last)).collect();
    let mut add = |range: &regex_syntax::utf8::Utf8Range| sets.add(&[[range.start.into(), range.end.into()]]);
    sequences.iter().map(|sequence| sequence.as_slice().iter().map(&mut add).collect()).collect()
}

fn symbols_of(neighbor: Neighbor) -> Vec<[u32; 2]> {
    let ascii = |ranges: &[&[u8; 2]]| ranges.iter().map(|range| range.map(u32::from)).collect::<Vec<_>>();
    match neighbor {
        Neighbor::Other | Neighbor::Edge => Vec::new(),
        Neighbor::LineFeed => ascii(&[b"\n\n"]),
        Neighbor::CarriageReturn => ascii(&[b"\r\r"]),
        Neighbor::AsciiWord => ascii(&[b"09", b"AZ", b"__", b"az"]),
        Neighbor::UnicodeWord => {
            let ranges = Property::WORD.ranges();
            ranges[ranges.partition_point(|range| range[0] < 0x80)..].to_vec()
        }
    }
}

/// The symbols of each neighbor that `looks` tell from `Other`. Neighbors that they treat alike share an entry.
fn distinct_neighbors(looks: &[Look]) -> Vec<(Neighbor, Vec<[u32; 2]>)> {
    let differ = |one, other| looks.iter().any(|look| look.separates(one, other));
    let mut distinct: Vec<(Neighbor, Vec<[u32; 2]>)> = Vec::new();
    for neighbor in Neighbor::ALL {
        if neighbor != Neighbor::Edge && differ(neighbor, Neighbor::Other) {
            match distinct.iter_mut().find(|other| !differ(neighbor, other.0)) {
                Some(like) => like.1.extend(symbols_of(neighbor)),
                None => distinct.push((neighbor, symbols_of(neighbor))),
            }
        }
    }
    distinct
}

/// The intervals between `cuts` that lie in `ranges`.
fn covered(cuts: &[u32], ranges: &[[u32; 2]]) -> Vec<usize> {
    let (mut intervals, mut index) = (Vec::new(), 0);
    for &[first, last] in ranges {
        // The next range of a large set usually starts within a few cuts, where a scan beats a binary search.
        if index + 8 < cuts.len() && cuts[index + 8] >= first && cuts[index] <= first {
            while cuts[index] < first {
                index += 1;
            }
        } else {
            index = cuts.partition_point(|&cut| cut < first);
        }
        while index < cuts.len() && cuts[index] <= last {
            if cuts[index] != INVALID {
                intervals.push(index);
            }
            index += 1;
        }
    }
    intervals
}

impl Alphabet {
    /// With `invalid`, bytes that are not UTF-8 get a class that is in no set of the pattern.
    pub fn new(patterns: &Patterns, text: bool, invalid: bool) -> Result<Self, TooManyClasses> {
        let mut sets = patterns.sets.clone();
        let (mut looks, mut spellings, mut used) = (Vec::new(), BTreeMap::new(), vec![false; sets.count()]);
        let (mut arounds, mut parts) =
            (Vec::new(), patterns.rules.iter().rev().map(|rule| &rule.expression).collect::<Vec<_>>());
        while let Some(part) = parts.pop() {
            part.walk(&mut |expression| match expression.kind {
                Kind::Look(look, _) if !looks.contains(&look) => looks.push(look),
                Kind::Around(ref around, _) if !arounds.iter().any(|other| Arc::ptr_eq(other, around)) => {
                    arounds.push(around.clone());
                    parts.push(&around.body);
                }
                Kind::Symbol { set, unicode: true } if !text && spellings.contains_key(&set) => {}
                Kind::Symbol { set, unicode: true } if !text => {
                    spellings.insert(set, spell(set, &mut sets));
                }
                Kind::Symbol { set, .. } => used[set.index()] = true,
                _ => {}
            });
        }
        // Unfolding needs `$`, to settle the look-ahead that is still open at the end of the input.
        looks.extend(Some(Look::END).filter(|end| !arounds.is_empty() && !looks.contains(end)));
        used.resize(sets.count(), false);
        for sequences in spellings.values() {
            sequences.concat().iter().for_each(|set| used[set.index()] = true);
        }
        let (neighbors, mut properties) = (distinct_neighbors(&looks), sets.properties.clone());
        if looks.iter().any(|look| look.separates(Neighbor::UnicodeWord, Neighbor::Other))
            && !properties.contains(&Property::WORD)
        {
            properties.insert(0, Property::WORD);
        }
        let mut dividers: Vec<&[[u32; 2]]> =
            (0..sets.count()).map(|set| if used[set] { sets.get(SetId::new(set)) } else { &[] }).collect();
        dividers.extend(neighbors.iter().map(|neighbor| neighbor.1.as_slice()));

        let end = if text { 0x11_0000 } else { 0x100 };
        let mut cuts = if text { vec![0, INVALID, AFTER_INVALID] } else { vec![0] };
        dividers.iter().copied().flatten().for_each(|&[first, last]| cuts.extend([first, last + 1]));
        cuts.sort_unstable();
        cuts.dedup();
        cuts.retain(|&cut| cut < end);

        // This is partition refinement: each divider moves the intervals that it covers to new blocks, one for each
        // block that they were in.
        let (mut blocks, mut splits, mut work) = (vec![0; cuts.len()], vec![(usize::MAX, 0)], 0);
        let mut coverage = Vec::new();
        for (divider, ranges) in dividers.iter().enumerate() {
            let intervals = covered(&cuts, ranges);
            work += 8 * intervals.len() as u64;
            if work > MAX_CLASS_WORK {
                return Err(TooManyClasses);
            }
            for &interval in &intervals {
                let block = blocks[interval];
                if splits[block].0 != divider {
                    splits[block] = (divider, splits.len());
                    splits.push((usize::MAX, 0));
                }
                blocks[interval] = splits[block].1;
            }
            coverage.push(intervals);
        }
        if let Ok(interval) = cuts.binary_search(&INVALID)
            && !invalid
        {
            blocks[interval] = blocks[interval - 1];
        }

        let (mut numbers, mut count) = (vec![None; splits.len()], 0);
        let mut number = |&block: &usize| *numbers[block].get_or_insert_with(|| Class::new((count, count += 1).0));
        let classes: Vec<Class> = blocks.iter().map(&mut number).collect();
        if count > MAX_CLASSES {
            return Err(TooManyClasses);
        }

        let mut alphabet = Self {
            text,
            stretches: cuts.into_iter().zip(classes.iter().copied()).collect(),
            neighbors: vec![Neighbor::Other; count],
            members: Vec::new(),
            bytes: vec![ByteSet::EMPTY; count + 1],
            weights: Vec::new(),
            wide: Vec::new(),
            invalid: None,
            properties,
            looks,
            arounds,
            spellings,
        };
        let mut seen = vec![usize::MAX; count];
        for (divider, intervals) in coverage.iter().enumerate() {
            let is_new = |class: &Class| std::mem::replace(&mut seen[class.index()], divider) != divider;
            let members = intervals.iter().map(|&interval| classes[interval]).filter(is_new);
            match divider.checked_sub(sets.count()) {
                Some(index) => members.for_each(|class| alphabet.neighbors[class.index()] = neighbors[index].0),
                None => alphabet.members.push(members.collect()),
            }
        }
        alphabet.members.push((0..count).map(Class::new).collect());
        alphabet.neighbors.push(Neighbor::Edge);
        alphabet.stretches.dedup_by_key(|stretch| stretch.1);
        alphabet.index_bytes();
        Ok(alphabet)
    }

    fn index_bytes(&mut self) {
        let single = if self.text { 0x80 } else { 0x100 };
        for (byte, class) in self.first_classes(single).into_iter().enumerate() {
            self.bytes[class.index()].insert(byte as u8);
        }
        self.weights = self.bytes.iter().map(|bytes| bytes.ascii_frequency() + 1e-5).collect();
        if self.text {
            let mut is_wide = vec![false; self.count()];
            self.stretches[self.stretch_of(0x80)..].iter().for_each(|stretch| is_wide[stretch.1.index()] = true);
            self.wide = (0..is_wide.len()).filter(|&class| is_wide[class]).map(Class::new).collect();
            let class = self.stretches[self.stretch_of(INVALID)].1;
            self.invalid =
                Some(class).filter(|_| self.ranges(|other| other == class) == [[INVALID, AFTER_INVALID - 1]]);
        }
    }

    /// How many classes there are, the edge included.
    pub fn count(&self) -> usize {
        self.neighbors.len()
    }

    /// The NFA's number for an assertion that the pattern has.
    pub fn plain_look(&self, look: Look) -> u32 {
        self.looks.iter().position(|&other| other == look).unwrap_or(0) as u32
    }

    /// The NFA's number for a look-around that the pattern has.
    pub fn look_of(&self, around: &Arc<Around>, negated: bool) -> u32 {
        let index = self.arounds.iter().position(|other| Arc::ptr_eq(other, around)).unwrap_or(0);
        (self.looks.len() + 2 * index) as u32 + negated as u32
    }

    /// If an NFA's `look` is look-around, its index and whether it is negative.
    pub fn around(&self, look: u32) -> Option<(usize, bool)> {
        (look as usize).checked_sub(self.looks.len()).map(|number| (number / 2, number % 2 == 1))
    }

    pub fn edge(&self) -> Class {
        Class::new(self.count() - 1)
    }

    /// The set of all symbols.
    pub fn any(&self) -> SetId {
        SetId::new(self.members.len() - 1)
    }

    /// How many of `classes` are [`wide`](Self::wide). Classes are numbered by their first symbol, so those from 128 up
    /// have no ASCII character and need no look-up.
    pub fn wide_among(&self, classes: &[Class]) -> usize {
        classes.iter().filter(|class| self.text && (class.0 >= 0x80 || self.wide.binary_search(class).is_ok())).count()
    }

    pub fn stretch_of(&self, symbol: u32) -> usize {
        self.stretches.partition_point(|stretch| stretch.0 <= symbol) - 1
    }

    /// The classes of the first `count` symbols.
    pub fn first_classes(&self, count: usize) -> Vec<Class> {
        let mut classes = Vec::with_capacity(count);
        for (index, &(_, class)) in self.stretches.iter().enumerate() {
            classes.resize(self.stretches.get(index + 1).map_or(count, |next| count.min(next.0 as usize)), class);
            if classes.len() == count {
                break;
            }
        }
        classes
    }

    /// The symbols of the classes that `wanted` picks, as ascending ranges.
    pub fn ranges(&self, wanted: impl Fn(Class) -> bool) -> Vec<[u32; 2]> {
        let (stretches, wanted) =
            (self.stretches.as_slice(), (0..self.count()).map(Class::new).map(wanted).collect::<Vec<_>>());
        let (wanted, mut ranges, mut start, mut index) = (wanted.as_slice(), Vec::new(), None, 0);
        while index < stretches.len() {
            let (point, class) = stretches[index];
            match (start, wanted[class.index()]) {
                (None, true) => start = Some(point),
                (Some(first), false) => {
                    ranges.push([first, point - 1]);
                    start = None;
                }
                _ => {}
            }
            index += 1;
        }
        ranges.extend(start.map(|first| [first, if self.text { 0x10_FFFF } else { 0xFF }]));
        ranges
    }

    /// Each class but the edge, with its [`example`](Self::example).
    pub fn examples(&self) -> Vec<(Class, Vec<u8>)> {
        (0..self.edge().index()).map(Class::new).map(|class| (class, self.example(class))).collect()
    }

    /// The bytes of one symbol of `class`, which is a readable symbol if possible.
    pub fn example(&self, class: Class) -> Vec<u8> {
        let bytes = self.bytes[class.index()];
        let rank = |byte: &u8| {
            (!byte.is_ascii_lowercase(), !byte.is_ascii_alphanumeric(), !byte.is_ascii_graphic(), *byte != b' ')
        };
        match bytes.bytes().min_by_key(rank) {
            Some(byte) => vec![byte],
            None => {
                let ranges = self.ranges(|other| other == class);
                ranges
                    .iter()
                    .flatten()
                    .find_map(|&point| char::from_u32(point))
                    .map(String::from)
                    .unwrap_or_default()
                    .into_bytes()
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, parse};

    #[test]
    fn overlapping_sets_are_split_where_they_differ() {
        let example = Example::new("[a-m][h-z]");
        let classes = ['0', 'a', 'g', 'h', 'm', 'n', 'z', 'é'].map(|symbol| example.class(symbol).0);
        assert_eq!(classes, [0, 1, 1, 2, 2, 3, 3, 0]);
        assert_eq!(example.alphabet.edge(), Class(4));
        assert_eq!(example.alphabet.members[..2], [[Class(1), Class(2)], [Class(2), Class(3)]]);
    }

    #[test]
    fn an_assertion_splits_off_only_the_symbols_that_it_tells_apart() {
        let classes = |pattern| {
            let example = Example::new(pattern);
            [' ', '\n', 'b', 'é'].map(|symbol| example.class(symbol).0)
        };
        assert_eq!(classes("$"), [0, 0, 0, 0]);
        assert_eq!(classes("(?m:$)"), [0, 1, 0, 0]);
        assert_eq!(classes(r"(?-u:\b)"), [0, 0, 1, 0]);
        assert_eq!(classes(r"\b"), [0, 0, 1, 1]);
    }

    #[test]
    fn invalid_utf8_gets_a_class_outside_every_set_on_request() {
        let alphabet = |invalid| Alphabet::new(&parse("(?s).").unwrap(), true, invalid).ok().unwrap();
        assert_eq!([false, true].map(|invalid| alphabet(invalid).invalid), [None, Some(Class(1))]);
        assert_eq!(alphabet(true).members[0], [Class(0)]);
    }
}
