//! The back ends, and which of them a kernel should run on this CPU.

use crate::spec::Spec;

#[derive(Clone, Copy)]
pub struct Backend {
    /// As in the `backends` key.
    pub name: &'static str,
    /// Asks std, which shares nothing with a kernel's own detection.
    pub is_available: fn() -> bool,
}

macro_rules! x86 {
    ($($feature:tt),+) => {{
        #[cfg(target_arch = "x86_64")]
        let detect = || $(is_x86_feature_detected!($feature))&&+;
        #[cfg(not(target_arch = "x86_64"))]
        let detect = || false;
        detect
    }};
}

const PORTABLE: Backend = Backend { name: "portable", is_available: || true };

/// Widest first.
const VECTOR_BACKENDS: &[Backend] = &[
    Backend { name: "avx512", is_available: x86!("avx512f", "avx512bw", "avx512dq", "avx512vl") },
    Backend { name: "avx2", is_available: x86!("avx2", "fma") },
];

/// A kernel whose lanes do not fill two 128-bit vectors has no vector back end.
const LEAST_VECTOR_KERNEL_BYTES: usize = 32;

impl Backend {
    pub fn named(name: &str) -> Self {
        let known = VECTOR_BACKENDS.iter().chain([&PORTABLE]).find(|known| known.name == name);
        *known.unwrap_or_else(|| panic!("the tests know no back end `{name}`"))
    }

    /// The one that the kernel for `spec` must choose here.
    pub fn expected(spec: &Spec) -> Self {
        if spec.n * spec.lane().bytes < LEAST_VECTOR_KERNEL_BYTES {
            return PORTABLE;
        }
        let candidates = spec.forced.as_ref().map_or(VECTOR_BACKENDS, std::slice::from_ref);
        *candidates.iter().find(|backend| (backend.is_available)()).unwrap_or(&PORTABLE)
    }
}
