//! Guesses where a macro is called, for rust-analyzer, which does not say. No build depends on it.
//!
//! `include_str!("word.re")` is relative to its source file, and several modules may each have a `word.re`. Of the
//! source files that have one beside them, this takes the one with the most words of the macro's input, such as the
//! name of a type.

use proc_macro2::{Span, TokenStream};
use std::{
    cell::RefCell,
    fs,
    path::{Path, PathBuf},
};

thread_local! {
    /// The input of the macro that is being expanded.
    static INPUT: RefCell<String> = const { RefCell::new(String::new()) };
}

/// The source file that has `span`, unless an editor is asking.
pub fn file_of(span: Span) -> Option<PathBuf> {
    proc_macro::is_available().then(|| span.unwrap().local_file()).flatten()
}

pub fn note_input(input: &TokenStream) {
    if file_of(Span::call_site()).is_none() {
        INPUT.set(input.to_string());
    }
}

/// The source files in the folder `package` from which the path `written` leads to a file.
fn sources_with(package: &Path, written: &str) -> Vec<PathBuf> {
    let (mut folders, mut sources) = (vec![package.to_owned()], Vec::new());
    while let Some(folder) = folders.pop() {
        let fits = folder.join(written).is_file();
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) && !name.starts_with('.') && name != "target" {
                folders.push(entry.path());
            } else if fits && name.ends_with(".rs") {
                sources.push(entry.path());
            }
        }
    }
    sources
}

/// The source file of `package` in which the path `written` is likeliest to stand.
pub fn guess_file(package: &Path, written: &str) -> Option<PathBuf> {
    INPUT.with_borrow(|input| {
        let words = input.split(|c: char| !c.is_alphanumeric() && c != '_').collect::<Vec<_>>();
        let distance = |source: PathBuf| {
            let text = fs::read_to_string(&source).unwrap_or_default();
            (!text.contains(written), words.iter().filter(|word| !text.contains(**word)).count(), source)
        };
        sources_with(package, written).into_iter().map(distance).min().map(|(.., source)| source)
    })
}
