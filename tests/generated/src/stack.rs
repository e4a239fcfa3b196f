//! Holds `stack_bytes` to the stack that searches take, by painting it.

use crate::{
    FromBytes,
    support::{samples::Samples, sets},
};
use std::{arch::asm, hint::black_box, sync::Mutex};
use tdfa::{Haystack, History, Regex};

const PAINT: u64 = 0xA5A5_5A5A_C3C3_3C3C;
/// How far past its promise the stack is painted.
const MARGIN: usize = 64 << 10;

/// A call of one method. It is written where the pattern is a constant, so that all can be inlined that would be for a user.
pub type Call = fn(&[u8]);

/// A pattern or a set.
pub struct Searcher {
    pub patterns: &'static [&'static str],
    pub text: bool,
    pub options: &'static str,
    pub promised: usize,
    pub calls: &'static [(&'static str, Call)],
}

/// The input as a haystack. It is not checked, since that would take stack.
pub fn haystack<H: FromBytes + ?Sized>(input: &[u8]) -> &H {
    // SAFETY: `check_stack` gives a text pattern only UTF-8.
    unsafe { H::from_valid(input) }
}

/// The methods that take more than a haystack.
pub trait Methods<H: ?Sized> {
    /// `captures_with_history`, with a history that is not on the stack.
    fn recorded(&self, haystack: &H);
    fn anchored(&self, haystack: &H);
}

impl<const N: usize, H: Haystack + ?Sized> Methods<H> for Regex<N, H> {
    #[inline(always)]
    fn recorded(&self, haystack: &H) {
        static LOG: Mutex<History<256>> = Mutex::new(History::new());
        black_box(&self.captures_with_history(haystack, &mut *LOG.lock().unwrap()));
    }

    #[inline(always)]
    fn anchored(&self, haystack: &H) {
        black_box(&self.captures_anchored(haystack, black_box(0)));
    }
}

/// A [`Searcher`] for a `tdfa!`, a `regex!` or a `set!`.
#[macro_export]
macro_rules! searcher {
    ($patterns:expr, $text:literal, $options:literal, $type:ty = $value:expr, $($method:ident $(.$then:ident())?),*) => {{
        const VALUE: $type = $value;
        $crate::Searcher {
            patterns: &$patterns,
            text: $text,
            options: $options,
            promised: VALUE.stack_bytes(),
            calls: &[$((stringify!($method), |input| {
                std::hint::black_box(&VALUE.$method($crate::haystack(input))$(.$then())?);
            })),*],
        }
    }};
}

/// The bytes of stack that `call` writes to, if they are no more than `most`.
#[inline(never)]
fn gauge(call: Call, input: &[u8], most: usize) -> usize {
    let top: *mut u64;
    // SAFETY: this only reads the stack pointer.
    unsafe {
        #[cfg(target_arch = "x86_64")]
        asm!("mov {}, rsp", out(reg) top, options(nomem, nostack));
        #[cfg(not(target_arch = "x86_64"))]
        asm!("mov {}, sp", out(reg) top, options(nomem, nostack));
    }
    let mut words = most / size_of::<u64>();
    for word in 1..=words {
        // SAFETY: the thread's stack is mapped this far, and nothing lives below the frame of a function that makes calls.
        unsafe { top.wrapping_sub(word).write_volatile(PAINT) };
    }
    black_box(call)(input);
    // SAFETY: as above.
    while words > 0 && unsafe { top.wrapping_sub(words).read_volatile() } == PAINT {
        words -= 1;
    }
    words * size_of::<u64>()
}

/// The most that any call takes, and which.
fn deepest(seed: u64, Searcher { patterns, text, promised, calls, .. }: &Searcher) -> (usize, &'static str) {
    let inputs = match patterns {
        [pattern] => {
            // Where there is an assertion, a sample has the text of its body or has not.
            let openings = ["(?=", "(?!", "(?<=", "(?<!"].into_iter();
            let plain = openings.fold(pattern.to_string(), |plain, opening| plain.replace(opening, "(?:|"));
            let mut samples = Samples::new(&plain, *text, seed).unwrap();
            (0..12).flat_map(|_| [samples.input(), samples.record(), samples.haystack()]).collect()
        }
        _ => sets::inputs(patterns, *text, seed, 40),
    };
    assert!(!text || inputs.iter().all(|input| str::from_utf8(input).is_ok()));
    let each = |&(name, call): &(&'static str, Call)| {
        inputs.iter().map(move |input| (gauge(call, input, promised + MARGIN), name))
    };
    calls.iter().flat_map(each).max().unwrap()
}

/// A build with debug assertions promises nothing, so there this only reports.
pub fn check_stack(searchers: &'static [Searcher]) {
    let measure = move || {
        let known = gauge(|_| _ = black_box(&mut [0u8; 3000]), &[], MARGIN);
        assert!((3000..7000).contains(&known), "an array of 3000 bytes takes {known}");
        Vec::from_iter((0..).zip(searchers).map(|(seed, searcher)| deepest(seed, searcher)))
    };
    let taken = std::thread::Builder::new().stack_size(16 << 20).spawn(measure).unwrap().join().unwrap();
    let mut results = Vec::from_iter(searchers.iter().zip(taken));
    results.sort_by_key(|(searcher, taken)| searcher.promised as isize - taken.0 as isize);
    for (Searcher { patterns, options, promised, .. }, (taken, method)) in results.iter().take(3) {
        println!("{taken} of {promised} bytes: `{method}` with `{options}` for {:.200}", format!("{patterns:?}"));
    }
    let failed = results.iter().filter(|(searcher, taken)| taken.0 > searcher.promised).count();
    println!("stack: {} passed, {failed} failed", results.len() - failed);
    assert!(failed == 0 || cfg!(debug_assertions));
}
