//! The properties, each a function of a string of choices. The tests and the fuzzers call them.

use super::{
    Groups, all_matches, backtrackers, compile, large, options, oracle, records, samples::Samples, search,
    tree::Choices, variants,
};
use regex_automata::{
    Anchored, Input,
    nfa::thompson::{self, pikevm::PikeVM},
    util::{captures::Captures, syntax},
};
use std::ops::Range;
use tdfa::History;
use tdfa_compiler::{
    program::Program,
    request::{Engine, Optimize, Options, Policy, Shortcuts, Usage},
};
use tdfa_interpreter::{Interpreter, machine::utf8};

pub const POLICIES: [Policy; 3] = [Policy::Leftmost, Policy::Longest, Policy::Posix];

/// Whether the pattern is too large for tables, which a few random ones are.
fn explodes(pattern: &str, text: bool, options: &Options) -> bool {
    let program = compile(Usage::Regex, pattern, text, options.without(Shortcuts::CACHED)).unwrap();
    program.steps > 300_000 || program.backtracks()
}

/// The first match's groups and history.
pub fn recorded(program: &Program, input: &[u8]) -> Option<(Groups, Vec<Vec<Range<usize>>>)> {
    let mut log = Box::new(History::<4096>::new());
    let groups = Interpreter(program).record(input, &mut *log).unwrap()?.groups;
    let history: Vec<Vec<_>> = (0..groups.len()).map(|group| log.spans(group).collect()).collect();
    // A small history holds the same exactly when the match's own spans fit.
    let mut small = History::<5>::new();
    let fitted = Interpreter(program)
        .record(input, &mut small)
        .map(|_| (0..groups.len()).map(|group| small.spans(group).collect()).collect());
    assert_eq!(fitted.ok().as_ref(), Some(&history).filter(|history| history.iter().map(Vec::len).sum::<usize>() <= 5));
    Some((groups, history))
}

fn assert_find_agrees(name: &str, pattern: &str, program: &Program, input: &[u8], expected: &[Groups]) {
    let bounds: Vec<_> =
        Interpreter(program).matches(program.searches.find(), input).map(|found| found.range()).collect();
    let expected: Vec<_> = expected.iter().map(|groups| groups[0].clone().unwrap()).collect();
    assert_eq!(bounds, expected, "find, {name}: {pattern:?} on \"{}\"", input.escape_ascii());
}

/// What the regex crate finds. Its plain NFA simulation is the reference, with no literal searches.
pub struct Reference {
    regex: PikeVM,
    text: bool,
    groups: usize,
}

impl Reference {
    pub fn new(pattern: &str, text: bool, groups: usize) -> Self {
        let mut builder = PikeVM::builder();
        builder.syntax(syntax::Config::new().unicode(text).utf8(text)).thompson(thompson::Config::new().utf8(text));
        Self { regex: builder.build(pattern).unwrap(), text, groups }
    }

    pub fn matches(&self, input: &[u8]) -> Vec<Groups> {
        let spans =
            |caps: Captures| (0..self.groups).map(|group| caps.get_group(group).map(|span| span.range())).collect();
        self.regex.captures_iter(&mut self.regex.create_cache(), input).map(spans).collect()
    }

    /// A few offsets, each with the least end of the matches from there on.
    pub fn first_ends(&self, input: &[u8]) -> [(usize, Option<usize>); 3] {
        [0, input.len().min(1), input.len() / 2].map(|at| {
            let at = if self.text { utf8::next_boundary(input, at) } else { at };
            let end =
                |at| self.regex.find(&mut self.regex.create_cache(), Input::new(input).range(at..).earliest(true));
            (at, end(at).map(|found| found.end()))
        })
    }

    /// Holds each of `programs` to all that it finds.
    pub fn check(&self, programs: &[(&str, Program)], pattern: &str, input: &[u8]) {
        assert_all_agree(programs, pattern, input, &self.matches(input));
        self.check_ends(programs, pattern, input);
    }

    /// Holds them to what no policy changes.
    pub fn check_ends(&self, programs: &[(&str, Program)], pattern: &str, input: &[u8]) {
        for (at, end) in self.first_ends(input) {
            let here = Input::new(input).range(at..).anchored(Anchored::Yes);
            let matches_here = self.regex.is_match(&mut self.regex.create_cache(), here);
            for (name, program) in programs {
                let found =
                    (Interpreter(program).end(input, at, true), Interpreter(program).end(input, at, false).is_some());
                assert_eq!(
                    found,
                    (end, end.is_some()),
                    "ends, {name}: {pattern:?} on \"{}\" at {at}",
                    input.escape_ascii()
                );
                assert_eq!(
                    Interpreter(program).matches_at(input, at),
                    matches_here,
                    "anchored, {name}: {pattern:?} on \"{}\" at {at}",
                    input.escape_ascii()
                );
            }
        }
    }
}

