//! Compiles a set: each rule as a pattern of its own, and the set prefilter that rules most of them out.
//!
//! `syntax` → `clauses` or `bytes` → `words` → `prefilter`
//!
//! A pattern that is more than a word goes through the rest of the pipeline too.

mod bytes;
mod clauses;
mod meter;
mod parallel;
mod prefilter;
mod words;

pub use prefilter::SetPrefilterTables;
pub use words::WordTables;

use crate::{
    budget::{BRIEF_AROUND_STEPS, MAX_BYTES_ON_16_BITS, MAX_PREFILTERED_NODES, MAX_SET_WORDS},
    diagnostic::Diagnostic,
    engine::code,
    expression::{Patterns, unicode::Property},
    pipeline,
    program::{Automaton, Program},
    request::{Engine, Optimize, Options, Request, Rule},
    source::{Place, SourceId},
    syntax,
};
use clauses::Requirement;
use meter::Cost;
use tdfa_format::set::MAX_PATTERNS;

/// With fewer patterns to rule out, their own filters are as fast.
const FEWEST_PREFILTERED: usize = 3;

#[derive(Clone, Debug)]
pub struct Set {
    /// None for a pattern that is just a word of the set prefilter. Their warnings are in the set's terms, and only
    /// under `engine = code` do their automata still have nodes and states.
    pub members: Vec<Option<Program>>,
    pub prefilter: Option<SetPrefilterTables>,
    /// As [`Program::error_on_16_bits`].
    pub error_on_16_bits: Option<Diagnostic>,
}

impl Set {
    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.members.iter().flatten()
    }

    /// A shared property counts once.
    pub fn table_bytes(&self) -> usize {
        let own = self.programs().map(|program| program.table_bytes() - program.alphabet.shared_bytes());
        let used =
            Property::all().filter(|property| self.programs().any(|program| program.alphabet.names.contains(property)));
        own.chain(used.map(|property| property.table().len())).sum::<usize>()
            + self.prefilter.as_ref().map_or(0, SetPrefilterTables::bytes)
    }
}

/// One rule as a request of its own.
struct Member {
    /// It has the set's abbreviations, in their places, and then the pattern.
    request: Request,
    /// Where the set has that pattern.
    source: SourceId,
}

impl Member {
    fn new(set: &Request, rule: usize) -> Self {
        let source = set.rules[rule].pattern;
        let sources = set.sources.iter().take_while(|source| source.name.is_some()).cloned().collect::<Vec<_>>();
        // A chain has no code of its own for a bit-parallel matcher to fold into.
        let options = Options { bit_parallel: false, ..set.options.clone() };
        let mut request = Request { sources, rules: Vec::new(), options, ..*set };
        let pattern = request.add_source(&set.sources[source.0].text, None);
        request.rules.push(Rule::new(pattern));
        Self { request, source }
    }

    fn translate(&self, diagnostic: &mut Diagnostic) {
        if diagnostic.place.source == self.request.rules[0].pattern {
            diagnostic.place = Place { source: self.source, ..diagnostic.place };
        }
    }

    fn translated<T>(&self, mut result: Result<T, Diagnostic>) -> Result<T, Diagnostic> {
        result.as_mut().err().into_iter().for_each(|error| self.translate(error));
        result
    }
}

/// The abbreviations of `request` come before its other sources.
pub fn compile(request: &Request) -> Result<Set, Vec<Diagnostic>> {
    if let Some(rule) = request.rules.get(MAX_PATTERNS) {
        let message = format!("the set has {} patterns, and the limit is {MAX_PATTERNS}", request.rules.len());
        return Err(vec![Diagnostic::new(request.whole(rule.pattern), message).help("split it into several sets")]);
    }
    let parsed = meter::each_rule(request, |rule| {
        let member = Member::new(request, rule);
        let (patterns, syntax::Tally { used, nodes, steps }) =
            member.translated(syntax::parse_used(&member.request))?;
        Ok(((patterns, used), [steps, nodes, 0, 0]))
    })?;
    let (patterns, used): (Vec<_>, Vec<_>) = parsed.into_iter().unzip();
    syntax::check_unused(request, &used.concat()).map_err(|error| vec![error])?;

    let fits = |set: &Set| request.options.max_bytes.is_none_or(|most| set.table_bytes() <= most);
    let mut set = build(request, &patterns)?;
    let mut leaner = request.options.leaner();
    while let Some(options) = leaner.filter(|_| !fits(&set)) {
        leaner = options.leaner();
        set = build(&Request { options, ..request.clone() }, &patterns)?;
    }
    match request.options.max_bytes.filter(|_| !fits(&set)) {
        Some(most) => Err(vec![too_large(request, &set, &format!("which exceeds `max_bytes = {most}`"))]),
        None => Ok(set),
    }
}

