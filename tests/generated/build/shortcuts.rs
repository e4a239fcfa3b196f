//! The calls of the `shortcuts` program. Patterns are drawn until each shortcut has its share of them.

use crate::{
    large_call, literal, model, seed,
    support::{everyday, languages, large, mixed, records, search, tree::Choices},
    wanted,
};
use tdfa_compiler::{
    engine::Tables,
    program::Program,
    request::{
        Engine, Options, Request,
        Shortcut::{self, *},
        Usage,
    },
    tags::Goal,
};
use tdfa_format::{
    bit_parallel::{HALVES, Trust},
    dense::{Cell, kind},
    filter::Needle,
    lazy::Want,
    plan::Unfiltered,
};

const EACH: u64 = 5;
const LANGUAGES: u64 = 15;
const LAZY: u64 = 60;
const ALLOW: &str = "allow(never_matches, unused_group, shadowed_rule)";

fn has(program: &Program, shortcut: Shortcut) -> bool {
    program.shortcuts().any(|own| own == shortcut)
}

/// For each of the `kinds` of program that `kind` tells apart by a bit, a few small patterns.
fn draw(
    (usage, engine): (Usage, Engine),
    kinds: usize,
    pattern: impl Fn(&mut Choices) -> (String, bool),
    kind: impl Fn(&Program) -> Vec<bool>,
) -> Vec<(String, bool)> {
    let (mut missing, mut drawn) = (vec![wanted(EACH); kinds], Vec::new());
    for index in 0..20_000 {
        let (pattern, text) = pattern(&mut Choices::new(&model::choices([seed(), index, 6 + usage as u64])));
        let options = Options { engine: Some(engine), ..Options::default() };
        let Ok(program) = tdfa_compiler::compile(&Request::new(usage, &pattern, text, options)) else { continue };
        let is_small = program.captures().tdfa.as_ref().is_some_and(|tdfa| tdfa.states.len() < 60);
        let kinds = missing.iter_mut().zip(kind(&program)).filter(|(missing, is)| is_small && *is && **missing > 0);
        if let Some((missing, _)) = kinds.max_by_key(|kind| *kind.0) {
            *missing -= 1;
            drawn.push((pattern, text));
        }
        if missing.iter().all(|&count| count == 0) {
            return drawn;
        }
    }
    panic!("too few patterns have some shortcut: {missing:?}")
}

pub fn records() -> String {
    let kind = |program: &Program| {
        let bit_parallel = program.captures().bit_parallel.as_ref();
        let Tables::Dense(dense) = &program.captures().written.tables else { return Vec::new() };
        let windows = bit_parallel.map_or(0, |bit_parallel| bit_parallel.windows);
        vec![
            windows & 1 != 0,
            windows & 2 != 0,
            windows & HALVES != 0,
            bit_parallel.is_some_and(|bit_parallel| !bit_parallel.head.is_empty()),
            bit_parallel.is_some_and(|bit_parallel| bit_parallel.open),
            bit_parallel.is_none() && program.alphabet.text,
            bit_parallel.is_none() && !program.alphabet.text,
            has(program, AcceleratedStates),
            has(program, AcceleratedStates) && !program.class_map.leaves.is_empty(),
            !has(program, AcceleratedStates) && program.alphabet.wide.len() > 1,
            dense.idles,
        ]
    };
    let calls = |(index, (pattern, text)): (usize, (String, bool))| {
        let late = (index % 4 == 0 && !pattern.contains(r"\b")).then_some("engine = code, lookahead = false");
        ["", "engine = code"]
            .into_iter()
            .chain(late)
            .map(|options| large_call(&pattern, text, options))
            .collect::<String>()
    };
    let patterns = draw((Usage::Regex, Engine::Code), 11, records::pattern, kind);
    format!("&[{}]", patterns.into_iter().enumerate().map(calls).collect::<String>())
}

/// Whether some state loops on ASCII, and can be left only by other characters, as in `a+é`.
fn has_loop_with_wide_exits(program: &Program) -> bool {
    let (states, symbols) = (&program.captures().tdfa.as_ref().unwrap().states, program.alphabet.examples());
    states.iter().enumerate().any(|(index, state)| {
        let on_ascii = symbols.iter().filter(|symbol| symbol.1.is_ascii()).map(|symbol| state.on(symbol.0));
        let alive = Vec::from_iter(on_ascii.filter(|step| step.target.is_some() || step.accept.is_some()));
        !alive.is_empty() && alive.iter().all(|step| step.target.is_some_and(|target| target.index() == index))
    })
}

