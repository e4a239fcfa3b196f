//! The crate's name in an editor, which expands macros in a server that has no compiler's command
//! line. Cargo is asked instead. No build depends on the answer.

use std::{
    env,
    ffi::OsString,
    path::{Path, PathBuf},
    process::Command,
    sync::Mutex,
    time::SystemTime,
};

/// The name for `tdfa` in the package at `manifest`, if `metadata` from cargo shows a rename.
///
/// A quote inside a JSON string is escaped, so the keys can be found as text.
fn rename_in(metadata: &str, manifest: &Path) -> Option<String> {
    let path = manifest.to_str()?.replace('\\', r"\\").replace('"', r#"\""#);
    let package = metadata.split_once(&format!(r#""manifest_path":"{path}""#))?.0;
    let dependency = package.rsplit_once(r#""dependencies":["#)?.1.split_once(r#"{"name":"tdfa","#)?.1;
    let rename = dependency.split_once(r#""rename":"#)?.1.strip_prefix('"')?.split_once('"')?.0;
    Some(rename.replace('-', "_"))
}

fn ask_cargo(manifest: &Path) -> Option<String> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| OsString::from("cargo")));
    cargo.args(["metadata", "--no-deps", "--offline", "--format-version=1", "--manifest-path"]).arg(manifest);
    rename_in(&String::from_utf8_lossy(&cargo.output().ok()?.stdout), manifest)
}

/// The new name for `tdfa` in the package in `folder`, if it has one.
///
/// Cargo is asked again only when the manifest has changed, since an editor expands at each key.
pub fn rename(folder: &Path) -> Option<String> {
    type Answer = ((PathBuf, SystemTime), Option<String>);
    static ANSWERS: Mutex<Vec<Answer>> = Mutex::new(Vec::new());

    let manifest = folder.join("Cargo.toml");
    let changed = manifest.metadata().ok()?.modified().ok()?;
    let (question, mut answers) = ((manifest, changed), ANSWERS.lock().ok()?);
    if let Some((_, answer)) = answers.iter().find(|known| known.0 == question) {
        return answer.clone();
    }
    let answer = ask_cargo(&question.0);
    answers.push((question, answer.clone()));
    answer
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cargo_tells_the_name_in_each_package() {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap();
        // The second round is answered from memory.
        for _ in 0..2 {
            assert_eq!(rename(&root.join("tests/library")).as_deref(), Some("re"));
            assert_eq!(rename(&root.join("tdfa-runtime")), None);
        }
    }
}
