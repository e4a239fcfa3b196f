//! Chooses the segments of a dense table: the likely paths, cut where they reach a loop.

use super::flow::{Flow, LIKELY, Likeliest, Watch, Way};
use crate::{
    alphabet::Alphabet,
    tdfa::{Register, StateId, Tdfa},
};
use std::collections::BTreeMap;
use tdfa_runtime::engine::{
    dense::{Cell, kind},
    lanes,
    segment::{ACT, EXTRA, HEADER, Header, LANES, NO_SEGMENT, PAIR_BYTES, RETREAT},
};

/// Without a loop at its end, a shorter segment is no faster than stepping.
const MIN_LENGTH: usize = 3;
/// The ways out of the likeliest states are looked at first, and the rest are left to steps.
const MAX_WAYS: usize = 1024;
const MAX_SEGMENTS: usize = 96;
const MAX_RANGES: usize = 4;
const RARE: f64 = 0.002;

type Ranges = Vec<(u8, u8)>;
/// A state, and the index of one of its transitions.
type Start = (StateId, usize);

struct Segment {
    /// The ranges of each byte that must pass, and then of the loop.
    lanes: Vec<Ranges>,
    length: usize,
    retreats: bool,
    /// Whether the first transition has operations that only a detour can do.
    acts: bool,
    /// The registers that get the position of one byte.
    stores: (usize, Vec<Register>),
    /// The states inside it that have other ways on.
    forks: Vec<StateId>,
    end: StateId,
}

impl Segment {
    fn has_extra(&self) -> bool {
        self.retreats || self.acts || self.stores.1.len() > 1 || self.lanes.iter().any(|ranges| ranges.len() > 2)
    }
}

/// The runtime's record. The lane after `header.length`, if there is one, fills the remaining ones.
pub fn record(header: Header, lanes: &[Ranges]) -> Vec<u8> {
    let mut record = header.encode().to_vec();
    for slot in 0..if header.extra == 0 { 2 } else { MAX_RANGES } {
        let range = |lane: usize| {
            let range = lanes.get(lane.min(header.length)).and_then(|ranges| ranges.get(slot));
            range.map_or(lanes::EMPTY, |&(first, last)| lanes::range(first, last))
        };
        let ranges: [[u8; 2]; LANES] = std::array::from_fn(range);
        record.extend(ranges.iter().map(|range| range[0]).chain(ranges.iter().map(|range| range[1])));
    }
    record
}

/// The segment that starts with `first`, if it is worth having.
fn follow(flow: &Flow, watch: Watch, source: StateId, first: &Way) -> Option<Segment> {
    let mut segment = Segment {
        lanes: Vec::new(),
        length: 0,
        retreats: false,
        acts: false,
        stores: (0, Vec::new()),
        forks: Vec::new(),
        end: source,
    };
    let mut next = Some(first);
    while let Some(way) = next.filter(|_| segment.length < LANES) {
        let operations = &way.transition.operations;
        let stores = operations
            .iter()
            .all(|operation| operation.source == Register::POSITION && operation.target.index() < Cell::REGISTERS);
        let fits = operations.is_empty() || (stores && operations.len() <= 2 && segment.stores.1.is_empty());
        // Going idle must be seen by the interpreter, and is never what a path is followed for.
        let idles = flow.tdfa.states[way.target.index()].idle && (way.target != source || watch != Watch::Nothing);
        // A detour is named by the cell of the first byte, and TDFA(0) stores after the last.
        let is_due = if way.spelled.is_some() {
            operations.is_empty() || (fits && flow.tdfa.lookahead)
        } else {
            fits || segment.length == 0
        };
        let Some(lanes) = way.lanes(MAX_RANGES).filter(|lanes| {
            is_due && !idles && way.transition.accept.is_none() && segment.length + lanes.len() <= LANES
        }) else {
            break;
        };
        segment.acts |= !fits;
        if fits && !operations.is_empty() {
            segment.stores = (segment.length, operations.iter().map(|operation| operation.target).collect());
        }
        if segment.length > 0 && flow.ways(segment.end).len() > 1 {
            segment.forks.push(segment.end);
        }
        segment.lanes.extend(lanes);
        (segment.length, segment.end) = (segment.lanes.len(), way.target);
        if let Some(looping) = flow.looping(way.target) {
            if flow.word_loops.contains(&looping.share) {
                break;
            }
            let wider = flow.forgetting(way.target, MAX_RANGES).filter(|_| segment.length < LANES);
            segment.retreats = wider.is_some();
            segment.lanes.extend(wider.or_else(|| looping.ranges(MAX_RANGES)).filter(|_| segment.length < LANES));
            // The loop's own segment serves as `more`, with all lanes alike. Only its cell starts it,
            // and that has checked the first byte.
            if segment.length == 1 && way.index == looping.index && way.target == source && segment.lanes.len() == 2 {
                segment.lanes[0] = segment.lanes[1].clone();
            }
            break;
        }
        // A symbol that was not to be expected may well be followed by another that the pattern names.
        let is_guess = flow.ways(way.target).len() > 1 && first.share_of_leaving < LIKELY;
        next = flow.likely(way.target).filter(|_| !is_guess);
    }
    let segment = Some(segment).filter(|segment| segment.length > 0)?;
    (segment.lanes.len() > segment.length
        || segment.length >= MIN_LENGTH
        || first.spelled.is_some()
        || segment.stores.1.len() > 1)
        .then_some(segment)
}

