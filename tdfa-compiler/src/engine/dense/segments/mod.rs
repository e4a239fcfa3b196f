//! The segments of a dense table: their records, and the cells that name them.

mod choose;
mod path;

use super::rows::placed;
use crate::{
    alphabet::Alphabet,
    layout::flow::{Flow, Front},
    request::Usage,
    tdfa::Tdfa,
};
use choose::{NARROW, Record, choose, drop_passed_loops};
use tdfa_format::{
    dense::{Cell, kind},
    segment::{Header, NO_SEGMENT},
};

pub struct Segments<'t> {
    flow: Flow<'t>,
    records: Vec<Record>,
    /// For each state, whether few steps are taken in it, since segments pass it.
    pub passed: Vec<bool>,
    /// The offset after the last record.
    pub end: usize,
}

impl<'t> Segments<'t> {
    /// The records will start at `offset`. Without one, there are to be none.
    pub fn new(tdfa: &'t Tdfa, alphabet: &'t Alphabet, usage: Usage, front: Front, offset: Option<usize>) -> Self {
        let flow = Flow::new(tdfa, alphabet, front);
        let (mut records, mut end) = offset.map_or((Vec::new(), 0), |offset| (choose(&flow, front), offset));
        // A chunk may start in any state.
        let whole = matches!(usage, Usage::Regex | Usage::Parse);
        let mut passed = vec![false; tdfa.states.len()];
        if whole && records.len() > 2 {
            drop_passed_loops(&flow, &mut records).iter().for_each(|state| passed[state.index()] = true);
        }
        for record in &mut records {
            let (segment, starts) = (&record.segment, &record.starts);
            segment.later.iter().for_each(|start| passed[start.0.index()] = true);
            let is_narrow = flow.looping(segment.end).is_some_and(|way| way.bytes.count() <= NARROW);
            let is_own = starts.iter().any(|start| start.0 == segment.end);
            passed[segment.end.index()] |= segment.lanes.len() > segment.length && (is_narrow || is_own);
            record.offset = end;
            end += record.segment.header().form.bytes();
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
            table.extend_from_slice(&header.write(&segment.lanes)[..header.form.bytes()]);
        }
    }
}
