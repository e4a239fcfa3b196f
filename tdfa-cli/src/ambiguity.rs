//! Looks for a short input on which two policies give different answers.
//!
//! Inputs are tried shortest first, by a walk over the states of both automata together that
//! passes each pair of states a few times. So an input that is found is a true one, and with none
//! found the policies very likely agree, though that is no proof.

use std::collections::{HashMap, VecDeque};
use tdfa_compiler::{
    program::Program,
    request::{Choice, Engine, Options, Policy, Request},
    tdfa::StateId,
};
use tdfa_interpreter::{Found, Interpreter};

const MAX_INPUTS: usize = 200_000;
/// Registers can differ on a second way to a pair of states though they agreed on the first.
const VISITS: usize = 12;

pub struct Disagreement {
    pub input: Vec<u8>,
    pub answers: [(Policy, Option<Found>); 2],
}

pub struct Comparison {
    pub other: Policy,
    /// Why the two could not be compared, or else where they differ, if anywhere.
    pub outcome: Result<Option<Disagreement>, String>,
}

fn compile(request: &Request, policy: Policy) -> Result<Program, String> {
    let options = Options {
        policy: Some(policy),
        engine: Some(Engine::Table),
        budget: request.options.budget,
        prefilter: false,
        ..Options::default()
    };
    tdfa_compiler::compile(&Request { options, ..request.clone() }).map_err(|error| error.message)
}

fn search(programs: [(Policy, &Program); 2]) -> Option<Disagreement> {
    let alphabet = &programs[0].1.classes;
    let mut symbols = alphabet.examples();
    symbols.sort_by_key(|symbol| !symbol.1.iter().all(u8::is_ascii_alphanumeric));
    let step = |states: [Option<StateId>; 2], class| {
        [0, 1].map(|side| programs[side].1.captures().tdfa.as_ref()?.states[states[side]?.index()].on(class).target)
    };
    let (mut queue, mut visits) =
        (VecDeque::from([(step([Some(StateId(0)); 2], alphabet.edge()), Vec::new())]), HashMap::new());
    for _ in 0..MAX_INPUTS {
        let (states, input) = queue.pop_front()?;
        let answers = programs
            .map(|(policy, program)| (policy, Interpreter(program).run(&program.searches.captures, &input, 0, 0)));
        if answers[0].1 != answers[1].1 {
            return Some(Disagreement { input, answers });
        }
        for (class, symbol) in &symbols {
            let (next, seen) = (step(states, *class), visits.entry((states, *class)).or_insert(0));
            *seen += 1;
            if *seen <= VISITS && states != [None, None] && queue.len() < MAX_INPUTS {
                queue.push_back((next, [&input[..], symbol].concat()));
            }
        }
    }
    None
}

/// The request's policy against each of the others.
pub fn compare(request: &Request) -> Vec<Comparison> {
    let policy = request.options.policy.unwrap_or_default();
    let own = compile(request, policy);
    let against = |other| Ok(search([(policy, own.as_ref()?), (other, &compile(request, other)?)]));
    Policy::ALL
        .iter()
        .map(|entry| entry.1)
        .filter(|&other| other != policy)
        .map(|other| Comparison { other, outcome: against(other) })
        .collect()
}
