//! Lets an expansion check at compile time that a macro has read the file that `include_str!` would, or the constant
//! that a name stands for.

/// rustc interprets this. It takes 16 bytes at a time, so that a file of 4 MiB stays within the limit on steps.
pub const fn same_bytes(one: &[u8], other: &[u8]) -> bool {
    let ((mut one, mut one_end), (mut other, mut other_end)) = (one.as_chunks(), other.as_chunks());
    while let ([first, rest @ ..], [second, more @ ..]) = (one, other)
        && u128::from_ne_bytes(*first) == u128::from_ne_bytes(*second)
    {
        (one, other) = (rest, more);
    }
    while let ([first, rest @ ..], [second, more @ ..]) = (one_end, other_end)
        && *first == *second
    {
        (one_end, other_end) = (rest, more);
    }
    one.is_empty() && other.is_empty() && one_end.is_empty() && other_end.is_empty()
}
