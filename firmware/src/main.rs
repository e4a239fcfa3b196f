//! A receiver for a GPS module and a modem that share one serial line. It has no allocator.
//!
//! A stream sees each byte once and finds the frames among the noise. It keeps no input, so the
//! program keeps the last bytes in a ring, from which `Parse` turns a frame into values.

#![no_std]
#![no_main]

use core::{fmt, fmt::Write, ops::Range};
use tdfa::{List, Parse, ParseError, Progress, Stream, StreamPattern};
use tdfa_firmware::{Uart, exit};

/// NMEA allows 82 bytes in a sentence.
const RING: usize = 96;
/// Ends the emulation, where a real device would go on.
const END_OF_TRANSMISSION: u8 = 4;

tdfa::stream!(
    struct Frame = br"(?x)
        \$ (?<sentence> [\ -~&&[^$*]]+ ) \* (?<checksum> [0-9A-F]{2} ) \r\n
      | (?m:^) (?<reply> OK | ERROR | \+ [A-Z\ ]+ : [\ -~&&[^$]]* ) \r\n",
    optimize = size
);
const _: () = assert!(Frame::TABLE_BYTES <= 1024 && size_of::<Stream<Frame>>() <= 128);

#[derive(Parse)]
#[tdfa(optimize = size, define(number = r"-?[0-9]+(?:\.[0-9]+)?"))]
enum Message<'a> {
    #[tdfa(
        br"(?x) G[NP]GGA, (?<time> [0-9]{6} ) [.0-9]*, (?<latitude> (?&number),[NS] ), (?<longitude> (?&number),[EW] ),
            [0-8], (?<satellites> [0-9]+ ), [^,]*, (?<altitude> (?&number) )? ,M, .*"
    )]
    Fix { time: &'a str, latitude: &'a str, longitude: &'a str, satellites: u8, altitude: Option<&'a str> },
    #[tdfa(br"G[NP]GSA,[AM],[123](?:,([0-9]+)?){12},.*")]
    InUse(List<u8, 12>),
    #[tdfa(br"\+CSQ: (?<strength>[0-9]+),(?<errors>[0-9]+)")]
    Signal { strength: u8, errors: u8 },
    #[tdfa(br"\+CME ERROR: ([0-9]+)")]
    Failure(u16),
    #[tdfa(br"OK|ERROR")]
    Result(&'a str),
}

/// The last bytes received, by their offset in the stream.
struct Ring([u8; RING]);

impl Ring {
    fn slot(&mut self, offset: u64) -> &mut u8 {
        &mut self.0[(offset % RING as u64) as usize]
    }

    fn copy<'b>(&mut self, span: Range<u64>, buffer: &'b mut [u8]) -> &'b [u8] {
        let length = buffer.iter_mut().zip(span).map(|(byte, offset)| *byte = *self.slot(offset)).count();
        &buffer[..length]
    }
}

fn report(uart: &mut Uart, frame: &[u8]) -> fmt::Result {
    match Message::parse(frame) {
        Ok(Message::Fix { time, latitude, longitude, satellites, altitude }) => {
            let altitude = altitude.unwrap_or("unknown");
            writeln!(
                uart,
                "fix time={time} latitude={latitude} longitude={longitude} satellites={satellites} altitude={altitude}"
            )
        }
        Ok(Message::InUse(satellites)) => writeln!(uart, "in use {satellites:?}"),
        Ok(Message::Signal { strength, errors }) => writeln!(uart, "signal strength={strength} errors={errors}"),
        Ok(Message::Failure(code)) => writeln!(uart, "modem failure {code}"),
        Ok(Message::Result(word)) => writeln!(uart, "modem {word}"),
        Err(ParseError::NoMatch) => writeln!(uart, "unknown {}", frame.escape_ascii()),
        Err(error) => writeln!(uart, "bad frame: {error}"),
    }
}

fn handle(uart: &mut Uart, ring: &mut Ring, spans: tdfa::Spans<4>) -> fmt::Result {
    let (length, mut buffer) = (spans.range().end - spans.range().start, [0; RING]);
    if length > RING as u64 {
        return writeln!(uart, "frame too long: {length} bytes");
    }
    let frame = ring.copy(spans.name("sentence").or(spans.name("reply")).unwrap_or_default(), &mut buffer);
    if let Some(checksum) = spans.name("checksum") {
        let given = checksum
            .filter_map(|offset| char::from(*ring.slot(offset)).to_digit(16))
            .fold(0, |sum, digit| 16 * sum + digit);
        let computed = frame.iter().fold(0, |sum, &byte| sum ^ u32::from(byte));
        if given != computed {
            return writeln!(uart, "bad checksum: given {given:02X}, computed {computed:02X}");
        }
    }
    report(uart, frame)
}

fn receive(uart: &mut Uart) -> fmt::Result {
    let (mut stream, mut ring) = (Stream::<Frame>::new(), Ring([0; RING]));
    writeln!(uart, "ready")?;
    loop {
        let byte = uart.receive();
        if byte == END_OF_TRANSMISSION {
            return writeln!(uart, "{} bytes", stream.position());
        }
        *ring.slot(stream.position()) = byte;
        // A frame is certain at its line feed, so the next search starts with the next byte.
        if let Progress::Match(spans) = stream.feed([byte]) {
            handle(uart, &mut ring, spans)?;
            stream.restart_at(spans.range().end, [byte]);
        }
    }
}

#[cortex_m_rt::entry]
fn main() -> ! {
    exit(receive(&mut Uart::open()).is_ok())
}
