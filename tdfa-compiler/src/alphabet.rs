//! Divides the symbols into classes that the pattern never tells apart.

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

/// The end of the surrogates, which are no characters.
const AFTER_INVALID: u32 = 0xE000;

#[derive(Clone, Debug)]
pub struct Alphabet {
    pub text: bool,
    /// The first symbol and the class of each stretch of one class.
    pub stretches: Vec<(u32, Class)>,
    /// What assertions see of each class. Neighbors that none of them tells apart are one.
    pub neighbors: Vec<Neighbor>,
    /// The classes in each set, ascending. The last set has all but the edge.
    pub members: Vec<Vec<Class>>,
    /// The bytes that are a whole symbol of each class.
    pub bytes: Vec<ByteSet>,
    /// A guess at how often each class occurs.
    pub weights: Vec<f64>,
    /// The classes that have a character which is not ASCII.
    pub wide: Vec<Class>,
    /// That of them which stands only for bytes that are not UTF-8, if one does.
    pub invalid: Option<Class>,
    /// Those that its sets and assertions were made from.
    pub properties: Vec<Property>,
    /// The distinct assertions. An NFA numbers look-around on from the `looks`, each as positive and as negative.
    pub looks: Vec<Look>,
    pub arounds: Vec<Arc<Around>>,
    /// In a byte pattern, each set of characters as ascending sequences of sets of bytes.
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

/// The symbols of each neighbor that `looks` tell from `Other`, like ones joined.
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
        // Large classes mostly go on at the next cut or soon after.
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
        // The end of the input settles what look-around has left open.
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
        cuts.sort();
        cuts.dedup();
        cuts.retain(|&cut| cut < end);

        // Each divider splits every block that it meets.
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
        self.weights = self.bytes.iter().map(|bytes| bytes.intersection(ByteSet::ASCII).frequency() + 1e-5).collect();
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

    /// The same for look-around.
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

    /// How many of `classes` are [`wide`](Self::wide). In text, no more than 128 can be anything else.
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

    /// A symbol of `class` as bytes, readable if the class has such a one.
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
