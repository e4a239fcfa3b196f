//! A cell for each state and class, with the accelerators.

use super::{
    AlphabetTables,
    accelerate::{self, Pace},
    actions::Actions,
    ints::{IntTable, little_endian},
};
use crate::{
    alphabet::Alphabet,
    support::Interner,
    tdfa::{Register, StateId, Tdfa, Transition},
};
use tdfa_runtime::engine::{
    accelerate::SKIP_RANGES,
    dense::{BATCH_REGISTERS, Cell, Dense, kind},
};

/// Guessing pays in hot code, and a larger automaton is mostly cold.
const MAX_GUESSED: usize = 1024;
const MAX_ACCELERATOR_BYTES: usize = 16 << 10;

#[derive(Clone, Debug)]
pub struct DenseTables {
    columns: Box<[u8; 256]>,
    stride: u16,
    cells: Vec<u8>,
    detours: Vec<u8>,
    actions: IntTable,
    accelerators: Vec<u8>,
    batches: Vec<u8>,
    start: u32,
    lookahead: bool,
    pub registers: usize,
    /// The runtime's name for each state: the index of its row.
    pub entries: Vec<u32>,
}

/// How one state is written.
#[derive(Clone, Copy)]
struct Row {
    index: usize,
    /// The state in the next row, if input mostly goes there.
    next: Option<StateId>,
    /// The kind of the state's own loop.
    looping: u8,
    /// Whether its way on starts a run.
    runs: bool,
    accelerator: u32,
}

struct Writer<'t> {
    tdfa: &'t Tdfa,
    alphabet: &'t Alphabet,
    watched: bool,
    rows: Vec<Row>,
    actions: Actions<'t>,
    detours: Interner,
    accelerators: Vec<u8>,
    batches: Vec<[u8; BATCH_REGISTERS]>,
}

impl DenseTables {
    /// None if the automaton is too large for the format. With `watched`, a prefilter wants to
    /// hear of idle states.
    pub fn new(tdfa: &Tdfa, alphabet: &Alphabet, accelerate: bool, watched: bool) -> Option<Self> {
        let stride = alphabet.count() + alphabet.text as usize + 1;
        if tdfa.states.len() * stride > Cell::TARGETS {
            return None;
        }
        let rows =
            vec![Row { index: 0, next: None, looping: kind::STEP, runs: false, accelerator: 0 }; tdfa.states.len()];
        let mut writer = Writer {
            tdfa,
            alphabet,
            watched,
            rows,
            actions: Actions::new(tdfa),
            detours: Interner::default(),
            accelerators: Vec::new(),
            batches: Vec::new(),
        };
        let order = writer.order(stride, accelerate);
        if accelerate {
            writer.place_loops();
            writer.place_runs();
        }
        let mut cells = Vec::with_capacity(tdfa.states.len() * stride);
        order.into_iter().for_each(|state| writer.write_row(state, &mut cells));

        let mut columns = Box::new([0; 256]);
        for (column, class) in columns.iter_mut().zip(alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 }))
        {
            *column = class.0 as u8 + alphabet.text as u8;
        }
        let detours: Vec<u32> =
            (0..writer.detours.count()).flat_map(|detour| writer.detours.get(detour)).copied().collect();
        let entries: Vec<u32> = writer.rows.iter().map(|row| row.index as u32).collect();
        let start = match tdfa.states[0].transitions.as_slice() {
            [only] if tdfa.modes == 1 && only.is_plain() => only.target.map_or(0, |target| entries[target.index()]),
            _ => 0,
        };
        Some(Self {
            columns,
            stride: stride as u16,
            cells: little_endian(&cells, 4),
            detours: little_endian(&detours, 4),
            accelerators: writer.accelerators,
            batches: writer.batches.concat(),
            start,
            lookahead: tdfa.lookahead,
            registers: writer.actions.registers,
            actions: writer.actions.finish(),
            entries,
        })
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Dense<'t> {
        Dense {
            alphabet: alphabet.view(),
            columns: &self.columns,
            stride: self.stride,
            cells: &self.cells,
            detours: &self.detours,
            actions: self.actions.view(),
            accelerators: &self.accelerators,
            batches: &self.batches,
            start: self.start,
            lookahead: self.lookahead,
        }
    }

    pub fn bytes(&self) -> usize {
        self.columns.len()
            + self.cells.len()
            + self.detours.len()
            + self.actions.bytes.len()
            + self.accelerators.len()
            + self.batches.len()
    }
}

