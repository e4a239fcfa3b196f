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
    Log,
    registers::{self, Offset, POSITION},
};
use tdfa_format::actions::operands;
pub use tdfa_format::actions::{APPEND, BRIEF};

/// Performs the operations of the action at the start of `words`, whose tags record `stamp`. Returns
/// its accept.
#[inline(always)]
pub fn operate<P: Offset, L: Log>(
    mut words: impl Iterator<Item = u32>,
    file: &mut [P],
    log: &mut L,
    stamp: P,
) -> Option<u32> {
    let accept = words.next()?;
    registers::set(file, POSITION, stamp);
    loop {
        let target = words.next()? as usize;
        if target == POSITION {
            return Some(accept);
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

/// Performs an action that is [`BRIEF`].
#[inline(always)]
pub fn operate_briefly<P: Offset, L: Log>(action: u32, file: &mut [P], log: &mut L, stamp: P) -> Option<()> {
    let [history, group, start, other] = operands(action);
    let (start, history) = (file.get(start as usize)?.index(), file.get_mut(history as usize)?);
    *history = P::from_index(log.append(history.index(), group.into(), [start, stamp.index()]));
    registers::set(file, other.into(), stamp);
    Some(())
}
