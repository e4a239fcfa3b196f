//! A lazily built DFA that follows the bodies of all assertions over the input at once.
//!
//! A look-ahead is a formula over the nodes of its body, where a node is true if a match goes on from it. Each symbol
//! turns the formula into one over the next nodes, until the formula is a constant. `(?=ab)` starts as the node for
//! `a`. An `a` turns that into the node for `b`, and a `b` then turns it into true. Any other symbol gives false.
//!
//! A look-behind starts a thread at every position, and holds wherever a thread reaches the end of the body. Each
//! thread carries a formula for the look-ahead inside the body, so the two kinds nest freely.

use super::{
    bodies::{Bodies, Body},
    formula::{Formula, Formulas},
};
use crate::{
    alphabet::{Alphabet, Class},
    budget::{Budget, Spent},
    expression::look::Neighbor,
    support::{Interner, Memo, id},
    tnfa::successors,
};
use std::collections::BTreeMap;
use std::{ops::Range, rc::Rc};
use tdfa_format::node::Node;

id! {
    /// What look-behind knows of the input so far: the last symbol's neighbor, and the threads of all look-behinds.
    Context
}

impl Context {
    /// The context at the start of the input. It also replaces any context that no assertion will look at.
    pub const BLANK: Self = Self(0);
}

/// A position between two symbols, as assertions see it: the context before, and the neighbor after.
#[derive(Clone, Copy)]
struct Moment {
    context: Context,
    after: Neighbor,
}

/// An ε-closure with conditions: the symbol nodes that are reached, each with the formula under which it is reached,
/// and the formula under which a path accepts.
#[derive(Default)]
struct Flood {
    waiting: Vec<(u32, Formula)>,
    accepts: Option<Formula>,
}

pub struct Watcher<'w> {
    alphabet: &'w Alphabet,
    pub formulas: Formulas,
    /// As in [`Bodies`].
    nodes: Vec<Node>,
    bodies: BTreeMap<usize, Body>,
    sees_back: Vec<bool>,
    /// Whether the input is read backwards.
    mirrored: bool,
    /// The classes, grouped by neighbor. There is only one group if the nodes have no plain assertion such as `\b`.
    sides: Rc<[(Neighbor, Vec<Class>)]>,
    /// Whether a plain assertion looks behind, so that a context must record the last symbol's neighbor.
    keeps_last: bool,
    contexts: Interner,
    stops: Vec<Option<Rc<[u32]>>>,
    atoms: Vec<Option<Formula>>,
    floods: Memo<Rc<Flood>>,
    context_rows: Memo<Rc<[Context]>>,
    rows: Memo<Rc<[Formula]>>,
    dependent: Memo<bool>,
}

impl<'w> Watcher<'w> {
    /// A watcher for the look-around in the nodes `asking`, nested assertions included. The nodes `asking` keep their
    /// numbers, and can be variables of formulas too.
    pub fn new(alphabet: &'w Alphabet, asking: &[Node], mirrored: bool, mut budget: Budget) -> Result<Self, Spent> {
        let Bodies { nodes, bodies, sees_back, plain } = Bodies::new(alphabet, asking, mirrored, &mut budget)?;
        let side = |neighbor| {
            let on_it = |class: &Class| alphabet.neighbors[class.index()] == neighbor;
            (neighbor, (0..alphabet.count()).map(Class::new).filter(on_it).collect::<Vec<_>>())
        };
        let sides = match plain.is_empty() {
            true => vec![(Neighbor::Other, (0..alphabet.count()).map(Class::new).collect())],
            false => Neighbor::ALL.into_iter().map(side).filter(|side| !side.1.is_empty()).collect(),
        };
        let mut contexts = Interner::default();
        contexts.intern(&[Neighbor::Edge as u32]);
        Ok(Self {
            alphabet,
            formulas: Formulas::new(budget),
            bodies,
            mirrored,
            sees_back,
            sides: sides.into(),
            keeps_last: plain.iter().any(|look| look.looks_behind()),
            contexts,
            stops: vec![None; nodes.len()],
            atoms: vec![None; nodes.len()],
            nodes,
            floods: Memo::default(),
            context_rows: Memo::default(),
            rows: Memo::default(),
            dependent: Memo::default(),
        })
    }

