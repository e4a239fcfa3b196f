//! Lets a constant stand where a literal can.
//!
//! A macro cannot see the value of a constant, but it can call another macro. So `#[tdfa::pattern]` declares a macro
//! beside the constant and under its name, and one `use` imports both. A macro that meets constants expands to a chain
//! of calls, of which each adds its value and the last starts that macro again:
//!
//! ```text
//! regex!(concat!(A, B))
//! A! { (A) [same] [B] (B) [same] [expand] Resume Regex { concat!(A, B) } }
//!                 B! { (B) [same] [expand] Resume Regex { concat!(A, B) } "a" }
//!                                 expand! { Resume Regex { concat!(A, B) } "a" "b" }
//! ```
//!
//! An ordinary constant can shadow one of these and leave its macro in scope. So each link has rustc check, by the
//! function `same`, that its value is that of the constant.

pub mod declare;
mod places;

use crate::{Macro, tokens::flatten};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result};

/// The constants that a macro's input names, each once, in order.
#[derive(Default)]
struct Paths(Vec<(String, TokenStream)>);

impl Paths {
    fn number(&mut self, path: &[TokenTree]) -> usize {
        let (text, tokens) = (path.iter().map(TokenTree::to_string).collect(), path.iter().cloned().collect());
        self.0.iter().position(|known| known.0 == text).unwrap_or_else(|| {
            self.0.push((text, tokens));
            self.0.len() - 1
        })
    }

    /// The chain of the macros that go by these `names`. It ends by passing `rest` to [`resume`].
    fn chain(&self, names: &[TokenStream], root: &TokenStream, rest: TokenStream) -> TokenStream {
        let (first, paths, resume) = (&names[0], self.0.iter().map(|path| &path.1), quote!(#root::__macros::expand));
        let next = names[1..].iter().chain([&resume]);
        let same = quote!(#root::__private::same_bytes);
        quote!(#first! { #((#paths) [#same] [#next])* Resume #rest })
    }

    /// The same in a block. An ordinary constant has no macro, so there its alias finds `not_a_pattern!` instead.
    fn guarded_chain(&self, root: &TokenStream, rest: TokenStream) -> TokenStream {
        let alias = |number| format_ident!("__TDFA_PATTERN_{number}");
        let aliases = (0..self.0.len()).map(alias).map(|alias| quote!(#alias)).collect::<Vec<_>>();
        let (paths, chain) = (self.0.iter().map(|path| &path.1), self.chain(&aliases, root, rest));
        quote!({
            use #root::__macros::{#(not_a_pattern as #aliases),*};
            {
                #(use #paths as #aliases;)*
                // rustc cannot rule a macro out in a scope that has a call still to expand.
                { #chain }
            }
        })
    }
}

/// What fetches the constants in the `input` of `kind`, if there are any.
pub fn fetch(kind: Macro, input: &TokenStream) -> Option<TokenStream> {
    let mut paths = Paths::default();
    let (_, root) = places::rewrite(kind, input.clone(), &mut |path| {
        paths.number(path);
        path[0].clone()
    })?;
    paths.0.first()?;
    let name = Ident::new(&format!("{kind:?}"), Span::call_site());
    let rest = quote!(#name { #input });
    Some(match kind {
        // The constant and its macro must be seen outside, so the chain that declares them cannot be in a block. A
        // second chain, which is, declares nothing and gives the error for a constant that lacks the attribute.
        Macro::Pattern => {
            let (check, names) =
                (paths.guarded_chain(&root, quote!()), paths.0.iter().map(|path| path.1.clone()).collect::<Vec<_>>());
            let chain = paths.chain(&names, &root, rest);
            quote!(#chain const _: () = #check;)
        }
        Macro::Parse | Macro::Lexer | Macro::StreamPattern => {
            let block = paths.guarded_chain(&root, rest);
            quote!(const _: () = #block;)
        }
        _ => paths.guarded_chain(&root, rest),
    })
}

/// The macro that a chain is for, and its input with the values in place. A chain that only checks has none.
pub fn resume(input: TokenStream) -> Option<(Macro, TokenStream)> {
    let tokens = flatten(input);
    let [TokenTree::Ident(name), TokenTree::Group(input), values @ ..] = &tokens[..] else { return None };
    let (kind, mut paths) = (Macro::named(&name.to_string())?, Paths::default());
    let (input, _) = places::rewrite(kind, input.stream(), &mut |path| {
        // An error in the pattern points at the constant's name where it is used.
        let mut value = values.get(paths.number(path)).unwrap_or(&path[0]).clone();
        value.set_span(path[path.len() - 1].span());
        value
    })?;
    Some((kind, input))
}

/// The error for a link of a chain that has no macro of its own.
pub fn not_a_pattern(input: TokenStream) -> Result<TokenStream> {
    let path = match input.into_iter().next() {
        Some(TokenTree::Group(path)) => path.stream(),
        _ => TokenStream::new(),
    };
    let message = "this name is not that of a `#[tdfa::pattern]` constant of this crate";
    let help = "a macro cannot see the value of an ordinary constant, so put that attribute on it; to share patterns between crates, use `define_from = \"file\"`";
    Err(Error::new_spanned(path, format!("{message}\nhelp: {help}")))
}
