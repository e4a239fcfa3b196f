//! Random lexers, `Parse` types and streams, as data.
//!
//! The build script writes each as source for the real macros. The checks make it again from the
//! same seed, and work out what it must give.

#![allow(dead_code, reason = "the build script and the checks each use a part")]

pub mod fields;
pub mod patterns;
pub mod source;

use crate::support::tree::{Choices, LOOKS, Tree};
use fields::Variant;
use patterns::Maker;
use tdfa_compiler::{
    program::Automaton,
    request::{self, Options, Policy, Request, Usage},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Lexer,
    Parse,
    Stream,
}

#[derive(Clone, Copy)]
pub enum Switch {
    Push(usize),
    To(usize),
    Pop,
}

/// Each is a function in `fixtures`.
#[derive(Clone, Copy)]
pub enum Callback {
    Judge,
    Extend,
    /// For a skip rule.
    Count,
}

/// A function on a rule for its field, by what it returns.
#[derive(Clone, Copy, PartialEq)]
pub enum Function {
    With,
    BuildValue,
    BuildOption,
    BuildResult,
}

pub const MODES: [&str; 3] = ["main", "type", "other"];

#[derive(Clone)]
pub struct Rule {
    /// None for a skip rule.
    pub variant: Option<usize>,
    pub token: Tree,
    /// The token's text, if the rule is written with `literal`.
    pub literal: Option<Vec<char>>,
    pub context: Option<Tree>,
    /// With group 0.
    pub groups: usize,
    pub modes: Vec<usize>,
    pub switch: Option<Switch>,
    pub callback: Option<Callback>,
    pub function: Option<Function>,
    pub priority: i8,
}

impl Rule {
    /// Group 0, and then any trailing context.
    pub fn tree(&self) -> Tree {
        Tree::Concat([Tree::Group(0, Box::new(self.token.clone()))].into_iter().chain(self.context.clone()).collect())
    }
}

pub struct Definition {
    pub kind: Kind,
    pub text: bool,
    pub policy: Option<Policy>,
    pub history_capacity: Option<usize>,
    pub looks_ahead: bool,
    /// Whether it has `groups = named`, `extras`, `error` and `on_error`.
    pub only_named: bool,
    pub has_extras: bool,
    pub has_error: bool,
    pub has_on_error: bool,
    /// Which of the engines it runs on.
    pub turn: usize,
    /// A `Parse` type with one variant may be a struct, and a stream may be an item.
    pub is_struct: bool,
    pub variants: Vec<Variant>,
    /// In the order in which they are written.
    pub rules: Vec<Rule>,
}

/// Enough choices for a definition, or for an input.
pub fn choices(seed: [u64; 3]) -> Vec<u8> {
    let mix = |state: u64, value: u64| {
        let state = (state ^ value).wrapping_add(0x9E37_79B9_7F4A_7C15).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        (state ^ state >> 29).wrapping_mul(0x94D0_49BB_1331_11EB).rotate_left(27)
    };
    let state = seed.into_iter().fold(0, mix);
    (0..200).flat_map(|index| mix(mix(state, index), 0).to_le_bytes()).collect()
}

fn rule(maker: &mut Maker, kind: Kind, variant: Option<usize>) -> Rule {
    maker.choices.groups = 1;
    let (mut literal, mut context, groups) = (None, None, variant.is_some() && !maker.one_in(4));
    let mut token = match maker.below(if kind == Kind::Lexer { 4 } else { 12 }) {
        0 => {
            let (word, mut text) = (maker.word(), Vec::new());
            maker.sample(&word, &mut text);
            literal = Some(text).filter(|_| kind == Kind::Lexer && variant.is_some());
            word
        }
        1 => maker.piece(0, false),
        _ if groups && maker.below(5) < 2 => maker.list(),
        _ => Tree::Concat(vec![maker.sequence(2, groups), maker.sequence(0, groups)]),
    };
    if maker.looks_around && literal.is_none() {
        let [before, after] = [3, 2].map(|count| maker.one_in(count).then(|| maker.around(1)));
        token = Tree::Concat(before.into_iter().chain([token]).chain(after).collect());
    }
    if kind == Kind::Lexer {
        token = maker.not_empty(token);
        context = maker.one_in(5).then(|| maker.sequence(1, groups));
    } else {
        // Anchors and rare words are what length bounds and prefilters are made from.
        let [start, end] = [0, 1].map(|side| match maker.below(8) {
            0 | 1 => Tree::Look(LOOKS[side]),
            2 => maker.word(),
            _ => Tree::Concat(Vec::new()),
        });
        token = Tree::Concat(vec![start, token, end]);
    }
    Rule {
        variant,
        token,
        literal,
        context,
        groups: maker.choices.groups,
        modes: vec![0],
        switch: None,
        callback: None,
        function: None,
        priority: 0,
    }
}

/// Another rule with the same groups, at other distances from its ends.
fn sibling(maker: &mut Maker, rule: &Rule) -> Rule {
    let token = Tree::Concat(vec![maker.word(), rule.token.clone(), maker.piece(0, false)]);
    Rule { token, literal: None, ..rule.clone() }
}

