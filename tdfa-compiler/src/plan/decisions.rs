//! The plan's record of which shortcuts it has taken, and why.

use crate::{
    engine::Tables,
    filter::{Prefilters, Suited},
    program::Program,
    request::{Options, Shortcut},
    support::Table,
};
use tdfa_format::{
    filter::{Exact, Needle, Prefilter},
    instruction::Instruction,
};

#[derive(Clone, Debug)]
pub struct Decision {
    pub shortcut: Shortcut,
    pub taken: bool,
    pub reason: String,
}

pub struct Decisions<'o> {
    list: Vec<Decision>,
    options: &'o Options,
    /// The bytes that are left for tables which are only there for speed.
    pub room: usize,
}

impl<'o> Decisions<'o> {
    pub fn new(options: &'o Options) -> Self {
        Self { list: Vec::new(), options, room: 0 }
    }

    pub fn finish(mut self) -> Vec<Decision> {
        self.list.sort_by_cached_key(|decision| decision.shortcut as u64);
        self.list
    }

    /// A later decision on a shortcut replaces an earlier one.
    pub fn note(&mut self, shortcut: Shortcut, taken: bool, reason: impl Into<String>) {
        self.list.retain(|decision| decision.shortcut != shortcut);
        self.list.push(Decision { shortcut, taken, reason: reason.into() });
    }

    /// What `make` gives, if the options allow the `shortcut` and it suits the pattern. It is taken `because` of this.
    pub fn consider<T>(&mut self, shortcut: Shortcut, because: &str, make: impl FnOnce() -> Suited<T>) -> Option<T> {
        let made = self.options.refusal(shortcut).map_or_else(make, Err);
        self.note(shortcut, made.is_ok(), *made.as_ref().err().unwrap_or(&because));
        made.ok()
    }

    /// Whether there is room for the `bytes` of a `shortcut` that has been taken. If not, it is given up.
    pub fn afford(&mut self, shortcut: Shortcut, bytes: usize) -> bool {
        self.afford_for([shortcut].into_iter(), bytes)
    }

    /// The same for one table that several `shortcuts` need.
    pub fn afford_for(&mut self, shortcuts: impl Iterator<Item = Shortcut>, bytes: usize) -> bool {
        let left = self.room.checked_sub(bytes);
        for shortcut in shortcuts.filter(|_| left.is_none()) {
            self.note(shortcut, false, format!("its {bytes} bytes would make the tables too large"));
        }
        self.room = left.unwrap_or(self.room);
        left.is_some()
    }

    /// Notes what `prefilters` is made of.
    pub fn describe_prefilters(&mut self, prefilters: &Prefilters) {
        let tables = &prefilters.tables;
        let [first, second] = prefilters
            .gaps
            .map(|gap| if gap < 1e6 { format!("{gap:.0} bytes") } else { "a megabyte or more".to_owned() });
        self.note(Shortcut::Prefilter, true, format!("every match has its needle, which is expected once in {first}"));
        if tables.fallback.is_some() {
            self.note(
                Shortcut::Fallback,
                true,
                format!("where that is common, it tries a second needle, expected once in {second}"),
            );
        }
        for Prefilter { needle, prefix, lines, .. } in tables.fallback.iter().chain(&tables.prefilter) {
            let (shortcut, what) = describe(needle);
            self.note(shortcut, true, what);
            if !prefix.is_empty() {
                self.note(
                    Shortcut::InnerNeedle,
                    true,
                    "the search walks back from the needle over what can come before it",
                );
            }
            if *lines {
                self.note(Shortcut::LineStart, true, "the needle has the line break before a match");
            }
        }
        if prefilters.is_widened {
            self.note(Shortcut::AroundNeedle, true, "the needle may lie in the text of look-around");
        }
        match &tables.exact {
            Some(exact @ Exact::Span(_)) => {
                self.note(Shortcut::ExactSpan, true, "the pattern is no more than its needle");
                if exact.reads_characters() {
                    self.note(
                        Shortcut::ExactWideRun,
                        true,
                        "the run may have characters beyond ASCII, or stand next to them",
                    );
                }
            }
            Some(Exact::Literals(_)) => self.note(Shortcut::ExactLiterals, true, "the pattern is a few literals"),
            None => {}
        }
    }

