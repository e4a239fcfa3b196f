//! Puts the runtime's engines together from borrowed tables, as an expansion does from constants.
//!
//! Each kind of engine is a type of its own, so these are macros: they evaluate their body once for each kind.

use tdfa_runtime::engine::Room;

/// So many items on the heap.
#[derive(Clone, Copy)]
pub struct Heap(pub usize);

impl Room for Heap {
    fn lend<T: Copy, R>(self, zero: T, work: impl FnOnce(&mut [T]) -> R) -> R {
        work(&mut vec![zero; self.0])
    }
}

/// Binds `$machine` to the `Machine` of an automaton. For the NFA, it may evaluate another body.
macro_rules! with_machine {
    ($program:expr, $automaton:expr, |$machine:ident| $body:expr) => {
        with_machine!($program, $automaton, |$machine| $body, $body)
    };
    ($program:expr, $automaton:expr, |$machine:ident| $dfa:expr, $nfa:expr) => {{
        let (alphabet, is_hot) = ($program.class_map.lend(), $program.options.allows(Shortcut::HotLoops));
        match &$automaton.written.tables {
            Tables::Dense(tables) if is_hot => {
                let $machine = &Dense::<true> { alphabet, tables: tables.lend() };
                $dfa
            }
            Tables::Dense(tables) => {
                let $machine = &Dense::<false> { alphabet, tables: tables.lend() };
                $dfa
            }
            Tables::Packed(tables) => {
                let $machine = &Packed { alphabet, tables: tables.lend() };
                $dfa
            }
            Tables::Nfa(tables) if $automaton.running().queues => {
                let $machine = &Nfa::<true> { alphabet, tables: tables.lend() };
                $nfa
            }
            Tables::Nfa(tables) => {
                let $machine = &Nfa::<false> { alphabet, tables: tables.lend() };
                $nfa
            }
            _ => unreachable!("the backtracker and the trie run neither streams nor histories"),
        }
    }};
}

/// Binds `$engine` to its `Engine`.
macro_rules! with_engine {
    ($program:expr, $automaton:expr, |$engine:ident| $body:expr) => {{
        let (frames, words) = (Heap($automaton.written.frames), Heap($automaton.written.scratch));
        let (alphabet, assertions) = ($program.class_map.lend(), AssertionDfas(&$program.assertion_dfas));
        match &$automaton.written.tables {
            Tables::Backtrack(tables) => {
                let tables = &Backtracker { alphabet, tables: tables.lend() };
                match assertions.0 {
                    [] => {
                        let $engine = Backtracking { tables, look_around: (), frames, words };
                        $body
                    }
                    _ => {
                        let $engine = Backtracking { tables, look_around: assertions, frames, words };
                        $body
                    }
                }
            }
            Tables::Trie(tables) => {
                let $engine = (&Trie { alphabet, tables: tables.lend() }, assertions);
                $body
            }
            _ => with_machine!($program, $automaton, |$engine| $body, {
                let $engine = ($engine, words);
                $body
            }),
        }
    }};
}
