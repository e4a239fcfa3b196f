//! Lexers on input that comes in chunks.

use std::{cell::Cell, fmt::Debug};
use tdfa::{LexError, Lexer, Paused, Tokens, Verdict};

/// Each token and its span in the whole of `input`, which is cut at the `cuts`.
fn in_chunks<'h, T: Lexer<'h, Haystack = str, Extras: Default, TokenError: Debug> + Debug>(
    input: &'h str,
    cuts: &[usize],
) -> Vec<String> {
    let (mut paused, mut kept, mut lines) = (Paused::default(), 0, Vec::new());
    for cut in cuts.iter().map(Some).chain([None]) {
        let mut tokens: Tokens<T> = match cut {
            Some(&cut) => paused.resume_partial(&input[kept..cut]),
            None => paused.resume(&input[kept..]),
        };
        assert_eq!(tokens.offset(), kept as u64);
        lines
            .extend(tokens.by_ref().map(|(token, span)| format!("{token:?} {:?}", kept + span.start..kept + span.end)));
        assert!(tokens.next().is_none());
        kept += tokens.source().len() - tokens.remainder().len();
        paused = tokens.pause();
    }
    lines
}

/// Checks every pair of cuts, and all cuts at once.
fn check_cuts<'h, T: Lexer<'h, Haystack = str, Extras: Default, TokenError: Debug> + Debug>(input: &'h str) {
    let whole: Vec<String> =
        Tokens::<T>::new(input, Default::default()).map(|(token, span)| format!("{token:?} {span:?}")).collect();
    let places: Vec<usize> = (0..=input.len()).filter(|&at| input.is_char_boundary(at)).collect();
    assert_eq!(in_chunks::<T>(input, &places), whole);
    for (index, &first) in places.iter().enumerate() {
        for &second in &places[index..] {
            assert_eq!(in_chunks::<T>(input, &[first, second]), whole, "cut at {first} and {second}");
        }
    }
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_chunk_ends_before_what_more_input_could_change_and_no_sooner() {
            #[derive(Debug, PartialEq, tdfa::Lexer)]
            #[tdfa(skip = " +", $($options)*)]
            enum Token {
                #[tdfa(r"\[[a-z]+\]")] Section,
                #[tdfa(r"/\*.*?\*/")] Comment,
                #[tdfa("[0-9]{2}")] Pair,
                #[tdfa("é+")] Accents,
                #[tdfa("!$")] Last,
            }
            let lex = |chunk| {
                let mut tokens = Token::lex_partial(chunk);
                (tokens.by_ref().map(|token| token.0).collect::<Vec<_>>(), tokens.remainder())
            };
            assert_eq!(lex("[a][bc"), (vec![Ok(Token::Section)], "[bc"));
            assert_eq!(lex("[a]"), (vec![Ok(Token::Section)], ""));
            assert_eq!(lex("/* */"), (vec![Ok(Token::Comment)], ""));
            assert_eq!(lex("12"), (vec![Ok(Token::Pair)], ""));
            assert_eq!(lex("é é"), (vec![Ok(Token::Accents)], "é"));
            assert_eq!(lex("?  "), (vec![Err(LexError::NoMatch)], "  "));
            assert_eq!(lex("[?"), (vec![Err(LexError::NoMatch), Err(LexError::NoMatch)], ""));
            assert_eq!(lex("!"), (vec![], "!"));
            assert_eq!(lex(""), (vec![], ""));
        }

        #[test]
        fn modes_extras_and_the_last_character_reach_the_next_chunk() {
            #[derive(Debug, tdfa::Lexer)]
            #[tdfa(extras = usize, $($options)*)]
            #[tdfa(skip = r"[\w\n ]", mode(main, inside), callback = |tokens| tokens.extras += 1)]
            #[allow(dead_code, reason = "only `Debug` reads the fields")]
            enum Token<'a> {
                #[tdfa("(?m)^#", build = |tokens| tokens.extras)] Directive(usize),
                #[tdfa(r"\b#(?:([0-9]),)*")] Sharp(Vec<&'a str>),
                #[tdfa(r"^\?|#(?:([0-9]),)*")] Hash(Vec<u8>),
                #[tdfa(r"\(", mode(main, inside), push = inside)] Open,
                #[tdfa(r"\)", mode = inside, pop)] Close,
            }
            check_cuts::<Token>("?#𝛃#1,2,\n#?☃#3,((#)a");
        }
    };
}
on_every_engine!(tests);
on_every_engine!(tests: backtrack(engine = backtrack));

#[test]
fn a_callback_that_needs_more_input_is_called_again_with_it() {
    fn counted<'a>(tokens: &mut Tokens<'a, Token<'a>>) -> Option<&'a str> {
        let (count, rest) = (tokens.slice().trim_end_matches(':').parse().ok()?, tokens.remainder());
        tokens.bump(count).then(|| &rest[..count])
    }
    fn raw<'a>(tokens: &mut Tokens<'a, Token<'a>>) -> Result<&'a str, LexError> {
        match tokens.remainder().split_once(tokens.slice()) {
            Some((text, _)) if tokens.bump(text.len() + tokens.slice().len()) => Ok(text),
            _ => {
                tokens.need_more();
                Err(LexError::Rejected("unclosed"))
            }
        }
    }
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    enum Token<'a> {
        #[tdfa("[0-9]+:", build = counted, mode(main, after), push = after)]
        #[tdfa("#+", build = raw, mode(main, after))]
        Data(&'a str),
    }
    check_cuts::<Token>("3:a#b##x#y##2:é#");
    let mut tokens = Token::lex_partial("1:a3:bc");
    assert_eq!((tokens.by_ref().count(), tokens.remainder(), tokens.depth()), (1, "3:bc", 1));
}

