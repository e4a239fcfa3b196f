use tdfa::tdfa;

fn main() {
    tdfa!(r"\d{1,3}+");
    tdfa!("(ab){2}+");
    tdfa!("(?:ab)++");
    tdfa!("(a)*+");
    tdfa!(r"\<a(?=b)");
    tdfa!(r"a++\>");
    tdfa!(r"\v(?!a)");
    tdfa!(r"[a\v](?!a)");
    tdfa!("(?x)[a b](?!a)");
    tdfa!("(?x)a+ ?(?!a)");
    tdfa!("(?x)a\u{A0}b(?!a)");
    tdfa!("[a-z&&b](?!a)");
    tdfa!("[[a]b](?!a)");
    tdfa!("[--/](?!a)");
    tdfa!(r"\((?:a|(?R))\)(?!a)");
    tdfa!(r"\((?:a|(?R))*\)");
    tdfa!("(?&open)a(?=b)", define(open = r"\<"));
    tdfa!("[(?&two)]", define(two = "ab"));
    tdfa!("[(?&tow)]", define(two = "a"));
    tdfa!("[(?&a)-z]", define(a = "a"));
    tdfa!(b"[(?&e)]", define(e = r"(?u)\u{E9}"));
}
