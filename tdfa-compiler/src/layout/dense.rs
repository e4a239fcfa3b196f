//! A cell for each state and class, with the accelerators.

use super::{
    AlphabetTables,
    actions::{self, Actions},
    flow::{self, Watch},
    ints::{IntTable, little_endian},
    segments::Segments,
    skips::WideSkips,
};
use crate::{
    alphabet::{Alphabet, Class},
    support::Interner,
    tdfa::{Register, StateId, Tdfa, Transition},
};
use tdfa_runtime::engine::{
    dense::{Cell, Dense, kind},
    segment::SEGMENT_BYTES,
};

#[derive(Clone, Debug)]
pub struct DenseTables {
    table: Vec<u8>,
    stride: u16,
    detours: Vec<u8>,
    actions: IntTable,
    skips: Vec<u8>,
    start: u32,
    lookahead: bool,
    pub watched: bool,
    wide: bool,
    pub registers: usize,
    /// The runtime's name for each state: a step to its row.
    pub entries: Vec<u32>,
}

struct Writer<'t> {
    tdfa: &'t Tdfa,
    rows: &'t [u32],
    watched: bool,
    actions: Actions<'t>,
    detours: Interner,
}

impl Writer<'_> {
    fn cell(&mut self, transition: &Transition) -> Cell {
        let onward = transition.target.map_or(Cell::STOP, |target| {
            let idle = self.watched && self.tdfa.states[target.index()].idle;
            Cell::new(if idle { kind::IDLE } else { kind::STEP }, 0, self.rows[target.index()] as usize)
        });
        let register = match transition.operations.as_slice() {
            [] => Some(Register::POSITION),
            [only] if only.source == Register::POSITION && only.target.index() < Cell::REGISTERS => Some(only.target),
            _ => None,
        };
        match (register, transition.accept, transition.target) {
            (Some(register), None, _) => Cell::new(onward.kind(), register.index(), onward.target()),
            (Some(register), Some(rule), None) => Cell::new(kind::ACCEPT, register.index(), rule as usize),
            _ => {
                let action = actions::brief(transition).unwrap_or_else(|| self.actions.add(transition));
                Cell::new(kind::DETOUR, 0, self.detours.intern(&[action, onward.0]))
            }
        }
    }
}

impl DenseTables {
    /// None if the automaton is too large for the format.
    pub fn new(tdfa: &Tdfa, alphabet: &Alphabet, accelerate: bool, watch: Watch) -> Option<Self> {
        let watched = watch != Watch::Nothing;
        let stride = alphabet.count() + alphabet.text as usize;
        let mut table = vec![0; 256];
        for (column, class) in table.iter_mut().zip(alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 })) {
            *column = class.0 as u8 + alphabet.text as u8;
        }
        let segments = Segments::new(tdfa, alphabet, accelerate, watch, table.len());
        if segments.end / 4 + tdfa.states.len() * stride > Cell::TARGETS as usize {
            return None;
        }
        let rows: Vec<u32> = (0..tdfa.states.len()).map(|state| (segments.end / 4 + state * stride) as u32).collect();
        let mut writer =
            Writer { tdfa, rows: &rows, watched, actions: Actions::new(tdfa), detours: Interner::default() };
        let mut made: Vec<Vec<Cell>> = tdfa
            .states
            .iter()
            .map(|state| state.transitions.iter().map(|transition| writer.cell(transition)).collect())
            .collect();
        let mut skips = WideSkips::default();
        for (index, made) in made.iter_mut().enumerate().filter(|_| alphabet.text) {
            let skip = accelerate.then(|| skips.entering(tdfa, alphabet, StateId::new(index), made)).flatten();
            made.push(Cell::new(kind::DECODE, skip.map_or(0, |skip| skip + 1), rows[index] as usize));
        }
        segments.write(&rows, &mut made, &mut table);

        let mut cells = Vec::with_capacity(tdfa.states.len() * stride);
        for (index, (state, made)) in tdfa.states.iter().zip(&made).enumerate() {
            if alphabet.text {
                let undecoded = flow::undecoded(tdfa, StateId::new(index), alphabet);
                cells.push(made[undecoded.unwrap_or(made.len() - 1)].0);
            }
            let made = made.as_slice();
            cells.extend(state.row.iter().map(|&index| made[index as usize].0));
        }
        table.extend(little_endian(&cells, 4));
        // The runtime takes every segment as one of the longer kind.
        table.resize(table.len().max(segments.end + SEGMENT_BYTES / 2), 0);
        let detours: Vec<u32> =
            (0..writer.detours.count()).flat_map(|detour| writer.detours.get(detour)).copied().collect();
        let entries: Vec<u32> = rows.iter().map(|&row| Cell::new(kind::STEP, 0, row as usize).0).collect();
        let start = match tdfa.states[0].transitions.as_slice() {
            [only] if tdfa.modes == 1 && only.is_plain() => only.target.map_or(0, |target| entries[target.index()]),
            _ => 0,
        };
        let is_wide =
            |set: &Vec<Class>| !set.is_empty() && set.iter().all(|class| alphabet.bytes[class.index()].is_empty());
        Some(Self {
            table,
            stride: stride as u16,
            detours: little_endian(&detours, 4),
            start,
            lookahead: tdfa.lookahead,
            watched,
            wide: accelerate && alphabet.members.iter().any(is_wide),
            registers: writer.actions.registers,
            actions: writer.actions.finish(),
            skips: skips.records,
            entries,
        })
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Dense<'t> {
        Dense {
            alphabet: alphabet.view(),
            table: &self.table,
            stride: self.stride,
            first_row: Cell(self.entries[0]).target() as u32,
            detours: &self.detours,
            actions: self.actions.view(),
            skips: &self.skips,
            start: self.start,
            lookahead: self.lookahead,
            watched: self.watched,
            wide: self.wide,
        }
    }

    pub fn bytes(&self) -> usize {
        self.table.len() + self.detours.len() + self.actions.bytes.len() + self.skips.len()
    }
}
