//! The states of one lazy DFA in the cache, and how a missing cell is filled.
//!
//! ```text
//! state:  4 children │ hash │ head │ row of cells │ threads
//! cell:   ACCEPT │ BY_ELDER │ DEAD │ the index of a row          zero if it is not known yet
//! head:   HAS_ELDERS │ STARTS │ kind of the last symbol │ words of threads
//! ```
//!
//! A DFA begins with a state for each kind of symbol before a search. These have no threads, so in a DFA that searches
//! they are the *idle* states, in which no match is under way. All its other states come later in the arena.
//!
//! The states form a tree in which two bits of a hash choose each child, so finding one takes no table that would have
//! to grow.

use super::{
    Lazy,
    atomic::Ordering::Relaxed,
    cache::{Lease, Refusal, Root, Writer},
    memory::{self, WORDS},
    step::{Found, Step, Symbol},
};
use crate::machine::utf8;
use tdfa_format::{
    assertions::KINDS,
    lazy::{CONTINUATION, DECODE, FIRST_CLASS},
};

/// A match ends before this symbol, or backwards starts after it.
pub(super) const ACCEPT: u32 = 1 << 31;
/// That match starts where the DFA was last idle.
pub(super) const BY_ELDER: u32 = 1 << 30;
/// No thread is left and none starts, so the cell has no row.
pub(super) const DEAD: u32 = 1 << 29;

/// The words of a state before its row.
const CHILDREN: u32 = 4;
const HEADER: u32 = CHILDREN + 2;
/// A new thread starts at each symbol.
const STARTS: u32 = 1 << 24;
const HAS_ELDERS: u32 = 1 << 25;
/// A state is not sought deeper in the tree than its hash has pairs of bits.
const DEPTH: usize = 16;

/// Whether `cell` is known, and does no more than lead to a row.
#[inline(always)]
pub(super) fn is_plain(cell: u32) -> bool {
    (cell.wrapping_sub(1) as usize) < WORDS - 1
}

#[inline(always)]
pub(super) fn row_of(cell: u32) -> usize {
    cell as usize % WORDS
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Direction {
    Forward,
    Backward,
}

/// One DFA, as a search holds it. If that is `QUICK`, it declines all that would take a call, such as to add to the cache.
#[derive(Clone, Copy)]
pub(super) struct Dfa<'d, const QUICK: bool = false> {
    lazy: &'d Lazy<'d>,
    direction: Direction,
    lease: Lease,
    pub columns: &'d [u8; 256],
    kinds: &'d [u8],
}

impl<'d, const QUICK: bool> Dfa<'d, QUICK> {
    #[inline(always)]
    pub fn open(lazy: &'d Lazy<'d>, direction: Direction) -> Result<Self, Refusal> {
        let (columns, kinds) = lazy.tables.columns.split_first_chunk().ok_or(Refusal::Declined)?;
        let lease = match memory::reader().lease(root(lazy, direction)) {
            Some(lease) => lease,
            None if QUICK => return Err(Refusal::Declined),
            None => start(lazy, direction)?,
        };
        Ok(Self { lazy, direction, lease, columns, kinds })
    }

    /// Fails unless all that has been read of it so far is right.
    #[inline(always)]
    pub fn check(&self) -> Result<(), Refusal> {
        if memory::reader().holds(self.lease) { Ok(()) } else { Err(Refusal::Stale) }
    }

    /// The first row after those of the start states.
    #[inline(always)]
    pub fn past_starts(&self) -> usize {
        self.start_row(if self.kinds.is_empty() { 1 } else { KINDS })
    }

    #[inline(always)]
    fn start_row(&self, kind: usize) -> usize {
        (self.lease.first + 1 + HEADER) as usize + kind * (HEADER + stride(self.lazy)) as usize
    }

    /// The row in which a run starts next to the byte at `at`, or to the edge if there is none.
    #[inline(always)]
    pub fn start_beside(&self, input: &[u8], at: usize) -> usize {
        if self.kinds.is_empty() {
            return self.start_row(0) % WORDS;
        }
        let class = match input.get(at).map(|&byte| self.columns[usize::from(byte)]) {
            None => self.edge(),
            Some(DECODE | CONTINUATION) => class_around(self.lazy, input, at),
            Some(column) => usize::from(column) - FIRST_CLASS,
        };
        self.start_row(self.kind(class).into()) % WORDS
    }

