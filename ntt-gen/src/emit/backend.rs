//! One back end's module: its functions, then all that they use.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::isa::{Spelling, barrier, spelling, target};
use super::shuffle::Shuffles;
use super::{Reader, function, ident, leaves, primitives, routine, table, twiddle};
use crate::machine::Machine;
use ntt_ir::plan::Implementation;
use ntt_ir::{Entry, Program, RoutineId};
use ntt_spec::{Backend, Spec};

/// What a module is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Part {
    Fixed,
    Leaves,
    Primitives,
    /// Passes on slices that are called by name.
    Passes,
}

impl Part {
    /// What follows the back end's name in the module's.
    pub(super) fn suffix(self) -> &'static str {
        match self {
            Self::Fixed | Self::Passes => "",
            Self::Leaves => "_leaves",
            Self::Primitives => "_passes",
        }
    }

    pub(super) fn module(self, backend: Backend) -> Ident {
        format_ident!("{}{}", backend.name(), self.suffix())
    }
}

/// `more` gives further items, from the attribute that lets them use the instruction set.
pub(super) fn module(
    spec: &Spec,
    implementation: &Implementation,
    part: Part,
    more: &dyn Fn(&TokenStream) -> TokenStream,
    reader: Reader,
) -> TokenStream {
    let Implementation { backend, ref program, ref allocating, .. } = *implementation;
    let machine = Machine::of(implementation);
    let mut module = Module {
        spec,
        program,
        part,
        helpers: Helpers::new(backend, machine, reader),
        shuffles: Shuffles::of(program),
        allocating,
        allocates: false,
        is_lanewise: false,
        uses_floats: implementation.uses_floats(),
        has_tiny_factor: program.lanes == 1 && barrier::has_tiny_factor(program),
    };
    let ids = (0..program.functions.len()).map(ntt_ir::FunctionId);
    let functions: Vec<_> = ids.map(|id| function::function(&mut module, id)).collect();
    let routines: Vec<_> =
        (0..program.routines.len()).map(|i| routine::routine(&mut module, RoutineId(i))).collect();
    let tables = table::statics(program, twiddle::overrun(machine), reader);
    let features = &module.helpers.features.clone();
    let particular = match part {
        Part::Fixed | Part::Passes => more(features),
        Part::Leaves => leaves::selectors(&mut module, backend),
        Part::Primitives => {
            let (parameters, items) =
                (more(features), primitives::items(spec, implementation, &module.helpers));
            quote!(#parameters #items)
        }
    };
    let (name, lane) = (part.module(backend), format_ident!("i{}", program.lane.bits()));
    let gate = target::gate(backend);
    let (prelude, helpers) = (module.helpers.spelling.prelude(features), module.helpers.finish());
    let summary = format!("The `{}` back end: {}.", backend.name(), implementation.summary().line);
    let doc = reader.private_doc(&summary);
    let lane_doc = reader.private_doc(&format!(
        "Stands for an integer, which it holds modulo 2^W for W = {}{}.\n\
         The ranges after \"Proved\" are the checker's. Those on a pass's layers are the planner's.",
        program.lane.bits(),
        if implementation.uses_floats() { ", or exactly as a float" } else { "" },
    ));
    let imports = match (part, program.tables.is_empty()) {
        (Part::Fixed, true) => quote!({Elem, N}),
        (Part::Fixed, false) => quote!({Aligned, Elem, N}),
        (_, true) => quote!(Elem),
        (_, false) => quote!({Aligned, Elem}),
    };
    quote! {
        #doc
        #gate
        mod #name {
            use super::#imports;
            #prelude
            #lane_doc
            type Lane = #lane;

            #particular
            #(#functions)*
            #(#routines)*
            #helpers
            #tables
        }
    }
}

/// A program being written.
pub(super) struct Module<'a> {
    pub(super) spec: &'a Spec,
    pub(super) program: &'a Program,
    pub(super) part: Part,
    pub(super) helpers: Helpers<'a>,
    pub(super) shuffles: Shuffles<'a>,
    /// The entries whose scratch is on the heap.
    pub(super) allocating: &'a [Entry],
    /// Whether the function at hand is one of those.
    pub(super) allocates: bool,
    /// Whether the function at hand treats all lanes alike, so that their order does not matter.
    pub(super) is_lanewise: bool,
    pub(super) uses_floats: bool,
    /// See [`barrier::has_tiny_factor`].
    pub(super) has_tiny_factor: bool,
}

/// The small functions that spell one machine's operations.
pub(super) struct Helpers<'a> {
    pub(super) machine: Machine,
    pub(super) reader: Reader<'a>,
    pub(super) spelling: Box<dyn Spelling + 'a>,
    /// The attribute that lets a function use the instruction set.
    pub(super) features: TokenStream,
    defined: Vec<Helper>,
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

impl<'a> Helpers<'a> {
    pub(super) fn new(backend: Backend, machine: Machine, reader: Reader<'a>) -> Self {
        let features = target::features(backend).join(",");
        let features = if features.is_empty() {
            quote!()
        } else {
            quote!(#[target_feature(enable = #features)])
        };
        Self { machine, reader, spelling: spelling(machine, reader), features, defined: Vec::new() }
    }

    /// The helper called `name`, which is defined when it is first used.
    pub(super) fn helper(
        &mut self,
        name: &str,
        define: impl FnOnce(&mut Self) -> Definition,
    ) -> Ident {
        if self.defined.iter().all(|helper| helper.name != name) {
            let definition = define(self);
            let item = self.inline_function(name, definition);
            self.defined.push(Helper { name: name.to_owned(), item });
        }
        ident(name)
    }

    /// Optimised builds inline it; unoptimised ones do not, which keeps their frames small.
    pub(super) fn inline_function(&self, name: &str, definition: Definition) -> TokenStream {
        let Definition { doc: text, signature, body } = definition;
        let (name, features, doc) = (ident(name), &self.features, self.reader.private_doc(&text));
        quote!(#doc #[inline] #features fn #name #signature { #body })
    }

    pub(super) fn finish(self) -> TokenStream {
        self.defined.into_iter().map(|helper| helper.item).collect()
    }
}
