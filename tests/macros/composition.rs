use tdfa::tdfa;

#[test]
fn abbreviations_nest_and_bring_their_groups() {
    let regex = tdfa!("^(?&pair)(?:,(?&pair))?$", define(pair = "((?&word))=(?&word)", word = "[a-z]+|_"));
    assert_eq!(regex.captures("a=_,cd=e").unwrap().extract().1, ["a", "cd"]);
}

#[test]
fn an_abbreviation_takes_the_flags_where_it_is_used_and_keeps_its_own_to_itself() {
    assert!(tdfa!("^(?ix:(?&two))(?&two)$", define(two = "a b")).is_match("ABa b"));
    assert!(!tdfa!("(?&loud)b", define(loud = "(?i)a")).is_match("AB"));
    assert!(tdfa!("(?x)^(?&a)b$", define(a = "a # a comment")).is_match("ab"));
}

#[test]
fn what_only_looks_like_a_reference_is_left_alone() {
    assert!(tdfa!(r"^[(?&a)]+$").is_match("&a?"));
    assert!(!tdfa!(r"[(?&a)]").is_match(":"));
    assert!(tdfa!(r"^(\(?&a)$").is_match("(&a"));
    assert!(tdfa!("(?x)b # (?&none)").is_match("b"));
}

#[test]
fn literals_can_be_joined_and_passed_through_macros() {
    macro_rules! whole {
        ($pattern:expr, $policy:ident, $limit:literal) => {
            tdfa!(concat!("^(?:", $pattern, ")$"), policy = $policy, max_bytes = $limit)
        };
    }
    let regex = whole!(core::concat!('a', "{", 2, "}", true,), posix, 10_000);
    assert_eq!(regex.as_str(), "^(?:a{2}true)$");
    assert!(regex.is_match("aatrue") && whole!(b"\xff", longest, 0x1000).is_match(b"\xff"));
}

#[test]
fn quotes_and_comment_marks_in_a_pattern_stay_text() {
    let regex = tdfa!("\"#\\*/(?<é>\u{202e}\0\r)", engine = code);
    assert_eq!(&regex.captures("\"#*/\u{202e}\0\r").unwrap()["é"], "\u{202e}\0\r");
}

#[test]
#[deny(deprecated)]
fn each_warning_can_be_silenced() {
    assert!(!tdfa!("a^b", allow(never_matches)).is_match("ab"));
    assert_eq!(tdfa!("(a){0}b", allow(unused_group)).captures("ab").unwrap().get(1), None);
    assert!(tdfa!("[01]*1[01]{20}", policy = longest, allow(nfa_fallback)).is_match(&"1".repeat(21)));
}

pub use ::tdfa as reexported;

#[test]
fn a_derive_can_be_told_where_the_crate_is() {
    #[derive(tdfa::Parse)]
    #[tdfa("[0-9]+", crate = crate::composition::reexported)]
    struct Number(u8);
    assert_eq!(Number::parse("7").unwrap().0, 7);
}

#[test]
fn a_file_of_abbreviations_serves_every_macro() {
    macro_rules! with_file {
        ($file:expr) => {
            #[derive(tdfa::Parse)]
            #[tdfa("((?&QUAD)):((?&port))", define_from = $file, define(port = "[0-9]+"))]
            struct Address<'a>(&'a str, u16);
            #[derive(Debug, PartialEq, tdfa::Lexer)]
            #[tdfa(define_from = $file, skip = "(?&DASH)")]
            enum Token {
                #[tdfa("(?&OCTET)")]
                Octet(u8),
            }
            assert!(matches!(Address::parse("10.0.0.1:80"), Ok(Address("10.0.0.1", 80))));
            assert!(Token::lex("1–255").map(|token| token.0).eq([Ok(Token::Octet(1)), Ok(Token::Octet(255))]));
            assert!(!tdfa!("^(?&QUAD)$", define_from = $file).is_match("1.2.3.256"));
            assert!(tdfa::regex!(b"^(?&QUAD)(?&DASH)$", define_from = $file).is_match("1.2.3.255–".as_bytes()));
            assert!(tdfa::set!(["^(?&OCTET)$", "(?&QUAD)"], define_from = $file).matches("1.2.3.4").iter().eq([1]));
            assert!(matches!(
                tdfa::stream!("(?&QUAD);", define_from = $file).feed("1.2.3.4;"),
                tdfa::Progress::Match(_)
            ));
        };
    }
    with_file!("tests/macros/fragments/net.txt");
}

#[test]
fn stringify_and_include_str_give_what_rustc_does() {
    macro_rules! same {
        ($($pattern:expr),*) => { $(assert_eq!(tdfa!($pattern, allow(never_matches)).as_str(), $pattern);)* };
    }
    macro_rules! passed {
        ($name:ident, $type:ty, $value:expr, $($token:tt)*) => {
            same!(stringify!($name), stringify!($type), concat!("^", stringify!($value), stringify!($($token)*)));
        };
    }
    same!(stringify!(), stringify!(a + b), core::stringify!(a   +  b::c(1,2) [x] "y" 'z), stringify!(r#fn));
    passed!(GET, Vec<u8>, 1 + 2, a.b | c);
    same!(include_str!("fragments/number.re"), concat!("(?x)", std::include_str!(concat!("fragments/", "number.re"),)));
    same!(include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/macros/fragments/number.re")));
    assert!(tdfa!("(?x)^(?&n)$", define(n = include_str!("fragments/number.re"))).is_match("12"));
}
