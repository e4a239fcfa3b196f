//! Lists of register operations, shared by the dense and the packed tables.
//!
//! ```text
//! action    = accept operation* 0           accept: the rule plus one, or 0
//! operation = target source                 target ← source
//!           | target APPEND group start     target ← target · (group, start, position)
//! ```
//!
//! The position and nil are registers too, so setting, clearing and copying are one operation.

use super::{
    machine::{Log, Run},
    registers::{self, END, Offset, POSITION},
};

/// Marks an append. No operation reads [`END`], which frees its number.
pub const APPEND: u32 = END as u32;

/// Performs the action at the start of `words`. A match ends at `end`, and tags record `stamp`.
#[inline(always)]
pub fn perform<P: Offset, L: Log>(
    mut words: impl Iterator<Item = u32>,
    run: &mut Run<P, L>,
    end: P,
    stamp: P,
) -> Option<()> {
    if let Some(rule) = words.next()?.checked_sub(1) {
        run.accept(rule, end);
    }
    let (file, log) = (&mut *run.registers, &mut run.log);
    registers::set(file, POSITION, stamp);
    loop {
        let target = words.next()? as usize;
        if target == POSITION {
            return Some(());
        }
        let source = words.next()?;
        let value = if L::RECORDS && source == APPEND {
            let (group, start) = (words.next()?, registers::get(file, words.next()? as usize));
            P::from_index(log.append(registers::get(file, target).index(), group, [start.index(), stamp.index()]))
        } else {
            registers::get(file, source as usize)
        };
        registers::set(file, target, value);
    }
}
