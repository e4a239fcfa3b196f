use tdfa::{Lexer, tdfa};

#[derive(Lexer)]
enum Token {
    #[tdfa(r"(?<=\w{20})=")]
    Equals,
}

fn main() {
    tdfa!(r"é(?<=a+)b");
    tdfa!(r"(?<!x(?:a|b{2,}))b");
    tdfa!(r"(?=a)(?<=(b))c");
    tdfa!(r"(?<!a)(?<=.{300})b");
    tdfa!(r"(?!a)(?=.*a.{30})");
    tdfa!(r"(?<=é)(?!\p{Nope})");
    tdfa!(r"a(?<!b");
    tdfa!(r"(?x)( ?=a)");
    tdfa!(r"(?=a)b{,3}");
}
