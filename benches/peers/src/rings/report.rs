//! The lines of the two Markdown tables.

use ntt_suite::race::show_time;
use ntt_suite::results::Line;

use super::peers::Output;
use super::results::{Results, Timed};
use super::rows::{Keys, Row};

pub const KEY_COST_HEADER: &str = "\
| row | n | `input = any` | `order = natural` |
|---|--:|---|---|";

/// `slow`'s time over `fast`'s, at each operation.
fn ratios(slow: &Timed, fast: &Timed, show: impl Fn(f64) -> String) -> String {
    [0, 1, 2].map(|op| show(slow.times[op] / fast.times[op])).join(" / ")
}

/// A line for each back end.
pub fn speeds(row: &Row, results: &Results) -> impl Iterator<Item = Line> {
    results.ours.iter().filter(|(keys, _)| *keys == Keys::Peers).map(move |(_, ours)| {
        let [reduced, unreduced] =
            [Output::Reduced, Output::Unreduced].map(|output| results.fastest_peer(output));
        let against = |peer: &Option<Timed>| {
            peer.iter().map(|peer| ratios(peer, ours, |ratio| format!("{ratio:.2}"))).collect()
        };
        Line {
            name: row.name.to_owned(),
            size: format!("{}, {}", row.ring.q, row.ring.n),
            backend: ours.name.clone(),
            time: ours.times.map(show_time).join(" / "),
            peer: reduced.iter().map(|peer| peer.name.as_str()).collect(),
            over_peer: against(&reduced),
            over_unreduced_peer: against(&unreduced),
        }
    })
}

/// The line of the table of what other keys cost, if the row has kernels with such keys.
pub fn key_costs(row: &Row, results: &Results) -> Option<String> {
    let extra = |keys| {
        let (_, other) = results.ours.iter().find(|ours| ours.0 == keys)?;
        let is_base = |ours: &&(Keys, Timed)| ours.0 == Keys::Peers && ours.1.name == other.name;
        let (_, base) = results.ours.iter().find(is_base)?;
        Some(ratios(other, base, |ratio| format!("{:+.0}%", 100.0 * (ratio - 1.0))))
    };
    let (any, natural) = (extra(Keys::AnyInput)?, extra(Keys::NaturalOrder)?);
    Some(format!("| {} | {} | {any} | {natural} |", row.name, row.ring.n))
}
