//! The things that a match can be replaced with.

#[cfg(feature = "alloc")]
use super::Buffer;
use super::template::expand;
use crate::{Captures, captures::ANY};
#[cfg(feature = "alloc")]
use alloc::{
    borrow::{Cow, ToOwned},
    string::String,
    vec::Vec,
};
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
/// A type of your own implements [`write_replacement`](Self::write_replacement). Or, as in the regex crate, it
/// has only `replace_append`, and then using it with `replace_to` or `replace_with` does not build:
///
/// ```compile_fail,E0080
/// struct Star;
/// impl tdfa::Replacer for Star {
///     fn replace_append(&mut self, _: &tdfa::Captures, out: &mut String) {
///         out.push('*');
///     }
/// }
/// tdfa::regex!("a").replace_to("a", 0, Star, &mut String::new());
/// ```
pub trait Replacer<const N: usize = ANY, H: ?Sized = str> {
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
    ) -> Result<(), E> {
        // It cannot call `replace_append`, as `H` need have no owned form. Naming `Self` holds the error back
        // until a type is used this way.
        const { assert!(size_of::<&Self>() == 0, "this `Replacer` needs a `write_replacement`") };
        let _ = (caps, write);
        Ok(())
    }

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
    fn replace_append(&mut self, caps: &Captures<N, H>, out: &mut H::Owned)
    where
        H: ToOwned<Owned: Buffer<H>>,
    {
        let Ok(()) = self.write_replacement(caps, &mut |piece| out.append(piece));
    }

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
    fn no_expansion(&mut self) -> Option<Cow<'_, H>>
    where
        H: ToOwned,
    {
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
pub struct ReplacerRef<'r, R: ?Sized, const N: usize = ANY, H: ?Sized = str>(&'r mut R, PhantomData<fn(&H)>);

impl<const N: usize, H: ?Sized, R: Replacer<N, H> + ?Sized> Replacer<N, H> for ReplacerRef<'_, R, N, H> {
    fn write_replacement<E>(
        &mut self,
        caps: &Captures<N, H>,
        write: &mut impl FnMut(&H) -> Result<(), E>,
    ) -> Result<(), E> {
        self.0.write_replacement(caps, write)
    }

    #[cfg(feature = "alloc")]
    fn replace_append(&mut self, caps: &Captures<N, H>, out: &mut H::Owned)
    where
        H: ToOwned<Owned: Buffer<H>>,
    {
        self.0.replace_append(caps, out);
    }

    #[cfg(feature = "alloc")]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>>
    where
        H: ToOwned,
    {
        self.0.no_expansion()
    }
}

impl<const N: usize, H: ?Sized, R: fmt::Debug + ?Sized> fmt::Debug for ReplacerRef<'_, R, N, H> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("ReplacerRef").field(&self.0).finish()
    }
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

    #[cfg(feature = "alloc")]
    fn no_expansion(&mut self) -> Option<Cow<'_, H>>
    where
        H: ToOwned,
    {
        Some(Cow::Borrowed(self.0.as_ref()))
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

            #[cfg(feature = "alloc")]
            fn no_expansion(&mut self) -> Option<Cow<'_, $haystack>> {
                let template = &self[..];
                (!crate::Haystack::octets(template).contains(&b'$')).then_some(Cow::Borrowed(template))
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
