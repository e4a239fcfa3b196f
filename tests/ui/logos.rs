use tdfa::Lexer;

#[derive(Lexer)]
enum Unported {
    #[token("select", ignore(case))]
    Select,
}

#[derive(Lexer)]
enum HalfPorted {
    #[tdfa("a")]
    A,
    #[regex(r"[0-9]+", |lex| lex.slice().parse().ok())]
    Number(u8),
}

#[derive(Lexer)]
#[logos(skip r"\s+", subpattern digit = "[0-9]")]
enum OnTheEnum {
    #[tdfa("a")]
    A,
}

macro_rules! on_the_enum {
    ($(($($argument:tt)*))*) => {$(
        const _: () = {
            #[derive(Lexer)]
            #[tdfa($($argument)*)]
            enum Token {
                #[tdfa("a")]
                A,
            }
        };
    )*};
}
on_the_enum! {
    (skip " +")
    (skip("\n", |lex| lex.extras += 1))
    (subpattern digit = r"\d")
    (utf8 = false)
    (type S = &str)
    (error(Fault, callback = make))
    (export_dir = "graphs")
}

macro_rules! on_a_variant {
    ($(($($argument:tt)*))*) => {$(
        const _: () = {
            #[derive(Lexer)]
            enum Token {
                #[tdfa($($argument)*)]
                A,
            }
        };
    )*};
}
on_a_variant! {
    (token = "a")
    (regex("a"))
    (literal = "a", ignore(case))
    ("a.*", allow_greedy = true)
    ("a", |lex| lex.extras += 1)
    ("a", callback = |lex| lex.extras += 1)
    ("a", newline)
    ("a", logos::skip)
}

fn main() {}
