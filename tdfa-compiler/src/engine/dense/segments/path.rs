//! Builds one segment: the likely path from a transition, up to and including the first loop that it reaches.
//!
//! Each byte of the path gets a lane of the vector, with the ranges that the byte must lie in. In `^[a-z]+, [0-9]+$`,
//! the path from the comma has three bytes that must all match, and the loop fills the other lanes:
//!
//! ```text
//! lane     0       1       2     3 … 15
//! ranges   comma   space   0-9   0-9, for as long as they match
//! ```
//!
//! The path also ends at a fork with no likely branch, and before a transition that a segment cannot perform, such as
//! one that accepts.

use crate::{
    layout::flow::{Flow, Front, LIKELY, Way},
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
    /// The source state, if the first character is beyond ASCII. The segment then replaces that state's decode cell.
    pub spelled: Option<StateId>,
    /// The ranges of each of the `length` bytes that must match, and then those of the loop, if there is one.
    pub lanes: Vec<Vec<(u8, u8)>>,
    pub length: usize,
    /// As [`Form::retreats`].
    pub retreats: bool,
    /// Whether the first transition has operations that only a detour can do.
    pub acts: bool,
    /// The offset of one byte in the segment, and the registers that are set to its position.
    pub stores: (usize, Vec<Register>),
    /// The transitions on the path, after the first.
    pub later: Vec<Start>,
    pub end: StateId,
}

impl Segment {
    /// Whether this segment is nothing but the loop that `other` ends in.
    pub fn is_loop_of(&self, other: &Self) -> bool {
        other.lanes.get(other.length).is_some_and(|looping| self.length == 1 && self.lanes == [&looping[..]; 2])
    }

    /// The header, without the fields that depend on the layout of the table.
    pub fn header(&self) -> Header {
        let register = |slot| self.stores.1.get(slot).map_or(0, |register: &Register| register.0 as u8);
        let is_rare = self.stores.1.len() > 1 || self.retreats || self.acts;
        let form = if is_rare { Form::rare(self.retreats, self.acts) } else { Form::of(&self.lanes) };
        let (register, second, offset) = (register(0), register(1), self.stores.0 as u8);
        Header { form, length: self.length, register, second, offset, ..Header::default() }
    }
}

/// The segment that starts with `first`, if it is worth having.
pub fn follow(flow: &Flow, front: Front, source: StateId, first: &Way) -> Option<Segment> {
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
        // A segment never enters an idle state. That means a failed match, which is not the path to speed up, and the
        // runtime may have to call a filter there. Without a prefilter, an idle state's own loop is allowed.
        let idles = flow.tdfa.states[way.target.index()].idle && (way.target != source || front > Front::Lazy);
        // Operations that do not fit the header need a detour. Only the first transition can have one, since the record
        // keeps only that cell, and not if its character must be decoded. Under TDFA(0) such a character cannot store
        // at all, as the position would be that after its last byte.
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
            // A loop's own segment also serves other segments as their `more`, so all its lanes must be alike. Changing
            // the first lane is safe: only the loop's cell starts this segment, and that cell has checked the first
            // byte already.
            if segment.length == 1 && way.index == looping.index && way.target == source && segment.lanes.len() == 2 {
                segment.lanes[0] = segment.lanes[1].clone();
            }
            break;
        }
        // After an unlikely first symbol, byte frequencies are a poor guide: the next symbol may well be another that
        // the pattern names. So such a path ends at its first fork.
        let is_guess = flow.ways(way.target).len() > 1 && first.share_of_leaving < LIKELY;
        // Behind a prefilter, the path ends at the first state that can accept, since the match may well end there.
        let may_end = front > Front::Lazy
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
