//! What a plan is made of: the shortcuts that it may take, and the filters as the runtime's driver takes them.
//!
//! A pattern has up to three searches: for its groups, for the bounds of a match alone, and for whether there is one.
//! They share one [`Filters`], which has the tables, and their [`Bounds`](bounds::Bounds). Each has its own [`Steps`],
//! which say how it uses the filters and are small enough for the optimizer to fold into the search.

use crate::{
    bounds,
    filter::{self, Exact},
    lazy::LazySearch,
    record::{plain_record, record},
    registers::Group,
};
use Shortcut::*;

macro_rules! shortcuts {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)*) => {
        /// A mechanism that a plan can do without. None changes an answer, and each can be switched off alone. That is
        /// how the tests compare a search with and without it, and how `bench/gains` measures what `docs/internals.md`
        /// says it gains.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub enum Shortcut { $($(#[$doc])* $variant,)* }

        pub const SHORTCUTS: &[(&str, Shortcut)] = &[$(($name, $variant)),*];
    };
}

shortcuts! {
    Bounds = "length_bounds",
    /// The same step tests the first byte for an anchored pattern.
    FirstByte = "first_byte",
    Reverse = "reverse_search",
    Prefilter = "prefilter",
    /// This and the next three are the kinds of needle.
    Literal = "literal",
    Teddy = "teddy",
    Hashes = "hashes",
    ClassRun = "class_run",
    /// A needle that has a prefix before it.
    InnerNeedle = "inner_needle",
    /// A needle that has the line break before `(?m)^`.
    LineStart = "line_start",
    /// A needle that has the text of look-around.
    AroundNeedle = "look_around_needle",
    Fallback = "fallback_prefilter",
    ExactSpan = "exact_span",
    /// The same for a run in text beyond ASCII.
    ExactWideRun = "exact_wide_run",
    ExactLiterals = "exact_literals",
    /// A DFA that is built at run time, before an engine that is slower or in its place.
    LazyDfa = "lazy_dfa",
    /// A leaner loop of it, with which `is_match` settles a line before anything else is set up.
    Glance = "lazy_glance",
    /// Filters for a stream.
    StreamFilters = "stream_filters",
    /// A search for `is_match` that stops as soon as a match is certain.
    Earliest = "earliest_match",
    /// One DFA for both the groups and the bounds of a match.
    SharedDfa = "shared_dfa",
    HotLoops = "hot_loops",
    Segments = "segments",
    AcceleratedStates = "accelerated_states",
    BitParallel = "bit_parallel",
    Batch = "batch",
    Trie = "trie",
    Switches = "switches",
    ShortRepeats = "short_repeats",
    AcceleratedRepeats = "accelerated_repeats",
    /// An index for the classes of characters beyond ASCII.
    ClassIndex = "class_index",
    SharedProperties = "shared_properties",
    SetPrefilter = "set_prefilter",
    SetTeddy = "set_teddy",
    SetBytes = "set_bytes",
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shortcuts(u64);

impl Shortcuts {
    pub const NONE: Self = Self(0);

    /// Those that bare metal leaves out. Flash and stack count for more there, and there are no vectors.
    pub const HOSTED_ONLY: Self = Self::of(&[
        FirstByte,
        Hashes,
        Fallback,
        ExactLiterals,
        StreamFilters,
        HotLoops,
        Segments,
        AcceleratedStates,
        BitParallel,
        Batch,
        SetTeddy,
    ]);

    /// Those that need the cache of lazy DFAs, which no embedded system has, with an operating system or without.
    pub const CACHED: Self = Self::of(&[Reverse, LazyDfa]);

    /// The only ones that `optimize = size` keeps.
    pub const KEPT_FOR_SIZE: Self = Self::of(&[Trie, Switches, ShortRepeats, AcceleratedRepeats, SharedProperties]);

    /// Those that stand before an engine. Without them it reads all the input.
    pub const FILTERS: Self =
        Self::of(&[Bounds, FirstByte, Reverse, Prefilter, LazyDfa, StreamFilters, Earliest, BitParallel, SetPrefilter]);

    /// Those whose tables are only there for speed.
    pub const SPEED: Self = Self::FILTERS.and(Self::of(&[Segments, AcceleratedStates, Batch]));

    /// What a plan gives up, in turn, until it keeps to `max_bytes` and the other limits on size. A shared property can
    /// be larger than a table of the pattern's own.
    pub const RETREATS: [Self; 3] = [Self::NONE, Self::SPEED, Self::SPEED.and(Self::of(&[SharedProperties]))];

    pub const fn of(mut shortcuts: &[Shortcut]) -> Self {
        let mut bits = 0;
        while let [first, rest @ ..] = shortcuts {
            (bits, shortcuts) = (bits | 1 << *first as u32, rest);
        }
        Self(bits)
    }

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub const fn has(self, shortcut: Shortcut) -> bool {
        self.0 >> shortcut as u32 & 1 != 0
    }
}

plain_record!(Group {
    fn emit(&self, source: &mut dyn core::fmt::Write) -> core::fmt::Result {
        write!(source, "rt::{self:?}")
    }
});

record! {
    #[derive(Default)]
    pub struct Filters<B> {
        /// Whether the input is UTF-8, in which no match starts inside a character.
        pub text: bool,
        pub prefilter: Option<filter::Prefilter<B>>,
        /// How to tell a match from the prefilter's needle alone.
        pub exact: Option<Exact<B>>,
        /// A second prefilter, for input in which the first finds too many false positives. An anchored pattern may have
        /// this one alone, to reject lines.
        pub fallback: Option<filter::Prefilter<B>>,
    }
}

impl<B> Filters<B> {
    /// Whether the fallback is a literal, whose search is so fast that it takes turns with the prefilter.
    #[inline(always)]
    pub fn has_peer(&self) -> bool {
        matches!(self.fallback, Some(filter::Prefilter { needle: filter::Needle::Literal(_), .. }))
    }
}

record! {
    /// In the order in which they are taken. The prefilters come before the lazy DFA.
    #[derive(Default)]
    pub struct Steps {
        pub reverse: Option<ReverseSearch>,
        pub unfiltered: Option<Unfiltered>,
        pub lazy: Option<LazySearch>,
        /// Present if the bounds of a match are all that this search wants, so that a filter which knows them may give
        /// the answer. It says which registers they go to.
        pub answer: Option<Group>,
    }
}

/// The lines on which `is_match` does without the prefilter, since its needle is a run that the engine comes to sooner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unfiltered {
    /// All, for a run that is everywhere, as `\w{3}` is.
    Always,
    /// Those that start with a byte of the run. Prose is full of `[a-z ]{10}`, but a log may have none.
    InRun,
}

