use tdfa::tdfa;

const PATTERN: &str = "a";

#[derive(tdfa::Parse)]
#[tdfa(PATTERN)]
struct Constant;

#[derive(tdfa::Parse)]
enum InAVariant {
    #[tdfa(self::PATTERN)]
    A,
}

#[derive(tdfa::Lexer)]
enum InARule {
    #[tdfa(PATTERN, pop)]
    A,
}

#[derive(tdfa::Lexer)]
enum Misspelled {
    #[tdfa(popp)]
    A,
}

fn main() {
    tdfa!(PATTERN);
    tdfa!(env!("HOME"));
    tdfa!(include_str!());
    tdfa!(include_str!("a", "b"));
    tdfa!(include_str!(env!("TDFA_NOT_SET")));
    tdfa!("a", define_from);
    tdfa!("a", define_from = b"a");
}
