//! Brute-force matchers, written from the definitions of the policies.

use super::{Groups, tree::Tree};
use std::{cell::RefCell, collections::HashMap, ops::Range};
use tdfa_compiler::request::Policy;

/// What happens to groups along a parse, in order.
#[derive(Clone, Debug)]
enum Event {
    Span(usize, Range<usize>),
    /// A new iteration starts, and forgets these groups.
    Iteration(Vec<usize>),
}

type Parse = Vec<Event>;
/// The arguments of `Input::posix`.
type Question = (*const Tree, usize, usize, usize);
/// A point in the pattern, as `point` gives it.
type Point = Vec<(*const Tree, usize, usize)>;

#[derive(Debug, PartialEq)]
pub struct Answer {
    pub groups: Groups,
    pub history: Vec<Vec<Range<usize>>>,
}

struct Input {
    characters: Vec<char>,
    known: RefCell<HashMap<Question, Option<Parse>>>,
}

impl Input {
    fn holds(&self, look: fn(Option<char>, Option<char>) -> bool, at: usize) -> bool {
        look(at.checked_sub(1).map(|before| self.characters[before]), self.characters.get(at).copied())
    }

    /// The POSIX parse of exactly `from..to` by `tree` after its first `done` parts or iterations:
    /// each part from left to right takes the most that leaves the rest a match, and an
    /// alternation takes the first branch that fits.
    fn posix(&self, tree: &Tree, done: usize, from: usize, to: usize) -> Option<Parse> {
        let key = (std::ptr::from_ref(tree), done, from, to);
        if let Some(known) = self.known.borrow().get(&key) {
            return known.clone();
        }
        let longest_first = |part: &Tree, least: usize| {
            (least..=to)
                .rev()
                .find_map(|cut| Some([self.posix(part, 0, from, cut)?, self.posix(tree, done + 1, cut, to)?].concat()))
        };
        let nothing = (from == to).then(Vec::new);
        let parse = match tree {
            Tree::Class((_, has)) => (to == from + 1 && has(self.characters[from])).then(Vec::new),
            Tree::Look((_, look)) => nothing.filter(|_| self.holds(*look, from)),
            Tree::Concat(parts) => parts.get(done).map_or(nothing, |part| longest_first(part, from)),
            Tree::Alternation(branches) => branches.iter().find_map(|branch| self.posix(branch, 0, from, to)),
            Tree::Group(group, body) => {
                self.posix(body, 0, from, to).map(|parse| [parse, vec![Event::Span(*group, from..to)]].concat())
            }
            Tree::Repeat { max, .. } if *max == Some(done) => nothing,
            // An iteration may be empty only if it is required, or the first.
            Tree::Repeat { body, min, .. } => longest_first(body, from + (done >= 1.max(*min)) as usize)
                .map(|parse| [vec![Event::Iteration(body.groups())], parse].concat())
                .or(nothing.filter(|_| done >= *min)),
        };
        self.known.borrow_mut().insert(key, parse.clone());
        parse
    }
}

/// What is left to do on a path.
#[derive(Clone)]
enum Task<'t> {
    Match(&'t Tree),
    /// Decide on another iteration, after this many.
    Iterate(&'t Tree, usize),
    /// Match the body of a repeat.
    Body(&'t Tree, usize),
    Close(usize, usize),
}

/// The point in the written-out pattern at which `tasks` are left. All iterations of a loop are
/// one copy of its body.
fn point(tasks: &[Task]) -> Point {
    let copy = |tree: &Tree, done: usize| match tree {
        Tree::Repeat { min, max: None, .. } => done.min(1.max(*min)),
        _ => done,
    };
    let part = |task: &Task| match *task {
        Task::Match(tree) => (std::ptr::from_ref(tree), 0, 0),
        Task::Iterate(tree, done) => (std::ptr::from_ref(tree), 1, copy(tree, done)),
        Task::Body(tree, done) => (std::ptr::from_ref(tree), 2, copy(tree, done + 1)),
        Task::Close(group, _) => (std::ptr::null(), 3, group),
    };
    tasks.iter().map(part).collect()
}

struct Backtracker<'i> {
    input: &'i Input,
    end: usize,
    /// No path passes a point twice at one offset; and one that failed from there would again.
    passed: std::collections::HashSet<(usize, Point)>,
}

impl Backtracker<'_> {
    /// The first path, by the order of branches and by greed, that stops at the end.
    fn first(&mut self, tasks: &[Task], at: usize) -> Option<Parse> {
        let Some((task, rest)) = tasks.split_last() else { return (at == self.end).then(Vec::new) };
        if !self.passed.insert((at, point(tasks))) {
            return None;
        }
        let input = self.input;
        let mut then = |more: &[Task], at| self.first(&[rest, more].concat(), at);
        match *task {
            Task::Match(Tree::Class((_, has))) => {
                input.characters.get(at).filter(|&&c| has(c)).and_then(|_| then(&[], at + 1))
            }
            Task::Match(Tree::Look((_, look))) => input.holds(*look, at).then(|| then(&[], at)).flatten(),
            Task::Match(Tree::Concat(parts)) => then(&parts.iter().rev().map(Task::Match).collect::<Vec<_>>(), at),
            Task::Match(Tree::Alternation(branches)) => {
                branches.iter().find_map(|branch| then(&[Task::Match(branch)], at))
            }
            Task::Match(Tree::Group(group, body)) => then(&[Task::Close(*group, at), Task::Match(body)], at),
            Task::Match(tree) => then(&[Task::Iterate(tree, 0)], at),
            Task::Close(group, start) => Some([vec![Event::Span(group, start..at)], then(&[], at)?].concat()),
            Task::Body(tree, done) => {
                let body = &tree.children()[0];
                Some(
                    [
                        vec![Event::Iteration(body.groups())],
                        then(&[Task::Iterate(tree, done + 1), Task::Match(body)], at)?,
                    ]
                    .concat(),
                )
            }
            Task::Iterate(tree, done) => {
                let Tree::Repeat { min, max, greedy, .. } = *tree else { unreachable!() };
                let allowed = |&again: &bool| if again { max != Some(done) } else { done >= min };
                [greedy, !greedy]
                    .into_iter()
                    .filter(allowed)
                    .find_map(|again| then(&[Task::Body(tree, done)][..again as usize], at))
            }
        }
    }
}

/// The first match of `tree`, which has `groups` groups, under `posix` or `longest`.
pub fn answer(tree: &Tree, groups: usize, policy: Policy, text: &str) -> Option<Answer> {
    let input = Input { characters: text.chars().collect(), known: RefCell::default() };
    let length = input.characters.len();
    let mut bounds = (0..=length).flat_map(|start| (start..=length).rev().map(move |end| (start, end)));
    let (start, end, mut parse) =
        bounds.find_map(|(start, end)| Some((start, end, input.posix(tree, 0, start, end)?)))?;
    if policy == Policy::Longest {
        parse =
            Backtracker { input: &input, end, passed: Default::default() }.first(&[Task::Match(tree)], start).unwrap();
    }
    parse.push(Event::Span(0, start..end));

    let offset = |at: usize| input.characters[..at].iter().map(|c| c.len_utf8()).sum::<usize>();
    let mut answer = Answer { groups: vec![None; groups], history: vec![Vec::new(); groups] };
    for event in parse {
        match event {
            Event::Iteration(groups) => groups.into_iter().for_each(|group| answer.groups[group] = None),
            Event::Span(group, span) => {
                answer.groups[group] = Some(offset(span.start)..offset(span.end));
                answer.history[group].push(offset(span.start)..offset(span.end));
            }
        }
    }
    Some(answer)
}
