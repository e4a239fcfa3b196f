//! The bounds of a packed row, where there are so many `classes`, the edge included.

pub enum Bound {
    /// The last class of a run.
    Run(usize),
    /// One class of a row that lists them, and whether it is the last.
    Listed(usize, bool),
}

impl Bound {
    pub const fn encode(self, classes: usize) -> u32 {
        (match self {
            Self::Run(last) => last,
            Self::Listed(class, is_last) => classes + 2 * class + is_last as usize,
        }) as u32
    }

    #[inline(always)]
    pub const fn decode(bound: u32, classes: usize) -> Self {
        match (bound as usize).checked_sub(classes) {
            None => Self::Run(bound as usize),
            Some(listed) => Self::Listed(listed / 2, listed % 2 == 1),
        }
    }
}
