//! Finds what the user's crate calls `tdfa`. A derive has no `$crate`, so the manifest must say.
//!
//! This reads only as much TOML as dependencies are written in, because a full parser would cost
//! every user build time. `#[tdfa(crate = path)]` covers the rest.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use std::path::PathBuf;

/// The keys under which `manifest` depends on the package `tdfa` by another name, each with
/// whether it is in the workspace's table.
fn renames(manifest: &str) -> Vec<(String, bool)> {
    let (mut found, mut section, mut open) = (Vec::new(), String::new(), None::<String>);
    for line in manifest.lines() {
        let line: String = line
            .chars()
            .take_while(|&c| c != '#')
            .filter(|c| !c.is_whitespace() && !"\"'\u{feff}".contains(*c))
            .collect();
        if open.is_none() && line.starts_with('[') {
            section = line.trim_matches(['[', ']']).to_owned();
            continue;
        }
        // The path of keys that the line belongs to, which an inline table can carry over lines.
        let (key, value) = line.split_once('=').unwrap_or_default();
        let inline = open.is_some() || value.starts_with('{');
        let path = open.take().unwrap_or_else(|| format!("{section}.{key}"));
        let names_us = line.split(['{', ',', '}', '.']).any(|part| part == "package=tdfa");
        if let (true, Some((table, name))) = (names_us, path.trim_end_matches(".package").rsplit_once('.'))
            && table.ends_with("dependencies")
        {
            found.push((name.to_owned(), table.starts_with("workspace")));
        }
        if inline && !line.contains('}') {
            open = Some(path);
        }
    }
    found
}

fn name_in(folder: PathBuf) -> Option<String> {
    let mut manifests = folder.ancestors().filter_map(|folder| std::fs::read_to_string(folder.join("Cargo.toml")).ok());
    let own = manifests.next()?;
    if let Some((name, _)) = renames(&own).into_iter().find(|rename| !rename.1) {
        return Some(name);
    }
    let inherits = |name: &str| {
        let mentions = |line: &str| line.trim().trim_end_matches(']').split(['.', '=', ' ']).any(|word| word == name);
        own.lines().any(mentions)
    };
    let workspace = std::iter::once(own.clone()).chain(manifests).find(|manifest| manifest.contains("[workspace"))?;
    renames(&workspace).into_iter().find(|(name, shared)| *shared && inherits(name)).map(|rename| rename.0)
}

pub fn find() -> TokenStream {
    let name = std::env::var_os("CARGO_MANIFEST_DIR").and_then(|folder| name_in(folder.into()));
    match name.and_then(|name| syn::parse_str::<Ident>(&name.replace('-', "_")).ok()) {
        Some(name) => quote!(::#name),
        None => quote!(::tdfa),
    }
}

#[cfg(test)]
mod tests {
    use super::renames;

    #[test]
    fn a_rename_is_found_however_it_is_written() {
        for manifest in [
            "[dependencies]\nre = { package = \"tdfa\", path = \"..\" }",
            "\u{feff}[dependencies] # ours\r\nother = \"1\"\r\n\"re\" = { git = 'x', package = 'tdfa' }\r\n",
            "[dependencies.re]\nfeatures = [\n  \"alloc\",\n]\npackage = \"tdfa\"",
            "[target.'cfg(unix)'.dev-dependencies]\nre.path = \"..\"\nre.package = \"tdfa\"",
            "[dependencies]\nre = {\n  features = [\"alloc\"],\n  package = \"tdfa\",\n}\nother = \"1\"",
            "[dependencies]\nre = { features = [\n  \"alloc\"\n], package = \"tdfa\" }",
        ] {
            assert_eq!(renames(manifest), [("re".to_owned(), false)], "{manifest}");
        }
        assert_eq!(renames("[workspace.dependencies]\nre = { package = \"tdfa\" }"), [("re".to_owned(), true)]);
    }

    #[test]
    fn other_mentions_are_no_rename() {
        let manifest = "[package]\nname = \"tdfa\"\n[dependencies]\n# re = { package = \"tdfa\" }\nrt = { package = \"tdfa-runtime\" }";
        assert_eq!(renames(manifest), []);
    }
}
