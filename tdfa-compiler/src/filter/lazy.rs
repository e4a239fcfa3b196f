//! Writes the [programs](tdfa_format::lazy) from which the runtime builds a lazy DFA.
//!
//! They follow the expression op by op, so this takes next to no time however large the full DFA would be. Loops have
//! the shape that they have in the [tagged NFA](crate::tnfa), since the match that `leftmost` prefers depends on that.
//!
//! A step of the DFA sees only one symbol on either side. So look-around is left out, and the programs then accept more
//! than the pattern does.

use crate::{
    alphabet::Alphabet,
    expression::{Expression, Kind, Patterns, Repeat, SetId},
    layout::assertions,
    support::Table,
};
use tdfa_format::lazy::{CONTINUATION, DECODE, FIRST_CLASS, LazyTables, MAX_UNITS, Op, UNIT};

/// With more classes than this, a DFA's quota would hold too few rows.
const MAX_CLASSES: usize = 2048;
/// A repeat of one symbol with a higher count than this is one op. Any other is written out.
const WRITTEN_OUT: u32 = 2;

struct Writer<'w> {
    alphabet: &'w Alphabet,
    has_assertions: bool,
    is_backward: bool,
    program: Vec<u8>,
    /// For each set of the alphabet, its number in `sets` once it has one.
    numbers: Vec<Option<u16>>,
    sets: Vec<u8>,
}

/// Both programs, unless they would be too large. Without `has_assertions` they leave out even `^` and `\b`.
pub fn write(patterns: &Patterns, alphabet: &Alphabet, has_assertions: bool) -> Option<LazyTables<Table>> {
    let columns = columns(alphabet).filter(|_| alphabet.count() <= MAX_CLASSES)?;
    let (numbers, rules) = (vec![None; alphabet.members.len()], &patterns.rules);
    let mut writer =
        Writer { alphabet, has_assertions, is_backward: false, program: Vec::new(), numbers, sets: Vec::new() };
    let [forward, backward] = [false, true].map(|is_backward| {
        writer.is_backward = is_backward;
        writer.choice(rules.len(), &mut |writer, rule| writer.expression(&rules[rule].expression));
        writer.push(Op::Accept);
        (!writer.is_full()).then(|| std::mem::take(&mut writer.program))
    });
    let kinds = if has_assertions { assertions(alphabet).kinds } else { Table::default() };
    let (code, programs) = join([&writer.sets, &forward?, &backward?]);
    Some(LazyTables {
        columns: [&columns[..], &kinds].concat().into(),
        code,
        programs,
        searches: !patterns.is_anchored() || !has_assertions,
        longest: patterns.longest_in_tables(),
    })
}

fn join(parts @ [sets, forward, _]: [&[u8]; 3]) -> (Table, [u32; 2]) {
    (parts.concat().into(), [sets.len(), sets.len() + forward.len()].map(|offset| offset as u32))
}

/// `tables` with only those of the forward and the backward program that are `wanted`.
pub fn keeping(tables: &LazyTables<Table>, wanted: [bool; 2]) -> LazyTables<Table> {
    let [sets, forward, backward] = tables.parts();
    let (code, programs) = join([sets, if wanted[0] { forward } else { &[] }, if wanted[1] { backward } else { &[] }]);
    LazyTables { code, programs, ..tables.clone() }
}

/// Whether [`write`] is sure to succeed. No node of a pattern takes more than three units.
pub fn is_sure_to_fit(patterns: &Patterns, alphabet: &Alphabet) -> bool {
    3 * patterns.size() < MAX_UNITS as u64 / 2 && alphabet.count() + FIRST_CLASS <= u8::MAX.into()
}

/// None if a symbol of one byte has a class too high for a column.
fn columns(alphabet: &Alphabet) -> Option<[u8; 256]> {
    let (mut columns, mut byte) = ([DECODE; 256], 0);
    let classes = alphabet.first_classes(if alphabet.text { 0x80 } else { 0x100 });
    while byte < classes.len() {
        columns[byte] = (classes[byte].index() + FIRST_CLASS).try_into().ok()?;
        byte += 1;
    }
    if !alphabet.text {
        return Some(columns);
    }
    columns[0x80..0xC0].fill(CONTINUATION);
    // The first bytes of characters of two, three and four bytes, the bits that the other bytes add, and the first
    // character of that length.
    let (stretches, mut stretch) = (alphabet.stretches.as_slice(), 0);
    for (mut lead, last, bits, least) in [(0xC2, 0xDF, 6, 0x80), (0xE0, 0xEF, 12, 0x800), (0xF0, 0xF4, 18, 0x1_0000)] {
        while lead <= last {
            let first = (lead as u32 & 0x7F >> (bits / 6 + 1)) << bits;
            while stretch + 1 < stretches.len() && stretches[stretch + 1].0 <= first.max(least) {
                stretch += 1;
            }
            if stretch + 1 == stretches.len() || stretches[stretch + 1].0 >= first + (1 << bits) {
                columns[lead] = (stretches[stretch].1.index() + FIRST_CLASS).try_into().unwrap_or(DECODE);
            }
            lead += 1;
        }
    }
    Some(columns)
}

