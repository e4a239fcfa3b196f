use tdfa::Parse;

#[derive(Parse)]
#[tdfa("(?<name>[a-z]+)")]
struct NoGroup<'a> {
    nmae: &'a str,
}

#[derive(Parse)]
#[tdfa("(?<name>[a-z]+)=(?<value>[0-9]+)")]
struct NoField<'a> {
    name: &'a str,
}

#[derive(Parse)]
#[tdfa("(?<value>[0-9]+)(?: (?<unit>[a-z]+))?")]
struct NotOptional<'a> {
    value: u32,
    unit: &'a str,
}

#[derive(Parse)]
#[tdfa("([0-9]+)")]
struct TooManyFields(u8, u8);

#[derive(Parse)]
struct NoPattern;

#[derive(Parse)]
enum Mixed {
    #[tdfa("a")]
    Text,
    #[tdfa(b"b")]
    Bytes,
}

#[derive(Parse)]
enum Misplaced {
    #[tdfa("a", policy = posix)]
    A,
}

#[derive(Parse)]
#[tdfa("(.)")]
struct Misspelt(#[tdfa(wiht = hex)] u8);

#[derive(Parse)]
#[tdfa(b"([0-9]+)")]
struct BytesOrNumbers(Vec<u8>);

#[derive(Parse)]
#[tdfa("(.)")]
struct PastTheLast(#[tdfa(group = 2)] char);

#[derive(Parse)]
#[tdfa("(.)")]
struct NothingLikeIt {
    letter: char,
}

#[derive(Parse)]
#[tdfa("(.)", crate = "tdfa")]
struct QuotedCrate(char);

#[derive(Parse)]
#[tdfa("(.)*")]
struct NoConversion(#[tdfa(collect)] Vec<(u8, u8)>);

fn main() {
    let _: Result<NoGroup, tdfa::ParseError> = NoGroup::parse("a call adds no error");
}
