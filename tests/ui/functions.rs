use tdfa::{Lexer, Verdict};

#[derive(Lexer)]
enum TwoFields {
    #[tdfa("(a)(b)", build = |_| 1)]
    A(u8, u8),
}

#[derive(Lexer)]
enum NoField {
    #[tdfa("a", with = str::len)]
    A,
}

#[derive(Lexer)]
enum Both {
    #[tdfa("a", with = str::len, build = |_| 1)]
    A(usize),
}

#[derive(Lexer)]
#[tdfa(skip = " ", with = str::len)]
enum Skipped {}

#[derive(Lexer)]
enum Misplaced {
    #[tdfa("a", extras = u8)]
    A,
}

#[derive(Lexer)]
#[tdfa(error = "Fault")]
enum Quoted {}

#[derive(Lexer)]
#[tdfa(lifetime = 'b)]
enum Stranger<'a> {
    A(&'a str),
}

#[derive(Lexer)]
enum Opposite {
    #[tdfa("a", not_followed_by = "b")]
    A,
}

#[derive(Lexer)]
#[tdfa(skip = " ", callback = |_| 1)]
enum Returns {
    #[tdfa("a", build = |tokens| tokens.slice().parse::<u8>())]
    Built(u8),
    #[tdfa("b", with = str::trim)]
    Converted(u8),
}

#[derive(Lexer)]
#[tdfa(error = String)]
enum NoConversion {
    #[tdfa("a", callback = |token, _| Verdict::Emit(token))]
    A,
}

#[derive(Lexer)]
#[tdfa(error = Box<dyn std::error::Error>)]
enum OwnError {
    #[tdfa("a", callback = |_, _| ())]
    A,
}

#[derive(Lexer)]
#[tdfa(error = u8, on_error = |error, _| error)]
enum WrongError {
    #[tdfa("a")]
    A,
}

fn main() {}
