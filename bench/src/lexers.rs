//! Lexers for Veryl, JSON and a language like C, on both engines and in chunks, beside the same lexers in logos.

use crate::{
    Settings,
    measure::{Contender, Tally, race},
    report::Results,
    workloads,
};
use std::ops::Range;

/// Defines a module with one lexer four times over. logos has no lazy repeats, so no rule does.
macro_rules! lexer {
    ($module:ident, skip $skip:tt, literals { $($word:ident $literal:tt)* }, patterns { $($name:ident $pattern:tt)* }) => {
        mod $module {
            #[derive(Clone, Copy, tdfa::Lexer)]
            #[tdfa(skip = $skip)]
            pub enum Table { $(#[tdfa(literal = $literal)] $word,)* $(#[tdfa($pattern)] $name,)* }

            #[derive(Clone, Copy, tdfa::Lexer)]
            #[tdfa(skip = $skip, engine = code)]
            pub enum Code { $(#[tdfa(literal = $literal)] $word,)* $(#[tdfa($pattern)] $name,)* }

            #[derive(Clone, Copy, tdfa::Lexer)]
            #[tdfa(skip = $skip)]
            pub enum Chunks { $(#[tdfa(literal = $literal)] $word,)* $(#[tdfa($pattern)] $name,)* }

            #[derive(Clone, Copy, logos::Logos)]
            #[logos(skip($skip, allow_greedy = true))]
            pub enum Peer { $(#[token($literal, priority = 100)] $word,)* $(#[regex($pattern, allow_greedy = true)] $name,)* }

            pub fn run(engine: usize, text: &str, mut take: impl FnMut(super::Token)) {
                match engine {
                    0 => Table::lex(text).for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                    1 => Code::lex(text).for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                    2 => {
                        let (mut paused, mut kept) = (tdfa::Paused::new(()), 0);
                        for cut in (super::CHUNK..text.len()).step_by(super::CHUNK).chain([text.len()]) {
                            let chunk = &text[kept..text.floor_char_boundary(cut)];
                            let mut tokens = if cut < text.len() { paused.resume_partial::<Chunks>(chunk) } else { paused.resume(chunk) };
                            tokens.by_ref().for_each(|(token, span)| take((token.ok().map(|token| token as u8), kept + span.start..kept + span.end)));
                            kept += chunk.len() - tokens.remainder().len();
                            paused = tokens.pause();
                        }
                    }
                    _ => <Peer as logos::Logos>::lexer(text).spanned().for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                }
            }
        }
    };
}

/// The bytes that each chunk adds.
const CHUNK: usize = 4096;

type Token = (Option<u8>, Range<usize>);

include!("languages.rs");

/// Checks that the engines give the same tokens, and races them.
macro_rules! compare {
    ($name:literal, $module:ident, $input:literal, $settings:expr) => {{
        let text = workloads::read($input)?;
        let [table, code, chunks, logos] = [0, 1, 2, 3].map(|engine| {
            let mut tokens = Vec::new();
            $module::run(engine, text, |token| tokens.push(token));
            tokens
        });
        if table != logos || code != logos || chunks != logos {
            return Err(format!("the lexers give different tokens on {}", $input));
        }
        let contender = |engine| -> Option<Contender> {
            Some(Box::new(move || {
                let mut tally = Tally::default();
                $module::run(engine, text, |(kind, span)| {
                    tally.add([kind.map_or(0, usize::from) + span.len()].into_iter())
                });
                tally
            }))
        };
        ($name, race(&mut [0, 1, 2, 3].map(contender), text.len(), $settings.rounds))
    }};
}

pub fn run(settings: &Settings) -> Result<Results, String> {
    let mut rows = Vec::new();
    macro_rules! add {
        ($($name:literal: $module:ident on $input:literal;)*) => {$(
            if settings.wants($name) {
                rows.push(compare!($name, $module, $input, settings));
            }
        )*};
    }
    add! {
        "veryl": veryl on "veryl.vl";
        "json": json on "values.json";
        "c-like": c on "source.c";
        "c-like-ru": c on "source-ru.c";
        "c-like-zh": c on "source-zh.c";
    }
    Ok(Results { title: "lexers", engines: vec!["table", "code", "chunks", "logos"], rows })
}
