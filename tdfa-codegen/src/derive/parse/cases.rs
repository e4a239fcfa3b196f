//! Reads the patterns of a struct or of an enum's variants.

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
use proc_macro2::Span;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result, Variant};
use tdfa_compiler::request::Lint;

/// A pattern, and what it builds.
pub struct Case<'i> {
    pub name: String,
    pub pattern: Literal,
    pub allowed: Vec<Lint>,
    pub target: Target<'i>,
}

fn of_variant(variant: &Variant) -> Result<Vec<Case<'_>>> {
    let (ident, fields, mut cases) = (&variant.ident, &variant.fields, Vec::new());
    let missing = |span| Error::new(span, "this variant needs a pattern: `#[tdfa(\"…\")]`");
    let rules = attributes(&variant.attrs)?;
    let has_siblings = rules.len() > 1;
    for (arguments, span) in rules {
        let (mut allowed, mut maker) = (Vec::new(), None);
        for setting in &arguments.settings {
            match setting.name().as_str() {
                "allow" => allowed.extend(options::lints(setting)?),
                name if Conversion::ON_RULES.contains(&name) => {
                    setting.fill(&mut maker, Maker::new(setting, fields)?)?
                }
                _ => return Err(misplaced(setting, &[&["allow"][..], &Conversion::ON_RULES].concat())),
            }
        }
        let target = Target { path: quote!(Self::#ident), name: ident.to_string(), fields, maker, has_siblings };
        cases.push(Case {
            name: format!("`{ident}`"),
            pattern: arguments.pattern.ok_or_else(|| missing(span))?,
            allowed,
            target,
        });
    }
    if cases.is_empty() { Err(missing(ident.span())) } else { Ok(cases) }
}

/// `from_str` gets the place of that option.
pub fn cases<'i>(
    input: &'i DeriveInput,
    options: &mut TypeOptions,
    from_str: &mut Option<Span>,
) -> Result<Vec<Case<'i>>> {
    let mut cases = Vec::new();
    let all = attributes(&input.attrs)?;
    let has_siblings = all.iter().filter(|attribute| attribute.0.pattern.is_some()).count() > 1;
    for (arguments, span) in all {
        let mut maker = None;
        let mut apply = |setting: &Setting| match (setting.name().as_str(), &input.data) {
            ("from_str", _) => setting.flag().and_then(|()| setting.fill(from_str, setting.key.span())),
            (name, Data::Struct(data)) if Conversion::ON_RULES.contains(&name) && arguments.pattern.is_some() => {
                setting.fill(&mut maker, Maker::new(setting, &data.fields)?)
            }
            _ => options.apply(input, setting, &["from_str"]),
        };
        arguments.settings.iter().try_for_each(&mut apply)?;
        match (arguments.pattern, &input.data) {
            (None, _) => {}
            (Some(pattern), Data::Struct(data)) => {
                let name = format!("number {} of `{}`", cases.len() + 1, input.ident);
                let target = Target {
                    path: quote!(Self),
                    name: input.ident.to_string(),
                    fields: &data.fields,
                    maker,
                    has_siblings,
                };
                cases.push(Case { name, pattern, allowed: Vec::new(), target });
            }
            (Some(_), _) => return Err(Error::new(span, "an enum takes a pattern on each variant, not on itself")),
        }
    }
    match &input.data {
        Data::Enum(data) => {
            data.variants.iter().try_for_each(|variant| of_variant(variant).map(|more| cases.extend(more)))?
        }
        Data::Struct(_) => {}
        Data::Union(_) => {
            return Err(Error::new(input.ident.span(), "`Parse` can be derived for structs and enums, not for unions"));
        }
    }
    Ok(cases)
}
