//! A Pike VM: follows all paths of the tagged NFA at once, in memory of a fixed size.
//!
//! It runs whatever has no DFA and is beyond the backtracker, such as `[01]*1[01]{20}` in a stream or under `posix`. A
//! *thread* is a node and the tags of the best path to it, and the threads are kept in order of precedence. After `11`
//! that pattern has three: one still in the loop, and two that have taken a `1` for the one in the middle. Each symbol
//! moves all of them from one list to the other.
//!
//! ```text
//! registers:  reserved │ the accepted match's tags │ tags of list 0 │ tags of list 1
//! scratch:    kind of the last symbol │ current list │ list 0 │ list 1 │ closure
//! ```
//!
//! As in TDFA(1), an epsilon closure is taken only once the next symbol is known. That settles assertions, and tags are
//! applied only for the paths that survive the symbol.

use super::{Earliest, Engine, Room, Starts};
use crate::machine::{
    Attempt, Halt, Log, Machine, NoLog, Outcome, Reach, Run,
    alphabet::Alphabet,
    ints::Ints,
    registers::{self, Offset, RESERVED},
};
use tdfa_format::{
    alphabet::class_bit,
    assertions,
    closure::{Closure, Graph, Leaf, Path, Thread},
    nfa::NfaTables,
    node::Node,
};

/// `QUEUES` is that of its [`Graph`].
#[derive(Clone, Copy, Debug)]
pub struct Nfa<'t, const QUEUES: bool> {
    pub alphabet: Alphabet<'t>,
    pub tables: NfaTables<&'t [u8]>,
}

