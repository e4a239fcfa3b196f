//! `#[derive(Parse)]`.

use super::{Target, TypeOptions, attributes};
use crate::{emit, job::Job, literal::Literal, options};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Error, Result};
use tdfa_compiler::request::{Lint, Rule, Usage};

/// A pattern, and what it builds.
struct Case<'i> {
    name: String,
    pattern: Literal,
    allowed: Vec<Lint>,
    target: Target<'i>,
}

fn cases<'i>(input: &'i DeriveInput, options: &mut TypeOptions) -> Result<Vec<Case<'i>>> {
    let mut cases = Vec::new();
    for (arguments, span) in attributes(&input.attrs)? {
        arguments.settings.iter().try_for_each(|setting| options.apply(setting, &[]))?;
        match (arguments.pattern, &input.data) {
            (None, _) => {}
            (Some(pattern), Data::Struct(data)) => {
                let name = format!("number {} of `{}`", cases.len() + 1, input.ident);
                cases.push(Case {
                    name,
                    pattern,
                    allowed: Vec::new(),
                    target: Target { path: quote!(Self), fields: &data.fields },
                });
            }
            (Some(_), _) => return Err(Error::new(span, "an enum takes a pattern on each variant, not on itself")),
        }
    }
    let variants = match &input.data {
        Data::Enum(data) => data.variants.iter().collect(),
        Data::Struct(_) => Vec::new(),
        Data::Union(_) => {
            return Err(Error::new(input.ident.span(), "`Parse` can be derived for structs and enums, not for unions"));
        }
    };
    for variant in variants {
        let (ident, before) = (&variant.ident, cases.len());
        let missing = |span| Error::new(span, "this variant needs a pattern: `#[tdfa(\"…\")]`");
        for (arguments, span) in attributes(&variant.attrs)? {
            let mut allowed = Vec::new();
            for setting in &arguments.settings {
                match setting.name().as_str() {
                    "allow" => allowed.extend(options::lints(setting)?),
                    _ => return Err(super::misplaced(setting, &["allow"])),
                }
            }
            let target = Target { path: quote!(Self::#ident), fields: &variant.fields };
            cases.push(Case {
                name: format!("`{ident}`"),
                pattern: arguments.pattern.ok_or_else(|| missing(span))?,
                allowed,
                target,
            });
        }
        if cases.len() == before {
            return Err(missing(ident.span()));
        }
    }
    Ok(cases)
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    super::expand(input, quote!(parse), derive)
}

fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let mut options = TypeOptions::default();
    let cases = cases(input, &mut options)?;
    let first =
        cases.first().ok_or_else(|| Error::new(input.ident.span(), "`Parse` needs a pattern: `#[tdfa(\"…\")]`"))?;
    let (common, context) = options.split(input)?;
    let mut job = Job::new(Usage::Parse, first.pattern.text, common);
    let mut targets = Vec::new();
    for Case { name, pattern, allowed, target } in cases {
        let source = job.add(&pattern, &pattern.pattern())?;
        job.request.rules.push(Rule { name, allowed, ..Rule::new(source) });
        targets.push(Some(target));
    }
    let (program, values) = context.compile(&job, &targets)?;

    let (root, lifetime, registers, rules) =
        (&context.root, context.lifetime(), program.captures().registers, 0..values.len());
    let (haystack, search) = (job.haystack(root), emit::search::name(&program.searches.captures));
    let result = quote!(#root::__private::Result<Self, #root::ParseError>);
    let items = quote! {
        #[inline]
        fn parse(__haystack: &#lifetime #haystack) -> #result {
            let (mut __registers, __mode) = ([#root::__private::UNSET; #registers], 0);
            match __tdfa::#search(#root::Haystack::octets(__haystack), 0, __mode, &mut __registers) {
                #(#root::__private::Some(#rules) => #values,)*
                _ => #root::__private::Err(#root::ParseError::NoMatch),
            }
        }
    };
    let doc = "Finds the leftmost match in `haystack` and converts its groups.\n\n# Errors\n\nIf there is no match, or a group does not convert to its field.";
    Ok(context.implement(&job, &program, [quote!(Parse), quote!(parse), result, items], doc))
}