pub fn leftmost_agrees_with_the_regex_crate(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    choices.bytes_only = choices.below(4) == 3;
    let text = !choices.bytes_only;
    let tree = choices.pattern(4).to_string();
    let pattern = if text { tree } else { format!("(?u:{tree}){}", ["", r"[\x80-\xff]?", "."][choices.below(3)]) };
    if explodes(&pattern, text, &Options::default()) {
        return;
    }
    let reference = Reference::new(&pattern, text, choices.groups);
    let programs = variants(Usage::Regex, &pattern, text, &Options::default());
    for round in 0..8 {
        let mut input = if round < 6 { choices.input(10) } else { choices.long_input() }.into_bytes();
        if !text && !input.is_empty() {
            input.remove(choices.below(input.len()));
        }
        reference.check(&programs, &pattern, &input);
    }
}

pub fn assert_all_agree(programs: &[(&str, Program)], pattern: &str, input: &[u8], expected: &[Groups]) {
    for (name, program) in programs {
        assert_eq!(all_matches(program, input), expected, "{name}: {pattern:?} on \"{}\"", input.escape_ascii());
        assert_find_agrees(name, pattern, program, input, expected);
    }
}

pub fn the_backtracker_agrees_with_the_regex_crate(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let (seed, (pattern, text)) = (choices.below(256) as u64, large::pattern(&mut choices));
    let (programs, mut samples) = (backtrackers(&pattern, text), Samples::new(&pattern, text, seed).unwrap());
    let reference = Reference::new(&pattern, text, programs[0].1.groups[0].len());
    for _ in 0..12 {
        reference.check(&programs, &pattern, &samples.input());
    }
}

/// The variants have the filters on and off.
pub fn filters_agree_with_the_regex_crate(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let (seed, (pattern, text, list)) = (choices.below(256) as u64, search::pattern(&mut choices));
    let programs = match explodes(&pattern, text, &Options::default()) {
        true => backtrackers(&pattern, text),
        false => variants(Usage::Regex, &pattern, text, &Options::default()),
    };
    assert!(
        !list
            || compile(Usage::Regex, &pattern, text, Options { engine: Some(Engine::Trie), ..Options::default() })
                .is_ok()
    );
    let (reference, mut samples) =
        (Reference::new(&pattern, text, programs[0].1.groups[0].len()), Samples::new(&pattern, text, seed).unwrap());
    for _ in 0..4 {
        reference.check(&programs, &pattern, &samples.input());
        reference.check(&programs, &pattern, &samples.haystack());
    }
}

pub fn records_agree_with_the_regex_crate(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let (seed, (pattern, text)) = (choices.below(256) as u64, records::pattern(&mut choices));
    if explodes(&pattern, text, &Options::default()) {
        return;
    }
    // For generated code the tables stand in, but it has bit-parallel matchers of its own.
    let variants = [("table", Engine::Table, true), ("code", Engine::Code, true), ("tdfa(0)", Engine::Table, false)];
    let build = |&(name, engine, lookahead): &(&'static str, Engine, bool)| {
        let options = Options { engine: Some(engine), lookahead, ..Options::default() };
        (name, compile(Usage::Regex, &pattern, text, options).unwrap())
    };
    let programs = Vec::from_iter(
        variants
            .iter()
            .filter(|variant| variant.2 || !pattern.ends_with(r"\b") && !pattern.starts_with(r"\b"))
            .map(build),
    );
    let (reference, mut samples) =
        (Reference::new(&pattern, text, programs[0].1.groups[0].len()), Samples::new(&pattern, text, seed).unwrap());
    (0..60).for_each(|_| reference.check(&programs, &pattern, &samples.record()));
}

pub fn longest_and_posix_agree_with_their_definitions(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let policy = POLICIES[1 + choices.below(2)];
    choices.lazy = policy != Policy::Posix;
    let tree = choices.pattern(4);
    let (pattern, options) = (tree.to_string(), Options { history: true, ..options(policy) });
    if explodes(&pattern, true, &options) {
        return;
    }
    let (programs, reference) = (variants(Usage::Regex, &pattern, true, &options), Reference::new(&pattern, true, 0));
    for _ in 0..8 {
        let input = choices.input(7);
        reference.check_ends(&programs, &pattern, input.as_bytes());
        let expected =
            oracle::answer(&tree, choices.groups, policy, &input).map(|answer| (answer.groups, answer.history));
        for (name, program) in &programs {
            let context = format!("{name}, {policy:?}: {pattern:?} on {input:?}");
            let all = all_matches(program, input.as_bytes());
            assert_eq!(all.first(), expected.as_ref().map(|expected| &expected.0), "{context}");
            assert_eq!(recorded(program, input.as_bytes()), expected, "history, {context}");
            assert_find_agrees(name, &pattern, program, input.as_bytes(), &all);
        }
    }
}

/// A random pattern under a random policy, unless it is too large for tables.
pub fn any_pattern(choices: &mut Choices, history: bool) -> Option<(String, Options)> {
    let policy = POLICIES[choices.below(3)];
    choices.lazy = policy != Policy::Posix;
    let (pattern, options) = (choices.pattern(3).to_string(), Options { history, ..options(policy) });
    (!explodes(&pattern, true, &options)).then_some((pattern, options))
}

