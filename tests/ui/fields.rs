use std::{borrow::Cow, ops::Range};
use tdfa::{Lexer, Parse};

#[derive(Parse)]
#[tdfa("^[0-9]+$")]
struct Inner(u8);

#[derive(Parse)]
#[tdfa(b"(.)(.)?(.)*(.)(.)(.)")]
struct Unfillable<'a>(
    Inner,
    Option<(u8, u8)>,
    Vec<Option<Inner>>,
    &'a [u32],
    Range<u32>,
    Cow<'a, str>,
);

#[derive(Lexer)]
enum Token<'a> {
    #[tdfa("[a-z]+")]
    Name((usize, &'a str)),
}

#[derive(Parse)]
#[tdfa("(.)")]
struct NotDerived(#[tdfa(nested)] u8);

#[derive(Parse)]
#[tdfa(r"\((.+)*\)")]
struct Tree(#[tdfa(nested)] Vec<Tree>);

#[derive(Parse)]
#[tdfa("(.)?")]
struct NotBool(#[tdfa(flag)] u8);

#[derive(Parse)]
#[tdfa("-")]
struct NothingToFlag(#[tdfa(flag)] bool);

#[derive(Parse)]
#[tdfa("(.)")]
struct Conflict(#[tdfa(nested, with = str::len)] usize);

#[derive(Parse)]
#[tdfa("(.)")]
struct Built(#[tdfa(build = str::len)] usize);

#[derive(Parse)]
#[tdfa(".", from_str)]
struct Borrowed<'a>(&'a str);

#[derive(Parse)]
#[tdfa("(.)?")]
struct NoDefault(#[tdfa(nested, default)] Inner);

#[derive(Parse)]
#[tdfa("(.)?")]
struct Miscounted(#[tdfa(group = 2, default)] char);

#[derive(Parse)]
#[tdfa(".")]
struct Unbounded<T>(T);

fn main() {
    let _ = Unbounded::<u8>::parse("1");
}
