//! How much longer one search takes on ten times the input, where other designs turn quadratic.

use crate::{
    Settings,
    generate::Random,
    measure::{Contender, Tally, race},
    report,
};
use tdfa_compiler::request::{Engine, Options, Request, Shortcuts, Usage};
use tdfa_interpreter::Interpreter;

const SHORT: usize = 50_000;

/// Searches that fail only at the end, over a piece repeated.
macro_rules! row {
    ($pattern:literal, $piece:literal, $settings:expr) => {{
        let engines = [
            tdfa::tdfa!($pattern),
            tdfa::tdfa!($pattern, optimize = size),
            tdfa::tdfa!($pattern, engine = code),
            tdfa::tdfa!($pattern, engine = nfa),
        ];
        let inputs = [SHORT, 10 * SHORT].map(|length| $piece.repeat(length / $piece.len()));
        let ratio = |regex: &tdfa::Regex<2>| {
            let contender =
                |input| Some(Box::new(move || Tally(regex.captures(input).is_some().into(), 0)) as Contender);
            let speeds = race(&mut [contender(&inputs[0]), contender(&inputs[1])], 1, $settings.rounds.min(9));
            speeds[0].zip(speeds[1]).map_or(String::new(), |(short, long)| format!("{:.1}", short / long))
        };
        let name = format!("`{}` on `{}…`", $pattern, $piece).replace('|', "\\|");
        [name].into_iter().chain(engines.iter().map(ratio)).collect()
    }};
}

/// The same for the backtracker, on a `piece` of input that defeats one of its shortcuts. Beside the growth, its time against
/// its own Pike VM alone, and against the NFA engine. The lazy DFA would settle these searches before any engine, so all
/// but its own row go `without` it.
fn defeat(what: &str, pattern: &str, piece: &str, without: Shortcuts, settings: &Settings) -> Vec<String> {
    // With no fuel the Pike VM does all the work. The macros have no option for that.
    let programs =
        [(Engine::Backtrack, None), (Engine::Backtrack, Some(0)), (Engine::Nfa, None)].map(|(engine, fuel)| {
            let options = Options { engine: Some(engine), fuel, without, ..Options::default() };
            tdfa_compiler::compile(&Request::new(Usage::Regex, pattern, true, options)).expect("the pattern is valid")
        });
    let inputs = [SHORT, 10 * SHORT].map(|length| piece.repeat(length / piece.len()));
    let mut contenders = [(0, 1), (0, 0), (1, 1), (2, 1)].map(|(program, input): (usize, usize)| {
        let (program, input) = (&programs[program], inputs[input].as_bytes());
        let matches = move || Interpreter(program).run(&program.searches.captures, input, 0, 0).is_some();
        Some(Box::new(move || Tally(matches().into(), 0)) as Contender)
    });
    let speeds: Vec<f64> = race(&mut contenders, 1, settings.rounds.min(5)).into_iter().flatten().collect();
    let names = [what.to_owned(), format!("`{pattern}`").replace('|', "\\|")];
    names.into_iter().chain(speeds[1..].iter().map(|other| format!("{:.2}", other / speeds[0]))).collect()
}

/// Letters in no order, which lead a DFA for `a[ab]{24}` to a new state at each step.
fn noise() -> String {
    let mut random = Random(7);
    (0..SHORT).map(|_| random.pick(&["a", "b"])).collect()
}

fn defeats(settings: &Settings) -> String {
    let engine = |what, pattern, piece: &str| defeat(what, pattern, piece, Shortcuts::CACHED, settings);
    let rows = [
        engine("Fuel, all along", r"(a|aa|a\B)+\ba", "a"),
        engine("Fuel, in long stretches", r"(a|aa|a\B)+b\B", &("a".repeat(30) + "b" + &" ".repeat(33))),
        engine("Fuel, in short ones", r"(a|aa|a\B)+b\B", &("a".repeat(6) + "b" + &" ".repeat(33))),
        engine("Frames", r"^(a|b|ab)*\ba", "ba"),
        engine("Memo, by many intervals", r"^(?:([^;]*) ([^;]*);)+\Ba", "a b c d;"),
        engine("Memo, by many starts", r"(\w+)(?:, \w+)*,\b", "ab, "),
        engine("Counts", r"(a.{0,60}){3}b\b\w", "aab"),
        engine("Prefilter", r"QZ(.*)[0-9]", "aQZ "),
        defeat("Lazy DFA", r"(a[ab]{24})c\b\w", &noise(), Shortcuts::NONE, settings),
        engine("Spans and switches", r"(\d+a|\d+b()|\d+c|\d+d|\d+e|\d+f|\d+g|x\d)\b\d", "1234567890123g"),
    ];
    let header = ["Shortcut defeated", "Pattern", "Ten times the input", "Against the Pike VM", "Against `nfa`"];
    report::table(&header, rows) + "The target against the Pike VM is 2 or less.\n\n"
}

pub fn run(settings: &Settings) -> String {
    let rows = [
        row!(r"(a|aa)*a\b!", "a", settings),
        row!(r"(\w+)ing\b", "ingx", settings),
        row!(r"([a-z ]*)QZ[0-9]", "aQZ ", settings),
        row!(r"(\w+QZ|\w+ZXQ)\b", "aQZa", settings),
        row!(r"\b([a-z]{12,})\b", "abcdefghijkl1 ", settings),
        row!(r"(\w{5}\s\w{6})\b", "abcde abcdefg ", settings),
        row!(r"(\bx[a-z]+)$", "ax", settings),
    ];
    report::table(&["Time on ten times the input", "table", "size", "code", "nfa"], rows) + &defeats(settings)
}
