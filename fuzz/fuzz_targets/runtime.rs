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
    support::Table,
};
use tdfa_interpreter::{
    Record,
    around::{Contexts, assertion_dfa::AssertionDfas},
    driver::Plan,
    engine::{
        Earliest, Engine, Room, Starts,
        anchor::matches_at,
        backtrack::{Backtracker, Backtracking},
        dense::Dense,
        nfa::Nfa,
        packed::Packed,
        trie::Trie,
    },
    filter::{
        Filters, Prefilter,
        needle::{Find, finder},
        probes::{LONG, SHORT, Scan},
    },
    format::{
        filter::{ClassRun, Hashes, Literal, Needle, ProbedBytes, Probes, Teddy},
        lazy::{LazyTables, Roots},
        plan::NO_FILTERS,
        set::SetPrefilterTables,
    },
    lanes::{Job, Width, dispatch},
    lazy::{self, Lazy},
    machine::{Attempt, Surroundings, alphabet::Alphabet},
    set_prefilter::{locate, select},
    shortcut::{
        batch::{BLOCK, Batch, Lexeme, ROOM, WORD},
        bit_parallel::{self, BitParallel},
    },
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
        r"(?s)a.{0,3}?\b[^;]{4}",
        r"\[\d+\]",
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

/// A record with some of its tables damaged.
struct Damaged<'r, R>(&'r R, Vec<Box<[u8]>>);

impl<'r, R: Record> Damaged<'r, R> {
    fn new(record: &'r R, choices: &mut Choices) -> Self {
        let mut copies = Vec::new();
        record.lend_with(&mut |table| {
            copies.push(if choices.below(3) == 0 { damage(table, choices) } else { table.into() });
            table
        });
        Self(record, copies)
    }

    fn lend(&self) -> R::Lent<'_> {
        let mut copies = self.1.iter();
        self.0.lend_with(&mut |_| copies.next().unwrap())
    }
}

/// A room that may be too small.
#[derive(Clone, Copy)]
struct Heap(usize);

impl Room for Heap {
    fn lend<T: Copy, R>(self, zero: T, work: impl FnOnce(&mut [T]) -> R) -> R {
        work(&mut vec![zero; self.0])
    }
}

fn assert_widths_agree<J: Job<Output: PartialEq + std::fmt::Debug>>(job: J, input: &[u8], from: usize) {
    for width in [Width::Word, Width::Compares, Width::Narrow, Width::Wide] {
        assert_eq!(dispatch(job, width, input, from), job.singly(input, from), "{width:?}");
    }
}

