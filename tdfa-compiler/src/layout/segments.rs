//! Chooses the segments of a dense table: the likely paths, cut where they reach a loop.

use super::{
    dense::placed,
    flow::{Flow, LIKELY, Likeliest, Watch, Way},
};
use crate::{
    alphabet::Alphabet,
    request::{Request, Usage},
    support::{ByteSet, Gather, PushAll},
    tdfa::{Register, StateId, Tdfa},
};

use tdfa_format::{
    dense::{Cell, kind},
    lanes,
    segment::{ACT, EXTRA, HEADER, Header, LANES, NO_SEGMENT, RANGE_BYTES, RETREAT, SECOND},
};

/// Without a loop at its end, a shorter segment is no faster than stepping.
const MIN_LENGTH: usize = 3;
/// The ways out of the likeliest states are looked at first, and the rest are left to steps.
const MAX_WAYS: usize = 1024;
const MAX_SEGMENTS: usize = 96;
const MAX_RANGES: usize = 4;
const RARE: f64 = 0.004;
/// A loop on no more bytes than this is on little more than digits.
const NARROW: u32 = 12;

type Ranges = Vec<(u8, u8)>;
/// A state, and the index of one of its transitions.
type Start = (StateId, usize);

#[derive(PartialEq)]
struct Segment {
    /// The state that it starts from, if its first character is beyond ASCII.
    spelled: Option<StateId>,
    /// The ranges of each byte that must pass, and then of the loop.
    lanes: Vec<Ranges>,
    length: usize,
    retreats: bool,
    /// Whether the first transition has operations that only a detour can do.
    acts: bool,
    /// The registers that get the position of one byte.
    stores: (usize, Vec<Register>),
    /// The transitions inside it, after the first.
    later: Vec<Start>,
    end: StateId,
}

impl Segment {
    /// Whether all its lanes are those of the loop that `other` ends in.
    fn is_loop_of(&self, other: &Self) -> bool {
        other.lanes.get(other.length).is_some_and(|looping| self.length == 1 && self.lanes == [&looping[..]; 2])
    }

    /// All of its header that its place does not decide.
    fn header(&self) -> Header {
        let register = |slot| self.stores.1.get(slot).map_or(0, |register: &Register| register.0 as u8);
        let flags = (self.stores.1.len() > 1) as u8 * EXTRA + self.retreats as u8 * RETREAT + self.acts as u8 * ACT;
        let extra = if flags == 0 { extra_for(&self.lanes) } else { flags | EXTRA | SECOND };
        let (register, second, offset) = (register(0), register(1), self.stores.0 as u8);
        Header { extra, length: self.length, register, second, offset, ..Header::default() }
    }
}

/// The bits of a header that make room for the ranges of `lanes`.
pub fn extra_for(lanes: &[Ranges]) -> u8 {
    match lanes.iter().map(Vec::len).max() {
        Some(3..) => EXTRA | SECOND,
        Some(2) => SECOND,
        _ => 0,
    }
}

/// The runtime's record. The lane after `header.length`, if there is one, fills the remaining ones.
pub fn record(header: Header, lanes: &[Ranges]) -> Vec<u8> {
    let mut record = header.encode().to_vec();
    for slot in 0..header.ranges() {
        let range = |lane: usize| {
            let range = lanes.get(lane.min(header.length)).and_then(|ranges| ranges.get(slot));
            range.map_or(lanes::EMPTY, |&(first, last)| lanes::range(first, last))
        };
        let ranges: [[u8; 2]; LANES] = std::array::from_fn(range);
        record.push_all(ranges.iter().map(|range| range[0]).chain(ranges.iter().map(|range| range[1])));
    }
    record
}

