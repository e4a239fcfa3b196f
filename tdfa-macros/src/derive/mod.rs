//! What the two derives share: attributes on the type, and the shape of the implementation.

mod fields;
pub mod lexer;
pub mod parse;
mod root;
mod types;

use crate::{
    arguments::{Arguments, Setting},
    emit,
    job::Job,
    options::{self, Common},
};
use fields::Constructor;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, DeriveInput, Fields, Lifetime, Result, ext::IdentExt};
use tdfa_compiler::program::Program;

/// The arguments of each `#[tdfa(…)]`, and where it stands.
fn attributes(attributes: &[Attribute]) -> Result<Vec<(Arguments, Span)>> {
    let parse = |attribute: &Attribute| {
        let list = attribute.meta.require_list()?;
        Ok((Arguments::parse(list.tokens.clone(), false)?, list.path.segments[0].ident.span()))
    };
    let is_ours = |attribute: &&Attribute| attribute.path().get_ident().is_some_and(|name| name.unraw() == "tdfa");
    attributes.iter().filter(is_ours).map(parse).collect()
}

/// The inherent `function` with `error` inside the type of its result. rustc then says nothing about
/// the calls, so the cause stands alone. In the place of the whole type, `error` would count as `()`.
fn refusal(input: &DeriveInput, function: &TokenStream, error: &TokenStream) -> TokenStream {
    let (ident, (own, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    quote! {
        impl #own #ident #arguments #bounds {
            pub fn #function<__Haystack>(_: __Haystack) -> <[(); #error] as ::core::iter::IntoIterator>::Item { loop {} }
        }
    }
}

/// Runs a derive that adds the inherent `function`.
fn expand(
    input: TokenStream,
    function: TokenStream,
    derive: fn(&DeriveInput) -> Result<TokenStream>,
) -> Result<TokenStream> {
    let input = syn::parse2(input)?;
    Ok(derive(&input).unwrap_or_else(|error| refusal(&input, &function, &error.into_compile_error())))
}

/// The error for a setting on a variant that takes only the `known` ones.
fn misplaced(setting: &Setting, known: &[&str]) -> syn::Error {
    if options::NAMES.contains(&setting.name().as_str()) {
        return setting.error(format!(
            "`{}` applies to all variants, which share one automaton; put it on the enum",
            setting.key
        ));
    }
    setting.unknown(known)
}

/// The options on the type.
#[derive(Default)]
struct TypeOptions {
    common: Common,
    root: Option<TokenStream>,
    history_capacity: Option<usize>,
}

impl TypeOptions {
    fn apply(&mut self, setting: &Setting, others: &[&str]) -> Result<()> {
        match setting.name().as_str() {
            "crate" => match setting.value("::path")? {
                [TokenTree::Literal(quoted)] => {
                    Err(syn::Error::new(quoted.span(), "expected a path, without quotes: `crate = ::other::tdfa`"))
                }
                _ => setting.fill(&mut self.root, setting.expression()?),
            },
            "history_capacity" => setting.fill(&mut self.history_capacity, setting.number()?),
            _ => self.common.apply(setting, &[others, &["crate", "history_capacity"]].concat()),
        }
    }

    /// The options for the compiler, and the rest. Fields alone decide what is recorded.
    fn split(mut self, input: &DeriveInput) -> Result<(Common, Context<'_>)> {
        self.common.options.history = false;
        let path = self.root.map_or_else(root::find, Ok)?;
        let root = quote!(__tdfa_crate);
        let import = quote!(use #path as #root;);
        Ok((self.common, Context { input, root, import, history_capacity: self.history_capacity }))
    }
}

/// The value that a rule builds: a path such as `Self::Name`, and its fields.
struct Target<'i> {
    path: TokenStream,
    fields: &'i Fields,
}

struct Context<'i> {
    input: &'i DeriveInput,
    /// What the expansion calls the `tdfa` crate.
    root: TokenStream,
    /// Gives it that name. It is the only use of the crate's path, so a wrong one is one error.
    import: TokenStream,
    history_capacity: Option<usize>,
}

impl Context<'_> {
    /// Compiles the job. For each rule with a target, gives an expression that builds it from
    /// `__haystack`, `__mode` and `__registers`, as a `Result` with a `ParseError`.
    fn compile(&self, job: &Job, targets: &[Option<Target>]) -> Result<(Program, Vec<Option<TokenStream>>)> {
        let mut patterns = tdfa_compiler::parse(&job.request).map_err(|error| job.error(&error))?;
        let mut constructors = Vec::new();
        for (target, pattern) in targets.iter().zip(&mut patterns.rules) {
            constructors.push(target.as_ref().map(|target| Constructor::new(job, self, target, pattern)).transpose()?);
        }
        let program = tdfa_compiler::build(&job.request, &patterns).map_err(|error| job.error(&error))?;
        let emit = |(rule, constructor): (usize, &Option<Constructor>)| {
            constructor.as_ref().map(|constructor| constructor.emit(self, &program, rule))
        };
        let values = constructors.iter().enumerate().map(emit).collect();
        Ok((program, values))
    }

    /// The haystack's lifetime: the type's only one, or a new one that outlives any others.
    fn lifetime(&self) -> Lifetime {
        match self.input.generics.lifetimes().collect::<Vec<_>>()[..] {
            [only] => only.lifetime.clone(),
            _ => Lifetime::new("'__haystack", Span::call_site()),
        }
    }

    /// Implements the trait `name` with `items`, and adds the inherent function `function`, which
    /// calls the trait's and returns `result`.
    fn implement(
        &self,
        job: &Job,
        program: &Program,
        [name, function, result, items]: [TokenStream; 4],
        doc: &str,
    ) -> TokenStream {
        let (root, ident, lifetime) = (&self.root, &self.input.ident, self.lifetime());
        let (own, arguments, bounds) = self.input.generics.split_for_impl();
        let lifetimes: Vec<_> = self.input.generics.lifetimes().map(|parameter| &parameter.lifetime).collect();
        let fresh = (lifetimes.len() != 1).then(|| quote!(#lifetime: #(#lifetimes)+*,));
        // The type's own parameters, after their `<`.
        let rest: TokenStream =
            if self.input.generics.params.is_empty() { quote!(>) } else { quote!(#own).into_iter().skip(1).collect() };
        let (automata, side_items, haystack) =
            (emit::automata(program, root), job.side_items(&program.warnings), job.haystack(root));
        let import = &self.import;
        let implementation = quote! {
            const _: () = {
                #import

                mod __tdfa {
                    #import
                    #automata
                    #side_items
                }

                #[automatically_derived]
                impl <#fresh #rest #root::#name<#lifetime> for #ident #arguments #bounds {
                    type Haystack = #haystack;
                    #items
                }

                impl #own #ident #arguments #bounds {
                    #[doc = #doc]
                    #[inline]
                    pub fn #function<#fresh>(haystack: &#lifetime #haystack) -> #result {
                        <Self as #root::#name<#lifetime>>::#function(haystack)
                    }
                }
            };
        };
        job.where_it_fits(&program.error_on_16_bits, implementation, |error| refusal(self.input, &function, &error))
    }
}
