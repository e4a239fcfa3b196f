//! The targets that do without some tables, as conditions for `cfg`.

use super::aligned;

/// The tests' `cfg` makes every target count as bare metal, as it does in the runtime.
const FORCED: bool = cfg!(tdfa_bare_metal);
pub const BARE_METAL: &str = if FORCED { "all()" } else { r#"target_os = "none""# };
pub const NARROW: &str = r#"target_pointer_width = "16""#;
pub const SMALL: &str = if FORCED { "all()" } else { r#"any(target_os = "none", target_pointer_width = "16")"# };

/// A table that is only there for speed. It is empty on the targets that are too `small` for it.
pub fn optional(table: &[u8], small: &str) -> String {
    if table.is_empty() {
        return "&[]".to_owned();
    }
    let table = aligned(table);
    format!("{{ #[cfg(not({small}))] const TABLE: &[u8] = {table}; #[cfg({small})] const TABLE: &[u8] = &[]; TABLE }}")
}
