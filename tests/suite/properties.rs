use crate::seeded::check;
use crate::support::{all_matches, checks, compile, cover::Cover, mixed, records, tree::Choices, unoptimized};
use tdfa_compiler::request::{Options, Shortcuts, Usage};

#[test]
fn leftmost_agrees_with_the_regex_crate() {
    check(600, checks::leftmost_agrees_with_the_regex_crate);
}

#[test]
fn longest_and_posix_agree_with_their_definitions() {
    check(600, checks::longest_and_posix_agree_with_their_definitions);
}

#[test]
fn prefilters_and_accelerators_never_change_an_answer() {
    check(150, checks::every_variant_agrees_with_the_plain_nfa);
}

#[test]
fn filters_and_the_trie_agree_with_the_regex_crate() {
    check(300, checks::filters_agree_with_the_regex_crate);
}

#[test]
fn the_shortcuts_for_records_agree_with_the_regex_crate() {
    check(300, checks::records_agree_with_the_regex_crate);
}

#[test]
fn filters_change_neither_a_stream_s_answer_nor_when_it_comes() {
    check(200, checks::filtered_streams_agree_with_plain_ones);
}

#[test]
fn streams_agree_with_captures_however_the_input_is_cut() {
    check(500, checks::streams_agree_with_captures_however_cut);
}

#[test]
fn optimized_automata_agree_with_unoptimized_ones_on_every_transition() {
    check(500, |bytes| {
        let mut choices = Choices::new(bytes);
        let Some((pattern, options)) = checks::any_pattern(&mut choices, false) else { return };
        let options = Options { without: Shortcuts::FILTERS, ..options };
        let raw = unoptimized(&pattern, true, &options);
        let optimized = compile(Usage::Regex, &pattern, true, options.clone()).unwrap();
        for input in [&raw, &optimized].into_iter().flat_map(|program| Cover::new(program).inputs()) {
            let context = format!("{:?}: {pattern:?} on \"{}\"", options.policy, input.escape_ascii());
            assert_eq!(all_matches(&optimized, &input), all_matches(&raw, &input), "{context}");
        }
    });
}

#[test]
fn shortcuts_agree_with_unoptimized_automata_on_every_transition_after_loops_of_every_length() {
    check(1500, |bytes| {
        let mut choices = Choices::new(bytes);
        let (pattern, text) =
            if choices.below(4) == 0 { records::pattern(&mut choices) } else { mixed::pattern(&mut choices) };
        let program = compile(Usage::Regex, &pattern, text, Options::default()).unwrap();
        if program.captures().tdfa.as_ref().is_none_or(|tdfa| tdfa.states.len() > 30) {
            return;
        }
        let raw = unoptimized(&pattern, text, &Options::default());
        let cover = Cover::new(&raw);
        for input in cover.inputs().into_iter().chain(cover.stretched()) {
            assert_eq!(
                all_matches(&program, &input),
                all_matches(&raw, &input),
                "{pattern:?} on \"{}\"",
                input.escape_ascii()
            );
        }
    });
}
