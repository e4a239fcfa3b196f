//! It does not tell a macro which file it is in.

pub mod deep;

#[tdfa::pattern]
pub const READ: &str = include_str!("own.re");
pub static ABOVE: tdfa::Regex = tdfa::regex!(include_str!("../shared.txt"));
