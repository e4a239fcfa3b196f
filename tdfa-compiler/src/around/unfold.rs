//! Removes look-around from a tagged NFA, by taking the product of the NFA and the [`Watcher`].
//!
//! A DFA reads the input once, so it cannot stop to try the body of an assertion. Instead each path carries a formula,
//! which says what look-ahead still demands of the input, and a context, which has what look-behind needs to know. A
//! node of the product is a node of the NFA with a formula and a context.
//!
//! In `^(?!a)[ab]`, the path reaches `[ab]` with the formula "no `a` follows". An `a` makes that false and a `b` makes
//! it true, so the product is the NFA of `^b`. In `^a+(?=bc)`, the formula is still open at the end of the pattern, so
//! the path reads on through `bc` before it accepts, and a tag remembers where the match ended.
//!
//! The watcher is deterministic, so each path through the pattern is still one path, with the same tags and the same
//! precedence. The first path to reach the end with a true formula wins.

use super::{
    entries::Entries,
    formula::Formula,
    trim::trim,
    unroll::unroll,
    watcher::{Context, Watcher},
};
use crate::support::Table;
use crate::{
    alphabet::{Alphabet, Class},
    budget::{AROUND_STEPS, Budget, MAX_AROUND_STATES, MAX_NODES, Spent},
    diagnostic::Diagnostic,
    expression::{Patterns, look::Look, symbol_bytes},
    support::{Interner, Memo},
    tnfa::{Tnfa, predecessors, relink, shape},
};
use tdfa_format::around::ContextTables;
use tdfa_format::node::Node;

#[derive(Clone, Debug)]
pub struct Unfolded {
    pub tnfa: Tnfa,
    /// The tables that pick an entry from the input before a run. None if each mode has only one entry.
    pub contexts: Option<ContextTables<Table>>,
}

impl Unfolded {
    /// Whether a DFA of this NFA can pick its entry from the last symbol alone, and so needs no `contexts`.
    pub fn starts_by_class(&self) -> bool {
        self.contexts.is_none() || self.tnfa.by_class.is_some()
    }
}

#[derive(Clone, Copy)]
struct State {
    node: u32,
    context: Context,
    formula: Formula,
    /// The rule that has matched. Engines look for a `Rule` node only after the last symbol, so the node is delayed
    /// until the path has finished reading ahead.
    rule: Option<u32>,
}

struct Unfolder<'u> {
    alphabet: &'u Alphabet,
    watcher: Watcher<'u>,
    /// The nodes of the NFA that still has look-around, after [`unroll`].
    folded: Vec<Node>,
    /// For each folded node, how many symbols before the node a later assertion may see, and the node's role.
    reach: Vec<u64>,
    roles: Vec<Role>,
    /// For each rule, whether a path that reaches the rule's end accepts at once, even if its formula is still open. In
    /// `a.*?(?:bcd|c)` on `abc`, the path through `c` demands that the one through `bcd` fails. There is no need to
    /// wait, because if `bcd` matches, its token is longer and wins anyway. A rule whose look-ahead reads past the
    /// match must wait, since the other token may then be shorter.
    prompt: Vec<bool>,
    nodes: Vec<Node>,
    numbers: Memo<u32>,
    queue: Vec<(u32, State)>,
    sets: Interner,
}

const FAIL: u32 = 0;
const ACCEPT: u32 = 1;

/// What a node of the folded NFA is to the watcher.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Plain,
    /// The node lies in a rule that has exclusive nodes, so a formula may ask whether a match goes on from the node.
    Watched,
    /// If the node is a split, a path that takes the second branch demands that no match of the rule goes on from the
    /// first.
    Exclusive,
}

/// The role of each node. Two kinds of lexer rule have exclusive nodes, because they cannot simply drop the paths that
/// rank lower when one path matches.
///
/// - A `leftmost` rule that ends in look-ahead does not know at once that it has matched. All its nodes are exclusive.
/// - In a rule that [extends](crate::expression::Pattern::extends), only the nodes of the lazy repeats are exclusive.
///   So `/\*.*?\*/` iterates only where no `*/` follows, and a longer match of another branch can still win.
fn roles(tnfa: &Tnfa, patterns: &Patterns) -> Vec<Role> {
    let mut roles = vec![Role::Plain; tnfa.nodes.len()];
    for (pattern, nodes) in patterns.rules.iter().zip(&tnfa.rule_nodes) {
        let nodes = nodes.start as usize..nodes.end as usize;
        let commits = || tnfa.nodes[nodes.clone()].iter().any(|node| matches!(node, Node::Commit { .. }));
        if pattern.extends {
            roles[nodes].fill(Role::Watched);
        } else if commits() && pattern.expression.overhang() > 0 {
            roles[nodes].fill(Role::Exclusive);
        }
    }
    tnfa.lazy.iter().for_each(|nodes| roles[nodes.start as usize..nodes.end as usize].fill(Role::Exclusive));
    roles
}

