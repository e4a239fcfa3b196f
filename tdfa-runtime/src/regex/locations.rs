//! The regex crate's way to reuse the room for groups, for programs that are written against it.

use crate::{Haystack, Match, Regex};
use alloc::{vec, vec::Vec};

/// The spans of the groups, as [`Regex::captures_read`] left them.
///
/// It is no faster than [`Regex::captures`], which does not allocate either.
///
/// ```
/// let pair = tdfa::regex!("([a-z])=([0-9])?");
/// let mut locations = pair.capture_locations();
/// pair.captures_read(&mut locations, " a=");
/// assert_eq!([locations.get(1), locations.get(2)], [Some((1, 2)), None]);
/// ```
#[derive(Clone, Debug)]
pub struct CaptureLocations(Vec<Option<(usize, usize)>>);

impl CaptureLocations {
    /// The start and end of group `index`, if the last search matched and it took part.
    ///
    /// ```
    /// assert_eq!(tdfa::regex!("(a)").capture_locations().get(0), None);
    /// ```
    #[inline]
    pub fn get(&self, index: usize) -> Option<(usize, usize)> {
        *self.0.get(index)?
    }

    /// The number of groups in the pattern, group 0 included.
    ///
    /// ```
    /// assert_eq!(tdfa::regex!("(a)").capture_locations().len(), 2);
    /// ```
    #[expect(clippy::len_without_is_empty, reason = "there is always group 0")]
    pub fn len(&self) -> usize {
        self.0.len()
    }
}

impl<const N: usize, H: Haystack + ?Sized> Regex<N, H> {
    /// Room for the groups of this pattern.
    ///
    /// ```
    /// assert_eq!(tdfa::tdfa!("(a)(b)").capture_locations().len(), 3);
    /// ```
    #[inline(always)]
    pub fn capture_locations(&self) -> CaptureLocations {
        CaptureLocations(vec![None; self.captures_len()])
    }

    /// As [`captures`](Self::captures), with the groups left in `locations`.
    ///
    /// ```
    /// let digit = tdfa::regex!("([0-9])");
    /// assert_eq!(digit.captures_read(&mut digit.capture_locations(), "a1").unwrap().start(), 1);
    /// ```
    #[inline(always)]
    pub fn captures_read<'h>(&self, locations: &mut CaptureLocations, haystack: &'h H) -> Option<Match<'h, H>> {
        self.captures_read_at(locations, haystack, 0)
    }

    /// The same for [`captures_at`](Self::captures_at).
    ///
    /// ```
    /// let digit = tdfa::regex!("([0-9])");
    /// assert_eq!(digit.captures_read_at(&mut digit.capture_locations(), "12", 1).unwrap().start(), 1);
    /// ```
    #[inline(always)]
    pub fn captures_read_at<'h>(
        &self,
        locations: &mut CaptureLocations,
        haystack: &'h H,
        start: usize,
    ) -> Option<Match<'h, H>> {
        let found = self.captures_at(haystack, start);
        for (index, location) in locations.0.iter_mut().enumerate() {
            *location = found.as_ref().and_then(|caps| caps.get(index)).map(|group| (group.start(), group.end()));
        }
        found.as_ref().map(|caps| caps.get_match())
    }
}
