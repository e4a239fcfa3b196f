//! The cells of each state, with the accelerators.

mod rows;
mod segments;

use crate::{
    alphabet::{Alphabet, Class},
    layout::{
        accelerate::WideAccelerators,
        actions::{self, Actions},
        bytes,
        flow::Watch,
    },
    request::{Engine, Request, Usage},
    support::{IntTable, Interner, little_endian},
    tdfa::{Register, StateId, Tdfa, Transition},
};
use rows::{Otherwise, Row, placed};
use segments::Segments;
use tdfa_format::{
    dense::{Cell, kind},
    segment::VIEW_BYTES,
};

/// The parts that depend on where the rows are.
#[derive(Clone, Debug)]
pub struct Body {
    pub table: Vec<u8>,
    pub detours: Vec<u8>,
    pub first_row: u32,
    pub start: u32,
}

#[derive(Clone, Debug)]
pub struct DenseTables {
    pub body: Body,
    /// The same without segments, for bare metal. There flash counts for more, and a word tests few bytes at once.
    pub bare: Option<Body>,
    pub stride: u16,
    pub actions: IntTable,
    pub skips: Vec<u8>,
    pub lookahead: bool,
    pub segments: bool,
    pub watched: bool,
    pub wide: bool,
    pub registers: usize,
    /// What a cursor of the runtime holds in each state: a step to its row.
    pub cursors: Vec<u32>,
}

/// Makes cells whose targets are the numbers of states, until the rows have their places.
struct Writer<'t> {
    tdfa: &'t Tdfa,
    watched: bool,
    actions: Actions<'t>,
    detours: Interner,
}

