//! A comparison for people, and for scripts.

use super::{Comparison, SIDES, Verdict};
use crate::{exact::answers::Difference, show};
use serde_json::json;
use tdfa_compiler::diagnostic::printable;

impl Comparison {
    /// Its name in JSON, and in words.
    fn relation(&self) -> (&'static str, &'static str) {
        match (self.only.each_ref().map(Option::is_some), self.both.is_some()) {
            ([false, false], true) => ("equal", "A and B are equal."),
            ([false, false], false) => ("equal", "A and B are equal: neither matches anything."),
            ([true, false], true) => ("contains", "A contains B."),
            ([true, false], false) => ("contains", "A contains B, which matches nothing."),
            ([false, true], true) => ("contained", "B contains A."),
            ([false, true], false) => ("contained", "B contains A, which matches nothing."),
            ([true, true], true) => ("overlap", "A and B overlap."),
            ([true, true], false) => ("disjoint", "A and B are disjoint."),
        }
    }

    fn difference(&self, Difference { input, answers }: &Difference) -> String {
        let [a, b] = answers.each_ref().map(|answer| show::answer(answer, input, self.text));
        format!("{}:\n  A  {a}\n  B  {b}\n", show::quoted(input, self.text))
    }

    pub fn text(&self) -> String {
        let mut text = format!("{}\n", self.relation().1);
        let examples = [("only A", &self.only[0]), ("only B", &self.only[1]), ("both", &self.both)];
        for (label, input) in examples.into_iter().filter(|_| !self.is_equal()) {
            text.extend(input.as_ref().map(|input| format!("  {label:<7} {}\n", show::quoted(input, self.text))));
        }
        let unknown = |what: &str, reason: &str, count: usize| {
            let tried =
                if count > 0 { format!(" They agree on the {count} inputs that were tried.") } else { String::new() };
            format!("\nWhether {what} is not known: {}.{tried}\nA larger `--budget` may tell.\n", printable(reason))
        };
        text += &match &self.groups {
            None => String::new(),
            Some(Verdict::Same) => "\nWherever both match, they capture the same.\n".to_owned(),
            Some(Verdict::Different(found)) => format!("\nTheir groups differ on {}", self.difference(found)),
            Some(Verdict::Unknown(reason, count)) => unknown("they capture the same", reason, *count),
        };
        let [a, b] = &self.names;
        let name =
            |name: &Option<String>| name.as_ref().map_or("no name".to_owned(), |name| format!("the name `{name}`"));
        for (index, (a, b)) in (1..).zip(a.iter().zip(b)).filter(|(_, (a, b))| self.groups.is_some() && a != b) {
            text += &format!("In A group {index} has {}, and in B {}.\n", name(a), name(b));
        }
        text + &match &self.search {
            None | Some(Verdict::Same) => String::new(),
            Some(Verdict::Different(found)) => format!("\nA search gives another answer in {}", self.difference(found)),
            Some(Verdict::Unknown(reason, count)) => unknown("a search gives the same answers", reason, *count),
        }
    }

    pub fn json(&self) -> String {
        let verdict = |verdict: &Verdict| match verdict {
            Verdict::Same => json!({ "same": true }),
            Verdict::Unknown(reason, count) => json!({ "same": null, "reason": reason, "tried": count }),
            Verdict::Different(Difference { input, answers: [a, b] }) => {
                show::with_input(Some(input), json!({ "same": false, "a": show::spans(a), "b": show::spans(b) }))
            }
        };
        let example = |input: &Option<Vec<u8>>| input.as_ref().map(|input| show::with_input(Some(input), json!({})));
        let report = json!({
            "relation": self.relation().0,
            "equal": self.is_equal(),
            "accepted_by": self.first.map(|side| SIDES[side].to_lowercase()),
            "only_a": example(&self.only[0]),
            "only_b": example(&self.only[1]),
            "both": example(&self.both),
            "names": { "a": self.names[0], "b": self.names[1] },
            "groups": self.groups.as_ref().map(verdict),
            "search": self.search.as_ref().map(verdict),
        });
        show::json(&show::with_input(self.first.and_then(|side| self.only[side].as_deref()), report))
    }
}
