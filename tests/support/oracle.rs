//! Brute-force matchers, written from the definitions of the policies.

use super::{Groups, tree::Tree};
use std::{
    cell::{Cell, RefCell},
    collections::{BTreeSet, HashMap},
    ops::Range,
};
use tdfa_compiler::request::Policy;

/// What happens to groups along a parse, in order.
#[derive(Clone, Debug)]
enum Event {
    Span(usize, Range<usize>),
    /// A new iteration starts, and forgets the first groups. For the second, this is the nearest loop.
    Iteration(Vec<usize>, Vec<usize>),
    End(usize),
}

impl Event {
    fn iteration(repeat: &Tree) -> Self {
        fn unlooped(tree: &Tree) -> Vec<usize> {
            let own = if let Tree::Group(group, _) = tree { Some(*group) } else { None };
            own.into_iter().chain(tree.children().iter().filter(|_| !loops(tree)).flat_map(unlooped)).collect()
        }
        fn loops(tree: &Tree) -> bool {
            matches!(tree, Tree::Repeat { max: None | Some(2..), .. })
        }
        Self::Iteration(repeat.groups(), if loops(repeat) { unlooped(&repeat.children()[0]) } else { Vec::new() })
    }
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
    /// The same with a gap for each iteration of the nearest loop in which the group took no part.
    pub with_gaps: Vec<Vec<Option<Range<usize>>>>,
}

struct Input<'c> {
    characters: &'c [char],
    known: RefCell<HashMap<Question, Option<Parse>>>,
    /// Whether each assertion holds at each offset.
    verdicts: RefCell<HashMap<(*const Tree, usize), bool>>,
    /// Whether `ends` has asked what follows the last character.
    hungry: Cell<bool>,
}

impl<'c> Input<'c> {
    fn new(characters: &'c [char]) -> Self {
        Self { characters, known: RefCell::default(), verdicts: RefCell::default(), hungry: Cell::new(false) }
    }

    /// A look-ahead holds if its body has a match that starts at `at`, and a look-behind if one ends there.
    fn holds(&self, assertion: &Tree, at: usize) -> bool {
        let key = (std::ptr::from_ref(assertion), at);
        if let Some(&known) = self.verdicts.borrow().get(&key) {
            return known;
        }
        let holds = match assertion {
            Tree::Look((_, look)) => {
                look(at.checked_sub(1).map(|before| self.characters[before]), self.characters.get(at).copied())
            }
            Tree::Around { ahead: true, negated, body } => self.ends(body, BTreeSet::from([at])).is_empty() == *negated,
            Tree::Around { negated, body, .. } => self.ends(body, (0..=at).collect()).contains(&at) != *negated,
            _ => unreachable!(),
        };
        self.verdicts.borrow_mut().insert(key, holds);
        holds
    }