fn reaches(nodes: &[Node], roles: &[Role], alphabet: &Alphabet) -> Vec<u64> {
    let own = |(index, node): (u32, &Node)| {
        let Node::Look { look, .. } = *node else { return None };
        let plain = || roles[index as usize] != Role::Plain && alphabet.looks[look as usize].looks_behind();
        let behind = |(around, _): (usize, bool)| alphabet.arounds[around].behind;
        Some((alphabet.around(look).map_or_else(|| plain() as u64 * symbol_bytes(alphabet.text), behind), index))
    };
    let mut queue: std::collections::BinaryHeap<(u64, u32)> = (0..).zip(nodes).filter_map(own).collect();
    let (before, mut reach) = (predecessors(nodes), vec![0; nodes.len()]);
    while let Some((symbols, node)) = queue.pop() {
        if symbols > reach[node as usize] {
            reach[node as usize] = symbols;
            let consumes = |node: u32| matches!(nodes[node as usize], Node::Symbol { .. }) as u64;
            queue.extend(before[node as usize].iter().map(|&earlier| (symbols - consumes(earlier), earlier)));
        }
    }
    reach
}

/// Calls [`unfold`] with the default steps times `scale`, which is the option `budget`. Returns `None` for a pattern
/// with no look-around.
pub fn unfold_any(
    tnfa: &Tnfa,
    patterns: &Patterns,
    alphabet: &Alphabet,
    scale: u32,
) -> Result<Option<Unfolded>, Diagnostic> {
    (!alphabet.arounds.is_empty())
        .then(|| unfold(tnfa, patterns, alphabet, AROUND_STEPS * u64::from(scale)))
        .transpose()
}

/// Unfolds `tnfa` within a budget of `steps`. If that is too few, the error points at the assertion with the largest
/// body, or at a lazy repeat if there is no assertion.
pub fn unfold(tnfa: &Tnfa, patterns: &Patterns, alphabet: &Alphabet, steps: u64) -> Result<Unfolded, Diagnostic> {
    multiply(tnfa, patterns, alphabet, Budget::of(steps)).map_err(|Spent| {
        let widest = alphabet.arounds.iter().max_by_key(|around| around.body.size);
        let lazy = tnfa.repeats.iter().find(|repeat| tnfa.lazy.contains(&repeat.0)).filter(|_| widest.is_none());
        if let Some(&(_, place)) = lazy {
            let message = format!("the rules are too large to tell where each lazy repeat ends: the limit is {MAX_NODES} nodes and {steps} steps");
            return Diagnostic::new(place, message).help("use smaller counts, or give each branch a rule of its own; if every rule may end at its first match, put `policy = leftmost` on the enum");
        }
        let place = widest.map_or(patterns.rules[0].groups[0].place, |around| around.place);
        super::too_large(place, &format!("{MAX_NODES} nodes for the pattern combined with its assertions")).help(
            "use smaller counts; the backtracker, which a `leftmost` pattern gets if it names no engine, takes more",
        )
    })
}

fn multiply(tnfa: &Tnfa, patterns: &Patterns, alphabet: &Alphabet, mut budget: Budget) -> Result<Unfolded, Spent> {
    let roles = roles(tnfa, patterns);
    let is_around = |node: &Node| matches!(*node, Node::Look { look, .. } if alphabet.around(look).is_some());
    let mut loops = tnfa.hollow.clone();
    loops.retain(|nodes| {
        roles[nodes.start as usize] != Role::Plain || nodes.clone().any(|node| is_around(&tnfa.nodes[node as usize]))
    });
    let (folded, originals) = unroll(tnfa, &loops, &mut budget)?;
    let roles: Vec<Role> = originals.iter().map(|&node| roles[node as usize]).collect();
    // In nodes whose role is plain, the engine checks assertions such as `\b` itself, so they are hidden from the
    // watcher.
    let watched = |(node, &role): (&Node, &Role)| match *node {
        Node::Look { .. } if role == Role::Plain && !is_around(node) => Node::Fail,
        node => node,
    };
    let watched: Vec<Node> = folded.iter().zip(&roles).map(watched).collect();
    budget.work(30 * folded.len())?;
    let mut unfolder = Unfolder {
        alphabet,
        watcher: Watcher::new(alphabet, &watched, false, budget)?,
        reach: reaches(&folded, &roles, alphabet),
        folded,
        roles,
        prompt: patterns.rules.iter().map(|rule| rule.extends && rule.expression.overhang() == 0).collect(),
        nodes: vec![Node::Fail, Node::Accept],
        numbers: Memo::default(),
        queue: Vec::new(),
        sets: Interner::default(),
    };
    let Entries { nodes: mut entries, idle, contexts, by_class } = unfolder.entries(tnfa, patterns)?;
    while let Some((number, state)) = unfolder.queue.pop() {
        unfolder.nodes[number as usize] = unfolder.node(state)?;
    }
    let nodes = trim(&unfolder.nodes, &mut entries);
    let sets = (0..unfolder.sets.count()).map(|set| unfolder.sets.get(set).iter().copied().map(Class).collect());
    let queues = tnfa.shape.depth > 0;
    let tnfa = Tnfa {
        shape: shape(&nodes, tnfa.shape.depth, queues),
        nodes,
        idle: idle.into_iter().filter(|_| tnfa.searches).map(|kind| entries[kind]).collect(),
        entries,
        by_class,
        rule_entries: Vec::new(),
        rule_nodes: Vec::new(),
        rules: tnfa.rules.clone(),
        repeats: Vec::new(),
        hollow: Vec::new(),
        lazy: Vec::new(),
        sets: sets.collect(),
        queues,
        ..*tnfa
    };
    Ok(Unfolded { tnfa, contexts })
}

