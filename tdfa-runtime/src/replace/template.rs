//! Templates, in which `$1`, `$name` and `${name}` stand for groups.

use crate::{Captures, Haystack};

/// The group name that follows a `$`, and how many bytes it takes.
fn reference(rest: &[u8]) -> Option<(&str, usize)> {
    let (name, braces) = match rest.strip_prefix(b"{") {
        Some(inside) => (inside.get(..inside.iter().position(|&byte| byte == b'}')?)?, 2),
        None => (
            rest.split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').next().filter(|name| !name.is_empty())?,
            0,
        ),
    };
    Some((name.text()?, name.len() + braces))
}

pub(super) fn expand<const N: usize, H: Haystack + ?Sized, E>(
    caps: &Captures<N, H>,
    template: &H,
    write: &mut impl FnMut(&H) -> Result<(), E>,
) -> Result<(), E> {
    let bytes = template.octets();
    let (mut written, mut at) = (0, 0);
    while let Some([byte, rest @ ..]) = bytes.get(at..) {
        at += 1;
        if *byte != b'$' {
            continue;
        }
        if rest.starts_with(b"$") {
            write(template.part(written..at))?;
            at += 1;
            written = at;
        } else if let Some((name, length)) = reference(rest) {
            write(template.part(written..at - 1))?;
            if let Some(group) = name.parse().map_or_else(|_| caps.name(name), |index| caps.get(index)) {
                write(group.part())?;
            }
            at += length;
            written = at;
        }
    }
    write(template.part(written..bytes.len()))
}
