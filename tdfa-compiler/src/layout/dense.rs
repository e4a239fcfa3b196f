//! A cell for each state and class, with the accelerators.

use super::{
    AlphabetTables,
    accelerate::{self, Link},
    actions::Actions,
    ints::{IntTable, little_endian},
};
use crate::{
    alphabet::Alphabet,
    support::{ByteSet, Interner},
    tdfa::{Register, State, StateId, Tdfa, Transition},
};
use tdfa_runtime::engine::{
    accelerate::SKIP_RANGES,
    dense::{Cell, Dense, kind},
};

#[derive(Clone, Debug)]
pub struct DenseTables {
    columns: Box<[u8; 256]>,
    cells: Vec<u8>,
    detours: Vec<u8>,
    actions: IntTable,
    skips: Vec<u8>,
    runs: Vec<u8>,
    lookahead: bool,
    pub registers: usize,
    /// The runtime's name for each state: a cell that enters it.
    pub entries: Vec<u32>,
}

struct Writer<'t> {
    tdfa: &'t Tdfa,
    alphabet: &'t Alphabet,
    stride: usize,
    actions: Actions<'t>,
    detours: Interner,
    /// The cells that enter each state from outside, and by its own loop.
    entries: Vec<Cell>,
    loops: Vec<Cell>,
    links: Vec<Option<Link>>,
    skips: Vec<Vec<(u8, u8)>>,
}

impl DenseTables {
    /// None if the automaton is too large for the format. With `watched`, a prefilter wants to
    /// hear of idle states.
    pub fn new(tdfa: &Tdfa, alphabet: &Alphabet, accelerate: bool, watched: bool) -> Option<Self> {
        let stride = alphabet.count() + alphabet.text as usize;
        if tdfa.states.len() * stride > Cell::TARGETS {
            return None;
        }
        let plain = |(index, state): (usize, &State)| {
            Cell::new(if watched && state.idle { kind::IDLE } else { kind::STEP }, 0, index * stride)
        };
        let entries: Vec<Cell> = tdfa.states.iter().enumerate().map(plain).collect();
        let mut writer = Writer {
            tdfa,
            alphabet,
            stride,
            actions: Actions::new(tdfa),
            detours: Interner::default(),
            loops: entries.clone(),
            entries,
            links: vec![None; tdfa.states.len()],
            skips: Vec::new(),
        };
        let mut runs = Vec::new();
        if accelerate {
            writer.place_skips();
            runs = writer.place_runs();
        }
        let mut cells = Vec::with_capacity(tdfa.states.len() * stride);
        (0..tdfa.states.len()).for_each(|state| writer.write_row(StateId::new(state), &mut cells));

        let mut columns = Box::new([0; 256]);
        for (column, class) in columns.iter_mut().zip(alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 }))
        {
            *column = class.0 as u8 + alphabet.text as u8;
        }
        let detours: Vec<u32> =
            (0..writer.detours.count()).flat_map(|detour| writer.detours.get(detour)).copied().collect();
        Some(Self {
            columns,
            cells: little_endian(&cells, 4),
            detours: little_endian(&detours, 4),
            skips: writer.skips.iter().flat_map(|ranges| accelerate::skip_record(ranges)).collect(),
            runs,
            lookahead: tdfa.lookahead,
            registers: writer.actions.registers,
            actions: writer.actions.finish(),
            entries: writer.entries.iter().map(|cell| cell.0).collect(),
        })
    }

    pub fn view<'t>(&'t self, alphabet: &'t AlphabetTables) -> Dense<'t> {
        Dense {
            alphabet: alphabet.view(),
            columns: &self.columns,
            cells: &self.cells,
            detours: &self.detours,
            actions: self.actions.view(),
            skips: &self.skips,
            runs: &self.runs,
            lookahead: self.lookahead,
        }
    }

    pub fn bytes(&self) -> usize {
        self.columns.len()
            + [&self.cells, &self.detours, &self.actions.bytes, &self.skips, &self.runs]
                .map(Vec::len)
                .iter()
                .sum::<usize>()
    }
}

impl Writer<'_> {
    fn place_skips(&mut self) {
        for state in 0..self.tdfa.states.len() {
            let Some((_, bytes)) = accelerate::self_loop(self.tdfa, StateId::new(state), self.alphabet) else {
                continue;
            };
            let ranges = bytes.best_ranges(SKIP_RANGES);
            let index = self.skips.iter().position(|known| *known == ranges).unwrap_or(self.skips.len());
            // A skip that keeps stopping short costs more than it saves.
            let complete = ByteSet::from_ranges(&ranges).frequency() >= 0.85 * bytes.frequency();
            if let Ok(kind) = u8::try_from(kind::SKIP as usize + index)
                && complete
                && self.entries[state].kind() == kind::STEP
            {
                if index == self.skips.len() {
                    self.skips.push(ranges);
                }
                self.loops[state] = Cell::new(kind, 0, state * self.stride);
                self.entries[state] = self.loops[state];
            }
        }
    }

    /// A run starts where a chain of links is entered from outside, and where another run ends.
    fn place_runs(&mut self) -> Vec<u8> {
        self.links = accelerate::links(self.tdfa, self.alphabet);
        let outside = self.tdfa.states.iter().zip(&self.links).filter(|entry| entry.1.is_none());
        let mut heads: Vec<StateId> =
            outside.flat_map(|entry| &entry.0.transitions).filter_map(|transition| transition.target).collect();
        heads.retain(|head| self.links[head.index()].is_some());
        let (mut runs, mut next) = (Vec::new(), 0);
        while next < heads.len() && runs.len() < (kind::SKIP - kind::RUN) as usize {
            let head = heads[next];
            next += 1;
            if self.entries[head.index()].kind() == kind::STEP
                && let Some(run) = accelerate::run_from(&self.links, head)
            {
                self.entries[head.index()] = Cell::new(kind::RUN + runs.len() as u8, 0, head.index() * self.stride);
                heads.push(run[run.len() - 1].target);
                runs.push(run);
            }
        }
        runs.iter()
            .flat_map(|run| accelerate::run_record(run, self.entries[run[run.len() - 1].target.index()]))
            .collect()
    }

    fn cell(&mut self, source: StateId, transition: &Transition) -> Cell {
        let onward = match transition.target {
            None => Cell::STOP,
            Some(target) if target == source => self.loops[target.index()],
            Some(target) => self.entries[target.index()],
        };
        let register = match transition.operations.as_slice() {
            [] => Some(Register::POSITION),
            [only] if only.source == Register::POSITION && only.target.index() < Cell::REGISTERS => Some(only.target),
            _ => None,
        };
        match (register, transition.accept, transition.target) {
            (Some(register), None, _) => Cell::new(onward.kind(), register.index(), onward.target()),
            (Some(register), Some(rule), None) => Cell::new(kind::ACCEPT, register.index(), rule as usize),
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
            let uniform = accelerate::undecoded(self.tdfa, id, self.alphabet);
            cells.push(uniform.map_or(Cell::new(kind::DECODE, 0, 0).0, |index| made[index]));
        }
        let made = made.as_slice();
        cells.extend(state.row.iter().map(|&index| made[index as usize]));
    }
}
