//! The comparison of the 2017 paper: TDFA(0), TDFA(1) and the DFA, without accelerators.

use crate::{
    Settings,
    measure::{Contender, Tally, check, race},
    report,
    workloads::{Input, WORKLOADS},
};
use regex_syntax::ast::{Ast, Flags, GroupKind, parse::Parser};
use tdfa_compiler::{
    engine::Tables,
    program::{Automaton, Program},
    request::{Engine, Options, Request, Shortcut, Shortcuts, Usage},
};
use tdfa_interpreter::{
    Record,
    engine::dense::Dense,
    machine::{Attempt, Machine, NoLog},
};

const NAMES: [&str; 3] = ["TDFA(0)", "TDFA(1)", "DFA"];

fn drop_groups(ast: &mut Ast) {
    match ast {
        Ast::Group(group) => {
            if group.is_capturing() {
                group.kind = GroupKind::NonCapturing(Flags { span: group.span, items: Vec::new() });
            }
            drop_groups(&mut group.ast);
        }
        Ast::Repetition(repetition) => drop_groups(&mut repetition.ast),
        Ast::Concat(concat) => concat.asts.iter_mut().for_each(drop_groups),
        Ast::Alternation(alternation) => alternation.asts.iter_mut().for_each(drop_groups),
        _ => {}
    }
}

/// Runs the automaton alone. With `groups` it also reads them, to be checked.
fn contender<'p>(
    program: &'p Program,
    automaton: &'p Automaton,
    input: &'p Input,
    groups: bool,
) -> Option<Contender<'p>> {
    let Tables::Dense(tables) = &automaton.written.tables else { return None };
    let (machine, mut registers) = (
        Dense::<true> { alphabet: program.class_map.lend(), tables: tables.lend() },
        vec![0; automaton.written.registers],
    );
    let read = &automaton.groups.only()[..if groups { automaton.groups.only().len() } else { 1 }];
    Some(Box::new(move || {
        let mut tally = Tally::default();
        for record in &input.records {
            registers.fill(usize::MAX);
            if machine.attempt(record.as_bytes(), Attempt::new(0, 0), &mut registers, &mut [], NoLog).rule().is_some() {
                tally.add(
                    read.iter()
                        .map(|group| group.read(&registers))
                        .filter(|span| span[0] != usize::MAX)
                        .map(|[start, end]| end - start),
                );
            }
        }
        tally
    }))
}

pub fn run(settings: &Settings) -> Result<String, String> {
    let mut rows = Vec::new();
    for workload in
        WORKLOADS.iter().filter(|workload| workload.name.starts_with("uri") || workload.name.starts_with("http"))
    {
        let compile = |pattern: &str, lookahead| {
            let without = Shortcuts::of(&[Shortcut::Segments, Shortcut::AcceleratedStates]);
            let options = Options { lookahead, without, engine: Some(Engine::Table), ..Options::default() };
            let request = Request::new(Usage::Regex, pattern, true, options);
            tdfa_compiler::compile(&request).map_err(|error| request.render(&error))
        };
        let (input, pattern) = (workload.load()?, workload.pattern);
        let mut plain = Parser::new().parse(pattern).map_err(|error| error.to_string())?;
        drop_groups(&mut plain);
        let programs = [compile(pattern, false)?, compile(pattern, true)?, compile(&plain.to_string(), true)?];
        let automata = programs.each_ref().map(|program| (program, program.captures()));
        let contenders = |groups| automata.map(|(program, automaton)| contender(program, automaton, &input, groups));
        check(workload.name, &NAMES, &mut contenders(true)[..2], Some((workload.table)(&input)))?;
        check(workload.name, &NAMES, &mut contenders(false), None)?;
        let speeds = race(&mut contenders(false), input.text.len(), settings.rounds);
        for ((name, (_, automaton)), speed) in NAMES.iter().zip(automata).zip(&speeds) {
            let Some((tdfa, (speed, base))) = automaton.tdfa.as_ref().zip(speed.zip(speeds[0])) else { continue };
            let operations: usize = tdfa.transitions().map(|transition| transition.operations.len()).sum();
            let counts = [tdfa.states.len() - tdfa.modes, tdfa.allocated(), operations, automaton.table_bytes()]
                .map(|count| count.to_string());
            rows.push(
                [
                    &[format!("{}, {name}", workload.name)],
                    &counts[..],
                    &[format!("{speed:.0}"), format!("{:.2}", speed / base)],
                ]
                .concat(),
            );
        }
    }
    Ok(report::table(&["Automaton", "States", "Registers", "Operations", "Bytes", "MB/s", "Against TDFA(0)"], rows))
}
