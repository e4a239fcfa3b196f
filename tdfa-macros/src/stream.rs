//! `stream!`, as an expression and as an item.

use crate::{
    emit,
    job::{Job, split_root},
    literal::{flatten, is_punct},
};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Error, Result};
use tdfa_compiler::request::Usage;

/// The implementation of `StreamPattern` for `name`.
fn implementation(root: &TokenStream, name: &TokenStream, arguments: TokenStream) -> Result<TokenStream> {
    let job = Job::single(Usage::Stream, arguments)?;
    let program = job.compile()?;
    let (tables, warnings, names) = (emit::tables::all(&program, root), job.warnings(&program), emit::names(&program));
    let (count, text, table_bytes) = (program.groups[0].len(), job.request.text, program.table_bytes());
    let (registers, scratch) = (program.captures().registers, program.captures().scratch);
    let groups =
        program.captures().groups[0].iter().map(|group| emit::tables::group(group, &quote!(#root::__private::)));
    let machine = emit::tables::machine_type(program.captures());
    Ok(quote! {
        mod __tdfa {
            #tables
            #warnings
        }

        impl #root::StreamPattern for #name {
            type Spans = #root::Spans<#count>;
            type Machine = #root::__private::#machine<'static>;
            type Memory = #root::__private::Memory<#registers, #scratch>;
            const TABLE_BYTES: ::core::primitive::usize = #table_bytes;
            const MACHINE: &'static Self::Machine = &__tdfa::TABLES_0;
            const TEXT: ::core::primitive::bool = #text;
            const GROUPS: &'static [#root::__private::Group] = &[#(#groups),*];
            const NAMES: #root::__private::Names = #names;
        }
    })
}

pub fn expand(input: TokenStream) -> Result<TokenStream> {
    let (root, arguments) = split_root(input);
    let tokens = flatten(arguments.clone());
    let Some(keyword) = tokens.iter().position(|token| matches!(token, TokenTree::Ident(word) if word == "struct"))
    else {
        let implementation = implementation(&root, &quote!(Pattern), arguments)?;
        return Ok(quote! {{
            struct Pattern;
            #implementation
            #root::Stream::<Pattern>::new()
        }});
    };
    match tokens.split_at(keyword) {
        (head, [keyword, name @ TokenTree::Ident(_), equals, arguments @ ..]) if is_punct(equals, '=') => {
            let implementation = implementation(&root, &quote!(#name), arguments.iter().cloned().collect())?;
            Ok(quote! {
                #(#head)* #keyword #name {}
                const _: () = { #implementation };
            })
        }
        _ => Err(Error::new(tokens[keyword].span(), "expected `struct Name = \"pattern\"`")),
    }
}
