//! `#[derive(Lexer)]`.

use super::{Target, TypeOptions, attributes, misplaced};
use crate::{
    arguments::{Setting, unknown},
    emit,
    job::Job,
    literal::Literal,
    options,
};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Data, DeriveInput, Error, Result, Variant};
use tdfa_compiler::{
    engine::registers::END,
    request::{Lint, Rule, Usage},
};

/// The mode in which a lexer starts, and in which a rule applies unless it names others.
const MAIN: &str = "main";
const ANY_RULE: [&str; 5] = ["followed_by", "mode", "push", "switch", "pop"];
const TOKEN_RULE: [&str; 3] = ["literal", "callback", "allow"];

#[derive(Clone)]
enum Switch {
    Push(Ident),
    To(Ident),
    Pop,
}

/// What any rule can have besides its pattern.
#[derive(Clone, Default)]
struct Conduct {
    followed_by: Option<Literal>,
    modes: Option<Vec<Ident>>,
    switch: Option<Switch>,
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
            "push" => setting.fill(&mut self.switch, Switch::Push(setting.word()?)),
            "switch" => setting.fill(&mut self.switch, Switch::To(setting.word()?)),
            _ => setting.flag().and_then(|()| setting.fill(&mut self.switch, Switch::Pop)),
        }
    }
}

struct Entry<'i> {
    name: String,
    literal: Literal,
    pattern: String,
    conduct: Conduct,
    callback: Option<TokenStream>,
    allowed: Vec<Lint>,
    /// None for a skip rule.
    target: Option<Target<'i>>,
}

/// The skip rules, which stand on the enum among its options.
fn skips<'i>(input: &DeriveInput, options: &mut TypeOptions) -> Result<Vec<Entry<'i>>> {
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
                name if ANY_RULE.contains(&name) && skips => conduct.apply(setting)?,
                name if ANY_RULE.contains(&name) => {
                    return Err(
                        setting.error(format!("`{name}` belongs to a rule; put it beside `skip` or on a variant"))
                    );
                }
                _ => options.apply(setting, &[&["skip"][..], &ANY_RULE].concat())?,
            }
        }
        for literal in literals {
            let (name, pattern) = (format!("`skip = {:?}`", literal.pattern()), literal.pattern());
            entries.push(Entry {
                name,
                literal,
                pattern,
                conduct: conduct.clone(),
                callback: None,
                allowed: Vec::new(),
                target: None,
            });
        }
    }
    Ok(entries)
}

