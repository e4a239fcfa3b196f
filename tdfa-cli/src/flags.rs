//! The macro's options as flags.

use crate::show;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::{ffi::OsString, path::PathBuf};
use tdfa_compiler::{
    program::Program,
    request::{
        Choice, Engine, Lint, Optimize, Options, Policy, Request, Target, Usage, definitions, pattern_from_bytes,
    },
};

fn choice<T: Choice + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let value = |name: String| T::ALL.iter().find(|entry| entry.0 == name).unwrap_or(&T::ALL[0]).1;
    PossibleValuesParser::new(T::ALL.iter().map(|entry| entry.0)).map(value)
}

/// The command line, with `--history true` as `--history=true`. The flag needs no value, so any other word after it, as
/// in `--history '(a)*'`, is the next argument.
pub fn command_line() -> Vec<OsString> {
    let mut words: Vec<OsString> = Vec::new();
    for word in std::env::args_os() {
        let is_value = (word == "true" || word == "false") && !words.iter().any(|word| word == "--");
        match words.last_mut().filter(|flag| is_value && *flag == "--history") {
            Some(flag) => flag.extend(["=".into(), word]),
            None => words.push(word),
        }
    }
    words
}

/// The options that decide what a pattern means, and the budget.
#[derive(clap::Args)]
pub struct Meaning {
    /// Search bytes, as a byte-string literal does.
    #[arg(long)]
    bytes: bool,
    /// Which match and groups win [default: leftmost].
    #[arg(long, value_parser = choice::<Policy>())]
    policy: Option<Policy>,
    /// How many times the default work the DFA may take to build.
    #[arg(long, default_value = "1", value_parser = clap::value_parser!(u16).range(1..))]
    budget: u16,
    /// An abbreviation, used as `(?&NAME)`. May be given many times.
    #[arg(long, value_name = "NAME=PATTERN")]
    define: Vec<String>,
    /// A file of abbreviations, with lines `NAME PATTERN`. May be given many times.
    #[arg(long, value_name = "FILE")]
    define_from: Vec<PathBuf>,
}

impl Meaning {
    /// A request for each of `patterns`. Files are read once, since one may be a pipe.
    pub fn requests<const N: usize>(&self, patterns: [&str; N]) -> Result<[Request; N], String> {
        let spell = |text: &str| if self.bytes { pattern_from_bytes(text.as_bytes()) } else { text.to_owned() };
        let options = Options { policy: self.policy, budget: self.budget.into(), ..Options::default() };
        let mut blank = Request::new(Usage::Regex, "", !self.bytes, options);
        for definition in &self.define {
            let (name, text) = definition
                .split_once('=')
                .ok_or_else(|| format!("`--define` takes NAME=PATTERN, not {definition:?}"))?;
            blank.add_source(&spell(text), Some(name.trim()));
        }
        for path in &self.define_from {
            blank.sources.extend(definitions::parse(&definitions::read(path)?, &path.to_string_lossy())?);
        }
        Ok(patterns.map(|pattern| {
            let mut request = blank.clone();
            request.sources[0].text = spell(pattern);
            request
        }))
    }
}

/// A pattern with all the options.
#[derive(clap::Args)]
pub struct Pattern {
    /// The pattern. Put `--` before one that starts with a hyphen.
    pattern: String,
    #[command(flatten)]
    meaning: Meaning,
    /// What runs the pattern. `auto` is table, or for a large pattern trie, backtrack or nfa.
    // With its whole path, clap takes the `Option` for the value and not for a flag that may be left out.
    #[arg(long, value_parser = choice::<Option<Engine>>(), default_value = "auto")]
    engine: std::option::Option<Engine>,
    /// What the tables are laid out for.
    #[arg(long, value_parser = choice::<Optimize>(), default_value = "speed")]
    optimize: Optimize,
    /// What the program is built for. Smaller targets leave out some shortcuts.
    #[arg(long, value_parser = choice::<Target>(), default_value = "hosted")]
    target: Target,
    /// Record every iteration of repeated groups.
    #[arg(long, num_args = 0..=1, require_equals = true, default_value = "false", default_missing_value = "true")]
    #[arg(action = clap::ArgAction::Set)]
    history: bool,
    /// Build TDFA(1), or with `false` Laurikari's TDFA(0).
    #[arg(long, default_value = "true", action = clap::ArgAction::Set)]
    lookahead: bool,
    /// Make larger tables an error.
    #[arg(long, value_name = "BYTES")]
    max_bytes: Option<usize>,
    /// Silence a warning. May be given many times.
    #[arg(long, value_parser = choice::<Lint>())]
    allow: Vec<Lint>,
}

impl Pattern {
    pub fn request(self) -> Result<Request, String> {
        let Self { pattern, meaning, engine, optimize, target, history, lookahead, max_bytes, allow: allowed } = self;
        let [request] = meaning.requests([&pattern])?;
        let options = Options { engine, optimize, target, history, lookahead, max_bytes, allowed, ..request.options };
        Ok(Request { options, ..request })
    }
}

/// Compiles, and reports errors and warnings as the macro does.
pub fn compile(request: &Request) -> Result<Program, String> {
    let program = tdfa_compiler::compile(request).map_err(|error| request.render(&error))?;
    program.warnings.iter().for_each(|warning| show::complain("warning", &request.render(&warning.1)));
    Ok(program)
}
