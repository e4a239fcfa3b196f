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
    ints::Ints,
    machine::{Log, Run},
    registers::{self, END, Offset, POSITION},
};

/// Marks an append. No operation reads [`END`], which frees its number.
pub const APPEND: u32 = END as u32;

/// Performs the action at `index`. A match ends at `end`, and tags record `stamp`.
#[inline(always)]
pub fn perform<P: Offset, L: Log>(
    actions: &Ints,
    mut index: usize,
    run: &mut Run<P, L>,
    end: P,
    stamp: P,
) -> Option<()> {
    if let Some(rule) = actions.get(index)?.checked_sub(1) {
        run.accept(rule, end);
    }
    registers::set(run.registers, POSITION, stamp);
    loop {
        let target = actions.get(index + 1)? as usize;
        if target == POSITION {
            return Some(());
        }
        let source = actions.get(index + 2)?;
        index += 2;
        let value = if L::RECORDS && source == APPEND {
            let group = actions.get(index + 1)?;
            let start = registers::get(run.registers, actions.get(index + 2)? as usize);
            let parent = registers::get(run.registers, target);
            index += 2;
            P::from_index(run.log.append(parent.index(), group, [start.index(), stamp.index()]))
        } else {
            registers::get(run.registers, source as usize)
        };
        registers::set(run.registers, target, value);
    }
}