    /// The first symbol, assertion or accept on each path from `node`, in descending order.
    fn stops(&mut self, node: u32) -> Result<Rc<[u32]>, Spent> {
        if let Some(known) = &self.stops[node as usize] {
            return Ok(known.clone());
        }
        let (mut stops, mut stack, mut seen) = (Vec::new(), vec![node], Interner::default());
        while let Some(index) = stack.pop() {
            self.formulas.budget.work(20)?;
            match self.nodes[index as usize] {
                _ if seen.count() > seen.intern(&[index]) => {}
                Node::Symbol { .. } | Node::Look { .. } | Node::Accept => stops.push(index),
                other => stack.extend(successors(other)),
            }
        }
        stops.sort_unstable();
        stops.reverse();
        Ok(self.stops[node as usize].insert(stops.into()).clone())
    }

    /// The formula which says that a match goes on from `node`.
    pub fn atom(&mut self, node: u32) -> Result<Formula, Spent> {
        if let Some(known) = self.atoms[node as usize] {
            return Ok(known);
        }
        let mut any = Formula::FALSE;
        for &stop in &*self.stops(node)? {
            let one =
                if self.nodes[stop as usize] == Node::Accept { Formula::TRUE } else { self.formulas.variable(stop)? };
            any = self.formulas.or(one, any)?;
        }
        Ok(*self.atoms[node as usize].insert(any))
    }

    /// The formula which says that the assertion `around` holds, or with `negated` that it does not.
    pub fn assertion(&mut self, (around, negated): (usize, bool)) -> Result<Formula, Spent> {
        let holds = self.atom(self.bodies[&around].test)?;
        self.formulas.negate(holds, negated)
    }

    /// The condition under which `look` holds at `moment`, as a formula whose variables are all symbol nodes.
    fn truth(&mut self, look: u32, moment: Moment) -> Result<Formula, Spent> {
        let Some((around, negated)) = self.alphabet.around(look) else {
            let before = Neighbor::ALL[self.contexts.get(moment.context.index())[0] as usize];
            let (one, other) = if self.mirrored { (moment.after, before) } else { (before, moment.after) };
            return Ok(Formula::constant(self.alphabet.looks[look as usize].holds(one, other)));
        };
        let holds = match self.bodies[&around].clone() {
            Body { entry: Some(entry), nodes, .. } => {
                self.flood(entry, nodes, moment)?.accepts.unwrap_or(Formula::FALSE)
            }
            Body { test, .. } => self.atom(test).and_then(|atom| self.close(atom, moment))?,
        };
        self.formulas.negate(holds, negated)
    }

    /// The ε-closure of `entry`, and of the context's threads whose nodes lie in `threads`.
    fn flood(&mut self, entry: u32, threads: Range<u32>, moment: Moment) -> Result<Rc<Flood>, Spent> {
        let key = [entry, threads.end, moment.context.0, moment.after as u32];
        if let Some(known) = self.floods.get(&key) {
            return Ok(known);
        }
        let mut stack = vec![(entry, Formula::TRUE)];
        let all = self.contexts.get(moment.context.index())[1..].as_chunks().0.to_vec();
        self.formulas.budget.work(60 + all.len())?;
        for [node, condition] in all.into_iter().filter(|thread| threads.contains(&thread[0])) {
            stack.push((node, self.close(Formula(condition), moment)?));
        }
        let mut reached = BTreeMap::new();
        while let Some((node, condition)) = stack.pop() {
            for &stop in &*self.stops(node)? {
                self.formulas.budget.work(25)?;
                let known = reached.entry(stop).or_insert(Formula::FALSE);
                let wider = self.formulas.or(condition, *known)?;
                if let (true, Node::Look { look, next }) =
                    (std::mem::replace(known, wider) != wider, self.nodes[stop as usize])
                {
                    let holds = self.truth(look, moment)?;
                    stack.push((next, self.formulas.and(wider, holds)?));
                }
            }
        }
        let mut flood = Flood::default();
        for (stop, condition) in reached.into_iter().filter(|entry| entry.1 != Formula::FALSE) {
            match self.nodes[stop as usize] {
                Node::Symbol { .. } => flood.waiting.push((stop, condition)),
                Node::Accept => flood.accepts = Some(condition),
                _ => {}
            }
        }
        Ok(self.floods.insert(&key, flood.into()))
    }

