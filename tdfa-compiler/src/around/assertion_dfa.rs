//! Writes the watcher of each assertion as rows of the runtime's `AssertionDfas`.

use super::{
    formula::Formula,
    watcher::{Context, Watcher},
};
use crate::{
    alphabet::{Alphabet, Class},
    budget::{AROUND_STEPS, Budget, MAX_AROUND_CELLS, MAX_AROUND_STATES, Spent},
    diagnostic::Diagnostic,
    expression::{Around, Expression, Kind, Patterns},
    request::{Optimize, Options},
    support::{Interner, little_endian},
    tnfa::{self, successors},
};
use tdfa_format::{
    around::{AS_IN, Course, FIRST_ROW, HEADER, QUESTION},
    node::Node,
};

/// A look-behind of up to this many bytes is as quickly read forwards.
const SHORT: u64 = 4;
/// More cells than this are worth the time to unpack.
const PACKED_CELLS: usize = 8_192;

#[derive(Clone, Debug, Default)]
pub struct AssertionTables {
    /// Empty for a pattern with no look-around.
    pub table: Vec<u8>,
    /// For each assertion, taken as positive and as negative, the classes with which the input can go on.
    pub next: Vec<[Vec<Class>; 2]>,
    /// The 16-bit words in which a Pike VM keeps the runs that it knows the end of.
    pub words: usize,
}

/// An assertion's question, and the rows that can take the symbol after its position.
type Written = ([u32; QUESTION], Vec<u32>);

struct Writer<'w> {
    alphabet: &'w Alphabet,
    cells: Vec<u32>,
    /// Those that are left.
    steps: u64,
}

/// The NFA for the reverse of `body`, which accepts at node 0, and its entry.
fn reverse(body: &Expression, alphabet: &Alphabet) -> (Vec<Node>, u32) {
    let (forwards, entry) = tnfa::build_body(body, alphabet);
    // Each node gets a chain of splits, which has a way back to each node before it.
    let mut nodes = vec![Node::Fail; 1 + forwards.len()];
    nodes[0] = Node::Accept;
    let mut add = |at: u32, way: Node| {
        let others = nodes[1 + at as usize];
        nodes[1 + at as usize] = Node::Split { first: nodes.len() as u32, second: nodes.len() as u32 + 1 };
        nodes.extend([way, others]);
    };
    add(entry, Node::Split { first: 0, second: 0 });
    for (back, &node) in (1..).zip(&forwards) {
        successors(node).for_each(|next| add(next, tnfa::relink(node, |_| back)));
    }
    (nodes, 1)
}

/// The rows of `cells` packed, if that is shorter and fits the format. `firsts` has the first row of each question,
/// which is where the others start afresh.
fn pack(cells: &[u32], stride: usize, firsts: &[usize]) -> Option<Vec<u32>> {
    let runs = |row: &[u32]| {
        let ends = (0..stride).filter(|&class| row.get(class + 1) != Some(&row[class]));
        ends.flat_map(|class| [class as u32, row[class]]).collect()
    };
    let mut packed = vec![0; cells.len() / stride + 1];
    packed[0] = packed.len() as u32;
    for (index, row) in cells.chunks(stride).enumerate() {
        let first = firsts[firsts.partition_point(|&first| first <= index) - 1];
        let same = u32::from(AS_IN + FIRST_ROW) + first as u32;
        let changes = row
            .iter()
            .zip(&cells[first * stride..])
            .map(|(&own, &usual)| if own == usual && index > first { same } else { own });
        packed.extend([row.to_vec(), runs(row), runs(&changes.collect::<Vec<_>>())].into_iter().min_by_key(Vec::len)?);
        packed[index + 1] = packed.len() as u32;
    }
    (packed.len() < cells.len().min(u16::MAX.into())).then_some(packed)
}

/// Whether to read an assertion backwards, and if that is too large whether to try the other way.
fn courses(around: &Around, text: bool) -> &'static [bool] {
    let mut spelled = false;
    around.body.walk(&mut |part| spelled |= !text && matches!(part.kind, Kind::Symbol { unicode: true, .. }));
    match around.body.longest {
        _ if around.ahead || around.body.looks_around() => &[false],
        // A large class, spelled out in bytes, has a far larger DFA backwards.
        Some(longest) if longest <= SHORT || spelled => &[false, true],
        _ => &[true, false],
    }
}

/// The tables for the assertions of `patterns`, apart from those that lie only inside others.
pub fn assertion_dfas(
    patterns: &Patterns,
    alphabet: &Alphabet,
    options: &Options,
) -> Result<AssertionTables, Diagnostic> {
    if alphabet.arounds.is_empty() {
        return Ok(AssertionTables::default());
    }
    let mut asked = vec![false; alphabet.arounds.len()];
    for rule in &patterns.rules {
        rule.expression.walk(&mut |part| {
            if let Kind::Around(around, _) = &part.kind {
                alphabet.around(alphabet.look_of(around, false)).into_iter().for_each(|around| asked[around.0] = true);
            }
        });
    }
    let mut writer = Writer { alphabet, cells: Vec::new(), steps: AROUND_STEPS * u64::from(options.budget) };
    let mut firsts = Vec::new();
    let (mut words, mut next, mut far) =
        (vec![0; HEADER + QUESTION * asked.len()], vec![Default::default(); asked.len()], 0);
    for (index, around) in alphabet.arounds.iter().enumerate().filter(|entry| asked[entry.0]) {
        let first = writer.rows();
        firsts.push(first);
        let courses = courses(around, alphabet.text);
        let attempt = |(tried, &backward): (usize, &bool)| {
            writer.cells.truncate(first * alphabet.count());
            writer.attempt(index, backward, writer.steps / (courses.len() - tried) as u64).ok()
        };
        let (question, starts) = courses.iter().enumerate().find_map(attempt).ok_or_else(|| {
            super::too_large(
                around.place,
                &format!("{MAX_AROUND_STATES} states and {MAX_AROUND_CELLS} cells for the DFAs of all assertions"),
            )
            .help("a count after an uncertain start, as in `.*a.{20}`, doubles them with each step; use a smaller one")
        })?;
        words[HEADER + QUESTION * index..][..QUESTION].copy_from_slice(&question);
        next[index] = [false, true].map(|negated| writer.next(&starts, negated));
        far += if around.is_unbounded() { writer.rows() - first } else { 0 };
    }
    let least = if options.optimize == Optimize::Size { 0 } else { PACKED_CELLS };
    let packed = Some(&writer.cells)
        .filter(|cells| cells.len() > least)
        .and_then(|cells| pack(cells, alphabet.count(), &firsts));
    let header: [usize; HEADER] = [words.len(), far, packed.is_some().into()];
    words[..HEADER].copy_from_slice(&header.map(|word| word as u32));
    words.extend(packed.unwrap_or(writer.cells));
    Ok(AssertionTables { table: little_endian(&words, 2), next, words: 2 * far })
}

