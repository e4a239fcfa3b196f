//! The options that every macro takes.

use crate::{
    arguments::{Setting, choose},
    files,
    literal::Literal,
};
use proc_macro2::TokenStream;
use syn::{Error, Result};
use tdfa_compiler::{
    request::{Lint, Options, definitions},
    source::Source,
};

pub const NAMES: [&str; 10] =
    ["policy", "engine", "optimize", "history", "lookahead", "max_bytes", "budget", "define", "define_from", "allow"];

#[derive(Default)]
pub struct Common {
    pub options: Options,
    /// Each with the literal at which an error in it points.
    pub abbreviations: Vec<(Source, Literal)>,
    /// For the files that they came from.
    pub watches: TokenStream,
    given: Vec<String>,
}

pub fn lints(setting: &Setting) -> Result<Vec<Lint>> {
    setting.words()?.iter().map(|word| choose(word.span(), "allow", &word.to_string())).collect()
}

impl Common {
    /// Takes `setting`, which must be a common option. An error lists the caller's `others` too.
    pub fn apply(&mut self, setting: &Setting, others: &[&str]) -> Result<()> {
        let (name, options) = (setting.name(), &mut self.options);
        match name.as_str() {
            "policy" => options.policy = Some(setting.choice()?),
            "engine" => options.engine = setting.choice()?,
            "optimize" => options.optimize = setting.choice()?,
            "history" => options.history = setting.choice()?,
            "lookahead" => options.lookahead = setting.choice()?,
            "max_bytes" => options.max_bytes = Some(setting.number()?),
            "budget" => options.budget = setting.number::<std::num::NonZeroU16>()?.get().into(),
            // For this project's tests, which starve the backtracker so that it hands over.
            #[cfg(tdfa_test)]
            "__fuel" => options.fuel = Some(setting.number()?),
            #[cfg(tdfa_test)]
            "__frames" => options.frames = Some(setting.number()?),
            // And which compare searches with some shortcuts and without.
            #[cfg(tdfa_test)]
            "__without" => {
                use tdfa_compiler::request::Shortcuts;
                for word in setting.words()? {
                    *options = options.without(match word.to_string().as_str() {
                        "filters" => Shortcuts::FILTERS,
                        shortcut => Shortcuts::of(&[choose(word.span(), "__without", shortcut)?]),
                    });
                }
            }
            "allow" => {
                options.allowed.extend(lints(setting)?);
                return Ok(());
            }
            "define" => {
                for definition in setting.list("name = \"…\"")? {
                    let literal = definition.literal()?;
                    self.watches.extend(literal.watches.clone());
                    self.abbreviations.push((
                        Source { text: literal.pattern(), name: Some(definition.name()), origin: None },
                        literal,
                    ));
                }
                return Ok(());
            }
            "define_from" => return self.define_from(setting),
            _ => return Err(setting.unknown(&[others, &NAMES].concat())),
        }
        if self.given.contains(&name) {
            return Err(setting.error(format!("`{name}` is given twice")));
        }
        self.given.push(name);
        Ok(())
    }

    fn define_from(&mut self, setting: &Setting) -> Result<()> {
        let literal = Literal::path(setting.value("\"patterns.txt\"")?, setting.key.span())?;
        let (path, span) = (literal.pattern(), literal.span_at(0));
        let file = files::read(&files::manifest_folder().join(&path), span)?;
        let sources = definitions::parse(&file.bytes, &path).map_err(|message| Error::new(span, message))?;
        self.watches.extend([file.watch, literal.watches.clone()]);
        self.abbreviations.extend(sources.into_iter().map(|source| (source, literal.clone())));
        Ok(())
    }
}
