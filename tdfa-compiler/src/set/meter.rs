//! The budget of a whole set. Each pattern has its own, but a thousand large ones would take minutes and gigabytes.
//!
//! Reaching the limit on steps takes half a minute, so a set is refused as soon as it is on course to pass it. After
//! `k` of its `n` patterns, all but the largest so far may have used `limit * (k / n + 1 / 10)`. So a set of 1,000 is
//! refused after 100 if they have used more than a fifth of the limit, not counting the largest. The same goes for the
//! limits on tables and on code.

use super::parallel;
use crate::{
    budget::{MAX_SET_BYTES, MAX_SET_CODE, MAX_SET_ERRORS, MAX_SET_NODES, MAX_SET_STEPS},
    diagnostic::Diagnostic,
    request::Request,
};

/// What one pattern has used of each of the [`LIMITS`].
pub type Cost = [u64; 4];

/// Each limit, what it counts, and whether it is extrapolated. That on nodes is not, since they are quick to count.
const LIMITS: [(u64, &str, bool); 4] = [
    (MAX_SET_STEPS, "steps to build", true),
    (MAX_SET_NODES, "nodes, with repeats and abbreviations written out", false),
    (MAX_SET_BYTES, "bytes of tables", true),
    (MAX_SET_CODE, "transitions and operations under `engine = code`", true),
];

/// The result of `work` for each rule of `request`, or else the errors. An error in an abbreviation that several rules
/// use is reported once.
pub fn each_rule<T: Send>(
    request: &Request,
    work: impl Fn(usize) -> Result<(T, Cost), Diagnostic> + Sync,
) -> Result<Vec<T>, Vec<Diagnostic>> {
    let count = request.rules.len();
    let mut order = (0..count).collect::<Vec<_>>();
    // Lists are often sorted, with their large patterns together, which would skew the extrapolation. Ordering by
    // multiples of the golden ratio spreads the first few evenly over the list.
    order.sort_by_cached_key(|&rule| u64::from((rule as u32).wrapping_mul(0x9E37_79B9)));

    let (mut used, mut most, mut taken, mut failed, mut exceeded) = (Cost::default(), Cost::default(), 0, 0, None);
    let limit = |kind: usize| LIMITS[kind].0 * u64::from(request.options.budget);
    let goes_on = |result: &Result<(T, Cost), Diagnostic>| {
        taken += 1;
        match result {
            Ok((_, cost)) => {
                for (kind, &cost) in cost.iter().enumerate() {
                    (used[kind], most[kind]) = (used[kind] + cost, most[kind].max(cost));
                }
            }
            Err(_) => failed += 1,
        }
        let share = |kind: usize| most[kind] + limit(kind) / 10 + limit(kind) / count as u64 * taken;
        let allowed = |kind: usize| if LIMITS[kind].2 { limit(kind).min(share(kind)) } else { limit(kind) };
        exceeded = (0..LIMITS.len()).find(|&kind| used[kind] > allowed(kind));
        exceeded.is_none() && failed < MAX_SET_ERRORS
    };
    let results = parallel::map_while(count, |turn| work(order[turn]), goes_on);
    let mut results = order.into_iter().zip(results).collect::<Vec<_>>();
    results.sort_by_cached_key(|result| result.0 as u64);

    let (mut values, mut errors, mut largest) = (Vec::new(), Vec::<Diagnostic>::new(), 0);
    for (rule, result) in results {
        match result {
            Ok((value, cost)) => {
                values.push(value);
                if exceeded.is_some_and(|kind| cost[kind] == most[kind]) {
                    largest = rule;
                }
            }
            Err(error) if errors.iter().all(|other| other.place != error.place) => errors.push(error),
            Err(_) => {}
        }
    }
    if let Some(kind) = exceeded {
        let (limit, used, most, what) = (limit(kind), used[kind], most[kind], LIMITS[kind].1);
        let trend = if used > limit { "" } else { ", at which rate all would pass it" };
        let message = format!(
            "the set is too large: the limit is {limit} {what}, and {taken} of its {count} patterns take {used}{trend}; this one takes {most}"
        );
        let place = request.whole(request.rules[largest].pattern);
        errors.push(Diagnostic::new(place, message).help(
            "split it into several sets, each in a crate of its own; or, with the time and the memory for it, raise `budget`"));
    }
    if errors.is_empty() { Ok(values) } else { Err(errors) }
}