    /// `formula` with its assertions evaluated at `moment`, so that its variables are all symbol nodes.
    fn close(&mut self, formula: Formula, moment: Moment) -> Result<Formula, Spent> {
        if formula.is_constant() {
            return Ok(formula);
        }
        let mut values = Vec::new();
        for variable in self.formulas.variables(formula)? {
            let mut value = self.formulas.variable(variable)?;
            if matches!(self.nodes[variable as usize], Node::Look { .. }) {
                let flood = self.flood(variable, 0..0, moment)?;
                value = flood.accepts.unwrap_or(Formula::FALSE);
                for &(symbol, condition) in flood.waiting.iter().rev() {
                    let goes_on =
                        self.formulas.variable(symbol).and_then(|symbol| self.formulas.and(symbol, condition))?;
                    value = self.formulas.or(goes_on, value)?;
                }
            }
            values.push((variable, value));
        }
        self.formulas.substitute(formula, &values)
    }

    /// What `formula` becomes after each class. Its variables must all be symbol nodes.
    fn consume(&mut self, formula: Formula) -> Result<Rc<[Formula]>, Spent> {
        if let Some(known) = self.rows.get(&[formula.0]) {
            return Ok(known);
        }
        let mut passing = vec![Vec::new(); self.alphabet.count()];
        for variable in self.formulas.variables(formula)? {
            let Node::Symbol { set, next } = self.nodes[variable as usize] else { continue };
            let (members, onward) = (&self.alphabet.members[set as usize], self.atom(next)?);
            self.formulas.budget.work(4 * members.len())?;
            members.iter().for_each(|class| passing[class.index()].push((variable, onward)));
        }
        self.formulas.budget.work(5 * passing.len())?;
        let mut row = Vec::with_capacity(passing.len());
        for (class, values) in passing.iter().enumerate() {
            let same = class > 0 && *values == passing[class - 1];
            row.push(if same { row[class - 1] } else { self.formulas.substitute(formula, values)? });
        }
        Ok(self.rows.insert(&[formula.0], row.into()))
    }

    /// Whether the context can affect `formula`, now or after more symbols.
    pub fn depends_on_context(&mut self, formula: Formula) -> Result<bool, Spent> {
        if formula.is_constant() {
            return Ok(false);
        }
        if let Some(known) = self.dependent.get(&[formula.0]) {
            return Ok(known);
        }
        let depends = self.formulas.variables(formula)?.iter().any(|&variable| self.sees_back[variable as usize]);
        Ok(self.dependent.insert(&[formula.0], depends))
    }

    /// What `formula` becomes after each class. After the end of the input, every formula is a constant.
    pub fn row(&mut self, context: Context, formula: Formula) -> Result<Rc<[Formula]>, Spent> {
        let context = if self.depends_on_context(formula)? { context } else { Context::BLANK };
        if let Some(known) = self.rows.get(&[formula.0, context.0]) {
            return Ok(known);
        }
        let mut row = vec![formula; self.alphabet.count()];
        self.formulas.budget.work(3 * row.len())?;
        for (after, classes) in &*self.sides.clone() {
            let onward =
                self.close(formula, Moment { context, after: *after }).and_then(|closed| self.consume(closed))?;
            classes.iter().for_each(|class| row[class.index()] = onward[class.index()]);
        }
        Ok(self.rows.insert(&[formula.0, context.0], row.into()))
    }

