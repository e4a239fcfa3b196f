//! Inputs that take every transition of an automaton, as the 2017 paper makes them to check its optimizations.

use std::collections::VecDeque;
use tdfa_compiler::{alphabet::Class, program::Program, tdfa::Tdfa};

/// Bit-parallel matchers have windows of 16, 31 and 63 bytes, vectors have 16 and 32, and skips take up to 64 at a
/// time.
const LENGTHS: [usize; 16] = [7, 8, 14, 15, 16, 17, 30, 31, 32, 33, 62, 63, 64, 65, 129, 300];

pub struct Cover<'p> {
    tdfa: &'p Tdfa,
    /// A symbol of each class, and one beyond ASCII for a class that has both kinds.
    symbols: Vec<(Class, Vec<u8>)>,
    /// For each state, a shortest input that leads to it, and one that leads on to a match.
    ways_in: Vec<Option<Vec<u8>>>,
    ways_out: Vec<Option<Vec<u8>>>,
}

impl<'p> Cover<'p> {
    pub fn new(program: &'p Program) -> Self {
        let (tdfa, alphabet) = (program.captures().tdfa.as_ref().unwrap(), &program.alphabet);
        let mut symbols = alphabet.examples();
        let wide = |point: u32| match alphabet.text {
            true => char::from_u32(point).map(|c| c.to_string().into_bytes()),
            false => u8::try_from(point).ok().map(|byte| vec![byte]),
        };
        let firsts = alphabet.stretches.iter().map(|stretch| stretch.0).filter(|&first| first > 0x80);
        for (point, symbol) in [0x80].into_iter().chain(firsts).filter_map(|point| Some((point, wide(point)?))) {
            let class = alphabet.stretches[alphabet.stretch_of(point)].1;
            if symbols.iter().all(|other| other.0 != class || other.1.is_ascii()) {
                symbols.push((class, symbol));
            }
        }
        let mut cover = Self { tdfa, symbols, ways_in: vec![None; tdfa.states.len()], ways_out: Vec::new() };
        if let Some(start) = tdfa.states[0].on(alphabet.edge()).target {
            cover.ways_in = cover.ways_from(start.index());
        }
        let at_end = |state: usize| tdfa.states[state].on(alphabet.edge()).accept.map(|_| Vec::new());
        cover.ways_out = (0..tdfa.states.len()).map(at_end).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, state) in tdfa.states.iter().enumerate().skip(1) {
                for (class, symbol) in &cover.symbols {
                    let transition = state.on(*class);
                    let onward = transition
                        .accept
                        .map(|_| Vec::new())
                        .or_else(|| cover.ways_out[transition.target?.index()].clone());
                    if let (None, Some(onward)) = (&cover.ways_out[index], onward) {
                        (cover.ways_out[index], changed) = (Some([&symbol[..], &onward].concat()), true);
                    }
                }
            }
        }
        cover
    }

    /// For each state, a shortest input that leads to it from `start`.
    fn ways_from(&self, start: usize) -> Vec<Option<Vec<u8>>> {
        let (mut ways, mut queue) = (vec![None; self.tdfa.states.len()], VecDeque::from([(start, Vec::new())]));
        while let Some((state, way)) = queue.pop_front() {
            if ways[state].is_none() {
                let onward = self.symbols.iter().filter_map(|(class, symbol)| {
                    Some((self.tdfa.states[state].on(*class).target?.index(), [&way[..], symbol].concat()))
                });
                queue.extend(onward);
                ways[state] = Some(way);
            }
        }
        ways
    }

    /// The ways to go on from `state`: by nothing, and by each of `symbols`, alone and then on to a match.
    fn endings<'s>(&self, state: usize, symbols: impl Iterator<Item = &'s (Class, Vec<u8>)>) -> Vec<Vec<u8>> {
        let mut endings = vec![Vec::new()];
        for (class, symbol) in symbols {
            let onward =
                self.tdfa.states[state].on(*class).target.and_then(|target| self.ways_out[target.index()].as_ref());
            endings.push(symbol.clone());
            endings.extend(onward.filter(|onward| !onward.is_empty()).map(|onward| [&symbol[..], onward].concat()));
        }
        endings
    }

    fn states(&self) -> impl Iterator<Item = (usize, &Vec<u8>)> {
        self.ways_in.iter().enumerate().filter_map(|(state, way)| Some((state, way.as_ref()?)))
    }

    /// For each transition, an input that takes it and ends there, and one that goes on to a match.
    pub fn inputs(&self) -> Vec<Vec<u8>> {
        let through = |(state, way): (usize, &Vec<u8>)| {
            Vec::from_iter(
                self.endings(state, self.symbols.iter()).into_iter().map(|ending| [&way[..], &ending].concat()),
            )
        };
        self.states().flat_map(through).collect()
    }

    /// The same after going round a loop through the state, for each of the [`LENGTHS`]. Some are padded at either end,
    /// so that filters have input to pass over, and a match can end long before the input does.
    pub fn stretched(&self) -> Vec<Vec<u8>> {
        let (mut inputs, ways): (Vec<Vec<u8>>, Vec<_>) =
            (Vec::new(), (0..self.tdfa.states.len()).map(|state| self.ways_from(state)).collect());
        for (state, way) in self.states() {
            // One symbol of each length for each transition.
            let (row, mut symbols) = (&self.tdfa.states[state].row, Vec::from_iter(&self.symbols));
            let kind = |symbol: &(Class, Vec<u8>)| (row[symbol.0.index()], symbol.1.len(), symbol.1.is_ascii());
            symbols.sort_by_key(|symbol| kind(symbol));
            symbols.dedup_by_key(|symbol| kind(symbol));
            let round = |(class, symbol): &&(Class, Vec<u8>)| {
                let back = ways[self.tdfa.states[state].on(*class).target?.index()][state].as_ref()?;
                Some([&symbol[..], back].concat())
            };
            let mut loops: Vec<Vec<u8>> = symbols.iter().filter_map(round).collect();
            // The shortest that is ASCII, and the shortest that is not.
            loops.sort_by_key(|round| (round.is_ascii(), round.len()));
            loops.dedup_by_key(|round| round.is_ascii());
            let endings = self.endings(state, symbols.into_iter());
            for (round, ending) in loops.iter().flat_map(|round| endings.iter().map(move |ending| (round, ending))) {
                for length in LENGTHS {
                    // In turn, the length is that of the loop, of the input up to its end, and of all the input.
                    let others = [0, way.len(), way.len() + ending.len()][inputs.len() / LENGTHS.len() % 3];
                    let input =
                        [way, &round.repeat(length.saturating_sub(others).div_ceil(round.len()))[..], ending].concat();
                    let padding = self.symbols[inputs.len() / 7 % self.symbols.len()].1.repeat(1 + inputs.len() % 71);
                    inputs.push(match inputs.len() % 7 {
                        0 => [padding, input].concat(),
                        1 => [input, padding].concat(),
                        _ => input,
                    });
                }
            }
        }
        inputs
    }
}
