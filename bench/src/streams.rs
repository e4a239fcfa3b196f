//! Streams that are fed 4 KiB at a time, beside `captures` on the same bytes in one slice.

use crate::{
    Settings,
    measure::{Contender, Tally, check, race},
    report::Results,
    workloads::{self, lengths},
};
use std::hint::black_box;
use tdfa::{Progress, Spans, Stream, StreamPattern};

const CHUNK: usize = 4096;

#[inline(always)]
fn feed<const N: usize>(mut stream: Stream<impl StreamPattern<Spans = Spans<N>>>, text: &str, tally: &mut Tally) {
    let mut answers = text.as_bytes().chunks(CHUNK).map(|chunk| stream.feed(chunk));
    let answer = answers.find(|progress| *progress != Progress::NeedMore).unwrap_or_else(|| stream.finish());
    if let Progress::Match(spans) = black_box(&answer) {
        tally.add((0..N).filter_map(|group| spans.get(group)).map(|span| (span.end - span.start) as usize));
    }
}

/// Each of the `texts` has a search of its own.
macro_rules! contenders {
    ($texts:expr, $pattern:tt $(, $($options:tt)*)?) => {
        [
            Some(Box::new(|| {
                let mut tally = Tally::default();
                for text in $texts {
                    if let Some(caps) = &tdfa::tdfa!($pattern).captures(text) {
                        tally.add(lengths(caps));
                    }
                }
                tally
            }) as Contender),
            Some(Box::new(|| {
                let mut tally = Tally::default();
                $texts.iter().for_each(|text| feed(tdfa::stream!($pattern $(, $($options)*)?), text, &mut tally));
                tally
            })),
        ]
    };
}

/// Patterns that are too large for a DFA, so that a stream has only its filters and the NFA.
fn large(settings: &Settings) -> Result<Results, String> {
    let mut results = Results { title: "large streams", engines: vec!["captures", "stream"], rows: Vec::new() };
    macro_rules! add {
        ($name:literal, $input:literal, $end:literal, $pattern:tt) => {
            if settings.wants($name) {
                let texts = [workloads::read($input)?.to_owned() + $end];
                let mut contenders = contenders!(&texts, $pattern, engine = nfa);
                check($name, &results.engines, &mut contenders, None)?;
                results.rows.push(($name, race(&mut contenders, texts[0].len(), settings.rounds.min(5))));
            }
        };
    }
    add!("a word with its context", "prose.txt", "PANIC", r"(?s)(.{0,200})PANIC");
    add!(
        "two words near each other",
        "prose.txt",
        " keying 7 and on to valuing 8",
        r"([a-z]+ing [0-9]).{0,40}([a-z]+ing [0-9])"
    );
    add!(
        "a row of long words",
        "prose.txt",
        " abcdefghijklmno pqrstuvwxyzabcd efghijklmnopqrs!",
        r"([a-z]{15} ){2}[a-z].{0,30}!"
    );
    Ok(results)
}

/// The results of patterns that have a DFA, and of those that have none.
pub fn run(settings: &Settings) -> Result<[Results; 2], String> {
    let mut results = Results { title: "streams", engines: vec!["captures", "stream"], rows: Vec::new() };
    macro_rules! add {
        ($name:literal, $texts:expr, $pattern:tt) => {
            if settings.wants($name) {
                let texts: Vec<String> = $texts;
                let mut contenders = contenders!(&texts, $pattern);
                check($name, &results.engines, &mut contenders, None)?;
                let bytes = texts.iter().map(String::len).sum();
                results.rows.push(($name, race(&mut contenders, bytes, settings.rounds)));
            }
        };
    }
    let whole = |input: &str, end: &str| workloads::read(input).map(|text| vec![text.to_owned() + end]);
    add!(
        "requests, one by one",
        workloads::read("http.txt")?.split_terminator('\0').map(str::to_owned).collect(),
        r"^([A-Z]+) ([!-~]+) HTTP/([0-9])\.([0-9])\r\n(?:([-0-9A-Za-z]+):[ \t]*([^\r\n]*)\r\n)*\r\n"
    );
    add!("a file of readings", whole("readings.txt", "")?, r"^(?:([a-z]+)=(-?[0-9]+)(?: ([a-zA-Z]+))?\n)*$");
    add!("a file of log lines", whole("syslog.txt", "")?, r"^(?:(.{15}) ([^ ]+) ([^\[]+)\[([0-9]+)\]: (.*)\n)*$");
    add!("a file of Russian lines", whole("people-ru.txt", "")?, r"^(?:([^,\n]*),?(.*)\n)*$");
    add!("a search for a literal", whole("prose.txt", "serial=A17;")?, r"serial=(\w+);");
    add!("a search for an address", whole("prose.txt", "to ann@host.example ")?, r"(\w+)@(\w+)\.(\w+)");
    add!("a search for a date", whole("orders.txt", "2026-12-25")?, r"([0-9]{4})-([0-9]{2})-([0-9]{2})");
    Ok([results, large(settings)?])
}