impl Writer<'_> {
    fn rows(&self) -> usize {
        self.cells.len() / self.alphabet.count()
    }

    /// The classes on which one of the rows `starts` does not at once go against the assertion.
    fn next(&self, starts: &[u32], negated: bool) -> Vec<Class> {
        let count = self.alphabet.count();
        let onward = |row: u32, class: usize| {
            row.checked_sub(FIRST_ROW.into()).map_or(row, |row| self.cells[row as usize * count + class])
        };
        (0..count - 1)
            .filter(|&class| starts.iter().any(|&row| onward(row, class) != negated.into()))
            .map(Class::new)
            .collect()
    }

    /// Adds the rows of an assertion in no more than `steps`, which are spent even if that fails.
    fn attempt(&mut self, index: usize, backward: bool, steps: u64) -> Result<Written, Spent> {
        let (alphabet, around) = (self.alphabet, &self.alphabet.arounds[index]);
        let (nodes, entry) = match backward {
            true => reverse(&around.body, alphabet),
            false => (vec![Node::Accept, Node::Look { look: alphabet.look_of(around, false), next: 0 }], 1),
        };
        self.steps -= steps;
        let mut watcher = Watcher::new(alphabet, &nodes, backward, Budget::of(steps))?;
        let holds = if backward { watcher.atom(entry) } else { watcher.assertion((index, false)) };
        let written = holds.and_then(|holds| self.question(&mut watcher, around, holds, backward));
        self.steps += steps.saturating_sub(watcher.formulas.budget.steps);
        written
    }

    fn check_size(&self) -> Result<(), Spent> {
        if self.rows() > MAX_AROUND_STATES || self.cells.len() > MAX_AROUND_CELLS { Err(Spent) } else { Ok(()) }
    }

    fn question(
        &mut self,
        watcher: &mut Watcher,
        around: &Around,
        holds: Formula,
        backward: bool,
    ) -> Result<Written, Spent> {
        // First come the rows that find the context: backwards one, which takes the symbol after the position.
        let reach = if backward { around.body.asserts().into() } else { around.behind };
        let approach = match reach {
            0 => Vec::new(),
            _ if backward => vec![watcher.context_row(Context::BLANK)?],
            _ => watcher.all_contexts(MAX_AROUND_STATES)?,
        };
        let first = u32::from(FIRST_ROW) + self.rows() as u32;
        let mut states = Interner::default();
        let row_of = |watcher: &mut Watcher, states: &mut Interner, context: Context, formula: Formula| {
            let formula = watcher.settle(context, formula)?;
            let context = if watcher.depends_on_context(formula)? { context } else { Context::BLANK };
            let number = || first + (approach.len() + states.intern(&[context.0, formula.0])) as u32;
            Ok(Some(formula.0).filter(|_| formula.is_constant()).unwrap_or_else(number))
        };
        let mut starts = vec![row_of(watcher, &mut states, Context::BLANK, holds)?];
        for (context, row) in (0..).map(Context).zip(&approach) {
            for &onward in &**row {
                self.cells.push(if backward { row_of(watcher, &mut states, onward, holds)? } else { first + onward.0 });
            }
            starts.push(row_of(watcher, &mut states, context, holds)?);
            self.cells.extend(starts.last());
            self.check_size()?;
        }
        let mut done = 0;
        while done < states.count() {
            let (context, formula) = (Context(states.get(done)[0]), Formula(states.get(done)[1]));
            let contexts = if watcher.depends_on_context(formula)? { watcher.context_row(context)? } else { [].into() };
            let mut last = None;
            for (class, &formula) in watcher.row(context, formula)?.iter().enumerate() {
                let state = (contexts.get(class).copied().unwrap_or(Context::BLANK), formula);
                let row = match last {
                    Some((known, row)) if known == state => row,
                    _ => row_of(watcher, &mut states, state.0, state.1)?,
                };
                last = Some((state, row));
                self.cells.push(row);
            }
            watcher.formulas.budget.work(8 * self.alphabet.count())?;
            done += 1;
            self.check_size()?;
        }
        let course = match around.is_unbounded() {
            _ if backward => Course::Backward,
            true => Course::Far,
            false => Course::Near,
        };
        let question = [if reach == 0 { starts[0] } else { first }, reach as u32, course as u32];
        starts.sort_unstable();
        starts.dedup();
        Ok((question, if backward { vec![0, 1] } else { starts }))
    }
}
