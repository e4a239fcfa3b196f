//! Writes a term in the regex crate's syntax, choosing the shorter wherever there are two ways.

use super::terms::{Node, Run, Term, Terms};
use tdfa_compiler::budget::MAX_REPEAT;

/// The shortest way to match nothing at all.
pub const NOTHING: &str = "a^";
/// The longest stretch of a sequence that is looked for again after itself.
const MAX_PERIOD: usize = 32;

#[derive(Clone)]
struct Text {
    /// As a part of a sequence.
    inline: String,
    /// Whether that can be repeated as it stands.
    is_atom: bool,
    /// As several branches, if it can be that.
    branches: Vec<String>,
}

fn length(branches: &[String]) -> usize {
    branches.iter().map(|branch| branch.len() + 1).sum::<usize>().saturating_sub(1)
}

impl Text {
    fn plain(inline: String, is_atom: bool) -> Self {
        Self { inline, is_atom, branches: Vec::new() }
    }

    /// As branches of a choice.
    fn loose(&self) -> Vec<String> {
        let splits = !self.branches.is_empty() && length(&self.branches) < self.inline.len();
        if splits { self.branches.clone() } else { vec![self.inline.clone()] }
    }

    fn atom(&self) -> String {
        if self.is_atom { self.inline.clone() } else { format!("(?:{})", self.loose().join("|")) }
    }

    fn repeated(&self, min: u32, max: Option<u32>) -> Self {
        let operator = |min: u32, max: Option<u32>| match (min, max) {
            (0, None) => "*".to_owned(),
            (1, None) => "+".to_owned(),
            (0, Some(1)) => "?".to_owned(),
            (_, None) => format!("{{{min},}}"),
            (_, Some(max)) if min == max => format!("{{{min}}}"),
            (_, Some(max)) => format!("{{{min},{max}}}"),
        };
        let atom = self.atom();
        // A few copies can be shorter than their count.
        let with_copies = |copies: u32| match (min - copies, max.map(|max| max - copies)) {
            (_, Some(0)) => self.inline.repeat(copies as usize),
            (min, max) => self.inline.repeat(copies as usize) + &atom + &operator(min, max),
        };
        let inline = (0..=min.min(3)).map(with_copies).min_by_key(String::len).unwrap_or_default();
        let branches =
            if (min, max) == (0, Some(1)) { [self.loose(), vec![String::new()]].concat() } else { Vec::new() };
        Self { inline, is_atom: false, branches }
    }
}

fn sequence(terms: &Terms, parts: &[Term]) -> Text {
    let each: Vec<Text> = parts.iter().map(|&part| text(terms, part)).collect();
    let join = |texts: &[Text]| texts.iter().map(|text| text.inline.as_str()).collect::<String>();
    let (mut texts, mut at) = (Vec::new(), 0);
    while at < parts.len() {
        let fold = |period: usize| {
            let body = parts.get(at..at + period)?;
            let same = parts[at..].chunks_exact(period).take_while(|chunk| *chunk == body);
            let count = Some(same.take(MAX_REPEAT as usize).count()).filter(|&count| count > 1)?;
            let body = Text::plain(join(&each[at..at + period]), false);
            let folded = body.repeated(count as u32, Some(count as u32));
            Some(((count * body.inline.len()).saturating_sub(folded.inline.len()), count * period, folded))
                .filter(|fold| fold.0 > 0)
        };
        let (_, taken, text) =
            (2..=MAX_PERIOD).rev().filter_map(fold).max_by_key(|fold| fold.0).unwrap_or((0, 1, each[at].clone()));
        texts.push(text);
        at += taken;
    }
    // `c(?:at|ow)` is longer than `cat|cow`.
    let inline = join(&texts);
    let spread = |text: &Text| length(&text.branches) + text.branches.len() * (inline.len() - text.inline.len());
    let best =
        (0..texts.len()).filter(|&index| !texts[index].branches.is_empty()).min_by_key(|&index| spread(&texts[index]));
    let branches = best.filter(|&index| spread(&texts[index]) < inline.len()).map_or(Vec::new(), |index| {
        let (before, after) = (join(&texts[..index]), join(&texts[index + 1..]));
        texts[index].branches.iter().map(|branch| format!("{before}{branch}{after}")).collect()
    });
    Text { inline, is_atom: false, branches }
}

fn text(terms: &Terms, term: Term) -> Text {
    match terms.node(term) {
        Node::Set(_) => Text::plain(terms.facts(term).spelling.clone(), true),
        Node::Sequence(parts) => sequence(terms, parts),
        Node::Repeat(Run(body, min, max)) => text(terms, *body).repeated(*min, *max),
        Node::Choice(parts) => {
            let mut branches: Vec<String> = parts.iter().flat_map(|&part| text(terms, part).loose()).collect();
            branches.sort_by(|one, other| (one.is_empty(), one).cmp(&(other.is_empty(), other)));
            Text { inline: format!("(?:{})", branches.join("|")), is_atom: true, branches }
        }
    }
}

pub fn print(terms: &Terms, term: Term) -> String {
    text(terms, term).loose().join("|")
}
