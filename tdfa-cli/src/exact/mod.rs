//! What whole DFAs tell exactly: which inputs two patterns differ on, and on which their groups do.

pub mod answers;
pub mod dfa;
pub mod product;
pub mod symbols;
