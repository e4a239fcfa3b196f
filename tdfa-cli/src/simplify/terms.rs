//! Expressions that tidy themselves as they are put together. Each is stored once, so equal ones have one number.

use super::{
    classes::Speller,
    ranges::{self, Ranges},
};
use std::collections::{BTreeMap, HashMap};
use tdfa_compiler::budget::MAX_REPEAT;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Term(usize);

impl Term {
    /// The sequence of no parts.
    pub const EMPTY: Self = Self(0);
}

/// A body, and the least and the most times that it is taken.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Run(pub Term, pub u32, pub Option<u32>);

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Set(Ranges),
    /// No part is a sequence.
    Sequence(Vec<Term>),
    /// No branch is empty.
    Choice(Vec<Term>),
    Repeat(Run),
}

pub struct Facts {
    /// About how many bytes it takes as a part of a sequence.
    pub length: usize,
    pub depth: usize,
    nullable: bool,
    /// For a set.
    pub spelling: String,
}

pub struct Terms<'s> {
    speller: &'s Speller,
    all: Vec<(Node, Facts)>,
    known: HashMap<Node, Term>,
    /// The steps since they were last paid for.
    pub work: usize,
}

#[derive(Clone, Copy)]
enum Side {
    Front,
    Back,
}

impl Side {
    /// Turns `parts` so that this side comes first, or back again.
    fn face(self, parts: &mut [Term]) {
        if let Self::Back = self {
            parts.reverse();
        }
    }
}

impl Run {
    /// The run and then another of the same body, unless the count would pass the limit.
    fn and(self, min: u32, max: Option<u32>) -> Option<Self> {
        let (min, max) = (self.1 + min, self.2.zip(max).map(|(one, other)| one + other));
        (max.unwrap_or(min) <= MAX_REPEAT).then_some(Self(self.0, min, max))
    }

    /// The run itself repeated, if that leaves no count out.
    fn times(self, min: u32, max: Option<u32>) -> Option<Self> {
        let (least, most, min) = (u64::from(self.1), self.2.map(u64::from), u64::from(min));
        // The widest gap is that between the fewest runs and one more.
        let reach = if min == 0 { Some(0) } else { most.map(|most| min * most) };
        let is_dense = max.map(u64::from) == Some(min) || reach.is_none_or(|reach| (min + 1) * least <= reach + 1);
        let (min, max) = (min * least, most.zip(max).map(|(most, max)| most * u64::from(max)));
        (is_dense && max.unwrap_or(min) <= MAX_REPEAT.into())
            .then(|| Self(self.0, min as u32, max.map(|max| max as u32)))
    }
}

impl<'s> Terms<'s> {
    pub fn new(speller: &'s Speller) -> Self {
        let mut terms = Self { speller, all: Vec::new(), known: HashMap::new(), work: 0 };
        terms.store(Node::Sequence(Vec::new()));
        terms
    }

    pub fn node(&self, term: Term) -> &Node {
        &self.all[term.0].0
    }

    pub fn facts(&self, term: Term) -> &Facts {
        &self.all[term.0].1
    }

    fn store(&mut self, node: Node) -> Term {
        let parts = match &node {
            Node::Set(_) => &[],
            Node::Sequence(parts) | Node::Choice(parts) => parts.as_slice(),
            Node::Repeat(run) => std::slice::from_ref(&run.0),
        };
        self.work += 40 + 4 * if let Node::Set(set) = &node { set.len() } else { parts.len() };
        if let Some(&term) = self.known.get(&node) {
            return term;
        }
        let inner = || parts.iter().map(|part| &self.all[part.0].1);
        let (length, depth) =
            (inner().map(|facts| facts.length).sum(), 1 + inner().map(|facts| facts.depth).max().unwrap_or(0));
        let (length, nullable, spelling) = match &node {
            Node::Set(set) => {
                self.work += self.speller.work(set);
                let spelling = self.speller.spell(set);
                (spelling.len(), false, spelling)
            }
            Node::Sequence(_) => (length, inner().all(|facts| facts.nullable), String::new()),
            Node::Choice(_) => (length + parts.len() + 3, inner().any(|facts| facts.nullable), String::new()),
            Node::Repeat(Run(body, min, _)) => {
                let brackets = if matches!(self.node(*body), Node::Sequence(_)) { 4 } else { 0 };
                (length + brackets + 1, *min == 0 || self.facts(*body).nullable, String::new())
            }
        };
        self.all.push((node.clone(), Facts { length, depth, nullable, spelling }));
        self.known.insert(node, Term(self.all.len() - 1));
        Term(self.all.len() - 1)
    }

