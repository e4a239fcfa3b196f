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

#[derive(Lexer)]
enum NoMode {
    #[tdfa("a", mode())]
    A,
}

#[derive(Lexer)]
#[tdfa(policy = posix, pop)]
enum NoSkip {
    #[tdfa("a")]
    A,
}

#[derive(Lexer)]
enum UnknownOption {
    #[tdfa("a", calback = f)]
    A,
}

#[derive(Lexer)]
enum NoStart {
    #[tdfa("a", mode = other, push = other)]
    A,
}

fn main() {}
