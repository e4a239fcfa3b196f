//! Lexers that look like the two traps and are none, and the traps when they are allowed.
//! `tests/ui/traps.rs` has those that warn.

#![deny(deprecated)]

use tdfa::Lexer;

fn all<'h, T: Lexer<'h>>(input: &'h T::Haystack) -> Vec<T> {
    T::lex(input).map(|token| token.0.unwrap()).collect()
}

#[test]
fn a_group_that_is_plainly_meant_raises_no_warning() {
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
        List(Vec<u8>),
        #[tdfa("~(?:/([a-z]+))?")]
        Home(Option<&'a str>),
        #[tdfa("(<|>)+")]
        Arrows,
    }
    use Token::*;
    let expected = [
        Number(1),
        Number(2),
        Number(3),
        Number(4),
        Chosen(5),
        Whole(-6),
        Pair("a", 7),
        List(vec![8]),
        Home(None),
        Arrows,
    ];
    assert_eq!(all::<Token>("1: KSS#2 @3! 4% $$5 -6 a = 7 [8] ~ <>"), expected);
}

#[test]
fn an_allowed_group_gives_what_it_did() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<'a> {
        #[tdfa("-?(0|[1-9][0-9]*)", allow(implicit_group))]
        Number(i64),
        #[tdfa(r#""([^"\\]|\\.)+""#, allow(implicit_group))]
        Text(&'a str),
    }
    assert_eq!(all::<Token>(r#"-42"abc""#), [Token::Number(42), Token::Text("c")]);
}

#[test]
fn a_lazy_repeat_that_spoils_no_branch_raises_no_warning() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(skip = r"//[^\n]*|/\*.*?\*/|/\*.*| ")]
    enum Token {
        #[tdfa("r?(?:'''.*?'''|'[^']*')")]
        Text,
        #[tdfa("<!--.*?-->|<.*?(?:>|/>)")]
        #[tdfa("`.*?`(?:usize|u)?|@.*?(?:\n|$)")]
        Tag,
        #[tdfa("ab|a|a|#.*?#")]
        Other,
    }
    assert_eq!(all::<Token>("'''a'b''' /**/<a><!-->-->ab/* "), [Token::Text, Token::Tag, Token::Tag, Token::Other]);
}

#[test]
fn an_allowed_branch_loses_as_it_did_and_a_split_one_wins() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Allowed {
        #[tdfa("'[^']*'|'''.*?'''", allow(shadowed_branch))]
        Text,
    }
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(policy = leftmost)]
    enum AskedFor {
        #[tdfa("'[^']*'|'''.*?'''")]
        Text,
    }
    #[derive(Debug, PartialEq, Lexer)]
    enum Split {
        #[tdfa("'[^']*'")]
        #[tdfa("'''.*?'''")]
        Text,
    }
    let input = "'''a'''";
    assert_eq!([all::<Allowed>(input).len(), all::<AskedFor>(input).len(), all::<Split>(input).len()], [3, 3, 1]);
}