impl Writer<'_> {
    /// Numbers the rows, with the starts first, and with `guess` each state's likely successor
    /// right after it.
    fn order(&mut self, stride: usize, guess: bool) -> Vec<StateId> {
        let (mut order, mut placed) = (Vec::new(), vec![false; self.rows.len()]);
        for first in 0..self.rows.len() {
            let mut next = Some(StateId::new(first)).filter(|_| !placed[first]);
            while let Some(state) = next {
                placed[state.index()] = true;
                let guess = guess && first >= self.tdfa.modes && order.len() < MAX_GUESSED;
                next = guess
                    .then(|| accelerate::likely_successor(self.tdfa, state, self.alphabet))
                    .flatten()
                    .filter(|next| !placed[next.index()]);
                (self.rows[state.index()].index, self.rows[state.index()].next) = (order.len() * stride, next);
                order.push(state);
            }
        }
        order
    }

    /// The offset of `record`, which is stored once, unless there is no more room.
    fn store(&mut self, record: &[u8]) -> Option<u32> {
        let known = self.accelerators.windows(record.len()).step_by(16).position(|known| known == record);
        if known.is_none() && self.accelerators.len() < MAX_ACCELERATOR_BYTES {
            self.accelerators.extend_from_slice(record);
            return Some((self.accelerators.len() - record.len()) as u32);
        }
        known.map(|index| 16 * index as u32)
    }

    fn place_loops(&mut self) {
        for state in 0..self.rows.len() {
            (self.rows[state].looping, self.rows[state].accelerator) =
                match accelerate::pace(self.tdfa, StateId::new(state), self.alphabet, SKIP_RANGES) {
                    Pace::Erratic => continue,
                    Pace::Short => (kind::STAY, 0),
                    Pace::Long(ranges) => self
                        .store(&accelerate::skip_record(&ranges))
                        .map_or((kind::STAY, 0), |offset| (kind::SKIP, offset)),
                };
        }
    }

    fn place_runs(&mut self) {
        for (head, run) in accelerate::runs(self.tdfa, self.alphabet) {
            let record = accelerate::run_record(&run, self.rows[run[run.len() - 1].target.index()].index as u32);
            let Some(accelerator) = self.store(&record) else { break };
            self.rows[head.index()] = Row { runs: true, accelerator, ..self.rows[head.index()] };
        }
    }

    /// The number of the batch that does the operations of `transition`, if one can.
    fn batch(&mut self, transition: &Transition) -> Option<usize> {
        let mut batch = [Register::POSITION.0 as u8; BATCH_REGISTERS];
        for (index, operation) in transition.operations.iter().enumerate() {
            *batch.get_mut(index)? =
                operation.target.0.try_into().ok().filter(|_| operation.source == Register::POSITION)?;
        }
        if !self.batches.contains(&batch) && self.batches.len() < Cell::REGISTERS {
            self.batches.push(batch);
        }
        self.batches.iter().position(|&known| known == batch)
    }

    fn cell(&mut self, source: StateId, transition: &Transition) -> Cell {
        let row = self.rows[source.index()];
        let onward = transition.target.map_or(Cell::STOP, |target| {
            let kind = match () {
                _ if self.watched && self.tdfa.states[target.index()].idle => kind::IDLE,
                _ if target == source && transition.is_plain() => row.looping,
                _ if row.runs => kind::RUN,
                _ if row.next == Some(target) => kind::NEXT,
                _ => kind::STEP,
            };
            Cell::new(kind, 0, self.rows[target.index()].index)
        });
        let register = match transition.operations.as_slice() {
            [] => Some(Register::POSITION),
            [only] if only.source == Register::POSITION && only.target.index() < Cell::REGISTERS => Some(only.target),
            _ => None,
        };
        match (register, transition.accept, transition.target) {
            (Some(register), None, _) => Cell::new(onward.kind(), register.index(), onward.target()),
            (Some(register), Some(rule), None) => Cell::new(kind::ACCEPT, register.index(), rule as usize),
            (None, None, Some(_))
                if onward.kind() != kind::IDLE
                    && let Some(batch) = self.batch(transition) =>
            {
                Cell::new(kind::BATCH, batch, onward.target())
            }
            _ => {
                let action = self.actions.add(transition);
                Cell::new(kind::DETOUR, 0, self.detours.intern(&[action, onward.0]))
            }
        }
    }

    fn write_row(&mut self, id: StateId, cells: &mut Vec<u32>) {
        let state = &self.tdfa.states[id.index()];
        let made: Vec<u32> = state.transitions.iter().map(|transition| self.cell(id, transition).0).collect();
        if self.alphabet.text {
            let undecoded = accelerate::undecoded(self.tdfa, id, self.alphabet);
            cells.push(undecoded.map_or(Cell::new(kind::DECODE, 0, 0).0, |index| made[index]));
        }
        let made = made.as_slice();
        cells.extend(state.row.iter().map(|&index| made[index as usize]));
        cells.push(self.rows[id.index()].accelerator);
    }
}
