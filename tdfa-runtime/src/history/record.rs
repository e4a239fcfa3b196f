//! Filling a history.
//!
//! During a search the entries are the papers' prefix tree: each is a span and links to the entry
//! before it on its path, so a whole history is copied by copying one register. After a match, the
//! winning path is moved to the front, oldest first. If no path has lost, it is there already.
//!
//! Paths that lose take entries too, and may crowd out the winner's. Entries are numbered whether
//! or not they fit, and a search is repeatable, so the winning path can then still be recovered from
//! its end: each repeat keeps only the entries just before the oldest that is known.

use super::HistoryError;
use crate::{Captures, Haystack, Match, machine::Log};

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
    /// Keeps an entry if it can, and returns its number. The parts are apart so as to be passed in registers.
    fn push(&mut self, link: usize, group: u32, start: usize, end: usize) -> usize;
}

/// What a history keeps besides its entries.
#[derive(Clone, Copy, Debug)]
pub struct Ends {
    /// How many entries have been pushed.
    pub count: usize,
    /// How many are on the winning path, once that is at the front.
    pub path: usize,
    /// Zero while each entry links to the one before it.
    strays: usize,
}

impl Ends {
    pub const EMPTY: Self = Self { count: 0, path: 0, strays: 0 };

    /// Takes the next number, and stores `entry` if that is an index of `entries`.
    #[inline]
    pub fn push(&mut self, entries: &mut [Entry], entry: Entry) -> usize {
        let number = self.count;
        let Some(slot) = entries.get_mut(number) else { return next_number(&mut self.count) };
        (*slot, self.count) = (entry, number + 1);
        self.strays |= entry.link.wrapping_add(1) ^ number;
        number
    }
}

pub trait Entries {
    fn target(&mut self) -> Target<'_>;

    /// The entries, of which there are at least `wanted` if there can be.
    fn parts(&mut self, wanted: usize) -> (&mut [Entry], &mut Ends);
}

/// Any storage, as the engines write to it.
#[doc(hidden)]
pub struct Recorder<'l>(Target<'l>);

pub enum Target<'l> {
    /// Room that does not grow, which is written with no call.
    Fixed(&'l mut [Entry], &'l mut Ends),
    Other(&'l mut dyn Sink),
}

impl Log for Recorder<'_> {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn append(&mut self, parent: usize, group: u32, span @ [start, end]: [usize; 2]) -> usize {
        match &mut self.0 {
            Target::Fixed(entries, ends) => ends.push(entries, Entry { link: parent, group, span }),
            Target::Other(sink) => {
                core::hint::cold_path();
                sink.push(parent, group, start, end)
            }
        }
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
struct Newest<'e> {
    entries: &'e mut [Entry],
    top: usize,
    count: usize,
}

impl Sink for Newest<'_> {
    fn push(&mut self, link: usize, group: u32, start: usize, end: usize) -> usize {
        if let Some(slot) = self.top.checked_sub(self.count).and_then(|index| self.entries.get_mut(index)) {
            *slot = Entry { link, group, span: [start, end] };
        }
        next_number(&mut self.count)
    }
}

/// The groups of a match.
pub trait GroupSpans {
    /// The start of one that took no part is unset.
    fn spans(&self) -> impl ExactSizeIterator<Item = [usize; 2]>;
}

impl<T: AsRef<[[usize; 2]]>> GroupSpans for T {
    fn spans(&self) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.as_ref().iter().copied()
    }
}

impl<const N: usize, H: Haystack + ?Sized> GroupSpans for Captures<'_, N, H> {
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

/// Puts the path that ends at `last` alone at the start of `entries`, oldest first. Returns its length.
#[cold]
fn recover(entries: &mut [Entry], mut last: usize, search: &mut dyn FnMut(Recorder)) -> Option<usize> {
    let mut kept = 0;
    while last != NONE {
        let (start, top) = (kept, last);
        let room = entries.get_mut(start..).filter(|room| !room.is_empty())?;
        search(Recorder(Target::Other(&mut Newest { entries: room, top, count: 0 })));
        while let Some(&entry) = top.checked_sub(last).and_then(|back| entries.get(start.checked_add(back)?)) {
            *entries.get_mut(kept)? = entry;
            (last, kept) = (entry.link, kept + 1);
        }
    }
    // `reverse` would link a panic.
    let mut path = entries.get_mut(..kept)?;
    while let [first, between @ .., last] = path {
        core::mem::swap(first, last);
        path = between;
    }
    Some(kept)
}

/// The same where `entries` are all that the search made.
fn gather(entries: &mut [Entry], mut last: usize) -> Option<usize> {
    // An entry comes after the one that it links to, so with the links turned round none is overwritten too soon.
    let (mut next, mut kept) = (NONE, 0);
    while let Some(entry) = entries.get_mut(last) {
        (last, next) = (core::mem::replace(&mut entry.link, next), last);
    }
    while let Some(&entry) = entries.get(next) {
        *entries.get_mut(kept)? = entry;
        (next, kept) = (entry.link, kept + 1);
    }
    Some(kept)
}

/// Adds the `spans` of the groups that are not `recorded` to the path that ends at `last`, and makes
/// that path readable. `search` must do again what filled the storage.
fn seal(
    storage: &mut dyn Entries,
    last: usize,
    spans: impl ExactSizeIterator<Item = [usize; 2]>,
    mut recorded: &[u16],
    search: &mut dyn FnMut(Recorder),
) -> Option<()> {
    let count = Some(storage.parts(0).1.count).filter(|&count| count != NONE)?;
    let wanted = count.saturating_add(spans.len().saturating_sub(recorded.len()));
    let (entries, ends) = storage.parts(wanted);
    let mut path = match entries.get_mut(..count) {
        Some(_) if ends.strays == 0 => last.wrapping_add(1),
        Some(all) => gather(all, last)?,
        None => recover(entries, last, search)?,
    };
    for (group, span) in spans.enumerate() {
        match recorded {
            [next, later @ ..] if *next as usize == group => recorded = later,
            _ if span[0] == usize::MAX => {}
            _ => (*entries.get_mut(path)?, path) = (Entry { link: NONE, group: group as u32, span }, path + 1),
        }
    }
    ends.path = path;
    Some(())
}

/// Fills `storage` by `search`, which gives the groups and the last entry. The `recorded` groups,
/// which ascend, are those that the search enters itself.
#[doc(hidden)]
#[inline]
pub fn record<T: GroupSpans>(
    storage: &mut impl Entries,
    recorded: &[u16],
    mut search: impl FnMut(Recorder) -> Option<(T, usize)>,
) -> Result<Option<T>, HistoryError> {
    *storage.parts(0).1 = Ends::EMPTY;
    let Some((found, last)) = search(Recorder(storage.target())) else { return Ok(None) };
    seal(storage, last, found.spans(), recorded, &mut |log| _ = search(log)).ok_or(HistoryError::HistoryFull)?;
    Ok(Some(found))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::History;

    #[test]
    fn a_search_that_uses_up_the_numbers_finds_the_history_full() {
        let mut history = History::<4>::new();
        history.parts(0).1.count = NONE - 1;
        let last = (0..3).map(|_| Recorder(history.target()).append(NONE, 1, [0; 2])).last().unwrap();
        assert_eq!(seal(&mut history, last, [].into_iter(), &[], &mut |_| {}), None);
    }
}
