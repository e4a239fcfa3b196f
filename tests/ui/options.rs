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
    stream!(struct Name: "a");
    tdfa!("a", allow[never_matches]);
    tdfa!("a", allow(never_matches = true));
    tdfa!("a", policy =);
    tdfa!("a",, policy = posix);
    tdfa!("a"suffix);
    tdfa!(b"a"suffix);
    tdfa!(true);
    tdfa!(1);
    tdfa!(concat!(yes));
    tdfa!(concat!(*1));
    tdfa!(stringify("a"));
    tdfa!(format!("a"));
    tdfa!(&concat!("a"));
}
