use crate::{seeded::check, support::tree::Choices};
use std::ops::Range;
use tdfa::{LexError, Lexer, ParseError, Tokens, Verdict};

fn all<'h, T: Lexer<'h, Extras = (), TokenError = LexError>>(input: &'h T::Haystack) -> Vec<Result<T, LexError>> {
    T::lex(input).map(|(token, _)| token).collect()
}

/// Tries each rule in turn on every prefix. A rule is a token's pattern and its trailing context.
fn naive(rules: &[regex::Regex], text: &str) -> Vec<(Option<usize>, Range<usize>)> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(first) = text[at..].chars().next() {
        let mut ends = (at + 1..=text.len()).rev().filter(|&end| text.is_char_boundary(end));
        let found = ends.find_map(|end| {
            rules.iter().enumerate().find_map(|(rule, regex)| Some((rule, regex.captures(&text[at..end])?[1].len())))
        });
        let end = at + found.map_or(first.len_utf8(), |found| found.1);
        tokens.push((found.map(|found| found.0), at..end));
        at = end;
    }
    tokens
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn tokens_are_those_of_a_naive_lexer() {
            #[derive(Clone, Copy, Lexer)]
            #[tdfa($($options)*)]
            enum Token {
                #[tdfa(literal = "ab")] _0,
                #[tdfa("ca*", followed_by = "ab*")] _1,
                #[tdfa("(?:ab)+c|a")] _2,
                #[tdfa("b[ab]*é")] _3,
                #[tdfa("[ab]{2}|☃+")] _4,
                #[tdfa(r"\s", followed_by = r"\s*b")] _5,
            }
            static RULES: std::sync::LazyLock<[regex::Regex; 6]> = std::sync::LazyLock::new(|| {
                ["(ab)", "(ca*)ab*", "((?:ab)+c|a)", "(b[ab]*é)", "([ab]{2}|☃+)", r"(\s)\s*b"].map(|rule| regex::Regex::new(&format!("^{rule}$")).unwrap())
            });
            check(300, |bytes| {
                let text = Choices::new(bytes).input(24);
                let tokens: Vec<_> = Token::lex(&text).map(|(token, span)| (token.ok().map(|token| token as usize), span)).collect();
                assert_eq!(tokens, naive(&*RULES, &text), "{text:?}");
            });
        }

        #[test]
        fn tokens_without_fields_each_keep_their_own_length() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa($($options)*)]
            enum Sum {
                #[tdfa("[0-9]+")] Number,
                #[tdfa("é")] Accent,
                #[tdfa(literal = "+")] Plus,
                #[tdfa(literal = "...")] Dots,
            }
            use Sum::*;
            let expected = [(Number, 0..2), (Plus, 2..3), (Number, 3..6), (Dots, 6..9), (Accent, 9..11), (Plus, 11..12)];
            assert_eq!(Sum::lex("12+345...é+").collect::<Vec<_>>(), expected.map(|(token, span)| (Ok(token), span)));
        }

        #[test]
        fn a_named_policy_holds_for_a_lazy_rule_too() {
            #[derive(Lexer)]
            #[tdfa(policy = longest, $($options)*)]
            enum Longest {
                #[tdfa("<.*?>")] Tag,
            }
            #[derive(Lexer)]
            #[tdfa($($options)*)]
            enum Unnamed {
                #[tdfa("<.*?>")] Tag,
            }
            assert!(Longest::lex("<a><b>").map(|token| token.1.end).eq([6]));
            assert!(Unnamed::lex("<a><b>").map(|token| token.1.end).eq([3, 6]));
        }

        #[test]
        fn a_failed_attempt_falls_back_to_the_last_rule_and_its_groups() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa($($options)*)]
            enum Token<'a> {
                #[tdfa("(?:([a-z]+)=([0-9]+);)+")]
                Pairs(#[tdfa(group = 1)] &'a str, Vec<u8>),
                #[tdfa("zx*", followed_by = "xy*")]
                Overlap(&'a str),
                #[tdfa(r"/\*(.*?)\*/")]
                Comment(&'a str),
                #[tdfa("[^ ]")]
                Other(char),
            }
            use Token::*;
            assert_eq!(all::<Token>("a=1;b=2;cd=3!")[..2], [Ok(Pairs("b", vec![1, 2])), Ok(Other('c'))]);
            assert_eq!(all::<Token>("zxxxy"), [Ok(Overlap("zxx")), Ok(Other('x')), Ok(Other('y'))]);
            assert_eq!(all::<Token>("/*a*//**/"), [Ok(Comment("a")), Ok(Comment(""))]);
            assert_eq!(all::<Token>("a=256; "), [Err(LexError::Field(ParseError::in_field("1", 2..5, tdfa::Reason::TooLarge))), Err(LexError::NoMatch)]);
        }

        #[test]
        fn modes_nest_and_report_what_does_not_balance() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa($($options)*)]
            #[tdfa(skip = br"\(", mode(main, round, square), push = round)]
            #[tdfa(skip = br"\[", mode = round, push = square)]
            #[tdfa(skip = br"\)", mode(main, round), pop)]
            #[tdfa(skip = br"\]", mode = square, pop)]
            #[tdfa(skip = b"!", mode = round, switch = square)]
            enum Token {
                #[tdfa(literal = b"\xff")]
                Outside,
                #[tdfa(br"\xff", mode(round, square))]
                Inside,
            }
            use Token::*;
            assert_eq!(all::<Token>(b"\xff([\xff])((!])\xff"), [Ok(Outside), Ok(Inside), Ok(Outside)]);
            assert_eq!(all::<Token>(&[[b'('; 1000], [b')'; 1000]].concat()), []);
            assert_eq!(all::<Token>(b")(["), [Err(LexError::Unopened), Err(LexError::Unclosed("square"))]);
            assert_eq!(all::<Token>(&b"([".repeat(17))[0], Err(LexError::TooDeep));
        }

        #[test]
        fn assertions_see_what_came_before_the_token() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa(skip = r"[\w\n]", $($options)*)]
            enum Token {
                #[tdfa("(?m)^#")]
                Directive,
                #[tdfa(r"\b#")]
                Sharp,
                #[tdfa("#")]
                Hash,
            }
            assert_eq!(all::<Token>("##é#\n#"), [Token::Directive, Token::Hash, Token::Sharp, Token::Directive].map(Ok));
        }
    };
}
on_every_engine!(tests);

