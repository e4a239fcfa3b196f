//! Arguments mean what the same tokens do elsewhere in Rust.

use tdfa::{LexError, Lexer, Parse, Progress, Stream, Verdict, stream, tdfa};

#[test]
fn concat_spells_each_literal_as_the_real_one_does() {
    macro_rules! compare {
        ($($literal:literal)*) => {$(
            assert_eq!(tdfa!(concat!("[x", $literal, "x]")).as_str(), concat!("[x", $literal, "x]"));
        )*};
    }
    compare!(1E3 1e3 1e+3 1E+0_3f32 1_0.5_0 1. 0.50f64 1f32 007f64 007 0x1f 0x1f32 0xE3u8 0o17 0b1_1 1_000usize 'é' true);
    assert_eq!(tdfa!(concat!(1E-3, -1, -0x10, -2.5E1, false)).as_str(), concat!(1E-3, -1, -0x10, -2.5E1, false));
    macro_rules! passed {
        ($number:literal) => {
            tdfa!(r#concat!($number))
        };
    }
    assert_eq!([passed!(-7).as_str(), passed!(-1E3).as_str()], ["-7", "-1E3"]);
}

#[test]
fn a_comma_inside_an_expression_does_not_end_it() {
    fn through<A: std::str::FromStr, B: From<A>>(text: &str) -> Option<B> {
        text.parse::<A>().ok().map(B::from)
    }
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa("[a-z]", callback = move |token, _| Verdict::Emit(token), followed_by = "=")]
        Key(#[tdfa(with = |text| -> Result<char, std::char::ParseCharError> { text.parse() }, group = 0)] char),
        #[tdfa("=", callback = |token, tokens| if tokens.span().end < 3 && tokens.depth() > 0 || tokens.slice() == "!" { Verdict::Skip } else { Verdict::Emit(token) }, pop)]
        Equals,
        #[tdfa("[0-9]")]
        Digit(
            #[tdfa(with = |text| through::<u8, u16>(text.trim()), group = 0)] u16,
            #[tdfa(with = |text| text.len() < 2, group = 0)] bool,
        ),
    }
    let expected = [Ok(Token::Key('a')), Err(LexError::Unopened), Ok(Token::Digit(7, true))];
    assert!(Token::lex("a=7").map(|token| token.0).eq(expected));
}

#[test]
fn a_raw_name_is_the_plain_one() {
    #[derive(Debug, PartialEq, Lexer)]
    #[r#tdfa(r#policy = r#posix, r#allow(r#shadowed_rule), define(r#fn = "[0-9]"))]
    enum Token<'a> {
        #[tdfa(r#literal = "<", mode = r#main, push = r#type)]
        Open,
        #[tdfa("((?&fn))?!", mode(r#type), switch = r#other)]
        #[tdfa("((?&fn))?;", mode = other, switch = type)]
        Inside(#[tdfa(r#group = 1)] r#Option<&'a r#str>),
    }
    let mut tokens = Token::lex("<1!;");
    assert_eq!((tokens.next().unwrap().0, tokens.mode()), (Ok(Token::Open), "type"));
    assert_eq!((tokens.next().unwrap().0, tokens.mode()), (Ok(Token::Inside(Some("1"))), "other"));
    assert!(tokens.map(|token| token.0).eq([Ok(Token::Inside(None)), Err(LexError::Unclosed("type"))]));
}

#[test]
fn a_stream_item_comes_and_goes_with_its_cfg() {
    stream!(#[cfg(any())] struct Gone = "x");
    stream!(#[cfg_attr(all(), cfg(any()))] pub struct Gone = "not even (compiled");
    stream!(#[cfg(not(test))] struct Either = "a");
    macro_rules! declare {
        ($(#[$attribute:meta])* $visibility:vis $name:ident $pattern:literal) => {
            stream!($(#[$attribute])* $visibility struct $name = $pattern);
        };
    }
    declare!(#[derive(Debug)] #[cfg(test)] pub(crate) Either "b");
    declare!(#[cfg(any())] Gone "c");
    mod inner {
        tdfa::stream!(#[derive(Default)] #[doc = "One."] #[doc = "Two."] pub(super) struct Visible = "a");
    }
    assert_eq!(Stream::<inner::Visible>::new().finish(), Progress::NoMatch);
    assert!(matches!(Stream::<Either>::new().feed("ab"), Progress::Match(spans) if spans.range() == (1..2)));
    assert_eq!(format!("{:?}", Either {}), "Either");
}

#[test]
fn a_type_from_a_macro_or_in_parentheses_is_known_by_its_spelling() {
    macro_rules! define {
        ($inner:ty) => {
            #[derive(Parse)]
            #[tdfa("(a)?(b)")]
            #[allow(unused_parens)]
            struct Wrapped<'a>($inner, (&'a str));
        };
    }
    define!(Option<char>);
    assert!(matches!(Wrapped::parse("b"), Ok(Wrapped(None, "b"))));
}

#[test]
#[deny(deprecated)]
fn a_stream_item_can_be_deprecated_or_allow_a_lint() {
    stream!(#[deprecated] struct Old = "a");
    stream!(#[allow(deprecated)] struct Never = "a^b");
    #[expect(deprecated)]
    let mut old = Stream::<Old>::new();
    assert_ne!(old.feed("a"), Stream::<Never>::new().finish());
}

#[test]
#[deny(unused_parens)]
fn a_fragment_of_a_macro_keeps_its_meaning() {
    fn parsed<T: std::str::FromStr>(text: &str) -> Option<T> {
        text.parse().ok()
    }
    fn constant<const N: i8>(_: &str) -> i8 {
        N
    }
    macro_rules! define {
        ($sum:expr, $twice:expr, $negative:expr, $path:path, $type:ty, $life:lifetime, $block:block, $option:meta, $closure:expr, $qualified:ty, $root:path) => {
            #[derive(Debug, PartialEq, Parse)]
            #[tdfa("[0-9]+", crate = $root)]
            struct Values<$life>(
                #[tdfa(group = 0, with = |text| text.len() * $sum)] usize,
                #[tdfa(group = 0, with = |text| $twice * text.len())] usize,
                #[tdfa(group = 0, with = |_| $negative.abs())] i8,
                #[tdfa(group = 0, with = constant::<$negative>)] i8,
                #[tdfa(group = 0, with = $path)] u8,
                #[tdfa(with = |text| text.len() as $type < 3, group = 0)] bool,
                #[tdfa(group = 0, with = |_: &$life str| -> $type $block)] u8,
                #[tdfa(group = 0, $option)] &$life str,
                #[tdfa(group = 0, with = $closure)] usize,
                #[tdfa(group = 0, with = $qualified::from)] String,
            );
        };
    }
    macro_rules! pass {
        ($sum:expr) => {
            define!($sum, 2 * $sum, -1i8, parsed<u8>, u8, 'a, { 9 }, with = |text| &text[1..], |text| text.len(), <str as ToOwned>::Owned, $crate::composition::reexported);
        };
    }
    pass!(1 + 2);
    assert_eq!(Values::parse("42"), Ok(Values(6, 12, 1, -1, 42, true, 9, "2", 2, "42".into())));
}

#[test]
fn a_fragment_after_a_shift_is_no_generic_argument() {
    macro_rules! define {
        ($bits:expr) => {
            #[derive(Parse)]
            #[tdfa("..")]
            struct Shifted(#[tdfa(with = |text| text.len() << $bits)] usize);
        };
    }
    define!(1 | 2);
    assert_eq!(Shifted::parse("ab").unwrap().0, 16);
}
