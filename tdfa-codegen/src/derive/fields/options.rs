//! The options on a field.

use crate::{
    arguments::Setting,
    derive::{attributes, settings::misplaced},
    options,
};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Field, Result};

const NAMES: [&str; 9] =
    ["with", "group", "collect", "nested", "default", "flag", "radix", "little_endian", "big_endian"];

/// What converts a group in place of its type's own way.
#[derive(Clone)]
pub enum Conversion {
    With(TokenStream),
    Nested,
    Flag,
    Radix(u32),
    Raw { big_endian: bool },
}

impl Conversion {
    /// Those that may also stand beside a pattern that fills one field.
    pub const ON_RULES: [&str; 4] = ["with", "radix", "little_endian", "big_endian"];

    /// `setting` is one of those.
    pub fn of(setting: &Setting) -> Result<Self> {
        match setting.name().as_str() {
            "with" => setting.expression().map(Self::With),
            "radix" => match setting.number()? {
                radix @ 2..=36 => Ok(Self::Radix(radix)),
                _ => Err(setting.error("`radix` takes a base from 2 to 36")),
            },
            name => setting.flag().map(|()| Self::Raw { big_endian: name == "big_endian" }),
        }
    }
}

#[derive(Default)]
pub struct FieldOptions {
    pub conversion: Option<Conversion>,
    /// A group's name or number.
    pub group: Option<String>,
    pub collect: Option<()>,
    /// An expression of the field's type.
    pub default: Option<TokenStream>,
}

impl FieldOptions {
    fn apply(&mut self, field: &Field, setting: &Setting) -> Result<()> {
        let written = &field.ty;
        match setting.name().as_str() {
            name if Conversion::ON_RULES.contains(&name) => {
                setting.fill(&mut self.conversion, Conversion::of(setting)?)
            }
            "nested" => setting.flag().and_then(|()| setting.fill(&mut self.conversion, Conversion::Nested)),
            "flag" => setting.flag().and_then(|()| setting.fill(&mut self.conversion, Conversion::Flag)),
            "collect" => setting.fill(&mut self.collect, setting.flag()?),
            "default" if setting.is_bare() => {
                setting.fill(&mut self.default, quote!(<#written as ::core::default::Default>::default()))
            }
            "default" => setting.fill(&mut self.default, setting.expression()?),
            "group" => {
                let number = setting.number::<usize>().map(|number| number.to_string());
                let group = number
                    .or_else(|_| setting.literal().map(|name| name.pattern()))
                    .or_else(|_| setting.word().map(|name| name.to_string()))?;
                setting.fill(&mut self.group, group)
            }
            name if options::NAMES.contains(&name) => Err(setting.error(format!("`{name}` belongs on the type"))),
            _ => Err(misplaced(setting, &NAMES)),
        }
    }

    pub fn of(field: &Field) -> Result<Self> {
        let mut options = Self::default();
        for (arguments, span) in attributes(&field.attrs)? {
            if arguments.pattern.is_some() {
                return Err(Error::new(span, "a field takes no pattern; name a group after it in the pattern above"));
            }
            arguments.settings.iter().try_for_each(|setting| options.apply(field, setting))?;
        }
        Ok(options)
    }
}