    #[inline(always)]
    fn kind(&self, class: usize) -> u8 {
        self.kinds.get(class).map_or(0, |&kind| kind.min(KINDS as u8 - 1))
    }

    #[inline(always)]
    fn edge(&self) -> usize {
        self.lazy.alphabet.edge.into()
    }

    #[inline(always)]
    fn decode(&self, input: &[u8], at: usize) -> Result<usize, Refusal> {
        let (alphabet, (symbol, _)) = (self.lazy.alphabet, utf8::decode(input, at).ok_or(Refusal::Declined)?);
        match alphabet.of_block(symbol) {
            Some(class) => Ok(self.edge().min(class as usize)),
            None if QUICK => Err(Refusal::Declined),
            None => Ok(self.edge().min(alphabet.class(symbol))),
        }
    }

    /// What the arena has for `byte` in `row`. That is zero if it must be decoded.
    #[inline(always)]
    pub fn peek(&self, row: usize, byte: u8) -> u32 {
        // The column is added first, so that one load is all that waits for the step before.
        let column = &memory::words()[usize::from(self.columns[usize::from(byte)])..];
        column.get(row).map_or(0, |cell| cell.load(Relaxed))
    }

    /// The row to which `byte` leads from `row`, or zero if its cell is not plain. Row zero leads only to itself.
    #[inline(always)]
    pub fn peek_plain(&self, row: usize, byte: u8) -> usize {
        let cell = self.peek(row, byte) as usize;
        if cell < WORDS {
            return cell;
        }
        core::hint::cold_path();
        0
    }

    #[inline(always)]
    pub fn longest(&self) -> u32 {
        self.lazy.tables.longest
    }

    #[inline(always)]
    pub fn is_text(&self) -> bool {
        self.lazy.alphabet.text
    }

    /// The cell of `row` for the byte at `at`, or for the edge if there is none. It is made if it is missing.
    #[inline(always)]
    pub fn cell(&self, row: usize, input: &[u8], at: usize) -> Result<u32, Refusal> {
        let class = match input.get(at).map(|&byte| self.columns[usize::from(byte)]) {
            None => self.edge(),
            Some(DECODE) => self.decode(input, at)?,
            Some(CONTINUATION) => return Ok(row as u32),
            Some(column) => (usize::from(column) - FIRST_CLASS).min(self.edge()),
        };
        let ahead =
            || if self.direction == Direction::Forward { input.len().saturating_sub(at) } else { at.wrapping_add(1) };
        match memory::words().get(row + FIRST_CLASS + class).map_or(0, |cell| cell.load(Relaxed)) {
            0 if QUICK => Err(Refusal::Declined),
            0 => fill(self.lazy, self.direction, self.lease, [row, class], ahead()),
            cell => Ok(cell),
        }
    }

    /// Whether a thread is left in `row` that began where the DFA was last idle.
    #[inline(always)]
    pub fn has_elders(&self, row: usize) -> bool {
        let head = memory::words().get(row.wrapping_sub(1)).map_or(0, |head| head.load(Relaxed));
        head & HAS_ELDERS != 0 || !self.lazy.tables.searches
    }

    /// `ahead` is about how many bytes the search has yet to read.
    #[inline(always)]
    fn fill(self, row: u32, class: usize, ahead: usize) -> Result<u32, Refusal> {
        let cache = memory::cache();
        if cache.is_spent(self.lease) {
            self.check()?;
            cache.complain(root(self.lazy, self.direction), (super::CALL + ahead.min(super::PAUSE)) as u32);
            return Err(Refusal::Declined);
        }
        let writer = cache.write(self.lease)?;
        let (bench, tables) = (memory::bench(writer.bench).ok_or(Refusal::Declined)?, self.lazy.tables);
        let (head, after) = (writer.get(row.wrapping_sub(1)), self.kind(class));
        let threads = memory::words().get((row + stride(self.lazy)) as usize..).unwrap_or_default();
        let threads = threads.get(..usize::from(head as u16)).unwrap_or_default();
        let is_forward = self.direction == Direction::Forward;
        let [sets, forward, backward] = tables.parts();
        let (program, searches) = if is_forward { (forward, tables.searches) } else { (backward, false) };
        let symbol = Symbol { class, sets: (sets, self.edge().div_ceil(8)), kinds: [(head >> 16) as u8, after] };
        // The edge is in no set, and its bit would be that of another.
        let symbol = if class == self.edge() { Symbol { sets: (&[], 0), ..symbol } } else { symbol };
        let step = Step::new(program, symbol, is_forward, bench);
        let Found { words, accepts, by_elder, has_elders, overflows } =
            step.take(threads, head & HAS_ELDERS != 0, head & STARTS != 0, searches);

        let flag = |is_set: bool, bit: u32| if is_set { bit } else { 0 };
        let starts = head & STARTS != 0 && searches && !accepts;
        let target = match words {
            _ if overflows => return Err(Refusal::Declined),
            _ if class == self.edge() => DEAD,
            0 if starts => self.start_row(after.into()) as u32,
            0 => DEAD,
            _ => {
                let head = words as u32 | u32::from(after) << 16 | flag(starts, STARTS) | flag(has_elders, HAS_ELDERS);
                self.intern(&writer, head, bench.threads.iter().take(words).map(|word| word.load(Relaxed)))?
            }
        };
        let cell = target | flag(accepts, ACCEPT) | flag(by_elder || (accepts && !searches), BY_ELDER);
        writer.publish(row + (FIRST_CLASS + class) as u32, cell);
        Ok(cell)
    }

