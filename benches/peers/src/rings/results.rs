//! Times one row of the benchmark: our kernels and the peers, in alternation.

use std::time::Duration;

use ntt_suite::rival::{Times, race_all};

use super::peers::{self, Output};
use super::rows::{Keys, Row};

pub struct Timed {
    pub name: String,
    pub times: Times,
}

pub struct Results {
    pub ours: Vec<(Keys, Timed)>,
    peers: Vec<(Output, Timed)>,
}

impl Results {
    pub fn race(row: &Row) -> Self {
        let (keys, ours): (Vec<_>, Vec<_>) =
            (row.entries)().into_iter().map(|entry| (entry.keys, entry.rival)).unzip();
        let (kinds, peers): (Vec<_>, Vec<_>) =
            peers::all(row.ring).into_iter().map(|peer| (peer.output, peer.rival)).unzip();
        let mut rivals: Vec<_> = ours.into_iter().chain(peers).collect();
        let times = race_all(&mut rivals, Duration::from_millis(200));
        let mut timed =
            rivals.into_iter().zip(times).map(|(rival, times)| Timed { name: rival.name, times });
        Self {
            ours: keys.into_iter().zip(&mut timed).collect(),
            peers: kinds.into_iter().zip(&mut timed).collect(),
        }
    }

    /// At each operation, the fastest peer with this `output`.
    pub fn fastest_peer(&self, output: Output) -> Option<Timed> {
        let best = |op: usize| {
            let peers = self.peers.iter().filter(|(kind, _)| *kind == output);
            peers.map(|(_, timed)| timed).min_by(|a, b| a.times[op].total_cmp(&b.times[op]))
        };
        let best = [best(0)?, best(1)?, best(2)?];
        let mut names = best.map(|timed| timed.name.as_str()).to_vec();
        if names.iter().all(|&name| name == names[0]) {
            names.truncate(1);
        }
        Some(Timed { name: names.join(" / "), times: [0, 1, 2].map(|op| best[op].times[op]) })
    }
}