plain_record!(Unfiltered, "Unfiltered::");

record! {
    /// How one search uses the backward lazy DFA.
    pub struct ReverseSearch {
        /// The most bytes that are read backwards of input that is no longer than a [`RECORD`](crate::filter::RECORD).
        pub most_read: u16,
        /// Whether the DFA accepts just what the pattern does, so that the start which it finds is that of the match.
        pub exact: bool,
        /// Whether any match will do, so that it may stop at the first start that it finds.
        pub any: bool,
        /// Whether a record is first searched for the prefilter's needle, since the DFA would read most of one without it.
        pub needle_first: bool,
    }
}

/// Those of a pattern that has none, for bytes and for text.
pub const NO_FILTERS: Filters<&[u8]> = Filters { text: false, prefilter: None, exact: None, fallback: None };
pub const NO_TEXT_FILTERS: Filters<&[u8]> = Filters { text: true, ..NO_FILTERS };

impl Steps {
    /// The filters that a search takes, in the order of the driver.
    pub fn taken(
        &self,
        bounds: Option<bounds::Bounds>,
        filters: &Filters<&[u8]>,
    ) -> impl Iterator<Item = Shortcut> + use<> {
        let exact = filters.exact.filter(|_| self.answer.is_some());
        let steps = [
            (Bounds, bounds.is_some_and(|bounds| bounds.shortest > 1 || bounds.from_end.is_some())),
            (FirstByte, bounds.is_some_and(|bounds| bounds.first != bounds::Bounds::ANY)),
            (Reverse, self.reverse.is_some()),
            (Prefilter, filters.prefilter.is_some()),
            (ExactSpan, matches!(exact, Some(Exact::Span(_)))),
            (ExactLiterals, matches!(exact, Some(Exact::Literals(_)))),
            (Fallback, filters.fallback.is_some()),
            (LazyDfa, self.lazy.is_some()),
        ];
        steps.into_iter().filter(|step| step.1).map(|step| step.0)
    }
}
