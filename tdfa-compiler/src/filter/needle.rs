//! Picks the bytes of a needle to probe, and the cheapest way to test them.
//!
//! `Holmes` is best found by its `H`, since an `e` or an `s` would pass far more often. So the probes are chosen one at
//! a time, each as the distance that lets least of a typical input through. The cost of a needle is that of its scan,
//! plus that of the candidates which are expected to pass. `Watson|Holmes` could be one literal with wide masks, or two
//! buckets of Teddy, and the cheaper wins.

use super::{cuts::MAX_COST, prefixes::Sequence, spelling::Spellings};
use crate::request::{Options, Shortcut};
use crate::support::{
    ByteSet, Table,
    nibbles::{BUCKETS, add_to_bucket, by_nibbles, exact_parts},
};
use tdfa_format::{
    filter::{ClassRun, LITERAL_PROBES, Literal, MAX_SHORTEST, Needle, ProbedBytes, Probes, TEDDY_PROBES, Teddy},
    lanes::Nibbles,
};

/// In cycles: a byte of the search for a literal, and of each probe of the others, and a candidate.
pub const LITERAL_COST: f64 = 0.07;
const NIBBLES_COST: f64 = 0.07;
pub const CANDIDATE_COST: f64 = 80.0;
/// The first probes are expected to run ahead of the others if they pass less than this.
const SHARP: f64 = 0.002;
/// Neighboring bytes go together more often than their frequencies suggest.
const NEIGHBOR_PENALTY: f64 = 2.0;
/// How far from the start a probe may be.
const MAX_DISTANCE: usize = 64;

/// A needle, and what it is expected to cost.
#[derive(Clone, Debug)]
pub struct Rated {
    pub needle: Needle<Table>,
    /// In cycles for each byte of input.
    pub cost: f64,
    /// The candidates for each byte.
    pub passing: f64,
}

impl Rated {
    /// `scan` is the cost without the candidates.
    pub fn new(scan: f64, passing: f64, needle: Needle<Table>) -> Self {
        Self { needle, cost: scan + CANDIDATE_COST * passing, passing }
    }
}

/// The mask and value that pass all of `set` and least else.
fn mask(set: ByteSet) -> [u8; 2] {
    if set.count() > 64 {
        return [0xFF; 2];
    }
    let (any, all) = set.bytes().fold((0, 0xFF), |(any, all), byte| (any | byte, all & byte));
    [any & !all, any]
}

fn masked_frequency([mask, value]: [u8; 2], spellings: &Spellings) -> f64 {
    if mask.count_ones() > 4 {
        return 1.0;
    }
    let mut passed = ByteSet::EMPTY;
    std::iter::successors(Some(mask), |&bits| bits.checked_sub(1).map(|bits| bits & mask))
        .for_each(|bits| passed.insert(value & !bits));
    spellings.frequency(passed)
}

/// Given how often each alternative passes at each distance, `most` distances that let least through.
fn distances(alternatives: &[Vec<f64>], most: usize) -> Vec<u8> {
    let (mut chosen, mut passing) = (Vec::<u8>::new(), vec![1.0; alternatives.len()]);
    let reach = alternatives.iter().map(Vec::len).max().unwrap_or(0).min(MAX_DISTANCE) as u8;
    while chosen.len() < most {
        let (mut best, mut least) = (None, passing.iter().sum::<f64>());
        for distance in (0..reach).filter(|distance| !chosen.contains(distance)) {
            // A probe that tells little is still better than none.
            let penalty = penalty(&chosen, distance);
            let mut with = passing.clone();
            for (passing, alternative) in with.iter_mut().zip(alternatives) {
                *passing *= alternative.get(distance as usize).map_or(1.0, |share| (share * penalty).min(share.sqrt()));
            }
            let sum = with.iter().sum();
            if sum < least {
                (best, least) = (Some((distance, with)), sum);
            }
        }
        let Some((distance, with)) = best else { break };
        chosen.push(distance);
        passing = with;
    }
    chosen
}

fn penalty(earlier: &[u8], distance: u8) -> f64 {
    if earlier.iter().any(|other| other.abs_diff(distance) == 1) { NEIGHBOR_PENALTY } else { 1.0 }
}

/// How much passes the probes at `distances`, given how much passes each.
fn passing(distances: &[u8], share: impl Fn(usize) -> f64) -> f64 {
    let one = |probe| (share(probe) * penalty(&distances[..probe], distances[probe])).min(1.0);
    (0..distances.len()).map(one).product()
}

