//! Many patterns that are tried together.
//!
//! As with a `Regex`, the methods are always inlined, so that the linker drops the automata for groups
//! unless `first` is called, and the others unless they are.

mod matches;

pub use matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};

use crate::{
    captures::{AnyCaptures, Outline},
    driver::Search,
    haystack::{Haystack, clone},
    machine::registers::Group,
    set_prefilter::{self, SetPrefilter},
};
use core::{fmt, marker::PhantomData};

/// Lends the memory for the set prefilter, and the registers for one search.
type Lend = fn(&mut dyn FnMut(&mut [u32], &mut [usize]));

#[doc(hidden)]
pub fn lend<const MEMORY: usize, const REGISTERS: usize>(borrower: &mut dyn FnMut(&mut [u32], &mut [usize])) {
    borrower(&mut [0; MEMORY], &mut [0; REGISTERS]);
}

/// One search of one pattern, and how many registers it has.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct MemberSearch(pub &'static dyn Search, pub usize);

impl MemberSearch {
    /// It takes its registers from the start of `room`.
    #[inline(always)]
    fn matches(self, input: &[u8], at: usize, room: &mut [usize]) -> bool {
        room.get_mut(..self.1).is_some_and(|registers| {
            registers.fill(usize::MAX);
            self.0.matches(input, at, registers)
        })
    }
}

/// How one pattern finds its groups.
#[doc(hidden)]
pub struct Member {
    pub search: MemberSearch,
    /// Each with whether it is sure to take part.
    pub groups: &'static [(Group, bool)],
    pub outline: Outline,
}

impl Member {
    fn spans(&self, registers: &[usize]) -> impl ExactSizeIterator<Item = [usize; 2]> {
        self.groups
            .iter()
            .map(|&(group, sure)| if sure { group.read_present(registers) } else { group.read(registers) })
    }

    /// For [`Outline::again`].
    pub fn again<const REGISTERS: usize>(&self, input: &[u8], at: usize, group: usize) -> Option<[usize; 2]> {
        let mut registers = [0; REGISTERS];
        self.search.matches(input, at, &mut registers).then(|| self.spans(&registers).nth(group))?
    }
}

/// What the macro fills in. A pattern that is just a word of the set prefilter has no search of its own.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct SetParts {
    pub patterns: &'static [&'static str],
    pub prefilter: Option<&'static SetPrefilter<'static>>,
    /// For each pattern, whether it matches, and its groups.
    pub tests: &'static [Option<&'static MemberSearch>],
    pub members: &'static [Option<&'static Member>],
    pub lend: Lend,
    pub table_bytes: usize,
    pub stack_bytes: usize,
}

impl SetParts {
    /// As [`Parts::regex`](crate::regex::Parts::regex).
    pub const fn set<H: ?Sized>(self) -> RegexSet<H> {
        RegexSet(self, PhantomData)
    }
}

/// A list of patterns, as `set!` compiles it. It tells which of them match.
///
/// Any number of threads can share it, and a search takes time linear in the haystack.
///
/// ```
/// use tdfa::{RegexSet, set};
///
/// static ROUTES: RegexSet = set!([r"^/user/(\d+)$", "^/user/", r"\.png$"]);
///
/// assert!(ROUTES.matches("/user/me.png").iter().eq([1, 2]));
/// let (route, caps) = ROUTES.first("/user/7").unwrap();
/// assert_eq!((route, &caps[1]), (0, "7"));
/// ```
pub struct RegexSet<H: ?Sized = str>(SetParts, PhantomData<fn(&H)>);

clone!(copy [] RegexSet<H>);

impl<H: Haystack + ?Sized> RegexSet<H> {
    /// The set with no pattern.
    ///
    /// ```
    /// assert!(!<tdfa::RegexSet>::empty().is_match(""));
    /// ```
    pub const fn empty() -> Self {
        SetParts::set(SetParts {
            patterns: &[],
            prefilter: None,
            tests: &[],
            members: &[],
            lend: |_| {},
            table_bytes: 0,
            stack_bytes: 0,
        })
    }

    /// Gives `matched` the patterns that match from `start` on, with the registers of their `search`. It
    /// returns how many of the first patterns still matter.
    #[inline(always)]
    fn search(
        &self,
        (haystack, start): (&H, usize),
        search: impl Fn(usize) -> Option<MemberSearch>,
        mut matched: impl FnMut(usize, &[usize]) -> usize,
    ) {
        let (input, at, prefilter, count) = (haystack.octets(), haystack.boundary(start), self.0.prefilter, self.len());
        let Some(rest) = input.get(at..) else { return };
        (self.0.lend)(&mut |memory, registers| {
            let mut visit = |pattern| match search(pattern).is_none_or(|search| search.matches(input, at, registers)) {
                true => matched(pattern, registers),
                false => count,
            };
            match prefilter {
                Some(prefilter) => set_prefilter::select(prefilter, rest, memory, &mut visit),
                None => _ = (0..count).any(|pattern| visit(pattern) <= pattern),
            }
        });
    }

