//! Random lexers like those of programming languages, whose tokens are found in batches.

use super::tree::Choices;

const SKIPS: [&str; 4] = [r"//[^\n]*", r"/\*[^*]*\*+(?:[^/*][^*]*\*+)*/", "#.*", "　"];
/// A lexer has one or none of each row.
const TOKENS: [&[&str]; 7] = [
    &["[a-z_][0-9a-z_]*", r"\pL[\pL0-9]*", "[a-zа-яё一-鿿]+", "[A-Za-z]+(?:-[a-z]+)*"],
    &["[0-9]+", r"-?[0-9]+(?:\.[0-9]+)?(?:e[-+]?[0-9]+)?", "(?:0x)?([0-9]+)[ul]*"],
    &[r#""(?:[^"\\\n]|\\.)*""#, r#""[^"]*""#, "«[^»]*»"],
    &["'.'", r"'(?:[^']|'')+'", "[😀-🙏]"],
    &[r"[-+*/<>=]=?", r"\.|\.\.\.", "<<?|->"],
    &["[(){},;]", r"[\[\]:]"],
    &["@[a-z]+$", r"%[a-z]+\b", "(?m)!+$"],
];

/// The patterns of the skipped text, and those of the tokens.
pub fn rules(choices: &mut Choices, text: bool) -> [Vec<String>; 2] {
    let skips = SKIPS.into_iter().filter(|_| choices.below(2) == 0).chain([r"[ \t\n]+"]).map(str::to_owned).collect();
    let letter = |choices: &mut Choices| b"aeinrst"[choices.below(7)] as char;
    let word = |choices: &mut Choices| (0..2 + choices.below(5)).map(|_| letter(choices)).collect::<String>();
    let mut tokens: Vec<String> = (0..[2, 8, 40][choices.below(3)]).map(|_| word(choices)).collect();
    tokens.extend(TOKENS.iter().filter_map(|row| row.get(choices.below(row.len() + 1))).map(|&rule| rule.to_owned()));
    [skips, tokens].map(|rules: Vec<String>| {
        rules.into_iter().filter(|rule| text || (rule.is_ascii() && !rule.contains(r"\p"))).collect()
    })
}
