//! The procedural macros of [`tdfa`](https://docs.rs/tdfa). Depend on that crate, which
//! re-exports and documents them.

#![forbid(unsafe_code)]

use proc_macro::{Delimiter, Group, TokenStream, TokenTree};
use tdfa_codegen::{Macro, Target};

/// A plan depends on the target, which a macro cannot see. So each target has macros of its own, and `tdfa` picks among
/// them by `cfg`.
macro_rules! for_target {
    ($target:ident: $expand:ident $stream:ident $parse:ident $lexer:ident) => {
        /// The macro that the first word of the input names.
        #[doc(hidden)]
        #[proc_macro]
        pub fn $expand(input: TokenStream) -> TokenStream {
            Macro::expand_named(input, Target::$target)
        }

        #[doc(hidden)]
        #[allow(non_snake_case)]
        #[proc_macro_derive($stream, attributes(__tdfa_stream))]
        pub fn $stream(input: TokenStream) -> TokenStream {
            Macro::StreamPattern.expand(input, Target::$target)
        }

        /// `docs/parse.md` in the repository is the manual.
        #[allow(non_snake_case)]
        #[proc_macro_derive($parse, attributes(tdfa))]
        pub fn $parse(input: TokenStream) -> TokenStream {
            Macro::Parse.expand(input, Target::$target)
        }

        /// `docs/lexer.md` in the repository is the manual.
        #[allow(non_snake_case)]
        #[proc_macro_derive($lexer, attributes(tdfa))]
        pub fn $lexer(input: TokenStream) -> TokenStream {
            Macro::Lexer.expand(input, Target::$target)
        }
    };
}

for_target!(Hosted: expand StreamPattern Parse Lexer);
for_target!(Embedded: embedded_expand EmbeddedStreamPattern EmbeddedParse EmbeddedLexer);
for_target!(BareMetal: bare_metal_expand BareMetalStreamPattern BareMetalParse BareMetalLexer);
for_target!(SixteenBit: sixteen_bit_expand SixteenBitStreamPattern SixteenBitParse SixteenBitLexer);

// These three compile no pattern, so any target will do.

#[doc(hidden)]
#[proc_macro]
pub fn not_a_pattern(input: TokenStream) -> TokenStream {
    Macro::NotAPattern.expand(input, Target::Hosted)
}

#[doc(hidden)]
#[proc_macro]
pub fn unicode(input: TokenStream) -> TokenStream {
    Macro::Unicode.expand(input, Target::Hosted)
}

/// `docs/syntax.md` in the repository is the manual.
#[proc_macro_attribute]
pub fn pattern(options: TokenStream, item: TokenStream) -> TokenStream {
    let input = [TokenTree::from(Group::new(Delimiter::Bracket, options))].into_iter().chain(item).collect();
    Macro::Pattern.expand(input, Target::Hosted)
}
