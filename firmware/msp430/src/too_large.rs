//! Each of these fits a larger target, and must give one error here.

pub static TABLES: tdfa::bytes::Regex<1> = tdfa::tdfa!(b"[01]*1[01]{12}", engine = table);
pub static STACK: tdfa::bytes::Regex<1> = tdfa::tdfa!(b".{2500}", engine = nfa, optimize = size);

macro_rules! eightfold {
    ([] $text:expr) => {
        tdfa::tdfa!(concat!("(?x)a", $text))
    };
    ([$first:tt $($rest:tt)*] $text:expr) => {
        eightfold!([$($rest)*] concat!($text, $text, $text, $text, $text, $text, $text, $text))
    };
}
pub static LENGTH: tdfa::Regex<1> =
    eightfold!([1 2 3] "                                                                ");

tdfa::stream!(pub struct Item = b"[01]*1[01]{12}");

#[derive(tdfa::Parse)]
#[tdfa(b"[01]*1[01]{12}", engine = table)]
pub struct Value;

#[derive(tdfa::Lexer)]
pub enum Token {
    #[tdfa(b"[01]*1[01]{12}")]
    Bits,
}

pub fn use_them() -> bool {
    tdfa::stream!(b".{2500}", engine = nfa, optimize = size).feed(b"1");
    Value::parse(b"1").is_ok() && Token::lex(b"1").count() == 1
}