    /// `ranges` are not empty.
    pub fn set(&mut self, ranges: Ranges) -> Term {
        self.store(Node::Set(ranges))
    }

    /// Any term is a sequence, if only of itself.
    fn parts<'t>(&'t self, term: &'t Term) -> &'t [Term] {
        if let Node::Sequence(parts) = self.node(*term) { parts } else { std::slice::from_ref(term) }
    }

    /// And a run, if only of one.
    fn run(&self, term: Term) -> Run {
        if let Node::Repeat(run) = *self.node(term) { run } else { Run(term, 1, Some(1)) }
    }

    pub fn repeat(&mut self, body: Term, min: u32, max: Option<u32>) -> Term {
        match (self.node(body), min, max) {
            _ if body == Term::EMPTY || max == Some(0) => Term::EMPTY,
            (_, 1, Some(1)) => body,
            (_, 0, Some(1)) if self.facts(body).nullable => body,
            (Node::Repeat(run), ..) if let Some(Run(body, min, max)) = run.times(min, max) => {
                self.repeat(body, min, max)
            }
            // `(?:a+|b)*` is `[ab]*`.
            (Node::Choice(branches), 0, None) => {
                let once = |&branch: &Term| Some(self.run(branch)).filter(|run| run.1 <= 1).map_or(branch, |run| run.0);
                let bare: Vec<Term> = branches.iter().map(once).collect();
                let body = if bare == *branches { body } else { self.choice(&bare) };
                self.store(Node::Repeat(Run(body, 0, None)))
            }
            _ => self.store(Node::Repeat(Run(body, min, max))),
        }
    }

    /// Puts `part` after `parts`, joined with the runs of its body that it follows.
    fn append(&mut self, parts: &mut Vec<Term>, mut part: Term) {
        while let Some(&last) = parts.last() {
            let (run, Run(body, min, max)) = (self.run(part), self.run(last));
            let (taken, joined) = match self.parts(&run.0) {
                _ if body == run.0 => (1, run.and(min, max)),
                body if parts.ends_with(body) => (body.len(), run.and(1, Some(1))),
                _ => break,
            };
            let Some(Run(body, min, max)) = joined else { break };
            parts.truncate(parts.len() - taken);
            part = self.repeat(body, min, max);
        }
        parts.push(part);
    }

    /// Takes into the repeat at `index` one more body that lies around it: `a(?:ba)*b` is `(?:ab)+`.
    fn rotate(&mut self, parts: &[Term], index: usize) -> Option<Vec<Term>> {
        let Node::Repeat(run) = *self.node(parts[index]) else { return None };
        let Node::Sequence(body) = self.node(run.0) else { return None };
        let (before, after) = (&parts[..index], &parts[index + 1..]);
        let ahead = body.iter().zip(after).take_while(|(one, other)| one == other).count();
        let ((front, back), Run(_, min, max)) = (body.split_at(ahead), run.and(1, Some(1))?);
        let (before, turned) = (before.strip_suffix(back)?, [back, front].concat());
        let body = self.sequence(&turned);
        Some([before, &[self.repeat(body, min, max)], &after[ahead..]].concat())
    }