    /// The same without groups.
    #[inline(always)]
    fn test(&self, haystack: &H, start: usize, mut matched: impl FnMut(usize) -> usize) {
        let tests = self.0.tests;
        self.search((haystack, start), |pattern| tests.get(pattern)?.copied(), |pattern, _| matched(pattern));
    }

    /// Whether any pattern matches anywhere in `haystack`.
    ///
    /// ```
    /// assert!(tdfa::set!(["^a", "b$"]).is_match("cab"));
    /// ```
    #[inline(always)]
    pub fn is_match(&self, haystack: &H) -> bool {
        self.is_match_at(haystack, 0)
    }

    /// Whether any has a match that starts at `start` or later, as for [`find_at`](crate::Regex::find_at).
    ///
    /// ```
    /// assert!(!tdfa::set!([r"\bchew", "^c"]).is_match_at("eschew", 2));
    /// ```
    #[inline(always)]
    pub fn is_match_at(&self, haystack: &H, start: usize) -> bool {
        let mut any = false;
        self.test(haystack, start, |_| {
            any = true;
            0
        });
        any
    }

    /// The patterns that match anywhere in `haystack`.
    ///
    /// ```
    /// assert!(tdfa::set!(["b", "c", "a"]).matches("ab").iter().eq([0, 2]));
    /// ```
    #[inline(always)]
    pub fn matches(&self, haystack: &H) -> SetMatches {
        self.matches_at(haystack, 0)
    }

    /// The patterns that have a match that starts at `start` or later.
    ///
    /// ```
    /// assert!(tdfa::set!(["b", "c", "a"]).matches_at("ab", 1).iter().eq([0]));
    /// ```
    #[inline(always)]
    pub fn matches_at(&self, haystack: &H, start: usize) -> SetMatches {
        let mut matches = SetMatches::none_of(self.len());
        self.test(haystack, start, |pattern| {
            matches.insert(pattern);
            usize::MAX
        });
        matches
    }

    /// The first pattern in the list that matches anywhere, and the groups of its leftmost match.
    ///
    /// ```
    /// let (pattern, caps) = tdfa::set!(["([0-9]+)ms", "[a-z]+"]).first("in 20ms").unwrap();
    /// assert_eq!((pattern, &caps[1]), (0, "20"));
    /// ```
    #[inline(always)]
    pub fn first<'h>(&self, haystack: &'h H) -> Option<(usize, AnyCaptures<'h, H>)> {
        static WORD: Outline = Outline { names: &[], count: 1, again: None };
        let (members, mut word, mut found) = (self.0.members, None, None);
        let member = |pattern: usize| *members.get(pattern)?;
        self.search(
            (haystack, 0),
            |pattern| member(pattern).map(|member| member.search),
            |pattern, registers| {
                word = member(pattern).is_none().then_some(pattern);
                found = member(pattern)
                    .map(|member| (pattern, AnyCaptures::gather(haystack, &member.outline, member.spans(registers))));
                pattern
            },
        );
        let Some(pattern) = word else { return found };
        Some((
            pattern,
            WORD.any_captures(haystack, [set_prefilter::locate(self.0.prefilter?, haystack.octets(), pattern)?]),
        ))
    }

    /// The number of patterns.
    ///
    /// ```
    /// assert_eq!(tdfa::set!(["a", "a"]).len(), 2);
    /// ```
    #[inline(always)]
    pub const fn len(&self) -> usize {
        self.0.patterns.len()
    }

    /// Whether there is no pattern.
    ///
    /// ```
    /// assert!(tdfa::set!([]).is_empty());
    /// ```
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        self.0.patterns.is_empty()
    }

    /// The patterns, each as [`Regex::as_str`](crate::Regex::as_str) gives it.
    ///
    /// ```
    /// assert_eq!(tdfa::set!(["a+", "b"]).patterns(), ["a+", "b"]);
    /// ```
    #[inline(always)]
    pub const fn patterns(&self) -> &'static [&'static str] {
        self.0.patterns
    }

    /// The bytes of all the tables. A program links only those that its calls use.
    ///
    /// ```
    /// const REPLIES: tdfa::bytes::RegexSet = tdfa::set!([b"^OK", b"^ERROR"], optimize = size);
    /// const _: () = assert!(REPLIES.table_bytes() <= 400);
    /// ```
    #[inline(always)]
    pub const fn table_bytes(&self) -> usize {
        self.0.table_bytes
    }

    /// An upper bound on the stack that a search takes in an optimized build, whatever the haystack.
    ///
    /// ```
    /// const REPLIES: tdfa::bytes::RegexSet = tdfa::set!([b"^OK", b"^ERROR"], optimize = size);
    /// const _: () = assert!(REPLIES.stack_bytes() <= 4096);
    /// ```
    #[inline(always)]
    pub const fn stack_bytes(&self) -> usize {
        self.0.stack_bytes
    }
}

impl<H: Haystack + ?Sized> Default for RegexSet<H> {
    fn default() -> Self {
        Self::empty()
    }
}

impl<H: ?Sized> fmt::Debug for RegexSet<H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "RegexSet({:?})", self.0.patterns)
    }
}
