//! Writes a definition as a user would.

use super::{
    Callback, Definition, Function, Kind, MODES, Rule, Switch,
    fields::{Choice, Field, Holder, Item, Shape, Variant},
};
use crate::support::tree::Tree;
use tdfa_compiler::request::{Choice as _, Policy};

/// The options of each way to run a definition. A new engine is tested by adding it here. A definition has the
/// first, and every third of the others in turn.
const ENGINES: [&str; 12] = [
    "",
    "optimize = size",
    "engine = nfa",
    "engine = nfa, optimize = size",
    "engine = code",
    "engine = code, optimize = size",
    "lookahead = false",
    "engine = code, lookahead = false",
    "engine = backtrack",
    "engine = backtrack, __fuel = 0",
    "engine = backtrack, __frames = 2",
    "engine = auto",
];

const ALLOW: &str = "allow(never_matches, unused_group, shadowed_rule, nfa_fallback)";

impl Definition {
    pub fn engines(&self) -> impl Iterator<Item = &'static str> {
        let backtracks = match (self.kind, self.policy) {
            (Kind::Stream, _) | (_, Some(Policy::Posix)) => false,
            (kind, policy) => matches!(kind, Kind::Lexer) || policy != Some(Policy::Longest),
        };
        let refused = move |engine: &str| {
            (self.looks_ahead && engine.contains("lookahead")) || (!backtracks && engine.contains("backtrack"))
        };
        let chosen = ENGINES
            .into_iter()
            .enumerate()
            .filter(|(index, _)| *index == 0 || (index + self.turn / 3).is_multiple_of(3));
        chosen.map(|entry| entry.1).filter(move |engine| !refused(engine))
    }

    fn literal(&self, characters: &[char]) -> String {
        match self.text {
            true => format!("{:?}", characters.iter().collect::<String>()),
            false => format!("b\"{}\"", self.encode(characters).escape_ascii()),
        }
    }

    fn pattern(&self, rule: &Rule, tree: &Tree) -> String {
        let named = rule.variant.map_or(&[][..], |variant| &self.variants[variant].named);
        let (spelled, mut groups) = (tree.to_string(), tree.groups().into_iter());
        let mut pieces = spelled.split('(');
        let mut pattern = pieces.next().unwrap().to_owned();
        for piece in pieces {
            let group = (!piece.starts_with('?')).then(|| groups.next().unwrap());
            let name = group.filter(|group| named.contains(group)).map(|group| format!("?<g{group}>"));
            let piece =
                piece.strip_prefix("?:").filter(|rest| self.only_named && !rest.starts_with('?')).unwrap_or(piece);
            pattern += &format!("({}{piece}", name.unwrap_or_default());
        }
        self.literal(&pattern.chars().collect::<Vec<_>>())
    }

    /// `turn` varies what has several spellings.
    fn attribute(&self, rule: &Rule, turn: usize) -> String {
        let mode = |mode: usize| format!("{}{}", ["", "r#"][(turn + mode) % 2], MODES[mode]);
        let mut parts = vec![match (&rule.literal, rule.variant) {
            (Some(text), _) => format!("literal = {}", self.literal(text)),
            (None, Some(_)) => self.pattern(rule, &rule.token),
            (None, None) => format!("skip = {}", self.pattern(rule, &rule.token)),
        }];
        parts.extend(rule.callback.map(|callback| match (callback, turn % 2) {
            (Callback::Judge, 0) => "callback = judge".to_owned(),
            (Callback::Count, 0) => "callback = count".to_owned(),
            (Callback::Count, _) => "callback = |tokens| { count(tokens); Ok(()) }".to_owned(),
            (Callback::Judge, _) if self.has_error => "callback = |token, tokens| Ok(judge(token, tokens))".to_owned(),
            (Callback::Judge, _) => "callback = move |token, tokens| judge(token, &mut *tokens)".to_owned(),
            (Callback::Extend, 0) => "callback = extend".to_owned(),
            (Callback::Extend, _) => {
                "callback = |token, tokens| -> tdfa::Verdict<Self> { extend(token, tokens) }".to_owned()
            }
        }));
        let unit = rule.variant.is_some_and(|variant| self.variants[variant].fields.is_empty());
        let value = if unit { ".map(|_| ())" } else { "" };
        parts.extend(rule.function.map(|function| match function {
            Function::With => "with = |part| short(part).map(|length| length + 10)".to_owned(),
            Function::BuildValue if unit => "build = count".to_owned(),
            Function::BuildValue => "build = measure".to_owned(),
            Function::BuildOption => format!("build = |tokens| even(measure(tokens)){value}"),
            Function::BuildResult => format!("build = |tokens| even(measure(tokens)){value}.ok_or_else(odd)"),
        }));
        parts.extend((rule.priority != 0).then(|| format!("priority = {}", rule.priority)));
        parts.extend(rule.context.as_ref().map(|context| format!("followed_by = {}", self.pattern(rule, context))));
        match rule.modes[..] {
            [0] => {}
            [only] => parts.push(format!("mode = {}", mode(only))),
            _ => parts
                .push(format!("mode({})", rule.modes.iter().map(|&each| mode(each)).collect::<Vec<_>>().join(", "))),
        }
        parts.extend(rule.switch.map(|switch| match switch {
            Switch::Push(to) => format!("push = {}", mode(to)),
            Switch::To(to) => format!("switch = {}", mode(to)),
            Switch::Pop => "pop".to_owned(),
        }));
        format!("#[tdfa({})]\n", parts.join(", "))
    }

    fn attributes(&self, variant: Option<usize>) -> String {
        let rules = self.rules.iter().enumerate().filter(|(_, rule)| rule.variant == variant);
        rules.map(|(turn, rule)| self.attribute(rule, turn)).collect()
    }

    fn field_type(&self, field: &Field) -> String {
        let item = match field.item {
            Item::Text => "&'a str",
            Item::Bytes => "&'a [u8]",
            Item::Cow if self.text => "std::borrow::Cow<'a, str>",
            Item::Cow => "std::borrow::Cow<'a, [u8]>",
            Item::Span => "std::ops::Range<usize>",
            Item::Owned => "String",
            Item::Number | Item::Hex => "u8",
            Item::BigEndian => "i64",
            Item::Array(width) => &format!("[u8; {width}]"),
            Item::With => "usize",
            Item::Nested => "Inner",
            Item::Generic => "S",
        };
        let item = if field.gaps { format!("Option<{item}>") } else { item.to_owned() };
        match field.holder {
            Holder::Plain | Holder::Default | Holder::Absent => item,
            Holder::Flag => "bool".to_owned(),
            Holder::Option => format!("Option<{item}>"),
            Holder::Vec => format!("Vec<{item}>"),
            Holder::List(capacity) => format!("tdfa::List<{item}, {capacity}>"),
            Holder::Heapless(capacity) => format!("heapless::Vec<{item}, {capacity}>"),
            Holder::Bag => format!("Bag<(), {item}>"),
        }
    }

    fn fields(&self, variant: &Variant) -> String {
        let field = |(index, field): (usize, &Field)| {
            let captures = |group: &usize| !self.only_named || variant.named.contains(group);
            let is_converted = !matches!(field.holder, Holder::Flag | Holder::Absent);
            let options = [
                (field.choice == Choice::Number)
                    .then(|| format!("group = {}", (1..=field.group).filter(captures).count())),
                (field.choice == Choice::Name)
                    .then(|| format!("group = {0}g{1}{0}", ["", "\""][index % 2], field.group)),
                (field.item == Item::With && is_converted).then(|| {
                    ["with = short", "with = |part| -> Result<usize, ()> { short(part).ok_or(()) }"][index % 2]
                        .to_owned()
                }),
                (field.item == Item::Hex && is_converted).then(|| "radix = 16".to_owned()),
                (field.item == Item::BigEndian && is_converted).then(|| "big_endian".to_owned()),
                (field.item == Item::Nested && is_converted).then(|| "nested".to_owned()),
                (field.holder == Holder::Default).then(|| "default".to_owned()),
                (field.holder == Holder::Absent).then(|| "default = 3 + 4".to_owned()),
                (field.holder == Holder::Flag).then(|| "flag".to_owned()),
                (field.holder == Holder::Bag).then(|| "collect".to_owned()),
            ];
            let options = options.into_iter().flatten().collect::<Vec<_>>().join(", ");
            let attribute = if options.is_empty() { options } else { format!("#[tdfa({options})] ") };
            let name = if variant.shape == Shape::Named { variant.name_of(index) + ": " } else { String::new() };
            format!("{attribute}{name}{}", self.field_type(field))
        };
        let fields = variant.fields.iter().enumerate().map(field).collect::<Vec<_>>().join(", ");
        match variant.shape {
            Shape::Unit => String::new(),
            Shape::Tuple => format!("({fields})"),
            Shape::Named => format!(" {{ {fields} }}"),
        }
    }

    fn options(&self, engine: &str) -> String {
        let policy = self.policy.map(|policy| format!("policy = {}, ", policy.name()));
        let capacity = self.history_capacity.map(|capacity| format!("history_capacity = {capacity}, "));
        let switches = [
            (self.only_named, "groups = named, "),
            (self.has_extras, "extras = Count, "),
            (self.has_error, "error = Own, "),
            (
                self.has_on_error,
                ["on_error = counted, ", "on_error = |error, tokens| counted(error, &mut *tokens), "][self.turn % 2],
            ),
            (self.has_from_str(), "from_str, "),
        ];
        let switches: String = switches.iter().filter(|switch| switch.0).map(|switch| switch.1).collect();
        format!("{}{}{switches}{ALLOW}, {engine}", policy.unwrap_or_default(), capacity.unwrap_or_default())
    }

    /// Whether the type has a lifetime, and whether it is generic over its text.
    fn generics(&self) -> [bool; 2] {
        let types = || self.variants.iter().flat_map(|variant| &variant.fields).map(|field| self.field_type(field));
        [
            types().any(|written| written.contains("'a")),
            types().any(|written| written.split(['<', '>', ',', ' ']).any(|name| name == "S")),
        ]
    }

    fn has_from_str(&self) -> bool {
        self.kind == Kind::Parse && self.text && self.generics() == [false; 2]
    }

    /// A derived type called `T`. A struct is `V0` too, so that it is shown as a first variant is.
    fn derived(&self, derive: &str, engine: &str) -> String {
        let [borrows, generic] = self.generics();
        let lifetime = [["", "<S>"], ["<'a>", "<'a, S>"]][borrows as usize][generic as usize];
        let head =
            format!("#[derive(Debug, tdfa::{derive})]\n#[tdfa({})]\n{}", self.options(engine), self.attributes(None));
        if self.is_struct {
            let (only, rules) = (&self.variants[0], self.attributes(Some(0)));
            let end = if only.shape == Shape::Named { "" } else { ";" };
            return format!("{head}{rules}struct V0{lifetime}{}{end}\nuse V0 as T;\n", self.fields(only));
        }
        let variant = |(index, variant)| format!("{}V{index}{},\n", self.attributes(Some(index)), self.fields(variant));
        format!("{head}enum T{lifetime} {{\n{}}}\n", self.variants.iter().enumerate().map(variant).collect::<String>())
    }

    /// A closure that defines it for `engine`, and runs it on an input.
    pub fn source(&self, engine: &str) -> String {
        let name = if self.generics()[1] { ["T::<&[u8]>", "T::<&str>"][self.text as usize] } else { "T" };
        let body = match self.kind {
            Kind::Lexer => {
                self.derived("Lexer", engine) + &format!("tokens({name}::lex(FromBytes::from_bytes(input)))")
            }
            Kind::Parse => {
                let parse = if self.has_from_str() { "str::parse::<T>".to_owned() } else { format!("{name}::parse") };
                self.derived("Parse", engine)
                    + &format!("values({parse}(FromBytes::from_bytes(input)), input, &[b\"#\", input].concat())")
            }
            Kind::Stream => {
                let arguments =
                    format!("{}, {}", self.pattern(&self.rules[0], &self.rules[0].token), self.options(engine));
                match self.is_struct {
                    true => format!("tdfa::stream!(struct S = {arguments});\nmatches(tdfa::Stream::<S>::new(), input)"),
                    false => format!("matches(tdfa::stream!({arguments}), input)"),
                }
            }
        };
        format!("|input| {{\n{body}\n}}")
    }
}
