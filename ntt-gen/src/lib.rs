//! Generates number theoretic transform kernels: Rust code made for exactly one ring, with its
//! roots, twiddles and butterflies worked out in advance, that depends on no crate.
//!
//! Most users want the `ntt!` macro of `ntt-macros`. This crate is the same generator for build
//! scripts, the `ntt-gen` command, and the [`generic`] transforms that kernels are held against.
//!
//! ```
//! # #[cfg(feature = "source")] {
//! let spec: ntt_gen::Spec = "q = 7681, n = 256, negacyclic".parse()?;
//! let source: String = ntt_gen::generate(&spec)?;
//! assert!(source.contains("pub fn forward(a: &mut [Elem; N])"));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

#![forbid(unsafe_code)]

// Each module uses only those above it: see `tests/imports.rs`.

mod machine;

mod ring;

mod arith;

mod codelet;

mod ranges;

mod lower;

mod planner;

mod emit;

#[cfg(feature = "cli")]
mod explain;

#[cfg(feature = "cli")]
mod cli;

use ntt_check::Proved;
#[doc(inline)]
pub use ntt_generic as generic;
pub use ntt_spec::public::Spec;
pub use ntt_spec::{
    Backend, Elem, Function, Input, Integer, Order, SpecBuilder, SpecError, Variant,
};

pub use planner::GenerateError;

/// The stages between a spec and its printer, which takes nothing but a proved plan.
fn plan_and_prove(spec: &ntt_spec::Spec) -> Result<Proved, GenerateError> {
    let plan = planner::plan(spec)?;
    Proved::new(plan).map_err(GenerateError::refused)
}

/// The kernel for `spec`, as the text of a source file. It works under `mod` and under `include!`,
/// and is the same on every run and host.
///
/// # Errors
///
/// If `functions` lists one that `no_alloc` rules out; or if the checker cannot prove the kernel,
/// which no spec is known to cause.
#[cfg(feature = "source")]
pub fn generate(spec: &Spec) -> Result<String, GenerateError> {
    emit::source(&plan_and_prove(ntt_spec::public::resolved(spec))?)
}

/// For this project's own macro, command and tests. It is no part of the API, and may change in any
/// release.
#[doc(hidden)]
pub mod __private {
    use ntt_ir::plan::Plan;
    use ntt_ir::{Lane, Shuffle};
    use ntt_spec::Spec;
    use proc_macro2::TokenStream;

    pub use crate::arith::wide::{limb_arithmetic, weighted_sum};
    #[cfg(feature = "cli")]
    pub use crate::cli::main;
    use crate::machine::Machine;
    use crate::{Backend, GenerateError, SpecError, emit, plan_and_prove, planner};

    /// The plan for `spec`, before it is proved. The checker's tests plant faults in it.
    pub fn plan(spec: &Spec) -> Result<Plan, GenerateError> {
        planner::plan(spec)
    }

    /// The source of each kernel that the cost model passed over, after a few words on how it differs.
    #[cfg(feature = "source")]
    pub fn runners_up(spec: &crate::Spec) -> Result<Vec<(String, String)>, GenerateError> {
        let plans = planner::runners_up::runners_up(ntt_spec::public::resolved(spec))?;
        let source = |(difference, plan)| {
            let proved = ntt_check::Proved::new(plan).map_err(GenerateError::refused)?;
            Ok((difference, emit::source(&proved)?))
        };
        plans.into_iter().map(source).collect()
    }

    /// The lanes in the widest registers of a vector `backend`, and the shuffles that it has for them.
    pub fn shuffles(backend: Backend, lane: Lane) -> Option<(usize, Vec<Shuffle>)> {
        let machine = Machine::new(backend, lane, Machine::MOST_LOG_LANES)?;
        Some((
            machine.lanes(),
            machine.shuffles().into_iter().map(|(shuffle, _)| shuffle).collect(),
        ))
    }

    /// Text that two inputs of `ntt!` share only if the parser reads the same tokens in both. It
    /// takes no validation, which is slow for a wide prime. `None` if the tokens are past the limits.
    pub fn cache_key(spec: TokenStream) -> Option<String> {
        Spec::flattened_tokens(spec)
    }

    /// The items that `ntt_macros::ntt!` expands to, or else its `compile_error!`.
    pub fn expand(spec: TokenStream) -> Result<TokenStream, TokenStream> {
        let spec = Spec::from_tokens(spec).map_err(SpecError::into_compile_error)?;
        let kernel = plan_and_prove(&spec).map_err(|error| {
            syn::Error::new(proc_macro2::Span::call_site(), error).into_compile_error()
        })?;
        Ok(emit::items(&kernel, emit::Reader::Compiler))
    }
}
