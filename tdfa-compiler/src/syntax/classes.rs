//! The members of a class in brackets.
//!
//! regex-syntax translates the plain items. Nesting, negation and set operations are done here, for two reasons. An
//! item may be an abbreviation. And regex-syntax negates a set wrongly if the set has the characters on both sides of
//! the surrogates, as in `[^\x{D7FF}\x{E000}]`.

use regex_syntax::{
    ast::{Ast, ClassBracketed, ClassSet, ClassSetBinaryOpKind, ClassSetItem, ClassSetUnion, ClassUnicode},
    hir::{self, ClassUnicodeRange, translate::TranslatorBuilder},
};

/// Characters, or bytes as the characters of the same numbers.
pub type Members = hir::ClassUnicode;

pub fn members(ranges: &[[u32; 2]]) -> Members {
    let range = |&[first, last]: &[u32; 2]| Some(ClassUnicodeRange::new(char::from_u32(first)?, char::from_u32(last)?));
    Members::new(ranges.iter().filter_map(range).collect::<Vec<_>>())
}

/// `class` without its `\P` or `!=`.
pub fn positive(class: &ClassUnicode) -> ClassUnicode {
    ClassUnicode { negated: class.negated != class.is_negated(), ..class.clone() }
}

/// The items of `set` and of the classes inside it, in order.
pub fn items<'s>(set: &'s ClassSet, visit: &mut dyn FnMut(&'s ClassSetItem)) {
    fn each<'s>(item: &'s ClassSetItem, visit: &mut dyn FnMut(&'s ClassSetItem)) {
        match item {
            ClassSetItem::Bracketed(class) => items(&class.kind, visit),
            ClassSetItem::Union(union) => union.items.iter().for_each(|item| each(item, visit)),
            _ => visit(item),
        }
    }
    match set {
        ClassSet::Item(item) => each(item, visit),
        ClassSet::BinaryOp(operation) => [&operation.lhs, &operation.rhs].into_iter().for_each(|set| items(set, visit)),
    }
}

pub struct Evaluator<'e> {
    /// A translator with the flags in force.
    pub translator: &'e TranslatorBuilder,
    pub unicode: bool,
    /// The abbreviations in the class, by the offset of each reference.
    pub abbreviations: &'e [(usize, Members)],
}

impl Evaluator<'_> {
    pub fn bracketed(&self, class: &ClassBracketed) -> Result<Members, Box<hir::Error>> {
        let inside = self.set(&class.kind)?;
        Ok(if class.negated { self.complement(&inside) } else { inside })
    }

    pub fn property(&self, class: &ClassUnicode) -> Result<Members, Box<hir::Error>> {
        let inside = self.translate(&Ast::class_unicode(positive(class)))?;
        Ok(if class.is_negated() { self.complement(&inside) } else { inside })
    }

    fn complement(&self, inside: &Members) -> Members {
        let mut all = members(&[[0, if self.unicode { char::MAX.into() } else { 0xFF }]]);
        all.difference(inside);
        all
    }

    fn translate(&self, class: &Ast) -> Result<Members, Box<hir::Error>> {
        let symbols = super::leaves::symbols(&self.translator.build().translate("", class)?);
        Ok(members(&symbols.unwrap_or_default().0))
    }

    fn set(&self, set: &ClassSet) -> Result<Members, Box<hir::Error>> {
        let operation = match set {
            ClassSet::Item(ClassSetItem::Union(union)) => return self.union(&union.items),
            ClassSet::Item(item) => return self.union(std::slice::from_ref(item)),
            ClassSet::BinaryOp(operation) => operation,
        };
        let (mut left, right) = (self.set(&operation.lhs)?, self.set(&operation.rhs)?);
        match operation.kind {
            ClassSetBinaryOpKind::Intersection => left.intersect(&right),
            ClassSetBinaryOpKind::Difference => left.difference(&right),
            ClassSetBinaryOpKind::SymmetricDifference => left.symmetric_difference(&right),
        }
        Ok(left)
    }

    fn abbreviation(&self, item: &ClassSetItem) -> Option<&Members> {
        let index = self.abbreviations.binary_search_by_key(&item.span().start.offset, |entry| entry.0).ok()?;
        Some(&self.abbreviations[index].1)
    }

    fn union(&self, items: &[ClassSetItem]) -> Result<Members, Box<hir::Error>> {
        let (mut all, mut plain) = (Members::empty(), Vec::new());
        for item in items {
            match item {
                ClassSetItem::Unicode(_) if let Some(members) = self.abbreviation(item) => all.union(members),
                ClassSetItem::Unicode(class) if class.is_negated() => all.union(&self.property(class)?),
                ClassSetItem::Bracketed(class) => all.union(&self.bracketed(class)?),
                _ => plain.push(item.clone()),
            }
        }
        if let Some(&span) = plain.first().map(ClassSetItem::span) {
            let kind = ClassSet::union(ClassSetUnion { span, items: plain });
            all.union(&self.translate(&Ast::class_bracketed(ClassBracketed { span, negated: false, kind }))?);
        }
        Ok(all)
    }
}
