//! Inputs made from the patterns of a set, and the answers of a loop over them.

use super::samples::Samples;

/// Matches and near misses of a few of the patterns in each. Some are long, with filters finding false positives.
pub fn inputs(patterns: &[&str], text: bool, seed: u64, count: usize) -> Vec<Vec<u8>> {
    let mut state = seed;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (state >> 33) as usize % bound
    };
    let input = |round: usize| {
        let mut input = Vec::new();
        for _ in 0..1 + below(3) {
            let mut samples = Samples::new(patterns[below(patterns.len())], text, below(1 << 30) as u64).unwrap();
            if round % 4 == 3 {
                // A stretch ends at 2,048 bytes, and the next at 8,192.
                let edge = [0, 1100, 2048, 2048, 8192][below(5)];
                input.resize(input.len().max(edge - below(20).min(edge)), b'%');
            }
            input.extend(if round % 4 > 1 && below(2) == 0 { samples.haystack() } else { samples.input() });
        }
        input
    };
    (0..count).map(input).chain([Vec::new()]).collect()
}

/// A loop over the regex crate's engine.
pub struct Loop(Vec<regex_automata::meta::Regex>);

impl Loop {
    pub fn new(patterns: &[&str], text: bool) -> Self {
        use regex_automata::{meta, util::syntax};
        let mut builder = meta::Regex::builder();
        // Its literal searches are left out, since those are what is being tested.
        builder.configure(meta::Config::new().utf8_empty(text).auto_prefilter(false).nfa_size_limit(None));
        builder.syntax(syntax::Config::new().unicode(text).utf8(text));
        Self(patterns.iter().map(|pattern| builder.build(pattern).unwrap()).collect())
    }

    /// Where the leftmost match of `pattern` from `at` on starts.
    pub fn start(&self, pattern: usize, input: &[u8], at: usize) -> Option<usize> {
        self.0[pattern].find(regex_automata::Input::new(input).range(at..)).map(|found| found.start())
    }

    pub fn matches(&self, input: &[u8], at: usize) -> Vec<usize> {
        (0..self.0.len()).filter(|&pattern| self.start(pattern, input, at).is_some()).collect()
    }

    /// The first `count` groups of the leftmost match.
    pub fn groups(&self, pattern: usize, input: &[u8], count: usize) -> super::Groups {
        let mut caps = self.0[pattern].create_captures();
        self.0[pattern].captures(input, &mut caps);
        (0..count).map(|group| caps.get_group(group).map(|span| span.range())).collect()
    }
}
