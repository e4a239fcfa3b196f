//! A request to the compiler, with the literal that each of its sources came from.

use crate::{arguments::Arguments, literal::Literal, options::Common};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::{Error, Result};
use tdfa_compiler::{
    diagnostic::{Diagnostic, Warning},
    program::Program,
    request::{Options, Request, Rule, Target, Usage},
    source::SourceId,
};

pub struct Job {
    pub request: Request,
    literals: Vec<Literal>,
    /// For the files that any of them came from.
    watches: TokenStream,
}

impl Job {
    /// `text` is the kind of the first pattern, which all the others must share.
    pub fn new(usage: Usage, target: Target, text: bool, common: Common) -> Self {
        let request = Request {
            usage,
            text,
            sources: Vec::new(),
            rules: Vec::new(),
            options: Options { target, ..common.options },
        };
        let mut job = Self { request, literals: Vec::new(), watches: common.watches };
        for (source, literal) in common.abbreviations {
            job.request.sources.push(source);
            job.literals.push(literal);
        }
        job
    }

    /// The job for a pattern and its options.
    pub fn single(usage: Usage, target: Target, arguments: TokenStream) -> Result<Self> {
        let Arguments { pattern, settings } = Arguments::parse(arguments, true)?;
        let mut common = Common::default();
        settings.iter().try_for_each(|setting| common.apply(setting, &[]))?;
        let mut job = Self::new(usage, target, pattern.as_ref().is_none_or(|pattern| pattern.text), common);
        if let Some(literal) = pattern {
            let source = job.add(&literal, &literal.pattern())?;
            job.request.rules.push(Rule::new(source));
        }
        Ok(job)
    }

    pub fn add(&mut self, literal: &Literal, pattern: &str) -> Result<SourceId> {
        if literal.text != self.request.text {
            let wanted = if self.request.text { "a string" } else { "a byte string" };
            return Err(Error::new(
                literal.span_at(0),
                format!("the first pattern is {wanted}, so this must be one too"),
            ));
        }
        self.watches.extend(literal.watches.clone());
        self.literals.push(literal.clone());
        Ok(self.request.add_source(pattern, None))
    }

    fn span(&self, diagnostic: &Diagnostic) -> Span {
        self.literals[diagnostic.place.source.0].span_at(diagnostic.place.start)
    }

    pub fn error(&self, diagnostic: &Diagnostic) -> Error {
        Error::new(self.span(diagnostic), self.request.render(diagnostic))
    }

    pub fn compile(&self) -> Result<Program> {
        tdfa_compiler::compile(&self.request).map_err(|diagnostic| self.error(&diagnostic))
    }

    /// Items that raise `warnings`, and that watch the files which were read. On stable Rust a macro can
    /// warn only by using something deprecated.
    pub fn side_items<'w>(&self, warnings: impl IntoIterator<Item = &'w Warning>) -> TokenStream {
        let warning = |(_, diagnostic): &Warning| {
            let (note, used) = (self.request.render(diagnostic), Ident::new("Warning", self.span(diagnostic)));
            quote! { const _: () = { #[deprecated(note = #note)] struct #used; let _ = #used; }; }
        };
        warnings.into_iter().map(warning).chain([self.watches.clone()]).collect()
    }

    /// The type that the patterns search.
    pub fn haystack(&self, root: &TokenStream) -> TokenStream {
        if self.request.text { quote!(#root::__private::Text) } else { quote!(#root::__private::Bytes) }
    }
}

/// Splits the `$crate,` that the wrapping macros put first from what the user wrote.
pub fn split_root(input: TokenStream) -> (TokenStream, TokenStream) {
    let mut tokens = input.into_iter();
    (tokens.next().into_iter().collect(), tokens.skip(1).collect())
}

/// The path of the `tdfa` crate for the derives and `#[pattern]`, which have no `$crate`, unless `crate = …` gives
/// another.
pub fn default_root() -> TokenStream {
    quote!(::tdfa)
}
