//! Which text a token and its fields get. `tests/ui/positions.rs` has the rules that are refused.

#![deny(deprecated)]

use tdfa::Lexer;

fn all<'h, T: Lexer<'h, Extras = (), TokenError: std::fmt::Debug>>(input: &'h T::Haystack) -> Vec<T> {
    T::lex(input).map(|token| token.0.unwrap()).collect()
}

#[test]
fn a_group_that_is_plainly_meant_is_taken() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(skip = "( |\t)+")]
    enum Token<'a> {
        #[tdfa("([0-9]+):")]
        #[tdfa(r"(?i)\bks{2}#([0-9]+)")]
        #[tdfa("@+(?<number>[0-9]+)(!|[?])")]
        #[tdfa("([0-9]+)%", followed_by = "( |,)+")]
        Number(u8),
        #[tdfa(r"\$+([0-9]+)")]
        Chosen(#[tdfa(group = 1)] u8),
        #[tdfa("-?(0|[1-9][0-9]*)")]
        Whole(#[tdfa(group = 0)] i8),
        #[tdfa("([a-z]+) *= *([0-9]+)")]
        Pair(&'a str, u8),
        #[tdfa(r"\[(?:([0-9]+),? *)*\]")]
        #[tdfa("#([0-9])+")]
        List(Vec<u8>),
        #[tdfa("~(?:/([a-z]+))?")]
        Home(Option<&'a str>),
        #[tdfa(r"(?i)(true|false)\b")]
        Truth(&'a str),
        #[tdfa("(<|>)+")]
        Arrows,
    }
    use Token::*;
    let numbers = [Number(1), Number(2), Number(3), Number(4), Chosen(5), Whole(-6), Pair("a", 7)];
    assert_eq!(all::<Token>("1: KSS#2 @3! 4% $$5 -6 a = 7"), numbers);
    assert_eq!(all::<Token>("[8] #12 ~ True <>"), [List(vec![8]), List(vec![1, 2]), Home(None), Truth("True"), Arrows]);
}

#[test]
fn each_cure_for_a_group_in_doubt_works() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<'a> {
        #[tdfa("-(?:0|[1-9][0-9]*)")]
        Number(i64),
        #[tdfa("(?<name>ab|cd)x")]
        Named(&'a str),
        #[tdfa("(ab|cd)y")]
        Asked(#[tdfa(group = 1)] &'a str),
    }
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(groups = named)]
    enum Grouping {
        #[tdfa("-(0|[1-9][0-9]*)")]
        Number(i64),
    }
    assert_eq!(all::<Token>("-42abxcdy"), [Token::Number(-42), Token::Named("ab"), Token::Asked("cd")]);
    assert_eq!(all::<Grouping>("-42"), [Grouping::Number(-42)]);
}

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_lazy_repeat_shortens_only_itself() {
            macro_rules! first {
                ($pattern:literal, $input:expr) => {{
                    #[derive(Lexer)]
                    #[tdfa($($options)*)]
                    enum Token<'a> {
                        #[tdfa($pattern)] Text(&'a str),
                    }
                    // Padding brings in the batches, and a chunk must agree.
                    let long = $input.to_owned() + &"\n".repeat(200);
                    let texts = [Token::lex($input), Token::lex(&long), Token::lex_partial(&long)];
                    let [text, others @ ..] = texts.map(|mut tokens| tokens.next().unwrap().0.map(|Token::Text(text)| text.to_owned()).unwrap());
                    assert_eq!(others, [text.clone(), text.clone()]);
                    text
                }};
            }
            assert_eq!(first!("'[^']*'|'''.*?'''", "'''a''''''b'''"), "'''a'''");
            assert_eq!(first!("[a-z]+|[a-z]*<.*?>", "ab<c>d>"), "ab<c>");
            assert_eq!(first!(r"/\*.*?\*/", "/* a */ b */"), "/* a */");
            assert_eq!(first!(r"//.*|/\*.*?\*/", "/* a */ b */"), "/* a */");
            assert_eq!(first!("`.*?`(?:u|usize)?", "`a`usize`b`"), "`a`usize");
            assert_eq!(first!("(?:@.*?@|-|->)+", "@a@->@b@c@"), "@a@->@b@");
            assert_eq!(first!("(?:'|''').*?'", "'''a'b'"), "'''a'");
            assert_eq!(first!("a.*?(?:bcd|c)", "abcdc"), "abcd");
            assert_eq!(first!(r"\ba.*?\b|ab?-", "ab-"), "ab-");
            // Inside the repeat, the first branch that leads to a match wins.
            assert_eq!(first!(r#"r?"(?:\\.|.)*?""#, r#""a\"b\\" "c""#), r#""a\"b\\""#);
        }

        #[test]
        fn a_literal_beats_a_pattern_of_its_length_and_priority() {
            #[derive(Debug, PartialEq, Lexer)]
            #[tdfa(skip = r"[ \n]", $($options)*)]
            enum Token {
                #[tdfa("[a-z]+")] Name,
                #[tdfa(literal = "fn")] Fn,
                #[tdfa(literal = "\n")] Line,
                #[tdfa(literal = "if", allow(shadowed_rule))] If,
                #[tdfa("i[a-z]", priority = 1)] Short,
            }
            assert_eq!(all::<Token>("fn fns\nif"), [Token::Fn, Token::Name, Token::Line, Token::Short]);
        }
    };
}
on_every_engine!(tests);
on_every_engine!(tests: backtrack(engine = backtrack));

#[test]
fn under_a_named_leftmost_the_first_branch_wins() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(policy = leftmost)]
    enum Token {
        #[tdfa("'[^']*'|'''.*?'''")]
        Text,
    }
    assert_eq!(all::<Token>("'''a'''").len(), 3);
}

#[test]
fn a_long_count_after_a_lazy_repeat_is_no_obstacle() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa("(?s)<.*?=.{0,100}>")]
        Tag,
    }
    assert_eq!(all::<Token>("<a=b>=c>"), [Token::Tag]);
}

#[test]
fn a_choice_before_a_lazy_repeat_takes_the_longest_token() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token {
        #[tdfa(r"(?:/\*|/\*\*).*?\*/")]
        Comment,
    }
    assert_eq!(all::<Token>("/**/"), [Token::Comment]);
    assert_eq!(all::<Token>("/**/ x */"), [Token::Comment]);
}
