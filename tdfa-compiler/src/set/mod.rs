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

use crate::{
    budget::{BRIEF_AROUND_STEPS, MAX_BYTES_ON_16_BITS, MAX_PREFILTERED_NODES, MAX_SET_WORDS},
    diagnostic::Diagnostic,
    engine::code,
    expression::{Patterns, unicode::Property},
    pipeline,
    program::{Automaton, Program},
    request::{Engine, Optimize, Request, Rule, Shortcut, Shortcuts, Target},
    source::{Place, SourceId},
    support::Table,
    syntax,
};
use clauses::Requirement;
use meter::Cost;
use tdfa_format::{
    Record,
    set::{MAX_PATTERNS, SetPrefilterTables},
};

/// With fewer patterns to rule out, their own filters are as fast.
const FEWEST_PREFILTERED: usize = 3;

#[derive(Clone, Debug)]
pub struct Set {
    /// None for a pattern that is just a word of the set prefilter. Their warnings are in the set's terms, and only
    /// under `engine = code` do their automata still have nodes and states.
    pub members: Vec<Option<Program>>,
    pub prefilter: Option<SetPrefilterTables<Table>>,
}

impl Set {
    pub fn programs(&self) -> impl Iterator<Item = &Program> {
        self.members.iter().flatten()
    }

    /// A shared property counts once.
    pub fn table_bytes(&self) -> usize {
        let own = self.programs().map(Program::own_bytes);
        let used = Property::all()
            .filter(|property| self.programs().any(|program| program.class_map.properties.names.contains(property)));
        own.chain(used.map(|property| property.table().len())).sum::<usize>() + self.prefilter.bytes()
    }

    /// The shortcuts of the set as a whole.
    pub fn shortcuts(&self) -> Vec<Shortcut> {
        let Some(prefilter) = &self.prefilter else { return Vec::new() };
        let has = [true, prefilter.words.teddy.is_some(), !prefilter.sets.is_empty()];
        [Shortcut::SetPrefilter, Shortcut::SetTeddy, Shortcut::SetBytes]
            .into_iter()
            .zip(has)
            .filter(|entry| entry.1)
            .map(|entry| entry.0)
            .collect()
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
        // The patterns of a set share their code, so a bit-parallel matcher has nothing to fold into.
        let options = set.options.without(Shortcuts::of(&[Shortcut::BitParallel]));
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
    for &given_up in &Shortcuts::RETREATS[1..] {
        if !fits(&set) {
            set = build(&request.giving_up(given_up), &patterns)?;
        }
    }
    let texts = request.rules.iter().map(|rule| request.sources[rule.pattern.0].text.len()).sum::<usize>();
    let limit = match request.options.max_bytes {
        Some(most) if !fits(&set) => format!("which exceeds `max_bytes = {most}`"),
        _ if request.options.target == Target::SixteenBit && set.table_bytes() + texts > MAX_BYTES_ON_16_BITS => {
            format!("besides {texts} of text, and the limit on a 16-bit target is {MAX_BYTES_ON_16_BITS}")
        }
        _ => return Ok(set),
    };
    Err(vec![too_large(request, &set, &limit)])
}

fn build(request: &Request, patterns: &[Patterns]) -> Result<Set, Vec<Diagnostic>> {
    let requirements = requirements(request, patterns);
    let members = meter::each_rule(request, |rule| {
        if requirements.as_ref().is_some_and(|requirements| requirements[rule].is_word) {
            return Ok((None, Cost::default()));
        }
        let member = Member::new(request, rule);
        let mut program = member.translated(pipeline::build(&member.request, &patterns[rule]))?;
        program.warnings.iter_mut().for_each(|warning| member.translate(&mut warning.1));
        // The program's own count leaves out the try at unfolding its look-around.
        let unfolding = if program.alphabet.arounds.is_empty() { 0 } else { BRIEF_AROUND_STEPS };
        let is_code = program.engine == Engine::Code;
        let tdfas = program.automata.iter().filter_map(|automaton| automaton.tdfa.as_ref());
        let cost = [
            program.steps + unfolding * u64::from(program.backtracks()),
            0,
            program.own_bytes() as u64,
            if is_code { tdfas.map(code::most_size).sum::<usize>() as u64 } else { 0 },
        ];
        // Code is written from the DFA itself.
        if !is_code {
            program.automata.iter_mut().for_each(Automaton::keep_only_tables);
        }
        Ok((Some(program), cost))
    })?;
    let teddy = request.options.allows(Shortcut::SetTeddy);
    Ok(Set { members, prefilter: requirements.map(|requirements| prefilter::write(&requirements, teddy)) })
}

/// What each pattern requires, if a set prefilter is wanted and worth having.
fn requirements(request: &Request, patterns: &[Patterns]) -> Option<Vec<Requirement>> {
    if !request.options.allows(Shortcut::SetPrefilter) {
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
    sizes.sort_unstable();
    let mut room = MAX_SET_WORDS;
    if let Some(&size) = sizes.iter().find(|&&size| room.checked_sub(size).map(|left| room = left).is_none()) {
        requirements.iter_mut().for_each(|requirement| requirement.clauses.retain(|clause| clause.words.len() < size));
    }
    if requirements.iter().filter(|requirement| !requirement.bytes.is_empty()).count() < FEWEST_PREFILTERED
        || !request.options.allows(Shortcut::SetBytes)
    {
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
