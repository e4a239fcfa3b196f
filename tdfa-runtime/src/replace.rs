//! Replacement. Everything is built on handing pieces to a closure, which needs no allocator.

use crate::{Captures, Haystack, Regex};
#[cfg(feature = "alloc")]
use alloc::{
    borrow::{Cow, ToOwned},
    string::String,
    vec::Vec,
};
use core::fmt;

/// What a match is replaced with: a template with `$1` and `${name}` in it, a closure that takes
/// the groups, or [`NoExpand`].
///
/// ```
/// use tdfa::{Captures, tdfa};
///
/// let word = tdfa!("([a-z])([a-z]*)");
/// assert_eq!(word.replace_all("pig latin", "$2${1}ay"), "igpay atinlay");
/// assert_eq!(word.replace_all("pig latin", |caps: &Captures<3>| caps[1].to_uppercase()), "P L");
/// ```
pub trait Replacer<const N: usize, H: ?Sized = str> {
    /// Hands the replacement for one match to `write`, in any number of pieces.
    ///
    /// # Errors
    ///
    /// The first that `write` returns.
    ///
    /// ```
    /// use tdfa::Replacer;
    ///
    /// let caps = tdfa::tdfa!("(.)").captures("a").unwrap();
    /// let mut length = 0;
    /// "<$1>".write_replacement(&caps, &mut |piece: &str| Ok::<_, ()>(length += piece.len())).unwrap();
    /// assert_eq!(length, 3);
    /// ```
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E>;
}

/// A replacement in which `$` is only a dollar sign.
///
/// ```
/// assert_eq!(tdfa::tdfa!("free").replace("free", tdfa::NoExpand("$0")), "$0");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<T>(pub T);

impl<const N: usize, H: ?Sized, T: AsRef<H>> Replacer<N, H> for NoExpand<T> {
    fn write_replacement<E>(
        &mut self,
        _: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        write(self.0.as_ref())
    }
}

impl<const N: usize, H: ?Sized, F: FnMut(&Captures<N, H>) -> T, T: AsRef<H>> Replacer<N, H> for F {
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        write(self(caps).as_ref())
    }
}

macro_rules! templates {
    ($haystack:ty: $([$($length:ident)?] $template:ty),*) => {$(
        impl<const N: usize $(, const $length: usize)?> Replacer<N, $haystack> for $template {
            fn write_replacement<E>(
                &mut self,
                caps: &Captures<N, $haystack>,
                write: &mut impl FnMut(&$haystack) -> Result<(), E>,
            ) -> Result<(), E> {
                expand(caps, &self[..], write)
            }
        }
    )*};
}

templates!(str: [] &str);
templates!([u8]: [] &[u8], [K] &[u8; K], [K] [u8; K]);
#[cfg(feature = "alloc")]
templates!(str: [] String, [] &String, [] Cow<'_, str>, [] &Cow<'_, str>);
#[cfg(feature = "alloc")]
templates!([u8]: [] Vec<u8>, [] &Vec<u8>, [] Cow<'_, [u8]>, [] &Cow<'_, [u8]>);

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

fn expand<const N: usize, H: Haystack + ?Sized, E>(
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

impl<const N: usize, H: Haystack + ?Sized> Regex<N, H> {
    /// Hands `haystack` to `write` in pieces, with its first `limit` matches replaced, or all of
    /// them if `limit` is 0. Returns how many were replaced.
    ///
    /// # Errors
    ///
    /// The first that `write` returns.
    ///
    /// ```
    /// use std::io::Write;
    ///
    /// let mut port = Vec::new();
    /// tdfa::tdfa!(br"\x7e").replace_with(b"a\x7eb", 0, b"\x7d\x5e", |piece| port.write_all(piece))?;
    /// assert_eq!(port, b"a\x7d\x5eb");
    /// # Ok::<(), std::io::Error>(())
    /// ```
    #[inline]
    pub fn replace_with<E>(
        &self,
        haystack: &H,
        limit: usize,
        replacement: impl Replacer<N, H>,
        write: impl FnMut(&H) -> Result<(), E>,
    ) -> Result<usize, E> {
        splice(haystack, self.captures_iter(haystack), limit, replacement, write)
    }
}

fn splice<'h, const N: usize, H: Haystack + ?Sized, E>(
    haystack: &'h H,
    matches: impl Iterator<Item = Captures<'h, N, H>>,
    limit: usize,
    mut replacement: impl Replacer<N, H>,
    mut write: impl FnMut(&H) -> Result<(), E>,
) -> Result<usize, E> {
    let (mut written, mut count) = (0, 0);
    for caps in matches.take(if limit == 0 { usize::MAX } else { limit }) {
        write(haystack.part(written..caps.get_match().start()))?;
        replacement.write_replacement(&caps, &mut write)?;
        written = caps.get_match().end();
        count += 1;
    }
    write(haystack.part(written..haystack.octets().len()))?;
    Ok(count)
}