    pub fn sequence(&mut self, terms: &[Term]) -> Term {
        let mut given: Vec<Term> = terms.iter().flat_map(|term| self.parts(term)).copied().collect();
        loop {
            self.work += 4 * given.len();
            let mut parts = Vec::with_capacity(given.len());
            given.into_iter().for_each(|part| self.append(&mut parts, part));
            match (0..parts.len()).find_map(|index| self.rotate(&parts, index)) {
                Some(fewer) => given = fewer,
                None if parts.len() == 1 => return parts[0],
                None => return self.store(Node::Sequence(parts)),
            }
        }
    }

    /// The part of `parts` that is `depth` from one side.
    fn end(parts: &[Term], side: Side, depth: usize) -> Option<Term> {
        parts.get(if let Side::Front = side { depth } else { parts.len().checked_sub(depth + 1)? }).copied()
    }

    /// The choice of `branches`, with what they all have on one side taken out. None if that is nothing.
    fn factor(&mut self, branches: &[Term], side: Side) -> Option<Term> {
        let ends = |depth| {
            branches.iter().map(|branch| Self::end(self.parts(branch), side, depth)).collect::<Option<Vec<_>>>()
        };
        let mut common: Vec<Term> = (0..)
            .map_while(|depth| ends(depth).filter(|ends| ends.iter().all(|end| *end == ends[0])).map(|ends| ends[0]))
            .collect();
        // After the parts that are the same, runs of one body may still share their first iterations.
        let runs = ends(common.len()).map(|ends| ends.into_iter().map(|end| self.run(end)).collect::<Vec<_>>());
        let shared = runs.filter(|runs| runs.iter().all(|run| run.0 == runs[0].0)).and_then(|runs| {
            let min = runs.iter().map(|run| run.1).min()?;
            Some(Run(runs[0].0, min, runs.iter().any(|run| run.2.is_some()).then_some(min)))
                .filter(|run| run.2 != Some(0))
        });
        if common.is_empty() && shared.is_none() {
            return None;
        }
        let mut rests = Vec::new();
        for branch in branches {
            let mut rest = self.parts(branch).to_vec();
            side.face(&mut rest);
            rest.drain(..common.len());
            if let Some(Run(body, taken, most)) = shared {
                let Run(_, min, max) = self.run(rest[0]);
                let max = if most.is_none() { Some(min) } else { max };
                rest[0] = self.repeat(body, min - taken, max.map(|max| max - taken));
            }
            side.face(&mut rest);
            rests.push(self.sequence(&rest));
        }
        common.extend(shared.map(|Run(body, min, max)| self.repeat(body, min, max)));
        common.push(self.choice(&rests));
        side.face(&mut common);
        Some(self.sequence(&common))
    }

    /// There is at least one term.
    pub fn choice(&mut self, terms: &[Term]) -> Term {
        let (mut branches, mut symbols, mut optional, mut stack) = (Vec::new(), Vec::new(), false, terms.to_vec());
        while let Some(term) = stack.pop() {
            match self.node(term) {
                _ if term == Term::EMPTY => optional = true,
                Node::Repeat(Run(body, 0, Some(1))) => stack.extend([*body, Term::EMPTY]),
                Node::Choice(inner) => stack.extend(inner),
                Node::Set(set) => symbols.extend(set),
                _ => branches.push(term),
            }
        }
        branches.extend((!symbols.is_empty()).then(|| self.set(ranges::union(symbols))));
        for side in [Side::Front, Side::Back] {
            self.work += 20 * branches.len();
            let mut families = BTreeMap::<_, Vec<Term>>::new();
            for branch in branches.drain(..) {
                let end = Self::end(self.parts(&branch), side, 0).map(|end| self.run(end).0);
                families.entry(end).or_default().push(branch);
            }
            for family in families.into_values() {
                match (family.len() > 1).then(|| self.factor(&family, side)).flatten() {
                    Some(one) => branches.push(one),
                    None => branches.extend(family),
                }
            }
        }
        branches.sort_unstable();
        let all = match branches.as_slice() {
            [] => Term::EMPTY,
            [only] => *only,
            _ => self.store(Node::Choice(branches)),
        };
        if optional { self.repeat(all, 0, Some(1)) } else { all }
    }
}