    /// Everywhere that a match of `tree` from one of `starts` can end.
    fn ends(&self, tree: &Tree, starts: BTreeSet<usize>) -> BTreeSet<usize> {
        if matches!(tree, Tree::Class(_) | Tree::Look(_)) && starts.contains(&self.characters.len()) {
            self.hungry.set(true);
        }
        match tree {
            Tree::Class((_, has)) => starts
                .into_iter()
                .filter(|&at| self.characters.get(at).is_some_and(|&c| has(c)))
                .map(|at| at + 1)
                .collect(),
            Tree::Look(_) | Tree::Around { .. } => starts.into_iter().filter(|&at| self.holds(tree, at)).collect(),
            Tree::Concat(_) | Tree::Group(..) => tree.children().iter().fold(starts, |at, part| self.ends(part, at)),
            Tree::Alternation(branches) => {
                branches.iter().flat_map(|branch| self.ends(branch, starts.clone())).collect()
            }
            Tree::Repeat { body, min, max, .. } => {
                let mut newest = (0..*min).fold(starts, |at, _| self.ends(body, at));
                let mut all = newest.clone();
                for _ in *min..max.unwrap_or(usize::MAX) {
                    newest = &self.ends(body, newest) - &all;
                    if newest.is_empty() {
                        break;
                    }
                    all.extend(&newest);
                }
                all
            }
        }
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
            Tree::Look(_) | Tree::Around { .. } => nothing.filter(|_| self.holds(tree, from)),
            Tree::Concat(parts) => parts.get(done).map_or(nothing, |part| longest_first(part, from)),
            Tree::Alternation(branches) => branches.iter().find_map(|branch| self.posix(branch, 0, from, to)),
            Tree::Group(group, body) => {
                self.posix(body, 0, from, to).map(|parse| [parse, vec![Event::Span(*group, from..to)]].concat())
            }
            Tree::Repeat { max, .. } if *max == Some(done) => nothing,
            // An iteration may be empty only if it is required, or the first.
            Tree::Repeat { body, min, .. } => longest_first(body, from + (done >= 1.max(*min)) as usize)
                .map(|parse| [vec![Event::iteration(tree)], parse].concat())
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
/// one copy of its body. Under `leftmost`, as in the regex crate, a star whose body consumes has one point of decision.
fn point(tasks: &[Task], leftmost: bool) -> Point {
    let copy = |tree: &Tree, done: usize| match tree {
        Tree::Repeat { min: 0, max: None, body, .. } if leftmost && body.shortest() > 0 => 0,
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
    input: &'i Input<'i>,
    /// With none, a path may stop anywhere.
    end: Option<usize>,
    /// No path passes a point twice at one offset; and one that failed from there would again.
    passed: std::collections::HashSet<(usize, Point)>,
    /// For a token, the best path from each place after a symbol.
    tokens: Option<HashMap<Place, Option<Parse>>>,
}

/// An offset, a point, and the starts of the open groups.
type Place = (usize, Point, Vec<usize>);

fn end_of(parse: &Parse) -> Option<usize> {
    if let Some(Event::End(end)) = parse.last() { Some(*end) } else { None }
}

impl Backtracker<'_> {
    /// The first path, by the order of branches and by greed, that stops at the end. For a token, that order decides only
    /// inside lazy repeats, and elsewhere among the longest.
    fn first(&mut self, tasks: &[Task], at: usize) -> Option<Parse> {
        let Some((task, rest)) = tasks.split_last() else {
            return self.end.is_none_or(|end| end == at).then(|| vec![Event::End(at)]);
        };
        let here = (at, point(tasks, self.end.is_none()));
        if !self.passed.insert(here.clone()) {
            return None;
        }
        let parse = self.step(task, rest, at);
        // A path that has passed here may have matched, and lost to a longer one.
        if self.tokens.is_some() {
            self.passed.remove(&here);
        }
        parse
    }

    fn after_symbol(&mut self, tasks: &[Task], at: usize) -> Option<Parse> {
        let Some(known) = &self.tokens else { return self.first(tasks, at) };
        let starts = tasks.iter().filter_map(|task| if let Task::Close(_, start) = task { Some(*start) } else { None });
        let key = (at, point(tasks, true), starts.collect());
        known.get(&key).cloned().unwrap_or_else(|| {
            let parse = self.first(tasks, at);
            self.tokens.as_mut().unwrap().insert(key, parse.clone());
            parse
        })
    }

    fn step(&mut self, task: &Task, rest: &[Task], at: usize) -> Option<Parse> {
        let input = self.input;
        if let Task::Match(Tree::Class((_, has))) = task {
            return input.characters.get(at).filter(|&&c| has(c)).and_then(|_| self.after_symbol(rest, at + 1));
        }
        let is_lazy = |task: &Task| matches!(task, Task::Iterate(Tree::Repeat { greedy: false, min, max, .. }, _) if *max != Some(*min));
        let by_length = self.tokens.is_some() && !is_lazy(task) && !rest.iter().any(is_lazy);
        let choose = |parses: &mut dyn Iterator<Item = Parse>| match by_length {
            true => parses.reduce(|best, next| if end_of(&next) > end_of(&best) { next } else { best }),
            false => parses.next(),
        };
        let mut then = |more: &[Task], at| self.first(&[rest, more].concat(), at);
        match *task {
            Task::Match(look @ (Tree::Look(_) | Tree::Around { .. })) => {
                input.holds(look, at).then(|| then(&[], at)).flatten()
            }
            Task::Match(Tree::Concat(parts)) => then(&parts.iter().rev().map(Task::Match).collect::<Vec<_>>(), at),
            Task::Match(Tree::Alternation(branches)) => {
                choose(&mut branches.iter().filter_map(|branch| then(&[Task::Match(branch)], at)))
            }
            Task::Match(Tree::Group(group, body)) => then(&[Task::Close(*group, at), Task::Match(body)], at),
            Task::Match(tree) => then(&[Task::Iterate(tree, 0)], at),
            Task::Close(group, start) => Some([vec![Event::Span(group, start..at)], then(&[], at)?].concat()),
            Task::Body(tree, done) => {
                let body = &tree.children()[0];
                Some(
                    [vec![Event::iteration(tree)], then(&[Task::Iterate(tree, done + 1), Task::Match(body)], at)?]
                        .concat(),
                )
            }
            Task::Iterate(tree, done) => {
                let Tree::Repeat { min, max, greedy, .. } = *tree else { unreachable!() };
                let allowed = |&again: &bool| if again { max != Some(done) } else { done >= min };
                let ways = [greedy, !greedy].into_iter().filter(allowed);
                choose(&mut ways.filter_map(|again| then(&[Task::Body(tree, done)][..again as usize], at)))
            }
        }
    }
}

/// The match of `tree` that starts at `start`, and its end, counted in characters. The tree has
/// `groups` groups, of which 0 is like any other.
pub fn match_at(
    tree: &Tree,
    groups: usize,
    policy: Policy,
    characters: &[char],
    start: usize,
) -> Option<(usize, Answer)> {
    parse_at(&Input::new(characters), tree, groups, policy, start)
}

/// The same for a lexer's rule, under the policy that is `named` or else the default.
pub fn token_at(
    tree: &Tree,
    groups: usize,
    named: Option<Policy>,
    characters: &[char],
    start: usize,
) -> Option<(usize, Answer)> {
    if named.is_some() || !tree.is_lazy() {
        return match_at(tree, groups, named.unwrap_or(Policy::Longest), characters, start);
    }
    let input = Input::new(characters);
    let mut backtracker =
        Backtracker { input: &input, end: None, passed: Default::default(), tokens: Some(HashMap::new()) };
    let parse = backtracker.first(&[Task::Match(tree)], start)?;
    Some((end_of(&parse)?, Answer::new(parse, groups, Policy::Leftmost)))
}

fn parse_at<'i>(
    input: &'i Input<'i>,
    tree: &Tree,
    groups: usize,
    policy: Policy,
    start: usize,
) -> Option<(usize, Answer)> {
    let end = *input.ends(tree, BTreeSet::from([start])).last()?;
    let first =
        |end| Backtracker { input, end, passed: Default::default(), tokens: None }.first(&[Task::Match(tree)], start);
    let parse = match policy {
        Policy::Leftmost => first(None),
        Policy::Longest => first(Some(end)),
        Policy::Posix => input.posix(tree, 0, start, end),
    };
    let parse = parse.unwrap();
    Some((end_of(&parse).unwrap_or(end), Answer::new(parse, groups, policy)))
}

/// Whether any path through `tree` from `start` depends on what follows `characters`.
pub fn reads_past_end(tree: &Tree, characters: &[char], start: usize) -> bool {
    let input = Input::new(characters);
    input.ends(tree, BTreeSet::from([start]));
    input.hungry.get()
}

impl Answer {
    fn new(parse: Parse, groups: usize, policy: Policy) -> Self {
        let mut answer = Answer {
            groups: vec![None; groups],
            history: vec![Vec::new(); groups],
            with_gaps: vec![Vec::new(); groups],
        };
        for event in parse {
            match event {
                Event::Iteration(inside, nearest) => {
                    inside
                        .into_iter()
                        .filter(|_| policy != Policy::Leftmost)
                        .for_each(|group| answer.groups[group] = None);
                    nearest.into_iter().for_each(|group| answer.with_gaps[group].push(None));
                }
                Event::Span(group, span) => {
                    answer.groups[group] = Some(span.clone());
                    answer.with_gaps[group].pop();
                    answer.with_gaps[group].push(Some(span.clone()));
                    answer.history[group].push(span);
                }
                Event::End(_) => {}
            }
        }
        answer
    }

