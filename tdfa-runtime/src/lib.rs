//! The runtime of [`tdfa`](https://docs.rs/tdfa). Depend on that crate, which re-exports this one.
//!
//! It is `no_std` and needs no allocator. Nothing that matches recurses, allocates or panics.
//!
//! To see how a search runs, start at the module `driver`.

#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

pub mod bytes;
mod captures;
mod count;
mod haystack;
mod history;
mod include;
mod iter;
mod iteration;
mod lexer;
mod parse;
mod regex;
mod replace;
mod set;
mod stream;
mod target;

// What runs the tables. Nothing in these is for users: the compiler writes the formats, and expansions name them.
#[doc(hidden)]
pub mod around;
#[doc(hidden)]
pub mod driver;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod filter;
#[doc(hidden)]
pub mod lanes;
#[cfg(all(target_has_atomic = "32", not(target_os = "none")))]
#[doc(hidden)]
pub mod lazy;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod set_prefilter;
#[doc(hidden)]
pub mod shortcut;

pub use captures::{AnyCaptures, Captures, Groups, Match, SubCaptureMatches};
pub use haystack::Haystack;
#[cfg(feature = "alloc")]
pub use history::GrowingHistory;
pub use history::{History, HistoryError, HistorySpans, HistoryStorage};
pub use iter::{CaptureMatches, CaptureNames, Matches, Split, SplitN};
pub use lexer::{LexError, Lexer, Paused, Tokens, Verdict};
pub use parse::{Collection, List, Parse, ParseError, ParseIter, Reason};
#[cfg(feature = "alloc")]
pub use regex::CaptureLocations;
pub use regex::{AnyRegex, Regex};
pub use replace::{NoExpand, Replacer, ReplacerRef};
pub use set::{RegexSet, SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use stream::{Progress, Spans, Stream, StreamPattern};
#[cfg(feature = "std")]
pub use stream::{ReadError, ReadMatch, ReadMatches};

/// What expansions name. It changes together with the macros.
#[doc(hidden)]
pub mod __private {
    pub use crate::{
        around::{Contexts, InContext, assertion_dfa::AssertionDfas},
        captures::{Captures, NAMELESS, Names, Outline, optional_part, part},
        count::{Compiled, Written, counted},
        driver::{Plan, planned},
        engine::{
            Stack, Starts,
            anchor::matches_at,
            backtrack::{Backtracker, backtracking},
            code::{Code, Generated, with_vectors},
            dense::{Dense, Token, segment::is_run},
            first_end,
            nfa::Nfa,
            packed::Packed,
            reach, starts_at,
            trie::Trie,
        },
        filter::Filters,
        history::{Gaps, Recorder, Spare, record as record_history},
        include::same_bytes,
        iteration::Iteration,
        lanes::{Lanes, Native, accelerate::Accelerator},
        lexer::{
            Batched, Step, Switch,
            error::FromLexError,
            retry::{CloneOf, Cloner, NoClone},
        },
        machine::{
            Attempt, Cursor, Log, Machine, NoLog, Outcome, Reach, Surroundings,
            alphabet::Alphabet,
            barrier::{looked_up, opaque, unset},
            ints::Aligned,
            registers::{Group, optional, present},
        },
        parse::{
            Converted,
            field::{
                Field,
                convert::{FromPart, Parsed, Taken},
                number::{OtherScalar, Scalar, ScalarOf},
            },
            gaps::{Gapped, Items, Plain, has_gaps, has_items, without_gaps},
            origin::Origin,
        },
        regex::{Parts, Regex, stack_bytes},
        set::{Member, MemberSearch, SetParts, lend},
        set_prefilter::SetPrefilter,
        shortcut::{
            batch::Batch,
            bit_parallel::{BitParallel, BitParallelFirst, Known},
        },
        stream::{Memory, Session, StreamFilters},
    };
    #[cfg(all(target_has_atomic = "32", not(target_os = "none")))]
    pub use crate::{
        lazy::{self as lazy_cache, Lazy},
        regex::large::Large,
    };
    pub use core::{
        marker::PhantomData,
        option::Option::{self, None, Some},
        result::Result::{self, Err, Ok},
    };

    // Records are written with the names of their modules.
    pub use tdfa_format::*;

    pub type Flag = bool;
    pub type Offset = usize;
    pub type Text = str;
    pub type Bytes = [u8];
    pub const UNSET: usize = usize::MAX;
    pub const EMPTY: &[u8] = &[];
}
