use tdfa::set;

const PATTERNS: [&str; 1] = ["a"];

fn main() {
    set!(["fine", "a(b", "also fine", r"\p{Nope}"]);
    set!(["(?&a)", "x(?&a)"], define(a = "["));
    set!(["a", b"b"]);
    set!(["a", PATTERNS[0]]);
    set!(PATTERNS);
    set!("a", "b");
    set!();
    set!(["(a)+"], history = true);
    set!(["a", r"\w+"], max_bytes = 2000);
    set!(["a", "b^c"]);
}
