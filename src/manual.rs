//! The manual's Rust snippets, as doctests. `tests/manual` checks that no page is missing.

#[doc = include_str!("../README.md")]
mod readme {}
#[doc = include_str!("../docs/architecture.md")]
mod architecture {}
#[doc = include_str!("../docs/cli.md")]
mod cli {}
#[doc = include_str!("../docs/guarantees.md")]
mod guarantees {}
#[doc = include_str!("../docs/kernel.md")]
mod kernel {}
#[doc = include_str!("../docs/mathematics.md")]
mod mathematics {}
#[doc = include_str!("../docs/migration.md")]
mod migration {}
#[doc = include_str!("../docs/performance.md")]
mod performance {}
#[doc = include_str!("../docs/provers.md")]
mod provers {}
#[doc = include_str!("../docs/rings.md")]
mod rings {}
#[doc = include_str!("../docs/spec.md")]
mod spec {}
#[doc = include_str!("../docs/targets.md")]
mod targets {}