/// One with Teddy, and one without.
static PREFILTERS: LazyLock<[SetPrefilterTables<Table>; 2]> = LazyLock::new(|| {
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
    let (prefilter, memory) = (
        Damaged::new(tables, choices),
        &mut vec![0; tables.memory.saturating_sub(choices.below(2) * choices.below(8))],
    );
    select(&prefilter.lend(), input, memory, &mut |pattern| [pattern, usize::MAX][choices.below(2)]);
    locate(&prefilter.lend(), input, choices.below(4));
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
    let tables = Damaged::new(LEXER.batch.as_ref().unwrap(), choices);
    let (batch, list) = (Batch { alphabet: LEXER.class_map.lend(), tables: tables.lend() }, &mut [Lexeme::LOST; ROOM]);
    batch.run::<WORD>(input, at, list);
    batch.run::<BLOCK>(input, at, list);
}

/// Any needle at all gives one answer with every width of vector.
fn needles(data: &[u8], input: &[u8], from: usize) {
    let mut bytes = data.iter().copied().cycle().chain([1].into_iter().cycle());
    let mut byte = || bytes.next().unwrap_or(0);
    let (shortest, near) = (byte() % 40, byte() | 3);
    let probes = Probes::new(from_fn(|_| byte() & near), shortest);
    let probed = ProbedBytes { probes, tests: from_fn(|_| [byte(), byte()]) };
    assert_widths_agree(Scan::<_, SHORT>(&probed), input, from);
    assert_widths_agree(Scan::<_, LONG>(&probed), input, from);

    Needle::Literal(Literal { probed, tests: data }).find(input, from);

    // A literal of one byte has a finder of its own.
    let tests = [0, byte()];
    let needle = Needle::Literal(Literal {
        probed: ProbedBytes { probes: Probes::new([0; 3], shortest), tests: [tests; 3] },
        tests: &tests[..],
    });
    let prefilter = Some(Prefilter { needle, prefix: &[], lines: false, behind: 0, price: 0, is_weak: false });
    assert_eq!(finder(&Filters { prefilter, ..NO_FILTERS })(&needle, input, from), needle.find(input, from));

    let tables: &[u8] = &from_fn::<_, 128, _>(|_| byte());
    let teddy = Teddy { probes: Probes::new(from_fn(|_| byte() & near), shortest), is_sharp: byte() < 128, tables };
    assert_widths_agree(Scan::<_, SHORT>(&teddy), input, from);
    assert_widths_agree(Scan::<_, LONG>(&teddy), input, from);
    let class = from_fn(|_| from_fn(|_| byte()));
    assert_widths_agree(&ClassRun { class, shortest, longest: byte().into(), ascii: byte() < 128 }, input, from);
    Needle::Hashes(Hashes { bits: data, keys: [byte(), byte()], fold: byte() }).find(input, from);
}

/// Runs `engine` by itself, and behind the filters of a `plan`.
fn search(
    plan: Plan<(), &Lazy, true, true>,
    engine: impl Engine + Earliest + Copy,
    input: &[u8],
    attempt: Attempt,
    registers: &mut [usize],
) {
    engine.run(input, attempt, registers);
    for starts in [Starts::Here, Starts::All] {
        let _ = engine.reach(input, attempt, starts, registers);
    }
    let Plan { bounds, steps, filters, finder, alphabet, lazy, .. } = plan;
    Plan::<_, _, true, true> { bounds, steps, filters, finder, alphabet, lazy, engine }.search(
        input,
        attempt.at,
        attempt.mode,
        registers,
    );
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let (choices, input) = data.split_at(data.len().min(64));
    let mut choices = Choices::new(choices);
    // The long loops start only after some kilobytes.
    let input: Box<[u8]> = input.repeat(if choices.below(16) == 0 { 20 } else { 1 }).into();
    let program = &PROGRAMS[choices.below(PROGRAMS.len())];
    let automaton = program.captures();
    let (written, choices) = (&automaton.written, &mut choices);
    let [registers, scratch, frames] = [(written.registers, 4), (written.scratch, 64), (written.frames, 16)]
        .map(|(count, most)| count.saturating_sub(choices.below(2) * choices.below(most)));
    let (registers, words, frames) = (&mut vec![usize::MAX; registers], Heap(scratch), Heap(frames));
    let attempt = Attempt::new(choices.below(input.len() + 2), choices.below(2) * choices.below(3));

    let (map, filters) = (Damaged::new(&program.class_map, choices), Damaged::new(&program.filters, choices));
    let property = damage(map.lend().properties.first().copied().unwrap_or_default(), choices);
    let (alphabet, filters) = (Alphabet { properties: &[&property], ..map.lend() }, &filters.lend());
    let look_around = AssertionDfas(&damage(&program.assertion_dfas, choices));
    let (tables, roots) = (Damaged::new(&program.lazy, choices), &Roots::default());
    let empty = LazyTables { columns: &[][..], code: &[], programs: [0; 2], searches: false, longest: 0 };
    let lazy = Lazy { tables: &tables.lend().unwrap_or(empty), alphabet: &alphabet, roots };
    lazy::limit([usize::MAX, 1 << 14][choices.below(2)]);
    let (all, find) = (&program.searches, program.searches.find());
    let searches = [&all.captures, find, all.any.as_ref().unwrap_or(find)];
    let plan = Plan {
        bounds: program.bounds,
        steps: searches[choices.below(3)].steps,
        filters,
        finder: finder(filters),
        alphabet: Some(&alphabet),
        lazy: &lazy,
        engine: (),
    };
    if let Some(tables) = automaton.contexts().map(|tables| Damaged::new(tables, choices)) {
        let contexts = Contexts { alphabet, tables: tables.lend() };
        contexts.enter(attempt, data, &input);
        contexts.stream_mode(true, &input);
    }
    match &written.tables {
        Tables::Dense(tables) => {
            let tables = Damaged::new(tables, choices);
            let dense = &Dense::<true> { alphabet, tables: tables.lend() };
            search(plan, dense, &input, attempt, registers);
            search(plan, &Dense::<false> { alphabet, tables: tables.lend() }, &input, attempt, registers);
            dense.token(&input, attempt, &mut [usize::MAX; 6]);
            matches_at(&input, attempt.at, data, choices.below(5) as u8, dense);
        }
        Tables::Packed(tables) => {
            search(plan, &Packed { alphabet, tables: Damaged::new(tables, choices).lend() }, &input, attempt, registers)
        }
        Tables::Backtrack(tables) => {
            let tables = Damaged::new(&**tables, choices);
            let tables = &Backtracker { alphabet, tables: tables.lend() };
            search(plan, Backtracking { tables, look_around: (), frames, words }, &input, attempt, registers);
            let engine = Backtracking { tables, look_around, frames, words };
            search(plan, engine, &input, attempt, registers);
            engine.attempt_chunk(&input, attempt, Surroundings { before: data, open: true }, registers);
        }
        Tables::Trie(tables) => search(
            plan,
            (&Trie { alphabet, tables: Damaged::new(tables, choices).lend() }, look_around),
            &input,
            attempt,
            registers,
        ),
        Tables::Nfa(tables) => {
            let tables = Damaged::new(tables, choices);
            search(plan, (&Nfa::<false> { alphabet, tables: tables.lend() }, words), &input, attempt, registers);
            search(plan, (&Nfa::<true> { alphabet, tables: tables.lend() }, words), &input, attempt, registers);
        }
    }
    if let Some(matcher) = automaton.bit_parallel.as_ref().map(|matcher| Damaged::new(matcher, choices)) {
        let (windows, head_length) = (choices.below(256) as u8, matcher.0.head_length + choices.below(3) as u8);
        bit_parallel::interpret(&BitParallel { windows, head_length, ..matcher.lend() }, &input, 0, registers);
    }
    batches(&input, attempt.at, choices);
    needles(data, &input, attempt.at);
    set_prefilters(&input, choices);
});
