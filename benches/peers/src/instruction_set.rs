//! Keeps both sides on the same instructions.
//!
//! Plonky3 and arkworks follow the build's target CPU, and tfhe-ntt follows a feature of its own. Ours would
//! follow the CPU that runs them, so each kernel is forced to a back end.

use ntt_suite::results::InstructionSet;

pub const RACED: InstructionSet =
    if cfg!(feature = "avx512") { InstructionSet::Avx512 } else { InstructionSet::Avx2 };

/// Panics unless the build and the CPU both suit [`RACED`].
pub fn check() {
    let built_for = match (cfg!(target_feature = "avx512f"), cfg!(target_feature = "avx2")) {
        (true, _) => Some(InstructionSet::Avx512),
        (_, true) => Some(InstructionSet::Avx2),
        _ => None,
    };
    assert!(
        built_for == Some(RACED),
        "build with RUSTFLAGS='-C target-cpu=x86-64-v3', or with `--features avx512` for a target CPU that has it"
    );
    assert!(is_x86_feature_detected!("avx2"), "the peers' assembly needs AVX2");
}

/// `ntt!` with the best back end of the instruction set.
macro_rules! best_ntt {
    ($($spec:tt)+) => {
        #[cfg(feature = "avx512")]
        ntt_suite::timed_ntt!($($spec)+);
        #[cfg(not(feature = "avx512"))]
        ntt_suite::timed_ntt!([avx2] $($spec)+);
    };
}

/// The optional `entry` if this build races its back end. Otherwise it is `None`, and is not compiled.
/// The portable back end goes with AVX2.
macro_rules! if_raced {
    (avx512, $entry:expr) => { $crate::instruction_set::if_raced!(@ feature = "avx512", $entry) };
    (avx512_ifma, $entry:expr) => { $crate::instruction_set::if_raced!(avx512, $entry) };
    ($other:ident, $entry:expr) => { $crate::instruction_set::if_raced!(@ not(feature = "avx512"), $entry) };
    (@ $condition:meta, $entry:expr) => {{
        #[cfg($condition)]
        let entry = $entry;
        #[cfg(not($condition))]
        let entry = None;
        entry
    }};
}

pub(crate) use {best_ntt, if_raced};
