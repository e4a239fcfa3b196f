//! The `tdfa` command: see what the macro makes of a pattern.

mod ambiguity;
mod dot;
mod explain;
mod flags;
mod show;
mod trace;

use clap::{Parser, Subcommand};
use flags::Pattern;
use std::{
    ffi::OsString,
    io::{self, Write},
    process::ExitCode,
};

/// Explain, draw and trace the automata that the tdfa crate builds.
#[derive(Parser)]
#[command(name = "tdfa", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show the engine, the sizes, each group's nondeterminism, and where the policies disagree.
    Explain {
        #[command(flatten)]
        pattern: Pattern,
        /// Write JSON.
        #[arg(long)]
        json: bool,
    },
    /// Write an automaton for Graphviz.
    Dot {
        #[command(flatten)]
        pattern: Pattern,
        /// Which automaton to draw.
        #[arg(long, value_enum, default_value_t)]
        stage: dot::Stage,
    },
    /// Show states and registers step by step, then the groups.
    Trace {
        #[command(flatten)]
        pattern: Pattern,
        /// The text to search.
        #[arg(allow_hyphen_values = true)]
        input: OsString,
        /// Read `\n`, `\r`, `\t`, `\0`, `\\` and `\xNN` in the input as escapes.
        #[arg(long)]
        escapes: bool,
    },
}

fn run(command: Command) -> Result<String, String> {
    match command {
        Command::Explain { pattern, json } => explain::explain(&pattern.request()?, json),
        Command::Dot { pattern, stage } => dot::dot(pattern.request()?, stage),
        Command::Trace { pattern, input, escapes } => {
            let input = if escapes { trace::unescape(input.as_encoded_bytes())? } else { input.into_encoded_bytes() };
            trace::trace(&pattern.request()?, &input)
        }
    }
}

fn main() -> ExitCode {
    let written = run(Arguments::parse().command).and_then(|text| match io::stdout().write_all(text.as_bytes()) {
        // A reader that has closed the pipe has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(()),
    });
    let Err(error) = written else { return ExitCode::SUCCESS };
    show::complain("error", &error);
    ExitCode::FAILURE
}