derefs_to_tables!(['t, const QUEUES: bool] Nfa<'t, QUEUES> => NfaTables<&'t [u8]>);

/// The NFA with the room for its scratch.
impl<const QUEUES: bool, S: Room> Engine for (&Nfa<'_, QUEUES>, S) {
    /// It is not inlined, since the driver has two calls, and each would set scratch aside.
    #[inline(never)]
    fn run(&self, input: &[u8], attempt: Attempt, registers: &mut [usize]) -> Outcome {
        self.1.lend(0, |scratch| self.0.attempt(input, attempt, registers, scratch, NoLog))
    }
}

impl<const QUEUES: bool, S: Room> Earliest for (&Nfa<'_, QUEUES>, S) {
    #[inline(always)]
    fn reach(&self, input: &[u8], attempt: Attempt, starts: Starts, registers: &mut [usize]) -> Reach {
        self.1.lend(0, |scratch| self.0.first_accept(input, attempt, starts, registers, scratch))
    }
}

/// The NFA between two symbols.
struct Between<'n, 't, const QUEUES: bool> {
    nfa: &'n Nfa<'t, QUEUES>,
    before: usize,
    after: u8,
    /// Whether an assertion could have gone the other way with another symbol after.
    looked_ahead: bool,
}

impl<const QUEUES: bool> Graph for Between<'_, '_, QUEUES> {
    const QUEUES: bool = QUEUES;

    #[inline(always)]
    fn node(&self, index: u32) -> Node {
        let Ints { bytes, width } = self.nfa.nodes;
        let index = index as usize;
        let fields = match width {
            1 => bytes.as_chunks::<4>().0.get(index).map(|&[a, b, c, d]| [a as u32, b as u32, c as u32, d as u32]),
            2 => bytes.as_chunks().0.get(index).map(|&bytes| {
                let all = u64::from_le_bytes(bytes);
                [all as u16 as u32, all as u32 >> 16, (all >> 32) as u16 as u32, (all >> 48) as u32]
            }),
            _ => bytes.as_chunks().0.get(index).map(|&bytes| {
                let all = u128::from_le_bytes(bytes);
                [all as u32, (all >> 32) as u32, (all >> 64) as u32, (all >> 96) as u32]
            }),
        };
        match fields {
            Some(fields) => Node::decode(fields),
            None => Node::Fail,
        }
    }

    #[inline(always)]
    fn holds(&mut self, look: u32) -> bool {
        let row = self.nfa.assertions.row(look as usize, self.before);
        self.looked_ahead |= assertions::looks_ahead(row);
        assertions::holds(row, self.after.into())
    }
}

/// The scratch words, by use.
struct Scratch<'s> {
    before: &'s mut u32,
    side: &'s mut u32,
    current: &'s mut [Thread],
    next: &'s mut [Thread],
    closure: &'s mut [u32],
}

/// The first of two halves and the second, or the other way round.
#[inline(always)]
fn sides<T>(both: &mut [T], half: usize, side: u32) -> Option<(&mut [T], &mut [T])> {
    let (one, two) = both.split_at_mut_checked(half)?;
    Some(if side == 0 { (one, two) } else { (two, one) })
}

impl<const QUEUES: bool> Nfa<'_, QUEUES> {
    /// The node and tags of each thread of `run`, for showing to a person.
    pub fn threads_of<'r, P, L>(
        &self,
        run: &'r mut Run<P, L>,
    ) -> Option<impl Iterator<Item = (u32, &'r [P])> + use<'r, P, L, QUEUES>> {
        let (scratch, width) = (self.carve(run.scratch)?, self.tags);
        let tags: &[P] = sides(run.registers.get_mut(RESERVED + width..)?, self.threads * width, *scratch.side)?.0;
        let threads = scratch.current.iter().take(run.cursor.state as usize).enumerate();
        Some(
            threads.map(move |(index, thread)| {
                (thread[0], tags.get(index * width..(index + 1) * width).unwrap_or_default())
            }),
        )
    }

    #[inline(always)]
    fn carve<'s>(&self, scratch: &'s mut [u32]) -> Option<Scratch<'s>> {
        let ([before, side], rest) = scratch.split_first_chunk_mut()?;
        let (lists, closure) = rest.split_at_mut_checked(self.threads.wrapping_mul(4))?;
        let (current, next) = sides(lists.as_chunks_mut().0, self.threads, *side)?;
        Some(Scratch { before, side, current, next, closure })
    }

    #[inline(always)]
    fn contains(&self, set: u32, class: usize) -> bool {
        let bit = class_bit(set, self.alphabet.edge as u32 + 1, class);
        let byte = (bit / 8) as usize;
        byte < self.sets.len() && self.sets[byte] >> (bit % 8) & 1 != 0
    }

    /// Fills `tags` from the thread that `path` starts at and the marks on it. Returns the rule.
    #[inline(always)]
    fn follow<P: Offset, L: Log>(
        closure: &mut Closure<Between<QUEUES>>,
        path: Path,
        threads: &[P],
        tags: &mut [P],
        log: &mut L,
        position: P,
    ) -> Option<u32> {
        let (origin, marks) = closure.unwind(path)?;
        let inherited = threads.get(origin.wrapping_mul(tags.len())..)?;
        let mut index = 0;
        while index < tags.len() && index < inherited.len() {
            tags[index] = inherited[index];
            index += 1;
        }
        let mut matched = 0;
        for mark in marks {
            match mark {
                Node::Tag { tag, .. } => registers::set(tags, tag as usize, position),
                Node::Clear { from, to, .. } => tags.get_mut(from as usize..to as usize)?.fill(P::UNSET),
                Node::Record { group, start, .. } if L::RECORDS => {
                    let span = [registers::get(tags, start as usize).index(), position.index()];
                    let history = tags.last_mut()?;
                    *history = P::from_index(log.append(history.index(), group, span));
                }
                Node::Rule { rule, .. } => matched = rule,
                _ => {}
            }
        }
        Some(matched)
    }

    /// Moves every thread over a symbol of `class` at `position`. Returns the first one's node.
    #[inline(never)]
    fn step<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, position: P) -> Option<u32> {
        let count = core::mem::take(&mut run.cursor.state) as usize;
        let scratch = self.carve(run.scratch)?;
        let (accepted, lists) = run.registers.get_mut(RESERVED..)?.split_at_mut_checked(self.tags)?;
        let (current, next) = sides(lists, self.threads.wrapping_mul(self.tags), *scratch.side)?;
        let after = self.assertions.kind(class);
        let between = Between { nfa: self, before: *scratch.before as usize, after, looked_ahead: false };
        let mut closure = Closure::new(between, &self.shape, scratch.current.get(..count)?, scratch.closure)?;

        let (mut kept, mut matched) = (0usize, None);
        while let Some(leaf) = closure.next_leaf() {
            match leaf {
                Leaf::Symbol { set, next: node, path } if self.contains(set, class) => {
                    *scratch.next.get_mut(kept)? = [node, closure.keep()];
                    if self.tags > 0 {
                        let tags = next.get_mut(kept.wrapping_mul(self.tags)..)?.get_mut(..self.tags)?;
                        Self::follow(&mut closure, path, current, tags, &mut run.log, position)?;
                    }
                    kept += 1;
                }
                Leaf::Symbol { .. } => {}
                Leaf::Accept(path) => {
                    matched = Self::follow(&mut closure, path, current, accepted, &mut run.log, position);
                }
            }
        }
        *scratch.before = after as u32;
        *scratch.side ^= 1;
        let first = scratch.next.first()?[0];
        if let Some(rule) = matched {
            run.accept(rule.wrapping_add(1), position);
        }
        run.cursor.state = kept as u32;
        Some(first)
    }
}

