//! Parses an HTTP request head with all its headers, in one pass and without allocating.
//!
//! `cargo run --example http_head`

use tdfa::{History, HistoryError, bytes::Regex, tdfa};

static HEAD: Regex<5> = tdfa!(
    br"(?x) ^ (?<method> (?&token) ) \x20 (?<target> [!-~]+ ) \x20 HTTP/1\.[01] \r\n
        (?: (?<name> (?&token) ) : [\x20\t]* (?<value> [^\r\n]* ) \r\n )*
        \r\n",
    define(token = r"[0-9A-Za-z!\#$%&'*+.^_`|~-]+"),
    history = true
);

const MAX_HEADERS: usize = 32;
/// A span for each name and value, and for the head, its method and its target.
type Log = History<{ 2 * MAX_HEADERS + 3 }>;

fn headers<'r>(request: &'r [u8], log: &Log) -> impl Iterator<Item = (&'r [u8], &'r [u8])> {
    log.spans(3).zip(log.spans(4)).map(|(name, value)| (&request[name], request[value].trim_ascii_end()))
}

fn main() -> Result<(), HistoryError> {
    let request =
        b"GET /manual HTTP/1.1\r\nHost: example.org\r\nAccept: text/html\r\nAccept-Language: en, de \r\n\r\nbody";
    let mut log = Log::new();
    let Some(head) = HEAD.captures_with_history(request, &mut log)? else {
        println!("not a request head");
        return Ok(());
    };
    println!(
        "{} {}, with the body at byte {}",
        head["method"].escape_ascii(),
        head["target"].escape_ascii(),
        head.get_match().end()
    );
    headers(request, &log).for_each(|(name, value)| println!("  {} = {}", name.escape_ascii(), value.escape_ascii()));
    Ok(())
}

#[test]
fn every_header_is_found_and_one_too_many_is_an_error() {
    let request = |count| format!("GET / HTTP/1.0\r\n{}\r\n", "A:  b c \r\n".repeat(count)).into_bytes();
    let (full, mut log) = (request(MAX_HEADERS), Log::new());
    assert!(HEAD.captures_with_history(&full, &mut log).unwrap().is_some());
    assert!(headers(&full, &log).eq([(&b"A"[..], &b"b c"[..]); MAX_HEADERS]));
    assert_eq!(HEAD.captures_with_history(&request(MAX_HEADERS + 1), &mut log).unwrap_err(), HistoryError::HistoryFull);
}
