//! The fields of provers: long cyclic transforms, of one column or of many.

mod bn254;
mod ours;
mod plonky3;
mod rows;
pub mod scaling;

use std::time::Duration;

use ntt_suite::race::show_time;
use ntt_suite::results::Line;
use ntt_suite::rival::Ring;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Field {
    Goldilocks,
    BabyBear,
    KoalaBear,
    Bn254,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Work {
    /// The forward transform of one column.
    Single,
    /// The forward transforms of this many columns.
    Columns(usize),
    /// The extension of this many columns to twice the height, on a coset.
    Extension(usize),
}

#[derive(Clone, Copy)]
pub struct Row {
    field: Field,
    log_n: u32,
    work: Work,
}

/// One call, on data of its own.
pub struct Job {
    name: String,
    run: Box<dyn FnMut()>,
}

impl Job {
    fn new(name: impl Into<String>, run: impl FnMut() + 'static) -> Self {
        Self { name: name.into(), run: Box::new(run) }
    }
}

impl Row {
    fn n(self) -> usize {
        1 << self.log_n
    }

    fn width(self) -> usize {
        match self.work {
            Work::Single => 1,
            Work::Columns(width) | Work::Extension(width) => width,
        }
    }

    /// The name and the size in its lines.
    fn title(self) -> [String; 2] {
        let (field, log_n) = (format!("{:?}", self.field).to_lowercase(), self.log_n);
        match self.work {
            Work::Single => [format!("{field} forward"), format!("2^{log_n}")],
            Work::Columns(width) => [format!("{field} columns"), format!("2^{log_n} × {width}")],
            Work::Extension(width) => {
                [format!("{field} extension"), format!("2^{log_n} × {width}")]
            }
        }
    }

    fn peers(self) -> Vec<Job> {
        let Some(q) = plonky3::modulus(self.field) else { return bn254::peers(self.log_n) };
        // It has only negacyclic transforms.
        let has_tfhe = self.work == Work::Single;
        let tfhe = has_tfhe.then(|| crate::rings::tfhe_forward(Ring { q, n: self.n() })).flatten();
        plonky3::peers(self).into_iter().chain(tfhe.map(|run| Job::new("tfhe-ntt", run))).collect()
    }
}

/// The nanoseconds per call of each.
fn times<'a>(jobs: impl Iterator<Item = &'a mut Job>, time_each: Duration) -> Vec<f64> {
    let runs = jobs.map(|job| &mut *job.run as &mut dyn FnMut());
    ntt_suite::race::race(&mut runs.collect::<Vec<_>>(), time_each)
}

/// Reports the lines of the rows whose title has `filter`.
pub fn race(filter: &str, record: &mut impl FnMut(Line)) {
    for &(row, entries) in
        rows::ROWS.iter().filter(|(row, _)| row.title().join(" | ").contains(filter))
    {
        let (mut ours, mut peers) = (entries(row), row.peers());
        let all = times(ours.iter_mut().chain(&mut peers), Duration::from_millis(300));
        let (our_times, others) = all.split_at(ours.len());
        for (job, time) in ours.iter().zip(our_times) {
            // Portable wide primes are held against arkworks.
            let meets = |peer: &Job| job.name != "portable" || peer.name == bn254::ARKWORKS;
            let rivals = peers.iter().zip(others).filter(|(peer, _)| meets(peer));
            let (peer, best) =
                rivals.min_by(|a, b| a.1.total_cmp(b.1)).expect("every row has a peer");
            let [name, size] = row.title();
            record(Line {
                name,
                size,
                backend: job.name.clone(),
                time: show_time(*time),
                peer: peer.name.clone(),
                over_peer: format!("{:.2}", best / time),
                ..Line::default()
            });
        }
    }
}
