//! What the macros write, for a person to read and for a change to show in. Each table is cut down to its length.

#[path = "../../tests/support/snapshots.rs"]
mod snapshots;

use proc_macro2::TokenStream;
use quote::quote;
use syn::{LitByteStr, visit_mut::VisitMut};
use tdfa_codegen::{Macro, Target};

struct Shorten;

impl VisitMut for Shorten {
    fn visit_lit_byte_str_mut(&mut self, table: &mut LitByteStr) {
        *table = LitByteStr::new(format!("{} bytes", table.value().len()).as_bytes(), table.span());
    }
}

fn assert_expands(name: &str, called: Macro, target: Target, input: TokenStream) {
    let expansion = called.try_expand(input, target).unwrap();
    let is_item = matches!(called, Macro::Parse | Macro::Lexer);
    let mut file = syn::parse2(if is_item { expansion } else { quote!(fn call() -> _ #expansion) }).unwrap();
    Shorten.visit_file_mut(&mut file);
    snapshots::assert_snapshot(&format!("{name}.txt"), &prettyplease::unparse(&file));
}

#[test]
fn a_search_is_a_constant_plan_for_the_driver() {
    assert_expands("search", Macro::Tdfa, Target::Hosted, quote!(tdfa, r"(\w+)@(\w+)"));
}

#[test]
fn a_record_has_shortcuts_that_bare_metal_leaves_out() {
    let input = quote!(tdfa, br"^\+CSQ: ([0-9]+),([0-9]+)$",);
    assert_expands("record", Macro::Captures, Target::Hosted, input.clone());
    assert_expands("record-on-bare-metal", Macro::Captures, Target::BareMetal, input);
}

#[test]
fn a_set_has_a_plan_for_each_pattern_that_is_more_than_a_word() {
    assert_expands("set", Macro::Set, Target::Hosted, quote!(tdfa, ["WARNING", "ERROR", "code=([0-9]+)"]));
}

#[test]
fn a_stream_names_its_tables_in_a_trait() {
    assert_expands("stream", Macro::Stream, Target::Hosted, quote!(tdfa, b"serial=([0-9]+);"));
}

#[test]
fn a_lexer_has_an_arm_for_each_token_with_a_field() {
    let input = quote! {
        #[tdfa(skip = " +", optimize = size)]
        enum Token {
            #[tdfa(literal = "+")] Plus,
            #[tdfa("[0-9]+")] Number(u32),
        }
    };
    assert_expands("lexer", Macro::Lexer, Target::Hosted, input);
}
