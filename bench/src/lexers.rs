//! Lexers for Veryl, JSON and a language like C, on both engines and in pieces, beside the same lexers in logos.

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
            pub enum Pieces { $(#[tdfa(literal = $literal)] $word,)* $(#[tdfa($pattern)] $name,)* }

            #[derive(Clone, Copy, logos::Logos)]
            #[logos(skip($skip, allow_greedy = true))]
            pub enum Peer { $(#[token($literal, priority = 100)] $word,)* $(#[regex($pattern, allow_greedy = true)] $name,)* }

            pub fn run(engine: usize, text: &str, mut take: impl FnMut(super::Token)) {
                match engine {
                    0 => Table::lex(text).for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                    1 => Code::lex(text).for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                    2 => {
                        let (mut paused, mut kept) = (tdfa::Paused::new(()), 0);
                        for cut in (super::PIECE..text.len()).step_by(super::PIECE).chain([text.len()]) {
                            let piece = &text[kept..text.floor_char_boundary(cut)];
                            let mut tokens = if cut < text.len() { paused.resume_partial::<Pieces>(piece) } else { paused.resume(piece) };
                            tokens.by_ref().for_each(|(token, span)| take((token.ok().map(|token| token as u8), kept + span.start..kept + span.end)));
                            kept += piece.len() - tokens.remainder().len();
                            paused = tokens.pause();
                        }
                    }
                    _ => <Peer as logos::Logos>::lexer(text).spanned().for_each(|(token, span)| take((token.ok().map(|token| token as u8), span))),
                }
            }
        }
    };
}

/// The bytes that each piece adds.
const PIECE: usize = 4096;

type Token = (Option<u8>, Range<usize>);

lexer! {
    json,
    skip r"[ \t\r\n]+",
    literals { True "true" False "false" Null "null" OpenObject "{" CloseObject "}" OpenArray "[" CloseArray "]" Colon ":" Comma "," },
    patterns {
        Number r"-?(?:0|[1-9][0-9]*)(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?"
        Text r#""(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#
    }
}

lexer! {
    veryl,
    skip r"[ \t\r\n]+",
    literals {
        AlwaysComb "always_comb" AlwaysFf "always_ff" As "as" Assign "assign" AsyncHigh "async_high" AsyncLow "async_low"
        Bit "bit" Case "case" Default "default" Else "else" Enum "enum" Export "export" F32 "f32" F64 "f64" For "for"
        Function "function" I32 "i32" I64 "i64" If "if" IfReset "if_reset" Import "import" In "in" Inout "inout"
        Input "input" Inst "inst" Interface "interface" Localparam "localparam" Logic "logic" Modport "modport"
        Module "module" Negedge "negedge" Output "output" Package "package" Parameter "parameter" Posedge "posedge"
        Ref "ref" Repeat "repeat" Return "return" Step "step" Struct "struct" SyncHigh "sync_high" SyncLow "sync_low"
        Tri "tri" U32 "u32" U64 "u64" Var "var"
        OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" OpenParen "(" CloseParen ")" Colon ":" Path "::"
        Comma "," Semicolon ";" Dot "." Range ".." Arrow "->" Equals "=" Hash "#" Dollar "$"
    },
    patterns {
        Comment r"//[^\n]*|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/"
        Based r"[0-9]*'[bodh]?[0-9a-fA-FxzXZ_]+"
        Number r"[0-9][0-9_]*(?:\.[0-9][0-9_]*)?(?:[eE][-+]?[0-9]+)?"
        Text r#""(?:[^"\\]|\\.)*""#
        Name r"[A-Za-z_][0-9A-Za-z_]*"
        Assignment r"(?:[-+*/%&|^]|<<<?|>>>?)="
        Operator r"[-+*/%&|^~!<>]|\*\*|<<<?|>>>?|[<>=!]=|[=!]=[=?]|&&|\|\||~[&|^]|\^~|[-+]:"
    }
}

lexer! {
    c,
    skip r"[ \t\r\n]+|//[^\n]*|/\*[^*]*\*+(?:[^/*][^*]*\*+)*/",
    literals {
        Alignas "alignas" Alignof "alignof" Asm "asm" Auto "auto" Bool "bool" Break "break" Case "case" Catch "catch"
        Char "char" Class "class" Const "const" Constexpr "constexpr" Continue "continue" Decltype "decltype"
        Default "default" Delete "delete" Do "do" Double "double" Else "else" Enum "enum" Explicit "explicit"
        Export "export" Extern "extern" False "false" Float "float" For "for" Friend "friend" Goto "goto" If "if"
        Inline "inline" Int "int" Long "long" Mutable "mutable" Namespace "namespace" New "new" Noexcept "noexcept"
        Nullptr "nullptr" Operator "operator" Private "private" Protected "protected" Public "public"
        Register "register" Return "return" Short "short" Signed "signed" Sizeof "sizeof" Static "static"
        Struct "struct" Switch "switch" Template "template" This "this" Throw "throw" True "true" Try "try"
        Typedef "typedef" Union "union" Unsigned "unsigned" Virtual "virtual" Void "void" While "while"
        OpenBrace "{" CloseBrace "}" OpenBracket "[" CloseBracket "]" OpenParen "(" CloseParen ")" Comma ","
        Semicolon ";" Colon ":" Path "::" Question "?" Dot "." Dots "..." Arrow "->" Equals "=" Plus "+" Minus "-"
        Star "*" Slash "/" Percent "%" Increment "++" Decrement "--" Less "<" Greater ">" Not "!" Tilde "~"
        Ampersand "&" Bar "|" Caret "^" And "&&" Or "||" Hash "#"
    },
    patterns {
        Name r"[\p{L}_][\p{L}0-9_]*"
        Integer r"(?:0[xX][0-9a-fA-F]+|[0-9]+)[uUlL]*"
        Real r"[0-9]+(?:\.[0-9]*(?:[eE][-+]?[0-9]+)?|[eE][-+]?[0-9]+)[fFlL]?"
        Character r"'(?:[^'\\\n]|\\.)+'"
        Text r#""(?:[^"\\\n]|\\.)*""#
        Assignment r"(?:[-+*/%&|^]|<<|>>)="
        Comparison r"[<>=!]="
        Shift r"<<|>>"
    }
}

/// Checks that the engines give the same tokens, and races them.
macro_rules! compare {
    ($name:literal, $module:ident, $input:literal, $settings:expr) => {{
        let text = workloads::read($input)?;
        let [table, code, pieces, logos] = [0, 1, 2, 3].map(|engine| {
            let mut tokens = Vec::new();
            $module::run(engine, text, |token| tokens.push(token));
            tokens
        });
        if table != logos || code != logos || pieces != logos {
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
    Ok(Results { title: "lexers", engines: vec!["table", "code", "pieces", "logos"], rows })
}
