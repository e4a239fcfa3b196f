//! Matches one line with the engine that the features choose, or with none. It sends three numbers:
//! the stack used, the stack promised, and the heap used.

#![no_std]
#![no_main]

#[macro_use]
#[path = "../patterns.rs"]
mod patterns;

use core::hint::black_box;
use tdfa_firmware::{Uart, exit, with_stack_gauge};

/// The work for a pattern, and the stack that it promises to keep to.
macro_rules! subject {
    ($pattern:tt, $sample:tt) => {{
        let subject: (fn() -> bool, usize) = cfg_select! {
            any(feature = "table", feature = "size", feature = "backtrack") => ours!($pattern, $sample),
            feature = "regex" => (|| heap::search($pattern, black_box($sample)), 0),
            feature = "sparse" => (|| sparse($sample), 0),
            feature = "safe" => (|| black_box(safe_regex::regex!($pattern).match_ranges(black_box($sample))).is_some(), 0),
            _ => (|| !black_box::<&[u8]>($sample).is_empty(), 0),
        };
        subject
    }};
}

#[cfg(feature = "table")]
macro_rules! compile {
    ($pattern:tt) => {
        tdfa::tdfa!(concat!("^", $pattern, "$"))
    };
}

#[cfg(feature = "size")]
macro_rules! compile {
    ($pattern:tt) => {
        tdfa::tdfa!(concat!("^", $pattern, "$"), optimize = size)
    };
}

// With no fuel the Pike VM runs too, which takes the most stack.
#[cfg(feature = "backtrack")]
macro_rules! compile {
    ($pattern:tt) => {
        tdfa::tdfa!(concat!("^", $pattern, "$"), engine = backtrack, __fuel = 0)
    };
}

#[cfg(any(feature = "table", feature = "size", feature = "backtrack"))]
macro_rules! ours {
    ($pattern:tt, $sample:tt) => {
        match cfg!(feature = "find") {
            true => (|| compile!($pattern).is_match(black_box($sample)), const { compile!($pattern).stack_bytes() }),
            false => (
                || black_box(&compile!($pattern).captures(black_box($sample))).is_some(),
                const { compile!($pattern).stack_bytes() },
            ),
        }
    };
}

#[cfg(feature = "sparse")]
fn sparse(line: &[u8]) -> bool {
    use regex_automata::{
        Anchored, Input,
        dfa::{Automaton, sparse::DFA},
    };
    let input = Input::new(black_box(line)).anchored(Anchored::Yes);
    DFA::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/sparse.dfa")))
        .is_ok_and(|(dfa, _)| matches!(dfa.try_search_fwd(&input), Ok(Some(_))))
}

#[cfg(feature = "regex")]
mod heap {
    extern crate alloc;

    use core::{
        alloc::{GlobalAlloc, Layout},
        sync::atomic::{AtomicUsize, Ordering::Relaxed},
    };
    use cortex_m as _;

    const SIZE: usize = 44 << 10;
    static mut MEMORY: [u8; SIZE] = [0; SIZE];
    pub static PEAK: AtomicUsize = AtomicUsize::new(0);

    struct Gauged(embedded_alloc::LlffHeap);

    #[global_allocator]
    static HEAP: Gauged = Gauged(embedded_alloc::LlffHeap::empty());

    // SAFETY: both calls go straight to an allocator.
    unsafe impl GlobalAlloc for Gauged {
        unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
            PEAK.fetch_max(self.0.used() + layout.size(), Relaxed);
            // SAFETY: the caller keeps the trait's contract.
            unsafe { self.0.alloc(layout) }
        }

        unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
            // SAFETY: the caller keeps the trait's contract.
            unsafe { self.0.dealloc(pointer, layout) }
        }
    }

    pub fn search(pattern: &[u8], line: &[u8]) -> bool {
        // SAFETY: this runs once, and nothing else uses the memory.
        unsafe { HEAP.0.init(&raw mut MEMORY as usize, SIZE) };
        let pattern = ["^", str::from_utf8(pattern).unwrap_or_default(), "$"].concat();
        regex::bytes::RegexBuilder::new(&pattern)
            .unicode(false)
            .build()
            .is_ok_and(|regex| regex.captures(line).is_some())
    }
}