#[test]
fn an_iteration_that_fails_unsets_no_group_of_the_one_before() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(engine = backtrack)]
    enum Token {
        #[tdfa("(?:(?:(?<digit>[0-9])|x);)+")]
        List(Option<u8>),
    }
    assert_eq!(Token::lex("x;7;x").next(), Some((Ok(Token::List(Some(7))), 0..4)));
}

#[test]
fn a_callback_can_take_more_input_and_make_another_token() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<'a> {
        #[tdfa("([0-9]+):", callback = counted)]
        Count(usize),
        Data(&'a str),
        #[tdfa(",", callback = |_, tokens| if tokens.remainder().is_empty() { Verdict::Reject("trailing comma") } else { Verdict::Skip })]
        Comma,
    }
    fn counted<'a>(token: Token<'a>, tokens: &mut Tokens<'a, Token<'a>>) -> Verdict<Token<'a>> {
        let rest = tokens.remainder();
        match token {
            Token::Count(count) if tokens.bump(count) => Verdict::Emit(Token::Data(&rest[..count])),
            _ => Verdict::Reject("cut short"),
        }
    }
    assert_eq!(
        all::<Token>("2:a,,0:,"),
        [Ok(Token::Data("a,")), Ok(Token::Data("")), Err(LexError::Rejected("trailing comma"))]
    );
    assert_eq!(all::<Token>("1:é"), [Err(LexError::Rejected("cut short")), Err(LexError::NoMatch)]);
}

#[test]
fn a_group_in_trailing_context_does_not_take_the_tokens_field() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<'a> {
        #[tdfa("[a-z]+", followed_by = r"(\(|\[)")]
        Call(&'a str),
    }
    assert_eq!(Token::lex("run(").next(), Some((Ok(Token::Call("run")), 0..3)));
}

#[test]
fn a_named_group_in_trailing_context_fills_a_field() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa("[a-z]+", followed_by = r"(?<bracket>[(\[])")]
        Call(char),
    }
    assert_eq!(Token::lex("run[").next(), Some((Ok(Token::Call('[')), 0..3)));
}

#[test]
fn every_rule_can_name_the_main_mode() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa("a", mode = main)]
        A,
    }
    assert_eq!(all::<Token>("a"), [Ok(Token::A)]);
}
