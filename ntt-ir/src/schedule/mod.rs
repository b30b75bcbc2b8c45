//! The order of the passes, where lengths are long or known only at run time.
//!
//! These files hold no arithmetic: they cut the data into blocks and call a back end's passes, such
//! as its [`primitives`]. The printer copies them into the kernels that need them, so they may use
//! only `core` and must compile in editions 2021 and 2024.
//!
//! | part | files | what shows that it is right |
//! |---|---|---|
//! | the driver of a power of two | [`driver`], [`transform`], [`leaves`], [`extension`] | the checker runs it on unknowns, through [`executor`] |
//! | run-time support | [`slices`], [`extension_slices`], [`legs`], [`vectors`], [`reversal`], [`workers`], [`operations`], [`lengths`], [`elementwise`], [`automorphism`] | tests |
//! | the passes and leaves modulo several words | [`wide`] | the checker runs them on unknowns |
//! | products, and the lengths of their scratch | [`blocks`], [`linear`], [`product`], [`terms`] | the checker runs them on unknown lengths, through [`steps`] |
//! | the choice of a linear product's method | [`linear_plan`] | the checker proves the product for any choice |
//! | prime lengths | [`rader`] | the checker runs it on unknowns |
//! | other lengths | [`layout`], [`bluestein`] | the checker compares the start of each short transform, and of each vector of a wide pass, with its definition; tests cover the copies |

pub mod automorphism;
pub mod bits;
pub mod blocks;
pub mod bluestein;
pub mod driver;
pub mod elementwise;
pub mod executor;
pub mod extension;
pub mod extension_slices;
pub mod layout;
pub mod leaves;
pub mod legs;
pub mod lengths;
pub mod linear;
pub mod linear_plan;
pub mod operations;
pub mod primitives;
pub mod product;
pub mod rader;
pub mod reversal;
pub mod roots;
pub mod slices;
pub mod steps;
pub mod terms;
pub mod transform;
pub mod vectors;
pub mod wide;
pub mod workers;

macro_rules! sources {
    ($($name:literal)+) => { [$(($name, include_str!(concat!($name, ".rs")))),+] };
}

/// The text of each module above, by its name, for the printer.
pub const SOURCES: &[(&str, &str)] = &sources!(
    "automorphism" "bits" "blocks" "bluestein" "driver" "elementwise" "executor" "extension"
    "extension_slices" "layout" "leaves" "legs" "lengths" "linear" "linear_plan" "operations"
    "primitives" "product" "rader" "reversal" "roots" "slices" "steps" "terms" "transform" "vectors"
    "wide" "workers"
);