impl<const QUEUES: bool> Machine for Nfa<'_, QUEUES> {
    fn start<P: Offset, L: Log>(&self, run: &mut Run<P, L>, mode: usize, before: &[u8], _: P) {
        run.cursor.state = 0;
        if let Some(scratch) = self.carve(run.scratch)
            && let (Some(first), Some(entry)) = (scratch.current.first_mut(), self.entries.get(mode))
        {
            *scratch.before = self.assertions.kind(self.alphabet.last(before)) as u32;
            *first = [entry, 0];
            run.cursor.state = 1;
        }
    }

    /// The entry of a search is a choice of the pattern, and then of the loop that leads to later starts.
    fn anchor<P: Offset, L: Log>(&self, run: &mut Run<P, L>) {
        let graph = Between { nfa: self, before: 0, after: 0, looked_ahead: false };
        if let Some([node, _]) = self.carve(run.scratch).and_then(|scratch| scratch.current.first_mut())
            && let (Node::Split { first, .. }, true) = (graph.node(*node), self.searches)
        {
            *node = first;
        }
    }

    fn advance<P: Offset, L: Log>(
        &self,
        run: &mut Run<P, L>,
        input: &[u8],
        mut at: usize,
        base: P,
        idle_after: usize,
    ) -> Halt {
        while run.cursor.state != 0 {
            let Some((class, after)) = self.alphabet.read(input, at) else {
                return Halt::Hungry;
            };
            let first = self.step(run, class, base.plus(at));
            at = after;
            // The thread that makes later starts ranks last, so if it comes first no match is under way.
            if at > idle_after && self.searches && run.cursor.state != 0 && first == self.entries.get(0) {
                return Halt::Idle(at);
            }
        }
        Halt::Stopped(at)
    }

    #[inline(always)]
    fn alphabet(&self) -> &Alphabet<'_> {
        &self.alphabet
    }

    #[inline(always)]
    fn consume<P: Offset, L: Log>(&self, run: &mut Run<P, L>, class: usize, from: P, _: P) -> bool {
        self.step(run, class, from);
        run.cursor.state != 0
    }

    fn is_idle<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        let first = self.carve(run.scratch).and_then(|scratch| Some(scratch.current.first()?[0]));
        self.searches && run.cursor.state != 0 && first == self.entries.get(0)
    }

    fn is_certain<P: Offset, L: Log>(&self, run: &mut Run<P, L>) -> bool {
        let Some(scratch) = self.carve(run.scratch) else { return true };
        let Some(threads) = scratch.current.get(..run.cursor.state as usize) else { return true };
        let between = Between { nfa: self, before: *scratch.before as usize, after: 0, looked_ahead: false };
        Closure::new(between, &self.shape, threads, scratch.closure).is_none_or(|mut closure| {
            !matches!(closure.next_leaf(), Some(Leaf::Symbol { .. })) && !closure.graph.looked_ahead
        })
    }
}
