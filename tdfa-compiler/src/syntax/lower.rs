//! The walk over syntax trees: flags, groups, repeats, abbreviations and the limits on them.

use super::{
    additions::{self, Parsed},
    around::{Arounds, Opening},
    factor,
    leaves::{Flags, Leaves},
    mistakes::{self, place},
};
use crate::{
    budget::{MAX_GROUPS, MAX_NESTING, MAX_NODES, MAX_PATTERN_BYTES, MAX_REPEAT},
    diagnostic::{Diagnostic, nearest},
    expression::{Expression, Group, Kind, Pattern, Repeat, Sets},
    request::{Groups, Optimize, Policy, Request, Rule, Usage},
    source::{Place, SourceId, is_name},
    support::{Gather, Map},
};
use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange};
use std::rc::Rc;

/// Where in a pattern the walk is.
#[derive(Clone, Copy)]
struct Scope<'p> {
    source: SourceId,
    additions: &'p [usize],
    depth: u32,
    optional: bool,
    repeated: bool,
    /// In look-around, whether any of the assertions around here is negative.
    negated: Option<bool>,
}

pub struct Lowering<'r> {
    request: &'r Request,
    leaves: Leaves<'r>,
    arounds: Arounds<'r>,
    abbreviations: Map<&'r str, SourceId>,
    /// By source, and whether white space is ignored where it is used.
    parsed: Map<(usize, bool), Rc<Parsed>>,
    /// The bytes that may yet be parsed a second time.
    spare: usize,
    /// The abbreviations being written out, outermost first.
    active: Vec<SourceId>,
    /// Syntax nodes visited, and the size of the finished rules.
    visited: u64,
    size: u64,
    /// A list of words may be as large as its text makes it. Whether it is one is seen later.
    most: u64,
    /// Of the current rule.
    groups: Vec<Group>,
    lazy: Option<Place>,
}

fn too_large(place: Place, size: u64) -> Diagnostic {
    let message = format!("written out, the pattern reaches {size} nodes here, and the limit is {MAX_NODES}");
    Diagnostic::new(place, message)
        .help("nested counts and abbreviations multiply; repeat without a bound, and check the length after the match")
}

impl<'r> Lowering<'r> {
    pub fn new(request: &'r Request) -> Result<Self, Diagnostic> {
        let mut abbreviations = Map::default();
        for (index, source) in request.sources.iter().enumerate() {
            let Some(name) = &source.name else { continue };
            let whole = request.whole(SourceId(index));
            if !is_name(name) {
                return Err(Diagnostic::new(whole, format!("`{name}` cannot be the name of an abbreviation"))
                    .help("use letters, digits and `_`, and do not start with a digit"));
            }
            let first = *abbreviations.entry(name.as_str(), SourceId(index));
            if first.0 != index {
                let first = request.sources[first.0].origin.as_ref().map(|origin| format!(", first at {origin}"));
                let message = format!("the abbreviation `{name}` is defined twice{}", first.unwrap_or_default());
                return Err(Diagnostic::new(whole, message));
            }
        }
        Ok(Self {
            request,
            leaves: Leaves::new(request.text),
            arounds: Arounds::default(),
            abbreviations,
            parsed: Map::default(),
            spare: MAX_PATTERN_BYTES,
            active: Vec::new(),
            visited: 0,
            size: 0,
            most: MAX_NODES.max(2 * request.sources.iter().map(|source| source.text.len() as u64).sum::<u64>()),
            groups: Vec::new(),
            lazy: None,
        })
    }

    pub fn into_sets(self) -> Sets {
        self.leaves.sets
    }

    pub fn rule(&mut self, rule: &Rule) -> Result<Pattern, Diagnostic> {
        let whole = self.request.whole(rule.pattern);
        self.groups = vec![Group::new(whole)];
        self.lazy = None;
        let flags = Flags::new(self.request.text);
        let mut parts = vec![Expression::group(self.source(rule.pattern, flags, None)?, 0)];
        let lexer = self.request.usage == Usage::Lexer;
        if lexer && parts[0].shortest == 0 {
            return Err(Diagnostic::new(
                whole,
                "this rule can match the empty string, so the lexer would never move on",
            )
            .help("make it match at least one character, for example with `+` in place of `*`"));
        }
        let own_groups = self.groups.len();
        if let Some(context) = rule.followed_by {
            parts.push(self.source(context, flags, None)?);
        }
        let expression = Expression::concat(parts);
        self.size += expression.size;
        if self.size + self.arounds.size > self.most {
            return Err(too_large(whole, self.size + self.arounds.size));
        }
        let policy = match (self.request.options.policy, self.lazy) {
            (Some(Policy::Posix), Some(place)) => {
                return Err(Diagnostic::new(place, "a lazy repeat has no meaning under `policy = posix`")
                    .help("use a negated class such as `[^,]*`, or `policy = leftmost`"));
            }
            (None, Some(_)) if lexer => Policy::Leftmost,
            (None, None) if lexer => Policy::Longest,
            (policy, _) => policy.unwrap_or_default(),
        };
        Ok(Pattern { expression, groups: std::mem::take(&mut self.groups), own_groups, policy })
    }

