//! Texts that are kept in `tests/snapshots` of a crate. `TDFA_SNAPSHOTS=overwrite` records them anew.

use std::{env, fs, path::Path};

pub fn assert_snapshot(name: &str, text: &str) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots").join(name);
    if env::var("TDFA_SNAPSHOTS").is_ok_and(|value| value == "overwrite") {
        fs::write(&path, text).unwrap();
    }
    assert_eq!(text, fs::read_to_string(path).unwrap(), "{name}");
}