/// A rule for each attribute of `variant`. One with none is left for callbacks and parsers to make.
fn rules(variant: &Variant) -> Result<Vec<Entry<'_>>> {
    let (ident, mut entries) = (&variant.ident, Vec::new());
    for (arguments, span) in attributes(&variant.attrs)? {
        let mut source = arguments.pattern.map(|literal| (literal.pattern(), literal));
        let (mut conduct, mut callback, mut allowed) = (Conduct::default(), None, Vec::new());
        for setting in &arguments.settings {
            match setting.name().as_str() {
                "literal" => {
                    setting.literal().and_then(|literal| setting.fill(&mut source, (literal.escaped(), literal)))?
                }
                "callback" => setting.fill(&mut callback, setting.expression()?)?,
                "allow" => allowed.extend(options::lints(setting)?),
                name if ANY_RULE.contains(&name) => conduct.apply(setting)?,
                _ => return Err(misplaced(setting, &[&TOKEN_RULE[..], &ANY_RULE].concat())),
            }
        }
        let (pattern, literal) =
            source.ok_or_else(|| Error::new(span, "this rule needs a pattern, or `literal = \"…\"`"))?;
        let target = Some(Target { path: quote!(Self::#ident), fields: &variant.fields });
        entries.push(Entry { name: format!("`{ident}`"), literal, pattern, conduct, callback, allowed, target });
    }
    Ok(entries)
}

/// The names of the modes, each of which has a rule and a way in.
fn modes(input: &DeriveInput, entries: &[Entry]) -> Result<Vec<String>> {
    let declared: Vec<&Ident> = entries.iter().flat_map(|entry| entry.conduct.modes.iter().flatten()).collect();
    let entered = |entry: &Entry| match &entry.conduct.switch {
        Some(Switch::Push(mode) | Switch::To(mode)) => Some(mode.clone()),
        _ => None,
    };
    let entered: Vec<Ident> = entries.iter().filter_map(entered).collect();
    let mut names = vec![MAIN.to_owned()];
    for mode in &declared {
        names.extend(Some(mode.to_string()).filter(|name| !names.contains(name)));
    }
    if let Some(mode) = entered.iter().find(|mode| !names.contains(&mode.to_string())) {
        return Err(unknown(
            mode.span(),
            "mode",
            &mode.to_string(),
            &names.iter().map(String::as_str).collect::<Vec<_>>(),
        ));
    }
    if let Some(mode) = declared.iter().find(|&&mode| mode != MAIN && !entered.contains(mode)) {
        return Err(Error::new(
            mode.span(),
            format!("no rule enters the mode `{mode}`\nhelp: add `push = {mode}` or `switch = {mode}` to one"),
        ));
    }
    if entries
        .iter()
        .all(|entry| entry.conduct.modes.as_ref().is_some_and(|modes| modes.iter().all(|mode| mode != MAIN)))
    {
        return Err(Error::new(
            input.ident.span(),
            format!("the lexer starts in the mode `{MAIN}`, which has no rule"),
        ));
    }
    if names.len() > 256 {
        return Err(Error::new(input.ident.span(), "a lexer can have at most 256 modes"));
    }
    Ok(names)
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    super::expand(input, quote!(lex), derive)
}

fn derive(input: &DeriveInput) -> Result<TokenStream> {
    let Data::Enum(data) = &input.data else {
        return Err(Error::new(
            input.ident.span(),
            "`Lexer` can be derived only for an enum, with a variant for each kind of token",
        ));
    };
    let mut options = TypeOptions::default();
    let mut entries = skips(input, &mut options)?;
    for variant in &data.variants {
        entries.extend(rules(variant)?);
    }
    let first = entries
        .first()
        .ok_or_else(|| Error::new(input.ident.span(), "a lexer needs a rule: put `#[tdfa(\"…\")]` on a variant"))?;
    let names = modes(input, &entries)?;
    let number = |mode: &Ident| names.iter().position(|name| mode == name).unwrap_or(0);

    let (common, context) = options.split(input)?;
    let mut job = Job::new(Usage::Lexer, first.literal.text, common);
    for entry in &entries {
        let pattern = job.add(&entry.literal, &entry.pattern)?;
        let followed_by =
            entry.conduct.followed_by.as_ref().map(|literal| job.add(literal, &literal.pattern())).transpose()?;
        let modes = entry.conduct.modes.as_ref().map_or(vec![0], |modes| modes.iter().map(number).collect());
        job.request.rules.push(Rule {
            name: entry.name.clone(),
            pattern,
            followed_by,
            modes,
            allowed: entry.allowed.clone(),
        });
    }
    let targets: Vec<Option<Target>> = entries.iter_mut().map(|entry| entry.target.take()).collect();
    let (program, values) = context.compile(&job, &targets)?;

    let (root, lifetime, registers) = (&context.root, context.lifetime(), program.captures().registers);
    let private = quote!(#root::__private);
    // Tokens that are only a name share an arm, which then needs no jump to tell them apart. Each
    // rule measures its groups in its own way, so the arm reads only the end that all matches leave.
    let is_bare = |rule: usize| {
        let Entry { conduct, callback, .. } = &entries[rule];
        let unit = targets[rule].as_ref().is_some_and(|target| target.fields.is_empty());
        unit && callback.is_none() && conduct.switch.is_none() && conduct.followed_by.is_none()
    };
    let bare: Vec<(usize, &Target)> = targets
        .iter()
        .enumerate()
        .filter_map(|(rule, target)| Some((rule, target.as_ref()?)))
        .filter(|bare| is_bare(bare.0))
        .collect();
    let shared = bare.split_last().map(|((_, last_target), others)| {
        let last_path = &last_target.path;
        let (rules, paths) = (others.iter().map(|bare| bare.0), others.iter().map(|bare| &bare.1.path));
        quote! {
            #private::Some(__rule) => {
                __tokens.__take(__registers[#END]);
                #private::Some(#private::Ok(match __rule { #(#rules => #paths {},)* _ => #last_path {} }))
            }
        }
    });
    let arms =
        entries.iter().zip(values).enumerate().filter(|(rule, _)| !is_bare(*rule)).map(|(rule, (entry, value))| {
            let verdict = match (value, &entry.callback) {
                (None, _) => quote!(#private::Ok(#root::Verdict::Skip)),
                (Some(value), None) => quote!((#value).map(#root::Verdict::Emit)),
                (Some(value), Some(callback)) => quote!((#value).map(|__token| __tokens.__call(__token, #callback))),
            };
            let switch = match &entry.conduct.switch {
                None => quote!(#private::None),
                Some(Switch::Pop) => quote!(#private::Some(#private::Switch::Pop)),
                Some(switch @ (Switch::Push(mode) | Switch::To(mode))) => {
                    let (kind, mode) =
                        (if matches!(switch, Switch::Push(_)) { quote!(Push) } else { quote!(To) }, number(mode) as u8);
                    quote!(#private::Some(#private::Switch::#kind(#mode)))
                }
            };
            let whole = emit::search::span(&program.searches.captures.groups[rule][0], &quote!(#private::));
            quote! {
                #private::Some(#rule) => {
                    __tokens.__take(#whole[1]);
                    let __verdict = #verdict;
                    __tokens.__conclude(__verdict, #switch)
                }
            }
        });
    let names = names.iter().filter(|_| entries.iter().any(|entry| entry.conduct.switch.is_some()));
    let search = emit::search::name(&program.searches.captures);
    let items = quote! {
        const MODES: &'static [&'static #private::Text] = &[#(#names),*];

        #[inline(always)]
        fn __step(__tokens: &mut #root::Tokens<#lifetime, Self>) -> #private::Step<Self> {
            let (__haystack, __at, __mode) = __tokens.__place();
            let mut __registers = [#private::UNSET; #registers];
            match __tdfa::#search(#root::Haystack::octets(__haystack), __at, __mode, &mut __registers) {
                #(#arms)*
                #shared
                _ => __tokens.__no_match(),
            }
        }
    };
    let parts = [quote!(Lexer), quote!(lex), quote!(#root::Tokens<#lifetime, Self>), items];
    Ok(context.implement(&job, &program, parts, "The tokens of `haystack`, each with its span."))
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_lexer_has_at_most_256_modes() {
        let with = |count: usize| {
            let rule = |mode| format!(r#"#[tdfa("a", mode(main, m{mode}), push = m{mode})]"#);
            let source =
                format!("#[tdfa(crate = tdfa)] enum Token {{ {} A }}", (1..count).map(rule).collect::<String>());
            super::derive(&syn::parse_str(&source).unwrap()).map(drop).map_err(|error| error.to_string())
        };
        assert_eq!([with(256), with(257)], [Ok(()), Err("a lexer can have at most 256 modes".to_owned())]);
        assert!(with(300).is_err());
    }
}
