//! Damaged tables and any bytes, text or not, cause neither a bad access nor a panic.

#![no_main]

#[path = "../../tests/support/mod.rs"]
mod support;

use std::{array::from_fn, sync::LazyLock};
use support::tree::Choices;
use tdfa_compiler::{
    engine::Tables,
    program::Program,
    request::{Options, Request, Rule, Usage},
    set::SetPrefilterTables,
};
use tdfa_interpreter::{
    around::{Contexts, assertion_dfa::AssertionDfas},
    engine::{
        backtrack::{Backtracker, judged::JudgedBacktracker},
        dense::Dense,
        nfa::{Nfa, glushkov::Glushkov},
        packed::Packed,
        trie::{JudgedTrie, Trie},
    },
    filter::{
        anchor::matches_at,
        teddy::Teddy,
        hashes::Hashes,
        literal::{Literal, Masked},
        prefilter::Prefilter,
        probes::{LONG, Probes, SHORT, Scan},
        run::Run,
        approximate::ApproximateDfa,
        reverse::{ReverseDfa, ReverseSearch},
    },
    lanes::{Job, Width, dispatch},
    machine::{Attempt, Machine, NoLog, Surroundings, alphabet::Alphabet, ints::Ints},
    set_prefilter::{SetPrefilter, Verdict, shift_or::ShiftOr, words::Words},
    shortcut::{
        batch::{BLOCK, Batch, Lexeme, ROOM, WORD},
        bit_parallel::BitParallel,
    },
    view,
};

