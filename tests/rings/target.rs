//! What the target that programs are built for can do. The `vectors` test shares this file.

use ntt_suite::toolchain::Toolchain;

use crate::backend::{BACKENDS, PORTABLE};

fn is(architecture: &str) -> bool {
    Toolchain::from_environment().architecture() == architecture
}

pub fn unwinds() -> bool {
    !is("wasm32")
}

/// Whether a kernel asks the CPU for its back end. Otherwise the build has chosen it.
pub fn detects() -> bool {
    is("x86_64")
}

/// The names of its back ends, the most preferred first.
pub fn backends() -> Vec<&'static str> {
    let is_here = |&name: &&str| match name {
        "neon" => is("aarch64"),
        "simd128" => is("wasm32"),
        _ => name == PORTABLE.name || is("x86_64"),
    };
    BACKENDS.iter().map(|backend| backend.name).filter(is_here).collect()
}
