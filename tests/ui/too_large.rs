use tdfa::tdfa;

fn main() {
    tdfa!("((a{999}){999}){999}");
    tdfa!("a{70000}");
    tdfa!("x*[01]*1[01]{20}y+", engine = table);
    tdfa!("[a-z]+@[a-z]+", max_bytes = 100);
    tdfa!("(a|b)*", engine = backtrack, policy = posix);
    tdfa::stream!("(a|b)*", engine = backtrack);
    tdfa!("(ab|cd)+", engine = trie);
    tdfa!("[a-z]{2}(?:a|b|c|d|e|f|g|h|i)[a-z]{9}", engine = trie);
}