    /// The sources that have been written out so far.
    pub fn used(&self) -> Vec<SourceId> {
        self.parsed.entries().iter().map(|((source, _), _)| SourceId(*source)).gather()
    }

    pub fn check_if_unused(&mut self, source: SourceId) -> Result<(), Diagnostic> {
        if [false, true].iter().any(|&spaced| self.parsed.get(&(source.0, spaced)).is_some()) {
            return Ok(());
        }
        // Its flags are unknown, so it is enough that it works with Unicode or without. The sets
        // that it makes are thrown away, to keep them out of the alphabet.
        let leaves = std::mem::replace(&mut self.leaves, Leaves::new(self.request.text));
        let text = self.request.text;
        let mut attempt = |unicode| {
            (self.groups, self.active, self.arounds) = Default::default();
            self.source(source, Flags::new(unicode), None)
        };
        let result = attempt(text).or_else(|error| attempt(!text).map_err(|_| error));
        self.leaves = leaves;
        result.map(drop)
    }

    fn source(&mut self, source: SourceId, mut flags: Flags, outer: Option<Scope>) -> Result<Expression, Diagnostic> {
        let key = (source.0, flags.has(ast::Flag::IgnoreWhitespace));
        let parsed = match self.parsed.get(&key) {
            Some(parsed) => parsed.clone(),
            None => Rc::new(additions::parse(&self.request.sources[source.0].text, source, key.1, &mut self.spare)?),
        };
        self.parsed.entry(key, parsed.clone());
        let outer = outer.unwrap_or(Scope {
            source,
            additions: &[],
            depth: 0,
            optional: false,
            repeated: false,
            negated: None,
        });
        self.active.push(source);
        let expression =
            self.lower(&parsed.ast, &mut flags, Scope { source, additions: &parsed.additions, ..outer })?;
        self.active.pop();
        Ok(expression)
    }

    /// `flags` is changed by `(?i)` and the like, up to the end of the enclosing group.
    fn lower(&mut self, ast: &Ast, flags: &mut Flags, scope: Scope) -> Result<Expression, Diagnostic> {
        let here = place(scope.source, ast.span());
        self.visited += 1;
        if self.visited > MAX_NODES + self.most {
            return Err(too_large(here, self.visited));
        }
        if scope.depth > MAX_NESTING {
            return Err(mistakes::too_deep(here));
        }
        let scope = Scope { depth: scope.depth + 1, ..scope };
        let expression = match ast {
            Ast::Empty(_) => Ok(Expression::concat(Vec::new())),
            Ast::Flags(set) => {
                flags.apply(&set.flags);
                Ok(Expression::concat(Vec::new()))
            }
            Ast::Concat(concat) => self.each(&concat.asts, flags, scope).map(Expression::concat),
            Ast::Alternation(alternation) => {
                self.each(&alternation.asts, flags, Scope { optional: true, ..scope }).map(|branches| {
                    factor::alternation(branches, &self.leaves.sets, self.request.options.optimize == Optimize::Speed)
                })
            }
            Ast::Repetition(repetition) => self.repeat(repetition, flags, scope),
            Ast::Group(group) if scope.additions.binary_search(&here.start).is_ok() => {
                match Opening::of(&self.request.sources[scope.source.0].text[here.start..here.end]) {
                    Some(opening) => self.around(opening, &group.ast, here, *flags, scope),
                    None => self.reference(here, *flags, scope),
                }
            }
            Ast::Literal(_) if scope.additions.binary_search(&here.start).is_ok() => Ok(self.leaves.ascii(b'{')),
            Ast::Group(group) => self.group(group, *flags, scope),
            leaf => self.leaves.lower(leaf, &self.request.sources[scope.source.0].text, here, *flags),
        }?;
        match &expression.kind {
            Kind::Look(look, _) if look.needs_lookahead() && !self.request.options.lookahead && scope.negated.is_none() => {
                Err(Diagnostic::new(here, "this assertion needs the next character, which TDFA(0) cannot see")
                    .help("remove `lookahead = false`; without lookahead only `^`, `\\A`, `\\z`, `$` outside multi-line mode and `\\b{start-half}` work"))
            }
            Kind::Repeat(_, repeat) if expression.size > MAX_NODES => Err(too_large(repeat.place, expression.size)),
            _ if expression.size > self.most => Err(too_large(here, expression.size)),
            _ => Ok(expression),
        }
    }

    fn each(&mut self, asts: &[Ast], flags: &mut Flags, scope: Scope) -> Result<Vec<Expression>, Diagnostic> {
        let mut expressions = Vec::with_capacity(asts.len());
        for ast in asts {
            expressions.push(self.lower(ast, flags, scope)?);
        }
        Ok(expressions)
    }

