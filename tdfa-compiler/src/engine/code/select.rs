//! Chooses the states that become code.
//!
//! Code beats a table only where its branches are predicted. In `^[01]*1[01]{4}$`, each state goes one way on `0` and
//! another on `1`, with even odds, so code would mispredict about every other byte. Such *erratic* states stay in the
//! tables. The others are taken likeliest first, until the code reaches [`MAX_SIZE`].

use crate::{
    layout::flow::Flow,
    support::Likeliest,
    tdfa::{StateId, Tdfa},
};

/// The most transitions and operations in the code of one automaton. `docs/performance.md` has the
/// build times that this keeps to.
const MAX_SIZE: usize = 1200;
/// A state is erratic if none of its outcomes has a larger share of its input than this.
const BEST_GUESS: f64 = 0.6;

fn is_erratic(flow: &Flow, id: StateId) -> bool {
    let ways = flow.ways(id);
    let stopping = 1.0 - ways.iter().map(|way| way.share).sum::<f64>();
    stopping <= BEST_GUESS && ways.iter().all(|way| way.share <= BEST_GUESS)
}

/// The share of the input that goes from `id` through `depth` erratic states in a row.
fn erratic_share(flow: &Flow, id: StateId, depth: usize) -> f64 {
    match depth {
        0 => 1.0,
        _ if !is_erratic(flow, id) => 0.0,
        _ => flow
            .ways(id)
            .iter()
            .filter(|way| way.share > 0.05)
            .map(|way| way.share * erratic_share(flow, way.target, depth - 1))
            .sum(),
    }
}

/// The transitions and operations that the code of `tdfa` has at most.
pub fn most_size(tdfa: &Tdfa) -> usize {
    tdfa.transitions().map(|transition| 1 + transition.operations.len()).sum::<usize>().min(MAX_SIZE)
}

/// Whether each state is chosen. A lone erratic state, such as a lexer's first, costs only one misprediction. Where
/// several follow one another, branch-free table steps are faster.
pub fn select(flow: &Flow) -> Vec<bool> {
    let (starts, mut size) = (&flow.tdfa.states[..flow.tdfa.modes], 0);
    let mut queue = Likeliest::new(flow.tdfa.states.len());
    for target in starts.iter().flat_map(|state| &state.transitions).filter_map(|transition| transition.target) {
        queue.push(target.index(), 1.0);
    }
    let mut chosen: Vec<bool> = (0..flow.tdfa.states.len()).map(|state| state < starts.len()).collect();
    while let Some((index, likelihood)) = queue.pop().filter(|_| size < MAX_SIZE) {
        let id = StateId::new(index);
        if erratic_share(flow, id, 4) < 0.5 {
            chosen[id.index()] = true;
            size += flow.tdfa.states[id.index()]
                .transitions
                .iter()
                .map(|transition| 1 + transition.operations.len())
                .sum::<usize>();
            flow.ways(id).iter().for_each(|way| _ = queue.push(way.target.index(), likelihood * way.share_of_leaving));
        }
    }
    chosen
}
