//! Lowers syntax trees to expressions: applies flags, numbers groups, writes out abbreviations, and checks the limits.
//!
//! The later stages know nothing of flags, so the walk carries them to the leaves. A flag lasts to the end of its
//! group, across branches: `(a(?i)b|c)d` becomes `(a[Bb]|[Cc])d`.

use super::{
    Tally,
    additions::{self, Parsed},
    around::{Arounds, Opening},
    classes::{self, Members, members},
    dialect::Dialect,
    factor,
    leaves::{Flags, Leaves},
    mistakes::{self, place},
    possessive,
};
use crate::{
    budget::{MAX_GROUPS, MAX_NESTING, MAX_NODES, MAX_PATTERN_BYTES, MAX_REPEAT},
    diagnostic::{Diagnostic, nearest},
    expression::{Expression, Group, Kind, Pattern, Repeat, Sets},
    request::{Groups, Optimize, Policy, Request, Rule, Usage},
    source::{Place, SourceId, is_name},
};
use regex_syntax::ast::{self, Ast};
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;

/// About the steps that the walk takes for a node.
const NODE_STEPS: u64 = 200;

/// Where in a pattern the walk is.
#[derive(Clone, Copy)]
struct Scope<'p> {
    source: SourceId,
    additions: &'p [usize],
    depth: u32,
    optional: bool,
    repeated: bool,
    /// `None` outside look-around. Inside, whether any of the enclosing assertions is negative.
    negated: Option<bool>,
}

pub struct Lowering<'r> {
    request: &'r Request,
    leaves: Leaves<'r>,
    arounds: Arounds<'r>,
    abbreviations: BTreeMap<&'r str, SourceId>,
    /// The syntax trees, by source and by whether `(?x)` is on where the source is used.
    parsed: HashMap<(usize, bool), Rc<Parsed>>,
    /// The bytes that may still be parsed again for literal braces, as in [`additions::parse`].
    spare: usize,
    /// The abbreviations being written out, outermost first.
    active: Vec<SourceId>,
    /// Syntax nodes visited, and the size of the finished rules.
    visited: u64,
    size: u64,
    /// The limit on nodes. It grows with the text, to allow a long list of words, which a later stage recognizes.
    most: u64,
    /// The groups of the current rule, its first lazy repeat, and its dialect.
    groups: Vec<Group>,
    lazy: Option<Place>,
    dialect: Dialect,
}

fn too_large(place: Place, size: u64) -> Diagnostic {
    let message = format!("written out, the pattern reaches {size} nodes here, and the limit is {MAX_NODES}");
    Diagnostic::new(place, message)
        .help("nested counts and abbreviations multiply; if the pattern must match all of the input, repeat without a bound, and check the length after the match")
}

fn repeat_of(repetition: &ast::Repetition, place: Place) -> Result<Repeat, Diagnostic> {
    let (min, max) = possessive::counts(repetition);
    if max.unwrap_or(min) > MAX_REPEAT {
        return Err(mistakes::count_too_large(place));
    }
    Ok(Repeat { min, max, greedy: repetition.greedy, place })
}