/// Patterns with characters beyond ASCII in all places, for each shortcut that must look out for those.
pub fn covered() -> String {
    let kind = |program: &Program| {
        let bit_parallel = program.captures().bit_parallel.as_ref();

        let has_bit_parallel = |open, trust| {
            bit_parallel.is_some_and(|bit_parallel| bit_parallel.open == open && bit_parallel.trust == trust)
        };
        let mut kinds = vec![
            bit_parallel.is_some_and(|bit_parallel| !bit_parallel.head.is_empty()),
            bit_parallel.is_some_and(|bit_parallel| bit_parallel.open) && has_loop_with_wide_exits(program),
            bit_parallel.is_some_and(|bit_parallel| !bit_parallel.open) && has_loop_with_wide_exits(program),
        ];
        kinds.extend(
            [FirstByte, Segments, AcceleratedStates, Literal, Teddy, ClassRun, Reverse, LazyDfa]
                .map(|shortcut| has(program, shortcut)),
        );
        kinds.extend(
            [Trust::Never, Trust::OnAscii, Trust::Always]
                .iter()
                .flat_map(|&trust| [false, true].map(|open| has_bit_parallel(open, trust))),
        );
        kinds
    };
    let calls = |(pattern, text): (String, bool)| {
        ["", "engine = code"].map(|options| large_call(&pattern, text, options)).concat()
    };
    format!(
        "&[{}]",
        draw((Usage::Regex, Engine::Table), 17, mixed::pattern, kind).into_iter().map(calls).collect::<String>()
    )
}

/// Patterns whose tables are shared and packed in each way: as they are by default, for size, and on some other engine.
pub fn packed() -> String {
    let kind = |program: &Program| {
        let (alphabet, Tables::Dense(dense)) = (&program.class_map, &program.captures().written.tables) else {
            return Vec::new();
        };
        let cursors = &program.captures().written.cursors;
        let words = dense.table.as_chunks().0;
        let default = |&entry: &u32| Cell(u32::from_le_bytes(words[Cell(entry).target() - 1])).checked(usize::MAX);
        let inherits = cursors.iter().map(default).any(|cell| cell.kind() == kind::INHERIT);
        let cells = words.len() - dense.first_row as usize;
        let (shares, has_bounds) =
            (alphabet.properties.names.len(), program.automata.iter().any(|one| one.goal == Goal::Bounds));
        vec![
            shares > 2,
            shares > 0 && alphabet.starts.bytes.is_empty(),
            shares > 0 && !alphabet.leaves.is_empty(),
            shares > 0 && alphabet.direct.len() > 0x80,
            inherits && dense.idles,
            inherits && dense.segments,
            inherits && dense.stride as usize > Cell::CHECKS,
            !inherits && 2 * cells < cursors.len() * dense.stride as usize,
            !has_bounds && program.captures().tnfa.tags > 3,
            has_bounds,
        ]
    };
    let calls = |(index, (pattern, text)): (usize, (String, bool))| {
        let other = ["engine = code", "engine = backtrack", "engine = nfa", "__without(filters)"][index % 4];
        ["", "optimize = size", other].map(|options| large_call(&pattern, text, options)).concat()
    };
    let patterns = draw((Usage::Regex, Engine::Table), 10, |choices| (everyday::pattern(choices), true), kind);
    format!("&[{}]", patterns.into_iter().enumerate().map(calls).collect::<String>())
}