/// Gives each mode a rule and a way in.
fn add_modes(maker: &mut Maker, rules: &mut [Rule]) {
    let modes = rules.len().min(1 + maker.below(MODES.len()));
    let offset = maker.below(rules.len());
    for index in 0..rules.len() {
        let rule = &mut rules[(index + offset) % rules.len()];
        rule.modes = (0..modes).filter(|&mode| mode == index % modes || maker.one_in(2)).collect();
        rule.switch = match maker.below(8) {
            _ if index + 1 < modes => Some(maker.pick(&[Switch::Push(index + 1), Switch::To(index + 1)])),
            0 => Some(Switch::Push(maker.below(modes))),
            1 => Some(Switch::To(maker.below(modes))),
            2 | 3 => Some(Switch::Pop),
            _ => None,
        };
    }
}

impl Definition {
    pub fn new(kind: Kind, seed: u64, index: usize) -> Self {
        let attempt =
            |attempt: u64| Self::any(kind, index % 3 != 2, &choices([seed, attempt << 2 | kind as u64, index as u64]));
        Self { turn: index, ..(0..).map(attempt).find(Self::is_small).unwrap() }
    }

    /// Whether its automata are quick to build. A few random ones are too large for a DFA.
    fn is_small(&self) -> bool {
        let usage = if self.kind == Kind::Lexer { Usage::Lexer } else { Usage::Parse };
        let options = Options { policy: self.policy, history: true, lookahead: self.looks_ahead, ..Options::default() };
        let mut request = Request { usage, text: self.text, sources: Vec::new(), rules: Vec::new(), options };
        for rule in &self.rules {
            let pattern = request.add_source(&rule.token.to_string(), None);
            let followed_by = rule.context.as_ref().map(|context| request.add_source(&context.to_string(), None));
            request.rules.push(request::Rule { followed_by, modes: rule.modes.clone(), ..request::Rule::new(pattern) });
        }
        let program = match tdfa_compiler::compile(&request) {
            Err(error) if error.message.contains("the limit is") => return false,
            compiled => compiled.unwrap(),
        };
        let is_unfolded_small =
            |automaton: &Automaton| automaton.unfolded.as_ref().is_none_or(|unfolded| unfolded.tnfa.nodes.len() < 1500);
        program.steps < 1_000_000 && program.has_only_dfas() && program.automata.iter().all(is_unfolded_small)
    }

    fn any(kind: Kind, text: bool, bytes: &[u8]) -> Self {
        let mut maker = Maker { choices: Choices::new(bytes), text, looks_ahead: false, looks_around: false };
        maker.looks_around = maker.one_in(3);
        let policy =
            maker.pick(&[None, None, None, Some(Policy::Leftmost), Some(Policy::Longest), Some(Policy::Posix)]);
        maker.choices.lazy = policy != Some(Policy::Posix);
        let (skips, count) = match kind {
            Kind::Lexer => (maker.below(3), 2 + maker.below(6)),
            Kind::Parse => (0, maker.pick(&[1, 1, 2, 3, 4])),
            Kind::Stream => (0, 1),
        };
        let mut rules: Vec<Rule> = (0..skips).map(|_| rule(&mut maker, kind, None)).collect();
        let (mut variants, only_named) = (Vec::new(), kind != Kind::Stream && maker.one_in(4));
        for variant in 0..count {
            let first = rule(&mut maker, kind, Some(variant));
            variants.push(Variant::new(&mut maker, kind, &first, only_named));
            // A lexer's variant may have no rule.
            if kind == Kind::Lexer && variant > 0 && maker.one_in(12) {
                continue;
            }
            let second = (kind != Kind::Stream && maker.one_in(5)).then(|| sibling(&mut maker, &first));
            rules.extend([first].into_iter().chain(second));
        }
        if kind == Kind::Lexer {
            if maker.one_in(3) {
                add_modes(&mut maker, &mut rules);
            }
            let ranked = maker.one_in(2);
            for rule in &mut rules {
                rule.callback = match rule.variant {
                    Some(_) => maker.one_in(7).then(|| maker.pick(&[Callback::Judge, Callback::Extend])),
                    None => maker.one_in(2).then_some(Callback::Count),
                };
                rule.priority = if ranked { maker.pick(&[0, 0, 1, 2, -1]) } else { 0 };
            }
        }
        for rule in &mut rules {
            let builds = [Function::BuildValue, Function::BuildOption, Function::BuildResult];
            rule.function = match rule.variant.map(|variant| &variants[variant]) {
                Some(variant) if variant.is_made() && (kind == Kind::Parse || maker.one_in(3)) => {
                    (!maker.one_in(3)).then_some(Function::With)
                }
                Some(variant) if variant.is_made() => Some(maker.pick(&builds)),
                Some(variant) if kind == Kind::Lexer && variant.fields.is_empty() => {
                    maker.one_in(8).then(|| maker.pick(&builds))
                }
                _ => None,
            };
        }
        let [has_extras, has_error, has_on_error] = [2, 3, 3].map(|count| kind == Kind::Lexer && maker.one_in(count));
        let history_capacity = (kind != Kind::Stream && maker.one_in(3)).then(|| maker.below(4));
        let is_struct = count == 1 && !maker.one_in(3);
        Self {
            kind,
            text: maker.text,
            policy,
            history_capacity,
            looks_ahead: maker.looks_ahead,
            only_named,
            has_extras,
            has_error,
            has_on_error,
            turn: 0,
            is_struct,
            variants,
            rules,
        }
    }

    pub fn encode(&self, characters: &[char]) -> Vec<u8> {
        match self.text {
            true => characters.iter().collect::<String>().into_bytes(),
            false => characters.iter().map(|&c| c as u8).collect(),
        }
    }
}
