//! The literals that every match of a pattern has, as clauses: lists of words of which it has one.
//!
//! What is known of an expression is either all that it matches, or how its matches start and end, and
//! clauses for what lies between. In a sequence, one part's ends join the next one's starts. That is Cox's
//! analysis for trigram indexes, on whole words. Assertions are taken to hold.

use crate::{
    expression::{Expression, Kind, Pattern, Repeat, SetId, Sets, encode},
    support::ByteSet,
};
use tdfa_format::set::{KEY_LENGTHS, LONGEST_WORD, MOST_MASKS, OTHER_CLAUSES, masks_cleared};

/// The most bytes in a word, and the most words in a clause.
const LONGEST: u64 = LONGEST_WORD as u64;
const MAX_WORDS: usize = 1024;
/// The most words that multiplying may give, and that a set of symbols may stand for.
const MAX_PRODUCT: usize = 64;
const MAX_SYMBOLS: usize = 40;
/// Words of this length gain nothing by being multiplied.
const LONG_ENOUGH: usize = 6;
/// The most stops for each byte of input, for a pattern's best clause and for its others.
const FIRST_RATE: f64 = 0.03;
const OTHER_RATE: f64 = 0.001;

/// A byte, and the bit that sets its other case apart if that will do too.
pub type Test = [u8; 2];
pub type Word = Vec<Test>;
/// Without repeats.
pub type List = Vec<Word>;

#[derive(Clone, Debug)]
pub struct Clause {
    /// No input meets it if there are none.
    pub words: List,

    /// The sum of their [`stops`].
    rate: f64,
}

/// A guess at how often a word starts at a byte of input. Neighbors go together, so later ones tell less.
pub fn rate(word: &[Test]) -> f64 {
    let mut rate = 1.0;
    for (index, &[value, _]) in word.iter().take(2 * LONG_ENOUGH).enumerate() {
        let share = match value {
            ..0x80 => ByteSet::share(value).max(0.004),
            // Whoever looks for a script has input in it.
            0x80..0xC0 => 0.03,
            0xC0.. => 0.4,
        };
        rate *= if index == 0 { share } else { (2.5 * share).min(0.6) };
    }
    rate
}

/// A guess at how often the set prefilter stops for a word. A short key also clears bits of shift-or masks that other
/// input hashes to.
fn stops(word: &[Test]) -> f64 {
    rate(word) + if word.len() <= KEY_LENGTHS[1] { masks_cleared(word.len()) as f64 / MOST_MASKS as f64 } else { 0.0 }
}

fn shortest(words: &[Word]) -> usize {
    words.iter().map(Vec::len).min().unwrap_or(usize::MAX)
}

fn longest(words: &[Word]) -> u64 {
    words.iter().map(Vec::len).max().unwrap_or(0) as u64
}

fn anything() -> List {
    vec![Word::new()]
}

/// All of `lists`, unless that is too many.
fn union<'c>(lists: impl Iterator<Item = &'c List> + Clone) -> Option<List> {
    (lists.clone().map(Vec::len).sum::<usize>() <= MAX_WORDS).then(|| {
        let mut words: List = lists.flatten().cloned().collect();
        words.sort();
        words.dedup();
        words
    })
}

/// Each of `left` followed by each of `right`, if that is worth its size.
fn product(left: &List, right: &List) -> Option<List> {
    let count = left.len() * right.len();
    // One word can be added to a list, but it is not spread over a list that tells less than it does.
    let worthwhile = match [left, right].map(|words| (words.len() > 1, shortest(words) >= LONG_ENOUGH)) {
        [(false, _), (false, _)] | [(_, true), (false, _)] | [(false, _), (_, true)] => true,
        [(_, true), _] | [_, (_, true)] => false,
        [(true, _), (true, _)] => count <= MAX_PRODUCT,
        _ => true,
    };
    (worthwhile && longest(left) + longest(right) <= LONGEST).then(|| {
        let mut words = List::with_capacity(count);
        left.iter().for_each(|start| words.extend(right.iter().map(|end| [start.as_slice(), end].concat())));
        words.sort();
        words.dedup();
        words
    })
}

/// The best few clauses that can be searched for, best first.
#[derive(Clone, Default)]
struct Best(Vec<Clause>);

impl Best {
    fn add(&mut self, words: List) {
        if shortest(&words) >= KEY_LENGTHS[0] {
            self.insert(Clause { rate: words.iter().map(|word| stops(word)).sum(), words });
        }
    }

    fn insert(&mut self, clause: Clause) {
        if self.0.iter().all(|other| other.words != clause.words) {
            self.0.insert(self.0.partition_point(|other| other.rate <= clause.rate), clause);
            self.0.truncate(1 + OTHER_CLAUSES);
        }
    }
}

#[derive(Clone)]
struct Known {
    starts: List,
    between: Best,
    /// None if the `starts` are all that it matches.
    ends: Option<List>,
}

impl Known {
    fn exactly(words: List) -> Self {
        Self { starts: words, between: Best::default(), ends: None }
    }

    fn nothing() -> Self {
        Self { ends: Some(anything()), ..Self::exactly(anything()) }
    }

