//! The runtime of [`tdfa`](https://docs.rs/tdfa). Depend on that crate, which re-exports this one.
//!
//! It is `no_std` and needs no allocator. Nothing that matches recurses, allocates or panics.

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
mod lexer;
mod parse;
mod regex;
mod replace;
mod set;
mod stream;
mod target;
mod walk;

// What runs the tables. Nothing in these is for users: the compiler writes the formats, and expansions name them.
#[doc(hidden)]
pub mod around;
#[doc(hidden)]
pub mod engine;
#[doc(hidden)]
pub mod filter;
#[doc(hidden)]
pub mod lanes;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod screen;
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
        around::{Contexts, judge::Judge},
        captures::{Captures, NAMELESS, Names, Outline, optional_part, part},
        count::{Compiled, Written, counted},
        engine::{
            backtrack::{
                Backtracker,
                judged::JudgedBacktracker,
                sets::{Set, Skip},
            },
            code::{Code, with_vectors},
            dense::{Dense, segment::is_run},
            nfa::{Nfa, closure::Shape, glushkov::Glushkov},
            packed::Packed,
            trie::{JudgedTrie, Trie},
        },
        filter::{
            Function,
            anchor::matches_at,
            bounds::Bounds,
            buckets::Buckets,
            earliest::by_windows,
            hashes::Hashes,
            literal::{Literal, Masked},
            needle::Needle,
            prefilter::Prefilter,
            probes::Probes,
            rival::Rival,
            run::Run,
            sieve::Sieve,
            tail::{Tail, TailReading},
            whole::{Whole, Wide},
        },
        history::{Gaps, Recorder, Spare, record as record_history},
        include::same_bytes,
        lanes::{Lanes, Native, skip::Skips},
        lexer::{
            Batched, Step, Switch,
            error::FromLexError,
            retry::{CloneOf, Cloner, NoClone},
        },
        machine::{
            Attempt, Cursor, Log, Machine, NoLog, Outcome, Reach, Surroundings,
            alphabet::Alphabet,
            barrier::{looked_up, opaque, unset},
            ints::{Aligned, Ints},
            registers::Group,
        },
        parse::{
            Found,
            field::{
                Field,
                convert::{FromPart, Parsed, Taken},
                number::{OtherScalar, Scalar, ScalarOf},
            },
            gaps::{Gapped, Items, Plain, has_gaps, has_items, without_gaps},
            origin::Origin,
        },
        regex::{Parts, Regex, stack_bytes},
        screen::{Screen, gates::Gates, words::Words},
        set::{
            Member, SetParts, lend,
            steps::{Chain, Entered, Then},
        },
        shortcut::{
            batch::Batch,
            stencil::{Known, Stencil, Trust, with_stencil},
        },
        stream::{Memory, Session, Skipper},
        walk::Walk,
    };
    pub use core::{
        option::Option::{self, None, Some},
        result::Result::{self, Err, Ok},
    };

    pub type Flag = bool;
    pub type Offset = usize;
    pub type Text = str;
    pub type Bytes = [u8];
    pub const UNSET: usize = usize::MAX;
}