static PROGRAMS: LazyLock<Vec<Program>> = LazyLock::new(|| {
    let patterns = [
        r"^([^,]*),([0-9]{4}-[0-9]{2}) (\w+)$",
        r"(?i)(a|ab)*needle(.*), x",
        r"\b(?:(é+)|[a-f]{3,20})+?\b",
        r"(?:a|b()|c|d|e|f|\d|é)(?:(\s*)[^;]+){0,3}.{2,9}?(?:x|)*;",
        r"\b(?:ab|abc|é|xyz|x)s?\b",
        r"\b\w{2,5}\b",
        r"ab|cd|éf",
        r"\w{3}\s\w{4}\s\w{5}",
        r"[a-z ]+x$",
        r"(?m)^[A-Z]\w+,",
        r"(?<=é.?\b)(?:(?=.*z)a)+(?<!b(?=a))",
        r"(?!(?:..)*;)b",
        r"(?<![a-zé])(?:ab|abc|é)(?!s|xy)",
        r"^[0-9]{4}-[0-9]{2}-[0-9]{2}T([0-9]+)(?:\.([a-z]*))?",
        r"^([а-яё]+)，([一-鿿a]+)号(.*)$",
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

fn assert_widths_agree<J: Job<Output: PartialEq + std::fmt::Debug>>(job: J, input: &[u8], from: usize) {
    for width in [Width::Word, Width::Compares, Width::Narrow, Width::Wide] {
        assert_eq!(dispatch(job, width, input, from), job.singly(input, from), "{width:?}");
    }
}

/// One with buckets, and one without.
static PREFILTERS: LazyLock<[SetPrefilterTables; 2]> = LazyLock::new(|| {
    [3, 200].map(|count| {
        let mut request = Request::new(Usage::Regex, r"ab.*c, |é☃\b", true, Options::default());
        for number in 0..count {
            let source = request.add_source(&format!("(?i)a{number}{}", "b".repeat(number % 12)), None);
            request.rules.push(Rule::new(source));
        }
        for pattern in ["[0-9]+", "=.", "[,;]"] {
            let source = request.add_source(pattern, None);
            request.rules.push(Rule::new(source));
        }
        tdfa_compiler::set::compile(&request).unwrap().prefilter.unwrap()
    })
});

fn set_prefilters(input: &[u8], choices: &mut Choices) {
    let tables = &PREFILTERS[choices.below(2)];
    let SetPrefilter { words, unconditional, clauses, leads, sets, .. } = view::prefilter(tables);
    let [shift_or, slots, records, cells, unconditional, clauses, leads, sets] =
        &[words.shift_or.0, words.slots, words.records, words.cells, unconditional, clauses, leads, sets]
            .map(|table| damage(table, choices));
    let words = Words { shift_or: ShiftOr(shift_or), slots, records, cells, ..words };
    let prefilter = SetPrefilter { words, unconditional, clauses, leads, sets, ..view::prefilter(tables) };
    let memory = &mut vec![0; tables.memory.saturating_sub(choices.below(2) * choices.below(8))];
    prefilter.select(input, memory, &mut |pattern, _| match choices.below(4) {
        0 => Verdict::Idle([0, input.len(), usize::MAX][choices.below(3)]),
        1 => Verdict::Unknown,
        wanted => Verdict::Settled([pattern, usize::MAX][wanted % 2]),
    });
    prefilter.locate(input, choices.below(4));
}

static LEXER: LazyLock<Program> = LazyLock::new(|| {
    let mut request = Request::new(Usage::Lexer, r"\pL+", true, Options::default());
    for pattern in [r#""[^"]*""#, "[0-9]+", r"\s+"] {
        let source = request.add_source(pattern, None);
        request.rules.push(Rule { silent: pattern == r"\s+", ..Rule::new(source) });
    }
    tdfa_compiler::compile(&request).unwrap()
});

fn batches(input: &[u8], at: usize, choices: &mut Choices) {
    let batch = view::batch(LEXER.batch.as_ref().unwrap(), &LEXER.alphabet);
    let [cells, stand_ins] = &[batch.cells, batch.stand_ins].map(|table| damage(table, choices));
    let (batch, list) = (Batch { cells, stand_ins, ..batch }, &mut [Lexeme::LOST; ROOM]);
    batch.run::<WORD>(input, at, list);
    batch.run::<BLOCK>(input, at, list);
}

/// Any needle at all gives one answer with every width of vector.
fn needles(data: &[u8], input: &[u8], from: usize) {
    let mut bytes = data.iter().copied().cycle().chain([1].into_iter().cycle());
    let mut byte = || bytes.next().unwrap_or(0);
    let (coarse, shortest, near) = (byte() % 6, byte() % 40, byte() | 3);
    let probes = Probes::new(from_fn(|_| byte() & near), coarse, shortest);
    let masked = Masked { probes, tests: from_fn(|_| [byte(), byte()]) };
    assert_widths_agree(Scan::<_, SHORT>(&masked), input, from);
    assert_widths_agree(Scan::<_, LONG>(&masked), input, from);
    let (masks, values) = data.split_at(data.len() / 2);
    Literal { masked, masks, values }.find(input, from);
    let tables = from_fn(|_| from_fn(|_| from_fn(|_| byte())));
    let probes = Probes::new(from_fn(|_| byte() & near), coarse, shortest);
    assert_widths_agree(Scan::<_, SHORT>(&Teddy { probes, tables: &tables }), input, from);
    assert_widths_agree(Scan::<_, LONG>(&Teddy { probes, tables: &tables }), input, from);
    assert_widths_agree(&Run { class: &tables[0], shortest, longest: byte().into(), ascii: byte() < 128 }, input, from);
    Hashes { bits: masks, keys: [byte(), byte()], fold: byte() }.find(input, from);
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (choices, input) = data.split_at(data.len().min(64));
    let mut choices = Choices::new(choices);
    // The long loops start only after some kilobytes.
    let input: Box<[u8]> = input.repeat(if choices.below(16) == 0 { 20 } else { 1 }).into();
    let program = &PROGRAMS[choices.below(PROGRAMS.len())];
    let automaton = program.captures();
    let mut registers = vec![usize::MAX; automaton.registers.saturating_sub(choices.below(4) * choices.below(4))];
    let mut scratch = vec![0; automaton.scratch.saturating_sub(choices.below(2) * choices.below(64))];
    let attempt = Attempt::new(choices.below(input.len() + 2), choices.below(2) * choices.below(3));
    let assertion_dfas = damage(&program.assertion_dfas, &mut choices);
    if let Some(contexts) = automaton.contexts().map(|contexts| view::contexts(contexts, &program.alphabet)) {
        let rows = damage(contexts.rows.bytes, &mut choices);
        let contexts = Contexts { rows: Ints { bytes: &rows, ..contexts.rows }, ..contexts };
        contexts.enter(attempt, data, &input);
        contexts.stream_mode(true, &input);
    }
    match &automaton.tables {
        Tables::Dense(tables) => {
            let view = view::dense(tables, &program.alphabet);
            let (table, detours) = (damage(view.table, &mut choices), damage(view.detours, &mut choices));
            let (skips, blocks) = (damage(view.skips, &mut choices), damage(view.alphabet.blocks, &mut choices));
            let property = damage(view.alphabet.properties.first().copied().unwrap_or_default(), &mut choices);
            let alphabet = Alphabet { blocks: &blocks, properties: &[&property], ..view.alphabet };
            let dense = Dense { alphabet, table: &table, detours: &detours, skips: &skips, ..view };
            dense.attempt(&input, attempt, &mut registers, &mut [], NoLog);
            dense.search(&input, attempt, &mut registers);
            dense.token(&input, attempt, &mut [usize::MAX; 6]);
            let _ = dense.reach(&input, attempt, &mut registers, &mut []);
            matches_at(&input, attempt.at, data, choices.below(5) as u8, &dense);
            let mut engine = |input: &[u8], attempt, registers: &mut [usize]| dense.search(input, attempt, registers);
            view::with_prefilter(program.prefilter.as_ref(), &program.alphabet, |prefilter| {
                let Some(prefilter) = prefilter else { return };
                let (prefix, answer) = (damage(prefilter.prefix, &mut choices), automaton.answer());
                Prefilter { prefix: &prefix, ..prefilter }.search(&input, attempt.at, &mut registers, answer, &mut engine);
            });
            ApproximateDfa(&damage(&program.approximate, &mut choices)).search(
                (&input, true),
                attempt.mode == 0,
                attempt,
                &mut registers,
                &mut engine,
            );
        }
        Tables::Packed(tables) => {
            let view = view::packed(tables, &program.alphabet);
            let [targets, actions] = [view.targets, view.actions].map(|ints| damage(ints.bytes, &mut choices));
            let packed = Packed {
                targets: Ints { bytes: &targets, ..view.targets },
                actions: Ints { bytes: &actions, ..view.actions },
                ..view
            };
            packed.attempt(&input, attempt, &mut registers, &mut [], NoLog);
        }
        Tables::Backtrack(tables) => {
            let view = view::backtracker(tables, &program.alphabet, &program.approximate);
            let [code, repeats, switches, sets, ranges, approximate] =
                [view.code, view.repeats, view.switches, view.sets, view.ranges, view.approximate.0]
                    .map(|table| damage(table, &mut choices));
            let view = Backtracker {
                code: &code,
                repeats: &repeats,
                switches: &switches,
                sets: &sets,
                ranges: &ranges,
                approximate: ApproximateDfa(&approximate),
                ..view
            };
            let words = tables.words.saturating_sub(choices.below(2) * choices.below(64));
            let mut frames = vec![[0; 3]; tables.frames.saturating_sub(choices.below(2) * choices.below(16))];
            let mut pike_vm = |input: &[u8], attempt, registers: &mut [usize]| {
                view.simulate(input, attempt, registers, &mut vec![0; words])
            };
            view::with_prefilter(program.prefilter.as_ref(), &program.alphabet, |prefilter| {
                view.search(
                    &input,
                    attempt,
                    &mut registers,
                    &mut frames,
                    prefilter.as_ref().map(Prefilter::candidates),
                    &mut pike_vm,
                )
            });
            let _ = view.reach(&input, attempt, &mut registers, &mut vec![0; words]);
            let judged = JudgedBacktracker(view, AssertionDfas(&assertion_dfas));
            let mut pike_vm = |input: &[u8], attempt, registers: &mut [usize]| {
                judged.simulate(input, attempt, registers, &mut vec![0; words])
            };
            frames.fill([0; 3]);
            judged.search(&input, attempt, &mut registers, &mut frames, None, &mut pike_vm);
            judged.pike_vm_chunk(
                &input,
                attempt,
                Surroundings { before: data, open: true },
                &mut registers,
                &mut vec![0; words],
            );
        }
        Tables::Trie(tables) => {
            let view = view::trie(tables, &program.alphabet);
            let [nodes, labels] = [view.nodes, view.labels].map(|table| damage(table, &mut choices));
            let trie = Trie { nodes: &nodes, labels: &labels, ..view };
            trie.search(&input, attempt, &mut registers, automaton.groups.only()[0]);
            trie.first_end(&input, attempt.at);
            let _ = trie.reach(&input, attempt);
            JudgedTrie(trie, AssertionDfas(&assertion_dfas), tables.questions.each_ref().map(Vec::as_slice)).search(
                &input,
                attempt,
                &mut registers,
                automaton.groups.only()[0],
            );
        }
        Tables::Nfa(tables) => {
            let view = view::nfa(tables, &program.alphabet);
            let nodes = damage(view.nodes.bytes, &mut choices);
            let nfa = Nfa { nodes: Ints { bytes: &nodes, ..view.nodes }, ..view };
            nfa.attempt(&input, attempt, &mut registers, &mut scratch, NoLog);
            let queueing = Nfa { nodes: nfa.nodes, ..view::nfa::<true>(tables, &program.alphabet) };
            queueing.attempt(&input, attempt, &mut registers, &mut scratch, NoLog);
            if let Some(scan) = view::glushkov(tables, &program.alphabet) {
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

    if let Some(reverse) = &program.reverse {
        let reading = ReverseSearch { glance: choices.below(64), answer: automaton.answer(), any: choices.below(2) == 0 };
        let _ = ReverseDfa(&damage(&reverse.table, &mut choices)).search(reading, &input, attempt.at, &mut registers);
    }
    if let Some(bit_parallel) = automaton.bit_parallel.as_ref().map(view::bit_parallel) {
        let [head, steps] = &[bit_parallel.head, bit_parallel.steps].map(|table| damage(table, &mut choices));
        let (windows, head_length) = (choices.below(256) as u8, bit_parallel.head_length + choices.below(3) as u8);
        BitParallel { head, steps, windows, head_length, ..bit_parallel }.interpret(&input, &mut registers);
    }
    batches(&input, attempt.at, &mut choices);
    needles(data, &input, attempt.at);
    set_prefilters(&input, &mut choices);
});
