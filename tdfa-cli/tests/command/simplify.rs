//! `tdfa simplify`.

use crate::{
    INPUTS, inputs, oracle, output, reference, run,
    seeded::check,
    tree::{Choices, LOOKS, Tree},
    whole, with_kind,
};
use tdfa_compiler::request::{Policy, pattern_from_bytes};

fn simplify(arguments: &[&str]) -> String {
    output(&[&["simplify"], arguments].concat()).strip_suffix('\n').unwrap().to_owned()
}

#[test]
fn patterns_come_out_as_a_person_would_write_them() {
    for (pattern, expected) in [
        ("(a|b)*abb", "[ab]*abb"),
        ("(a|b)*a(a|b){8}", "[ab]*a[ab]{8}"),
        (r"^(\d{4})-(?<month>\d{2})$", r"\d{4}-\d\d"),
        ("cat|cow|dog|dog", "cat|cow|dog"),
        ("a*a*a+", "a+"),
        ("a(ba)*b", "(?:ab)+"),
        ("aa|aaa|aaaa", "a{2,4}"),
        ("abcabcabcabc", "(?:abc){4}"),
        (r#""([^"\\]|\\.)*""#, r#""(?:[^"\\]|\\.)*""#),
        (r"\pL(\pL|\pN|_)*", r"\pL[\pL\pN_]*"),
        (r"\b(?!\d)\w\b", r"[^\W\d]"),
        (r"[\x00-\x{D7FF}]|[\x{E000}-\x{FFFF}]", r"[\x00-\x{FFFF}]"),
        ("(a{65535})(a)", "aa{65535}"),
        ("(ab){0,1000}", "(?:ab){0,1000}"),
        ("()", ""),
        ("a^b", "a^"),
        ("^(?i)(hello), (world)+$", "(?i)hello, (?:world)+"),
        ("(?ix) (hello) # a greeting\n [ ,\n;] a+ ?", "(?ix)hello[ , ;]a+ ?"),
        ("(?i)hello{2,\t3}\t\\p{L\u{200E}}", r"(?i)hello{2,3}\t\p{L}"),
    ] {
        assert_eq!(simplify(&[pattern]), expected);
    }
    assert_eq!(simplify(&["--bytes", r"(\xFF|[0-9])\x00"]), r"[\d\xFF]\x00");
    assert_eq!(simplify(&["--define", "word=(?i)(hello)", "(?&word),(?&word)"]), "(?:(?i)hello),(?:(?i)hello)");
}

#[test]
fn classes_at_the_surrogates_and_characters_from_files_keep_their_meaning() {
    let file = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("accents.txt");
    std::fs::write(&file, "e é\nf (?iu)été+\n").unwrap();
    for (flags, pattern) in [
        (&[][..], r"[\P{Co}&&\P{Cn}]"),
        (&[], r"[\P{Co}--\x{D7FF}]"),
        (&["--bytes", "--define-from", file.to_str().unwrap()], "(?&e)+(?&f)"),
    ] {
        output(&[&["compare"], flags, &[pattern, &simplify(&[flags, &[pattern]].concat())]].concat());
    }
}

#[test]
fn look_around_stays_where_it_is_shorter_unless_plain_is_asked_for() {
    let kept = run(&["simplify", "(?=.*a)(.{3})"]);
    assert!(kept.status.success() && String::from_utf8_lossy(&kept.stderr).contains("`--plain`"), "{kept:?}");
    assert_eq!(kept.stdout, b"(?=.*a).{3}\n");
    output(&["compare", &simplify(&["--plain", "(?=.*a)(.{3})"]), "a..|.a.|..a"]);
}

#[test]
fn past_the_budget_it_stops_and_says_so() {
    let failed = run(&["simplify", "(a|b)*a(a|b){30}"]);
    assert!(failed.status.code() == Some(1) && failed.stdout.is_empty(), "{failed:?}");
    assert!(String::from_utf8_lossy(&failed.stderr).contains("past the budget"), "{failed:?}");
    // The DFA fits, but in either direction it is far larger than the pattern.
    assert_eq!(simplify(&["([ab]*a[ab]{8})c([ab]{8}a[ab]*)"]), "[ab]*a[ab]{8}c[ab]{8}a[ab]*");
}

#[test]
fn nothing_nests_deeper_than_the_regex_crate_reads() {
    let letters = ('Ā'..).take(150).collect::<Vec<_>>();
    let words: Vec<String> = (1..=letters.len()).map(|count| letters[..count].iter().collect()).collect();
    assert_simplifies(&words.join("|"), &words.join("|"), true, &words);
}

/// `ungrouped` is `pattern` with `(?:` for each `(` that captures.
fn assert_simplifies(pattern: &str, ungrouped: &str, text: bool, inputs: &[String]) {
    let simple = simplify(&with_kind(&[], text, &[pattern]));
    let longest = if text { ungrouped.len() } else { pattern_from_bytes(ungrouped.as_bytes()).len() };
    assert!(simple.len() <= longest, "{pattern} gave {simple}");
    assert_eq!(reference(&simple, text).unwrap().captures_len(), 1, "{pattern} gave {simple}");
    let (before, after) = (whole(pattern, text), whole(&simple, text));
    let wrong = inputs.iter().find(|input| before.is_match(input.as_bytes()) != after.is_match(input.as_bytes()));
    assert_eq!(wrong, None, "{pattern} gave {simple}");
    assert!(run(&with_kind(&["compare"], text, &[pattern, &simple])).status.success(), "{pattern} gave {simple}");
}

#[test]
fn random_patterns_keep_their_inputs() {
    check(200, |bytes| {
        let mut choices = Choices::new(bytes);
        choices.bytes_only = choices.below(4) == 0;
        let pattern = choices.pattern(3).to_string();
        assert_simplifies(&pattern, &pattern.replace('(', "(?:").replace("(?:?", "(?"), !choices.bytes_only, &INPUTS);
    });
}

/// A pattern with no brackets to spare, and with what is awkward to write. `⟨` opens a group that captures.
fn terse(choices: &mut Choices, depth: usize) -> String {
    const LEAVES: [&str; 24] = [
        "a", "b", "a", "b", "ab", "k", ".", "-", "]", r"\^", r"\\", r"\{", r"\ ", " ", "&", "[+--]", r"[]\[^]",
        "[^a-]", r"\d", r"[\W_]", r"\b", "(?i)", "(?x)", "(?s)",
    ];
    let part = |choices: &mut Choices| {
        let atom = match choices.below(if depth == 0 { 1 } else { 2 }) {
            0 => LEAVES[choices.below(LEAVES.len())].to_owned(),
            _ => format!("{}{})", ["⟨", "⟨", "⟨", "(?i:"][choices.below(4)], terse(choices, depth - 1)),
        };
        atom + ["", "", "", "", "", "", "*", "+", "?", "{2}", "{1,3}", "+ ?", "{2,}?"][choices.below(13)]
    };
    let branch = |choices: &mut Choices| (0..choices.below(4)).map(|_| part(choices)).collect::<String>();
    (0..1 + choices.below(5) / 2).map(|_| branch(choices)).collect::<Vec<_>>().join("|")
}

#[test]
fn terse_patterns_keep_their_inputs_and_grow_no_longer() {
    check(200, |bytes| {
        let mut choices = Choices::new(bytes);
        let (text, pattern) = (choices.below(4) > 0, terse(&mut choices, 2));
        let [pattern, ungrouped] = ["(", "(?:"].map(|opening| pattern.replace('⟨', opening));
        if reference(&pattern, text).is_ok() {
            let inputs = [inputs("abAK-,]^\\{ &0_\n", 2), inputs("ab ", 5)].concat();
            assert_simplifies(&pattern, &ungrouped, text, &inputs);
        }
    });
}

#[test]
fn look_around_comes_out_as_its_definition_says() {
    check(100, |bytes| {
        let mut choices = Choices::new(bytes);
        choices.nesting = 2;
        let tree = choices.pattern(2);
        let (pattern, anchored) =
            (tree.to_string(), Tree::Concat(vec![Tree::Look(LOOKS[0]), tree, Tree::Look(LOOKS[1])]));
        let simple = simplify(&["--plain", &pattern]);
        let regex = whole(&simple, true);
        for input in INPUTS.iter().step_by(5) {
            let matches = oracle::answer(&anchored, choices.groups, Policy::Leftmost, input).is_some();
            assert_eq!(regex.is_match(input.as_bytes()), matches, "{pattern} gave {simple}, on {input:?}");
        }
        output(&["compare", "--", &pattern, &simple]);
    });
}
