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
#[doc(hidden)]
pub mod engine;
mod haystack;
mod history;
mod iter;
mod lexer;
mod parse;
mod regex;
mod replace;
mod set;
mod stream;

#[cfg(feature = "alloc")]
pub use captures::CaptureLocations;
pub use captures::{AnyCaptures, Captures, Groups, Match, SubCaptureMatches};
pub use haystack::Haystack;
#[cfg(feature = "alloc")]
pub use history::GrowingHistory;
pub use history::{History, HistoryFull, HistorySpans, HistoryStorage};
pub use iter::{CaptureMatches, CaptureNames, Matches, Split, SplitN};
pub use lexer::{AnyLexer, HasExtras, LexError, Lexer, Paused, Tokens, Verdict};
pub use parse::{Collection, List, Parse, ParseError, ParseFailure, ParseIter};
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
        captures::{ANY, Captures, NAMELESS, Names, Outline},
        count::{Compiled, Written, counted},
        engine::{
            alphabet::Alphabet,
            around::{
                Contexts,
                judge::Judge,
                judged::{JudgedBacktracker, JudgedTrie},
            },
            backtrack::{
                Backtracker,
                sets::{Set, Skip},
            },
            barrier::{looked_up, opaque, unset},
            batch::Batch,
            code::{Code, with_vectors},
            dense::Dense,
            ints::{Aligned, Ints},
            lanes::{Lanes, Native},
            machine::{Attempt, Cursor, Log, Machine, NoLog, Outcome, Surroundings},
            nfa::{Nfa, closure::Shape, glushkov::Glushkov},
            packed::Packed,
            registers::Group,
            search::{
                Function,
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
                tail::{Reading, Tail},
                whole::{Whole, Wide},
            },
            segment::is_run,
            set::{
                Screen,
                gates::Gates,
                steps::{Chain, Entered, Then},
                words::Words,
            },
            skip::Skips,
            stencil::{Known, Stencil, Trust, with_stencil},
            trie::Trie,
        },
        history::{Gaps, Recorder, Spare, record as record_history},
        iter::Walk,
        lexer::{Batched, Step, Switch},
        parse::{
            Found,
            convert::{FromPart, Parsed, Taken, no_cause},
            failure::{Cause, Probe},
            field::Field,
            gaps::{Gapped, Items, Plain, has_gaps, has_items, without_gaps},
            report::Report,
        },
        regex::{FRAMES, Parts, Regex, stack_bytes},
        set::{Member, SetParts, lend},
        stream::{Memory, Session, Skipper},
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
