use tdfa::{stream, tdfa};

const PATTERN: &str = "a";

fn main() {
    tdfa!();
    tdfa!(PATTERN);
    tdfa!('a');
    tdfa!("a" "b");
    tdfa!("a", polcy = posix);
    tdfa!("a", colour = red);
    tdfa!("a", policy = posx);
    tdfa!("a", engine = "nfa");
    tdfa!("a", history);
    tdfa!("a", policy = posix, policy = longest);
    tdfa!("a", max_bytes = big);
    tdfa!("a", budget = 0);
    tdfa!("a", allow(never_match));
    tdfa!("a", define = "b");
    stream!("a", optimise = size);
    stream!(struct = "a");
}
