//! Numbers a lexer's modes.

use super::rules::{Entry, Switch};
use crate::arguments::unknown;
use proc_macro2::Ident;
use syn::{DeriveInput, Error, Result};

/// The mode in which a lexer starts, and in which a rule applies unless it names others.
const MAIN: &str = "main";

/// The names of the modes, each of which has a rule and a way in.
pub fn modes(input: &DeriveInput, entries: &[Entry]) -> Result<Vec<String>> {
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

pub fn number(names: &[String], mode: &Ident) -> usize {
    names.iter().position(|name| mode == name).unwrap_or(0)
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_lexer_has_at_most_256_modes() {
        let with = |count: usize| {
            let rule = |mode| format!(r#"#[tdfa("a", mode(main, m{mode}), push = m{mode})]"#);
            let source =
                format!("#[tdfa(crate = tdfa)] enum Token {{ {} A }}", (1..count).map(rule).collect::<String>());
            super::super::derive(&syn::parse_str(&source).unwrap(), Default::default())
                .map(drop)
                .map_err(|error| error.to_string())
        };
        assert_eq!([with(256), with(257)], [Ok(()), Err("a lexer can have at most 256 modes".to_owned())]);
        assert!(with(300).is_err());
    }
}
