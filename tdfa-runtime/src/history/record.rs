//! Filling a history.
//!
//! During a search the entries are the papers' prefix tree: each is a span and links to the entry
//! before it on its path, so a whole history is copied by copying one register. After a match, the
//! links of the winning path are turned round, to be read oldest first.
//!
//! Paths that lose take entries too, and may crowd out the winner's. Entries are numbered whether
//! or not they fit, and a search is repeatable, so the winning path can then still be recovered from
//! its end: each repeat keeps only the entries just before the oldest that is known.

use super::HistoryFull;
use crate::{Captures, Haystack, Match, engine::machine::Log};

/// The link at the end of a path.
pub const NONE: usize = usize::MAX;

/// Takes a number for an entry. Paths that lose can use them all up, above all on a small target;
/// the count then stays at [`NONE`], so that no number is mistaken for an earlier one.
#[inline]
fn next_number(count: &mut usize) -> usize {
    core::mem::replace(count, count.saturating_add(1))
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub link: usize,
    pub group: u32,
    pub span: [usize; 2],
}

pub trait Sink {
    /// Keeps the entry if it can, and returns its number.
    fn push(&mut self, entry: Entry) -> usize;
}

/// What a history keeps besides its entries.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    /// How many entries have been pushed.
    pub count: usize,
    /// The oldest on the winning path.
    pub first: usize,
}

impl Ends {
    pub const EMPTY: Self = Self { count: 0, first: NONE };

    /// Takes the next number, and stores `entry` if that is an index of `entries`.
    #[inline]
    pub fn push(&mut self, entries: &mut [Entry], entry: Entry) -> usize {
        if let Some(slot) = entries.get_mut(self.count) {
            *slot = entry;
        }
        next_number(&mut self.count)
    }
}

pub trait Entries: Sink {
    /// The entries, of which there are at least `wanted` if there can be.
    fn parts(&mut self, wanted: usize) -> (&mut [Entry], &mut Ends);
}

/// Any storage, as the engines write to it.
#[doc(hidden)]
pub struct Recorder<'l>(&'l mut dyn Sink);

impl Log for Recorder<'_> {
    #[inline]
    fn append(&mut self, parent: usize, group: u32, span: [usize; 2]) -> usize {
        self.0.push(Entry { link: parent, group, span })
    }
}

/// A log that takes the gaps in a group's iterations only where they are `wanted`, so that they fill no
/// room in vain.
#[doc(hidden)]
pub struct Gaps<'l, F> {
    pub log: Recorder<'l>,
    pub wanted: F,
}

impl<F: Fn(u32) -> bool> Log for Gaps<'_, F> {
    #[inline]
    fn append(&mut self, parent: usize, group: u32, span: [usize; 2]) -> usize {
        if span[0] != usize::MAX || (self.wanted)(group) { self.log.append(parent, group, span) } else { parent }
    }
}

/// Keeps the entries up to number `top`, newest first.
struct Window<'e> {
    entries: &'e mut [Entry],
    top: usize,
    count: usize,
}

impl Sink for Window<'_> {
    fn push(&mut self, entry: Entry) -> usize {
        if let Some(slot) = self.top.checked_sub(self.count).and_then(|index| self.entries.get_mut(index)) {
            *slot = entry;
        }
        next_number(&mut self.count)
    }
}

/// The groups of a match.
pub trait Found {
    /// The start of one that took no part is unset.
    fn spans(&self) -> impl ExactSizeIterator<Item = [usize; 2]>;
}

impl<T: AsRef<[[usize; 2]]>> Found for T {
    fn spans(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.as_ref().iter().copied()
    }
}

impl<const N: usize, H: Haystack + ?Sized> Found for Captures<'_, N, H> {
    #[inline(always)]
    fn spans(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.iter().map(span)
    }
}

/// Not a closure, so that one `seal` serves every number of groups.
#[inline(always)]
fn span<H: Haystack + ?Sized>(group: Option<Match<H>>) -> [usize; 2] {
    group.map_or([usize::MAX; 2], |group| [group.start(), group.end()])
}

/// Puts the path that ends at `last` alone at the start of `entries`. Returns its length.
#[cold]
fn recover(entries: &mut [Entry], mut last: usize, search: &mut dyn FnMut(Recorder)) -> Option<usize> {
    let mut kept = 0;
    while last != NONE {
        let (start, top) = (kept, last);
        let room = entries.get_mut(start..).filter(|room| !room.is_empty())?;
        search(Recorder(&mut Window { entries: room, top, count: 0 }));
        while let Some(&entry) = top.checked_sub(last).and_then(|back| entries.get(start.checked_add(back)?)) {
            *entries.get_mut(kept)? = Entry { link: if entry.link == NONE { NONE } else { kept + 1 }, ..entry };
            (last, kept) = (entry.link, kept + 1);
        }
    }
    Some(kept)
}

/// Adds the `spans` of the groups that are not `recorded` to the path that ends at `last`, and makes
/// that path readable. `search` must do again what filled the storage.
fn seal(
    storage: &mut dyn Entries,
    mut last: usize,
    spans: impl ExactSizeIterator<Item = [usize; 2]>,
    recorded: &[u16],
    search: &mut dyn FnMut(Recorder),
) -> Option<()> {
    let count = Some(storage.parts(0).1.count).filter(|&count| count != NONE)?;
    let wanted = count.saturating_add(spans.len().saturating_sub(recorded.len()));
    let (entries, ends) = storage.parts(wanted);
    if wanted > entries.len() {
        ends.count = recover(entries, last, search)?;
        last = if ends.count == 0 { NONE } else { 0 };
    }
    let mut recorded = recorded.iter().peekable();
    for (group, span) in spans.enumerate() {
        if recorded.next_if(|&&next| next as usize == group).is_none() && span[0] != usize::MAX {
            last = ends.push(entries, Entry { link: last, group: group as u32, span });
        }
    }
    let entries = entries.get_mut(..ends.count)?;
    while let Some(entry) = entries.get_mut(last) {
        let before = core::mem::replace(&mut entry.link, ends.first);
        (ends.first, last) = (last, before);
    }
    Some(())
}

/// Fills `storage` by `search`, which gives the groups and the last entry. The `recorded` groups,
/// which ascend, are those that the search enters itself.
#[doc(hidden)]
#[inline]
pub fn record<T: Found>(
    storage: &mut impl Entries,
    recorded: &[u16],
    mut search: impl FnMut(Recorder) -> Option<(T, usize)>,
) -> Result<Option<T>, HistoryFull> {
    *storage.parts(0).1 = Ends::EMPTY;
    let Some((found, last)) = search(Recorder(storage)) else { return Ok(None) };
    seal(storage, last, found.spans(), recorded, &mut |log| _ = search(log)).ok_or(HistoryFull)?;
    Ok(Some(found))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::History;

    #[test]
    fn a_search_that_uses_up_the_numbers_finds_the_history_full() {
        let (mut history, entry) = (History::<4>::new(), Entry { link: NONE, group: 1, span: [0; 2] });
        history.parts(0).1.count = NONE - 1;
        let last = (0..3).map(|_| history.push(entry)).last().unwrap();
        assert_eq!(seal(&mut history, last, [].into_iter(), &[], &mut |_| {}), None);
    }
}
