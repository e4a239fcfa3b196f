//! Checks what the real macros make of the source that the build script writes.

mod around;
mod definitions;
pub mod fixtures;
mod model;
mod naive;
mod regexes;
mod runs;
mod sets;
mod shortcuts;
mod stack;
#[path = "../../support/mod.rs"]
mod support;
mod tuples;

pub use around::{Recipe, check_guarded, check_guarded_set};
pub use definitions::{Run, check_definitions};
pub use model::{Kind, choices};
pub use regexes::{
    Make, Subject, check_cases, check_covered, check_large, check_lazy, check_lists, check_packed, check_random,
    check_records, check_search, subject,
};
pub use sets::check_sets;
pub use shortcuts::{check_filtered, check_languages};
pub use stack::{Methods, Searcher, check_stack, haystack};
pub use tuples::{Member, Tuple, check_tuples};

use std::ops::Range;
use tdfa::Haystack;

pub trait FromBytes: Haystack {
    /// Some lexer of this input with the extras `X`.
    type Other<X>: for<'h> tdfa::Lexer<'h, Haystack = Self, Extras = X>;

    fn from_bytes(bytes: &[u8]) -> &Self;
    /// # Safety
    ///
    /// For text, `bytes` must be UTF-8.
    unsafe fn from_valid(bytes: &[u8]) -> &Self;
    /// The part in `span`, if that is in bounds and splits no character.
    fn checked(&self, span: Range<usize>) -> Option<&Self>;
}

impl FromBytes for str {
    type Other<X> = runs::OtherText<X>;

    fn from_bytes(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }

    #[inline(always)]
    unsafe fn from_valid(bytes: &[u8]) -> &Self {
        // SAFETY: the caller sees to it.
        unsafe { str::from_utf8_unchecked(bytes) }
    }

    fn checked(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }
}

impl FromBytes for [u8] {
    type Other<X> = runs::OtherBytes<X>;

    fn from_bytes(bytes: &[u8]) -> &Self {
        bytes
    }

    #[inline(always)]
    unsafe fn from_valid(bytes: &[u8]) -> &Self {
        bytes
    }

    fn checked(&self, span: Range<usize>) -> Option<&Self> {
        self.get(span)
    }
}

/// The program that checks the conformance cases on one variant.
#[macro_export]
macro_rules! conformance {
    ($variant:literal) => {
        use $crate::{Make, subject};

        static COMPILED: &[(&str, bool, Make)] = include!(concat!(env!("OUT_DIR"), "/", $variant, ".rs"));

        fn main() {
            $crate::check_cases($variant, COMPILED);
        }
    };
}

/// The program that checks the random definitions of one kind.
#[macro_export]
macro_rules! definitions {
    ($kind:ident, $file:literal) => {
        use $crate::{Kind, Run, fixtures::*};

        #[allow(dead_code, reason = "only `Debug` reads the fields")]
        #[allow(clippy::duplicated_attributes, reason = "clippy takes any two byte strings for the same")]
        static COMPILED: (u64, &[&[Run]]) = include!(concat!(env!("OUT_DIR"), "/", $file, ".rs"));

        fn main() {
            $crate::check_definitions(Kind::$kind, COMPILED.0, COMPILED.1);
        }
    };
}
