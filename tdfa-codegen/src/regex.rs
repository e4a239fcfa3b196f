//! `tdfa!` and `regex!`.

use crate::{
    emit,
    job::{Job, split_root},
};
use proc_macro2::TokenStream;
use quote::quote;
use tdfa_compiler::request::{Target, Usage};

/// With `counted`, the type has the number of groups.
pub fn expand(input: TokenStream, target: Target, counted: bool) -> syn::Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let job = Job::single(Usage::Regex, target, arguments)?;
    let program = job.compile()?;
    let pattern = &job.request.sources[job.request.rules[0].pattern.0].text;
    let (items, side_items) =
        (emit::module(&root, &emit::regex::items(&program, pattern, counted)), job.side_items(&program.warnings));
    let (count, haystack) = (program.groups[0].len(), job.haystack(&root));
    let value = match counted {
        true => {
            quote!(const { #root::__private::counted::<_, #count, _, #haystack>(#root::__private::Written {}, &__tdfa::Pattern) })
        }
        false => quote!(__tdfa::REGEX),
    };
    Ok(quote!({ mod __tdfa { #items #side_items } #value }))
}