/// The segments along the paths from the starts, likeliest first.
fn choose(flow: &Flow, watch: Watch) -> Vec<(Start, Segment)> {
    let starts = flow.tdfa.states[..flow.tdfa.modes].iter().flat_map(|state| &state.transitions);
    let mut queue = Likeliest::new(flow.tdfa, starts.filter_map(|transition| transition.target));
    let (mut chosen, mut seen) = (Vec::new(), 0);
    while let Some((state, likelihood)) = queue.pop().filter(|_| chosen.len() < MAX_SEGMENTS && seen < MAX_WAYS) {
        seen += flow.ways(state).len();
        for way in flow.ways(state).iter().take(MAX_SEGMENTS) {
            // All characters that must be decoded share one cell.
            let has_cell = way.spelled.is_none() || flow.likely(state).is_some_and(|likely| likely.index == way.index);
            let segment = has_cell.then(|| follow(flow, watch, state, way)).flatten();
            let likelihood = likelihood * way.share_of_leaving;
            queue.push(segment.as_ref().map_or(way.target, |segment| segment.end), likelihood);
            // The guess at a fork may be wrong, and steps then go on from there.
            for &fork in segment.iter().flat_map(|segment| &segment.forks) {
                queue.push(fork, likelihood * (1.0 - LIKELY));
            }
            // A rare way into a loop can take a step and then the loop's own segment.
            let rare = |segment: &Segment| segment.length == 1 && way.target != state && likelihood < RARE;
            chosen.extend(segment.filter(|segment| !rare(segment)).map(|segment| ((state, way.index), segment)));
        }
    }
    chosen
}

pub struct Segments<'t> {
    flow: Flow<'t>,
    chosen: Vec<(Start, Segment)>,
    offsets: BTreeMap<Start, u16>,
    /// The offset after the last record.
    pub end: usize,
}

impl<'t> Segments<'t> {
    /// The records will start at `offset`. Without `accelerate` there are none.
    pub fn new(tdfa: &'t Tdfa, alphabet: &'t Alphabet, accelerate: bool, watch: Watch, offset: usize) -> Self {
        let flow = Flow::new(tdfa, alphabet, watch);
        let chosen = if accelerate { choose(&flow, watch) } else { Vec::new() };
        let (mut offsets, mut end) = (BTreeMap::new(), offset);
        for (start, segment) in &chosen {
            offsets.insert(*start, (end / 4) as u16);
            end += HEADER + PAIR_BYTES * (1 + segment.has_extra() as usize);
        }
        Self { flow, chosen, offsets, end }
    }

    /// Appends the records, and points the `cells` of the transitions that start one at it. In text, each state's
    /// last cell is that which decodes.
    pub fn write(&self, rows: &[u32], cells: &mut [Vec<Cell>], table: &mut Vec<u8>) {
        for (start, segment) in &self.chosen {
            let offset = |way: Option<&Way>| {
                way.and_then(|way| self.offsets.get(&(segment.end, way.index))).map_or(NO_SEGMENT, |&offset| offset)
            };
            let register = |slot| segment.stores.1.get(slot).map_or(0, |register: &Register| register.0 as u8);
            let cells = &mut cells[start.0.index()];
            let is_spelled = self.flow.ways(start.0).iter().any(|way| way.index == start.1 && way.spelled.is_some());
            let index = if is_spelled { cells.len() - 1 } else { start.1 };
            let cell = &mut cells[index];
            let header = Header {
                row: rows[segment.end.index()],
                extra: segment.has_extra() as u8 * EXTRA + segment.retreats as u8 * RETREAT + segment.acts as u8 * ACT,
                step: cell.0,
                next: offset(self.flow.likely(segment.end).filter(|_| !segment.retreats)),
                more: offset(self.flow.looping(segment.end).filter(|_| segment.lanes.len() > segment.length)),
                length: segment.length,
                second: register(1),
                register: register(0),
                offset: segment.stores.0 as u8,
            };
            *cell = Cell::new(kind::SEGMENT, 0, table.len() / 4);
            table.extend(record(header, &segment.lanes));
        }
    }
}