    /// The constant that `formula` becomes whatever symbol is next, or `formula` itself if the symbol matters.
    pub fn settle(&mut self, context: Context, formula: Formula) -> Result<Formula, Spent> {
        if formula.is_constant() {
            return Ok(formula);
        }
        let row = self.row(context, formula)?;
        self.formulas.budget.work(20 + row.len() / 2)?;
        Ok(if row.iter().all(|onward| onward.0 == row[0].0) { row[0] } else { formula })
    }

    /// The context after each class but the edge.
    pub fn context_row(&mut self, context: Context) -> Result<Rc<[Context]>, Spent> {
        if let Some(known) = self.context_rows.get(&[context.0]) {
            return Ok(known);
        }
        let (alphabet, bodies): (_, Vec<Body>) = (self.alphabet, self.bodies.values().cloned().collect());
        let mut threads = vec![Vec::new(); alphabet.edge().index()];
        for &(after, _) in self.sides.clone().iter().filter(|side| side.0 != Neighbor::Edge) {
            for body in &bodies {
                let Some(entry) = body.entry else { continue };
                for &(symbol, condition) in &self.flood(entry, body.nodes.clone(), Moment { context, after })?.waiting {
                    let Node::Symbol { set, next } = self.nodes[symbol as usize] else { continue };
                    let (members, onward) = (&alphabet.members[set as usize], self.consume(condition)?);
                    self.formulas.budget.work(20 + 5 * members.len())?;
                    for class in members.iter().map(|class| class.index()) {
                        if onward[class].0 != Formula::FALSE.0
                            && (self.sides.len() == 1 || alphabet.neighbors[class] == after)
                        {
                            threads[class].push((next, onward[class]));
                        }
                    }
                }
            }
        }
        let mut row = Vec::with_capacity(threads.len());
        for (threads, &neighbor) in threads.iter_mut().zip(&alphabet.neighbors) {
            self.formulas.budget.work(25 + 15 * threads.len())?;
            threads.sort_unstable();
            let mut key = vec![if self.keeps_last { neighbor } else { Neighbor::Edge } as u32];
            for same in threads.chunk_by(|one, other| one.0 == other.0) {
                let any = same.iter().try_fold(Formula::FALSE, |any, thread| self.formulas.or(any, thread.1))?;
                key.extend([same[0].0, any.0]);
            }
            row.push(Context::new(self.contexts.intern(&key)));
        }
        Ok(self.context_rows.insert(&[context.0], row.into()))
    }

    /// Whether no look-behind is under way.
    pub fn is_quiet(&self, context: Context) -> bool {
        self.contexts.get(context.index()).len() == 1
    }

    /// The [`context_row`](Self::context_row) of every reachable context. Fails if there are more than `most`.
    pub fn all_contexts(&mut self, most: usize) -> Result<Vec<Rc<[Context]>>, Spent> {
        let mut rows = Vec::new();
        while rows.len() < self.contexts.count() {
            if self.contexts.count() > most {
                return Err(Spent);
            }
            rows.push(self.context_row(Context::new(rows.len()))?);
        }
        Ok(rows)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::{Example, budget};

    #[test]
    fn each_symbol_rewrites_a_look_ahead_until_it_is_constant() {
        let example = Example::new("(?=ab)");
        let mut watcher = Watcher::new(&example.alphabet, &example.tnfa.nodes, false, budget()).unwrap();
        let start = watcher.assertion((0, false)).unwrap();
        let mut after = |formula, symbol| watcher.row(Context::BLANK, formula).unwrap()[example.class(symbol).index()];
        let open = after(start, 'a');
        assert!(!open.is_constant());
        assert_eq!(
            [after(open, 'b'), after(open, 'a'), after(start, 'b')],
            [Formula::TRUE, Formula::FALSE, Formula::FALSE]
        );
    }
}
