//! One step of the subset construction: from the threads of a state and the class of a symbol to the next threads.
//!
//! A *thread* is an op of the program. Threads are in order of precedence, as in a Pike VM, and their closure is taken
//! only once the next symbol is known, which settles assertions. A match is thus seen on the symbol after its end.
//!
//! A thread inside a [`Count`](Op::Count) also has the number of symbols that it has taken there. After 300 bytes,
//! `.{0,500}x` has 300 such threads, with the counts from 300 down to 1. They are kept as one *run*, and move as one. So
//! neither the time for a step nor the size of a state grows with a count.
//!
//! ```text
//! a thread:  │ count │ op │         a run:  │ first count │ op ││ last count │ RUN │
//! ```

use super::{
    atomic::{AtomicU32, Ordering::Relaxed},
    memory::Bench,
};
use tdfa_format::{
    assertions,
    lazy::{Op, UNIT},
};

/// In place of an op: the thread before this word is the first of a run.
const RUN: u16 = u16::MAX;
/// A word that ends the *elders*, which are the threads that began where the DFA was last idle.
const ELDERS_END: u32 = u16::MAX as u32 - 1;

/// The threads at the op `.0` whose counts go from `.1` to `.2`, upwards or downwards.
#[derive(Clone, Copy)]
struct Run(u16, u16, u16);

/// What a step is taken over.
pub(super) struct Symbol<'s> {
    pub class: usize,
    /// The sets of the program, and the bytes of each.
    pub sets: (&'s [u8], usize),
    /// The kinds of the symbol before and of this one.
    pub kinds: [u8; 2],
}

/// What a step has found besides the threads, which are on the bench.
#[derive(Default)]
pub(super) struct Found {
    pub words: usize,
    pub accepts: bool,
    /// Whether it is an elder that accepts, and whether any is left.
    pub by_elder: bool,
    pub has_elders: bool,
    /// Whether the threads were too many for the bench.
    pub overflows: bool,
}

pub(super) struct Step<'s> {
    program: &'s [[u8; UNIT]],
    symbol: Symbol<'s>,
    /// Whether a thread that accepts ends those that rank lower.
    ordered: bool,
    bench: &'s Bench,
    stamp: u16,
    /// The last run so far, which is not written until it can grow no more.
    open: Option<Run>,
    found: Found,
}

impl<'s> Step<'s> {
    pub fn new(program: &'s [u8], symbol: Symbol<'s>, ordered: bool, bench: &'s Bench) -> Self {
        let mut stamp = bench.stamp.load(Relaxed).wrapping_add(1);
        if stamp == 0 {
            bench.visited.iter().for_each(|visited| visited.store(0, Relaxed));
            stamp = 1;
        }
        bench.stamp.store(stamp, Relaxed);
        Self { program: program.as_chunks().0, symbol, ordered, bench, stamp, open: None, found: Found::default() }
    }

    /// Moves `threads` over the symbol, and then with `starts` a new one. If that is the only one, it is the elder of
    /// a DFA that `searches`.
    pub fn take(mut self, threads: &[AtomicU32], has_elders: bool, starts: bool, searches: bool) -> Found {
        let is_idle = threads.is_empty() && searches;
        let (mut words, mut in_elders) = (threads.iter().map(|word| word.load(Relaxed)).peekable(), has_elders);
        while let Some(word) = words.next().filter(|_| !self.is_over()) {
            let (op, count) = (word as u16, (word >> 16) as u16);
            match words.next_if(|&next| next as u16 == RUN) {
                _ if word == ELDERS_END => in_elders = self.end_elders(),
                _ if count == 0 => self.close(op),
                last => self.resume(Run(op, count, last.map_or(count, |last| (last >> 16) as u16))),
            }
        }
        if starts && !self.is_over() {
            self.close(0);
        }
        // A match has ended the step among the elders, or the new thread is the elder.
        if in_elders || is_idle {
            self.found.by_elder = self.found.accepts;
            self.end_elders();
        }
        self.flush();
        self.found
    }

    fn is_over(&self) -> bool {
        self.found.accepts && self.ordered
    }

    /// Returns false, since no more elders follow.
    fn end_elders(&mut self) -> bool {
        self.flush();
        self.found.has_elders = self.found.words > 0;
        if self.found.has_elders {
            self.write(ELDERS_END);
        }
        false
    }

    #[inline(always)]
    fn write(&mut self, word: u32) {
        match self.bench.threads.get(self.found.words) {
            Some(place) => {
                place.store(word, Relaxed);
                self.found.words += 1;
            }
            None => self.found.overflows = true,
        }
    }

    #[inline(always)]
    fn flush(&mut self) {
        if let Some(Run(op, first, last)) = self.open.take() {
            self.write(u32::from(first) << 16 | u32::from(op));
            if last != first {
                self.write(u32::from(last) << 16 | u32::from(RUN));
            }
        }
    }

    /// Whether this step reaches the unit `index` for the first time.
    #[inline(always)]
    fn visit(&self, index: u16) -> bool {
        let visited = &self.bench.visited[usize::from(index)];
        let is_new = visited.load(Relaxed) != self.stamp;
        visited.store(self.stamp, Relaxed);
        is_new
    }

