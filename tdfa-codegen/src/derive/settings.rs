//! The options on a type, and the errors for those that stand in the wrong place.

use super::{Context, fields::Conversion, generics::Borrowing};
use crate::{
    arguments::Setting,
    job::default_root,
    options::{self, Common},
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error, Result};
use tdfa_compiler::request::Groups;

const ANY_TYPE: [&str; 4] = ["crate", "history_capacity", "groups", "lifetime"];

/// Each place, and the options that belong there.
const PLACES: [(&str, &[&str]); 8] = [
    ("on the type", &ANY_TYPE),
    ("on the enum of a `Lexer`", &["extras", "error", "on_error", "skip"]),
    ("on a type that derives `Parse`", &["from_str"]),
    ("to a rule of a `Lexer`", &["followed_by", "mode", "push", "switch", "pop", "priority", "callback"]),
    ("on a variant of a `Lexer`", &["literal"]),
    ("on a variant of a `Lexer`, beside its pattern", &["build"]),
    ("on a field, or beside the pattern that fills it", &Conversion::ON_RULES),
    ("on a field", &["group", "collect", "nested", "default", "flag"]),
];

/// The error for a setting that is not one of the `known`.
pub fn misplaced(setting: &Setting, known: &[&str]) -> Error {
    let name = setting.name();
    match PLACES.iter().find(|place| place.1.contains(&name.as_str())) {
        Some((place, _)) => setting.error(format!("`{name}` belongs {place}")),
        None if options::NAMES.contains(&name.as_str()) => {
            setting.error(format!("`{name}` applies to all variants, which share one automaton; put it on the enum"))
        }
        None => setting.unknown(known),
    }
}

/// The options on the type that both derives take.
#[derive(Default)]
pub struct TypeOptions {
    common: Common,
    root: Option<TokenStream>,
    history_capacity: Option<usize>,
    groups: Option<Groups>,
    pub borrowing: Option<Borrowing>,
}

impl TypeOptions {
    /// An error lists the derive's `others` too.
    pub fn apply(&mut self, input: &DeriveInput, setting: &Setting, others: &[&str]) -> Result<()> {
        match setting.name().as_str() {
            "crate" => setting.fill(&mut self.root, setting.crate_path()?),
            "history_capacity" => setting.fill(&mut self.history_capacity, setting.number()?),
            "groups" => setting.fill(&mut self.groups, setting.choice()?),
            "lifetime" => setting.fill(&mut self.borrowing, Borrowing::new(setting, &input.generics)?),
            "group" => Err(setting.error("`group` belongs on a field\nhelp: did you mean `groups`?")),
            name if PLACES.iter().any(|place| place.1.contains(&name)) => Err(misplaced(setting, &[])),
            _ => self.common.apply(setting, &[others, &ANY_TYPE].concat()),
        }
    }

    /// The options for the compiler, and the rest. Fields alone decide what is recorded.
    pub fn split(mut self, input: &DeriveInput) -> (Common, Context<'_>) {
        (self.common.options.history, self.common.options.groups) = (false, self.groups.unwrap_or_default());
        let path = self.root.unwrap_or_else(default_root);
        (self.common, Context { input, path, root: quote!(__tdfa_crate), history_capacity: self.history_capacity })
    }
}
