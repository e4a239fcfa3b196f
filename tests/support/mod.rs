//! What the suites, the fuzzers and the generated programs share.

#![allow(dead_code)]

pub mod around;
pub mod cache;
pub mod cases;
pub mod checks;
pub mod cover;
pub mod everyday;
pub mod guarded;
pub mod languages;
pub mod large;
pub mod members;
pub mod mixed;
pub mod oracle;
pub mod records;
pub mod samples;
pub mod search;
pub mod sets;
pub mod tree;

use tdfa_compiler::{
    program::Program,
    request::{Engine, Optimize, Options, Policy, Request, Shortcut, Shortcuts, Target, Usage},
};
use tdfa_interpreter::Interpreter;

pub use cases::Groups;

type Variant = (&'static str, fn(&mut Options));

/// Without these, patterns get the needles and the filters that they would otherwise hide.
const FIRST_CHOICES: Shortcuts =
    Shortcuts::of(&[Shortcut::Literal, Shortcut::ExactSpan, Shortcut::Reverse, Shortcut::SharedDfa]);

/// Chooses the backtracker, with no lazy DFA to find the matches for it.
fn alone(options: &mut Options) -> &mut Options {
    (options.engine, options.without) = (Some(Engine::Backtrack), Shortcuts::CACHED);
    options
}

/// Every way to run a pattern in process. A new engine or option is tested by adding it here.
pub const VARIANTS: &[Variant] = &[
    ("table", |options| options.engine = Some(Engine::Table)),
    ("size", |options| options.optimize = Optimize::Size),
    ("nfa", |options| options.engine = Some(Engine::Nfa)),
    ("unfiltered nfa", |options| (options.engine, options.without) = (Some(Engine::Nfa), Shortcuts::FILTERS)),
    ("small nfa", |options| (options.engine, options.optimize) = (Some(Engine::Nfa), Optimize::Size)),
    ("tdfa(0)", |options| options.lookahead = false),
    ("small tdfa(0)", |options| (options.lookahead, options.optimize) = (false, Optimize::Size)),
    ("unoptimized", |options| options.optimize_automaton = false),
    ("unaccelerated", |options| options.without = Shortcuts::SPEED),
    ("bare table", |options| (options.engine, options.target) = (Some(Engine::Table), Target::BareMetal)),
    ("bare backtrack", |options| (options.engine, options.target) = (Some(Engine::Backtrack), Target::BareMetal)),
    ("table with second choices", |options| (options.engine, options.without) = (Some(Engine::Table), FIRST_CHOICES)),
    ("backtrack", |options| options.engine = Some(Engine::Backtrack)),
    ("small backtrack", |options| (options.engine, options.optimize) = (Some(Engine::Backtrack), Optimize::Size)),
    ("unfiltered backtrack", |options| {
        (options.engine, options.without) = (Some(Engine::Backtrack), Shortcuts::FILTERS)
    }),
    ("backtrack without fuel", |options| alone(options).fuel = Some(0)),
    ("lazy backtrack without fuel", |options| (options.engine, options.fuel) = (Some(Engine::Backtrack), Some(0))),
    ("backtrack on little fuel", |options| alone(options).fuel = Some(1)),
    ("backtrack in two frames", |options| alone(options).frames = Some(2)),
    ("trie", |options| options.engine = Some(Engine::Trie)),
    ("small trie", |options| (options.engine, options.optimize) = (Some(Engine::Trie), Optimize::Size)),
    ("unfiltered trie", |options| (options.engine, options.without) = (Some(Engine::Trie), Shortcuts::FILTERS)),
];

/// How a variant says that it cannot express a pattern.
const REFUSALS: [&str; 4] = ["TDFA(0) cannot see", "backtrack` cannot run", "trie` runs only", "too many for a trie"];

pub fn options(policy: Policy) -> Options {
    Options { policy: Some(policy), ..Options::default() }
}

pub fn compile(usage: Usage, pattern: &str, text: bool, options: Options) -> Result<Program, String> {
    let request = Request::new(usage, pattern, text, options);
    tdfa_compiler::compile(&request).map_err(|error| request.render(&error))
}

/// The pattern in every variant that can express it.
pub fn variants(usage: Usage, pattern: &str, text: bool, base: &Options) -> Vec<(&'static str, Program)> {
    variants_named("", usage, pattern, text, base)
}

/// Those of them that need no DFA, and are not the NFA engine.
pub fn backtrackers(pattern: &str, text: bool) -> Vec<(&'static str, Program)> {
    variants_named("backtrack", Usage::Regex, pattern, text, &Options::default())
}

fn variants_named(part: &str, usage: Usage, pattern: &str, text: bool, base: &Options) -> Vec<(&'static str, Program)> {
    variants_of(part, &Request::new(usage, pattern, text, base.clone()))
}

/// The variants of `request` that have `part` in their name.
pub fn variants_of(part: &str, request: &Request) -> Vec<(&'static str, Program)> {
    let build = |&(name, change): &Variant| {
        let (mut request, pattern) = (request.clone(), &request.sources[0].text);
        change(&mut request.options);
        match tdfa_compiler::compile(&request).map_err(|error| request.render(&error)) {
            Ok(program) => Some((name, program)),
            Err(error) if REFUSALS.iter().any(|refusal| error.contains(refusal)) => None,
            Err(error) => panic!("{name} refuses {pattern:?}: {error}"),
        }
    };
    VARIANTS.iter().filter(|variant| variant.0.contains(part)).filter_map(build).collect()
}

/// The pattern's DFA as determinization leaves it, with no filter and no shortcut.
pub fn unoptimized(pattern: &str, text: bool, options: &Options) -> Program {
    let (engine, optimize_automaton, without) = (Some(Engine::Table), false, Shortcuts::SPEED);
    compile(Usage::Regex, pattern, text, Options { engine, optimize_automaton, without, ..options.clone() }).unwrap()
}

pub fn all_matches(program: &Program, input: &[u8]) -> Vec<Groups> {
    Interpreter(program).matches(&program.searches.captures, input).map(|found| found.groups).collect()
}
