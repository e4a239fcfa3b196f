//! The ε-closure under all three policies. The determinizer and the Pike VM both use it.
//!
//! Threads are kept in order of precedence and explored depth first, and only the first path to reach a node goes on.
//! That alone is the leftmost policy. The other two wrap subexpressions in [`Node::Open`] and [`Node::Close`]: the
//! whole pattern for `longest`, every subexpression for `posix`. Each time a path passes an open, an *instance* of the
//! subexpression begins. A path that reaches the close waits until every path still inside the same instance has been
//! explored, so it ranks below them, and the longer submatch wins.
//!
//! Instances nest, and the threads of one instance are neighbours. So it is enough for a thread
//! to know how many instances it is in, and how many of those it shares with the thread before
//! it. That takes the place of the quadratic precedence and height matrices of Okui and Suzuki.
//!
//! # An example
//!
//! This is `(|a)b` with the group taking as much as it can, closed from one thread at node 0:
//!
//! ```text
//! 0 Open → 1     1 Split → 3, 2     2 Symbol a → 3     3 Close → 4     4 Symbol b → 5
//! ```
//!
//! | Reached | What happens | Stack after it | Waiting at depth 1 |
//! |---|---|---|---|
//! | 0 | An instance begins, at depth 1 | end | |
//! | 1 | The second branch is put off | end, 2 | |
//! | 3 | The path would leave, so it waits | end, 2 | 4 |
//! | 2 | **Leaf** `a`, at depth 1 | end | 4 |
//! | end | The instance is over, and the path that waited goes on | | |
//! | 4 | **Leaf** `b`, at depth 0 | | |
//!
//! So `a` comes first, though the empty branch is written first. Without the open and the close, `b` would.

use super::node::Node;

/// The nodes of an NFA, and the truth of its assertions at one position.
pub trait Graph {
    /// Whether an instance can have several closes, as it can once look-around has been unfolded. The paths that reach
    /// those closes leave the instance in the order in which they arrived.
    const QUEUES: bool;

    fn node(&self, index: u32) -> Node;
    fn holds(&mut self, look: u32) -> bool;
}

/// A node, and its nesting as made by [`nesting`].
pub type Thread = [u32; 2];

/// Packs how many instances a thread is in, and how many it shares with the thread before.
#[inline(always)]
pub const fn nesting(depth: u32, shared: u32) -> u32 {
    depth << 16 | shared & 0xFFFF
}

/// The two numbers of a [`nesting`].
#[inline(always)]
pub const fn depth(nesting: u32) -> u32 {
    nesting >> 16
}

#[inline(always)]
pub const fn shared(nesting: u32) -> u32 {
    nesting & 0xFFFF
}

/// The sizes that bound a closure's memory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Shape {
    pub nodes: usize,
    /// The *marks*, which are the nodes that a path remembers: tags, clears, records and rules. With [`Graph::QUEUES`],
    /// each close counts as two marks.
    pub marks: usize,
    /// Splits and opens.
    pub branches: usize,
    /// The deepest nesting of opens.
    pub depth: usize,
}

impl Shape {
    const fn visited(&self) -> usize {
        self.nodes.div_ceil(32)
    }

    /// How many words of scratch a closure takes. The top of its stack also serves to reverse a path.
    pub const fn words(&self) -> usize {
        let pairs = self.marks.saturating_add(self.depth).saturating_add(1).saturating_mul(2);
        pairs.saturating_add(self.branches).saturating_mul(2).saturating_add(self.visited())
    }
}

/// A path through the closure. A number below the count of threads is a thread's index, and stands for a path with no
/// marks. Any other is that count plus the index of the path's last mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path(u32);

/// Where a path ends.
#[derive(Clone, Copy, Debug)]
pub enum Leaf {
    Symbol { set: u32, next: u32, path: Path },
    Accept(Path),
}

