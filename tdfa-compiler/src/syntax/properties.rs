//! Finds the shared Unicode properties that a class names. They only guide the layout of tables, and affect no match.

use super::classes::{items, positive};
use crate::expression::unicode::{Property, ranges};
use regex_syntax::{
    ast::{Ast, ClassPerl, ClassPerlKind, ClassSetItem, ClassUnicode},
    hir::{HirKind, translate::Translator},
};

fn perl(class: &ClassPerl) -> Property {
    match class.kind {
        ClassPerlKind::Word => Property::WORD,
        ClassPerlKind::Digit => Property::DIGIT,
        ClassPerlKind::Space => Property::SPACE,
    }
}

/// A property has many spellings, so it is recognized by its characters.
fn unicode(class: &ClassUnicode) -> Option<Property> {
    let hir = Translator::new().translate("", &Ast::class_unicode(positive(class))).ok()?;
    let HirKind::Class(class) = hir.kind() else { return None };
    let ranges = ranges(class);
    Property::all().find(|property| property.ranges() == ranges)
}

pub fn named(leaf: &Ast) -> Vec<Property> {
    let mut found = Vec::new();
    match leaf {
        Ast::ClassPerl(class) => found.push(perl(class)),
        Ast::ClassUnicode(class) => found.extend(unicode(class)),
        Ast::ClassBracketed(class) => items(&class.kind, &mut |item| match item {
            ClassSetItem::Perl(class) => found.push(perl(class)),
            ClassSetItem::Unicode(class) => found.extend(unicode(class)),
            _ => {}
        }),
        _ => {}
    }
    found
}
