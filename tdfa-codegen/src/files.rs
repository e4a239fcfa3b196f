//! The files that a macro reads, and the items that make cargo build again when one changes.

use crate::editor;
use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use std::path::{Path, PathBuf};
use syn::{Error, Result};
use tdfa_compiler::{diagnostic::printable, request::definitions};

pub struct File {
    pub bytes: Vec<u8>,
    /// Items that tell rustc that the expansion depends on it.
    pub watch: TokenStream,
}

const FULL_PATH: &str =
    "inside `macro_rules!`, give the whole path: `include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/src/…\"))`";

/// The folder of the crate's manifest. Without cargo, it is that in which the compiler runs.
pub fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// The folder of the source file that has the path `written` at `span`.
fn source_folder(written: &str, span: Span) -> PathBuf {
    let file = editor::file_of(span).or_else(|| editor::guess_file(&manifest_folder(), written));
    file.as_deref().and_then(Path::parent).map_or_else(|| manifest_folder().join("src"), Path::to_owned)
}

fn absolute(path: &Path, span: Span) -> Result<String> {
    let absolute = std::path::absolute(path).ok().and_then(|path| path.into_os_string().into_string().ok());
    absolute.ok_or_else(|| Error::new(span, format!("the whole path of {path:?} is not UTF-8")))
}

/// An error points at `span`.
pub fn read(path: &Path, span: Span) -> Result<File> {
    // Opening a pipe can wait for ever.
    if path.exists() && !path.is_file() {
        return Err(Error::new(
            span,
            format!("cannot read `{}`: it is not a file", printable(&path.to_string_lossy())),
        ));
    }
    let bytes = definitions::read(path).map_err(|message| Error::new(span, message))?;
    let absolute = absolute(path, span)?;
    Ok(File {
        bytes,
        watch: quote!(
            const _: &[u8] = ::core::include_bytes!(#absolute);
        ),
    })
}

/// The file of `include_str!(written)`, whose path is at `span`.
///
/// rustc starts a relative path from the file that has the outermost macro call, and a procedural macro cannot see which
/// that is. So this reads from the file that has the path, and the expansion has rustc check that it reads the same text.
pub fn include(written: &str, span: Span) -> Result<File> {
    let is_relative = Path::new(written).is_relative();
    let path = if is_relative { source_folder(written, span).join(written) } else { written.into() };
    let mut file = read(&path, span).map_err(|error| match is_relative {
        true => {
            Error::new(span, format!("{error}\nhelp: the path is from the file in which it is written; {FULL_PATH}"))
        }
        false => error,
    })?;
    let text = definitions::decode(&file.bytes, written).map_err(|message| Error::new(span, message))?;
    if text.starts_with('\u{FEFF}') {
        let help = "save it as UTF-8 without one, or write `\\u{FEFF}` to match that character";
        let message = "the file starts with a byte-order mark, which would be part of the pattern";
        return Err(Error::new(span, format!("{}:1: {message}\nhelp: {help}", printable(written))));
    }
    if is_relative {
        let (absolute, here) = (absolute(&path, span)?, Span::call_site().located_at(span));
        let message = format!(
            "`{}` is one file from where it is written, and another from where the outermost macro is called\nhelp: {FULL_PATH}",
            printable(written)
        );
        file.watch = quote_spanned! {here=>
            const _: () = ::core::assert!(
                rt::same_bytes(::core::include_bytes!(#absolute), ::core::include_bytes!(#written)),
                "{}",
                #message
            );
        };
    }
    Ok(file)
}
