//! Literals, classes and assertions, by way of regex-syntax's translator.

use super::{
    boundaries::Boundaries,
    classes::{Evaluator, Members},
    mistakes, properties,
};
use crate::{
    budget::MAX_CLASS_WORK,
    diagnostic::Diagnostic,
    expression::{
        Expression, SetId, Sets,
        look::Look,
        unicode::{Property, ranges},
    },
    source::Place,
    support::Cache,
};
use regex_syntax::{
    ast::{self, Ast, ClassSet, ClassSetItem},
    hir::{self, Class, Hir, HirKind, translate::TranslatorBuilder},
};
use std::collections::HashMap;
use std::sync::Arc;

/// The flags in force, a bit for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Flags(u8);

impl Flags {
    pub fn new(unicode: bool) -> Self {
        Self((unicode as u8) << ast::Flag::Unicode as u8)
    }

    pub fn has(self, flag: ast::Flag) -> bool {
        self.0 >> flag as u8 & 1 != 0
    }

    pub fn apply(&mut self, flags: &ast::Flags) {
        let mut on = true;
        for item in &flags.items {
            match item.kind {
                ast::FlagsItemKind::Negation => on = false,
                ast::FlagsItemKind::Flag(flag) => self.0 = self.0 & !(1 << flag as u8) | (on as u8) << flag as u8,
            }
        }
    }
}

/// Estimates the translator's work on a class before the work is done, in code points. Case folding visits each code
/// point of each bracket, and each named class is a table that has to be merged.
struct Effort {
    folds: bool,
    total: u64,
}

impl Effort {
    const ALL: u64 = 0x11_0000;
    const TABLE: u64 = 20_000;

    fn fold(&mut self, points: u64) -> u64 {
        self.total += if self.folds { points.min(Self::ALL) } else { 0 };
        points
    }

    fn named(&mut self, large: bool) -> u64 {
        self.total += Self::TABLE;
        if large { Self::ALL } else { Self::ALL / 8 }
    }

    fn bracket(&mut self, class: &ast::ClassBracketed) -> u64 {
        let points = self.set(&class.kind);
        self.fold(points);
        if class.negated { Self::ALL } else { points }
    }

    fn set(&mut self, set: &ClassSet) -> u64 {
        match set {
            ClassSet::Item(item) => self.item(item),
            ClassSet::BinaryOp(operation) => {
                let points = self.set(&operation.lhs) + self.set(&operation.rhs);
                self.fold(points)
            }
        }
    }

    fn item(&mut self, item: &ClassSetItem) -> u64 {
        match item {
            ClassSetItem::Range(range) => range.end.c as u64 - range.start.c as u64 + 1,
            ClassSetItem::Perl(class) => self.named(class.negated),
            ClassSetItem::Unicode(_) => {
                let points = self.named(true);
                self.fold(points)
            }
            ClassSetItem::Bracketed(class) => self.bracket(class),
            ClassSetItem::Union(union) => {
                // Each item is merged into those before it.
                self.total += (union.items.len() as u64).pow(2) / 2;
                union.items.iter().map(|item| self.item(item)).sum()
            }
            ClassSetItem::Ascii(class) if class.negated => Self::ALL,
            _ => 1,
        }
    }
}

enum Leaf {
    Look(hir::Look),
    /// The ranges, whether they are of characters and not bytes, and the properties that the class names.
    Set(Vec<[u32; 2]>, bool, Vec<Property>),
}

/// The ranges of a class or of a literal's one symbol, and whether they are of characters.
pub fn symbols(leaf: &Hir) -> Option<(Vec<[u32; 2]>, bool)> {
    Some(match leaf.kind() {
        HirKind::Class(class) => (ranges(class), matches!(class, Class::Unicode(_))),
        HirKind::Literal(hir::Literal(bytes)) => match std::str::from_utf8(bytes) {
            Ok(text) => (text.chars().map(|c| [c.into(); 2]).collect(), true),
            Err(_) => (bytes.iter().map(|&byte| [byte.into(); 2]).collect(), false),
        },
        _ => return None,
    })
}

pub struct Leaves<'r> {
    text: bool,
    pub sets: Sets,
    /// By spelling and flags, the set and whether it is one of characters.
    known: HashMap<(&'r str, Flags), (SetId, bool)>,
    boundaries: Boundaries,
    pub effort: u64,
}

impl<'r> Leaves<'r> {
    pub fn new(text: bool) -> Self {
        Self { text, sets: Sets::default(), known: HashMap::new(), boundaries: Boundaries::default(), effort: 0 }
    }

    pub fn ascii(&mut self, byte: u8) -> Expression {
        let set = self.sets.add(&[[byte.into(); 2]]);
        Expression::symbol(&self.sets, set, false, self.text)
    }