impl Writer<'_> {
    fn cell(&mut self, transition: &Transition) -> Cell {
        let onward = transition.target.map_or(Cell::STOP, |target| {
            let idle = self.watched && self.tdfa.states[target.index()].idle;
            Cell::new(if idle { kind::IDLE } else { kind::STEP }, 0, target.index())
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

/// A table whose rows know their places among one another.
struct Draft<'d> {
    columns: Vec<u8>,
    segments: Segments<'d>,
    cells: Vec<Vec<Cell>>,
    rows: Vec<Row>,
    places: Vec<usize>,
    /// The words that the rows take.
    count: usize,
    detours: &'d [u32],
    /// The state in which every run starts, if they all start alike.
    start: Option<StateId>,
}

impl Draft<'_> {
    /// Also gives the index of each row.
    fn finish(&self, with_segments: bool) -> (Body, Vec<usize>) {
        let first = if with_segments { self.segments.end } else { self.columns.len() } / 4;
        let (places, mut table) =
            (self.places.iter().map(|place| first + place).collect::<Vec<_>>(), self.columns.clone());
        let placed = |cell| placed(if with_segments { cell } else { self.segments.without(cell) }, &places);
        // The view of the last segment reaches into the rows.
        let mut words = rows::gaps(self.count.max(with_segments as usize * VIEW_BYTES / 4));
        if with_segments {
            self.segments.write(&places, &mut table);
        }
        for (index, Row { default, columns }) in self.rows.iter().enumerate() {
            let (cells, place) = (self.cells[index].as_slice(), self.places[index]);
            for &column in columns {
                words[place + column] = placed(cells[column]).checked(column).0;
            }
            let default = match *default {
                Otherwise::None => continue,
                Otherwise::As(column) => cells[column],
                Otherwise::Inherit(state) => Cell::new(kind::INHERIT, 0, state.index()),
            };
            words[place - 1] = placed(default).checked(usize::MAX).0;
        }
        table.extend(little_endian(&words, 4));
        let mut detours = self.detours.to_vec();
        detours.chunks_mut(2).for_each(|detour| detour[1] = placed(Cell(detour[1])).0);
        let start = self.start.map_or(0, |state| Cell::new(kind::STEP, 0, places[state.index()]).0);
        (Body { table, detours: little_endian(&detours, 4), first_row: places[0] as u32, start }, places)
    }
}

impl DenseTables {
    /// None if the automaton is too large for the format.
    pub fn new(tdfa: &Tdfa, alphabet: &Alphabet, request: &Request, watch: Watch) -> Option<Self> {
        let (accelerate, watched) = (request.options.accelerate, watch != Watch::Nothing);
        let (stride, mut columns) = (alphabet.count() + alphabet.text as usize, vec![0; 256]);
        for (column, class) in columns.iter_mut().zip(alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 }))
        {
            *column = class.0 as u8 + alphabet.text as u8;
        }
        let mut segments = Segments::new(tdfa, alphabet, request, watch, columns.len());
        let first = segments.end / 4;
        if first + tdfa.states.len() * stride > Cell::TARGETS as usize {
            return None;
        }
        let mut writer = Writer { tdfa, watched, actions: Actions::new(tdfa), detours: Interner::default() };
        let mut made: Vec<Vec<Cell>> = tdfa
            .states
            .iter()
            .map(|state| state.transitions.iter().map(|transition| writer.cell(transition)).collect::<Vec<_>>())
            .collect::<Vec<_>>();
        let mut skips = WideAccelerators::default();
        for (index, made) in made.iter_mut().enumerate().filter(|_| alphabet.text) {
            let skip = accelerate.then(|| skips.entering(tdfa, alphabet, StateId::new(index), made)).flatten();
            made.push(Cell::new(kind::DECODE, skip.map_or(0, |skip| skip + 1), index));
        }
        segments.point(&mut made);
        let row = |(index, made): (usize, &Vec<Cell>)| {
            let (made, mut cells) = (made.as_slice(), Vec::with_capacity(stride));
            if alphabet.text {
                cells.push(made[bytes::undecoded(tdfa, StateId::new(index), alphabet).unwrap_or(made.len() - 1)]);
            }
            cells.extend(tdfa.states[index].row.iter().map(|&index| made[index as usize]));
            cells
        };
        let mut cells: Vec<Vec<Cell>> = made.iter().enumerate().map(row).collect::<Vec<_>>();
        segments.spread(&mut cells);
        let start = match tdfa.states[0].transitions.as_slice() {
            [only] if tdfa.modes == 1 && only.is_plain() => only.target,
            _ => None,
        };
        if start.is_some() {
            // No run then reads its row.
            cells[0].fill(Cell::STOP);
        }
        let sharp = watch == Watch::SharpFilter;
        let passed = if sharp || tdfa.states.iter().all(|state| !state.idle) { &segments.passed[..] } else { &[] };
        // Nearly every token ends by a default, and a program has few lexers.
        let rows = rows::choose(tdfa, alphabet, &cells, (sharp, passed), request.usage == Usage::Lexer);
        let (places, count) = rows::place(&rows, stride);
        if first + count >= Cell::TARGETS as usize {
            return None;
        }
        let has_segments = segments.end > columns.len();
        let draft = Draft { columns, segments, cells, rows, places, count, detours: writer.detours.words(), start };
        let (body, places) = draft.finish(has_segments);
        // Generated code names the rows.
        let bare = (has_segments && request.options.engine != Some(Engine::Code)).then(|| draft.finish(false).0);
        let is_wide =
            |set: &Vec<Class>| !set.is_empty() && set.iter().all(|class| alphabet.bytes[class.index()].is_empty());
        Some(Self {
            body,
            bare,
            stride: stride as u16,
            lookahead: tdfa.lookahead,
            segments: has_segments,
            watched,
            wide: accelerate && alphabet.members.iter().any(is_wide),
            registers: writer.actions.registers,
            actions: writer.actions.finish(),
            skips: skips.records,
            cursors: places.iter().map(|&place| Cell::new(kind::STEP, 0, place).0).collect(),
        })
    }

    pub fn bytes(&self) -> usize {
        self.body.table.len() + self.body.detours.len() + self.actions.bytes.len() + self.skips.len()
    }
}
