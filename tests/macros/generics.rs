//! Types that are generic over their text, and lifetimes that are not the input's.

use std::{borrow::Cow, fmt::Debug, marker::PhantomData, rc::Rc, str::FromStr};
use tdfa::{Lexer, Parse, Tokens};

fn first<'h, T: Lexer<'h, TokenError: Debug>>(mut tokens: Tokens<'h, T>) -> T {
    tokens.next().unwrap().0.unwrap()
}

#[test]
fn a_type_parameter_with_no_way_to_parse_it_is_text() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<S: Debug + Sized, N>
    where
        S: AsRef<str>,
        N: FromStr,
    {
        #[tdfa("[a-z]+")]
        #[tdfa("[A-Z]+", build = |tokens| S::from(&tokens.slice()[1..]))]
        Name(S),
        #[tdfa(r"([0-9]+)(?::([a-z])?)*")]
        Number(N, Vec<Option<S>>),
    }
    assert_eq!(first(Token::lex("ab")), Token::<&str, u8>::Name("ab"));
    assert_eq!(first(Token::lex("ABC")), Token::<Cow<str>, u8>::Name("BC".into()));
    assert_eq!(first(Token::lex_partial("1:a: ")), Token::<Rc<str>, u8>::Number(1, vec![Some("a".into()), None]));
    let owned: Token<String, u8> = first(Token::lex(&String::from("ab")));
    assert_eq!(owned, Token::Name("ab".to_owned()));

    #[derive(Debug, PartialEq, Parse)]
    #[tdfa(b"(.)(.)?", from_str)]
    struct Pair<S>(S, Option<S>);
    assert_eq!(Pair::parse(b"\xff"), Ok(Pair(&b"\xff"[..], None)));
    assert_eq!("ab".parse(), Ok(Pair(vec![b'a'], Some(vec![b'b']))));
}

#[test]
fn a_function_can_make_a_type_parameter_from_the_text_or_from_elsewhere() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = Option<X>)]
    enum Token<S, D: Default, X> {
        #[tdfa("[a-z]+", build = |tokens| S::from(tokens.slice()))]
        #[tdfa("'.", with = |text| S::from(&text[1..]))]
        Text(S),
        #[tdfa("-", with = |_| D::default())]
        Blank(D),
        #[tdfa("!", build = |tokens| tokens.extras.take())]
        Taken(X),
    }
    let expected: [Token<&str, u8, u8>; 4] = [Token::Text("ab"), Token::Text("c"), Token::Blank(0), Token::Taken(7)];
    assert!(Token::lex_with("ab'c-!", Some(7)).map(|token| token.0).eq(expected.map(Ok)));
}

#[test]
fn a_type_parameter_with_any_other_bound_is_parsed() {
    trait Number: FromStr {}
    impl Number for u8 {}
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<N: Clone + Number> {
        #[tdfa("[0-9]+")]
        Number(N),
    }
    assert_eq!(first(Token::lex("7")), Token::Number(7u8));
}

#[test]
fn a_lifetime_that_nothing_can_borrow_for_outlasts_the_input() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<'a, 'b> {
        #[tdfa("[a-z]+")]
        Name(&'a str),
        Made(&'b str),
    }
    fn relabel<'a>(text: &'a str) -> Token<'a, 'static> {
        first(Token::lex(text))
    }
    assert_ne!(relabel(&String::from("a")), Token::Made("a"));
}

#[test]
fn a_lifetime_of_the_extras_outlasts_the_input() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = &'t [String])]
    enum Symbol<'t> {
        #[tdfa("[a-z]+", build = |tokens| tokens.extras.iter().find(|name| *name == tokens.slice()))]
        Known(&'t String),
    }
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = (&'t [String], Vec<&'a str>))]
    #[tdfa(skip = "#", callback = note)]
    enum Both<'a, 't> {
        #[tdfa("[a-z]+")]
        Name(&'a str),
        #[tdfa("[0-9]", build = |tokens| tokens.extras.0.first())]
        Known(&'t String),
    }
    fn note<'a, 't>(tokens: &mut Tokens<'a, Both<'a, 't>>) {
        tokens.extras.1.push(tokens.slice());
    }
    let table = ["a".to_owned()];
    let symbol = first(Symbol::lex_with(&String::from("a"), &table));
    let Both::Known(known) = first(Both::lex_with(&String::from("#0"), (&table, Vec::new()))) else { panic!() };
    assert_eq!(symbol, Symbol::Known(known));
}

#[test]
fn extras_can_borrow_the_input_as_a_built_field_does() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = Vec<&'a str>)]
    enum Noted<'a> {
        #[tdfa(".", build = |tokens| { tokens.extras.push(tokens.slice()); (tokens.extras.len(), tokens.slice()) })]
        Any((usize, &'a str)),
    }
    assert_eq!(first(Noted::lex("a")), Noted::Any((1, "a")));
}

#[test]
fn a_generic_type_can_be_nested() {
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("[a-z]+")]
    struct Name<S: ToOwned>(S);
    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("<(.*)>")]
    struct Tag<S: ToOwned>(#[tdfa(nested)] Name<S>);
    assert_eq!(Tag::parse("<a>"), Ok(Tag(Name("a"))));
}

#[test]
fn a_type_parameter_that_a_function_makes_in_another_way_need_not_be_text() {
    #[derive(Debug, PartialEq, Lexer)]
    enum Token<T, U>
    where
        u8: Into<T> + Into<U>,
    {
        #[tdfa("a")]
        Converted(#[tdfa(with = |_| Into::<T>::into(1u8))] T),
        #[tdfa("b", build = |_| Into::<U>::into(2u8))]
        Built(U),
    }
    assert!(Token::<u32, u64>::lex("ab").map(|token| token.0).eq([Ok(Token::Converted(1)), Ok(Token::Built(2))]));
}

#[test]
fn the_lifetime_can_be_named() {
    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(lifetime = none)]
    enum Keyword<'k> {
        #[tdfa("(?i)if", with = |_| "if")]
        Word(&'k str),
    }
    let keyword: Keyword<'static> = first(Keyword::lex(&String::from("IF")));
    assert_eq!(keyword, Keyword::Word("if"));

    #[derive(Debug, PartialEq, Lexer)]
    #[tdfa(extras = Vec<&'a str>, lifetime = 'a)]
    enum Noted<'a> {
        #[tdfa(".", build = |tokens| { tokens.extras.push(tokens.slice()); Cow::from(tokens.slice()) })]
        Any(Cow<'a, str>),
    }
    assert_eq!(first(Noted::lex("a")), Noted::Any("a".into()));

    #[derive(Debug, PartialEq, Parse)]
    #[tdfa("[0-9]+", lifetime = none, from_str)]
    struct Id<'s>(u8, #[tdfa(default)] PhantomData<&'s ()>);
    assert_eq!("7".parse(), Ok(Id(7, PhantomData)));
}
