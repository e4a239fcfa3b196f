const PLAIN: &str = "a";

#[tdfa::pattern]
const OPEN: &str = "(a";

#[tdfa::pattern]
const JOINED: &str = concat!(PLAIN, "b");

#[tdfa::pattern]
const COMPUTED: &str = str::trim_ascii("a");

#[tdfa::pattern]
#[allow(non_upper_case_globals)]
const lower: &str = "a";

#[tdfa::pattern(policy = posix)]
const WITH_OPTION: &str = "a";

#[tdfa::pattern]
const fn function() {}

#[derive(tdfa::Parse)]
#[tdfa(OPEN)]
struct Unclosed;

fn main() {
    let variable = "a";
    tdfa::regex!(variable);
    tdfa::regex!(concat!("b", OPEN));
    tdfa::regex!(concat!(OPEN, PLAIN, ")"));
}
