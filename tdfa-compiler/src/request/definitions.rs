//! Reads a file of abbreviations, for `define_from` and `--define-from`.
//!
//! A line is a name, spaces or tabs, and a pattern. Users keep such files, so whatever this has once
//! taken must keep its meaning.

use crate::{
    budget::MAX_FILE_BYTES,
    diagnostic::printable,
    source::{Source, is_name},
};
use std::{fs::File, io::Read, path::Path};

const BLANKS: [char; 2] = [' ', '\t'];

/// The bytes of a file or a pipe that a pattern or its abbreviations come from.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let read = || {
        let mut bytes = Vec::new();
        File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > MAX_FILE_BYTES {
            return Err(std::io::Error::other(format!("it has more than the limit of {MAX_FILE_BYTES} bytes")));
        }
        Ok(bytes)
    };
    read().map_err(|error| format!("cannot read `{}`: {error}", printable(&path.to_string_lossy())))
}

/// `file:line`, for the line in which `before` ends.
fn origin(file: &str, before: &[u8]) -> String {
    let ends = |(at, byte): &(usize, &u8)| **byte == b'\n' || (**byte == b'\r' && before.get(at + 1) != Some(&b'\n'));
    format!("{file}:{}", before.iter().enumerate().filter(ends).count() + 1)
}

/// `bytes` as text. An error calls them `file`.
pub fn decode<'b>(bytes: &'b [u8], file: &str) -> Result<&'b str, String> {
    let file = &printable(file);
    // Without a byte-order mark, the zeros beside ASCII give it away.
    if matches!(bytes, [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] | [0, _, ..] | [_, 0, _, 0, ..]) {
        return Err(format!("{file}:1: the file is UTF-16 or UTF-32, not UTF-8\nhelp: save it as UTF-8"));
    }
    str::from_utf8(bytes).map_err(|error| {
        let (before, rest) = bytes.split_at(error.valid_up_to());
        format!("{}: the byte 0x{:02X} is not UTF-8\nhelp: save the file as UTF-8", origin(file, before), rest[0])
    })
}

/// Without the blanks at its end, but for one that a backslash escapes.
fn trimmed(pattern: &str) -> &str {
    let bare = pattern.trim_end_matches(BLANKS);
    let backslashes = bare.len() - bare.trim_end_matches('\\').len();
    &pattern[..pattern.len().min(bare.len() + backslashes % 2)]
}

/// The abbreviations in `bytes`, each of which has `file` and its line as its origin.
pub fn parse(bytes: &[u8], file: &str) -> Result<Vec<Source>, String> {
    let (text, mut sources) = (decode(bytes, file)?.replace("\r\n", "\n"), Vec::new());
    for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
        // Files that have been joined have a byte-order mark for each.
        let line = line.trim_start_matches(['\u{FEFF}', ' ', '\t']);
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let origin = format!("{}:{number}", printable(file));
        let (name, pattern) = line.split_once(BLANKS).unwrap_or((line, ""));
        let (shown, pattern) =
            (name.escape_debug().take(60).collect::<String>(), trimmed(pattern.trim_start_matches(BLANKS)));
        let fault = if !is_name(name) {
            format!(
                "`{shown}` cannot be the name of an abbreviation\nhelp: a line is a name of letters, digits and `_`, then spaces or tabs, then the pattern"
            )
        } else if pattern.is_empty() {
            format!("`{shown}` has no pattern\nhelp: write it after the name and a space; the empty pattern is `(?:)`")
        } else {
            sources.push(Source { text: pattern.to_owned(), name: Some(name.to_owned()), origin: Some(origin) });
            continue;
        };
        return Err(format!("{origin}: {fault}"));
    }
    Ok(sources)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(bytes: &[u8]) -> Result<Vec<String>, String> {
        let shown = |Source { text, name, origin }| format!("{} {}=<{text}>", origin.unwrap(), name.unwrap());
        Ok(parse(bytes, "f")?.into_iter().map(shown).collect())
    }

    #[test]
    fn how_a_file_is_saved_changes_nothing() {
        let plain = "# é\nA a b#\n\nB_2 [\t]é\\ \nC \\\\\n";
        let expected = ["f:2 A=<a b#>", "f:4 B_2=<[\t]é\\ >", "f:5 C=<\\\\>"].map(str::to_owned).to_vec();
        for variant in [
            plain.to_owned(),
            plain.trim_end().to_owned(),
            format!("\u{FEFF}{}\n \t\n\u{A0}\n", plain.replace("\nC", "\n\u{FEFF}C")),
            plain.replace('\n', "\r\n"),
            plain.replace('\n', "\r"),
            plain.replace('\n', " \t\r\n\t "),
            plain.replace("A ", "A\t \t").replace("C ", "C\t"),
        ] {
            assert_eq!(read(variant.as_bytes()).as_ref(), Ok(&expected), "{variant:?}");
        }
        assert_eq!(read(b""), Ok(Vec::new()));
    }

    #[test]
    fn an_error_has_the_file_the_line_and_the_cause() {
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        for text in ["\u{FEFF}A a\n", "A a\n"] {
            for bytes in [wide(text, u16::to_le_bytes), wide(text, u16::to_be_bytes)] {
                assert!(read(&bytes).unwrap_err().starts_with("f:1: the file is UTF-16"));
            }
        }
        for (bytes, start) in [
            (&b"A a\r\nB \t\r\n"[..], "f:2: `B` has no pattern"),
            (b"\n\nB", "f:3: `B` has no pattern"),
            (b"A=a", "f:1: `A=a` cannot be the name"),
            (b"A\xC2\xA0a b", "f:1: `A\\u{a0}a` cannot be the name"),
            (b"A a\r\n\rB \xE9\n", "f:3: the byte 0xE9 is not UTF-8"),
        ] {
            assert!(read(bytes).is_err_and(|error| error.starts_with(start)), "{start}: {:?}", read(bytes));
        }
    }
}