fn probes<const N: usize>(sequences: &[Sequence], distances: &[u8]) -> Option<Probes<N>> {
    let shortest = sequences.iter().map(|sequence| sequence.bytes.len() - sequence.overhangs as usize).min()? as u8;
    let last = distances.len().checked_sub(1)?;
    Some(Probes::new(std::array::from_fn(|probe| distances[probe.min(last)]), shortest))
}

/// The one literal, with masks, that covers all of `sequences`.
pub fn literal(sequences: &[Sequence], spellings: &Spellings) -> Option<Rated> {
    let length = sequences.iter().map(|sequence| sequence.bytes.len()).min()?;
    let all = |at: usize| sequences.iter().fold(ByteSet::EMPTY, |all, sequence| all.union(sequence.bytes[at].0));
    let mut tests: Vec<[u8; 2]> = (0..length).map(all).map(mask).collect();
    // Tests at the end that pass half of all bytes are not worth checking.
    tests.truncate(tests.iter().rposition(|[mask, _]| mask.count_ones() < 7).map_or(1, |last| last + 1));
    let shares = [tests.iter().take(MAX_DISTANCE).map(|&test| masked_frequency(test, spellings)).collect()];
    let mut distances = distances(&shares, LITERAL_PROBES);
    // The runtime compares no more of so short a literal than its probes.
    if tests.len() <= LITERAL_PROBES && !distances.is_empty() {
        let rest: Vec<u8> = (0..tests.len() as u8).filter(|distance| !distances.contains(distance)).collect();
        distances.extend(rest);
    }
    let probes = probes(sequences, &distances)?;
    let probed = ProbedBytes { probes, tests: probes.distances().map(|at| tests[at as usize]) };
    let tests = (0..2).flat_map(|half| tests.iter().map(move |test| test[half])).collect();
    let tables = Needle::Literal(Literal { probed, tests });
    Some(Rated::new(LITERAL_COST, passing(&distances, |probe| shares[0][distances[probe] as usize]), tables))
}

/// Makes as many buckets as there may be of `alternatives`, each a set for each probe. With too many, each goes
/// where it lets least more through. With too few, those are split whose nibbles pair up into most else.
fn share_out(alternatives: Vec<Vec<ByteSet>>, rate: impl Fn(&[ByteSet]) -> f64) -> Vec<Vec<ByteSet>> {
    let rated = |sets: Vec<ByteSet>| (rate(&sets), sets);
    let mut buckets: Vec<(f64, Vec<ByteSet>)> = alternatives.into_iter().map(rated).collect::<Vec<_>>();
    buckets.sort_by_cached_key(|bucket| !bucket.0.to_bits());
    for (_, sets) in buckets.split_off(BUCKETS.min(buckets.len())) {
        let join = |(index, (before, bucket)): (usize, &(f64, Vec<ByteSet>))| {
            let joined = rated(bucket.iter().zip(&sets).map(|(one, &other)| one.union(other)).collect());
            (joined.0 - before, index, joined)
        };
        if let Some((_, index, joined)) =
            buckets.iter().enumerate().map(join).min_by(|one, other| one.0.total_cmp(&other.0))
        {
            buckets[index] = joined;
        }
    }
    let mut index = 0;
    while index < buckets.len() && buckets.len() < BUCKETS {
        let sets = &buckets[index].1;
        let Some(probe) = sets.iter().position(|&set| by_nibbles(set) != set) else {
            index += 1;
            continue;
        };
        let first = exact_parts(sets[probe])[0];
        let [one, other] = [first, sets[probe].intersection(first.complement())].map(|part| {
            let mut sets = sets.clone();
            sets[probe] = part;
            rated(sets)
        });
        buckets[index] = one;
        buckets.push(other);
    }
    buckets.into_iter().map(|bucket| bucket.1).collect()
}

