//! Times engines against each other.

use std::{
    hint::black_box,
    time::{Duration, Instant},
};

/// How many matches there are, and the summed lengths of all their groups.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally(pub u64, pub u64);

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, lengths: impl Iterator<Item = usize>) {
        self.0 += 1;
        self.1 += lengths.sum::<usize>() as u64;
    }

    /// Counts each of the `lengths` of some groups.
    #[inline(always)]
    pub fn add_each(&mut self, lengths: impl Iterator<Item = usize>) {
        lengths.for_each(|length| self.add([length].into_iter()));
    }
}

pub type Contender<'c> = Box<dyn FnMut() -> Tally + 'c>;

/// The least time that one engine runs before the next has its turn.
const TURN: Duration = Duration::from_millis(4);

/// An engine whose one run takes longer than this many turns is timed only once.
const SLOW: u32 = 250;

/// Fails unless every contender gives `expected`, or with none, what the first gives.
pub fn check(
    workload: &str,
    names: &[&str],
    contenders: &mut [Option<Contender>],
    mut expected: Option<Tally>,
) -> Result<(), String> {
    for (name, contender) in names.iter().zip(contenders) {
        let Some(found) = contender.as_mut().map(|contender| contender()) else { continue };
        let expected = *expected.get_or_insert(found);
        if found != expected {
            return Err(format!("{name} gives {found:?} on {workload}, not {expected:?}"));
        }
    }
    Ok(())
}

/// Each contender's speed over `bytes` in MB/s: the median of `rounds` in which they take turns.
pub fn race(contenders: &mut [Option<Contender>], bytes: usize, rounds: usize) -> Vec<Option<f64>> {
    race_in_turns(contenders, bytes, rounds, TURN)
}

/// The same in shorter turns, for the thousands of runs of a sweep.
pub fn sprint(contenders: &mut [Option<Contender>], bytes: usize, rounds: usize) -> Vec<Option<f64>> {
    race_in_turns(contenders, bytes, rounds.min(5), TURN / 8)
}

fn race_in_turns(
    contenders: &mut [Option<Contender>],
    bytes: usize,
    rounds: usize,
    turn: Duration,
) -> Vec<Option<f64>> {
    let mut speeds = vec![Vec::new(); contenders.len()];
    for _ in 0..rounds {
        for (contender, speeds) in contenders.iter_mut().zip(&mut speeds) {
            let is_slow = speeds.first().is_some_and(|speed| bytes as f64 / 1e6 / speed > (SLOW * turn).as_secs_f64());
            let Some(contender) = contender.as_mut().filter(|_| !is_slow) else { continue };
            let (start, mut runs) = (Instant::now(), 0);
            // Reading the clock takes longer than a short search, so the batches grow.
            while start.elapsed() < turn {
                for _ in 0..1 + runs / 8 {
                    black_box(contender());
                    runs += 1;
                }
            }
            speeds.push((bytes * runs) as f64 / start.elapsed().as_secs_f64() / 1e6);
        }
    }
    speeds.into_iter().map(median).collect()
}

pub fn median(mut values: Vec<f64>) -> Option<f64> {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}
