#![deny(deprecated)]

use tdfa::tdfa;

#[derive(tdfa::Lexer)]
enum Token {
    #[tdfa("[a-z]+")]
    Name,
    #[tdfa("if")]
    If,
    #[tdfa("do", allow(shadowed_rule))]
    Do,
}

#[derive(tdfa::Parse)]
enum Reply {
    #[tdfa("^[0-9]+$")]
    Code,
    #[tdfa("^200$")]
    Fine,
    #[tdfa("^404$", allow(shadowed_rule))]
    Missing,
}

fn main() {
    tdfa!("a^b");
    tdfa!(r"a\bb", engine = nfa);
    tdfa!("a(b){0}");
    tdfa!("[a-z]|(q)");
    tdfa!("x|([a&&b])", engine = nfa);
    tdfa!("[01]*1[01]{20}", policy = longest);
}
