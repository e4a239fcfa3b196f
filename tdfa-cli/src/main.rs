//! The `tdfa` command: see what the macro makes of a pattern.

mod compare;
mod dot;
mod exact;
mod explain;
mod flags;
mod plan;
mod show;
mod simplify;
mod trace;

use clap::{Parser, Subcommand};
use flags::{Meaning, Pattern};
use std::{
    ffi::OsString,
    io::{self, Write},
    process::ExitCode,
};
use tdfa_compiler::diagnostic::printable;

/// Explain, draw, trace, compare and simplify the patterns of the tdfa crate.
#[derive(Parser)]
#[command(name = "tdfa", version)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Show the plan with its reasons, the sizes, each group's nondeterminism, and where the policies disagree.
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
    /// Tell whether two patterns match the same whole inputs. Exits with 0 if so, 1 if not, and 2 on an error.
    Compare {
        /// One pattern. Put `--` before the two if either starts with a hyphen.
        a: String,
        /// The other.
        b: String,
        #[command(flatten)]
        meaning: Meaning,
        /// Write JSON.
        #[arg(long)]
        json: bool,
    },
    /// Write a pattern that matches the same whole inputs, has no groups, and is no longer.
    Simplify {
        /// The pattern. Put `--` before one that starts with a hyphen.
        pattern: String,
        #[command(flatten)]
        meaning: Meaning,
        /// Take out look-around even if that makes the pattern longer.
        #[arg(long)]
        plain: bool,
    },
}

/// The output and the exit status.
fn run(command: Command) -> Result<(String, u8), String> {
    let text = match command {
        Command::Explain { pattern, json } => explain::explain(&pattern.request()?, json)?,
        Command::Dot { pattern, stage } => dot::dot(pattern.request()?, stage)?,
        Command::Trace { pattern, input, escapes } => {
            let input = if escapes { trace::unescape(input.as_encoded_bytes())? } else { input.into_encoded_bytes() };
            trace::trace(&pattern.request()?, &input)?
        }
        Command::Compare { a, b, meaning, json } => {
            let comparison = compare::Comparison::new(&meaning.requests([&a, &b])?)?;
            return Ok((if json { comparison.json() } else { comparison.text() }, !comparison.is_equal() as u8));
        }
        Command::Simplify { pattern, meaning, plain } => {
            let [request] = meaning.requests([&pattern])?;
            simplify::simplify(&request, plain)? + "\n"
        }
    };
    Ok((text, 0))
}

fn main() -> ExitCode {
    let command = match Arguments::try_parse_from(flags::command_line()) {
        Ok(arguments) => arguments.command,
        // It quotes the arguments.
        Err(error) if error.use_stderr() => {
            let lines: Vec<String> = error.to_string().lines().map(printable).collect();
            show::tell(&lines.join("\n"));
            return ExitCode::from(2);
        }
        Err(help) => help.exit(),
    };
    // As for `diff`, 1 is an answer there.
    let failure = if matches!(command, Command::Compare { .. }) { 2 } else { 1 };
    let written = run(command).and_then(|(text, status)| match io::stdout().write_all(text.as_bytes()) {
        // A reader that has closed the pipe has all that it wants.
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(format!("cannot write the output: {error}")),
        _ => Ok(status),
    });
    ExitCode::from(written.unwrap_or_else(|error| {
        show::complain("error", &error);
        failure
    }))
}
