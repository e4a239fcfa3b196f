//! Finds what the user's crate calls `tdfa`, since a derive has no `$crate`.
//!
//! A macro runs inside the compiler, whose command line has `--extern NAME=FILE` for each
//! dependency. That holds however the manifest is written, and under any build system.

mod editor;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::{ffi::OsString, path::Path};
use syn::{Error, Result};
use tdfa_compiler::{
    diagnostic::one_of,
    support::{Arrange, Gather},
};

/// The name of the library, and of the dependency unless it is renamed.
const OURS: &str = "tdfa";

/// `arguments`, with those in each `@file` in its place.
fn command_line(arguments: impl Iterator<Item = OsString>) -> Vec<String> {
    let expand = |argument: String| match argument.strip_prefix('@').map(std::fs::read_to_string) {
        Some(Ok(text)) => text.lines().map(str::to_owned).gather(),
        _ => vec![argument],
    };
    arguments.map(|argument| argument.to_string_lossy().into_owned()).flat_map(expand).gather()
}

/// The name of each dependency, and whether its file is our library.
fn dependencies(arguments: &[String]) -> Vec<(&str, bool)> {
    let values = arguments.windows(2).filter_map(|pair| match pair[0].as_str() {
        "--extern" => Some(pair[1].as_str()),
        _ => pair[1].strip_prefix("--extern="),
    });
    let mut dependencies = Vec::new();
    for value in values {
        // `priv:name=folder/libtdfa-hash.rlib`, of which all but the name may be missing.
        let (name, file) = value.split_once('=').unwrap_or((value, ""));
        let library = Path::new(file).file_name().and_then(|file| file.to_str()?.split(['-', '.']).next());
        let library = library.and_then(|library| library.strip_prefix("lib"));
        dependencies.push((name.rsplit(':').next().unwrap_or(name), library == Some(OURS)));
    }
    dependencies.arrange();
    dependencies.dedup();
    dependencies
}

/// Whether the root of a crate gives our name to something by `extern crate`.
fn declares_our_name(source: &str) -> bool {
    let mut declarations = source.split("extern crate").skip(1).filter_map(|rest| rest.split_once(';'));
    declarations.any(|(declaration, _)| declaration.split_whitespace().last() == Some(OURS))
}

/// `written` is how the path of the derive starts, which tells two versions of the crate apart.
fn name(arguments: &[String], written: Option<&str>) -> std::result::Result<String, String> {
    let dependencies = dependencies(arguments);
    let ours: Vec<&str> = dependencies.iter().filter(|entry| entry.1).map(|entry| entry.0).gather();
    let declared = || {
        let sources = arguments.iter().filter(|argument| argument.ends_with(".rs"));
        sources.filter_map(|path| std::fs::read_to_string(path).ok()).any(|source| declares_our_name(&source))
    };
    match ours[..] {
        [only] => Ok(only.to_owned()),
        [] if dependencies.is_empty() => {
            let rename = std::env::var_os("CARGO_MANIFEST_DIR").and_then(|folder| editor::rename(Path::new(&folder)));
            Ok(rename.unwrap_or_else(|| OURS.to_owned()))
        }
        // A crate that re-exports all of ours can stand in for it under its name.
        [] if dependencies.iter().any(|entry| entry.0 == OURS) || declared() => Ok(OURS.to_owned()),
        [] => Err(format!("this derive cannot find `{OURS}`, which is not a direct dependency")),
        _ => match written.filter(|written| ours.contains(written)) {
            Some(written) => Ok(written.to_owned()),
            None => Err(format!("this derive cannot tell whether it belongs to {}", one_of(ours))),
        },
    }
}

pub fn find() -> Result<TokenStream> {
    let path = Span::call_site().source_text();
    let written = path.as_deref().and_then(|path| path.split("::").map(str::trim).find(|part| !part.is_empty()));
    // A dependency can be named after a keyword.
    let identifier = |name: String| {
        syn::parse_str::<Ident>(&format!("r#{name}")).map_err(|_| format!("`{name}` cannot be the name of a crate"))
    };
    match name(&command_line(std::env::args_os()), written).and_then(identifier) {
        Ok(name) => Ok(quote!(::#name)),
        Err(cause) => Err(Error::new(
            Span::call_site(),
            format!("{cause}\nhelp: give the crate's path on the type, as in `#[tdfa(crate = ::other::tdfa)]`"),
        )),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn found(arguments: &str, written: Option<&str>) -> std::result::Result<String, String> {
        name(&format!("rustc {arguments}").split(' ').map(str::to_owned).collect::<Vec<_>>(), written)
    }

    #[test]
    fn the_name_is_that_of_the_dependency_whose_file_is_our_library() {
        for arguments in [
            "--extern re=deps/libtdfa-0f3a.rlib",
            "--extern=re=libtdfa.rmeta --test",
            "--extern priv,noprelude:re=a=b:c/libtdfa-1.rmeta",
            "--extern re=libtdfa-1.rlib --extern proc_macro --extern re=libtdfa-1.rmeta",
            "--extern tdfa=libother-1.rlib --extern re=libtdfa-1.rlib --extern rt=libtdfa-2/libtdfa_runtime-1.rlib",
        ] {
            assert_eq!(found(arguments, Some("Parse")).as_deref(), Ok("re"), "{arguments}");
        }
    }

    #[test]
    fn arguments_can_come_from_a_file() {
        let path = std::env::temp_dir().join(format!("tdfa-arguments-{}", std::process::id()));
        std::fs::write(&path, "--extern\r\nre=a folder/libtdfa.rlib\n").unwrap();
        let arguments = command_line(["rustc".into(), format!("@{}", path.display()).into()].into_iter());
        std::fs::remove_file(path).unwrap();
        assert_eq!(name(&arguments, None).as_deref(), Ok("re"));
    }

    #[test]
    fn without_a_compiler_the_plain_name_is_the_last_resort() {
        assert_eq!(found("--stdio", None).as_deref(), Ok("tdfa"));
    }

    #[test]
    fn another_crate_can_stand_in_under_our_name() {
        assert_eq!(found("--extern tdfa=libfacade-1.rlib", None).as_deref(), Ok("tdfa"));
        assert!(found("--extern facade=libfacade-1.rlib", None).unwrap_err().contains("not a direct dependency"));
        assert!(declares_our_name("extern crate alloc;\npub extern crate facade as\ttdfa ;"));
        assert!(!declares_our_name("use facade as tdfa; extern crate tdfa_runtime; use a as tdfa;"));
    }

    #[test]
    fn of_two_versions_the_path_of_the_derive_picks_one() {
        let both = "--extern old=libtdfa-1.rlib --extern tdfa=libtdfa-2.rlib";
        assert_eq!(found(both, Some("old")).as_deref(), Ok("old"));
        assert_eq!(found(both, Some("tdfa")).as_deref(), Ok("tdfa"));
        assert!(found(both, Some("Parse")).unwrap_err().ends_with("`old` or `tdfa`"));
    }
}
