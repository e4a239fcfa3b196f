use tdfa::tdfa;

/// The second group on `abcd`, from `tdfa!`, both forms of `stream!`, `Parse` and `Lexer`.
macro_rules! everywhere {
    ($($options:tt)*) => {{
        tdfa::stream!(struct Item = "^(a|ab)(c|bcd)(d*)", $($options)*);
        #[derive(tdfa::Parse)]
        #[tdfa("^(a|ab)(c|bcd)(d*)", $($options)*)]
        struct Value<'a>(#[tdfa(group = 2)] &'a str);
        #[derive(tdfa::Lexer)]
        #[tdfa($($options)*)]
        enum Token<'a> {
            #[tdfa("^(a|ab)(c|bcd)(d*)")]
            Only(#[tdfa(group = 2)] &'a str),
        }
        let Some((Ok(Token::Only(token)), _)) = Token::lex("abcd!").next() else { panic!() };
        let tdfa::Progress::Match(item) = tdfa::Stream::<Item>::new().feed("abcd!") else { panic!() };
        let tdfa::Progress::Match(spans) = tdfa::stream!("^(a|ab)(c|bcd)(d*)", $($options)*).feed("abcd!") else { panic!() };
        let streamed = |span: Option<std::ops::Range<u64>>| span.map(|span| &"abcd"[span.start as usize..span.end as usize]).unwrap();
        let found = tdfa!("^(a|ab)(c|bcd)(d*)", $($options)*).captures("abcd!").unwrap().get(2).unwrap().as_str();
        [found, streamed(item.get(2)), streamed(spans.get(2)), Value::find("abcd!").unwrap().0, token]
    }};
}

#[test]
fn every_macro_takes_every_option() {
    assert_eq!(everywhere!(), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = leftmost, engine = table, optimize = speed, lookahead = true), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = longest, engine = code, history = false, budget = 65535,), ["bcd"; 5]);
    assert_eq!(everywhere!(policy = posix, engine = nfa, optimize = size, history = true), ["c"; 5]);
    assert_eq!(everywhere!(lookahead = false, max_bytes = 1_000_000, define(unused = "x")), ["bcd"; 5]);
    assert_eq!(everywhere!(allow(never_matches, unused_group, shadowed_rule), allow = nfa_fallback), ["bcd"; 5]);
}

/// Each limit is what the tables took in the release.
#[test]
fn small_tables_still_fit() {
    assert!(tdfa!(br"^\+CSQ: ([0-9]+),", optimize = size, max_bytes = 134).is_match(b"+CSQ: 7,"));
    assert!(tdfa!(r"(\w+)@(\w+)", optimize = size, max_bytes = 8118).is_match("é@x"));
    assert!(tdfa!("(a|ab)*c", optimize = size, policy = posix, history = true, max_bytes = 259).is_match("abc"));
    assert!(tdfa!(b"[01]*1[01]{20}", optimize = size, engine = nfa, max_bytes = 127).is_match(&[b'1'; 21]));
}

#[test]
fn patterns_are_put_together() {
    macro_rules! whole {
        ($pattern:expr) => {
            tdfa!(concat!("^(?:", $pattern, ")$"), define(n = "[0-9]+", pair = "(?&n),(?&n)"))
        };
    }
    assert!(whole!("(?&pair)").is_match("1,22"));
    assert!(whole!(std::concat!('a', 1, true, 2.5)).is_match("a1true2.5"));
    assert!(whole!(b"\xff").is_match(b"\xff"));
}

#[test]
#[deny(deprecated)]
fn warnings_are_silenced() {
    assert!(!tdfa!("a^b", allow(never_matches)).is_match("ab"));
    assert!(tdfa!("(a){0}b", allow(unused_group)).is_match("b"));
    assert!(tdfa!("[01]*1[01]{20}", allow(nfa_fallback)).is_match(&"1".repeat(21)));
}
