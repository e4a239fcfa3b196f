//! The inputs of the sweep.

use crate::calls::{Call, Haystacks};
use std::{fs, path::Path};

const COMMON: [&str; 5] = ["access.txt", "service.log", "sherlock.txt", "veryl.vl", "subtitles-ru.txt"];
const COMMON_BYTES: usize = 100_000;
const RECORDS_BYTES: usize = 30_000;

/// One way of calling a pattern on one input.
pub struct Run {
    pub name: String,
    pub call: Call,
    pub haystacks: Haystacks,
    pub bytes: usize,
}

impl Run {
    fn new(name: String, call: Call, input: &'static str) -> Self {
        let haystacks = Haystacks::new(input.as_bytes(), call != Call::FindAll, true).expect("lines of text are text");
        Self { name, call, haystacks, bytes: input.len() }
    }

    /// `captures` on each of a format's own `lines`, repeated.
    pub fn of_records(lines: &[&str]) -> Self {
        let once = lines.join("\n") + "\n";
        let repeats = RECORDS_BYTES.div_ceil(once.len());
        let text: Vec<&str> = lines.iter().map(|&line| &*line.to_owned().leak()).collect::<Vec<_>>().repeat(repeats);
        let haystacks = Haystacks { bytes: text.iter().map(|line| line.as_bytes()).collect(), text };
        Self { name: "captures".to_owned(), call: Call::Captures, haystacks, bytes: repeats * once.len() }
    }

    /// The [`calls`](Self::calls) on each of the common inputs in `folder`.
    pub fn common(folder: &Path) -> Result<Vec<Self>, String> {
        let mut runs = Vec::new();
        for file in COMMON {
            let text = fs::read_to_string(folder.join(file)).map_err(|error| format!("cannot read {file}: {error}"))?;
            runs.extend(Self::calls(file, text.replace('\r', "").leak()));
        }
        Ok(runs)
    }

    /// Three calls on the first whole lines of `text`.
    pub fn calls(file: &str, text: &'static str) -> [Self; 3] {
        let text = &text[..text.floor_char_boundary(COMMON_BYTES)];
        let text = &text[..text.rfind('\n').map_or(text.len(), |last| last + 1)];
        let calls = [("is_match", Call::IsMatch), ("captures", Call::Captures), ("find_iter", Call::FindAll)];
        calls.map(|(name, call)| Self::new(format!("{name} on {file}"), call, text))
    }
}
