//! Reads a lexer's rules and options.

use super::logos::FUNCTIONS;
use crate::{
    arguments::Setting,
    derive::{
        attributes,
        fields::{Conversion, Maker, Target},
        settings::{TypeOptions, misplaced},
    },
    literal::Literal,
    options,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{DeriveInput, Error, Result, Type, Variant, ext::IdentExt};
use tdfa_compiler::request::Lint;

const ON_ENUM: [&str; 4] = ["skip", "extras", "error", "on_error"];
const ANY_RULE: [&str; 7] = ["followed_by", "mode", "push", "switch", "pop", "priority", "callback"];
const TOKEN_RULE: [&str; 3] = ["literal", "build", "allow"];

#[derive(Clone)]
pub enum Switch {
    Push(Ident),
    To(Ident),
    Pop,
}

/// What any rule can have besides its pattern.
#[derive(Clone, Default)]
pub struct Conduct {
    pub followed_by: Option<Literal>,
    pub modes: Option<Vec<Ident>>,
    pub switch: Option<Switch>,
    pub priority: Option<i64>,
    pub callback: Option<TokenStream>,
}

impl Conduct {
    /// Takes `setting`, which is one of [`ANY_RULE`].
    fn apply(&mut self, setting: &Setting) -> Result<()> {
        match setting.name().as_str() {
            "followed_by" => setting.fill(&mut self.followed_by, setting.literal()?),
            "mode" => match setting.words()? {
                modes if modes.is_empty() => Err(setting.error("a rule needs at least one mode")),
                modes => setting.fill(&mut self.modes, modes),
            },
            "priority" => setting.fill(&mut self.priority, setting.number()?),
            "callback" => setting.fill(&mut self.callback, setting.expression()?),
            "push" => setting.fill(&mut self.switch, Switch::Push(setting.word()?)),
            "switch" => setting.fill(&mut self.switch, Switch::To(setting.word()?)),
            _ => setting.flag().and_then(|()| setting.fill(&mut self.switch, Switch::Pop)),
        }
    }
}

pub struct Entry<'i> {
    pub name: String,
    pub literal: Literal,
    pub pattern: String,
    /// Whether it is written with `literal`.
    pub is_literal: bool,
    pub conduct: Conduct,
    pub allowed: Vec<Lint>,
    /// None for a skip rule.
    pub target: Option<Target<'i>>,
}

#[derive(Default)]
pub struct LexerOptions {
    pub shared: TypeOptions,
    pub extras: Option<Type>,
    pub error: Option<Type>,
    pub on_error: Option<TokenStream>,
}

/// The skip rules, which stand on the enum among its options.
pub fn skips<'i>(input: &DeriveInput, options: &mut LexerOptions) -> Result<Vec<Entry<'i>>> {
    let mut entries = Vec::new();
    for (arguments, span) in attributes(&input.attrs)? {
        if arguments.pattern.is_some() {
            return Err(Error::new(span, "a pattern on the enum must be written `skip = \"…\"`"));
        }
        let (mut conduct, mut literals) = (Conduct::default(), Vec::new());
        let skips = arguments.settings.iter().any(|setting| setting.key == "skip");
        for setting in &arguments.settings {
            match setting.name().as_str() {
                "skip" => literals.push(setting.literal()?),
                "extras" => setting.fill(&mut options.extras, setting.of_type()?)?,
                "error" => setting.fill(&mut options.error, setting.of_type()?)?,
                "on_error" => setting.fill(&mut options.on_error, setting.expression()?)?,
                name if ANY_RULE.contains(&name) && skips => conduct.apply(setting)?,
                name if ANY_RULE.contains(&name) => {
                    return Err(
                        setting.error(format!("`{name}` belongs to a rule; put it beside `skip` or on a variant"))
                    );
                }
                name @ ("with" | "build") if skips => {
                    return Err(
                        setting.error(format!("a skip rule has no field for `{name}`; use `callback = |tokens| …`"))
                    );
                }
                _ => options.shared.apply(input, setting, &[&ON_ENUM[..], &ANY_RULE].concat())?,
            }
        }
        for literal in literals {
            let (name, pattern) = (format!("`skip = {:?}`", literal.pattern()), literal.pattern());
            entries.push(Entry {
                name,
                literal,
                pattern,
                is_literal: false,
                conduct: conduct.clone(),
                allowed: Vec::new(),
                target: None,
            });
        }
    }
    Ok(entries)
}

/// A rule for each attribute of `variant`. One with none is left for callbacks and parsers to make.
pub fn of_variant(variant: &Variant) -> Result<Vec<Entry<'_>>> {
    let (ident, fields, mut entries) = (&variant.ident, &variant.fields, Vec::new());
    let rules = attributes(&variant.attrs)?;
    let has_siblings = rules.len() > 1;
    for (arguments, span) in rules {
        let mut source = arguments.pattern.map(|literal| (literal.pattern(), literal));
        let (mut conduct, mut maker, mut allowed) = (Conduct::default(), None, Vec::new());
        for setting in &arguments.settings {
            match setting.name().as_str() {
                "literal" => {
                    setting.literal().and_then(|literal| setting.fill(&mut source, (literal.escaped(), literal)))?
                }
                name if name == "build" || Conversion::ON_RULES.contains(&name) => {
                    setting.fill(&mut maker, Maker::new(setting, fields)?)?
                }
                "allow" => allowed.extend(options::lints(setting)?),
                name if ANY_RULE.contains(&name) => conduct.apply(setting)?,
                _ => {
                    let error = misplaced(setting, &[&TOKEN_RULE[..], &Conversion::ON_RULES, &ANY_RULE].concat());
                    let unkeyed = setting.is_bare() && source.is_some();
                    return Err(if unkeyed {
                        setting.error(format!("{error}\nhelp: if it is a function, {FUNCTIONS}"))
                    } else {
                        error
                    });
                }
            }
        }
        let (pattern, literal) =
            source.ok_or_else(|| Error::new(span, "this rule needs a pattern, or `literal = \"…\"`"))?;
        let target =
            Some(Target { path: quote!(Self::#ident), name: ident.unraw().to_string(), fields, maker, has_siblings });
        let is_literal = arguments.settings.iter().any(|setting| setting.key == "literal");
        entries.push(Entry { name: format!("`{ident}`"), literal, pattern, is_literal, conduct, allowed, target });
    }
    Ok(entries)
}
