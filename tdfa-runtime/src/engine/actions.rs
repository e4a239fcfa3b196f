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
    machine::Log,
    registers::{self, END, Offset, POSITION},
};

/// Marks an append. No operation reads [`END`], which frees its number.
pub const APPEND: u32 = END as u32;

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

/// The same for words of one byte. Most actions of a history end one iteration and start another, and are told at a
/// glance.
#[inline(always)]
pub fn operate_bytes<P: Offset, L: Log>(bytes: &[u8], file: &mut [P], log: &mut L, stamp: P) -> Option<u32> {
    const APPENDS: u8 = APPEND as u8;
    if L::RECORDS
        && !cfg!(target_os = "none")
        && let Some(&[0, history @ 1..=u8::MAX, APPENDS, group, start, other @ 1..=u8::MAX, 0, 0]) = bytes.first_chunk()
    {
        let (last, start) = (registers::get(file, history.into()), registers::get(file, start.into()));
        let entry = log.append(last.index(), group.into(), [start.index(), stamp.index()]);
        registers::set(file, history.into(), P::from_index(entry));
        registers::set(file, other.into(), stamp);
        return Some(0);
    }
    operate(bytes.iter().map(|&byte| byte.into()), file, log, stamp)
}