/// On long inputs, where prefilters and accelerators come into play.
pub fn every_variant_agrees_with_the_plain_nfa(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let Some((tree, options)) = any_pattern(&mut choices, true) else { return };
    // A rare literal at one of three places gives prefixes, inner literals and suffixes.
    let rare = ["Q", "QZ", "(?i:qz)", "(?:QZ|ZXQ)", "☃☃"][choices.below(5)];
    let pattern = [format!("{rare}{tree}"), format!("{tree}{rare}[ab]*"), format!("{tree}{rare}"), format!("^{tree}")]
        [choices.below(4)]
    .clone();
    let plain = Options { engine: Some(Engine::Nfa), without: Shortcuts::FILTERS, ..options.clone() };
    let plain = compile(Usage::Regex, &pattern, true, plain).unwrap();
    let programs = variants(Usage::Regex, &pattern, true, &options);
    for _ in 0..3 {
        let mut piece = |_| {
            choices.long_input()
                + &choices.input(4)
                + ["Q", "QZ", "qZ", "ZXQ", "☃☃"][choices.below(5)]
                + &choices.input(4)
        };
        let input: String = (0..3).map(&mut piece).collect();
        let expected = all_matches(&plain, input.as_bytes());
        let short = &input.as_bytes()[..input.floor_char_boundary(40)];
        let history = recorded(&plain, short);
        if let Some((groups, history)) = history.as_ref().filter(|_| options.policy == Some(Policy::Leftmost)) {
            assert_eq!(*groups, history.iter().map(|spans| spans.last().cloned()).collect::<Groups>(), "{pattern:?}");
        }
        for (name, program) in &programs {
            let context = format!("{name}, {:?}: {pattern:?} on {input:?}", options.policy);
            assert_eq!(all_matches(program, input.as_bytes()), expected, "{context}");
            assert_eq!(recorded(program, short), history, "history, {context}");
            assert_find_agrees(name, &pattern, program, input.as_bytes(), &expected);
        }
    }
}

/// Feeds `input` in the pieces that `cut` measures. Returns the answer and how much it took.
pub fn streamed(program: &Program, input: &[u8], mut cut: impl FnMut() -> usize) -> (Option<Groups>, usize) {
    let (mut stream, mut fed) = (Interpreter(program).stream(), 0);
    loop {
        let chunk = (fed < input.len()).then(|| &input[fed..input.len().min(fed + cut())]);
        fed += chunk.map_or(0, <[u8]>::len);
        if let Some(answer) = stream.feed(chunk) {
            return (answer.map(|found| found.groups), fed);
        }
    }
}

pub fn streams_agree_with_captures_however_cut(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let Some((pattern, options)) = any_pattern(&mut choices, false) else { return };
    let whole = compile(Usage::Regex, &pattern, true, options.clone()).unwrap();
    let first = |input: &str| all_matches(&whole, input.as_bytes()).into_iter().next();
    let programs = variants(Usage::Stream, &pattern, true, &options);
    for round in 0..6 {
        let input = if round < 5 { choices.input(10) } else { choices.long_input() };
        let (cuts, other) = ([0; 5].map(|_| choices.below(if round < 5 { 4 } else { 40 })), choices.input(4));
        for (name, program) in &programs {
            let mut cuts = cuts.into_iter().chain([1]).cycle();
            let (answer, fed) = streamed(program, input.as_bytes(), || cuts.next().unwrap());
            let context = format!("{name}, {:?}: {pattern:?} on {input:?}", options.policy);
            assert_eq!(answer, first(&input), "{context}");
            if fed < input.len() {
                let changed = input[..input.ceil_char_boundary(fed)].to_owned() + &other;
                assert_eq!(answer, first(&changed), "an early answer must hold for {changed:?} too; {context}");
            }
        }
    }
}

/// On long input in large chunks, some of it not UTF-8. Packed tables have no filters, and decode every character.
pub fn filtered_streams_agree_with_plain_ones(bytes: &[u8]) {
    let mut choices = Choices::new(bytes);
    let (seed, (pattern, text, _)) = (choices.below(256) as u64, search::pattern(&mut choices));
    let (pattern, text) = if choices.below(4) == 0 { records::pattern(&mut choices) } else { (pattern, text) };
    if explodes(&pattern, text, &Options::default()) {
        return;
    }
    let [fast, plain] = [Optimize::Speed, Optimize::Size]
        .map(|optimize| compile(Usage::Stream, &pattern, text, Options { optimize, ..Options::default() }).unwrap());
    let mut samples = Samples::new(&pattern, text, seed).unwrap();
    for round in 0..24 {
        let input = [samples.haystack(), samples.input()].concat();
        let input = if round % 2 == 0 { samples.damaged(input) } else { input };
        let (least, most) = (20 + samples.below(20), [8, 40, 600][round % 3]);
        let cuts = [0; 7].map(|_| least + samples.below(most));
        let [found, expected] = [&fast, &plain].map(|program| {
            let mut cuts = cuts.into_iter().cycle();
            streamed(program, &input, || cuts.next().unwrap())
        });
        assert_eq!(found, expected, "{pattern:?} in chunks of {cuts:?} on \"{}\"", input.escape_ascii());
    }
}