    /// The same with `offset` of each position.
    pub fn map(mut self, offset: impl Fn(usize) -> usize) -> Self {
        let optional = self.groups.iter_mut().chain(self.with_gaps.iter_mut().flatten());
        for span in optional.flatten().chain(self.history.iter_mut().flatten()) {
            *span = offset(span.start)..offset(span.end);
        }
        self
    }
}

/// Every search for one pattern in one text, with offsets in bytes.
pub struct Searches {
    /// For each character and the end: its offset, the match that starts there, and the least end of any that does.
    starts: Vec<(usize, Option<Answer>, Option<usize>)>,
}

impl Searches {
    /// `tree` has `groups` groups with the whole match.
    pub fn new(tree: &Tree, groups: usize, policy: Policy, text: &str) -> Self {
        let (tree, characters) = (Tree::Group(0, Box::new(tree.clone())), text.chars().collect::<Vec<_>>());
        let offsets: Vec<usize> = text.char_indices().map(|entry| entry.0).chain([text.len()]).collect();
        let input = Input::new(&characters);
        let start = |(start, &offset): (usize, &usize)| {
            let answer = parse_at(&input, &tree, groups, policy, start).map(|found| found.1.map(|at| offsets[at]));
            (offset, answer, input.ends(&tree, BTreeSet::from([start])).first().map(|&end| offsets[end]))
        };
        Self { starts: offsets.iter().enumerate().map(start).collect() }
    }

