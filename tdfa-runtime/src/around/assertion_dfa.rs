//! Decides look-around at one position, by a [DFA](tdfa_format::around) that reads from there until it has a verdict.
//!
//! When a path of the backtracker meets the `(?=.*z)` of `a(?=.*z)`, it runs that assertion's DFA from the offset after
//! the `a`. The DFA says yes at the first `z`, and no at the end of the line.
//!
//! A look-ahead such as `.*z` can read all the rest, and to do so from each position would be quadratic. But two runs
//! that are in one row at one offset have one verdict. So a Pike VM, which asks in ascending order, keeps the
//! rows of its earlier runs at an offset ahead of itself, the *horizon*, and a new run goes on past that only until
//! it meets one of them. Then no offset is read more often than the DFA has rows, and those bound the memory.

use super::{
    approach,
    ask::{Answers, LookAround},
};
use crate::machine::{alphabet::Alphabet, utf8};
pub use tdfa_format::around::{AS_IN, Course, FIRST_ROW, HEADER, QUESTION};

/// The fewest bytes that a run reads between two comparisons with the others.
const STRIDE: usize = 32;

#[derive(Clone, Copy, Debug)]
pub struct AssertionDfas<'t>(pub &'t [u8]);

/// The input that questions are about, and what the answers so far have shown.
#[derive(Default)]
pub struct Scene<'s> {
    table: &'s [u8],
    input: &'s [u8],
    earlier: &'s [u8],
    read: usize,
    far: usize,
    /// Room for two lists of runs, each run a row times two plus its verdict.
    runs: &'s mut [u16],
    /// How many the first has, and the offset that they are at.
    count: usize,
    horizon: usize,
}

impl LookAround for AssertionDfas<'_> {
    type Scene<'s>
        = Scene<'s>
    where
        Self: 's;

    #[inline(always)]
    fn words(self) -> usize {
        self.0.as_chunks().0.get(1).map_or(0, |&rows| (u16::from_le_bytes(rows) as usize).wrapping_mul(2))
    }

    #[inline(always)]
    fn scene<'s>(self, input: &'s [u8], earlier: &'s [u8], runs: &'s mut [u16]) -> Scene<'s>
    where
        Self: 's,
    {
        Scene { table: self.0, input, earlier, runs, ..Scene::default() }
    }
}

impl Answers for Scene<'_> {
    #[inline(always)]
    fn holds(&mut self, alphabet: &Alphabet, question: u16, at: usize) -> bool {
        decide(alphabet, question, self, at) == Some(true)
    }

    #[inline(always)]
    fn read(&self) -> usize {
        self.read
    }

    #[inline(always)]
    fn far(&self) -> usize {
        self.far
    }
}

struct Rows<'r> {
    alphabet: &'r Alphabet<'r>,
    cells: &'r [[u8; 2]],
    packed: bool,
}

#[inline(never)]
fn decide(alphabet: &Alphabet, question: u16, scene: &mut Scene, at: usize) -> Option<bool> {
    let words = scene.table.as_chunks().0;
    let [first, horizon, packed] = words.first_chunk()?.map(|word| u16::from_le_bytes(word) as usize);
    let asked = words.get(HEADER..)?.as_chunks::<QUESTION>().0.get(question as usize / 2)?;
    let ([mut row, reach, course], input) = (asked.map(u16::from_le_bytes), scene.input);
    let (rows, before) = (Rows { alphabet, cells: words.get(first..)?, packed: packed != 0 }, input.get(..at)?);
    let verdict = if course == Course::Backward as u16 {
        if reach > 0 {
            let (class, after) = alphabet.read(input, at).unwrap_or((alphabet.edge.into(), at + 1));
            (row, scene.read) = (rows.cell(row, class), scene.read.max(after));
        }
        rows.backward(row, [scene.earlier, before])
    } else {
        if reach > 0 {
            row = approach(alphabet, [scene.earlier, before], reach.into(), row, |row, class| rows.cell(row, class));
            row = rows.cell(row, alphabet.edge.into());
        }
        let remembers = course == Course::Far as u16 && !scene.runs.is_empty();
        let (row, read) = rows.forward(row, input, at, if remembers { at.saturating_add(horizon) } else { usize::MAX });
        scene.read = scene.read.max(read);
        if row < FIRST_ROW { row } else { rows.beyond(row, read, horizon.max(STRIDE), scene)? }
    };
    Some(verdict != question % 2)
}

