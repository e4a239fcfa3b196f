//! tdfa
