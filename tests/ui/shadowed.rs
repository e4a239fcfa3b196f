#[tdfa::pattern]
pub const WORD: &str = "[a-z]+";

fn main() {
    const WORD: &str = "[0-9]+";
    tdfa::regex!(WORD);
}
