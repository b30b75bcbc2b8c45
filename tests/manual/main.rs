//! The README and `docs/`: their links, their chart, and that their snippets are tests.

mod chart;
mod links;
mod page;
mod snippets;
