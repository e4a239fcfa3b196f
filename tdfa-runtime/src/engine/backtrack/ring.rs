//! The Pike VM's queue of threads.

#[inline(always)]
pub fn copy(to: &mut [u16], from: &[u16]) {
    to.iter_mut().zip(from).for_each(|(to, from)| *to = *from);
}

/// The threads in order of precedence: those still to be moved over a symbol, then those that have been.
pub struct Ring<'m> {
    words: &'m mut [u16],
    stride: usize,
    head: usize,
    tail: usize,
    pub count: usize,
    capacity: usize,
}

impl<'m> Ring<'m> {
    /// An empty ring in `words`, for threads with `width` digits.
    #[inline(always)]
    pub fn new(words: &'m mut [u16], width: usize) -> Option<Self> {
        let (stride, capacity) = (2 + width, words.len().checked_div(2 + width)?);
        Some(Self { words, stride, head: 0, tail: 0, count: 0, capacity })
    }

    /// The thread at `index`, and the index after it.
    #[inline(always)]
    fn thread(&mut self, index: usize) -> Option<(&mut [u16; 2], &mut [u16], usize)> {
        let row = self.words.get_mut(index.wrapping_mul(self.stride)..)?.get_mut(..self.stride)?;
        let (place, digits) = row.split_first_chunk_mut()?;
        Some((place, digits, if index + 1 == self.capacity { 0 } else { index + 1 }))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn push(&mut self, thread: [u16; 2], from: &[u16]) -> Option<()> {
        self.count = Some(self.count + 1).filter(|&count| count <= self.capacity)?;
        let (place, digits, tail) = self.thread(self.tail)?;
        *place = thread;
        copy(digits, from);
        self.tail = tail;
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
