//! Lexes a reader a chunk at a time, in a buffer that holds little more than the longest token.
//!
//! `cargo run --example chunks < FILE`

use std::{
    io::{self, ErrorKind, Read, Write},
    ops::Range,
};
use tdfa::{LexError, Paused};

/// The extras count the lines that have ended.
#[derive(Debug, PartialEq, tdfa::Lexer)]
#[tdfa(extras = u64, skip = r"[ \t\r]+")]
#[tdfa(skip = "\n", mode(main, comment), callback = |tokens| tokens.extras += 1)]
#[tdfa(skip = r"/\*", mode(main, comment), push = comment)]
#[tdfa(skip = r"\*/", mode = comment, pop)]
#[tdfa(skip = r"[^*/\n]+|[*/]", mode = comment)]
enum Token<'a> {
    #[tdfa(r"(?m)^\[(\w+)\]")]
    Section(&'a str),
    #[tdfa("[0-9]+")]
    Number(u64),
    #[tdfa(r"\w+")]
    Word(&'a str),
    #[tdfa(literal = "=")]
    Equals,
}

/// A token, its line, and its span in all the input.
type Item<'a> = (Result<Token<'a>, LexError>, u64, Range<u64>);

/// Adds to `buffer` what one read of up to `size` bytes gives. False at the end of the input.
fn refill(reader: &mut impl Read, buffer: &mut Vec<u8>, size: usize) -> io::Result<bool> {
    let kept = buffer.len();
    // While one token is unfinished the buffer doubles, or else lexing it again and again would be quadratic.
    if kept > size {
        return Ok(reader.take(kept as u64).read_to_end(buffer)? > 0);
    }
    buffer.resize(kept + size, 0);
    let count = loop {
        match reader.read(&mut buffer[kept..]) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            result => break result?,
        }
    };
    buffer.truncate(kept + count);
    Ok(count > 0)
}

fn lex(mut reader: impl Read, size: usize, mut take: impl FnMut(Item) -> io::Result<()>) -> io::Result<()> {
    let (mut buffer, mut paused) = (Vec::new(), Paused::new(0));
    loop {
        let more = refill(&mut reader, &mut buffer, size)?;
        // A read may end inside a character, whose start then waits in the buffer.
        let is_valid = str::from_utf8(&buffer).err().is_none_or(|error| more && error.error_len().is_none());
        let chunk = buffer.utf8_chunks().next().map_or("", |first| first.valid());
        let mut tokens = if more || !is_valid { paused.resume_partial(chunk) } else { paused.resume(chunk) };
        let offset = tokens.offset();
        while let Some((token, span)) = tokens.next() {
            take((token, tokens.extras + 1, offset + span.start as u64..offset + span.end as u64))?;
        }
        if !is_valid {
            let message = format!("byte {} is not UTF-8", offset + chunk.len() as u64);
            return Err(io::Error::new(ErrorKind::InvalidData, message));
        }
        if !more {
            return Ok(());
        }
        let done = chunk.len() - tokens.remainder().len();
        paused = tokens.pause();
        buffer.drain(..done);
    }
}

fn main() -> io::Result<()> {
    let mut out = io::stdout().lock();
    lex(io::stdin(), 4096, |(token, line, span)| match token {
        Ok(token) => writeln!(out, "line {line}\t{span:?}\t{token:?}"),
        Err(error) => writeln!(out, "line {line}\t{span:?}\terror: {error}"),
    })
}

#[cfg(test)]
fn lines(input: &[u8], size: usize) -> io::Result<Vec<String>> {
    let mut lines = Vec::new();
    lex(input, size, |item| {
        lines.push(format!("{item:?}"));
        Ok(())
    })?;
    Ok(lines)
}

#[test]
fn chunks_of_any_size_give_the_same_tokens() {
    let input = "[größe] [x]\n/* a\n/* b */ */ höhe=120 /*";
    let expected = [
        r#"(Ok(Section("größe")), 1, 0..9)"#,
        "(Err(NoMatch), 1, 10..11)",
        r#"(Ok(Word("x")), 1, 11..12)"#,
        "(Err(NoMatch), 1, 12..13)",
        r#"(Ok(Word("höhe")), 3, 30..35)"#,
        "(Ok(Equals), 3, 35..36)",
        "(Ok(Number(120)), 3, 36..39)",
        r#"(Err(Unclosed("comment")), 3, 42..42)"#,
    ];
    for size in 1..=input.len() {
        assert_eq!(lines(input.as_bytes(), size).unwrap(), expected, "in chunks of {size}");
    }
}

#[test]
fn bytes_that_are_not_text_are_an_error() {
    for (input, size) in [(&b"a b\xff c"[..], 1), (b"a b\xff c", 99), (b"a b\xc3", 2)] {
        assert_eq!(lines(input, size).unwrap_err().to_string(), "byte 3 is not UTF-8");
    }
}
