//! Finds the constants in a macro's input: the paths that stand where a literal can.

use super::declare::Declaration;
use crate::{
    Macro,
    arguments::{fragments::made_visible, items},
    job::{default_root, split_root},
    literal::MAX_DEPTH,
    stream,
    tokens::{call, flatten, is_item_path, is_punct, with_contents},
};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;

/// The options whose value is a literal.
const LITERALS: [&str; 4] = ["literal", "skip", "followed_by", "define_from"];

/// A name without a capital is taken for a variable or an option. No `use` reaches a constant of `Self`.
pub fn is_constant(tokens: &[TokenTree]) -> bool {
    let has_capital =
        matches!(tokens.last(), Some(TokenTree::Ident(name)) if name.to_string().contains(char::is_uppercase));
    has_capital && is_item_path(tokens) && !matches!(&tokens[0], TokenTree::Ident(first) if first == "Self")
}

struct Rewriter<'r> {
    kind: Macro,
    replace: &'r mut dyn FnMut(&[TokenTree]) -> TokenTree,
    /// The path of the `tdfa` crate.
    root: TokenStream,
}

impl Rewriter<'_> {
    /// Rewrites each item of `list`, given its number. A list that is malformed is left for the macro to report.
    fn each(
        &mut self,
        list: TokenStream,
        mut rewrite: impl FnMut(&mut Self, usize, &[TokenTree]) -> Option<TokenStream>,
    ) -> TokenStream {
        let Ok(items) = items(list.clone()) else { return list };
        let items = items.into_iter().enumerate().map(|(number, item)| {
            let written: TokenStream = item.into_iter().collect();
            rewrite(self, number, &flatten(written.clone())).unwrap_or(written)
        });
        quote!(#(#items),*)
    }

    /// `tokens` stand where a literal can, or the list of a set. Gives nothing if they cannot hold a constant.
    fn literal(&mut self, tokens: &[TokenTree], depth: usize) -> Option<TokenStream> {
        if is_constant(tokens) {
            return Some((self.replace)(tokens).into());
        }
        let [head @ .., TokenTree::Group(group)] = tokens else { return None };
        let holds_literals =
            call(tokens).map_or(head.iter().all(|token| is_punct(token, '&')), |(name, _)| name != "stringify");
        (holds_literals && depth < MAX_DEPTH).then(|| {
            let group = with_contents(group, self.each(group.stream(), |this, _, part| this.literal(part, depth + 1)));
            quote!(#(#head)* #group)
        })
    }

    /// `key = literal`.
    fn keyed(&mut self, tokens: &[TokenTree]) -> Option<TokenStream> {
        let [key, equals, value @ ..] = tokens else { return None };
        let value = self.literal(value, 0)?;
        Some(quote!(#key #equals #value))
    }

    /// A pattern, if there is one, and then options.
    fn arguments(&mut self, list: TokenStream) -> TokenStream {
        self.each(list, |this, number, tokens| match tokens {
            [TokenTree::Ident(key), equals, value @ ..] if is_punct(equals, '=') => {
                if key == "crate" {
                    this.root = made_visible(value);
                }
                LITERALS.iter().any(|name| key.unraw() == name).then(|| this.keyed(tokens))?
            }
            [TokenTree::Ident(key), TokenTree::Group(list)] if key.unraw() == "define" => {
                let list = with_contents(list, this.each(list.stream(), |this, _, tokens| this.keyed(tokens)));
                Some(quote!(#key #list))
            }
            // No constant can hold the list of a set.
            _ => (number == 0 && !(this.kind == Macro::Set && is_constant(tokens))).then(|| this.literal(tokens, 0))?,
        })
    }

    /// The same after the `$crate,` of a wrapping macro.
    fn rooted(&mut self, input: TokenStream) -> TokenStream {
        let (root, arguments) = split_root(input);
        let arguments = self.arguments(arguments);
        self.root = root.clone();
        quote!(#root, #arguments)
    }

    /// Rewrites the attributes of an item, and with `deep` those of its variants.
    fn item(&mut self, item: TokenStream, deep: bool) -> TokenStream {
        let rewrite = |token: TokenTree| {
            let TokenTree::Group(group) = &token else { return token };
            let contents = match (group.delimiter(), &flatten(group.stream())[..]) {
                (Delimiter::Bracket, [TokenTree::Ident(name), TokenTree::Group(list)]) => {
                    let list = match name.unraw().to_string().as_str() {
                        "tdfa" => with_contents(list, self.arguments(list.stream())),
                        stream::ATTRIBUTE => with_contents(list, self.rooted(list.stream())),
                        _ => return token,
                    };
                    quote!(#name #list)
                }
                (Delimiter::Brace, _) if deep => self.item(group.stream(), false),
                _ => return token,
            };
            with_contents(group, contents)
        };
        item.into_iter().map(rewrite).collect()
    }
}

/// The `input` of `kind` with what `replace` gives for each constant, and the path of the `tdfa` crate.
pub fn rewrite(
    kind: Macro,
    input: TokenStream,
    replace: &mut dyn FnMut(&[TokenTree]) -> TokenTree,
) -> Option<(TokenStream, TokenStream)> {
    let mut rewriter = Rewriter { kind, replace, root: default_root() };
    let rewritten = match kind {
        Macro::Resume | Macro::NotAPattern | Macro::Unicode => return None,
        // The derive that it writes will see them.
        Macro::Stream if stream::is_item(&input) => return None,
        Macro::Parse | Macro::Lexer | Macro::StreamPattern => rewriter.item(input, true),
        Macro::Pattern => {
            let declaration = Declaration::parse(input).ok()?;
            rewriter.root = declaration.root.clone();
            declaration.with_value(rewriter.literal(&declaration.value, 0)?)
        }
        _ => rewriter.rooted(input),
    };
    Some((rewritten, rewriter.root))
}