impl Rows<'_> {
    #[inline(always)]
    fn cell(&self, row: u16, class: usize) -> u16 {
        if self.packed {
            let unpack =
                |row: u16| self.unpack(row.wrapping_sub(FIRST_ROW).into(), class).map_or(0, u16::from_le_bytes);
            return match unpack(row) {
                other @ AS_IN.. => unpack(other - AS_IN),
                onward => onward,
            };
        }
        let start = (row.wrapping_sub(FIRST_ROW) as usize).wrapping_mul(self.alphabet.edge as usize + 1);
        self.cells.get(start.wrapping_add(class)).map_or(0, |&cell| u16::from_le_bytes(cell))
    }

    #[inline(never)]
    fn unpack(&self, index: usize, class: usize) -> Option<[u8; 2]> {
        let [start, end] = self.cells.get(index..)?.first_chunk()?.map(|word| u16::from_le_bytes(word) as usize);
        match self.cells.get(start..end)? {
            row if row.len() > self.alphabet.edge as usize => row.get(class).copied(),
            runs => runs
                .as_chunks()
                .0
                .iter()
                .find(|[last, _]| u16::from_le_bytes(*last) as usize >= class)
                .map(|run| run[1]),
        }
    }

    /// Takes `row` from `at` to its verdict, or to the first symbol from `limit` on. The edge counts as one byte.
    #[inline]
    fn forward(&self, mut row: u16, input: &[u8], mut at: usize, limit: usize) -> (u16, usize) {
        while row >= FIRST_ROW && at < limit {
            let Some((class, after)) = self.alphabet.read(input, at) else {
                return (self.cell(row, self.alphabet.edge.into()) % 2, input.len() + 1);
            };
            (row, at) = (self.cell(row, class), after);
        }
        (row, at)
    }

    fn backward(&self, mut row: u16, [mut earlier, mut before]: [&[u8]; 2]) -> u16 {
        while row >= FIRST_ROW {
            if before.is_empty() {
                // What a lexer has kept may start inside a character.
                let start = if self.alphabet.text { utf8::next_boundary(earlier, 0) } else { 0 };
                before = core::mem::take(&mut earlier).get(start..).unwrap_or_default();
            }
            let at = if self.alphabet.text { utf8::last_start(before) } else { before.len().wrapping_sub(1) };
            let Some((class, _)) = self.alphabet.read(before, at) else {
                return self.cell(row, self.alphabet.edge.into()) % 2;
            };
            (row, before) = (self.cell(row, class), before.get(..at).unwrap_or_default());
        }
        row
    }

    /// Moves `runs` from `at` to `limit`, and keeps at their front those that have not ended. Returns how many.
    fn advance(&self, runs: &mut [u16], input: &[u8], at: usize, limit: usize) -> usize {
        let mut kept = 0;
        for index in 0..runs.len() {
            let run = runs[index];
            let (row, _) = self.forward(run / 2, input, at, limit);
            if let Some(place) = runs.get_mut(kept).filter(|_| row >= FIRST_ROW) {
                (*place, kept) = (row << 1 | run & 1, kept + 1);
            }
        }
        kept
    }

    /// The verdict of the run that is in `first` at the new `horizon`. It is compared with the others after each
    /// `stride` bytes.
    #[inline(never)]
    fn beyond(&self, first: u16, horizon: usize, stride: usize, scene: &mut Scene) -> Option<u16> {
        let verdict_of = |runs: &[u16], row: u16| runs.iter().find(|&&run| run / 2 == row).map(|run| run % 2);
        let (known, copies) = scene.runs.split_at_mut_checked(scene.runs.len() / 2)?;
        scene.count = self.advance(known.get_mut(..scene.count)?, scene.input, scene.horizon, horizon);
        scene.horizon = horizon;
        if let Some(verdict) = verdict_of(known.get(..scene.count)?, first) {
            return Some(verdict);
        }
        // Runs that have met are one from here on, which leaves room for this one.
        let mut count = 0;
        for &run in known.get(..scene.count)? {
            if !copies.get(..count)?.contains(&run) {
                (*copies.get_mut(count)?, count) = (run, count + 1);
            }
        }
        known.iter_mut().zip(copies.get(..count)?).for_each(|(known, copy)| *known = *copy);
        scene.count = count;
        let (mut row, mut at) = (first, horizon);
        let verdict = loop {
            let (onward, read) = self.forward(row, scene.input, at, at.saturating_add(stride));
            (scene.read, scene.far) = (scene.read.max(read), scene.far.max(read));
            if onward < FIRST_ROW {
                break onward;
            }
            count = self.advance(copies.get_mut(..count)?, scene.input, at, read);
            (row, at) = (onward, read);
            if let Some(verdict) = verdict_of(copies.get(..count)?, row) {
                break verdict;
            }
        };
        *known.get_mut(scene.count)? = first << 1 | verdict;
        scene.count += 1;
        Some(verdict)
    }
}