impl<const N: usize> Regex<N> {
    /// As [`replace_with`](Self::replace_with), into anything that takes formatted text.
    ///
    /// # Errors
    ///
    /// If `out` refuses the text.
    ///
    /// ```
    /// let mut out = String::new();
    /// tdfa::tdfa!("[0-9]").replace_to("pin 1234", 0, "*", &mut out)?;
    /// assert_eq!(out, "pin ****");
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    #[inline]
    pub fn replace_to(
        &self,
        haystack: &str,
        limit: usize,
        replacement: impl Replacer<N>,
        out: &mut (impl fmt::Write + ?Sized),
    ) -> Result<usize, fmt::Error> {
        self.replace_with(haystack, limit, replacement, |piece| out.write_str(piece))
    }
}

impl<const N: usize> Captures<'_, N> {
    /// Writes `template` to `out`, with `$1`, `$name` and `${name}` replaced by those groups and
    /// `$$` by `$`. A group that is missing or took no part gives nothing.
    ///
    /// # Errors
    ///
    /// If `out` refuses the text.
    ///
    /// ```
    /// let mut out = String::new();
    /// tdfa::tdfa!("(.)(.)").captures("ab").unwrap().expand_to("$2$1", &mut out)?;
    /// assert_eq!(out, "ba");
    /// # Ok::<(), core::fmt::Error>(())
    /// ```
    pub fn expand_to(&self, template: &str, out: &mut (impl fmt::Write + ?Sized)) -> fmt::Result {
        expand(self, template, &mut |piece| out.write_str(piece))
    }
}

/// A buffer that the pieces of a haystack can be appended to.
#[cfg(feature = "alloc")]
pub trait Buffer<H: ?Sized>: Default {
    fn append(&mut self, piece: &H) -> Result<(), core::convert::Infallible>;
}

#[cfg(feature = "alloc")]
impl Buffer<str> for String {
    fn append(&mut self, piece: &str) -> Result<(), core::convert::Infallible> {
        self.push_str(piece);
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl Buffer<[u8]> for Vec<u8> {
    fn append(&mut self, piece: &[u8]) -> Result<(), core::convert::Infallible> {
        self.extend_from_slice(piece);
        Ok(())
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize, H: Haystack + ToOwned<Owned: Buffer<H>> + ?Sized> Regex<N, H> {
    /// `haystack` with its first match replaced. It is borrowed if nothing matches.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("[0-9]+").replace("1 and 2", "<$0>"), "<1> and 2");
    /// ```
    #[inline]
    pub fn replace<'h>(&self, haystack: &'h H, replacement: impl Replacer<N, H>) -> Cow<'h, H> {
        self.replacen(haystack, 1, replacement)
    }

    /// `haystack` with every match replaced.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("[0-9]+").replace_all("1 and 2", "<$0>"), "<1> and <2>");
    /// ```
    #[inline]
    pub fn replace_all<'h>(&self, haystack: &'h H, replacement: impl Replacer<N, H>) -> Cow<'h, H> {
        self.replacen(haystack, 0, replacement)
    }

    /// `haystack` with its first `limit` matches replaced, or all of them if `limit` is 0.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("a").replacen("aaa", 2, "b"), "bba");
    /// ```
    #[inline]
    pub fn replacen<'h>(&self, haystack: &'h H, limit: usize, replacement: impl Replacer<N, H>) -> Cow<'h, H> {
        let mut matches = self.captures_iter(haystack).peekable();
        if matches.peek().is_none() {
            return Cow::Borrowed(haystack);
        }
        let mut out = H::Owned::default();
        let Ok(_) = splice(haystack, matches, limit, replacement, |piece| out.append(piece));
        Cow::Owned(out)
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize, H: Haystack + ToOwned<Owned: Buffer<H>> + ?Sized> Captures<'_, N, H> {
    /// As [`expand_to`](Captures::expand_to), appending to a `String` or a `Vec<u8>`.
    ///
    /// ```
    /// let mut out = String::new();
    /// tdfa::tdfa!("(?<n>[0-9]+)").captures("7").unwrap().expand("$$${n}k", &mut out);
    /// assert_eq!(out, "$7k");
    /// ```
    pub fn expand(&self, template: &H, out: &mut H::Owned) {
        let Ok(()) = expand(self, template, &mut |piece| out.append(piece));
    }
}
