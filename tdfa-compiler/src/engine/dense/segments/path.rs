//! One segment: the likely path from a transition, cut where it reaches a loop.

use crate::{
    layout::flow::{Flow, LIKELY, Watch, Way},
    tdfa::{Register, StateId},
};
use tdfa_format::{
    dense::Cell,
    segment::{Form, Header, LANES, MAX_RANGES},
};

/// Without a loop at its end, a shorter segment is no faster than stepping.
const MIN_LENGTH: usize = 3;

/// A state, and the index of one of its transitions.
pub type Start = (StateId, usize);

#[derive(PartialEq)]
pub struct Segment {
    /// The state that it starts from, if its first character is beyond ASCII.
    pub spelled: Option<StateId>,
    /// The ranges of each byte that must pass, and then of the loop.
    pub lanes: Vec<Vec<(u8, u8)>>,
    pub length: usize,
    pub retreats: bool,
    /// Whether the first transition has operations that only a detour can do.
    pub acts: bool,
    /// The registers that get the position of one byte.
    pub stores: (usize, Vec<Register>),
    /// The transitions inside it, after the first.
    pub later: Vec<Start>,
    pub end: StateId,
}

impl Segment {
    /// Whether all its lanes are those of the loop that `other` ends in.
    pub fn is_loop_of(&self, other: &Self) -> bool {
        other.lanes.get(other.length).is_some_and(|looping| self.length == 1 && self.lanes == [&looping[..]; 2])
    }

    /// All of its header that its place does not decide.
    pub fn header(&self) -> Header {
        let register = |slot| self.stores.1.get(slot).map_or(0, |register: &Register| register.0 as u8);
        let is_rare = self.stores.1.len() > 1 || self.retreats || self.acts;
        let form = if is_rare { Form::rare(self.retreats, self.acts) } else { Form::of(&self.lanes) };
        let (register, second, offset) = (register(0), register(1), self.stores.0 as u8);
        Header { form, length: self.length, register, second, offset, ..Header::default() }
    }
}

/// The segment that starts with `first`, if it is worth having.
pub fn follow(flow: &Flow, watch: Watch, source: StateId, first: &Way) -> Option<Segment> {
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
            segment.stores = (segment.length, operations.iter().map(|operation| operation.target).collect());
        }
        if segment.length > 0 {
            segment.later.push((segment.end, way.index));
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