impl Unfolder<'_> {
    fn entries(&mut self, tnfa: &Tnfa, patterns: &Patterns) -> Result<Entries, Spent> {
        let by_nodes = tnfa.entries.iter().map(|&entry| self.reach[entry as usize]).max().unwrap_or(0);
        let reach = if patterns.is_anchored() { 0 } else { by_nodes.min(patterns.behind(self.alphabet.text)) };
        let rows = if reach == 0 { vec![[].into()] } else { self.watcher.all_contexts(MAX_AROUND_STATES)? };
        let mut nodes = Vec::new();
        for context in (0..rows.len()).map(Context::new) {
            let enter = |&node: &u32| self.number(State { node, context, formula: Formula::TRUE, rule: None });
            nodes.push(tnfa.entries.iter().map(enter).collect::<Result<_, _>>()?);
        }
        Ok(Entries::new(&self.watcher, self.alphabet, reach, &rows, &nodes))
    }

    fn add(&mut self, node: Node) -> Result<u32, Spent> {
        self.watcher.formulas.budget.work(60)?;
        self.nodes.push(node);
        if self.nodes.len() as u64 > MAX_NODES { Err(Spent) } else { Ok(self.nodes.len() as u32 - 1) }
    }

    /// The number of the product's node for `state`, which is queued if it is new. Any look-around at the state's node
    /// is first added to the formula, and gets no node of its own.
    fn number(&mut self, State { mut node, mut context, mut formula, mut rule }: State) -> Result<u32, Spent> {
        let watcher = &mut self.watcher;
        watcher.formulas.budget.work(25)?;
        while formula.0 != Formula::FALSE.0 {
            match self.folded[node as usize] {
                Node::Look { look, next } if let Some(around) = self.alphabet.around(look) => {
                    let holds = watcher.assertion(around).and_then(|holds| watcher.settle(context, holds))?;
                    (node, formula) = (next, watcher.formulas.and(formula, holds)?);
                }
                Node::Rule { rule: matched, next } => (node, rule) = (next, Some(matched)),
                Node::Accept => {
                    let is_prompt = self.prompt[rule.unwrap_or(0) as usize];
                    formula = if is_prompt { Formula::TRUE } else { watcher.settle(context, formula)? };
                    break;
                }
                _ => break,
            }
        }
        if formula.0 == Formula::FALSE.0 {
            return Ok(FAIL);
        }
        if self.reach[node as usize] == 0 && !watcher.depends_on_context(formula)? {
            context = Context::BLANK;
        }
        let key = [node, context.0, formula.0, rule.unwrap_or(u32::MAX)];
        if let Some(known) = self.numbers.get(&key) {
            return Ok(known);
        }
        let number = self.add(Node::Fail)?;
        self.queue.push((number, State { node, context, formula, rule }));
        Ok(self.numbers.insert(&key, number))
    }

    fn node(&mut self, state: State) -> Result<Node, Spent> {
        let (node, settled) = (self.folded[state.node as usize], state.formula == Formula::TRUE);
        let to = |node| State { node, ..state };
        Ok(match node {
            Node::Symbol { set, next } if !settled || self.reach[next as usize] > 0 => self.symbols(set, to(next))?,
            Node::Split { first, second } => {
                let mut formula = state.formula;
                if self.roles[state.node as usize] == Role::Exclusive {
                    let fails =
                        self.watcher.atom(first).and_then(|better| self.watcher.formulas.negate(better, true))?;
                    formula = self.watcher.formulas.and(formula, fails)?;
                }
                Node::Split { first: self.number(to(first))?, second: self.number(State { formula, ..to(second) })? }
            }
            Node::Commit { next } if self.roles[state.node as usize] == Role::Exclusive => {
                Node::Close { next: self.number(to(next))? }
            }
            Node::Accept if settled => state.rule.map_or(Node::Accept, |rule| Node::Rule { rule, next: ACCEPT }),
            Node::Accept => {
                let formula = self.watcher.row(state.context, state.formula)?[self.alphabet.edge().index()];
                let next = self.number(State { formula, ..state })?;
                let at_end = self.add(Node::Look { look: self.alphabet.plain_look(Look::END), next })?;
                let onward = self.symbols(self.alphabet.any().0, state)?;
                Node::Split { first: at_end, second: self.add(onward)? }
            }
            Node::Fail => Node::Fail,
            _ => {
                let next = self.number(to(node.encode()[1]))?;
                relink(node, |_| next)
            }
        })
    }

    /// The nodes that consume a symbol of `set` and go on to `next`. The watcher's next state depends on the class, so
    /// the set is split into one symbol node for each distinct successor.
    fn symbols(&mut self, set: u32, next: State) -> Result<Node, Spent> {
        let members = self.alphabet.members[set as usize].as_slice();
        let formulas = self.watcher.row(next.context, next.formula)?;
        let remembers = self.reach[next.node as usize] > 0 || self.watcher.depends_on_context(next.formula)?;
        let contexts = if remembers { Some(self.watcher.context_row(next.context)?) } else { None };
        let (mut ways, mut last) = (Vec::new(), (u32::MAX, 0, FAIL));
        self.watcher.formulas.budget.work(40 + 8 * members.len())?;
        for class in members {
            let context = if let Some(contexts) = &contexts { contexts[class.index()] } else { Context::BLANK };
            let formula = formulas[class.index()];
            if (context.0 != last.0 || formula.0 != last.1) && formula.0 != Formula::FALSE.0 {
                last = (context.0, formula.0, self.number(State { context, formula, ..next })?);
            }
            if last.2 != FAIL && formula.0 != Formula::FALSE.0 {
                ways.push((last.2, class.0));
            }
        }
        ways.sort();
        let mut choice = Node::Fail;
        for way in ways.chunk_by(|one, other| one.0 == other.0) {
            let part = || way.iter().map(|way| way.1).collect::<Vec<_>>();
            let set = if way.len() == members.len() {
                set
            } else {
                (self.alphabet.members.len() + self.sets.intern(&part())) as u32
            };
            let symbol = Node::Symbol { set, next: way[0].0 };
            choice = if choice == Node::Fail {
                symbol
            } else {
                Node::Split { first: self.add(symbol)?, second: self.add(choice)? }
            };
        }
        Ok(choice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tnfa::testing::Example;

    fn unfolded(pattern: &str) -> Example {
        let example = Example::new(pattern);
        let tnfa = unfold(&example.tnfa, &example.patterns, &example.alphabet, AROUND_STEPS).unwrap().tnfa;
        Example { tnfa, ..example }
    }

    #[test]
    fn look_ahead_narrows_the_symbols_after_it() {
        // Both patterns come to `^b`. The first has a set of its own for that, and the second loses a branch.
        for pattern in ["^(?!a)[ab]", "^(?:(?=a)c|b)"] {
            let example = unfolded(pattern);
            let [Node::Fail, Node::Accept, Node::Symbol { set, next: 1 }, Node::Look { look, next: 2 }] =
                example.tnfa.nodes[..]
            else {
                panic!("{pattern}: {:?}", example.tnfa.nodes)
            };
            assert_eq!(example.tnfa.members(&example.alphabet, set), [example.class('b')]);
            assert_eq!(look, example.alphabet.plain_look(Look::START));
        }
    }

    #[test]
    fn a_path_reads_past_its_match_until_look_ahead_is_settled() {
        // The tag is the end of the match.
        let example = unfolded("^a+(?=bc)");
        assert_eq!(example.trace(&example.pruned(), "abc"), ["", "r2←p", "", "r1←r2 accept stop"]);
        assert_eq!(example.trace(&example.pruned(), "abb"), ["", "r2←p", "stop"]);
    }

    #[test]
    fn look_behind_gives_the_nfa_an_entry_for_each_context() {
        let tnfa = unfolded("(?<=a)b").tnfa;
        assert_eq!(tnfa.entries.len(), 2);
        // The classes are all other characters, `a`, `b` and the edge.
        assert_eq!(tnfa.by_class, Some(vec![0, 1, 0, 0]));
    }
}
