//! `src` has another `shared.txt`, with no groups.

#[derive(tdfa::Parse)]
#[tdfa(include_str!("shared.txt"))]
pub struct Pair(pub char, pub char);