    fn ends(&self) -> &List {
        self.ends.as_ref().unwrap_or(&self.starts)
    }

    fn clauses(&self) -> Vec<Clause> {
        let mut best = self.between.clone();
        best.add(self.starts.clone());
        best.add(self.ends().clone());
        best.0
    }

    fn then(mut self, next: Self) -> Self {
        match (product(self.ends(), &next.starts), self.ends.take(), next.ends) {
            (Some(joined), None, ends) => (self.starts, self.ends) = (joined, ends),
            (Some(joined), Some(_), None) => self.ends = Some(joined),
            (Some(joined), Some(_), ends) => {
                self.between.add(joined);
                self.ends = ends;
            }
            (None, own, None) => {
                self.between.add(own.unwrap_or_else(anything));
                self.ends = Some(next.starts);
            }
            (None, own, ends) => {
                self.between.add(own.unwrap_or_else(anything));
                self.between.add(next.starts);
                self.ends = ends;
            }
        }
        next.between.0.into_iter().for_each(|clause| self.between.insert(clause));
        self
    }

    fn either(branches: &[Self]) -> Self {
        let starts = union(branches.iter().map(|branch| &branch.starts));

        if branches.iter().all(|branch| branch.ends.is_none()) {
            return starts.map_or_else(Self::nothing, Self::exactly);
        }
        let mut between = Best::default();
        if let Some(best) =
            branches.iter().map(|branch| branch.clauses().into_iter().next()).collect::<Option<Vec<_>>>()
            && let Some(words) = union(best.iter().map(|clause| &clause.words))
        {
            between.add(words);
        }
        let ends = union(branches.iter().map(Self::ends)).unwrap_or_else(anything);
        Self { starts: starts.unwrap_or_else(anything), between, ends: Some(ends) }
    }

    fn repeat(self, Repeat { min, max, .. }: Repeat) -> Self {
        let empty = || Self::exactly(anything());
        let copies = min.min(LONG_ENOUGH as u32);
        let required = (0..copies).fold(empty(), |all, _| all.then(self.clone()));
        match max.map(|max| max - copies) {
            Some(more @ 0..=2) if copies == min => {
                let optional = Self::either(&[self, empty()]);
                (0..more).fold(required, |all, _| all.then(optional.clone()))
            }
            // However many follow, the last copies end as the first do.
            _ => Self { ends: Some(required.ends().clone()), ..required },
        }
    }

    /// None if the symbols are too many.
    fn symbol(sets: &Sets, set: SetId, unicode: bool) -> Option<Self> {
        if sets.points(set) as usize > 2 * MAX_SYMBOLS {
            return None;
        }
        let ranges = sets.get(set);
        let has = |point: u32| ranges.iter().any(|range| (range[0]..=range[1]).contains(&point));
        let mut words = List::new();
        for point in ranges.iter().flat_map(|range| range[0]..=range[1]) {
            match u8::try_from(point) {
                Ok(b'A'..=b'Z') if has(point | 0x20) => {}
                Ok(letter @ b'a'..=b'z') if has(point & !0x20) => words.push(vec![[letter, 0x20]]),
                _ => words.push(encode(point, unicode).into_iter().map(|byte| [byte, 0]).collect()),
            }
        }
        // A surrogate has no bytes, and matches nothing.
        words.retain(|word| !word.is_empty());
        (words.len() <= MAX_SYMBOLS).then(|| Self::exactly(words))
    }

    fn of(expression: &Expression, sets: &Sets) -> Self {
        let parts = expression.children().iter().map(|child| Self::of(child, sets));
        match &expression.kind {
            &Kind::Symbol { set, unicode } => Self::symbol(sets, set, unicode).unwrap_or_else(Self::nothing),
            Kind::Alternation(_) => Self::either(&parts.collect::<Vec<_>>()),
            Kind::Repeat(body, repeat) => Self::of(body, sets).repeat(*repeat),
            Kind::Look(..) | Kind::Around(..) | Kind::Concat(_) | Kind::Group(..) => {
                parts.reduce(Self::then).unwrap_or_else(|| Self::exactly(anything()))
            }
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Requirement {
    /// Best first.
    pub clauses: Vec<Clause>,
    /// Without any, the sets of [`bytes`](super::bytes) that stand in for them.
    pub bytes: Vec<ByteSet>,
    /// Whether the pattern is the one word of its one clause, with no group.
    pub is_word: bool,
}

impl Requirement {
    pub fn new(pattern: &Pattern, sets: &Sets) -> Self {
        let known = Known::of(&pattern.expression, sets);
        let most = std::iter::once(FIRST_RATE).chain(std::iter::repeat(OTHER_RATE));
        let rare = known.clauses().into_iter().zip(most).take_while(|(clause, most)| clause.rate <= *most);
        let clauses: Vec<Clause> = rare.map(|(clause, _)| clause).collect();
        let bytes = if clauses.is_empty() { super::bytes::required(&pattern.expression, sets) } else { Vec::new() };
        let plain = pattern.groups.len() == 1 && !pattern.expression.asserts();
        Self {
            is_word: plain && known.ends.is_none() && known.starts.len() == 1 && !clauses.is_empty(),
            clauses,
            bytes,
        }
    }
}
