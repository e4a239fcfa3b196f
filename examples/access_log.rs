//! Summarises a web server's access log, in the common or the combined format.
//!
//! ```text
//! cargo run --release --example access_log              a built-in sample
//! cargo run --release --example access_log -- FILE      a file
//! cargo run --release --example access_log < FILE       standard input
//! ```

use std::{
    collections::HashMap,
    fs::File,
    io::{self, BufRead, BufReader, IsTerminal, Read, Write},
    process::ExitCode,
};
use tdfa::{bytes::Regex, tdfa};

static REQUEST: Regex<5> = tdfa!(
    br#"(?x) ^ (?<client> \S+ ) \s+ \S+ \s+ [^\[]+ \[ [^\]]+ \] \s+
        " (?: [A-Z]+ \x20 (?<path> (?: [^\x20"?\\] | \\. )+ ) )? (?&quoted) " \s+
        (?<status> [0-9]{3} ) \s+ (?: (?<size> [0-9]{1,18} ) | - )
        (?: \s+ " (?&quoted) " \s+ " (?&quoted) " (?: \s .* )? )? $"#,
    define(quoted = r#"(?:[^"\\]|\\.)*"#)
);

const SAMPLE: &str = r#"192.0.2.7 - - [21/Dec/2026:08:15:42 +0000] "GET / HTTP/1.1" 200 5120 "-" "curl/8.5.0"
192.0.2.7 - - [21/Dec/2026:08:15:43 +0000] "GET /manual?page=2 HTTP/1.1" 200 20480 "-" "curl/8.5.0"
198.51.100.4 - admin [21/Dec/2026:08:16:01 +0000] "POST /login HTTP/1.1" 302 -
198.51.100.4 - - [21/Dec/2026:08:16:02 +0000] "GET /manual HTTP/1.1" 304 0 "/login" "Mozilla/5.0"
203.0.113.9 - - [21/Dec/2026:08:17:30 +0000] "GET /missing HTTP/1.1" 404 153 "-" "Mozilla/5.0"
203.0.113.9 - - [21/Dec/2026:08:17:3
"#;

/// How many entries of each ranking, and how many lines that do not parse, are shown.
const SHOWN: usize = 5;

#[derive(Default)]
struct Summary {
    requests: u64,
    bytes: u128,
    /// Counts by status, path and client.
    counts: [HashMap<String, u64>; 3],
    unparsed: u64,
    first_unparsed: Vec<u64>,
}

impl Summary {
    fn add(&mut self, number: u64, line: &[u8]) {
        // Stray bytes and byte-order marks, which joined files have in the middle, are dropped.
        let clean: String = line.utf8_chunks().flat_map(|chunk| chunk.valid().split('\u{feff}')).collect();
        let line = clean.trim_matches(|c: char| c.is_whitespace() || c == '\u{1a}');
        let Some(caps) = REQUEST.captures(line.as_bytes()) else {
            if !line.is_empty() {
                self.unparsed += 1;
                self.first_unparsed.extend(Some(number).filter(|_| self.unparsed <= SHOWN as u64));
            }
            return;
        };
        let field = |name| caps.name(name).and_then(|group| line.get(group.range())).unwrap_or("-");
        self.requests += 1;
        self.bytes += field("size").parse::<u128>().unwrap_or(0);
        for (counts, name) in self.counts.iter_mut().zip(["status", "path", "client"]) {
            *counts.entry(field(name).to_owned()).or_default() += 1;
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let [requests, bytes] = [self.requests.into(), self.bytes].map(|count| if count == 1 { "" } else { "s" });
        writeln!(out, "{} request{requests}, {} byte{bytes} sent", self.requests, self.bytes)?;
        for (counts, (title, shown)) in
            self.counts.iter().zip([("Statuses", usize::MAX), ("Top paths", SHOWN), ("Top clients", SHOWN)])
        {
            let mut ranked: Vec<_> = counts.iter().collect();
            ranked.sort_by(|one, other| other.1.cmp(one.1).then(one.0.cmp(other.0)));
            writeln!(out, "\n{title}")?;
            ranked
                .iter()
                .take(shown)
                .try_for_each(|(key, count)| writeln!(out, "{count:>8}  {}", key.escape_debug()))?;
        }
        let numbers: Vec<String> = self.first_unparsed.iter().map(u64::to_string).collect();
        match self.unparsed {
            0 => writeln!(out, "\nEvery line parsed"),
            1 => writeln!(out, "\n1 line did not parse: line {}", numbers[0]),
            count => writeln!(
                out,
                "\n{count} lines did not parse: lines {}{}",
                numbers.join(", "),
                if count > SHOWN as u64 { ", …" } else { "" }
            ),
        }
    }
}

/// Why input that starts with `head` cannot be read as lines of text, if it cannot.
fn foreign_encoding(head: &[u8]) -> Option<&'static str> {
    match head {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => {
            Some("it is UTF-32; convert it first, with `iconv -f UTF-32 -t UTF-8`")
        }
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("it is UTF-16; convert it first, with `iconv -f UTF-16 -t UTF-8`"),
        [1..=0xFF, 0, 1..=0xFF, 0, ..] => Some("it is UTF-16; convert it first, with `iconv -f UTF-16LE -t UTF-8`"),
        [0, 1..=0xFF, 0, 1..=0xFF, ..] => Some("it is UTF-16; convert it first, with `iconv -f UTF-16BE -t UTF-8`"),
        [0x1F, 0x8B, ..] => Some("it is compressed; pipe it through `gzip -dc`"),
        _ => None,
    }
}

/// Nothing if the input is empty.
fn summarise(mut input: impl Read) -> io::Result<Option<Summary>> {
    let mut head = Vec::new();
    input.by_ref().take(4).read_to_end(&mut head)?;
    if let Some(reason) = foreign_encoding(&head) {
        return Err(io::Error::other(reason));
    }
    let (mut summary, mut number) = (Summary::default(), 0);
    for line in BufReader::new(head.chain(input)).split(b'\n') {
        // A carriage return ends a line too, alone or before the line feed.
        let line = line?;
        for line in line.strip_suffix(b"\r").unwrap_or(&line).split(|&byte| byte == b'\r') {
            number += 1;
            summary.add(number, line);
        }
    }
    Ok((number > 0).then_some(summary))
}

fn run() -> Result<Summary, String> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let from_input = || summarise(io::stdin().lock()).map_err(|error| format!("cannot read standard input: {error}"));
    let summary = match arguments.as_slice() {
        [] => match if io::stdin().is_terminal() { None } else { from_input()? } {
            None => {
                eprintln!("No log was given, so this is a built-in sample.\n");
                summarise(SAMPLE.as_bytes()).map_err(|error| error.to_string())?
            }
            summary => summary,
        },
        [dash] if dash == "-" => from_input()?,
        [path] => {
            File::open(path).and_then(summarise).map_err(|error| format!("cannot read {}: {error}", path.display()))?
        }
        _ => return Err("usage: access_log [FILE]".to_owned()),
    };
    Ok(summary.unwrap_or_default())
}

