//! A kernel's source, what it says of itself, and the calls to make of it.

use super::backend::{BACKENDS, Backend, PORTABLE};
use super::call::{Call, Work};

/// What a kernel stores when it has asked the CPU.
const DETECTION: &str = "detect() | 1";

/// A spec, and the work to give its kernel.
pub type Entry = (&'static str, &'static [Work]);

#[derive(Clone)]
pub struct Kernel {
    pub title: &'static str,
    /// The source is changed only so that a driver can hide back ends from it.
    pub source: String,
    pub calls: Vec<Call>,
    pub has_q: bool,
}

impl Kernel {
    /// Panics unless the work calls every function that the kernel exports.
    pub fn generate(entry: &Entry) -> Self {
        Self::with_keys(entry, "")
    }

    /// Like [`Self::new`], with `more_keys` after those of the spec.
    pub fn with_keys(&(spec, work): &Entry, more_keys: &str) -> Self {
        let source = ntt_gen::generate(&format!("{spec}, {more_keys}").parse().unwrap()).unwrap();
        let calls: Vec<Call> = work.iter().flat_map(|size| size.calls()).collect();
        let (_, exports) = source.split_once("pub use __ntt_kernel::{").expect("exports");
        let (exports, _) = exports.split_once('}').expect("exports");
        let exports: Vec<&str> = exports.split(',').map(str::trim).collect();
        for &name in exports.iter().filter(|name| name.starts_with(char::is_lowercase)) {
            let calls_it =
                |call: &Call| call.function == name || call.arguments.contains(&format!("{name}("));
            let is_called = name == "backend" || calls.iter().any(calls_it);
            assert!(is_called, "`{spec}`: nothing calls `{name}`");
        }
        Self {
            title: spec,
            has_q: exports.contains(&"Q"),
            source: source.replace(DETECTION, "detect() & crate::allowed() | 1"),
            calls,
        }
    }

    /// A file of `planted`, whose `functions` take `x` and `a` of this `length`.
    pub fn planted(source: &str, functions: &[&'static str], length: usize) -> Self {
        let calls = functions.iter().map(|name| Call::new(name, "x, a", [length, length, 0]));
        Self { title: "planted", source: source.to_owned(), calls: calls.collect(), has_q: true }
    }

    /// The dispatch flags that make `backend` the most preferred, or `None` if the kernel lacks it.
    pub fn flags_for(&self, backend: Backend) -> Option<u8> {
        let is_there = |candidate: &&Backend| {
            candidate.name == PORTABLE.name
                || self.source.contains(&format!("fn has_{}()", candidate.name))
        };
        let hidden = BACKENDS
            .iter()
            .filter(is_there)
            .position(|candidate| candidate.name == backend.name)?;
        Some(!1 << hidden)
    }

    /// How each of its parts computes on `backend`, such as "16 x 16 bits, lazy Montgomery".
    ///
    /// The header has this only for the main part, and each module of the back end has its own.
    pub fn summaries(&self, backend: Backend) -> impl Iterator<Item = &str> {
        let name = backend.name;
        let starts = [format!("//     {name} "), format!("/// The `{name}` back end: ")];
        self.source.lines().filter_map(move |line| {
            let rest = starts.iter().find_map(|start| line.trim_start().strip_prefix(start))?;
            Some(rest.trim_start().trim_end_matches('.'))
        })
    }
}
