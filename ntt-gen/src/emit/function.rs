//! A program's functions: loops and codelets.
//!
//! A register is one variable, assigned again at each step. A new `let` for each would nest a
//! debug scope for each, and overflow the compiler's stack.

use std::collections::{BTreeMap, BTreeSet};

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::backend::{Definition, Module, Part};
use super::routine::{splat, tuple};
use super::twiddle::{self, Words};
use super::{ident, memory, number, shuffle};
use ntt_ir::{
    Affine, Buffer, Entry, FunctionId, Index, Register, Relation, RoutineId, Stmt, Twiddle,
};

pub(super) fn parameters(buffers: &[Buffer], are_slices: bool) -> TokenStream {
    parameters_of(buffers, |buffer| (!are_slices).then(|| memory::length(buffer)))
}

/// A buffer with no `length` is a slice.
fn parameters_of(
    buffers: &[Buffer],
    length: impl Fn(Buffer) -> Option<TokenStream>,
) -> TokenStream {
    let parameter = |&buffer: &Buffer| {
        let (name, mutable) =
            (ident(&buffer.name()), buffer.is_written(buffers).then(|| quote!(mut)));
        let length = length(buffer).into_iter();
        quote!(#name: &#mutable [Elem #(; #length)*])
    };
    let parameters = buffers.iter().map(parameter);
    quote!(#(#parameters),*)
}

pub(super) fn function(module: &mut Module, id: FunctionId) -> TokenStream {
    let function = &module.program.functions[id.0];
    let entry =
        module.program.entries.iter().find(|&&(_, listed)| listed == id).map(|&(entry, _)| entry);
    let (is_primitive, mut attributes) =
        (matches!(entry, Some(Entry::Primitive(_))), module.helpers.features.clone());
    module.allocates = entry.is_some_and(|entry| module.allocating.contains(&entry));
    module.is_lanewise = function.body.iter().all(is_lanewise);
    if entry.is_some() && matches!(module.part, Part::Fixed | Part::Passes) {
        attributes.extend(quote!(pub(super)));
    }
    let (name, doc) = (ident(&function.name), module.helpers.reader.private_doc(&function.doc));
    let parameters = match function.length.map(number) {
        Some(length) => parameters_of(&function.buffers, |_| Some(quote!(#length))),
        None => parameters(&function.buffers, is_primitive),
    };
    let chunk = function.chunks.map(|_| quote!(, chunk: usize));
    // A few checks here let the compiler drop those of the loads and stores.
    let bound = function.chunks.map(number).map(|count| quote!(::core::assert!(chunk < #count);));
    let lengths = is_primitive.then(|| lengths(&function.buffers));
    let rounding = (entry.is_some() && module.uses_floats).then(|| check_rounding(module));
    let body = block(module, &function.body);
    quote!(#doc #attributes fn #name(#parameters #chunk) { #rounding #bound #lengths #body })
}

/// The proofs about floats assume rounding to nearest, as Rust does. A host in C may have changed it.
fn check_rounding(module: &mut Module) -> TokenStream {
    let check = module.helpers.helper("check_rounding", |_| Definition {
        doc: "In a debug build, panics unless floats round to nearest.".to_owned(),
        signature: quote!(()),
        body: quote! {
            if ::core::cfg!(debug_assertions) {
                let [one, tiny] = ::core::hint::black_box([1.0, f64::MIN_POSITIVE]);
                ::core::assert!(
                    [(one + tiny).to_bits(), (one - tiny).to_bits()] == [one.to_bits(); 2],
                    "this kernel needs the default floating-point rounding mode: restore FE_TONEAREST before calling it"
                );
            }
        },
    });
    quote!(#check();)
}

/// Cuts each slice to its own length, or to that of the first that has none.
fn lengths(buffers: &[Buffer]) -> TokenStream {
    let mut unsized_buffers = buffers.iter().filter(|buffer| buffer.length().is_none());
    let first = unsized_buffers.next();
    let shared = first.zip(unsized_buffers.next()).map(|(first, _)| {
        let first = ident(&first.name());
        quote!(let length = #first.len();)
    });
    let cut = |buffer: &Buffer| {
        let length = buffer.length().map_or(quote!(length), |_| memory::length(*buffer));
        let (name, mutable) =
            (ident(&buffer.name()), buffer.is_written(buffers).then(|| quote!(mut)));
        quote!(let #name = &#mutable #name[..#length];)
    };
    let cuts = buffers.iter().filter(|&buffer| Some(buffer) != first).map(cut);
    quote!(#shared #(#cuts)*)
}

fn block(module: &mut Module, body: &[Stmt]) -> TokenStream {
    let mut writes = BTreeMap::new();
    for register in body.iter().flat_map(|stmt| written(module, stmt)) {
        *writes.entry(*register).or_insert(0) += 1;
    }
    let mut block = Block { module, writes, declared: BTreeSet::new(), deferred: Vec::new() };
    let mut code = TokenStream::new();
    for stmt in body {
        code.extend(block.statement_or_operand(stmt));
    }
    code.extend(block.assign_deferred());
    code
}

/// Whether `stmt` commutes with any reordering of the lanes that all loads and stores share. No register
/// outlives its function, so each function can have an order of its own.
fn is_lanewise(stmt: &Stmt) -> bool {
    match stmt {
        Stmt::Apply { twiddle: Some(Twiddle::Table { period, .. }), .. } => *period == 1,
        Stmt::Shuffle { .. } => false,
        Stmt::Loop { body, .. } | Stmt::EachChunk { body, .. } | Stmt::If { body, .. } => {
            body.iter().all(is_lanewise)
        }
        Stmt::Apply { .. }
        | Stmt::Note(_)
        | Stmt::Scratch(_)
        | Stmt::Let { .. }
        | Stmt::LetReversed { .. }
        | Stmt::Call { .. }
        | Stmt::Load { .. }
        | Stmt::Constant { .. }
        | Stmt::Prefetch(_)
        | Stmt::Copy { .. }
        | Stmt::Store { .. } => true,
    }
}

fn written<'a>(module: &Module, stmt: &'a Stmt) -> &'a [Register] {
    match stmt {
        Stmt::Load { register, .. }
        | Stmt::Constant { register, .. }
        | Stmt::Copy { to: register, .. } => std::slice::from_ref(register),
        Stmt::Apply { routine, registers, .. } => {
            &registers[..module.program.routines[routine.0].outputs.len()]
        }
        Stmt::Shuffle { registers, .. } => registers,
        _ => &[],
    }
}

struct Block<'a, 'b> {
    module: &'a mut Module<'b>,
    /// How often each register is assigned.
    writes: BTreeMap<Register, usize>,
    declared: BTreeSet<Register>,
    /// The latest calls that map one register to itself, in order, with that register. They are not
    /// yet written, as the next call may take them for its operands.
    deferred: Vec<(Register, TokenStream)>,
}

impl Block<'_, '_> {
    fn declaration(&mut self, register: Register) -> TokenStream {
        match (self.declared.insert(register), self.writes[&register]) {
            (true, 1) => quote!(let),
            (true, _) => quote!(let mut),
            (false, _) => quote!(),
        }
    }

    /// An expansion saves tokens by writing `v = f(v); v = g(v);` as `v = g(f(v));`, which makes
    /// the same calls in the same order. A file keeps one step on each line.
    fn statement_or_operand(&mut self, stmt: &Stmt) -> TokenStream {
        match stmt {
            _ if !self.module.helpers.reader.is_compiler() => self.statement(stmt),
            Stmt::Note(_) => TokenStream::new(),
            Stmt::Apply { routine, registers, twiddle } => {
                let results = written(self.module, stmt);
                let operands = self.operands(registers, results);
                let call = apply(self.module, *routine, &operands, twiddle.as_ref());
                if let [register] = registers[..] {
                    self.deferred.push((register, call));
                    return TokenStream::new();
                }
                let (earlier, results) = (self.assign_deferred(), variables(results));
                quote!(#earlier #results = #call;)
            }
            _ => self.assign_deferred().into_iter().chain(self.statement(stmt)).collect(),
        }
    }

    /// Each of `registers`, or in its place the call that was last deferred. That call's result is
    /// then never assigned, so its register must be read only once, and be among the `results`.
    fn operands(&mut self, registers: &[Register], results: &[Register]) -> Vec<TokenStream> {
        let operand = |register: &Register| {
            let reads = registers.iter().filter(|&other| other == register).count();
            let is_replaced = reads == 1 && results.contains(register);
            match self.deferred.pop_if(|(last, _)| is_replaced && last == register) {
                Some((_, call)) => call,
                None => variable(register).into_token_stream(),
            }
        };
        let mut operands: Vec<_> = registers.iter().rev().map(operand).collect();
        operands.reverse();
        operands
    }

    fn assign_deferred(&mut self) -> TokenStream {
        let assign = |(register, call)| {
            let variable = variable(&register);
            quote!(#variable = #call;)
        };
        self.deferred.drain(..).map(assign).collect()
    }

    fn statement(&mut self, stmt: &Stmt) -> TokenStream {
        let module = &mut *self.module;
        let results = variables(written(module, stmt));
        match stmt {
            Stmt::Note(text) => module.helpers.reader.comment(text),
            Stmt::Scratch(buffer) => {
                // A module with tables has imported the type of scratch on the stack.
                let is_imported = !module.allocates && !module.program.tables.is_empty();
                let home = if is_imported { quote!() } else { quote!(super::) };
                let length = memory::length(*buffer);
                memory::scratch(&home, &buffer.name(), &length, None, module.allocates)
            }
            Stmt::Loop { index, count, body } => {
                let (index, count, body) = (name(*index), number(*count), block(module, body));
                quote!(for #index in 0..#count { #body })
            }
            Stmt::EachChunk { index, buffer, length, body } => {
                let (index, buffer, body) =
                    (name(*index), ident(&buffer.name()), block(module, body));
                let length = (*length > 1).then(|| number(*length)).into_iter();
                quote!(for #index in 0..#buffer.len() #(/ #length)* { #body })
            }
            Stmt::If { left, relation, right, body } => {
                let (left, right, body) = (name(*left), name(*right), block(module, body));
                let relation = if *relation == Relation::Equal { quote!(==) } else { quote!(<) };
                quote!(if #left #relation #right { #body })
            }
            Stmt::Let { index, value } => {
                let (index, value) = (name(*index), affine(value));
                quote!(let #index = #value;)
            }
            Stmt::LetReversed { index, of, bits } => {
                let (index, of, spare) = (name(*index), name(*of), number(32 - *bits as usize));
                quote!(let #index = ((#of as u32).reverse_bits() >> #spare) as usize;)
            }
            Stmt::Call { function, buffers, offset, chunk } => {
                let function = ident(&module.program.functions[function.0].name);
                let part =
                    offset.as_ref().map(|at| (memory::part(&mut module.helpers), affine(at)));
                let buffers = buffers.iter().map(|buffer| match (ident(&buffer.name()), &part) {
                    (buffer, Some((part, at))) => quote!(#part(#buffer, #at)),
                    (buffer, None) => quote!(#buffer),
                });
                let chunk = chunk.iter().map(affine);
                quote!(#function(#(#buffers),* #(, #chunk)*);)
            }
            Stmt::Load { register, from, limb, is_broadcast } => {
                let (buffer, at) = (ident(&from.buffer.name()), affine(&from.element));
                let load =
                    if *is_broadcast { memory::broadcast } else { memory::load }(module, *limb);
                let declaration = self.declaration(*register);
                quote!(#declaration #results = #load(#buffer, #at);)
            }
            Stmt::Constant { register, value } => {
                let value = splat(&mut module.helpers, *value);
                let declaration = self.declaration(*register);
                quote!(#declaration #results = #value;)
            }
            Stmt::Prefetch(from) => {
                let (buffer, at) = (ident(&from.buffer.name()), affine(&from.element));
                let prefetch = memory::prefetch(&mut module.helpers);
                quote!(#prefetch(#buffer, #at);)
            }
            Stmt::Copy { to, from } => {
                let (declaration, from) = (self.declaration(*to), variable(from));
                quote!(#declaration #results = #from;)
            }
            Stmt::Store { register, to } => {
                let (buffer, at) = (ident(&to.buffer.name()), affine(&to.element));
                let (store, value) = (memory::store(module), variable(register));
                quote!(#store(#buffer, #at, #value);)
            }
            Stmt::Apply { routine, registers, twiddle } => {
                let operands: Vec<_> = registers.iter().map(variable).collect();
                let call = apply(module, *routine, &operands, twiddle.as_ref());
                quote!(#results = #call;)
            }
            Stmt::Shuffle { shuffle, .. } => {
                let shuffle = shuffle::helper(module, shuffle);
                quote!(#results = #shuffle #results;)
            }
        }
    }
}

fn apply(
    module: &mut Module,
    routine: RoutineId,
    operands: &[impl ToTokens],
    factor: Option<&Twiddle>,
) -> TokenStream {
    let routine = &module.program.routines[routine.0];
    let factor = factor.map(|factor| twiddle(module, factor, routine.twiddle_words)).into_iter();
    let name = ident(&routine.name);
    quote!(#name(#(#operands),* #(, #factor)*))
}

fn twiddle(module: &mut Module, twiddle: &Twiddle, count: usize) -> TokenStream {
    match twiddle {
        Twiddle::Constant(words) => {
            let words = words.iter().map(|&word| splat(&mut module.helpers, word));
            quote!([#(#words),*])
        }
        Twiddle::Table { table, at, stride, period } => {
            let load =
                twiddle::stored(&mut module.helpers, Words { at, count, stride: *stride }, *period);
            let (table, at) = (ident(&module.program.tables[table.0].name), affine(at));
            quote!(#load(#table, #at))
        }
        Twiddle::Given { from, stride, is_broadcast } => {
            let (buffer, at) = (ident(&from.buffer.name()), affine(&from.element));
            let words = Words { at: &from.element, count, stride: *stride };
            let load = twiddle::given(module, words, *is_broadcast);
            quote!(#load(#buffer, #at))
        }
    }
}

fn variable(register: &Register) -> Ident {
    format_ident!("v{}", register.0)
}

fn variables(registers: &[Register]) -> TokenStream {
    tuple(&registers.iter().map(variable).collect::<Vec<_>>())
}

fn name(index: Index) -> Ident {
    ident(match index {
        Index::Part(depth) => return format_ident!("part{depth}"),
        Index::Chunk => "chunk",
        Index::Block => "block",
        Index::Step => "step",
        Index::Group => "group",
        Index::Window => "window",
        Index::Tile => "tile",
        Index::Partner => "partner",
        Index::At => "at",
        Index::Across => "across",
        Index::Row => "row",
        Index::InverseRow => "inverse_row",
        Index::CoarseRow => "coarse_row",
    })
}

/// What is subtracted comes last, so that no partial sum is negative.
fn affine(value: &Affine) -> TokenStream {
    let term = |&(index, factor): &(Index, isize)| {
        let (index, literal) = (name(index), number(factor.unsigned_abs()));
        if factor.abs() == 1 { quote!(#index) } else { quote!(#literal * #index) }
    };
    let (added, subtracted): (Vec<_>, Vec<_>) = value.terms.iter().partition(|term| term.1 > 0);
    let constant = (value.constant != 0 || added.is_empty()).then(|| number(value.constant));
    let added = added.iter().map(term).chain(constant.map(|literal| quote!(#literal)));
    let subtracted = subtracted.iter().map(term);
    quote!(#(#added)+* #(- #subtracted)*)
}