fn main() -> ExitCode {
    match run().map(|summary| summary.write(&mut io::stdout().lock())) {
        Err(message) => eprintln!("error: {message}"),
        Ok(Err(error)) if error.kind() != io::ErrorKind::BrokenPipe => {
            eprintln!("error: cannot write the summary: {error}")
        }
        Ok(_) => return ExitCode::SUCCESS,
    }
    ExitCode::FAILURE
}

#[cfg(test)]
mod tests {
    use super::*;

    fn report(log: &[u8]) -> String {
        let mut out = Vec::new();
        summarise(log).unwrap().unwrap().write(&mut out).unwrap();
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn the_sample_is_summarised_and_its_cut_line_reported() {
        let report = report(SAMPLE.as_bytes());
        assert!(report.starts_with("5 requests, 25753 bytes sent\n\nStatuses\n       2  200\n"), "{report}");
        assert!(
            report.contains("Top paths\n       2  /manual\n") && report.ends_with("1 line did not parse: line 6\n"),
            "{report}"
        );
    }

    #[test]
    fn marks_line_ends_and_blank_lines_change_nothing() {
        for log in [
            format!("\u{feff}{SAMPLE}"),
            SAMPLE.replace('\n', "\r\n"),
            SAMPLE.replace('\n', "\r"),
            format!("{SAMPLE}\n \t\r\n"),
        ] {
            assert_eq!(report(log.as_bytes()), report(SAMPLE.as_bytes()), "{log:?}");
        }
        assert_eq!(
            report(SAMPLE.replace('\n', "\n\n").as_bytes()),
            report(SAMPLE.as_bytes()).replace("line 6", "line 11")
        );
    }

    #[test]
    fn a_stray_byte_anywhere_changes_nothing() {
        for (before, after) in (0..=SAMPLE.len()).map(|at| SAMPLE.as_bytes().split_at(at)) {
            assert_eq!(report(&[before, b"\xff", after].concat()), report(SAMPLE.as_bytes()));
        }
    }

    #[test]
    fn escaped_quotes_and_garbled_requests_parse() {
        let log = b"::1 - - [t] \"\\x16\\x03\" 400 0 \"-\" \"a \\\"b\\\"\"\n::1 - John Doe [t] \"GET /a\\\"b HTTP/1.0\" 200 7";
        assert!(report(log).starts_with("2 requests, 7 bytes sent"));
    }

    #[test]
    fn utf16_is_named_with_or_without_a_mark() {
        for (mark, order) in ["", "\u{feff}"]
            .into_iter()
            .flat_map(|mark| [u16::to_le_bytes, u16::to_be_bytes].map(|order| (mark, order)))
        {
            let log: Vec<u8> = format!("{mark}{SAMPLE}").encode_utf16().flat_map(order).collect();
            assert!(summarise(&log[..]).is_err_and(|error| error.to_string().contains("UTF-16")));
        }
    }
}