impl<'r> Lowering<'r> {
    pub fn new(request: &'r Request) -> Result<Self, Diagnostic> {
        let mut abbreviations = BTreeMap::new();
        for (index, source) in request.sources.iter().enumerate() {
            let Some(name) = &source.name else { continue };
            let whole = request.whole(SourceId(index));
            if !is_name(name) {
                return Err(Diagnostic::new(whole, format!("`{name}` cannot be the name of an abbreviation"))
                    .help("use letters, digits and `_`, and do not start with a digit"));
            }
            let first = *abbreviations.entry(name.as_str()).or_insert(SourceId(index));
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
            parsed: HashMap::new(),
            spare: MAX_PATTERN_BYTES,
            active: Vec::new(),
            visited: 0,
            size: 0,
            most: MAX_NODES.max(2 * request.sources.iter().map(|source| source.text.len() as u64).sum::<u64>()),
            groups: Vec::new(),
            lazy: None,
            dialect: Dialect::default(),
        })
    }

    pub fn into_sets(self) -> Sets {
        self.leaves.sets
    }

    pub fn rule(&mut self, rule: &Rule) -> Result<Pattern, Diagnostic> {
        let whole = self.request.whole(rule.pattern);
        self.groups = vec![Group::new(whole)];
        (self.lazy, self.dialect) = Default::default();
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
        if let Some(error) = self.dialect.escape.take().filter(|_| self.dialect.is_foreign) {
            return Err(error);
        }
        let expression = Expression::concat(parts);
        self.size += expression.size;
        if self.size + self.arounds.size > self.most {
            return Err(too_large(whole, self.size + self.arounds.size));
        }
        let policy = match (self.request.options.policy, self.lazy) {
            (Some(Policy::Posix), Some(place)) => {
                return Err(Diagnostic::new(place, "a lazy repeat has no meaning under `policy = posix`").help(
                    "a lazy repeat needs `policy = leftmost`; under `posix`, a repeat takes all that its class allows",
                ));
            }
            (None, Some(_)) if lexer => Policy::Leftmost,
            (None, None) if lexer => Policy::Longest,
            (policy, _) => policy.unwrap_or_default(),
        };
        // If the rule cannot extend its first match, plain `leftmost` finds the same token and costs less.
        let extends =
            lexer && self.request.options.policy.is_none() && self.lazy.is_some() && expression.may_extend(true);
        Ok(Pattern { expression, groups: std::mem::take(&mut self.groups), own_groups, policy, extends })
    }

    pub fn tally(&self) -> Tally {
        Tally {
            used: self.parsed.keys().map(|&(source, _)| SourceId(source)).collect(),
            nodes: self.visited.max(self.size + self.arounds.size),
            // Most large classes are the same in many patterns, and are built once.
            steps: NODE_STEPS * self.visited + self.leaves.effort / 8,
        }
    }

    pub fn check_if_unused(&mut self, source: SourceId) -> Result<(), Diagnostic> {
        if [false, true].iter().any(|&spaced| self.parsed.contains_key(&(source.0, spaced))) {
            return Ok(());
        }
        // An unused abbreviation has no flags, so it passes if it is valid with Unicode or without. Its sets are thrown
        // away, to keep them out of the alphabet.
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
        let (text, abbreviations) = (&self.request.sources[source.0].text, !self.abbreviations.is_empty());
        let parsed = match self.parsed.get(&key) {
            Some(parsed) => parsed.clone(),
            None => Rc::new(additions::parse(text, source, key.1, abbreviations, &mut self.spare)?),
        };
        self.parsed.insert(key, parsed.clone());
        self.dialect.is_foreign |= parsed.dialect.is_foreign;
        self.dialect.escape = self.dialect.escape.take().or_else(|| parsed.dialect.escape.clone());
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
        let (request, is_addition) = (self.request, || scope.additions.binary_search(&here.start).is_ok());
        let text = request.sources[scope.source.0].text.as_str();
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
            Ast::Repetition(mark) if let Some(repetition) = possessive::marked(mark) => {
                self.possessive(repetition, Place { start: repetition.op.span.start.offset, ..here }, flags, scope)
            }
            Ast::Repetition(repetition) => self.repeat(repetition, flags, scope),
            Ast::Group(group)
                if is_addition()
                    && let Some(opening) = Opening::of(&text[here.start..here.end]) =>
            {
                self.around(opening, &group.ast, here, *flags, scope)
            }
            Ast::ClassUnicode(_) if is_addition() => self.reference(here, *flags, scope),
            Ast::Literal(_) if is_addition() => Ok(self.leaves.ascii(b'{')),
            Ast::Group(group) => self.group(group, *flags, scope),
            Ast::ClassBracketed(class) => {
                let abbreviations = self.abbreviations_in(class, *flags, scope)?;
                self.leaves.lower(ast, text, here, *flags, &abbreviations)
            }
            leaf => self.leaves.lower(leaf, text, here, *flags, &[]),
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
        let repeat = repeat_of(repetition, place(scope.source, &repetition.op.span))?;
        let repeat = Repeat { greedy: repeat.greedy != flags.has(ast::Flag::SwapGreed), ..repeat };
        if !repeat.greedy && scope.negated.is_none() {
            self.lazy.get_or_insert(repeat.place);
        }
        let scope =
            Scope { optional: scope.optional || repeat.min == 0, repeated: scope.repeated || repeat.loops(), ..scope };
        let (first, body) = (self.groups.len(), self.lower(&repetition.ast, flags, scope)?);
        // A loop applies to a group through `(?:…)` and abbreviations too, since `(?:(a))+` loses iterations like
        // `(a)+`.
        let is_direct = matches!(*repetition.ast, Ast::Group(ref group) if group.is_capturing()) || repeat.loops();
        if let Some(group) = self.groups.get_mut(first).filter(|_| is_direct && matches!(body.kind, Kind::Group(..))) {
            group.repeat = Some(repeat);
        }
        Ok(Expression::repeat(body, repeat))
    }

    /// `place` covers the repeat's operator and the `+` after it.
    fn possessive(
        &mut self,
        repetition: &ast::Repetition,
        place: Place,
        flags: &mut Flags,
        scope: Scope,
    ) -> Result<Expression, Diagnostic> {
        let (repeat, span) = (repeat_of(repetition, place)?, repetition.ast.span());
        let symbol = self.lower(&repetition.ast, flags, scope)?.only_symbol().cloned().ok_or_else(|| {
            Diagnostic::new(place, "a possessive repeat can have only one character or class as its body")
                .help("if a repeat of a repeat is meant, put the inner one in a group, as in `(?:(?:ab)+)+`")
        })?;
        if repeat.max == Some(repeat.min) {
            return Ok(Expression::repeat(symbol, repeat));
        }
        let request = self.request;
        let opening = Opening::not_ahead(&request.sources[scope.source.0].text[span.start.offset..span.end.offset]);
        let no_more = self.arounds.lower(request, opening, *flags, symbol.clone(), place)?;
        Ok(possessive::lower(symbol, no_more, repeat))
    }

    /// The members of each abbreviation that `class` refers to, by the offset of the reference.
    fn abbreviations_in(
        &mut self,
        class: &ast::ClassBracketed,
        flags: Flags,
        scope: Scope,
    ) -> Result<Vec<(usize, Members)>, Diagnostic> {
        let (request, mut found) = (self.request, Vec::new());
        let mut starts = Vec::new();
        classes::items(&class.kind, &mut |item| starts.push(item.span().start.offset));
        for start in starts.into_iter().filter(|start| scope.additions.binary_search(start).is_ok()) {
            let text = &request.sources[scope.source.0].text;
            let Some(name) = additions::name_at(text, start) else { continue };
            let place = Place { source: scope.source, start, end: start + "(?&)".len() + name.len() };
            let expression = self.reference(place, flags, scope)?;
            let Some(&Kind::Symbol { set, unicode }) = expression.only_symbol().map(|symbol| &symbol.kind) else {
                let message = format!("an abbreviation in a class must be one character or class, and `{name}` is not");
                return Err(Diagnostic::new(place, message).help(format!(
                    "make it a branch beside the class, as in `(?:[…]|(?&{name}))`, or write `\\(` to match the text"
                )));
            };
            let symbols = members(self.leaves.sets.get(set));
            if !symbols.is_ascii() && unicode != flags.has(ast::Flag::Unicode) {
                return Err(Diagnostic::new(place, "a class cannot have both bytes and characters beyond ASCII")
                    .help(format!("make it a branch beside the class, as in `(?:[…]|(?&{name}))`")));
            }
            found.push((start, symbols));
        }
        Ok(found)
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
        let branches = matches!(*group.ast, Ast::Alternation(_));
        self.groups.push(Group { name, optional, repeated, recorded, branches, ..Group::new(place) });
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
            let help = match nearest(name, self.abbreviations.keys().copied()) {
                Some(other) => format!("did you mean `(?&{other})`?"),
                None if sources.iter().any(|source| source.origin.is_some()) => {
                    format!("add a line for it to the file, or `define({name} = \"…\")`")
                }
                None => format!("add `define({name} = \"…\")`"),
            };
            return Err(Diagnostic::new(place, format!("there is no abbreviation called `{name}`")).help(help));
        };
        if let Some(first) = self.active.iter().position(|&active| active == source) {
            let cycle: Vec<&str> = self.active[first..].iter().filter_map(|id| sources[id.0].name.as_deref()).collect();
            return Err(Diagnostic::new(
                place,
                format!("the abbreviation `{name}` contains itself: {} → {name}", cycle.join(" → ")),
            )
            .help("a regular expression cannot recurse; use a repeat, or for nesting a lexer with modes"));
        }
        self.source(source, flags, Some(scope))
    }
}

#[cfg(test)]
mod tests {
    use crate::tnfa::testing::{lowered, parse};

    #[test]
    fn a_flag_lasts_to_the_end_of_its_group() {
        assert_eq!(lowered("(a(?i)b|c)d"), "(a[Bb]|[Cc])d");
        assert_eq!(lowered("(?U:a*b*?)c*"), "a*?b*c*");
    }

    #[test]
    fn a_group_knows_whether_it_is_optional_or_repeated() {
        let groups = &parse("(a)(b){0}(c)+(?:(d)|e)*").unwrap().rules[0].groups[1..];
        let kinds: Vec<_> = groups.iter().map(|group| (group.optional, group.repeated)).collect();
        assert_eq!(kinds, [(false, false), (true, false), (false, true), (true, true)]);
    }

    #[test]
    fn nested_counts_are_refused_at_the_one_that_passes_the_limit() {
        let pattern = "(?:a{1000}){300}";
        let place = parse(pattern).unwrap_err().place;
        assert_eq!(&pattern[place.start..place.end], "{300}");
    }
}