    /// Notes the shortcuts that the engines have put into their own tables.
    pub fn describe_tables(&mut self, program: &Program) {
        let mut found = |shortcut, is_there: bool, because, otherwise| {
            let is_taken = |decision: &Decision| decision.shortcut == shortcut && decision.taken;
            if !self.list.iter().any(is_taken) {
                self.consider(shortcut, because, || if is_there { Ok(()) } else { Err(otherwise) });
            }
        };
        for automaton in program.automata.iter().filter(|automaton| automaton.is_needed()) {
            match &automaton.written.tables {
                Tables::Dense(tables) => {
                    found(Shortcut::HotLoops, true, "plain steps have a loop of their own", "");
                    let because = "a likely path has a fixed sequence or a loop that a vector can pass";
                    found(Shortcut::Segments, tables.segments, because, "no path is likely and long enough");
                    let (is_there, because) =
                        (!tables.accelerators.is_empty(), "a state loops on characters beyond ASCII");
                    found(
                        Shortcut::AcceleratedStates,
                        is_there,
                        because,
                        "no state loops on characters that must be decoded",
                    );
                }
                Tables::Backtrack(tables) => {
                    let is_span = |bytes| matches!(Instruction::decode(bytes), Instruction::Span { .. });
                    let has_spans = tables.code.as_chunks().0.iter().any(is_span);
                    found(
                        Shortcut::ShortRepeats,
                        has_spans,
                        "a repeat is likely to be short",
                        "no repeat is likely to be short",
                    );
                    let is_there = !tables.ranges.is_empty();
                    found(
                        Shortcut::AcceleratedRepeats,
                        is_there,
                        "a repeat is likely to be long",
                        "no repeat is likely to be long",
                    );
                    let because = "the next byte picks among the branches of a long alternation";
                    found(Shortcut::Switches, !tables.switches.is_empty(), because, "no alternation is long");
                }
                Tables::Trie(_) if program.options.engine.is_none() => {
                    found(Shortcut::Trie, true, "the DFA would be mostly empty", "")
                }
                Tables::Trie(_) | Tables::Packed(_) | Tables::Nfa(_) => {}
            }
        }
        if program.alphabet.wide.len() > 1 {
            let (map, because) = (&program.class_map, "the pattern tells characters beyond ASCII apart");
            found(
                Shortcut::ClassIndex,
                !map.blocks.is_empty() || map.direct.len() > 0x80,
                because,
                "it would not help",
            );
            let (is_there, because) =
                (!map.properties.names.is_empty(), "a large class is linked once for all patterns");
            found(Shortcut::SharedProperties, is_there, because, "the pattern's own table is small");
        }
    }
}

fn describe(needle: &Needle<Table>) -> (Shortcut, String) {
    match needle {
        Needle::Literal(literal) => {
            let bytes = literal.masks().iter().zip(literal.values());
            // A literal may have one more test than its shortest occurrence has bytes, for a `$` that can be the end of
            // the input.
            let shown: Vec<u8> = bytes
                .take(literal.probed.probes.shortest.into())
                .map(|(&mask, &value)| if mask & !0x20 == 0 { value } else { b'?' })
                .collect();
            let case = match literal.masks().iter().take(shown.len()).fold(0, |all, mask| all | mask) {
                0 => "",
                0x20 => ", in either case",
                _ => ", with `?` for a choice of bytes",
            };
            (
                Shortcut::Literal,
                format!("the needle is {}{case}", crate::diagnostic::quoted(&shown, str::from_utf8(&shown).is_ok())),
            )
        }
        Needle::Teddy(_) => (Shortcut::Teddy, "the needle is one of a few literals or small classes".to_owned()),
        Needle::Hashes(_) => (Shortcut::Hashes, "the needle is one of many words".to_owned()),
        Needle::Run(run) => (Shortcut::ClassRun, format!("the needle is {} or more bytes of one class", run.shortest)),
    }
}