/// In place of a node on the stack: all that lies inside the innermost instance has been explored.
const END_OF_INSTANCE: u32 = u32::MAX;
/// In place of a waiting node: no path waits.
const NOBODY: u32 = u32::MAX;
/// In place of a waiting node: several paths wait. In place of the path is an index into `marks`, where one entry has
/// the last path to arrive, and the next entry has whatever waited before.
const QUEUE: u32 = NOBODY - 1;
/// A depth that no path has.
const BOTTOMLESS: u32 = u32::MAX;

pub struct Closure<'c, G> {
    pub graph: G,
    threads: &'c [Thread],
    visited: &'c mut [u32],
    /// The tree of marks. Each entry is a node, and the path that led to the node.
    marks: &'c mut [[u32; 2]],
    /// By depth, the node and path that wait to leave the open instance.
    waiting: &'c mut [[u32; 2]],
    /// The nodes and paths that have been put off.
    stack: &'c mut [[u32; 2]],
    /// How many threads have been entered, and how much of `marks` and of `stack` is in use.
    entered: usize,
    marked: usize,
    height: usize,
    /// How many instances the current path is in.
    depth: u32,
    /// The least depth since the last thread was kept, which is how many instances the next shares with that thread.
    floor: u32,
    /// Paths at this depth or more are dropped, after a commit.
    muted: u32,
    /// How many nodes have been reached.
    pub work: usize,
}

impl<'c, G: Graph> Closure<'c, G> {
    #[inline(always)]
    pub fn new(graph: G, shape: &Shape, threads: &'c [Thread], scratch: &'c mut [u32]) -> Option<Self> {
        let (visited, rest) = scratch.split_at_mut_checked(shape.visited())?;
        let (marks, rest) = rest.as_chunks_mut().0.split_at_mut_checked(shape.marks)?;
        let (waiting, stack) = rest.split_at_mut_checked(shape.depth.wrapping_add(1))?;
        visited.fill(0);
        waiting.as_flattened_mut().fill(NOBODY);
        Some(Self {
            graph,
            threads,
            visited,
            marks,
            waiting,
            stack,
            entered: 0,
            marked: 0,
            height: 0,
            depth: 0,
            floor: 0,
            muted: BOTTOMLESS,
            work: 0,
        })
    }

    #[inline(always)]
    fn push(&mut self, node: u32, path: u32) -> Option<()> {
        if self.height >= self.stack.len() {
            return None;
        }
        self.stack[self.height] = [node, path];
        self.height += 1;
        Some(())
    }

    /// The next place to explore from.
    #[inline(always)]
    fn pop(&mut self) -> Option<[u32; 2]> {
        loop {
            let mut frame;
            if self.height == 0 {
                let [node, nesting] = *self.threads.get(self.entered)?;
                frame = [node, self.entered as u32];
                self.entered += 1;
                self.depth = depth(nesting);
                let mut kept = self.threads.get(self.entered).map_or(0, |next| shared(next[1]));
                while kept < self.depth {
                    self.push(END_OF_INSTANCE, 0)?;
                    kept += 1;
                }
            } else {
                self.height -= 1;
                frame = *self.stack.get(self.height)?;
                if frame[0] == END_OF_INSTANCE {
                    frame = self.leave()?;
                }
            }
            if frame[0] != NOBODY && self.depth < self.muted {
                return Some(frame);
            }
        }
    }

    /// Ends the innermost instance. Returns the first path that waited to leave it, and pushes the others on the stack.
    #[inline(always)]
    fn leave(&mut self) -> Option<[u32; 2]> {
        let mut first = core::mem::replace(self.waiting.get_mut(self.depth as usize)?, [NOBODY; 2]);
        while G::QUEUES && first[0] == QUEUE {
            let [[node, path], earlier] = *self.marks.get(first[1] as usize..)?.first_chunk()?;
            self.push(node, path)?;
            first = earlier;
        }
        self.depth = self.depth.checked_sub(1)?;
        self.floor = self.floor.min(self.depth);
        if self.depth < self.muted {
            self.muted = BOTTOMLESS;
        }
        Some(first)
    }

