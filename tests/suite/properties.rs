use crate::seeded::check;
use crate::support::{all_matches, checks, compile, tree::Choices};
use tdfa_compiler::{
    program::Program,
    request::{Options, Usage},
};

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
fn stencils_segments_and_skips_agree_with_the_regex_crate() {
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

/// For each transition, an input that takes it and ends there, and one that goes on to a match.
fn covering_inputs(program: &Program) -> Vec<Vec<u8>> {
    let (tdfa, alphabet) = (program.captures().tdfa.as_ref().unwrap(), &program.classes);
    let symbols = alphabet.examples();
    let (mut ways_in, mut ways_out) =
        (vec![None::<Vec<u8>>; tdfa.states.len()], vec![None::<Vec<u8>>; tdfa.states.len()]);
    if let Some(start) = tdfa.states[0].on(alphabet.edge()).target {
        ways_in[start.index()] = Some(Vec::new());
    }
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, state) in tdfa.states.iter().enumerate().skip(1) {
            for (class, symbol) in symbols.iter().chain([&(alphabet.edge(), Vec::new())]) {
                let transition = state.on(*class);
                let onward =
                    transition.accept.map(|_| Vec::new()).or_else(|| ways_out[transition.target?.index()].clone());
                if let (None, Some(onward)) = (&ways_out[index], onward) {
                    (ways_out[index], changed) = (Some([&symbol[..], &onward].concat()), true);
                }
                if let (Some(way), Some(target)) = (ways_in[index].clone(), transition.target)
                    && ways_in[target.index()].is_none()
                {
                    (ways_in[target.index()], changed) = (Some([&way[..], symbol].concat()), true);
                }
            }
        }
    }
    let mut inputs = Vec::new();
    for (state, way) in tdfa.states.iter().zip(&ways_in) {
        let Some(way) = way else { continue };
        inputs.push(way.clone());
        for (class, symbol) in &symbols {
            let onward = state.on(*class).target.and_then(|target| ways_out[target.index()].clone());
            inputs.extend([Vec::new(), onward.unwrap_or_default()].map(|onward| [&way[..], symbol, &onward].concat()));
        }
    }
    inputs
}

#[test]
fn optimized_automata_agree_with_unoptimized_ones_on_every_transition() {
    check(500, |bytes| {
        let mut choices = Choices::new(bytes);
        let Some((pattern, options)) = checks::any_pattern(&mut choices, false) else { return };
        let options = Options { prefilter: false, ..options };
        let raw =
            compile(Usage::Regex, &pattern, true, Options { optimize_automaton: false, ..options.clone() }).unwrap();
        let optimized = compile(Usage::Regex, &pattern, true, options.clone()).unwrap();
        for input in [&raw, &optimized].into_iter().flat_map(covering_inputs) {
            let context = format!("{:?}: {pattern:?} on \"{}\"", options.policy, input.escape_ascii());
            assert_eq!(all_matches(&optimized, &input), all_matches(&raw, &input), "{context}");
        }
    });
}