/// Searches for each way through the driver: by default, on the NFA, and on the backtracker.
pub fn chained() -> String {
    let pattern = |choices: &mut Choices| {
        let (pattern, text, _) = search::pattern(choices);
        (pattern, text)
    };
    let kind = |program: &Program| {
        let (fallback, lazy) = (has(program, Fallback), has(program, LazyDfa));
        let alone = [ExactSpan, ExactWideRun, ExactLiterals, Reverse].map(|shortcut| has(program, shortcut));
        let unfiltered = program.searches.any.as_ref().and_then(|any| any.steps.unfiltered);
        let lazy_first = program.searches.captures.steps.lazy.filter(|lazy| lazy.head_start == 0);
        let (has_peer, glances) = (program.filters.has_peer(), has(program, Glance));
        let needle = program.filters.prefilter.as_ref().map(|prefilter| &prefilter.needle);
        let kinds: [&[bool]; 7] = [
            &[has_peer && lazy, has_peer && !lazy],
            &[glances && needle.is_some(), glances && needle.is_none()],
            &[matches!(needle, Some(Needle::Teddy(teddy)) if teddy.is_sharp)],
            &alone,
            &[fallback && lazy, fallback && !lazy, !fallback && lazy],
            &[Unfiltered::Always, Unfiltered::InRun].map(|lines| unfiltered == Some(lines)),
            &[Want::Start, Want::Bounds].map(|want| lazy_first.is_some_and(|lazy| lazy.want == want)),
        ];
        kinds.concat()
    };
    let calls = |(pattern, text): (String, bool)| {
        ["", "engine = nfa", "engine = backtrack"].map(|options| large_call(&pattern, text, options)).concat()
    };
    format!("&[{}]", draw((Usage::Regex, Engine::Table), 16, pattern, kind).into_iter().map(calls).collect::<String>())
}

/// Patterns for the lazy DFAs: before the backtracker, before the NFA, and as the plan has them by default.
pub fn lazy() -> String {
    let calls = |index| {
        let bytes = model::choices([seed(), index, 7 << 8]);
        let (pattern, text, _) = search::pattern(&mut Choices::new(&bytes));
        let (pattern, text) = if index % 4 == 0 { (pattern, text) } else { large::pattern(&mut Choices::new(&bytes)) };
        ["engine = backtrack", ["", "engine = nfa"][index as usize / 4 % 2]]
            .map(|options| large_call(&pattern, text, options))
            .concat()
    };
    format!("&[{}]", (0..wanted(LAZY)).map(calls).collect::<String>())
}

/// Each stream as it is by default and on the NFA, and without filters or vectors.
pub fn streams() -> String {
    let pattern = |choices: &mut Choices| {
        let (pattern, text, _) = search::pattern(choices);
        if choices.below(4) == 0 { records::pattern(choices) } else { (pattern, text) }
    };
    let kind = |program: &Program| {
        let filters = [Literal, Teddy, ClassRun, LineStart, Fallback, LazyDfa].map(|shortcut| has(program, shortcut));
        [&filters[..], &[program.filters.has_peer(), !has(program, StreamFilters) && program.alphabet.text]].concat()
    };
    let entry = |(pattern, text): (String, bool)| {
        let call =
            |options| format!("|input| chunked(tdfa::stream!({}, {ALLOW}, {options}), input)", literal(&pattern, text));
        let plain = call("optimize = size");
        ["", "engine = nfa"].map(|options| format!("({pattern:?}, {text}, [{}, {plain}]),\n", call(options))).concat()
    };
    format!("&[{}]", draw((Usage::Stream, Engine::Table), 8, pattern, kind).into_iter().map(entry).collect::<String>())
}

/// Each lexer with batches, on one engine or the other, and without. Every third token has a field.
pub fn languages() -> String {
    let entry = |index: u64| {
        let text = index % 4 < 3;
        let [skips, tokens] = languages::rules(&mut Choices::new(&model::choices([seed(), index, 5 << 8])), text);
        let head: String = skips.iter().map(|skip| format!("#[tdfa(skip = {})]", literal(skip, text))).collect();
        let variant = |(number, token): (usize, &String)| {
            let group =
                tdfa_compiler::parse(&Request::new(Usage::Regex, token, text, Options::default())).unwrap().rules[0]
                    .groups
                    .len()
                    - 1;
            let field = format!("(#[tdfa(group = {group})] std::ops::Range<usize>)");
            let field = if number % 3 == 2 { &field } else { "" };
            format!("#[tdfa({})] V{number}{field},", literal(token, text))
        };
        let variants: String = tokens.iter().enumerate().map(variant).collect();
        let run = |options| {
            format!(
                "|input| {{ #[derive(Debug, tdfa::Lexer)] #[tdfa({ALLOW}, {options})] {head} enum T {{ {variants} }}
                long_tokens::<T>(input) }}"
            )
        };
        let (rules, engine) = ([&skips[..], &tokens].concat(), ["", "engine = code"][index.is_multiple_of(3) as usize]);
        format!("(&{rules:?}, {text}, [{}, {}]),\n", run(engine), run("optimize = size"))
    };
    format!("&[{}]", (0..wanted(LANGUAGES)).map(entry).collect::<String>())
}
