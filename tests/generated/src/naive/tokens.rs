//! What a lexer gives.

use super::{
    Naive, Shown, show,
    values::{fault, shown},
};
use crate::{
    model::{Callback, Function, MODES, Rule, Switch},
    runs::DECIDED,
    support::oracle::{self, Answer},
};

/// Past this depth the stack of modes may be full, which depends on how it is stored.
const DEPTH: usize = 32;

/// A lexer at work.
struct State {
    start: usize,
    end: usize,
    modes: Vec<usize>,
    count: usize,
    /// The start of the first token that more input could change.
    undecided: Option<usize>,
}

impl Naive<'_> {
    fn token(&self, rule: &Rule, found: &Answer, state: &mut State) -> Option<Shown> {
        let (number, measure) = (rule.variant?, state.end - state.start + state.count);
        let variant = &self.definition.variants[number];
        let name = if variant.fields.is_empty() { format!("V{number}") } else { variant.name_of(0) };
        Some(match rule.function {
            None | Some(Function::With) => self.value(rule, found).map_err(|error| format!("Field({error})")),
            Some(Function::BuildOption) if measure % 2 == 1 => {
                Err(format!("Field({})", fault(&name, &(state.start..state.end), "Invalid")))
            }
            Some(Function::BuildResult) if measure % 2 == 1 => Err(r#"Rejected("odd")"#.to_owned()),
            Some(function) => {
                let counts = function == Function::BuildValue && variant.fields.is_empty();
                state.count += (counts && self.definition.has_extras) as usize;
                Ok(shown(number, variant, variant.fields.iter().map(|_| measure.to_string()).collect()))
            }
        })
    }

    /// What `rule` yields, if anything. It changes `state` as the rule does.
    fn apply(&self, rule: &Rule, found: &Answer, state: &mut State) -> Option<Shown> {
        let mut token = self.token(rule, found, state);
        let State { start, end, modes, count, undecided } = state;
        match rule.callback.filter(|_| !matches!(token, Some(Err(_)))) {
            Some(Callback::Count) => *count += self.definition.has_extras as usize,
            Some(Callback::Judge) if end.is_multiple_of(3) => token = None,
            Some(Callback::Judge) if *end % 3 == 1 => return Some(Err(r#"Rejected("judged")"#.to_owned())),
            Some(Callback::Extend) if self.position(*end + 1).is_some() => *end += 1,
            Some(Callback::Extend) => {
                *undecided = undecided.or((*end == self.bytes.len()).then_some(*start));
                return Some(Err(r#"Rejected("no room")"#.to_owned()));
            }
            Some(Callback::Judge) | None => {}
        }
        match rule.switch {
            Some(Switch::Push(mode)) => modes.push(mode),
            Some(Switch::To(mode)) => *modes.last_mut().unwrap() = mode,
            Some(Switch::Pop) if modes.len() == 1 => {
                return token.filter(Result::is_err).or(Some(Err("Unopened".to_owned())));
            }
            Some(Switch::Pop) => _ = modes.pop(),
            None => {}
        }
        token
    }

    pub(super) fn tokens(&self) -> Option<Vec<String>> {
        let (mut lines, mut state) =
            (Vec::new(), State { start: 0, end: 0, modes: vec![0], count: 0, undecided: None });
        let counts_errors = self.definition.has_on_error && self.definition.has_extras;
        while state.start < self.bytes.len() {
            let (at, mode) = (self.position(state.start).unwrap(), state.modes[state.modes.len() - 1]);
            let reads_on =
                |rule: &Rule| rule.modes.contains(&mode) && oracle::reads_past_end(&rule.tree(), self.characters, at);
            state.undecided =
                state.undecided.or_else(|| self.definition.rules.iter().any(reads_on).then_some(state.start));
            state.end = self.offsets[at + 1];
            let token = match self.winner(at, mode, false) {
                Some((rule, found)) => {
                    state.end = found.groups[0].as_ref().unwrap().end;
                    self.apply(rule, &found, &mut state)
                }
                None => Some(Err("NoMatch".to_owned())),
            };
            // The lexer's own errors pass through `on_error`, and one that a function makes does not.
            state.count += (counts_errors && matches!(&token, Some(Err(error)) if !error.contains("odd"))) as usize;
            let State { start, end, ref modes, count, .. } = state;
            let (mode, depth) = (MODES[modes[modes.len() - 1]], modes.len() - 1);
            let line =
                |token| format!("{} at {start}..{end}, then in {mode} at depth {depth} with {count}", show(&token));
            lines.extend(token.map(line));
            state.start = (depth < DEPTH).then_some(end)?;
        }
        let State { start, modes, count, undecided, .. } = state;
        if let [_, .., last] = modes[..] {
            lines.push(format!(
                "Err(Unclosed({:?})) at {start}..{start}, then in main at depth 0 with {}",
                MODES[last],
                count + counts_errors as usize
            ));
        }
        lines.push(format!("{DECIDED}{}", undecided.unwrap_or(start)));
        Some(lines)
    }
}