    /// Lowers the leaf at `place` in `source`. For a class, `abbreviations` has the members of those that it refers to.
    pub fn lower(
        &mut self,
        ast: &Ast,
        source: &'r str,
        place: Place,
        flags: Flags,
        abbreviations: &[(usize, Members)],
    ) -> Result<Expression, Diagnostic> {
        let folds = flags.has(ast::Flag::CaseInsensitive);
        if let Ast::Literal(literal) = ast
            && literal.c.is_ascii()
            && !folds
        {
            return Ok(self.ascii(literal.c as u8));
        }
        let key = (&source[place.start..place.end], flags);
        if let Some(&(set, unicode)) = self.known.get(&key) {
            return Ok(Expression::symbol(&self.sets, set, unicode, self.text));
        }

        self.charge(ast, place, flags)?;
        let leaf = match abbreviations {
            [] => self.translate_once(ast, key, place)?,
            _ => Arc::new(self.translate(ast, flags, place, abbreviations)?),
        };
        let (set, unicode, properties) = match &*leaf {
            Leaf::Look(look) => return Ok(self.look(*look, place)),
            Leaf::Set(ranges, unicode, properties) => (self.sets.add(ranges), *unicode, properties.clone()),
        };
        for property in properties {
            if !self.sets.properties.contains(&property) {
                self.sets.properties.push(property);
            }
        }
        self.known.insert(key, (set, unicode));
        Ok(Expression::symbol(&self.sets, set, unicode, self.text))
    }

    /// Translates through a cache, because the patterns of a crate share many large classes, and case folding is slow.
    fn translate_once(
        &self,
        ast: &Ast,
        (spelling, flags): (&str, Flags),
        place: Place,
    ) -> Result<Arc<Leaf>, Diagnostic> {
        static TRANSLATED: Cache<Arc<Leaf>> = Cache::new();
        let mut key = vec![self.text as u32, flags.0.into()];
        key.extend(spelling.bytes().map(u32::from));
        if let Some(leaf) = TRANSLATED.get(&key) {
            return Ok(leaf);
        }
        Ok(TRANSLATED.insert(&key, Arc::new(self.translate(ast, flags, place, &[])?)))
    }

    fn translate(
        &self,
        ast: &Ast,
        flags: Flags,
        place: Place,
        abbreviations: &[(usize, Members)],
    ) -> Result<Leaf, Diagnostic> {
        let (mut translator, unicode) = (TranslatorBuilder::new(), flags.has(ast::Flag::Unicode));
        translator
            .utf8(self.text)
            .case_insensitive(flags.has(ast::Flag::CaseInsensitive))
            .multi_line(flags.has(ast::Flag::MultiLine))
            .dot_matches_new_line(flags.has(ast::Flag::DotMatchesNewLine))
            .crlf(flags.has(ast::Flag::CRLF))
            .unicode(unicode);
        let evaluator = Evaluator { translator: &translator, unicode, abbreviations };
        let mistake = |error: &hir::Error| mistakes::in_leaf(place.source, error);
        let of_members = |members: Result<Members, Box<hir::Error>>| {
            let members = members.map_err(|error| mistake(&error))?;
            if self.text && !unicode && !members.is_ascii() {
                return Err(mistakes::not_utf8(place));
            }
            Ok((ranges(&Class::Unicode(members)), unicode))
        };
        let (ranges, unicode) = match ast {
            Ast::ClassBracketed(class) => of_members(evaluator.bracketed(class))?,
            Ast::ClassUnicode(class) if class.is_negated() => of_members(evaluator.property(class))?,
            _ => {
                let hir = translator.build().translate("", ast).map_err(|error| mistake(&error))?;
                if let HirKind::Look(look) = hir.kind() {
                    return Ok(Leaf::Look(*look));
                }
                symbols(&hir).ok_or_else(|| Diagnostic::new(place, "this syntax is not supported"))?
            }
        };
        let is_class = unicode && !matches!(ranges[..], [[first, last]] if first == last) && !ranges.is_empty();
        Ok(Leaf::Set(ranges, unicode, if is_class { properties::named(ast) } else { Vec::new() }))
    }

    fn look(&mut self, look: hir::Look, place: Place) -> Expression {
        if !self.text && hir::LookSet::singleton(look).contains_word_unicode() {
            return self.boundaries.lower(look, &mut self.sets, place);
        }
        Expression::look(Look::new(look), place)
    }

    fn charge(&mut self, ast: &Ast, place: Place, flags: Flags) -> Result<(), Diagnostic> {
        let folds = flags.has(ast::Flag::CaseInsensitive) && flags.has(ast::Flag::Unicode);
        let mut effort = Effort { folds, total: self.effort };
        match ast {
            Ast::ClassBracketed(class) => effort.bracket(class),
            Ast::ClassUnicode(class) => effort.item(&ClassSetItem::Unicode((**class).clone())),
            _ => 0,
        };
        self.effort = effort.total;
        if self.effort > MAX_CLASS_WORK {
            let message = format!("building the classes up to this one exceeds the limit of {MAX_CLASS_WORK} steps");
            return Err(Diagnostic::new(place, message).help("use fewer large classes, or turn `(?i)` off around them"));
        }
        Ok(())
    }
}