impl Writer<'_> {
    fn is_full(&self) -> bool {
        self.program.len() > MAX_UNITS * UNIT
    }

    /// The index of the next op.
    fn here(&self) -> u16 {
        (self.program.len() / UNIT) as u16
    }

    fn push(&mut self, op: Op) {
        self.program.extend_from_slice(&op.encode()[..op.units() * UNIT]);
    }

    /// Leaves room for a split or a jump whose target is not known yet, and returns its offset.
    fn reserve(&mut self) -> usize {
        self.push(Op::Fail);
        self.program.len() - UNIT
    }

    fn patch(&mut self, offset: usize, op: Op) {
        self.program[offset..offset + UNIT].copy_from_slice(&op.encode()[..UNIT]);
    }

    fn set(&mut self, set: SetId) -> u16 {
        let (alphabet, sets) = (self.alphabet, &mut self.sets);
        *self.numbers[set.index()].get_or_insert_with(|| {
            let (start, bytes) = (sets.len(), alphabet.edge().index().div_ceil(8));
            sets.resize(start + bytes, 0);
            for class in &alphabet.members[set.index()] {
                sets[start + class.index() / 8] |= 1 << (class.index() % 8);
            }
            (start / bytes) as u16
        })
    }

    fn symbol(&mut self, set: SetId) {
        let op = match self.alphabet.members[set.index()][..] {
            [class] => Op::Class(class.0 as u16),
            _ => Op::Set(self.set(set)),
        };
        self.push(op);
    }

    /// One of `count` branches, in order of precedence.
    fn choice(&mut self, count: usize, branch: &mut dyn FnMut(&mut Self, usize)) {
        let Some(last) = count.checked_sub(1) else { return self.push(Op::Fail) };
        let mut jumps = Vec::new();
        for index in 0..last {
            let split = self.reserve();
            branch(self, index);
            jumps.push(self.reserve());
            self.patch(split, Op::Split { target: self.here(), prefers: false });
        }
        branch(self, last);
        jumps.into_iter().for_each(|jump| self.patch(jump, Op::Jump(self.here())));
    }

    /// A character in a byte pattern, as the `sequences` of its UTF-8 from the byte `at` on.
    fn spell(&mut self, sequences: &[Vec<SetId>], at: usize) {
        let families: Vec<_> = sequences.chunk_by(|one, other| one[at] == other[at]).collect();
        self.choice(families.len(), &mut |writer, index| {
            let (family, is_backward) = (families[index], writer.is_backward);
            for is_first in [!is_backward, is_backward] {
                match is_first {
                    true => writer.symbol(family[0][at]),
                    false if family[0].len() > at + 1 => writer.spell(family, at + 1),
                    false => {}
                }
            }
        });
    }

    fn expression(&mut self, expression: &Expression) {
        let alphabet = self.alphabet;
        match &expression.kind {
            _ if self.is_full() => {}
            Kind::Symbol { set, unicode: true } if !alphabet.text => self.spell(&alphabet.spellings[set], 0),
            Kind::Symbol { set, .. } => self.symbol(*set),
            Kind::Look(look, _) if self.has_assertions => {
                self.push(Op::Look(if self.is_backward { look.mirrored() } else { *look }.0))
            }
            Kind::Look(..) | Kind::Around(..) => {}
            Kind::Concat(parts) if self.is_backward => parts.iter().rev().for_each(|part| self.expression(part)),
            Kind::Concat(parts) => parts.iter().for_each(|part| self.expression(part)),
            Kind::Alternation(branches) => {
                self.choice(branches.len(), &mut |writer, index| writer.expression(&branches[index]))
            }
            Kind::Group(body, _) => self.expression(body),
            // All iterations of a body that consumes nothing are alike.
            Kind::Repeat(body, repeat) if body.longest == Some(0) && repeat.max != Some(0) => {
                self.repeat(body, Repeat { min: repeat.min.min(1), max: Some(1), ..*repeat })
            }
            Kind::Repeat(body, repeat) => self.repeat(body, *repeat),
        }
    }

    fn repeat(&mut self, body: &Expression, Repeat { min, max, greedy, .. }: Repeat) {
        if max.unwrap_or(min) > WRITTEN_OUT
            && let [&Expression { kind: Kind::Symbol { set, unicode }, .. }] = body.pieces()[..]
            && (self.alphabet.text || !unicode)
        {
            let set = self.set(set);
            return self.push(Op::Count { set, min: min as u16, max: max.unwrap_or(0) as u16, greedy });
        }
        (0..min.saturating_sub(max.is_none().into())).for_each(|_| self.expression(body));
        let mut exits = Vec::new();
        match max {
            Some(max) => (min..max).for_each(|_| {
                exits.push(self.reserve());
                self.expression(body);
            }),
            None if min == 0 && body.shortest > 0 => {
                let turn = self.here();
                exits.push(self.reserve());
                self.expression(body);
                self.push(Op::Jump(turn));
            }
            None => {
                exits.extend((min == 0).then(|| self.reserve()));
                let entry = self.here();
                self.expression(body);
                self.push(Op::Split { target: entry, prefers: greedy });
            }
        }
        exits.into_iter().for_each(|exit| self.patch(exit, Op::Split { target: self.here(), prefers: !greedy }));
    }
}
