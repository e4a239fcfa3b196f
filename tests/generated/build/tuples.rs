//! Writes calls of `captures!`, whose patterns are put together from `#[tdfa::pattern]` constants.

use crate::{
    literal, model, seed,
    support::{large, search, tree::Choices},
    wanted,
};
use tdfa_compiler::request::{Options, Request, Usage};

const PATTERNS: u64 = 120;
/// The last is for a pattern that has a DFA.
const VARIANTS: [&str; 5] = ["", "engine = auto", "engine = backtrack", "engine = nfa", "optimize = size"];

/// Declares constants for pieces of `pattern`, each of which has the one before, and gives what stands for all of it.
fn constants(pattern: &str, text: bool, choices: &mut Choices) -> (String, String) {
    let (mut items, mut whole, mut rest) = (String::new(), literal("", text), pattern);
    for number in 0..1 + choices.below(3) {
        let piece;
        (piece, rest) = rest.split_at(rest.floor_char_boundary(choices.below(256) * rest.len() / 255));
        let written = if text { "&str" } else { "&[u8]" };
        let constant =
            format!("#[tdfa::pattern] pub const P{number}: {written} = concat!({whole}, {});", literal(piece, text));
        whole = format!("P{number}");
        // A module can see only the constants of another, and the first needs none.
        match (number, choices.below(3)) {
            (0, 0) => (items, whole) = (format!("mod inner {{ {constant} }}"), "inner::P0".to_owned()),
            (0, 1) => {
                (items, whole) = (format!("mod inner {{ {constant} }} use inner::P0 as OTHER;"), "OTHER".to_owned())
            }
            _ => items = constant + &items,
        }
    }
    (items, if rest.is_empty() { whole } else { format!("concat!({whole}, {})", literal(rest, text)) })
}

fn call(index: u64) -> String {
    let bytes = model::choices([seed(), index, 14]);
    let mut choices = Choices::new(&bytes);
    let (pattern, text) = match index % 3 {
        0 => large::pattern(&mut choices),
        1 => (choices.pattern(3).to_string(), true),
        _ => {
            let (pattern, text, _) = search::pattern(&mut choices);
            (pattern, text)
        }
    };
    let program = tdfa_compiler::compile(&Request::new(Usage::Regex, &pattern, text, Options::default())).unwrap();
    let options = VARIANTS[index as usize / 3 % if program.has_only_dfas() { 5 } else { 3 }];
    let names: String = (0..program.groups[0].len()).map(|group| format!("g{group},")).collect();
    let (items, argument) = constants(&pattern, text, &mut Choices::new(&model::choices([seed(), index, 15])));
    format!(
        "({pattern:?}, {text}, |input| {{
            {items}
            let ({names}) = tdfa::captures!({argument}, FromBytes::from_bytes(input), allow(never_matches, unused_group), {options})?;
            Some(places!(input, {names}))
        }}),\n"
    )
}

pub fn calls() -> String {
    format!("&[{}]", (0..wanted(PATTERNS)).map(call).collect::<String>())
}