/// The segment that starts with `first`, if it is worth having.
fn follow(flow: &Flow, watch: Watch, source: StateId, first: &Way) -> Option<Segment> {
    let mut segment = Segment {
        spelled: first.spelled.map(|_| source),
        lanes: Vec::new(),
        length: 0,
        retreats: false,
        acts: false,
        stores: (0, Vec::new()),
        later: Vec::new(),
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
            segment.stores = (segment.length, operations.iter().map(|operation| operation.target).gather());
        }
        if segment.length > 0 {
            segment.later.push((segment.end, way.index));
        }
        segment.lanes.push_all(lanes);
        (segment.length, segment.end) = (segment.lanes.len(), way.target);
        if let Some(looping) = flow.looping(way.target) {
            if flow.word_loops.contains(&looping.share) {
                break;
            }
            let wider = flow.forgetting(way.target, MAX_RANGES).filter(|_| segment.length < LANES);
            segment.retreats = wider.is_some();
            segment.lanes.push_all(wider.or_else(|| looping.ranges(MAX_RANGES)).filter(|_| segment.length < LANES));
            // The loop's own segment serves as `more`, with all lanes alike. Only its cell starts it,
            // and that has checked the first byte.
            if segment.length == 1 && way.index == looping.index && way.target == source && segment.lanes.len() == 2 {
                segment.lanes[0] = segment.lanes[1].clone();
            }
            break;
        }
        // A symbol that was not to be expected may well be followed by another that the pattern names.
        let is_guess = flow.ways(way.target).len() > 1 && first.share_of_leaving < LIKELY;
        // A match that a filter has found may well end where it can.
        let may_end = watch != Watch::Nothing
            && flow.tdfa.states[way.target.index()].transitions.iter().any(|next| next.accept.is_some());
        next = flow.likely(way.target).filter(|_| !is_guess && !may_end);
    }
    let segment = Some(segment).filter(|segment| segment.length > 0)?;
    (segment.lanes.len() > segment.length
        || segment.length >= MIN_LENGTH
        || first.spelled.is_some()
        || segment.stores.1.len() > 1)
        .then_some(segment)
}