fn build(request: &Request, patterns: &[Patterns]) -> Result<Set, Vec<Diagnostic>> {
    let requirements = requirements(request, patterns);
    let members = meter::each_rule(request, |rule| {
        if requirements.as_ref().is_some_and(|requirements| requirements[rule].is_word) {
            return Ok((None, Cost::default()));
        }
        let member = Member::new(request, rule);
        let mut program = member.translated(pipeline::build(&member.request, &patterns[rule]))?;
        let warnings = program.warnings.iter_mut().map(|warning| &mut warning.1);
        warnings.chain(&mut program.error_on_16_bits).for_each(|diagnostic| member.translate(diagnostic));
        // The program's own count leaves out the try at unfolding its look-around.
        let unfolding = if program.classes.arounds.is_empty() { 0 } else { BRIEF_AROUND_STEPS };
        let is_code = program.engine == Engine::Code;
        let tdfas = program.automata.iter().filter_map(|automaton| automaton.tdfa.as_ref());
        let cost = [
            program.steps + unfolding * u64::from(program.backtracks()),
            0,
            (program.table_bytes() - program.alphabet.shared_bytes()) as u64,
            if is_code { tdfas.map(code::most_size).sum::<usize>() as u64 } else { 0 },
        ];
        // Code is written from the DFA itself.
        if !is_code {
            program.automata.iter_mut().for_each(Automaton::keep_only_tables);
        }
        Ok((Some(program), cost))
    })?;
    let mut set =
        Set { members, prefilter: requirements.as_deref().map(SetPrefilterTables::new), error_on_16_bits: None };
    let texts = request.rules.iter().map(|rule| request.sources[rule.pattern.0].text.len()).sum::<usize>();
    let own = set.programs().find_map(|program| program.error_on_16_bits.clone());
    set.error_on_16_bits = own.or_else(|| {
        let limit = format!("besides {texts} of text, and the limit on a 16-bit target is {MAX_BYTES_ON_16_BITS}");
        (set.table_bytes() + texts > MAX_BYTES_ON_16_BITS).then(|| too_large(request, &set, &limit))
    });
    Ok(set)
}

/// What each pattern requires, if a set prefilter is wanted and worth having.
fn requirements(request: &Request, patterns: &[Patterns]) -> Option<Vec<Requirement>> {
    if request.options.optimize == Optimize::Size || !request.options.prefilter {
        return None;
    }
    let mut requirements = parallel::map(patterns.len(), |rule| {
        let (Patterns { rules, sets }, mut nodes) = (&patterns[rule], 0);
        rules[0].expression.walk(&mut |_| nodes += 1);
        if nodes > MAX_PREFILTERED_NODES { Requirement::default() } else { Requirement::new(&rules[0], sets) }
    });
    // Where the words are too many, the largest clauses go.
    let mut sizes: Vec<usize> =
        requirements.iter().flat_map(|requirement| &requirement.clauses).map(|clause| clause.words.len()).collect();
    sizes.sort();
    let mut room = MAX_SET_WORDS;
    if let Some(&size) = sizes.iter().find(|&&size| room.checked_sub(size).map(|left| room = left).is_none()) {
        requirements.iter_mut().for_each(|requirement| requirement.clauses.retain(|clause| clause.words.len() < size));
    }
    if requirements.iter().filter(|requirement| !requirement.bytes.is_empty()).count() < FEWEST_PREFILTERED {
        requirements.iter_mut().for_each(|requirement| requirement.bytes.clear());
    }
    let prefiltered =
        requirements.iter().filter(|requirement| requirement.clauses.len() + requirement.bytes.len() > 0).count();
    (prefiltered >= FEWEST_PREFILTERED).then_some(requirements)
}

/// The error points at the largest pattern.
fn too_large(request: &Request, set: &Set, limit: &str) -> Diagnostic {
    let bytes = |rule: &usize| set.members[*rule].as_ref().map_or(0, Program::table_bytes);
    let largest = (0..set.members.len()).max_by_key(bytes).unwrap_or(0);
    let message =
        format!("the set's tables take {} bytes, {limit}; this pattern has {}", set.table_bytes(), bytes(&largest));
    let help = match request.options.optimize {
        Optimize::Speed => "`optimize = size` gives smaller tables",
        Optimize::Size => "ASCII classes such as `(?-u:\\w)` take less room than Unicode ones",
    };
    Diagnostic::new(request.whole(request.rules[largest].pattern), message).help(help)
}
