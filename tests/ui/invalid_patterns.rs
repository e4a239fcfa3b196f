use tdfa::tdfa;

fn main() {
    tdfa!("a(b");
    tdfa!("[z-a]");
    tdfa!("*a");
    tdfa!("a{,3}");
    tdfa!(r"\p{Klingon}");
    tdfa!(r"(?-u)\xFF");
    tdfa!(br"\pL");
    tdfa!("(?<a>.)(?<a>.)");
    tdfa!("<.*?>", policy = posix);
    tdfa!(r"a\b", lookahead = false);
}
