//! What the tests, benchmarks and examples share. None of it is a public API.

pub mod checked_in;
// `ntt-gen bench` embeds these two, and a published package can embed only its own files.
#[path = "../ntt-gen/src/bin/ntt-gen/bench/harness/placement.rs"]
pub mod placement;
#[path = "../ntt-gen/src/bin/ntt-gen/bench/harness/race.rs"]
pub mod race;
pub mod rival;

/// The manual's Rust snippets, as tests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../README.md")]
    struct Readme;
    #[doc = include_str!("../docs/spec.md")]
    struct Spec;
    #[doc = include_str!("../docs/kernel.md")]
    struct Kernel;
    #[doc = include_str!("../docs/provers.md")]
    struct Provers;
    #[doc = include_str!("../docs/rings.md")]
    struct Rings;
}
