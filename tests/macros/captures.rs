//! `captures!`. `tests/ui/tuples.rs` has the calls that are refused.

use tdfa::captures;

macro_rules! tests {
    ($($options:tt)*) => {
        #[test]
        fn a_group_that_may_take_no_part_is_an_option() {
            let address = |text| -> Option<(&str, &str, Option<&str>)> { captures!(r"(\w+)(?::(\d+))?", text, $($options)*) };
            assert_eq!([" é:80", "a:", "?"].map(address), [Some(("é:80", "é", Some("80"))), Some(("a", "a", None)), None]);
            assert_eq!(captures!("(a)+(?:(b)|(c))(d)*()", "aac", $($options)*), Some(("aac", "a", None, Some("c"), None, "")));
        }

        #[test]
        fn a_byte_pattern_gives_bytes() {
            let (whole, data): (&[u8], &[u8]) = captures!(br"~([^~]*)~", b"\0~\xFF~", $($options)*).unwrap();
            assert_eq!((whole, data), (&b"~\xFF~"[..], &b"\xFF"[..]));
        }
    };
}
on_every_engine!(tests);

#[test]
fn with_no_group_the_tuple_has_one_part() {
    assert_eq!(captures!("[0-9]+", "a12"), Some(("12",)));
}

#[test]
fn the_haystack_is_any_expression_and_is_evaluated_once() {
    let (owned, mut lines) = (String::from("a=1"), ["b=2", "c=3"].into_iter());
    assert_eq!(captures!("(.)=", &owned), Some(("a=", "a")));
    assert_eq!(captures!("(.)=", &owned.to_uppercase(),), Some(("A=", "A")));
    assert_eq!((captures!("=(.)", lines.next().unwrap()), lines.len()), (Some(("=2", "2")), 1));
    assert_eq!(captures!("(.)$", captures!("(.*)=", "xy=1").unwrap().1), Some(("y", "y")));
}

#[test]
fn options_apply() {
    let found = captures!("(a|ab)(c|bcd)((?&d))", "abcd", policy = posix, define(d = "d*"));
    assert_eq!(found, Some(("abcd", "ab", "c", "d")));
}