    /// The row of the state with this `head` and these `threads`, which is made if there is none.
    fn intern(&self, writer: &Writer, head: u32, threads: impl Iterator<Item = u32> + Clone) -> Result<u32, Refusal> {
        let mix = |hash: u64, word: u32| (hash.rotate_left(26) ^ u64::from(word)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (hash, stride) = ((threads.clone().fold(mix(0, head), mix) >> 32) as u32, stride(self.lazy));
        let (mut row, mut bits, mut link) = (self.start_row(0) as u32, hash, 0);
        for _ in 0..DEPTH {
            (link, bits) = (row.wrapping_sub(HEADER).wrapping_add(bits >> 30), bits << 2);
            row = writer.get(link);
            if row == 0 {
                break;
            }
            row = row_of(row) as u32;
            let (is_same, header) =
                (|(word, index)| writer.get(index) == word, [(hash, row.wrapping_sub(2)), (head, row.wrapping_sub(1))]);
            if header.into_iter().chain(threads.clone().zip(row + stride..)).all(is_same) {
                return Ok(row);
            }
        }
        let row = writer.allocate(self.lease, HEADER + stride + u32::from(head as u16))? + HEADER;
        writer.set(row - 2, hash);
        writer.set(row - 1, head);
        writer.set(row + u32::from(CONTINUATION), row);
        threads.zip(row + stride..).for_each(|(word, index)| writer.set(index, word));
        // This may replace a link that another writer has just made. Its state stays right, and is only not found again.
        writer.publish(link, row);
        Ok(row)
    }
}

#[inline(always)]
fn root<'d>(lazy: &Lazy<'d>, direction: Direction) -> &'d Root {
    &lazy.roots.0[direction as usize]
}

/// The cells of a row.
#[inline(always)]
fn stride(lazy: &Lazy) -> u32 {
    FIRST_CLASS as u32 + u32::from(lazy.alphabet.edge) + 1
}

/// The class of the character that has the byte at `at`.
#[inline(never)]
fn class_around(lazy: &Lazy, input: &[u8], at: usize) -> usize {
    let first = utf8::last_start(input.get(..=at).unwrap_or_default());
    lazy.alphabet.read(input, first).map_or(0, |(class, _)| class)
}

/// It takes no [`Dfa`], so that a search can keep its own in registers.
#[cold]
#[inline(never)]
fn fill(
    lazy: &Lazy,
    direction: Direction,
    lease: Lease,
    [row, class]: [usize; 2],
    ahead: usize,
) -> Result<u32, Refusal> {
    let (columns, kinds) = lazy.tables.columns.split_first_chunk().ok_or(Refusal::Declined)?;
    Dfa::<false> { lazy, direction, lease, columns, kinds }.fill(row as u32, class, ahead)
}

#[cold]
#[inline(never)]
fn start(lazy: &Lazy, direction: Direction) -> Result<Lease, Refusal> {
    let (kinds, words) = (if lazy.tables.columns.len() > 256 { KINDS as u32 } else { 1 }, HEADER + stride(lazy));
    memory::cache().start(root(lazy, direction), kinds * words, |writer, first| {
        for kind in 0..kinds {
            let row = first + kind * words + HEADER;
            writer.set(row - 1, kind << 16 | STARTS);
            writer.set(row + u32::from(CONTINUATION), row);
        }
    })
}
