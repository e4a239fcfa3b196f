//! The options that every macro takes.

use crate::{
    arguments::{Setting, choose},
    literal::Literal,
};
use syn::Result;
use tdfa_compiler::request::{Lint, Options};

pub const NAMES: [&str; 9] =
    ["policy", "engine", "optimize", "history", "lookahead", "max_bytes", "budget", "define", "allow"];

#[derive(Default)]
pub struct Common {
    pub options: Options,
    pub abbreviations: Vec<(String, Literal)>,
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
            "engine" => options.engine = Some(setting.choice()?),
            "optimize" => options.optimize = setting.choice()?,
            "history" => options.history = setting.choice()?,
            "lookahead" => options.lookahead = setting.choice()?,
            "max_bytes" => options.max_bytes = Some(setting.number()?),
            "budget" => options.budget = setting.number::<std::num::NonZeroU16>()?.get().into(),
            // For this project's tests, which starve the backtracker so that it hands over.
            "__credit" => options.credit = Some(setting.number()?),
            "__frames" => options.frames = Some(setting.number()?),
            // And which compare searches with their filters and without.
            "__prefilter" => options.prefilter = setting.choice()?,
            "allow" => {
                options.allowed.extend(lints(setting)?);
                return Ok(());
            }
            "define" => {
                for definition in setting.list("name = \"…\"")? {
                    self.abbreviations.push((definition.name(), definition.literal()?));
                }
                return Ok(());
            }
            _ => return Err(setting.unknown(&[others, &NAMES].concat())),
        }
        if self.given.contains(&name) {
            return Err(setting.error(format!("`{name}` is given twice")));
        }
        self.given.push(name);
        Ok(())
    }
}
