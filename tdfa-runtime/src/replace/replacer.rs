//! The things that a match can be replaced with.

use super::template::expand;
#[cfg(feature = "alloc")]
use crate::haystack::Buffer;
use crate::{Captures, Haystack};
#[cfg(feature = "alloc")]
use alloc::{borrow::Cow, string::String, vec::Vec};
use core::{fmt, marker::PhantomData};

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
///
/// A type of your own implements `replace_append`, as in the regex crate. That method takes the feature `alloc`, without
/// which the type implements [`write_replacement`](Self::write_replacement). A library that implements the trait should
/// therefore turn `alloc` on, or use a closure.
///
/// ```
/// struct Star;
///
/// impl tdfa::Replacer for Star {
///     fn replace_append(&mut self, _: &tdfa::Captures, out: &mut String) {
///         out.push('*');
///     }
/// }
/// assert_eq!(tdfa::regex!("a").replace_all("banana", Star), "b*n*n*");
/// ```
pub trait Replacer<const N: usize = 33, H: Haystack + ?Sized = str> {
    /// Appends the replacement for one match to a `String` or a `Vec<u8>`.
    ///
    /// ```
    /// use tdfa::Replacer;
    ///
    /// let mut out = String::new();
    /// "<$1>".replace_append(&tdfa::regex!("(.)").captures("a").unwrap(), &mut out);
    /// assert_eq!(out, "<a>");
    /// ```
    #[cfg(feature = "alloc")]
    fn replace_append(&mut self, caps: &Captures<N, H>, out: &mut H::Owned);

    /// Hands the replacement for one match to `write`, in any number of pieces. `replace_to` and `replace_with` call it.
    /// Unless a type has its own, it gives `replace_append` a new buffer.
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
    #[cfg(feature = "alloc")]
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut out = H::Owned::default();
        self.replace_append(caps, &mut out);
        write(core::borrow::Borrow::borrow(&out))
    }

    /// Hands the replacement for one match to `write`, in any number of pieces.
    ///
    /// # Errors
    ///
    /// The first that `write` returns.
    #[cfg(not(feature = "alloc"))]
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E>;

    /// The replacement, if it is the same for every match. [`replacen`](crate::Regex::replacen) may
    /// then spare itself the work for groups.
    ///
    /// ```
    /// use tdfa::Replacer;
    ///
    /// fn is_fixed(mut replacement: impl Replacer) -> bool {
    ///     replacement.no_expansion().is_some()
    /// }
    /// assert!(is_fixed("a") && !is_fixed("$1"));
    /// ```
    #[cfg(feature = "alloc")]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>> {
        None
    }

    /// Lends it to a replacement, so that it can be used again.
    ///
    /// ```
    /// use tdfa::{Replacer, regex};
    ///
    /// fn twice(text: &str, mut replacement: impl Replacer) -> String {
    ///     let once = regex!("a").replace_all(text, replacement.by_ref());
    ///     regex!("a").replace_all(&once, replacement).into_owned()
    /// }
    /// assert_eq!(twice("a", "<$0>"), "<<a>>");
    /// ```
    fn by_ref(&mut self) -> ReplacerRef<'_, Self, N, H> {
        ReplacerRef(self, PhantomData)
    }
}

/// What [`Replacer::by_ref`] gives. Its `N` and `H` tell rustc which `Replacer` a template was meant as.
///
/// ```
/// use tdfa::Replacer;
///
/// assert_eq!(tdfa::tdfa!("(a)").replace("a", "$1$1".by_ref()), "aa");
/// ```
pub struct ReplacerRef<'r, R: ?Sized, const N: usize = 33, H: ?Sized = str>(&'r mut R, PhantomData<fn(&H)>);

impl<const N: usize, H: Haystack + ?Sized, R: Replacer<N, H> + ?Sized> Replacer<N, H> for ReplacerRef<'_, R, N, H> {
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        self.0.write_replacement(caps, write)
    }

    #[cfg(feature = "alloc")]
    fn replace_append(&mut self, caps: &Captures<N, H>, out: &mut H::Owned) {
        self.0.replace_append(caps, out);
    }

    #[cfg(feature = "alloc")]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>> {
        self.0.no_expansion()
    }
}

impl<const N: usize, H: ?Sized, R: fmt::Debug + ?Sized> fmt::Debug for ReplacerRef<'_, R, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("ReplacerRef").field(&self.0).finish()
    }
}

/// Implements `replace_append` by `write_replacement`.
macro_rules! append_what_is_written {
    ($haystack:ty) => {
        #[cfg(feature = "alloc")]
        fn replace_append(
            &mut self,
            caps: &Captures<N, $haystack>,
            out: &mut <$haystack as alloc::borrow::ToOwned>::Owned,
        ) {
            let Ok(()) = self.write_replacement(caps, &mut |piece| out.append_part(piece));
        }
    };
}

/// A replacement in which `$` is only a dollar sign.
///
/// ```
/// assert_eq!(tdfa::tdfa!("free").replace("free", tdfa::NoExpand("$0")), "$0");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct NoExpand<T>(pub T);

impl<const N: usize, H: Haystack + ?Sized, T: AsRef<H>> Replacer<N, H> for NoExpand<T> {
    append_what_is_written!(H);

    fn write_replacement<E>(
        &mut self,
        _: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        write(self.0.as_ref())
    }

    #[cfg(feature = "alloc")]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>> {
        Some(Cow::Borrowed(self.0.as_ref()))
    }
}

impl<const N: usize, H: Haystack + ?Sized, F: FnMut(&Captures<N, H>) -> T, T: AsRef<H>> Replacer<N, H> for F {
    append_what_is_written!(H);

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
            append_what_is_written!($haystack);

            fn write_replacement<E>(
                &mut self,
                caps: &Captures<N, $haystack>,
                write: &mut impl FnMut(&$haystack) -> Result<(), E>,
            ) -> Result<(), E> {
                expand(caps, &self[..], write)
            }

            #[cfg(feature = "alloc")]
            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                let template = &self[..];
                (!template.octets().contains(&b'$')).then_some(Cow::Borrowed(template))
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
