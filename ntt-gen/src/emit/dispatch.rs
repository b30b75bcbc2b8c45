//! The choice of a back end, with `core` alone: at run time on x86, and elsewhere by the build.
//!
//! In a file, each set of back-end modules has one private macro that makes the choice, so a reader
//! checks the conditions of its `unsafe` calls in one place. An expansion spells the macro's body
//! out at each call. Rustc would take a `macro_rules!` for the caller's own code, and refuse it
//! under `forbid(unsafe_code)`.

use proc_macro2::TokenStream;
use quote::quote;

use super::backend::Part;
use super::isa::target;
use super::isa::x86::cpu;
use super::tokens::parse;
use super::{Reader, doc, ident, verbatim};
use crate::machine::Architecture;
use ntt_ir::plan::{Algorithm, Plan};
use ntt_spec::Backend;

/// The modules that hold one `part` of a kernel.
pub(super) struct Dispatch {
    part: Part,
    /// The back ends other than the portable one, the most preferred first.
    optional: Vec<Backend>,
}

impl Dispatch {
    pub(super) fn new(part: Part, backends: impl IntoIterator<Item = Backend>) -> Self {
        Self { part, optional: optional(backends) }
    }

    fn name(&self) -> String {
        format!("dispatch{}", self.part.suffix())
    }

    /// The macro, if there is a choice to make. It must come before its calls.
    pub(super) fn definition(&self, reader: Reader) -> TokenStream {
        if !self.has_macro(reader) {
            return TokenStream::new();
        }
        let doc = doc("Returns what the call gives in the first back end that can run here.");
        let (name, body) = (self.name(), self.body("$($call)*").join("\n        "));
        let definition = verbatim(&format!(
            "macro_rules! {name} {{\n    ($($call:tt)*) => {{{{\n        {body}\n    }}}};\n}}"
        ));
        quote!(#doc #definition)
    }

    /// The end of a function's body: it makes `call` in the best module, and returns the result.
    pub(super) fn call(&self, call: &TokenStream, reader: Reader) -> TokenStream {
        if !self.has_macro(reader) {
            return parse(&self.body(&call.to_string()).join("\n"));
        }
        let name = ident(&self.name());
        quote!(#name!(#call))
    }

    fn has_macro(&self, reader: Reader) -> bool {
        !reader.is_compiler() && !self.optional.is_empty()
    }

    fn body(&self, call: &str) -> Vec<String> {
        ladder(&self.optional, |backend| {
            let call = format!("{}::{call}", self.part.module(backend));
            let reason = match backend {
                _ if target::features(backend).is_empty() => return (None, call),
                _ if is_detected(backend) => "this CPU has",
                _ => "the build assumes",
            };
            let safety = format!("SAFETY: {reason} every feature that the function enables.");
            (Some(safety), format!("unsafe {{ {call} }}"))
        })
    }
}

fn optional(backends: impl IntoIterator<Item = Backend>) -> Vec<Backend> {
    backends.into_iter().filter(|&backend| backend != Backend::Portable).collect()
}

fn is_detected(backend: Backend) -> bool {
    Architecture::of(backend) == Some(Architecture::X86)
}

/// The lines of a block that returns the value for the first of the `optional` back ends that runs
/// here, or else for the portable one. `outcome` gives each value, after any comment on it.
fn ladder(
    optional: &[Backend],
    outcome: impl Fn(Backend) -> (Option<String>, String),
) -> Vec<String> {
    let mut lines = Vec::new();
    for &backend in optional {
        let (comment, value) = outcome(backend);
        lines.extend(Architecture::of(backend).map(target::gate_text));
        lines.push(match is_detected(backend) {
            true => format!("if cpu::{}() {{", cpu::test(backend)),
            // Miri has few of their intrinsics.
            false => "if ::core::cfg!(not(miri)) {".to_owned(),
        });
        lines.extend(comment.map(|comment| format!("    // {comment}")));
        lines.extend([format!("    return {value};"), "}".to_owned()]);
    }
    lines.push(outcome(Backend::Portable).1);
    lines
}

/// In a file, the function by which a back end's module tells `backend()` its name.
pub(super) fn name_function(
    backend: Backend,
    features: &TokenStream,
    reader: Reader,
) -> TokenStream {
    if reader.is_compiler() {
        return TokenStream::new();
    }
    let name = backend.name();
    quote!(#[inline] #features pub(super) fn backend() -> &'static str { #name })
}

/// The body of `backend()`. A kernel that leaves its work to inner ones has no macro to ask.
pub(super) fn backend_name(kernel: &Plan, reader: Reader) -> TokenStream {
    let backends = || kernel.backends().into_iter().map(|summary| summary.backend);
    match &kernel.algorithm {
        Algorithm::PowerOfTwo(transform)
            if !reader.is_compiler() && !kernel.has_only_ring_functions() =>
        {
            let part = if transform.fixed.is_some() { Part::Fixed } else { Part::Primitives };
            Dispatch::new(part, backends()).call(&quote!(backend()), reader)
        }
        _ => {
            let name = |backend: Backend| (None, format!("{:?}", backend.name()));
            parse(&ladder(&optional(backends()), name).join("\n"))
        }
    }
}

/// What asks the CPU, if any back end needs that.
pub(super) fn items(kernel: &Plan, reader: Reader) -> TokenStream {
    let mut backends = kernel.optional_backends();
    backends.retain(|&backend| is_detected(backend));
    if backends.is_empty() { TokenStream::new() } else { cpu::module(&backends, reader) }
}