/// Drops the segment of each loop that only other segments enter, and which they pass whole. One stays for each set of
/// ranges, as `more`. Gives the states of those loops.
fn drop_passed_loops(flow: &Flow, records: &mut Vec<Record>) -> Vec<StateId> {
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

/// The segments along the paths from the starts, likeliest first.
fn choose(flow: &Flow, watch: Watch) -> Vec<Record> {
    let states = &flow.tdfa.states;
    // Transitions are numbered through all states.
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
        // All characters that must be decoded share one cell.
        let has_cell = way.spelled.is_none() || flow.likely(state).is_some_and(|likely| likely.index == way.index);
        let segment = has_cell.then(|| follow(flow, watch, state, way)).flatten();
        let Some(segment) = segment else {
            reach(&mut queue, way.target, likelihood, None);
            continue;
        };
        // The guess at a fork may be wrong, and steps then go on from there. The rest of this segment would fail again.
        for &(fork, taken) in &segment.later {
            reach(&mut queue, fork, likelihood * (1.0 - LIKELY), Some(taken));
        }
        // Many states have a transition in common, such as that on which a search starts anew.
        let is_same = |other: &&mut Record| {
            let (state, index) = other.starts[0];
            other.segment.end.0 == segment.end.0
                && other.segment == segment
                && states[state.index()].transitions[index] == *way.transition
        };
        let is_needless = if segment.length == 1 && way.target == state {
            // A loop on few bytes is short, and mostly passed by the segment that enters it.
            let enters =
                |other: &Record| other.segment.end == state && other.segment.lanes.len() > other.segment.length;
            way.bytes.count() <= NARROW
                && chosen.iter().any(enters)
                && chosen.iter().any(|other| other.segment.is_loop_of(&segment))
        } else {
            // A rare way into a loop can take a step and then the loop's own segment. So can a way back into it.
            let is_own = |other: &Record| other.starts[0].0 == segment.end && other.segment.end == segment.end;
            let returns = segment.length == 1
                && segment.header().extra == EXTRA | SECOND
                && segment.stores.1.is_empty()
                && chosen.iter().any(is_own);
            returns
                || likelihood
                    < if segment.length == 1 || segment.lanes.len() == segment.length { RARE } else { RARE * RARE }
        };
        // Steps that take its place go on with the first segment that they meet.
        let meets =
            |start: &Start| chosen.iter().any(|other| other.starts[0].0.0 == start.0.0 && other.starts[0].1 == start.1);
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

/// A segment, and the transitions that start it.
struct Record {
    segment: Segment,
    starts: Vec<Start>,
    /// The cell that they had.
    step: Cell,
    offset: usize,
}

pub struct Segments<'t> {
    flow: Flow<'t>,
    records: Vec<Record>,
    /// The states in which few steps are taken, since segments pass them.
    pub passed: Vec<StateId>,
    /// The offset after the last record.
    pub end: usize,
}

impl<'t> Segments<'t> {
    /// The records will start at `offset`.
    pub fn new(tdfa: &'t Tdfa, alphabet: &'t Alphabet, request: &Request, watch: Watch, offset: usize) -> Self {
        let flow = Flow::new(tdfa, alphabet, watch);
        let (mut records, mut end) =
            (if request.options.accelerate { choose(&flow, watch) } else { Vec::new() }, offset);
        // A chunk or a piece may start in any state.
        let whole = matches!(request.usage, Usage::Regex | Usage::Parse);
        let mut passed = if whole && records.len() > 2 { drop_passed_loops(&flow, &mut records) } else { Vec::new() };
        for record in &mut records {
            let segment = &record.segment;
            passed.push_all(segment.later.iter().map(|start| start.0));
            let is_narrow = flow.looping(segment.end).is_some_and(|way| way.bytes.count() <= NARROW);
            if segment.lanes.len() > segment.length
                && (is_narrow || record.starts.iter().any(|start| start.0 == segment.end))
            {
                passed.push(segment.end);
            }
            record.offset = end;
            end += HEADER + RANGE_BYTES * record.segment.header().ranges();
        }
        Self { flow, records, passed, end }
    }

    /// Points the `cells` of the transitions that start a segment at it. In text, each state's last cell is that which
    /// decodes.
    pub fn point(&mut self, cells: &mut [Vec<Cell>]) {
        for record in &mut self.records {
            for &(state, index) in &record.starts {
                let cells = &mut cells[state.index()];
                let index = if record.segment.spelled.is_some() { cells.len() - 1 } else { index };
                record.step = std::mem::replace(&mut cells[index], Cell::new(kind::SEGMENT, 0, record.offset / 4));
            }
        }
    }

    /// Lets the segments of the idle states start from any row that has the same step, so that it may inherit them.
    pub fn spread(&self, rows: &mut [Vec<Cell>]) {
        for record in self.records.iter().filter(|record| record.segment.spelled.is_none()) {
            let Some(&(idle, _)) = record.starts.iter().find(|start| self.flow.tdfa.states[start.0.index()].idle)
            else {
                continue;
            };
            let cell = Cell::new(kind::SEGMENT, 0, record.offset / 4);
            for column in 0..rows[0].len() {
                if rows[idle.index()][column].0 == cell.0 {
                    rows[self.flow.tdfa.modes..]
                        .iter_mut()
                        .filter(|row| row[column].0 == record.step.0)
                        .for_each(|row| row[column] = cell);
                }
            }
        }
    }

    /// `cell`, or if that names a segment, the cell that it has replaced.
    pub fn without(&self, cell: Cell) -> Cell {
        let named = |record: &&Record| record.offset / 4 == cell.target();
        if cell.kind() == kind::SEGMENT {
            self.records.iter().find(named).map_or(cell, |record| record.step)
        } else {
            cell
        }
    }

    /// Appends the records, given the index of each state's row.
    pub fn write(&self, places: &[usize], table: &mut Vec<u8>) {
        for Record { segment, step, .. } in &self.records {
            let index = |found: Option<&Record>| found.map_or(NO_SEGMENT, |record| (record.offset / 4) as u16);
            let next = self.flow.likely(segment.end).filter(|_| !segment.retreats);
            let next =
                next.and_then(|way| self.records.iter().find(|other| other.starts.contains(&(segment.end, way.index))));
            let more = self.records.iter().find(|other| other.segment.is_loop_of(segment));
            let (row, step) = (places[segment.end.index()] as u32, placed(*step, places).0);
            let header = Header { row, step, next: index(next), more: index(more), ..segment.header() };
            table.push_all(record(header, &segment.lanes));
        }
    }
}
