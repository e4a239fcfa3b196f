//! The files that a macro reads, and the items that make cargo build again when one changes.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::path::{Path, PathBuf};
use syn::{Error, Result};
use tdfa_compiler::request::definitions;

pub struct File {
    pub bytes: Vec<u8>,
    /// An item that tells rustc that the expansion depends on it.
    pub watch: TokenStream,
}

/// The folder of the crate's manifest. Without cargo, it is that in which the compiler runs.
pub fn manifest_folder() -> PathBuf {
    std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into()
}

/// The folder of the source file that has `span`. An editor may not say, and then `src` is the best guess.
pub fn source_folder(span: Span) -> PathBuf {
    let file = proc_macro::is_available().then(|| span.unwrap().local_file()).flatten();
    file.as_deref().and_then(Path::parent).map_or_else(|| manifest_folder().join("src"), Path::to_owned)
}

/// An error points at `span`.
pub fn read(path: &Path, span: Span) -> Result<File> {
    let bytes = definitions::read_file(path).map_err(|message| Error::new(span, message))?;
    let absolute = std::path::absolute(path).ok().and_then(|path| path.into_os_string().into_string().ok());
    let absolute = absolute.ok_or_else(|| Error::new(span, format!("the whole path of {path:?} is not UTF-8")))?;
    Ok(File {
        bytes,
        watch: quote!(
            const _: &[u8] = ::core::include_bytes!(#absolute);
        ),
    })
}
