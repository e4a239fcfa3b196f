//! `tdfa trace`. It steps the runtime's own packed tables or NFA, so it shows what a program does.

use crate::{flags, show};
use tdfa_compiler::{
    alphabet::Class,
    engine::Tables,
    program::Program,
    request::{Engine, Optimize, Options, Request, Target},
    tdfa::{Register, StateId},
};
use tdfa_interpreter::{
    Interpreter, Record,
    engine::{nfa::Nfa, packed::Packed},
    machine::{Machine, NoLog, Run, registers::RESERVED},
};
use tdfa_runtime::GrowingHistory;

pub fn unescape(mut rest: &[u8]) -> Result<Vec<u8>, String> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    let mut bytes = Vec::new();
    loop {
        let (byte, length) = match rest {
            [] => return Ok(bytes),
            [b'\\', b'n', ..] => (b'\n', 2),
            [b'\\', b'r', ..] => (b'\r', 2),
            [b'\\', b't', ..] => (b'\t', 2),
            [b'\\', b'0', ..] => (0, 2),
            [b'\\', b'\\', ..] => (b'\\', 2),
            [b'\\', b'x', high, low, ..] if let Some((high, low)) = digit(high).zip(digit(low)) => {
                ((16 * high + low) as u8, 4)
            }
            [b'\\', ..] => {
                return Err(format!(
                    "the input has an unknown escape at \"{}\"",
                    rest[..rest.len().min(4)].escape_ascii()
                ));
            }
            [byte, ..] => (*byte, 1),
        };
        bytes.push(byte);
        rest = &rest[length..];
    }
}

fn offset(value: usize) -> String {
    if value == usize::MAX { "-".to_owned() } else { value.to_string() }
}

/// A row for the start and for each symbol. `describe` gives the rest of a row from the class read
/// and the run after it.
fn steps(
    machine: &impl Machine,
    program: &Program,
    input: &[u8],
    mut describe: impl FnMut(Class, &mut Run<usize, NoLog>) -> [String; 3],
) -> Vec<Vec<String>> {
    let (mut registers, mut scratch) =
        (vec![usize::MAX; program.captures().written.registers], vec![0; program.captures().written.scratch]);
    let (mut run, edge) = (Run::new(&mut registers, &mut scratch, NoLog), program.alphabet.edge());
    machine.start(&mut run, 0, &[], 0);
    let mut rows = vec![[&[String::new(), "start".to_owned()], &describe(edge, &mut run)[..]].concat()];
    let mut at = 0;
    while run.cursor.state != 0 {
        let (class, after) = machine.alphabet().read(input, at).unwrap_or((edge.index(), at));
        let symbol =
            if after == at { "end".to_owned() } else { show::quoted(&input[at..after], program.alphabet.text) };
        machine.consume(&mut run, class, at, after);
        rows.push([&[at.to_string(), symbol], &describe(Class::new(class), &mut run)[..]].concat());
        at = after;
    }
    rows
}

fn rows(program: &Program, input: &[u8]) -> Vec<Vec<String>> {
    let automaton = program.captures();
    let header =
        |names: [&str; 3]| vec![["at", "symbol"].iter().chain(&names).map(ToString::to_string).collect::<Vec<_>>()];
    match (&automaton.written.tables, &automaton.tdfa) {
        (Tables::Packed(tables), Some(tdfa)) => {
            let mut state = StateId(0);
            let describe = |class, run: &mut Run<usize, NoLog>| {
                let transition = tdfa.states[state.index()].on(class);
                let from = if state.0 == 0 { String::new() } else { format!("{} ", state.0) };
                state = transition.target.unwrap_or(state);
                let registers = (RESERVED..tdfa.registers)
                    .map(|register| format!("{}={}", Register::new(register), offset(run.registers[register])));
                [
                    format!("{from}→ {}", transition.target.map_or("stop".to_owned(), |target| target.0.to_string())),
                    format!("{} {}", show::operations(transition), transition.accept.map_or("", |_| "accept"))
                        .trim()
                        .to_owned(),
                    registers.collect::<Vec<_>>().join(" "),
                ]
            };
            [
                header(["state", "operations", "registers"]),
                steps(&Packed { alphabet: program.class_map.lend(), tables: tables.lend() }, program, input, describe),
            ]
            .concat()
        }
        (Tables::Nfa(tables), _) => {
            let nfa = Nfa::<true> { alphabet: program.class_map.lend(), tables: tables.lend() };
            let describe = |_, run: &mut Run<usize, NoLog>| {
                let accepted = if run.cursor.accepted == 0 { "no" } else { "yes" }.to_owned();
                let thread = |(node, tags): (u32, &[usize])| {
                    let tags: Vec<String> = tags.iter().map(|&tag| offset(tag)).collect();
                    format!("{}[{}]", automaton.running().nodes.len() - 1 - node as usize, tags.join(" "))
                };
                let count = run.cursor.state.to_string();
                [
                    count,
                    accepted,
                    nfa.threads_of(run)
                        .map_or(String::new(), |threads| threads.map(thread).collect::<Vec<_>>().join(" ")),
                ]
            };
            [header(["threads", "accepted", "states[tags]"]), steps(&nfa, program, input, describe)].concat()
        }
        _ => Vec::new(),
    }
}

fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0);
    let widths: Vec<usize> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let line = |row: &Vec<String>| {
        let cells =
            row.iter().zip(&widths).map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()));
        cells.collect::<String>().trim_end().to_owned() + "\n"
    };
    rows.iter().map(line).collect()
}

pub fn trace(request: &Request, input: &[u8]) -> Result<String, String> {
    if let (true, Err(error)) = (request.text, str::from_utf8(input)) {
        return Err(format!(
            "the input is not UTF-8 at byte {}\nhelp: add `--bytes` to search bytes",
            error.valid_up_to()
        ));
    }
    let program = flags::compile(request)?;
    // The backtracker and the trie take their paths one by one. The NFA shows the same paths side by side.
    let engine = if matches!(program.engine, Engine::Backtrack | Engine::Trie) {
        Some(Engine::Nfa)
    } else {
        request.options.engine
    };
    let options = Options {
        engine,
        optimize: Optimize::Size,
        max_bytes: None,
        target: Target::Hosted,
        ..request.options.clone()
    };
    let mut text = match tdfa_compiler::compile(&Request { options, ..request.clone() }) {
        Ok(stepped) if !stepped.backtracks() => aligned(&rows(&stepped, input)) + "\n",
        _ => "The pattern is too large to show its steps.\n\n".to_owned(),
    };

    let Some(found) = Interpreter(&program).run(&program.searches.captures, input, 0, 0) else {
        return Ok(text + "no match\n");
    };
    let mut history = GrowingHistory::new();
    if program.searches.history.is_some() {
        Interpreter(&program).record(input, &mut history).map_err(|error| error.to_string())?;
    }
    for (index, span) in found.groups.iter().enumerate() {
        text += &format!("{}: {}", show::group(&program, index), show::span(span, input, request.text));
        if program.groups[0][index].recorded {
            text += &format!("; history {:?}", history.spans(index).collect::<Vec<_>>());
        }
        text += "\n";
    }
    Ok(text)
}
