#![deny(deprecated)]

#[derive(tdfa::Lexer)]
enum Groups<'a> {
    #[tdfa("-?(0|[1-9][0-9]*)")]
    Signed(i64),
    #[tdfa("[-+]x([0-9]+)")]
    AlwaysSigned(i64),
    #[tdfa(r#""([^"\\]|\\.)+""#)]
    Text(&'a str),
    #[tdfa(r"([0-9]+)(\.[0-9]+)f")]
    Float(f32),
    #[tdfa("(a|b)+=([0-9]+)")]
    Pair(&'a str, u8),
    #[tdfa("<(([0-9]+),)+")]
    List(Vec<u8>),
    #[tdfa("(?:yes|no)(!)?")]
    Answer(Option<&'a str>),
}

#[derive(tdfa::Lexer)]
#[tdfa(skip = "#.*?#|<.*?>|<<.*?>>")]
enum Branches {
    #[tdfa("'[^']*'|'''.*?'''")]
    Text,
    #[tdfa(r#"[rb]?(?:"|""").*?""#)]
    Prefixed,
    #[tdfa(r"[0-9]+|[0-9]*\.[0-9]+|0x.*?;")]
    Number,
    #[tdfa("if|in|iffy|for|~.*?~", followed_by = " ?")]
    Keyword,
    #[tdfa("`.*?`(?:u|usize)?")]
    Suffixed,
    #[tdfa("(?:@.*?@|-|->)+")]
    Repeated,
}

#[derive(tdfa::Lexer)]
#[tdfa(engine = nfa)]
enum Bytes {
    #[tdfa(br"\xff|\xff.*?\x00")]
    Frame,
}

#[derive(tdfa::Lexer)]
enum NotAnOption {
    #[tdfa(r"[0-9]+(\.[0-9]+)?")]
    Float(f64),
}

fn main() {
    for (token, span) in NotAnOption::lex("1.5") {
        println!("{} at {span:?}", token.is_ok());
    }
}