/// The probes are chosen as if each sequence had a bucket.
pub fn teddy(sequences: &[Sequence], spellings: &Spellings) -> Option<Rated> {
    const PROBES: usize = TEDDY_PROBES;
    let shares = |sequence: &Sequence| sequence.bytes.iter().take(MAX_DISTANCE).map(|byte| byte.1).collect::<Vec<_>>();
    let distances = distances(&sequences.iter().map(shares).collect::<Vec<_>>(), PROBES);
    let rate = |sets: &[ByteSet], probes: usize| {
        let share = |set| if set == ByteSet::ALL { 1.0 } else { spellings.frequency(by_nibbles(set)) };
        passing(&distances[..probes], |probe| share(sets[probe]))
    };
    let mut probed: Vec<Vec<ByteSet>> = Vec::new();
    for sequence in sequences {
        let set = |&distance: &u8| sequence.bytes.get(distance as usize).map_or(ByteSet::ALL, |byte| byte.0);
        let sets = distances.iter().map(set).collect::<Vec<_>>();
        if !probed.contains(&sets) {
            probed.push(sets);
        }
    }
    let probed = share_out(probed, |sets| rate(sets, sets.len()));
    let total = |probes: usize| probed.iter().map(|bucket| rate(bucket, probes.min(distances.len()))).sum::<f64>();
    let (probes, ahead) = (probes(sequences, &distances)?, (2..PROBES).find(|&probes| total(probes) < SHARP));
    let mut tables = [Nibbles::default(); PROBES];
    for (bucket, sets) in probed.iter().enumerate() {
        (0..PROBES).for_each(|probe| add_to_bucket(&mut tables[probe], bucket, sets[probe.min(sets.len() - 1)]));
    }
    let teddy =
        Teddy { probes, is_sharp: ahead == Some(2), tables: tables.as_flattened().as_flattened().to_vec().into() };
    Some(Rated::new(
        NIBBLES_COST * ahead.unwrap_or(PROBES).min(distances.len()) as f64,
        total(PROBES),
        Needle::Teddy(teddy),
    ))
}

/// The best needle for matches that start with one of `sequences`.
pub fn choose(sequences: &[Sequence], spellings: &Spellings, options: &Options) -> Option<Rated> {
    if sequences.iter().any(|sequence| sequence.bytes.is_empty()) {
        return None;
    }
    let literal = options.allows(Shortcut::Literal).then(|| literal(sequences, spellings)).flatten();
    // The masks for `HOST|PATH|USER` pass nearly any capitals, which some input is full of.
    let is_sharp = |rated: &Rated| matches!(&rated.needle, Needle::Literal(own) if own.masks().iter().any(|mask| mask.count_ones() < 2));
    let literal =
        literal.filter(|literal| sequences.len() == 1 || !options.allows(Shortcut::Teddy) || is_sharp(literal));
    if literal.as_ref().is_some_and(|literal| literal.cost <= 2.0 * NIBBLES_COST) {
        return literal;
    }
    let teddy = |sequences| options.allows(Shortcut::Teddy).then(|| teddy(sequences, spellings)).flatten();
    let (whole, mut firsts) = (teddy(sequences), Vec::new());
    // Many vague sequences blur each other in the buckets, and may then pass more than their first bytes alone would.
    if sequences.len() > BUCKETS && whole.as_ref().is_some_and(|whole| whole.cost > MAX_COST) {
        let first = sequences.iter().fold(ByteSet::EMPTY, |all, sequence| all.union(sequence.bytes[0].0));
        let overhangs = sequences.iter().any(|sequence| sequence.overhangs && sequence.bytes.len() == 1);
        firsts.push(Sequence { bytes: vec![(first, spellings.frequency(first))], overhangs, closed: true });
    }
    literal.into_iter().chain(whole).chain(teddy(&firsts)).min_by(|one, other| one.cost.total_cmp(&other.cost))
}

/// A needle for `shortest` or more bytes of `set`, and the bytes that it passes. Those are more than `set` if that
/// takes more than eight buckets.
pub fn run(set: ByteSet, shortest: u64, spellings: &Spellings) -> (Rated, ByteSet) {
    let (mut class, mut buckets) = (Nibbles::default(), exact_parts(set));
    while buckets.len() > BUCKETS {
        let last = buckets.remove(BUCKETS);
        buckets[BUCKETS - 1] = buckets[BUCKETS - 1].union(last);
    }
    buckets.iter().enumerate().for_each(|(index, &bucket)| add_to_bucket(&mut class, index, bucket));
    let passed = buckets.into_iter().map(by_nibbles).fold(ByteSet::EMPTY, ByteSet::union);
    // The bytes that continue a character go where its first byte does.
    let starting = spellings.frequency(passed.intersection(ByteSet::CONTINUATIONS.complement()));
    let share = if spellings.is_native(passed) { 0.9 } else { starting };
    let shortest = shortest.min(MAX_SHORTEST as u64) as u8;
    // Windows overlap by the length of the run.
    let scan = 3.0 * NIBBLES_COST * 64.0 / f64::from(65 - shortest);
    let tables = Needle::Run(ClassRun { class, shortest, longest: 0, ascii: false });
    // `powi` may round differently on another machine, which would then choose another filter.
    let all_pass = (0..shortest).fold(1.0, |product, _| product * share);
    (Rated::new(scan, all_pass * (1.0 - share).max(0.3), tables), passed)
}
