//! Decides which cells each row of a dense table keeps, and fits the rows into one another's gaps.
//!
//! A cell that ends the loop of steps costs a few instructions more if it is its row's default. One that is inherited
//! may cost a wrong prediction too, so only states that are rarely reached and then left by it inherit.

use crate::{
    alphabet::Alphabet,
    support::ByteSet,
    tdfa::{StateId, Tdfa},
};
use tdfa_format::dense::{Cell, kind};

/// Rows that have no more cells than this between them stay full.
const FEW_CELLS: usize = 48;
/// The share of the input that may be read in states that inherit.
const COLD: f64 = 0.02;
/// How much of its input a search reads in the idle states, if a sharp filter stands before it.
const FILTERED: f64 = 0.05;
/// No more idle states are compared with each row.
const MAX_IDLE: usize = 3;
/// The words before the last row in which a gap is sought.
const REACH: usize = 1024;

/// What a row has for the columns that it leaves out.
#[derive(Clone, Copy)]
pub enum Otherwise {
    /// It is full.
    None,
    /// What it has in this column.
    As(usize),
    Inherit(StateId),
}

pub struct Row {
    pub default: Otherwise,
    /// The columns that it keeps, ascending.
    pub columns: Vec<usize>,
}

/// For each state, the nearest before it that is idle or loops on more than one byte, and a guess at the share of random
/// input that is read in it. States are numbered breadth first, so one pass will do.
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

/// The row that leaves out the commonest of the `cells` that end the loop of steps, or with `any` of all.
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

/// Chooses the form of each row of `cells`, whose targets may be any numbers that tell states apart. Behind a `sharp`
/// filter a search mostly reads matches. Segments mostly pass the states that are marked as `passed`, which may be none.
/// With `all_full`, the rows stay so.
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
            // Without a way on of its own, a match goes on by one that it would inherit.
            let goes_on = columns.iter().any(|&column| !matches!(own[column].kind(), kind::STOP | kind::DECODE));
            // A default that is a step is hardly faster than inheriting.
            let worth = if matches!(rows[index].default, Otherwise::As(column) if !steps(own[column])) { 3 } else { 1 };
            if goes_on && columns.len() + worth <= rows[index].columns.len() {
                rows[index] = Row { default: Otherwise::Inherit(StateId::new(other)), columns };
            }
        }
        spent += if matches!(rows[index].default, Otherwise::Inherit(_)) { heat[index].1 } else { 0.0 };
    }
    rows
}

/// The index of each row, and the words that they take in all.
pub fn place(rows: &[Row], stride: usize) -> (Vec<usize>, usize) {
    let (mut places, mut end) = (vec![0; rows.len()], 0usize);
    // For each word, whether it has a cell and whether a row starts there. No row goes further than one after the last.
    let mut words = vec![[false; 2]; 2 * stride + Cell::CHECKS + 2];
    // The longest go first, and those that are full keep their order.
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
            // Rows that overlap must differ in the checks of all their cells.
            while column == columns.len() && other <= place + stride && !taken[other][1] {
                other += Cell::CHECKS;
            }
            column == columns.len() && other > place + stride
        };
        // No row goes far back for a gap, which keeps this linear.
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

/// Words that are foreign to every row with a default, since none of those starts at a multiple of the checks.
pub fn gaps(count: usize) -> Vec<u32> {
    (0..count).map(|index| Cell::STOP.checked(index).0).collect()
}

/// `cell`, with the index of its target's row for the number of that state.
pub fn placed(cell: Cell, places: &[usize]) -> Cell {
    match cell.kind() {
        kind::STEP | kind::IDLE | kind::DECODE | kind::INHERIT => {
            Cell::new(cell.kind(), cell.register(), places[cell.target()])
        }
        _ => cell,
    }
}
