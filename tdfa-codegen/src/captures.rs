//! `captures!`, which becomes a call of the function that this writes.

use crate::{
    emit,
    job::{Job, split_root},
};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Error, Result};
use tdfa_compiler::request::{Target, Usage};

pub fn expand(input: TokenStream, target: Target) -> Result<TokenStream> {
    let (root, arguments) = split_root(input);
    // As a derive does, it needs only the search for groups.
    let job = Job::single(Usage::Parse, target, arguments)?;
    if job.request.options.history {
        let help = "use `captures_with_history` on a `tdfa!`, or derive `Parse` for a type with a `Vec`";
        return Err(Error::new(Span::call_site(), format!("a tuple has no room for a history\nhelp: {help}")));
    }
    let program = job.compile()?;
    let (items, side_items) = (emit::module(&root, &emit::regex::tuple(&program)), job.side_items(&program.warnings));
    Ok(quote!({ mod __tdfa { #items #side_items } __tdfa::captures }))
}
