//! Damaged tables and any bytes, text or not, cause neither a bad access nor a panic.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use std::sync::LazyLock;
use support::tree::Choices;
use tdfa_compiler::{
    engine::{
        backtrack::{Backtracker, sieve::Sieve},
        dense::Dense,
        ints::Ints,
        machine::{Attempt, Machine, NoLog},
        nfa::{Nfa, glushkov::Glushkov},
        packed::Packed,
        search::{
            Prefilter,
            needle::{Needle, Test, Way},
        },
    },
    program::{Program, Tables},
    request::{Options, Usage},
};

static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let patterns = [
        r"^([^,]*),([0-9]{4}-[0-9]{2}) (\w+)$",
        r"(?i)(a|ab)*needle(.*), x",
        r"\b(?:(é+)|[a-f]{3,20})+?\b",
        r"(?:a|b()|c|d|e|f|\d|é)(?:(\s*)[^;]+){0,3}.{2,9}?(?:x|)*;",
    ];
    let all =
        patterns.into_iter().flat_map(|pattern| support::variants(Usage::Regex, pattern, true, &Options::default()));
    all.map(|variant| variant.1).collect()
});

/// A copy of `table`, with a few bytes changed and perhaps cut short, in an allocation of its size.
fn damage(table: &[u8], choices: &mut Choices) -> Box<[u8]> {
    let mut table = table.to_vec();
    for _ in 0..choices.below(8) {
        let at = (choices.below(256) << 8 | choices.below(256)) % (table.len() + 1);
        match table.get_mut(at) {
            Some(byte) if choices.below(16) > 0 => *byte = choices.below(256) as u8,
            _ => table.truncate(at),
        }
    }
    table.into()
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (choices, input) = data.split_at(data.len().min(64));
    let (mut choices, input) = (Choices::new(choices), Box::<[u8]>::from(input));
    let program = &PROGRAMS[choices.below(PROGRAMS.len())];
    let automaton = program.captures();
    let mut registers = vec![usize::MAX; automaton.registers.saturating_sub(choices.below(4) * choices.below(4))];
    let mut scratch = vec![0; automaton.scratch.saturating_sub(choices.below(2) * choices.below(64))];
    let attempt = Attempt::new(choices.below(input.len() + 2), choices.below(2) * choices.below(3));
    match &automaton.tables {
        Tables::Dense(tables) => {
            let view = tables.view(&program.alphabet);
            let (table, detours) = (damage(view.table, &mut choices), damage(view.detours, &mut choices));
            let dense = Dense { table: &table, detours: &detours, ..view };
            dense.attempt(&input, attempt, &mut registers, &mut [], NoLog);
            dense.search(&input, attempt, &mut registers);
            dense.token(&input, attempt, &mut [usize::MAX; 6]);
            if let Some(prefilter) = &program.prefilter {
                let lead = damage(prefilter.view().lead, &mut choices);
                let mut engine =
                    |input: &[u8], attempt, registers: &mut [usize]| dense.search(input, attempt, registers);
                Prefilter { lead: &lead, ..prefilter.view() }.search(&input, attempt.at, &mut registers, &mut engine);
            }
        }
        Tables::Packed(tables) => {
            let view = tables.view(&program.alphabet);
            let [targets, actions] = [view.targets, view.actions].map(|ints| damage(ints.bytes, &mut choices));
            let packed = Packed {
                targets: Ints { bytes: &targets, ..view.targets },
                actions: Ints { bytes: &actions, ..view.actions },
                ..view
            };
            packed.attempt(&input, attempt, &mut registers, &mut [], NoLog);
        }
        Tables::Backtrack(tables) => {
            let view = tables.view(&program.alphabet, &program.sieve);
            let [code, repeats, switches, sets, ranges, sieve] =
                [view.code, view.repeats, view.switches, view.sets, view.ranges, view.sieve.0]
                    .map(|table| damage(table, &mut choices));
            let view = Backtracker {
                code: &code,
                repeats: &repeats,
                switches: &switches,
                sets: &sets,
                ranges: &ranges,
                sieve: Sieve(&sieve),
                ..view
            };
            let words = tables.words.saturating_sub(choices.below(2) * choices.below(64));
            let mut frames = vec![[0; 3]; tables.frames.saturating_sub(choices.below(2) * choices.below(16))];
            let mut simulation = |input: &[u8], attempt, registers: &mut [usize]| {
                view.simulate(input, attempt, registers, &mut vec![0; words])
            };
            let prefilter = program.prefilter.as_ref().map(|prefilter| prefilter.view());
            view.search(&input, attempt, &mut registers, &mut frames, prefilter.as_ref(), &mut simulation);
        }
        Tables::Nfa(tables) => {
            let view = tables.view(&program.alphabet);
            let nodes = damage(view.nodes.bytes, &mut choices);
            let nfa = Nfa { nodes: Ints { bytes: &nodes, ..view.nodes }, ..view };
            nfa.attempt(&input, attempt, &mut registers, &mut scratch, NoLog);
            if let Some(scan) = tables.scanned(&program.alphabet) {
                Glushkov { nfa, rows: &damage(scan.rows, &mut choices), ..scan }.attempt(
                    &input,
                    attempt,
                    &mut registers,
                    &mut scratch,
                    NoLog,
                );
            }
        }
    }

    let mut byte = || choices.below(256) as u8;
    let table = std::array::from_fn(|index| data.get(index).copied().unwrap_or(1));
    for test in [Test::Masked([(); 3].map(|()| [byte(), byte()])), Test::Nibbles(&table)] {
        let needle = Needle { distances: [(); 3].map(|()| byte()), test };
        let portable = needle.find_by(Way::Portable, &input, attempt.at);
        for way in [Way::Sse2, Way::Ssse3, Way::Avx2] {
            assert_eq!(needle.find_by(way, &input, attempt.at), portable);
        }
    }
});
