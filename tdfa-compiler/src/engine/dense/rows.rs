//! Compresses the rows of a dense table, and overlaps them by row displacement (Tarjan and Yao 1979).
//!
//! A full row has a cell for each class, and most of them are alike. In `^abc`, the state after `a` steps on `b` and
//! stops on everything else. Its row need only keep the cell for `b`, and one *default* cell for the rest. [`place`]
//! then puts the cells of other rows in the gaps.
//!
//! In a search for `abc`, that state instead does what the idle state does, except on `b`. Such a row can *inherit*: it
//! keeps the cells that differ, and its default names the row to consult for the others.
//!
//! A default takes a few more instructions to look up, so it is normally not a plain step, which the runtime's hot loop
//! takes for nearly every byte. An inherited cell may also cost a branch misprediction, so only cold states inherit.

use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{StateId, Tdfa},
};
use tdfa_format::dense::{Cell, kind};

/// A table with no more cells than this keeps all its rows full.
const FEW_CELLS: usize = 48;
/// The share of the input that may be read in states that inherit.
const COLD: f64 = 0.02;
/// The share of its input that a search reads in the idle states, behind a prefilter with few false positives.
const FILTERED: f64 = 0.05;
/// The most idle states that a row is compared with, as candidates to inherit from.
const MAX_IDLE: usize = 3;
/// How many words before the last row the search for a gap begins.
const REACH: usize = 1024;

/// What a row has for the columns that it leaves out.
#[derive(Clone, Copy)]
pub enum Otherwise {
    /// The row is full, and leaves none out.
    None,
    /// The same cell as in this column.
    As(usize),
    Inherit(StateId),
}

pub struct Row {
    pub default: Otherwise,
    /// The columns that the row keeps, ascending.
    pub columns: Vec<usize>,
}

/// For each state, a candidate to inherit from, and an estimate of the share of random input that is read in the state.
/// The candidate is the nearest state on the way there that is idle or loops on more than one byte, which may be the
/// state itself. States are numbered breadth first, so one pass is enough.
fn heat(tdfa: &Tdfa, alphabet: &Alphabet, sharp: bool) -> Vec<(Option<usize>, f64)> {
    let mut found = vec![(None, 0.0); tdfa.states.len()];
    for (index, state) in tdfa.states.iter().enumerate() {
        let mut shares = vec![0.0; state.transitions.len()];
        state.row.iter().zip(&alphabet.weights).for_each(|(&way, weight)| shares[way as usize] += weight);
        let ways =
            || state.transitions.iter().zip(&shares).filter_map(|(way, &share)| Some((way.target?.index(), share)));
        let looping: f64 = ways().filter(|way| way.0 == index).map(|way| way.1).sum();
        let (mut before, mut heat) = found[index];
        let loops_on = |(&way, bytes): (&u16, &ByteSet)| {
            bytes.count() * (state.transitions[way as usize].target == Some(StateId::new(index))) as u32
        };
        let is_field = looping > 0.0 && state.row.iter().zip(&alphabet.bytes).map(loops_on).sum::<u32>() != 1;
        if state.idle || is_field || index < tdfa.modes {
            before = Some(index).filter(|_| index >= tdfa.modes);
            heat = if state.idle || before.is_none() {
                if sharp { FILTERED } else { 1.0 }
            } else {
                f64::max(heat, looping)
            };
            found[index] = (before, heat);
        }
        for (target, share) in ways().filter(|way| way.0 > index) {
            found[target] = (found[target].0.or(before), found[target].1 + heat * share.min(1.0));
        }
    }
    found
}

fn steps(cell: Cell) -> bool {
    cell.kind() & !kind::IDLE == kind::STEP
}

/// The row whose default is the majority among `cells`. A plain step can be the default only with `any`. The row stays
/// full if a default would save nothing.
fn with_default(cells: &[Cell], any: bool) -> Row {
    // Boyer and Moore's vote finds a majority where there is one.
    let (mut leader, mut lead) = (None, 0);
    for (column, cell) in cells.iter().enumerate().filter(|cell| any || !steps(*cell.1)) {
        match leader {
            Some(leader) if lead > 0 => lead += if cells[leader] == *cell { 1 } else { -1 },
            _ => (leader, lead) = (Some(column), 1),
        }
    }
    let columns: Vec<usize> =
        (0..cells.len()).filter(|&column| leader.is_none_or(|leader: usize| cells[leader] != cells[column])).collect();
    match leader {
        Some(leader) if columns.len() + 1 < cells.len() => Row { default: Otherwise::As(leader), columns },
        _ => full(cells),
    }
}

fn full(cells: &[Cell]) -> Row {
    Row { default: Otherwise::None, columns: (0..cells.len()).collect() }
}