/// Uses every engine and every kind of call that must link no panic and no formatting.
#[cfg(feature = "everything")]
fn everything() -> bool {
    #[derive(tdfa::Parse)]
    #[tdfa("(?<key>[a-z]+)=(?:(?<values>[0-9]+),)*")]
    struct Setting<'a> {
        key: &'a str,
        values: tdfa::List<&'a str, 4>,
    }

    #[derive(tdfa::Parse)]
    #[tdfa(r"(?<first>\S+)?(?: (?:(?<rest>k\S*)|\S+))+")]
    struct Line<'a> {
        #[tdfa(flag)]
        first: bool,
        #[tdfa(nested)]
        rest: tdfa::List<Option<Setting<'a>>, 2>,
    }

    #[derive(tdfa::Lexer)]
    #[tdfa(skip = " ")]
    enum Token {
        #[tdfa(r"\w+")]
        Word,
    }

    #[derive(tdfa::Lexer)]
    #[tdfa(extras = u8, engine = backtrack)]
    #[tdfa(skip = ",", mode(main, value), callback = |tokens| tokens.extras = tokens.extras.wrapping_add(1))]
    enum Counting {
        #[tdfa("[^,]+", mode(main, value), switch = value, build = |tokens| tokens.extras)]
        Field(u8),
    }

    let text = black_box("clé é=1,2, k=3,");
    macro_rules! searches {
        ($($options:tt)*) => {{
            let regex = tdfa::tdfa!(r"\b(\w)=(?:(\d),)+", history = true, $($options)*);
            let (mut stream, mut log) = (tdfa::stream!(r"\b(\w)=(?:(\d),)+", $($options)*), tdfa::History::<8>::new());
            text.bytes().for_each(|byte| _ = stream.feed([byte]));
            regex.find_iter(text).map(|found| found.as_str().len()).sum::<usize>() == 11
                && regex.captures_iter(text).filter_map(|caps| caps.get(2)).count() == 2
                && regex.split(text).count() == 3
                && regex.captures_with_history(text, &mut log).is_ok_and(|_| log.spans(2).count() == 2)
                && regex.replace_with(text, 0, tdfa::NoExpand("-"), |part| Ok::<_, ()>(_ = black_box(part))) == Ok(2)
                && matches!(stream.finish(), tdfa::Progress::Match(spans) if spans.get(1) == Some(5..7))
        }};
    }
    searches!()
        && searches!(optimize = size)
        && searches!(engine = nfa)
        && searches!(engine = code)
        && tdfa::tdfa!(r"(.*?)\b(\w+)=(?:(\d),)+", engine = backtrack).captures_iter(text).count() == 2
        && tdfa::tdfa!(r"\b[a-zé]{2,}\b").find_iter(text).count() == 1
        && tdfa::tdfa!("k=3|é=1").find_iter(text).count() == 2
        && tdfa::tdfa!("[0-9,]+$").find(text).is_some_and(|found| found.len() == 2)
        && tdfa::tdfa!(r"(?-u:\b)(?:k|clé)", engine = trie).shortest_match(text) == Some(4)
        && tdfa::tdfa!("=.*,", engine = backtrack).shortest_match(text) == Some(10)
        && tdfa::tdfa!("(?<=lé )é(?=.*k)").shortest_match(text) == Some(7)
        && tdfa::tdfa!("(?<=k=)[0-9]+(?!.*é)", policy = posix, engine = nfa).is_match(text)
        && tdfa::tdfa!("(?<=é.{0,4})(?:(?=.*k),)+", engine = backtrack).find_iter(text).count() == 2
        && tdfa::tdfa!("(?<!é=)(?:1|3)(?=,)", engine = trie).find_iter(text).count() == 1
        && {
            let mut stream = tdfa::stream!("(?<=é=)1");
            stream.restart_at(8, text.get(..8).unwrap_or_default());
            matches!(stream.feed("1"), tdfa::Progress::Match(_))
        }
        && Setting::find(text).is_ok_and(|setting| setting.key == "k" && setting.values.len() == 1)
        && Line::parse_iter(text)
            .any(|line| line.0.is_ok_and(|line| line.first && line.rest.iter().map(Option::is_some).eq([false, true])))
        && Token::lex(text).filter(|token| token.0.is_ok()).count() == 6
        && Token::lex_partial(text).filter(|token| token.0.is_ok()).count() == 6
        && Counting::lex_partial(text).any(|token| matches!(token.0, Ok(Counting::Field(2))))
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (work, promised) = chosen!(subject);
    let (matched, stack) = with_stack_gauge(work);
    #[cfg(feature = "second")]
    let matched = matched && nmea_gga!(subject).0();
    #[cfg(feature = "everything")]
    let matched = matched && everything();
    let heap = cfg_select! {
        feature = "regex" => heap::PEAK.load(core::sync::atomic::Ordering::Relaxed),
        _ => 0,
    };
    let mut uart = Uart::open();
    [stack, promised, heap].into_iter().for_each(|number| uart.send_number(number));
    exit(matched)
}