#[test]
fn a_callback_that_lexes_on_waits_as_its_tokens_would() {
    fn sum(tokens: &mut Tokens<Outer>) -> u32 {
        let mut inner = tokens.clone().morph::<Inner>();
        let sum = inner.by_ref().map_while(|token| token.0.ok()).map(|Inner::Number(number)| number).sum();
        *tokens = inner.morph();
        sum
    }
    #[derive(tdfa::Lexer)]
    #[tdfa(skip = ",")]
    enum Inner {
        #[tdfa("[0-9]+")]
        Number(u32),
    }
    #[derive(Debug, tdfa::Lexer)]
    #[tdfa(skip = r"\(", mode(main, inside), push = inside)]
    #[allow(dead_code, reason = "only `Debug` reads the fields")]
    enum Outer {
        #[tdfa("<", build = sum)]
        Sum(u32),
        #[tdfa("@", build = |tokens| tokens.next().map(|_| tokens.depth()))]
        Depth(usize),
        #[tdfa("[a-z]+", mode(main, inside))]
        Word,
    }
    check_cuts::<Outer>("a<1,22>b@((cd");
}

#[test]
fn a_chunk_stays_one_in_another_lexer() {
    #[derive(tdfa::Lexer)]
    enum Head {
        #[tdfa(b":")]
        Colon,
    }
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(skip = b",")]
    enum Body {
        #[tdfa(b"[0-9]+")]
        Number(u8),
    }
    let mut head = Head::lex_partial(b":1,2");
    assert!(head.next().is_some());
    let mut body = head.morph::<Body>();
    assert_eq!((body.next(), body.next(), body.remainder()), (Some((Ok(Body::Number(1)), 1..2)), None, &b"2"[..]));
}

/// Defines a lexer whose functions count a token before they know that all of it is there.
macro_rules! counting {
    ($extras:ty, |$state:ident| $count:expr) => {
        #[derive(Debug, PartialEq, tdfa::Lexer)]
        #[tdfa(extras = $extras)]
        enum Token {
            #[tdfa("#", build = |tokens| Some(Token::count(tokens)).filter(|_| tokens.bump(2)))]
            #[tdfa("@", build = Token::count, callback = |token, tokens| {
                                                if tokens.bump(1) { Verdict::Emit(token) } else { Verdict::Skip }
                                            })]
            #[tdfa("[a-z]", build = Token::count)]
            Counted(usize),
        }

        impl Token {
            fn count(tokens: &mut Tokens<Self>) -> usize {
                let $state = &mut tokens.extras;
                $count
            }
        }
    };
}

#[test]
fn a_function_that_is_called_again_counts_once() {
    counting!(usize, |count| (*count += 1, *count).1);
    check_cuts::<Token>("#12a@1#34b#56");
}

#[test]
fn extras_that_own_memory_are_cloned_only_for_a_function_that_reads_on() {
    thread_local!(static CLONES: Cell<usize> = const { Cell::new(0) });
    #[derive(Default)]
    struct Log(Vec<()>);
    impl Clone for Log {
        fn clone(&self) -> Self {
            CLONES.set(CLONES.get() + 1);
            Self(self.0.clone())
        }
    }
    counting!(Log, |log| (log.0.push(()), log.0.len()).1);
    check_cuts::<Token>("#12a@1#34b#56");

    CLONES.set(0);
    assert_eq!(in_chunks::<Token>(&"a".repeat(100), &[10, 20, 99]).len(), 100);
    assert_eq!((Token::lex("#12#34").count(), CLONES.get()), (2, 1));
}

#[test]
fn without_a_clone_of_the_extras_a_token_that_must_wait_is_an_error() {
    #[derive(Default)]
    struct Count(usize);
    counting!(Count, |count| (count.0 += 1, count.0).1);
    let mut tokens = Token::lex_partial("#12#a");
    let expected = [(Ok(Token::Counted(1)), 0..3), (Err(LexError::CutShort), 3..4), (Ok(Token::Counted(3)), 4..5)];
    assert_eq!(tokens.by_ref().collect::<Vec<_>>(), expected);
    assert_eq!(tokens.extras.0, 3);
}

#[test]
fn a_function_that_reads_on_only_at_times_can_say_so() {
    #[derive(Debug, PartialEq, tdfa::Lexer)]
    #[tdfa(extras = Vec<usize>)]
    enum Token {
        #[tdfa("[ab]", build = |tokens| tokens.slice() == "a" || tokens.bump(1))]
        #[tdfa("[cd]", build = |tokens| tokens.bump((tokens.slice() == "d").into()))]
        Read(bool),
    }
    assert_eq!(Token::lex_partial("ab").last(), Some((Err(LexError::CutShort), 1..2)));
    check_cuts::<Token>("cdxc");
}

#[test]
fn no_rule_is_taken_for_another_among_many() {
    macro_rules! lexer {
        ($($pattern:literal)*) => {
            #[derive(Debug, PartialEq, tdfa::Lexer)]
            #[tdfa(extras = Vec<u8>)]
            enum Token {
                $(#[tdfa(concat!("a", $pattern), build = |_| true)] #[tdfa(concat!("b", $pattern), build = |_| true)])*
                #[tdfa("#", build = |tokens| tokens.bump(1))]
                Any(bool),
            }
        };
    }
    lexer!(10 11 12 13 14 15 16 17 18 19 20 21 22 23 24 25 26 27 28 29 30 31 32 33 34 35 36 37 38 39 40 41);
    check_cuts::<Token>("a10b10#x");
}