    pub fn offsets(&self) -> impl Iterator<Item = usize> {
        self.starts.iter().map(|start| start.0)
    }

    pub fn first(&self, from: usize) -> Option<&Answer> {
        self.starts.iter().filter(|start| start.0 >= from).find_map(|start| start.1.as_ref())
    }

    pub fn first_end(&self, from: usize) -> Option<usize> {
        self.starts.iter().filter(|start| start.0 >= from).filter_map(|start| start.2).min()
    }

    /// Successive matches. An empty one may not touch the one before.
    pub fn all(&self) -> Vec<Groups> {
        let (mut all, mut from, mut last_end) = (Vec::new(), 0, None);
        while let Some(found) = self.first(from) {
            from = found.groups[0].as_ref().unwrap().end;
            if last_end.replace(from) == Some(from) {
                from += 1;
            } else {
                all.push(found.groups.clone());
            }
        }
        all
    }
}

/// The first match of `tree`, which has `groups` groups with the whole match, in bytes.
pub fn answer(tree: &Tree, groups: usize, policy: Policy, text: &str) -> Option<Answer> {
    let (tree, characters) = (Tree::Group(0, Box::new(tree.clone())), text.chars().collect::<Vec<_>>());
    let (_, answer) = (0..=characters.len()).find_map(|start| match_at(&tree, groups, policy, &characters, start))?;
    Some(answer.map(|at| characters[..at].iter().map(|c| c.len_utf8()).sum()))
}
