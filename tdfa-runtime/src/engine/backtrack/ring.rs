//! The Pike VM's queue of threads.

#[inline(always)]
pub fn copy(to: &mut [u16], from: &[u16]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}

/// The threads in order of precedence: those still to be moved over a symbol, then those that have been.
pub struct Ring<'m> {
    words: &'m mut [u16],
    /// The words of a thread.
    stride: usize,
    /// The offsets in `words` of the first thread, and of the room for the next.
    head: usize,
    tail: usize,
    pub count: usize,
}

impl<'m> Ring<'m> {
    /// An empty ring in `words`, for threads with `width` digits.
    #[inline(always)]
    pub fn new(words: &'m mut [u16], width: usize) -> Self {
        Self { words, stride: 2 + width, head: 0, tail: 0, count: 0 }
    }

    /// The thread at `offset`, and the offset of the one after it.
    #[inline(always)]
    fn thread(&mut self, offset: usize) -> Option<(&mut [u16; 2], &mut [u16], usize)> {
        let (row, rest) = self.words.get_mut(offset..)?.split_at_mut_checked(self.stride)?;
        let (place, digits) = row.split_first_chunk_mut()?;
        Some((place, digits, if rest.len() < self.stride { 0 } else { offset + self.stride }))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn push(&mut self, thread: [u16; 2], from: &[u16]) -> Option<()> {
        if self.count > 0 && self.tail == self.head {
            return None;
        }
        let (place, digits, tail) = self.thread(self.tail)?;
        *place = thread;
        copy(digits, from);
        (self.tail, self.count) = (tail, self.count + 1);
        Some(())
    }

    #[inline(always)]
    pub fn pop(&mut self, to: &mut [u16]) -> Option<[u16; 2]> {
        self.count = self.count.checked_sub(1)?;
        let (&mut thread, digits, head) = self.thread(self.head)?;
        copy(to, digits);
        self.head = head;
        Some(thread)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_holds_as_many_whole_threads_as_fit_wherever_the_first_is() {
        for (length, width) in (0..20).flat_map(|length| (0..3).map(move |width| (length, width))) {
            let (mut words, fitting) = ([0; 20], (length / (2 + width)) as u16);
            let mut ring = Ring::new(&mut words[..length], width);
            let mut pushed = 0;
            for popped in 0..3 * fitting {
                while ring.push([pushed, 1], &[pushed; 2]).is_some() {
                    pushed += 1;
                }
                assert_eq!(pushed - popped, fitting);
                let mut digits = [u16::MAX; 2];
                assert_eq!(ring.pop(&mut digits), Some([popped, 1]));
                assert_eq!(digits[..width], [popped; 2][..width]);
            }
            assert_eq!(ring.push([0, 0], &[0; 2]).is_some(), fitting > 0);
        }
    }
}