    /// The next leaf in order of precedence. None follows an accept.
    #[inline(always)]
    pub fn next_leaf(&mut self) -> Option<Leaf> {
        loop {
            let [mut index, mut path] = self.pop()?;
            loop {
                let (word, bit) = (index as usize / 32, 1 << (index % 32));
                if word >= self.visited.len() || self.visited[word] & bit != 0 {
                    break;
                }
                self.visited[word] |= bit;
                self.work += 1;
                index = match self.graph.node(index) {
                    Node::Symbol { set, next } => return Some(Leaf::Symbol { set, next, path: Path(path) }),
                    Node::Split { first, second } => {
                        self.push(second, path)?;
                        first
                    }
                    Node::Look { look, next } if self.graph.holds(look) => next,
                    Node::Tag { next, .. }
                    | Node::Clear { next, .. }
                    | Node::Record { next, .. }
                    | Node::Rule { next, .. } => {
                        *self.marks.get_mut(self.marked)? = [index, path];
                        path = (self.threads.len() + self.marked) as u32;
                        self.marked += 1;
                        next
                    }
                    Node::Open { next } => {
                        self.push(END_OF_INSTANCE, 0)?;
                        self.depth += 1;
                        next
                    }
                    node @ (Node::Close { next } | Node::Commit { next }) => {
                        let waiting = self.waiting.get_mut(self.depth as usize)?;
                        let earlier = core::mem::replace(waiting, [next, path]);
                        if G::QUEUES && earlier[0] != NOBODY {
                            *self.marks.get_mut(self.marked..)?.first_chunk_mut()? = [[next, path], earlier];
                            *waiting = [QUEUE, self.marked as u32];
                            self.marked += 2;
                        }
                        if matches!(node, Node::Commit { .. }) {
                            self.muted = self.depth;
                        }
                        break;
                    }
                    Node::Accept => {
                        (self.height, self.entered) = (0, self.threads.len());
                        return Some(Leaf::Accept(Path(path)));
                    }
                    Node::Look { .. } | Node::Fail => break,
                };
            }
        }
    }

    /// Makes the last leaf a thread, and returns its nesting.
    #[inline(always)]
    pub fn keep(&mut self) -> u32 {
        nesting(self.depth, core::mem::replace(&mut self.floor, self.depth))
    }

    /// The thread that `path` starts from, and the marks on it, oldest first.
    #[inline(always)]
    pub fn unwind(&mut self, Path(mut path): Path) -> Option<(usize, impl Iterator<Item = Node>)> {
        let room = self.stack.get_mut(self.height..)?;
        let mut count = 0;
        while let Some(entry) = (path as usize).checked_sub(self.threads.len()) {
            let mark = *self.marks.get(entry)?;
            *room.get_mut(count)? = mark;
            path = mark[1];
            count += 1;
        }
        let graph = &self.graph;
        Some((path as usize, room.get(..count)?.iter().rev().map(move |mark| graph.node(mark[0]))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    impl Graph for [Node; 5] {
        const QUEUES: bool = false;

        fn node(&self, index: u32) -> Node {
            self[index as usize]
        }

        fn holds(&mut self, _: u32) -> bool {
            true
        }
    }

    #[test]
    fn a_path_that_leaves_an_instance_ranks_below_those_inside() {
        let [a, b] = [(b'a', 3), (b'b', 5)].map(|(set, next)| Node::Symbol { set: set.into(), next });
        let nodes = [Node::Open { next: 1 }, Node::Split { first: 3, second: 2 }, a, Node::Close { next: 4 }, b];
        let (shape, scratch) = (Shape { nodes: 5, marks: 0, branches: 2, depth: 1 }, &mut [0; 16]);
        let mut closure = Closure::new(nodes, &shape, &[[0, 0]], scratch).unwrap();
        let leaves = core::iter::from_fn(|| match closure.next_leaf()? {
            Leaf::Symbol { set, .. } => Some((set as u8, depth(closure.keep()))),
            Leaf::Accept(_) => None,
        });
        assert!(leaves.eq([(b'a', 1), (b'b', 0)]));
    }
}
