//! Fields that take every iteration of a repeated group.

use core::{fmt, iter::Flatten, ops::Index};

/// A field type that a repeated group can fill. `Vec`, [`List`], `heapless::Vec` and `ArrayVec` are
/// known by name; mark a field of any other such type with `#[tdfa(collect)]`.
///
/// ```
/// #[derive(Default)]
/// struct Sum(u32);
///
/// impl tdfa::Collection for Sum {
///     type Item = u32;
///
///     fn try_push(&mut self, item: u32) -> Result<(), u32> {
///         self.0 = self.0.checked_add(item).ok_or(item)?;
///         Ok(())
///     }
/// }
///
/// #[derive(tdfa::Parse)]
/// #[tdfa(r"^(?:([0-9]+)\+?)*$")]
/// struct Total(#[tdfa(collect)] Sum);
///
/// assert_eq!(Total::parse("1+2+39")?.0.0, 42);
/// # Ok::<(), tdfa::ParseError>(())
/// ```
pub trait Collection: Default {
    /// What one iteration converts to.
    type Item;

    /// Adds `item` at the end.
    ///
    /// # Errors
    ///
    /// Gives `item` back if there is no room.
    fn try_push(&mut self, item: Self::Item) -> Result<(), Self::Item>;
}

#[cfg(feature = "alloc")]
impl<T> Collection for alloc::vec::Vec<T> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        self.push(item);
        Ok(())
    }
}

/// Up to `CAPACITY` values, without an allocator.
///
/// ```
/// #[derive(tdfa::Parse)]
/// #[tdfa(r"^(?:([0-9]+),)*$")]
/// struct Satellites(tdfa::List<u8, 3>);
///
/// let Satellites(list) = Satellites::parse("4,5,24,")?;
/// assert_eq!((list.len(), list[2]), (3, 24));
/// assert!(Satellites::parse("1,2,3,4,").is_err());
/// # Ok::<(), tdfa::ParseError>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct List<T, const CAPACITY: usize> {
    items: [Option<T>; CAPACITY],
    length: usize,
}

impl<T, const CAPACITY: usize> List<T, CAPACITY> {
    /// How many values it holds.
    ///
    /// ```
    /// assert_eq!(tdfa::List::<u8, 4>::default().len(), 0);
    /// ```
    pub const fn len(&self) -> usize {
        self.length
    }

    /// Whether it holds none.
    ///
    /// ```
    /// assert!(tdfa::List::<u8, 4>::default().is_empty());
    /// ```
    pub const fn is_empty(&self) -> bool {
        self.length == 0
    }

    /// The value at `index`, if there is one.
    ///
    /// ```
    /// assert_eq!(tdfa::List::<u8, 4>::default().get(0), None);
    /// ```
    pub fn get(&self, index: usize) -> Option<&T> {
        self.items.get(index)?.as_ref()
    }

    /// The values in order.
    ///
    /// ```
    /// use tdfa::Collection;
    ///
    /// let mut list = tdfa::List::<u8, 4>::default();
    /// list.try_push(7).unwrap();
    /// assert!(list.iter().eq(&[7]));
    /// ```
    pub fn iter(&self) -> Flatten<core::slice::Iter<'_, Option<T>>> {
        self.items.iter().flatten()
    }
}

impl<T, const CAPACITY: usize> Default for List<T, CAPACITY> {
    fn default() -> Self {
        Self { items: [const { None }; CAPACITY], length: 0 }
    }
}

impl<T, const CAPACITY: usize> Collection for List<T, CAPACITY> {
    type Item = T;

    fn try_push(&mut self, item: T) -> Result<(), T> {
        let Some(slot) = self.items.get_mut(self.length) else { return Err(item) };
        *slot = Some(item);
        self.length += 1;
        Ok(())
    }
}

impl<T, const CAPACITY: usize> Index<usize> for List<T, CAPACITY> {
    type Output = T;

    #[track_caller]
    fn index(&self, index: usize) -> &T {
        self.get(index).expect("the index is past the end of the list")
    }
}

impl<T, const CAPACITY: usize> IntoIterator for List<T, CAPACITY> {
    type Item = T;
    type IntoIter = Flatten<core::array::IntoIter<Option<T>, CAPACITY>>;

    fn into_iter(self) -> Self::IntoIter {
        self.items.into_iter().flatten()
    }
}

impl<'l, T, const CAPACITY: usize> IntoIterator for &'l List<T, CAPACITY> {
    type Item = &'l T;
    type IntoIter = Flatten<core::slice::Iter<'l, Option<T>>>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

impl<T: fmt::Debug, const CAPACITY: usize> fmt::Debug for List<T, CAPACITY> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_list().entries(self).finish()
    }
}