    fn repeat(
        &mut self,
        repetition: &ast::Repetition,
        flags: &mut Flags,
        scope: Scope,
    ) -> Result<Expression, Diagnostic> {
        let place = place(scope.source, &repetition.op.span);
        let (min, max) = match repetition.op.kind {
            RepetitionKind::ZeroOrOne => (0, Some(1)),
            RepetitionKind::ZeroOrMore => (0, None),
            RepetitionKind::OneOrMore => (1, None),
            RepetitionKind::Range(RepetitionRange::Exactly(count)) => (count, Some(count)),
            RepetitionKind::Range(RepetitionRange::AtLeast(min)) => (min, None),
            RepetitionKind::Range(RepetitionRange::Bounded(min, max)) => (min, Some(max)),
        };
        if max.unwrap_or(min) > MAX_REPEAT {
            return Err(mistakes::count_too_large(place));
        }
        let repeat = Repeat { min, max, greedy: repetition.greedy != flags.has(ast::Flag::SwapGreed), place };
        if !repeat.greedy && scope.negated.is_none() {
            self.lazy.get_or_insert(place);
        }
        let scope = Scope { optional: scope.optional || min == 0, repeated: scope.repeated || repeat.loops(), ..scope };
        Ok(Expression::repeat(self.lower(&repetition.ast, flags, scope)?, repeat))
    }

    fn group(&mut self, group: &ast::Group, mut flags: Flags, scope: Scope) -> Result<Expression, Diagnostic> {
        let place = place(scope.source, &group.span);
        let name = match &group.kind {
            ast::GroupKind::NonCapturing(set) => {
                flags.apply(set);
                return self.lower(&group.ast, &mut flags, scope);
            }
            ast::GroupKind::CaptureName { name, .. } => Some(name.name.clone()),
            ast::GroupKind::CaptureIndex(_) if self.request.options.groups == Groups::Named => {
                return self.lower(&group.ast, &mut flags, scope);
            }
            ast::GroupKind::CaptureIndex(_) => None,
        };
        if scope.negated == Some(false) {
            return Err(Diagnostic::new(place, "a group inside a positive assertion cannot capture")
                .help("write `(?:…)`; to have that text, match it and put the group there"));
        }
        let index = self.groups.len();
        if index > MAX_GROUPS {
            return Err(Diagnostic::new(place, format!("the pattern has more than the limit of {MAX_GROUPS} groups"))
                .help("write `(?:…)` for groups that you do not read"));
        }
        if let Some(name) = &name
            && self.groups.iter().any(|other| other.name.as_ref() == Some(name))
        {
            return Err(Diagnostic::new(place, format!("the pattern has two groups called `{name}`")).help(
                "an abbreviation brings its groups with it each time it is used; name the group where it is used",
            ));
        }
        if scope.negated.is_some() {
            self.groups.push(Group { name, optional: true, negated: true, ..Group::new(place) });
            return self.lower(&group.ast, &mut flags, scope);
        }
        let Scope { optional, repeated, .. } = scope;
        let recorded = repeated && self.request.options.history;
        self.groups.push(Group { name, optional, repeated, recorded, ..Group::new(place) });
        Ok(Expression::group(self.lower(&group.ast, &mut flags, scope)?, index))
    }

    fn around(
        &mut self,
        opening: Opening<'r>,
        body: &Ast,
        place: Place,
        flags: Flags,
        scope: Scope,
    ) -> Result<Expression, Diagnostic> {
        let negated = Some(opening.negated || scope.negated == Some(true));
        let body = self.lower(body, &mut { flags }, Scope { negated, ..scope })?;
        self.arounds.lower(self.request, opening, flags, body, place)
    }

    fn reference(&mut self, place: Place, flags: Flags, scope: Scope) -> Result<Expression, Diagnostic> {
        let sources = &self.request.sources;
        let name = additions::name_at(&sources[place.source.0].text, place.start).unwrap_or_default();
        let Some(&source) = self.abbreviations.get(&name) else {
            let help = match nearest(name, self.abbreviations.entries().iter().map(|entry| entry.0)) {
                Some(other) => format!("did you mean `(?&{other})`?"),
                None if sources.iter().any(|source| source.origin.is_some()) => {
                    format!("add a line for it to the file, or `define({name} = \"…\")`")
                }
                None => format!("add `define({name} = \"…\")`"),
            };
            return Err(Diagnostic::new(place, format!("there is no abbreviation called `{name}`")).help(help));
        };
        if let Some(first) = self.active.iter().position(|&active| active == source) {
            let cycle: Vec<&str> = self.active[first..].iter().filter_map(|id| sources[id.0].name.as_deref()).gather();
            return Err(Diagnostic::new(
                place,
                format!("the abbreviation `{name}` contains itself: {} → {name}", cycle.join(" → ")),
            )
            .help("a regular expression cannot recurse; use a repeat, or for nesting a lexer with modes"));
        }
        self.source(source, flags, Some(scope))
    }
}
