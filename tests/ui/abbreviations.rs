use tdfa::tdfa;

fn main() {
    tdfa!("(?&digts)", define(digits = "[0-9]+"));
    tdfa!("(?&word)");
    tdfa!("(?&a)", define(a = "x(?&b)", b = "y|(?&a)"));
    tdfa!("(?&a)", define(a = "x", a = "y"));
    tdfa!("(?&a)(?&a)", define(a = "(?<x>.)"));
    tdfa!("x", define(unused = "("));
    tdfa!("(?&1)");
}
