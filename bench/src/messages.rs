//! What a table of hundreds of log messages, each a `regex!`, costs a program in bytes and build time.

use crate::{corpus::Wild, report::table, scratch::Scratch};
use std::time::Instant;

pub fn run() -> Result<String, String> {
    let Some(messages) = Wild::read("sweep/messages.jsonl")? else { return Ok(String::new()) };
    let (patterns, scratch) = (messages.all(), Scratch::with_tdfa("tdfa", "")?);
    let calls: String = patterns.iter().map(|pattern| format!("tdfa::regex!({pattern:?}),\n")).collect();
    let body = format!(
        "static MESSAGES: &[tdfa::Regex] = &[{calls}];
        println!(\"{{:?}}\", MESSAGES.iter().find_map(|message| message.captures(&input)));"
    );
    let check = scratch.time(&["check"], &body)? - scratch.time(&["check"], "")?;
    let (empty, start) = (scratch.release_size("")?, Instant::now());
    let bytes = scratch.release_size(&body)?.saturating_sub(empty) as f64;
    let (release, count) = (start.elapsed().as_secs_f64(), patterns.len() as f64);
    let time = |what: &str, seconds: f64, target: &str| {
        vec![what.to_owned(), format!("{seconds:.1} s"), format!("{:.1} ms", 1e3 * seconds / count), target.to_owned()]
    };
    let size = [
        "Added to a release binary".to_owned(),
        format!("{:.1} MB", bytes / 1e6),
        format!("{:.0} B", bytes / count),
        "4096 B".to_owned(),
    ];
    let rows =
        [size.into(), time("`cargo check` after an edit", check, "4 ms"), time("`cargo build --release`", release, "")];
    Ok(table(&[&format!("{count} log messages"), "In all", "For each", "Target"], rows))
}
