use tdfa::Lexer;

#[derive(Lexer)]
enum Empty {
    #[tdfa("[0-9]*")]
    Number,
}

#[derive(Lexer)]
enum OnlyContext {
    #[tdfa("a?", followed_by = "b")]
    A,
}

#[derive(Lexer)]
enum UnknownMode {
    #[tdfa("a", push = strng)]
    A,
    #[tdfa("b", mode = string, pop)]
    B,
}

#[derive(Lexer)]
enum NeverEntered {
    #[tdfa("a")]
    A,
    #[tdfa("b", mode = string)]
    B,
}

#[derive(Lexer)]
enum TwoPatterns {
    #[tdfa("a", literal = "b")]
    A,
}

#[derive(Lexer)]
struct NotAnEnum;

fn main() {}
