//! One back end's module: its functions, then all that they use.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::isa::{Spelling, spelling, x86_cpu};
use super::{Reader, doc, function, ident, routine, table};
use crate::ir::Program;
use crate::kernel::{Implementation, Kernel};
use crate::{Backend, Spec};

pub(super) fn module(
    kernel: &Kernel,
    implementation: &Implementation,
    reader: Reader,
) -> TokenStream {
    let Implementation { backend, machine, ref program, .. } = *implementation;
    let features = x86_cpu::features(backend).join(",");
    let is_portable = backend == Backend::Portable;
    let mut module = Module {
        spec: kernel.spec,
        program,
        reader,
        spelling: spelling(machine, reader),
        features: if is_portable {
            quote!()
        } else {
            quote!(#[target_feature(enable = #features)])
        },
        allocates: false,
        helpers: Vec::new(),
    };
    let ids = (0..program.functions.len()).map(crate::ir::FunctionId);
    let functions: Vec<_> = ids.map(|id| function::function(&mut module, id)).collect();
    let routines: Vec<_> =
        program.routines.iter().map(|own| routine::routine(&mut module, own)).collect();
    let tables = table::statics(program);
    let (name, lane) = (ident(backend.name()), format_ident!("i{}", program.lane.bits()));
    let (gate, prelude) =
        ((!is_portable).then(x86_cpu::gate), module.spelling.prelude(&module.features));
    let helpers = module.helpers.into_iter().map(|helper| helper.item);
    let doc = doc(&format!("The `{}` back end: {}.", backend.name(), implementation.summary()));
    quote! {
        #doc
        #gate
        mod #name {
            use super::{Elem, N};
            #prelude
            /// Holds an integer modulo 2^W. Comments give the integers' range after each step.
            type Lane = #lane;

            #(#functions)*
            #(#routines)*
            #(#helpers)*
            #tables
        }
    }
}

/// A module being written.
pub(super) struct Module<'a> {
    pub(super) spec: &'a Spec,
    pub(super) program: &'a Program,
    pub(super) reader: Reader,
    pub(super) spelling: Box<dyn Spelling>,
    /// The attribute that lets a function use the instruction set.
    pub(super) features: TokenStream,
    /// Whether the function at hand has its scratch on the heap.
    pub(super) allocates: bool,
    helpers: Vec<Helper>,
}

struct Helper {
    name: String,
    item: TokenStream,
}

/// A small function, without its name.
pub(super) struct Definition {
    pub(super) doc: String,
    pub(super) signature: TokenStream,
    pub(super) body: TokenStream,
}

impl Module<'_> {
    /// The helper called `name`, which is defined when it is first used.
    pub(super) fn helper(
        &mut self,
        name: &str,
        define: impl FnOnce(&mut Self) -> Definition,
    ) -> Ident {
        if self.helpers.iter().all(|helper| helper.name != name) {
            let definition = define(self);
            let item = self.inline_function(name, definition);
            self.helpers.push(Helper { name: name.to_owned(), item });
        }
        ident(name)
    }

    /// Optimised builds inline it; unoptimised ones do not, which keeps their frames small.
    pub(super) fn inline_function(&self, name: &str, definition: Definition) -> TokenStream {
        let Definition { doc: text, signature, body } = definition;
        let (name, features, doc) = (ident(name), &self.features, doc(&text));
        quote!(#doc #[inline] #features fn #name #signature { #body })
    }
}
