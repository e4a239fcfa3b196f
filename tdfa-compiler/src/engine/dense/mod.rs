//! Writes the [dense](tdfa_format::dense) tables of a DFA.
//!
//! Each transition becomes a cell. One that only stores the position, as at the `@` of `(\w+)@(\w+)`, fits the cell
//! itself, and any other goes to a *detour* with a list of operations. `segments` then fuses the likely paths, and
//! `rows` leaves out the cells that a default can stand for and fits the rows into one another's gaps.

mod rows;
mod segments;

use super::{Tables, Written};
use crate::{
    alphabet::Alphabet,
    layout::{
        accelerate::WideAccelerators,
        actions::{self, Actions},
        bytes,
        flow::Front,
    },
    request::{Options, Shortcut, Usage},
    support::{Interner, Table, little_endian},
    tdfa::{Register, StateId, Tdfa, Transition},
};
use rows::{Otherwise, Row, placed};
use segments::Segments;
use tdfa_format::{
    dense::{Cell, DenseTables, kind},
    segment::VIEW_BYTES,
};

/// Makes cells whose targets are the numbers of states, until the rows have their places.
struct Writer<'t> {
    tdfa: &'t Tdfa,
    idles: bool,
    actions: Actions<'t>,
    detours: Interner,
}

impl Writer<'_> {
    fn cell(&mut self, transition: &Transition) -> Cell {
        let onward = transition.target.map_or(Cell::STOP, |target| {
            let idle = self.idles && self.tdfa.states[target.index()].idle;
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

/// The words that the `rows` of `cells` take at their `places`, given where the cells' targets are.
fn write_rows(rows: &[Row], cells: &[Vec<Cell>], places: &[usize], count: usize, targets: &[usize]) -> Vec<u32> {
    let mut words = rows::gaps(count);
    for ((Row { default, columns }, cells), &place) in rows.iter().zip(cells).zip(places) {
        for &column in columns {
            words[place + column] = placed(cells[column], targets).checked(column).0;
        }
        let default = match *default {
            Otherwise::None => continue,
            Otherwise::As(column) => cells[column],
            Otherwise::Inherit(state) => Cell::new(kind::INHERIT, 0, state.index()),
        };
        words[place - 1] = placed(default, targets).checked(usize::MAX).0;
    }
    words
}

/// None if the automaton is too large for the format.
pub fn write(tdfa: &Tdfa, alphabet: &Alphabet, (usage, options): (Usage, &Options), front: Front) -> Option<Written> {
    let hot = |shortcut| options.allows(Shortcut::HotLoops) && options.allows(shortcut);
    let (stride, mut columns) = (alphabet.count() + alphabet.text as usize, vec![0; 256]);
    for (column, class) in columns.iter_mut().zip(alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 })) {
        *column = class.0 as u8 + alphabet.text as u8;
    }
    let mut segments = Segments::new(tdfa, alphabet, usage, front, hot(Shortcut::Segments).then_some(columns.len()));
    let first = segments.end.max(columns.len()) / 4;
    if first + tdfa.states.len() * stride > Cell::TARGETS as usize {
        return None;
    }
    let mut writer =
        Writer { tdfa, idles: front != Front::Nothing, actions: Actions::new(tdfa), detours: Interner::default() };
    let mut made: Vec<Vec<Cell>> = tdfa
        .states
        .iter()
        .map(|state| state.transitions.iter().map(|transition| writer.cell(transition)).collect::<Vec<_>>())
        .collect::<Vec<_>>();
    let mut accelerators = WideAccelerators::default();
    for (index, made) in made.iter_mut().enumerate().filter(|_| alphabet.text) {
        let entering = || accelerators.entering(tdfa, alphabet, StateId::new(index), made);
        let accelerator = hot(Shortcut::AcceleratedStates).then(entering).flatten();
        made.push(Cell::new(kind::DECODE, accelerator.map_or(0, |index| index + 1), index));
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
    let sharp = front == Front::SharpFilter;
    // A row that few steps are taken in can leave more to its default. Without hot loops, bytes count for more in all
    // rows.
    let passed = match sharp || tdfa.states.iter().all(|state| !state.idle) {
        false => &[][..],
        true if options.allows(Shortcut::HotLoops) => &segments.passed,
        true => &vec![true; cells.len()],
    };
    // A lexer keeps its rows full: nearly every token would end by a default, and a program has few lexers.
    let rows = rows::choose(tdfa, alphabet, &cells, (sharp, passed), usage == Usage::Lexer);
    let (places, count) = rows::place(&rows, stride);
    if first + count >= Cell::TARGETS as usize {
        return None;
    }
    let (has_segments, mut table) = (segments.end > columns.len(), columns);
    let targets: Vec<usize> = places.iter().map(|place| first + place).collect();
    segments.write(&targets, &mut table);
    // A reader takes a whole view of the last segment, which reaches into the rows.
    let count = count.max(has_segments as usize * VIEW_BYTES / 4);
    table.extend(little_endian(&write_rows(&rows, &cells, &places, count, &targets), 4));
    let mut detours = writer.detours.words().to_vec();
    detours.chunks_mut(2).for_each(|detour| detour[1] = placed(Cell(detour[1]), &targets).0);
    let (registers, cursors): (_, Vec<u32>) =
        (writer.actions.registers, targets.iter().map(|&row| Cell::new(kind::STEP, 0, row).0).collect());
    let tables = DenseTables {
        table: Table::aligned(table),
        stride: stride as u16,
        first_row: targets[0] as u32,
        detours: little_endian(&detours, 4).into(),
        actions: writer.actions.finish(),
        accelerators: Table::aligned(accelerators.records),
        start: start.map_or(0, |state| cursors[state.index()]),
        lookahead: tdfa.lookahead,
        segments: has_segments,
        idles: writer.idles,
    };
    Some(Written { cursors, ..Written::new(Tables::Dense(tables), registers) })
}