/// Chooses for each row of `cells` whether it is full, has a default or inherits. The targets of the cells need not be
/// final, as long as they tell states apart.
///
/// With `sharp`, a prefilter leaves the automaton little to read except matches. `passed`, which may be empty, marks
/// the states that segments mostly run through, where even a step may be the default. With `all_full`, no row is
/// compressed.
pub fn choose(
    tdfa: &Tdfa,
    alphabet: &Alphabet,
    cells: &[Vec<Cell>],
    (sharp, passed): (bool, &[bool]),
    all_full: bool,
) -> Vec<Row> {
    if all_full || cells.len() * cells[0].len() <= FEW_CELLS {
        return cells.iter().map(|cells| full(cells)).collect();
    }
    // The runtime finds the start row of a mode by its number.
    let is_fixed = |index: usize| index < tdfa.modes && tdfa.modes > 1;
    let row = |index: usize| match is_fixed(index) {
        true => full(&cells[index]),
        false => with_default(&cells[index], passed.get(index) == Some(&true)),
    };
    let mut rows = (0..cells.len()).map(row).collect::<Vec<_>>();
    let heat = heat(tdfa, alphabet, sharp);
    let idle: Vec<usize> = (0..cells.len()).filter(|&index| tdfa.states[index].idle).take(MAX_IDLE).collect();
    let mut coldest: Vec<(u64, usize)> =
        (tdfa.modes..cells.len()).map(|index| (heat[index].1.to_bits(), index)).collect();
    coldest.sort_unstable();
    let mut spent = 0.0;
    for (_, index) in coldest.into_iter().filter(|&(_, index)| heat[index].0 != Some(index)) {
        if spent + heat[index].1 > COLD {
            break;
        }
        for &other in idle.iter().chain(&heat[index].0) {
            let (own, theirs) = (cells[index].as_slice(), cells[other].as_slice());
            let columns: Vec<usize> = (0..own.len()).filter(|&column| own[column].0 != theirs[column].0).collect();
            // If every cell that the row keeps stops or decodes, a match in progress would have to continue through an
            // inherited cell, which is slow.
            let goes_on = columns.iter().any(|&column| !matches!(own[column].kind(), kind::STOP | kind::DECODE));
            // Inheriting must save three cells to replace a default. If that default is a step, it is hardly faster
            // than inheriting, and one cell is enough.
            let worth = if matches!(rows[index].default, Otherwise::As(column) if !steps(own[column])) { 3 } else { 1 };
            if goes_on && columns.len() + worth <= rows[index].columns.len() {
                rows[index] = Row { default: Otherwise::Inherit(StateId::new(other)), columns };
            }
        }
        spent += if matches!(rows[index].default, Otherwise::Inherit(_)) { heat[index].1 } else { 0.0 };
    }
    rows
}

/// Fits the rows into one another's gaps. Returns the word index of each row, and the number of words in all.
pub fn place(rows: &[Row], stride: usize) -> (Vec<usize>, usize) {
    let (mut places, mut end) = (vec![0; rows.len()], 0usize);
    // For each word, whether it holds a cell and whether a row starts there. The vector always reaches far enough past
    // `end` for one more row to be tried there.
    let mut words = vec![[false; 2]; 2 * stride + Cell::CHECKS + 2];
    // The rows with the most cells are placed first. Full rows keep their order, which the start rows rely on.
    let mut order: Vec<(u64, usize)> =
        rows.iter().enumerate().map(|(index, row)| ((stride - row.columns.len()) as u64, index)).collect();
    order.sort_unstable();
    let (mut from, mut last_gaps) = (0usize, 0);
    for (gaps, index) in order {
        let (Row { default, columns }, taken) = (&rows[index], words.as_slice());
        let fits = |place: usize| {
            let (mut column, mut other) =
                (0, place.saturating_sub(stride / Cell::CHECKS * Cell::CHECKS).max(place % Cell::CHECKS));
            while column < columns.len() && !taken[place + columns[column]][0] {
                column += 1;
            }
            // A cell's check is its column modulo `CHECKS`. If two overlapping rows started a multiple of `CHECKS`
            // apart, each would take the other's cells for its own.
            while column == columns.len() && other <= place + stride && !taken[other][1] {
                other += Cell::CHECKS;
            }
            column == columns.len() && other > place + stride
        };
        // The search for a gap never goes far back, which keeps the time linear.
        from =
            if gaps == last_gaps { from.saturating_sub(4 * Cell::CHECKS) } else { end.saturating_sub(stride + REACH) }
                .max(1);
        let is_full = matches!(default, Otherwise::None);
        let mut place = if is_full { end } else { from };
        while !is_full && (place % Cell::CHECKS == 0 || taken[place - 1][0] || !fits(place)) {
            place += 1;
        }
        columns.iter().for_each(|column| words[place + column][0] = true);
        words[place.saturating_sub(1)][0] |= !is_full;
        words[place][1] = true;
        end = end.max(place + columns.last().map_or(0, |last| last + 1));
        words.resize(end + 3 * stride + Cell::CHECKS + 2, [false; 2]);
        (places[index], from, last_gaps) = (place, place, gaps);
    }
    (places, end)
}

/// Filler for the words that no row uses. Their checks are those of a row that starts at a multiple of `CHECKS`. No row
/// with a default starts there, so each such row sees the filler as foreign and takes its default.
pub fn gaps(count: usize) -> Vec<u32> {
    (0..count).map(|index| Cell::STOP.checked(index).0).collect()
}

/// `cell`, with its target changed from the number of a state to the index of that state's row.
pub fn placed(cell: Cell, places: &[usize]) -> Cell {
    match cell.kind() {
        kind::STEP | kind::IDLE | kind::DECODE | kind::INHERIT => {
            Cell::new(cell.kind(), cell.register(), places[cell.target()])
        }
        _ => cell,
    }
}
