//! Replacement. Everything is built on handing pieces to a closure, which needs no allocator.

mod replacer;
mod template;

pub use replacer::{NoExpand, Replacer, ReplacerRef};

use crate::{Captures, Haystack, Match, Regex};
#[cfg(feature = "alloc")]
use crate::{haystack::Buffer, target::BARE_METAL};
#[cfg(feature = "alloc")]
use alloc::borrow::Cow;
#[cfg(feature = "alloc")]
use core::convert::Infallible;
use core::fmt;
use template::expand;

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
        mut replacement: impl Replacer<N, H>,
        mut write: impl FnMut(&H) -> Result<(), E>,
    ) -> Result<usize, E> {
        let matches = (self.captures_iter(haystack), Captures::get_match);
        let replace = |caps: &_, write: &mut _| replacement.write_replacement(caps, write);
        splice(haystack, matches, limit, replace, (&mut write, |write, piece| write(piece)))
    }
}

/// `whole` says where one of the `matches` lies, and `replace` writes what takes its place.
fn splice<'h, T, H: Haystack + ?Sized, O, E>(
    haystack: &'h H,
    (matches, whole): (impl Iterator<Item = T>, impl Fn(&T) -> Match<'h, H>),
    limit: usize,
    mut replace: impl FnMut(&T, &mut O) -> Result<(), E>,
    (out, write): (&mut O, impl Fn(&mut O, &H) -> Result<(), E>),
) -> Result<usize, E> {
    let (mut written, mut count) = (0, 0);
    for found in matches.take(if limit == 0 { usize::MAX } else { limit }) {
        write(out, haystack.part(written..whole(&found).start()))?;
        replace(&found, out)?;
        written = whole(&found).end();
        count += 1;
    }
    write(out, haystack.part(written..haystack.octets().len()))?;
    Ok(count)
}

/// The same into a new buffer, unless there is no match.
#[cfg(feature = "alloc")]
fn spliced<'h, T, H: Haystack + ?Sized>(
    haystack: &'h H,
    (matches, whole): (impl Iterator<Item = T>, impl Fn(&T) -> Match<'h, H>),
    limit: usize,
    replace: impl FnMut(&T, &mut H::Owned) -> Result<(), Infallible>,
) -> Cow<'h, H> {
    let (mut matches, mut out) = (matches.peekable(), H::Owned::default());
    if matches.peek().is_none() {
        return Cow::Borrowed(haystack);
    }
    let Ok(_) = splice(haystack, (matches, whole), limit, replace, (&mut out, Buffer::append_part));
    Cow::Owned(out)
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

#[cfg(feature = "alloc")]
impl<const N: usize, H: Haystack + ?Sized> Regex<N, H> {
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
    pub fn replacen<'h>(&self, haystack: &'h H, limit: usize, mut replacement: impl Replacer<N, H>) -> Cow<'h, H> {
        let matches = (self.captures_iter(haystack), Captures::get_match);
        if let Some(fixed) = replacement.no_expansion() {
            // Bare metal saves the flash of a second search.
            return match BARE_METAL {
                true => spliced(haystack, matches, limit, |_, out| out.append_part(&fixed)),
                false => spliced(haystack, (self.find_iter(haystack), |&found| found), limit, |_, out| {
                    out.append_part(&fixed)
                }),
            };
        }
        spliced(haystack, matches, limit, |caps, out| {
            replacement.replace_append(caps, out);
            Ok(())
        })
    }
}

#[cfg(feature = "alloc")]
impl<const N: usize, H: Haystack + ?Sized> Captures<'_, N, H> {
    /// As [`expand_to`](Captures::expand_to), appending to a `String` or a `Vec<u8>`.
    ///
    /// ```
    /// let mut out = String::new();
    /// tdfa::tdfa!("(?<n>[0-9]+)").captures("7").unwrap().expand("$$${n}k", &mut out);
    /// assert_eq!(out, "$7k");
    /// ```
    pub fn expand(&self, template: &H, out: &mut H::Owned) {
        let Ok(()) = expand(self, template, &mut |piece| out.append_part(piece));
    }
}
