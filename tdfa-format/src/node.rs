//! The nodes of a tagged NFA, and their table form.

/// A node. Every `next` is the index of another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// Consumes one symbol of a set.
    Symbol {
        set: u32,
        next: u32,
    },
    /// Tries `first`, then `second`.
    Split {
        first: u32,
        second: u32,
    },
    /// Goes on if an assertion holds.
    Look {
        look: u32,
        next: u32,
    },
    /// Sets a tag to the position.
    Tag {
        tag: u32,
        next: u32,
    },
    /// The papers' negative tags: unsets the tags in `from..to`.
    Clear {
        from: u32,
        to: u32,
        next: u32,
    },
    /// Appends to the history the span of `group` from the tag `start` to the position. If `start` is not the number of
    /// a tag, the span has no start, which marks an iteration that skipped the group.
    Record {
        group: u32,
        start: u32,
        next: u32,
    },
    /// Notes which rule the path has matched.
    Rule {
        rule: u32,
        next: u32,
    },
    /// Enters a subexpression that takes the longest match it can.
    Open {
        next: u32,
    },
    /// Leaves that subexpression, and ranks below every path that stays inside.
    Close {
        next: u32,
    },
    /// Leaves that subexpression, and drops the paths inside that rank lower.
    Commit {
        next: u32,
    },
    /// Ends a match, and drops every path that ranks lower.
    Accept,
    Fail,
}

impl Node {
    /// A node in a table is four integers: a code, `next`, and two operands.
    pub const fn encode(self) -> [u32; 4] {
        match self {
            Self::Symbol { set, next } => [0, next, set, 0],
            Self::Split { first, second } => [1, first, second, 0],
            Self::Look { look, next } => [2, next, look, 0],
            Self::Tag { tag, next } => [3, next, tag, 0],
            Self::Clear { from, to, next } => [4, next, from, to],
            Self::Record { group, start, next } => [5, next, group, start],
            Self::Rule { rule, next } => [6, next, rule, 0],
            Self::Open { next } => [7, next, 0, 0],
            Self::Close { next } => [8, next, 0, 0],
            Self::Commit { next } => [9, next, 0, 0],
            Self::Accept => [10, 0, 0, 0],
            Self::Fail => [11, 0, 0, 0],
        }
    }

    #[inline(always)]
    pub const fn decode([code, next, one, two]: [u32; 4]) -> Self {
        match code {
            0 => Self::Symbol { set: one, next },
            1 => Self::Split { first: next, second: one },
            2 => Self::Look { look: one, next },
            3 => Self::Tag { tag: one, next },
            4 => Self::Clear { from: one, to: two, next },
            5 => Self::Record { group: one, start: two, next },
            6 => Self::Rule { rule: one, next },
            7 => Self::Open { next },
            8 => Self::Close { next },
            9 => Self::Commit { next },
            10 => Self::Accept,
            _ => Self::Fail,
        }
    }
}
