//! The tables of the Unicode properties that all patterns share.

use crate::emit;
use proc_macro2::TokenStream;
use tdfa_compiler::expression::unicode::Property;

/// A static for each. The linker drops those that no pattern names.
pub fn expand() -> TokenStream {
    let mut items = String::new();
    for property in Property::all() {
        let table = property.table();
        items += &format!("pub static {}: [u8; {}] = *{};", property.name(), table.len(), emit::bytes(table));
    }
    emit::tokens(&items)
}
