//! `stream!`, as an expression and as an item.
//!
//! The item becomes a struct with a hidden derive. So rustc applies the struct's attributes first,
//! and one that `cfg` removes takes its implementation with it.

use crate::{
    emit,
    job::{Job, split_root},
    tokens::{flatten, is_punct},
};
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::{DeriveInput, Error, Result};
use tdfa_compiler::{
    program::Program,
    request::{Target, Usage},
};

/// The attribute in which `stream!(struct …)` passes its pattern and options to the hidden derive.
pub const ATTRIBUTE: &str = "__tdfa_stream";

/// The implementation of `StreamPattern` for `name`.
fn implementation(root: &TokenStream, name: &TokenStream, job: &Job, program: &Program) -> TokenStream {
    let (items, side_items, names) = (
        emit::module(root, &emit::tables::statics(program)),
        job.side_items(&program.warnings),
        emit::tokens(&emit::names(program)),
    );
    let (count, text, table_bytes) = (program.groups[0].len(), job.request.text, program.table_bytes());
    let (registers, scratch) = (program.captures().written.registers, program.captures().written.scratch);
    let groups = program.captures().groups.only().iter().map(|group| emit::tokens(&format!("{group:?}")));
    let (machine, machine_name) =
        (emit::tokens(&emit::tables::machine_type(program, program.captures())), emit::tokens(&emit::tables::name(0)));
    let (behind, contexts) =
        (program.behind, emit::tables::contexts(program, 0).map(|name| format!("&__tdfa::{name}")));
    let contexts = emit::tokens(&emit::option(contexts));
    let [at_start, anywhere] = program.beyond_ascii;
    let filters = program.idle.as_ref().map(|_| {
        quote!(const FILTERS: #root::__private::Option<&'static #root::__private::StreamFilters<'static>> = #root::__private::Some(&__tdfa::STREAM_FILTERS);)
    });
    let (lazy_type, lazy) = match program.lazy {
        Some(_) => (quote!(&'static #root::__private::Lazy<'static>), quote!(&__tdfa::LAZY)),
        None => (quote!(()), quote!(())),
    };
    quote! {
        mod __tdfa {
            #items
            #side_items
        }

        impl #root::StreamPattern for #name {
            type Spans = #root::Spans<#count>;
            type Machine = #root::__private::#machine;
            type Memory = #root::__private::Memory<#registers, #scratch>;
            const TABLE_BYTES: ::core::primitive::usize = #table_bytes;
            const MACHINE: &'static Self::Machine = &__tdfa::#machine_name;
            const LOOK_BEHIND: ::core::primitive::usize = #behind;
            const CONTEXTS: #root::__private::Option<&'static #root::__private::Contexts<'static>> = #root::__private::#contexts;
            #filters
            type Lazy = #lazy_type;
            const LAZY: Self::Lazy = #lazy;
            const TEXT: ::core::primitive::bool = #text;
            const BEYOND_ASCII: [::core::primitive::bool; 2] = [#at_start, #anywhere];
            const GROUPS: &'static [#root::__private::Group] = &[#(#root::__private::#groups),*];
            const NAMES: #root::__private::Names = #names;
        }
    }
}

fn expression(root: &TokenStream, target: Target, arguments: TokenStream) -> Result<TokenStream> {
    let job = Job::single(Usage::Stream, target, arguments)?;
    let program = job.compile()?;
    let implementation = implementation(root, &quote!(Pattern), &job, &program);
    Ok(quote! {{
        struct Pattern;
        #implementation
        #root::Stream::<Pattern>::new()
    }})
}

fn is_struct(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(word) if word == "struct")
}

pub fn is_item(input: &TokenStream) -> bool {
    flatten(input.clone()).iter().any(is_struct)
}

pub fn expand(input: TokenStream, target: Target) -> Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let tokens = flatten(arguments.clone());
    let Some(keyword) = tokens.iter().position(is_struct) else {
        return expression(&root, target, arguments);
    };
    match tokens.split_at(keyword) {
        (head, [keyword, name @ TokenTree::Ident(_), equals, arguments @ ..]) if is_punct(equals, '=') => {
            let last_attribute = head.iter().rposition(|token| is_punct(token, '#'));
            let (attributes, visibility) = head.split_at(last_attribute.map_or(0, |at| head.len().min(at + 2)));
            Ok(quote! {
                #(#attributes)*
                #[derive(#root::__macros::StreamPattern)]
                #[__tdfa_stream(#root, #(#arguments)*)]
                #(#visibility)* #keyword #name {}
            })
        }
        _ => Err(Error::new(tokens[keyword].span(), "expected `struct Name = \"pattern\"`")),
    }
}

/// The derive on the struct that [`expand`] writes.
pub fn derive(input: TokenStream, target: Target) -> Result<TokenStream> {
    let DeriveInput { attrs, mut ident, .. } = syn::parse2(input)?;
    let attribute = attrs.iter().find(|attribute| attribute.path().is_ident(ATTRIBUTE));
    let attribute = attribute.ok_or_else(|| Error::new(ident.span(), "write `stream!(struct Name = \"pattern\")`"))?;
    let (root, arguments) = split_root(attribute.meta.require_list()?.tokens.clone());
    let job = Job::single(Usage::Stream, target, arguments)?;
    let program = job.compile()?;
    // With the derive's span, this use of a deprecated struct is not held against the user.
    ident.set_span(Span::call_site().located_at(ident.span()));
    let implementation = implementation(&root, &quote!(#ident), &job, &program);
    let allowed = attrs.iter().filter(|attribute| attribute.path().is_ident("allow"));
    Ok(quote!(#(#allowed)* const _: () = { #implementation };))
}
