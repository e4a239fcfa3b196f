//! The lists of patterns whose cost in time and bytes is measured.

use crate::wild;
use std::{fs, path::Path};
use tdfa_compiler::{
    program::Program,
    request::{Options, Request, Usage},
};

/// Two hundred text patterns of the kinds that programs are full of.
pub fn everyday() -> Vec<&'static str> {
    include_str!("../everyday.txt").lines().collect()
}

/// The patterns of other projects, each with the name of its set.
pub struct Wild(Vec<serde_json::Value>);

impl Wild {
    /// None without the shared folder.
    pub fn read(file: &str) -> Result<Option<Self>, String> {
        let Some(folder) = wild::FOLDER else { return Ok(None) };
        let list = fs::read_to_string(Path::new(folder).join(file)).map_err(|error| error.to_string())?;
        let entries = list.lines().map(serde_json::from_str).collect::<Result<_, _>>();
        entries.map(|entries| Some(Self(entries))).map_err(|error| error.to_string())
    }

    pub fn all(&self) -> Vec<&str> {
        self.0.iter().filter_map(|entry| entry["pattern"].as_str()).collect()
    }

    pub fn set(&self, name: &str) -> Vec<&str> {
        self.0.iter().filter(|entry| entry["set"] == name).filter_map(|entry| entry["pattern"].as_str()).collect()
    }

    /// Those of a set that the regex crate accepts.
    pub fn valid(&self, name: &str) -> Vec<&str> {
        self.set(name).into_iter().filter(|pattern| regex_syntax::parse(pattern).is_ok()).collect()
    }
}

pub fn program(pattern: &str) -> Result<Program, String> {
    let request = Request::new(Usage::Regex, pattern, true, Options::default());
    tdfa_compiler::compile(&request).map_err(|error| request.render(&error))
}