    #[inline(always)]
    fn has(&self, set: u16) -> bool {
        let Symbol { class, sets: (sets, bytes), .. } = self.symbol;
        sets.get(usize::from(set).wrapping_mul(bytes).wrapping_add(class / 8))
            .is_some_and(|bits| bits >> (class % 8) & 1 != 0)
    }

    /// Keeps a thread at `index`. It passes a jump now, so that the branches of an alternation end in one state.
    #[inline(always)]
    fn keep(&mut self, index: u16) {
        self.flush();
        self.write(if let Op::Jump(target) = Op::at(self.program, index.into()) { target } else { index }.into());
    }

    /// Keeps those threads of a run that take the symbol and stay in their count.
    fn stay(&mut self, Run(index, mut first, mut last): Run) {
        let Op::Count { set, min, max, .. } = Op::at(self.program, index.into()) else { return };
        if !self.has(set) {
            return;
        }
        // With no `max`, all counts from the `min` on are one, and only the first thread to get there is kept. The
        // op's second unit notes that.
        let top = if max == 0 { min } else { max };
        let reaches_top = max == 0 && first.max(last) >= top.saturating_sub(1);
        let most = if reaches_top && !self.visit(index.wrapping_add(1)) { top.saturating_sub(1) } else { top };
        if first.min(last) >= most && !(reaches_top && most == top) {
            return;
        }
        (first, last) = (first.saturating_add(1).min(most), last.saturating_add(1).min(most));
        match &mut self.open {
            // No two threads of an op have one count, so a neighboring count goes on in the same direction.
            Some(Run(op, _, end)) if *op == index && end.abs_diff(first) == 1 => *end = last,
            _ => {
                self.flush();
                self.open = Some(Run(index, first, last));
            }
        }
    }

    /// Moves a run. Only its first thread that may leave the count gains by that, since the others would come second.
    fn resume(&mut self, Run(index, first, last): Run) {
        let Op::Count { min, greedy, .. } = Op::at(self.program, index.into()) else { return };
        let leaver = first.max(min);
        if leaver > first.max(last) {
            return self.stay(Run(index, first, last));
        }
        // The threads that stay before it leaves, and those that do after.
        let after = if first < last { leaver.wrapping_add(1) } else { leaver.wrapping_sub(1) };
        let (before, rest) = match greedy {
            true => (Some(Run(index, first, leaver)), (leaver != last).then_some(Run(index, after, last))),
            false => ((leaver != first).then(|| Run(index, first, leaver - 1)), Some(Run(index, leaver, last))),
        };
        before.into_iter().for_each(|run| self.stay(run));
        self.close(index.wrapping_add(2));
        if let Some(run) = rest.filter(|_| !self.is_over()) {
            self.stay(run);
        }
    }

    /// Follows the paths from the op at `index` to the symbol, in order of precedence.
    fn close(&mut self, mut index: u16) {
        // The stack has the ops to go on at. A lazy count that is yet to be entered is there with `RUN` on top of it.
        let (stack, mut height) = (&self.bench.stack, 0u16);
        let push = |height: &mut u16, index: u16| {
            stack[usize::from(*height)].store(index, Relaxed);
            *height = height.saturating_add(1);
        };
        let pop = |height: &mut u16| {
            *height = height.checked_sub(1)?;
            Some(stack[usize::from(*height)].load(Relaxed))
        };
        loop {
            while self.visit(index) {
                let next = index.wrapping_add(1);
                index = match Op::at(self.program, index.into()) {
                    Op::Class(class) if usize::from(class) == self.symbol.class => {
                        self.keep(next);
                        break;
                    }
                    Op::Set(set) if self.has(set) => {
                        self.keep(next);
                        break;
                    }
                    Op::Count { min: 0, greedy: false, .. } => {
                        push(&mut height, index);
                        push(&mut height, RUN);
                        next.wrapping_add(1)
                    }
                    Op::Count { min, .. } => {
                        self.stay(Run(index, 0, 0));
                        if min > 0 {
                            break;
                        }
                        next.wrapping_add(1)
                    }
                    Op::Split { target, prefers } => {
                        push(&mut height, if prefers { next } else { target });
                        if prefers { target } else { next }
                    }
                    Op::Jump(target) => target,
                    Op::Look(rows) => match (rows.get(usize::from(self.symbol.kinds[0])), self.symbol.kinds[1]) {
                        (Some(&row), after) if assertions::holds(row, after.into()) => next.wrapping_add(1),
                        _ => break,
                    },
                    Op::Accept => {
                        (self.found.accepts, height) = (true, if self.ordered { 0 } else { height });
                        break;
                    }
                    Op::Class(_) | Op::Set(_) | Op::Fail => break,
                };
            }
            index = loop {
                match pop(&mut height) {
                    None => return,
                    Some(RUN) => pop(&mut height).into_iter().for_each(|count| self.stay(Run(count, 0, 0))),
                    Some(next) => break next,
                }
            };
        }
    }
}
