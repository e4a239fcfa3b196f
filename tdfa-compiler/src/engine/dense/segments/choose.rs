//! Decides which segments are worth their bytes.
//!
//! A segment replaces several table steps with one vector test. But its record takes 48 to 144 bytes, and almost any
//! transition could start one, so the transitions are visited likeliest first, up to a limit. In `^[a-z]+, [0-9]+$`,
//! the comma starts a segment that covers the space and the digits too. The walk goes on from the state where that
//! segment ends, so the space gets no segment of its own.

use super::path::{Segment, Start, follow};
use crate::{
    layout::flow::{Flow, Front, LIKELY, Way},
    support::{ByteSet, Likeliest},
    tdfa::StateId,
};
use tdfa_format::{dense::Cell, segment::Form};

/// Once this many transitions have been queued, those of further states are left to single steps.
const MAX_WAYS: usize = 1024;
const MAX_SEGMENTS: usize = 96;
const RARE: f64 = 0.004;
/// A loop on no more bytes than this, such as one on digits, is assumed to be short.
pub const NARROW: u32 = 12;

/// A segment, and the transitions that start it.
pub struct Record {
    pub segment: Segment,
    pub starts: Vec<Start>,
    /// The cell that those transitions had before the segment replaced it.
    pub step: Cell,
    pub offset: usize,
}

/// Whether single steps would be nearly as fast as `segment`, which starts with the transition `way` out of `state`.
fn is_needless(segment: &Segment, (state, way): (StateId, &Way), likelihood: f64, chosen: &[Record]) -> bool {
    if segment.length == 1 && way.target == state {
        // This segment is only a loop. A loop on few bytes is short, so the segment that enters it mostly consumes all
        // of it. Another record must have the same ranges, to serve as `more`.
        let enters = |other: &Record| other.segment.end == state && other.segment.lanes.len() > other.segment.length;
        return way.bytes.count() <= NARROW
            && chosen.iter().any(enters)
            && chosen.iter().any(|other| other.segment.is_loop_of(segment));
    }
    // A segment of one byte and a loop can be replaced by a single step and the loop's own segment. That is done if it
    // is rare, or if its record is large and the loop has a segment already. A segment with both a longer sequence and
    // a loop saves more, so it is kept unless it is very rare.
    let is_own = |other: &Record| other.starts[0].0 == segment.end && other.segment.end == segment.end;
    let is_large = segment.header().form == Form::FOUR_RANGES && segment.stores.1.is_empty();
    let rare = if segment.length == 1 || segment.lanes.len() == segment.length { RARE } else { RARE * RARE };
    likelihood < rare || (segment.length == 1 && is_large && chosen.iter().any(is_own))
}

/// The segments along the paths from the starts, likeliest first.
pub fn choose(flow: &Flow, front: Front) -> Vec<Record> {
    let states = &flow.tdfa.states;
    // The queue numbers the transitions of all states consecutively.
    let (mut firsts, mut count) = (Vec::new(), 0);
    for state in states {
        firsts.push(count);
        count += state.transitions.len();
    }
    let (mut queue, mut chosen, mut seen) = (Likeliest::new(count), Vec::<Record>::new(), 0);
    let mut reach = |queue: &mut Likeliest, state: StateId, likelihood: f64, but: Option<usize>| {
        if seen < MAX_WAYS {
            for way in flow.ways(state).iter().take(MAX_SEGMENTS).filter(|way| Some(way.index) != but) {
                seen += queue.push(firsts[state.index()] + way.index, likelihood * way.share_of_leaving) as usize;
            }
        }
    };
    for target in states[..flow.tdfa.modes].iter().flat_map(|state| &state.transitions).filter_map(|way| way.target) {
        reach(&mut queue, target, 1.0, None);
    }
    while let Some((number, likelihood)) = queue.pop().filter(|_| chosen.len() < MAX_SEGMENTS) {
        let state = StateId::new(firsts.partition_point(|&first| first <= number) - 1);
        let Some(way) = flow.ways(state).iter().find(|way| way.index == number - firsts[state.index()]) else {
            continue;
        };
        // A row has one cell for all characters that must be decoded, so only the likely one can start a segment.
        let has_cell = way.spelled.is_none() || flow.likely(state).is_some_and(|likely| likely.index == way.index);
        let segment = has_cell.then(|| follow(flow, front, state, way)).flatten();
        let Some(segment) = segment else {
            reach(&mut queue, way.target, likelihood, None);
            continue;
        };
        // Where the input leaves the predicted path inside the segment, single steps take over, so the other
        // transitions out of those states are candidates too. The predicted one is not, since the rest of the segment
        // would only fail again.
        for &(fork, taken) in &segment.later {
            reach(&mut queue, fork, likelihood * (1.0 - LIKELY), Some(taken));
        }
        // States often have equal transitions, such as the one on which a search restarts. These share a record.
        let is_same = |other: &&mut Record| {
            let (state, index) = other.starts[0];
            other.segment.end.0 == segment.end.0
                && other.segment == segment
                && states[state.index()].transitions[index] == *way.transition
        };
        let is_needless = is_needless(&segment, (state, way), likelihood, &chosen);
        // If this segment is dropped, the steps in its place switch to the first chosen segment on their path. What
        // follows that one has been queued already.
        let meets = |start: &Start| chosen.iter().any(|other| other.starts[0] == *start);
        if !is_needless || !segment.later.iter().any(meets) {
            reach(&mut queue, segment.end, likelihood, None);
        }
        match chosen.iter_mut().find(is_same) {
            Some(same) => same.starts.push((state, way.index)),
            None if is_needless => {}
            None => chosen.push(Record { segment, starts: vec![(state, way.index)], step: Cell::STOP, offset: 0 }),
        }
    }
    chosen
}

/// Drops a loop's own segment where it is not needed, because every transition into the state starts a segment that
/// consumes the whole loop. The first record with each set of ranges stays, since other segments name it as their
/// `more`. Returns the states whose segments were dropped.
pub fn drop_passed_loops(flow: &Flow, records: &mut Vec<Record>) -> Vec<StateId> {
    let (predecessors, mut dropped) = (flow.tdfa.predecessors(), Vec::new());
    for index in (0..records.len()).rev() {
        let (Record { segment, .. }, earlier) = (&records[index], &records[..index]);
        if !segment.is_loop_of(segment)
            || segment.retreats
            || !earlier.iter().any(|other| other.segment.is_loop_of(segment))
        {
            continue;
        }
        let is_whole = |way: &Way| {
            way.bytes == ByteSet::from_ranges(&segment.lanes[0]) && way.bytes.contains(0x80) == flow.alphabet.text
        };
        let is_passed = |&(source, way): &(usize, usize)| {
            let starts = |other: &Record| other.starts.contains(&(StateId::new(source), way));
            records
                .iter()
                .any(|other| starts(other) && segment.is_loop_of(&other.segment) && other.segment.end == segment.end)
        };
        if flow.looping(segment.end).is_some_and(is_whole)
            && records[index].starts.len() == 1
            && predecessors[segment.end.index()].iter().all(is_passed)
        {
            dropped.push(records.remove(index).segment.end);
        }
    }
    dropped
}
