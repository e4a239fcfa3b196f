//! Writes the memory map, a sample of the conformance cases, and the sparse DFA of a peer.

#[path = "../tests/support/cases.rs"]
mod cases;
#[cfg(feature = "sparse")]
#[macro_use]
#[path = "src/patterns.rs"]
mod patterns;

use std::{env, fs, io, path::PathBuf};

/// One case in this many goes on the board, which has 256 KiB of flash and 16 KiB of RAM.
const SAMPLING: usize = 23;
const VARIANTS: [&str; 5] = ["", "optimize = size", "engine = nfa", "engine = code", "engine = nfa, optimize = size"];

fn sample() -> String {
    let cases = cases::load().unwrap_or_default();
    // Counts multiply an NFA's stack, and Unicode classes spelled in bytes take too much flash.
    let fits = |case: &&cases::Case| !case.pattern.contains("0}") && (case.text || !case.pattern.contains("(?u)"));
    let call = |(case, variant): (&cases::Case, &&str)| {
        let expected: Vec<Vec<_>> = case
            .matches
            .iter()
            .map(|groups| groups.iter().map(|span| span.clone().map(|span| (span.start, span.end))).collect())
            .collect();
        let expected = format!("{expected:?}").replace('[', "&[");
        let (arguments, input, limit) = (case.arguments(), case.input_literal(), case.limit.min(1000));
        format!(
            "|| check({:?}, tdfa::tdfa!({arguments}, {variant}).captures_iter({input}).take({limit}), {expected}),\n",
            case.id
        )
    };
    format!(
        "&[{}]",
        cases.iter().filter(fits).step_by(SAMPLING).zip(VARIANTS.iter().cycle()).map(call).collect::<String>()
    )
}

fn main() -> io::Result<()> {
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    // QEMU's microbit for the Cortex-M0, and its lm3s6965evb for the Cortex-M3.
    let microbit = env::var("TARGET").is_ok_and(|target| target.starts_with("thumbv6m"));
    let ram = if microbit { 16 } else { 64 };
    fs::write(
        out.join("memory.x"),
        format!("MEMORY {{ FLASH : ORIGIN = 0, LENGTH = 256K\n RAM : ORIGIN = 0x20000000, LENGTH = {ram}K }}"),
    )?;
    println!("cargo::rustc-link-search={}\ncargo::rustc-link-arg=-Tlink.x", out.display());
    println!("cargo::rustc-check-cfg=cfg(microbit){}", if microbit { "\ncargo::rustc-cfg=microbit" } else { "" });
    println!(
        "cargo::rerun-if-changed=src/patterns.rs\ncargo::rerun-if-env-changed=TDFA_SHARED\ncargo::rerun-if-env-changed=TDFA_REQUIRE_SHARED"
    );

    #[cfg(feature = "sparse")]
    {
        use regex_automata::dfa::{StartKind, dense};
        macro_rules! sparse {
            ($pattern:tt, $sample:tt) => {
                dense::Builder::new()
                    .configure(dense::Config::new().minimize(true).start_kind(StartKind::Anchored))
                    .syntax(regex_automata::util::syntax::Config::new().unicode(false).utf8(false))
                    .build(&format!("^{}$", String::from_utf8_lossy($pattern)))
                    .expect("the pattern is valid")
                    .to_sparse()
            };
        }
        fs::write(out.join("sparse.dfa"), chosen!(sparse).expect("the DFA is small").to_bytes_little_endian())?;
    }
    fs::write(out.join("cases.rs"), sample())
}
