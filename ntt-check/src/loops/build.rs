//! Builds the loop tree of an entry, and checks each access on the way.
//!
//! An address is affine in the loop counters, so it stays in bounds if its least and greatest
//! values do.

use std::collections::BTreeMap;

use ntt_ir::{self as ir, Address, Affine, Buffer, Entry, FunctionId, Index, Program, Stmt};

use super::{Array, Counter, Node, Place, Reversal, Rows, Slot, Tree, Twiddle};
use crate::linear::Linear;
use crate::refusal::{Checked, Within, ensure, refuse};
use crate::shuffles::is_of_its_kind;

impl<'a> Tree<'a> {
    /// Builds the tree of `entry`. A buffer whose type fixes no length is taken to have `length`.
    pub(crate) fn new(program: &'a Program, entry: Entry, length: usize) -> Checked<Self> {
        let Some(&(_, id)) = program.entries.iter().find(|(known, _)| *known == entry) else {
            refuse!("it is missing");
        };
        let mut builder = Builder { program, length, arrays: Vec::new(), counters: 0 };
        let ir::Function { name, buffers, .. } = builder.function(id)?;
        ensure!(*name == entry.name(), "its function is called `{name}`");
        let arguments: Vec<_> = buffers.iter().map(|&buffer| builder.array(buffer)).collect();
        let body = builder.call(id, &arguments, None)?;
        Ok(Self { arrays: builder.arrays, body })
    }
}

struct Builder<'a> {
    program: &'a Program,
    length: usize,
    arrays: Vec<Array>,
    counters: usize,
}

/// The names that a statement can see.
#[derive(Clone)]
struct Scope {
    function: FunctionId,
    buffers: Vec<Binding>,
    indices: BTreeMap<Index, Linear<Counter>>,
}

/// The `length` elements from `start` on.
#[derive(Clone)]
struct Binding {
    buffer: Buffer,
    start: Place,
    length: usize,
    is_written: bool,
}

impl Scope {
    fn binding(&self, buffer: Buffer) -> Checked<&Binding> {
        match self.buffers.iter().rfind(|binding| binding.buffer == buffer) {
            Some(binding) => Ok(binding),
            None => refuse!("there is no `{}`", buffer.name()),
        }
    }

    fn value(&self, affine: &Affine) -> Checked<Linear<Counter>> {
        affine.terms.iter().try_fold(Linear::of(affine.constant as i128), |sum, (index, factor)| {
            let Some(value) = self.indices.get(index) else { refuse!("{index:?} is not set") };
            Ok(sum.plus(value, *factor as i128))
        })
    }
}

/// Whether the `reach` elements from `first` on lie within `length`, for all values of the
/// counters.
fn fits(first: &Linear<Counter>, reach: usize, length: usize) -> bool {
    let end =
        |sign: i128| {
            first.at(|counter| {
                if first.terms[&counter].signum() == sign { counter.count as i128 - 1 } else { 0 }
            })
        };
    end(-1) >= 0 && end(1) + reach as i128 <= length as i128
}

impl<'a> Builder<'a> {
    fn function(&self, id: FunctionId) -> Checked<&'a ir::Function> {
        let Some(function) = self.program.functions.get(id.0) else {
            refuse!("there is no {id:?}")
        };
        Ok(function)
    }

    /// The whole of a new array.
    fn array(&mut self, buffer: Buffer) -> Binding {
        let (array, length) = (self.arrays.len(), buffer.length().unwrap_or(self.length));
        self.arrays.push(Array { buffer, length });
        Binding { buffer, start: Place { array, element: Linear::of(0) }, length, is_written: true }
    }

    fn counter(&mut self, count: usize) -> Checked<Counter> {
        ensure!(count > 0, "a loop never runs");
        self.counters += 1;
        Ok(Counter { number: self.counters, count })
    }

    fn call(
        &mut self,
        id: FunctionId,
        arguments: &[Binding],
        chunk: Option<Linear<Counter>>,
    ) -> Checked<Vec<Node<'a>>> {
        let ir::Function { name, buffers, length, chunks, body, .. } = self.function(id)?;
        let is_given = match (&chunk, *chunks) {
            (Some(chunk), Some(count)) => fits(chunk, 1, count),
            (chunk, count) => chunk.is_none() && count.is_none(),
        };
        ensure!(is_given && arguments.len() == buffers.len(), "`{name}` has wrong arguments");
        let bind = |(&buffer, argument): (&Buffer, &Binding)| {
            let length = buffer.length().or(*length).unwrap_or(self.length);
            ensure!(argument.length == length, "`{name}` is given a wrong length");
            Ok(Binding { buffer, is_written: buffer.is_written(buffers), ..argument.clone() })
        };
        let buffers = buffers.iter().zip(arguments).map(bind).collect::<Checked<_>>()?;
        let indices = chunk.map(|chunk| (Index::Chunk, chunk)).into_iter().collect();
        self.block(body, Scope { function: id, buffers, indices }).within(format_args!("`{name}`"))
    }

    fn block(&mut self, body: &'a [Stmt], mut scope: Scope) -> Checked<Vec<Node<'a>>> {
        let mut nodes = Vec::new();
        for stmt in body {
            nodes.extend(self.statement(stmt, &mut scope)?);
        }
        Ok(nodes)
    }

    fn repeat(
        &mut self,
        index: Index,
        count: usize,
        mut body: &'a [Stmt],
        scope: &Scope,
    ) -> Checked<Node<'a>> {
        let (counter, mut scope, mut reversal) = (self.counter(count)?, scope.clone(), None);
        scope
            .indices
            .insert(index, if count > 1 { Linear::variable(counter) } else { Linear::of(0) });
        if let [
            Stmt::LetReversed { index: other, of, bits: bits @ 1..=31 },
            Stmt::If { left, relation, right, body: inner },
        ] = body
            && [*of, *left, *right] == [index, index, *other]
            && *other != index
            && count == 1 << bits
        {
            let partner = self.counter(count)?;
            scope.indices.insert(*other, Linear::variable(partner));
            (reversal, body) = (Some(Reversal { partner, relation: *relation }), inner);
        }
        Ok(Node::Loop { counter, reversal, body: self.block(body, scope)? })
    }

    fn place(&self, address: &Address, reach: usize, scope: &Scope) -> Checked<Place> {
        let (Binding { start, length, .. }, element) =
            (scope.binding(address.buffer)?, scope.value(&address.element)?);
        let name = address.buffer.name();
        ensure!(fits(&element, reach, *length), "an access may be outside `{name}`");
        Ok(Place { array: start.array, element: element.plus(&start.element, 1) })
    }

    /// What a call of `callee` is given for `buffer`: all of it, or a part from `offset` on.
    fn argument(
        &self,
        callee: &ir::Function,
        buffer: Buffer,
        offset: Option<&Affine>,
        scope: &Scope,
    ) -> Checked<Binding> {
        let whole = scope.binding(buffer)?.clone();
        let Some(offset) = offset else { return Ok(whole) };
        let Some(length) = callee.length else { refuse!("`{}` takes no part", callee.name) };
        let start = self.place(&Address { buffer, element: offset.clone() }, length, scope)?;
        Ok(Binding { start, length, ..whole })
    }

    fn statement(&mut self, stmt: &'a Stmt, scope: &mut Scope) -> Checked<Option<Node<'a>>> {
        let lanes = |is_broadcast: bool| if is_broadcast { 1 } else { self.program.lanes };
        Ok(Some(match *stmt {
            Stmt::Note(_) => return Ok(None),
            Stmt::Prefetch(ref address) => return self.place(address, 0, scope).map(|_| None),
            Stmt::Scratch(buffer) => {
                ensure!(buffer.is_scratch(), "`{}` is no scratch", buffer.name());
                scope.buffers.push(self.array(buffer));
                return Ok(None);
            }
            Stmt::Let { index, ref value } => {
                let value = scope.value(value)?;
                ensure!(fits(&value, 0, u32::MAX as usize), "{index:?} may overflow");
                scope.indices.insert(index, value);
                return Ok(None);
            }
            Stmt::LetReversed { .. } | Stmt::If { .. } => {
                refuse!("a condition is not one of tiles")
            }
            Stmt::Loop { index, count, ref body } => self.repeat(index, count, body, scope)?,
            Stmt::EachChunk { index, buffer, length, ref body } => {
                let elements = scope.binding(buffer)?.length;
                self.repeat(index, elements.checked_div(length).unwrap_or(0), body, scope)?
            }
            Stmt::Call { function, ref buffers, ref offset, ref chunk } => {
                ensure!(function.0 < scope.function.0, "a call may recurse");
                let callee = self.function(function)?;
                let bindings = buffers
                    .iter()
                    .map(|&buffer| self.argument(callee, buffer, offset.as_ref(), scope))
                    .collect::<Checked<Vec<_>>>()?;
                let parameters = &callee.buffers;
                for (binding, parameter) in bindings.iter().zip(parameters) {
                    let is_same = |other: &&Binding| other.start.array == binding.start.array;
                    let is_alone = bindings.iter().filter(is_same).count() == 1;
                    let is_allowed =
                        !parameter.is_written(parameters) || (binding.is_written && is_alone);
                    ensure!(is_allowed, "`{}` is not free to be written", binding.buffer.name());
                }
                let chunk = chunk.as_ref().map(|chunk| scope.value(chunk)).transpose()?;
                let body = self.call(function, &bindings, chunk)?;
                Node::Loop { counter: self.counter(1)?, reversal: None, body }
            }
            Stmt::Load { register, ref from, limb, is_broadcast } => Node::Load {
                register,
                from: self.place(from, lanes(is_broadcast), scope)?,
                limb,
                is_broadcast,
            },
            Stmt::Store { register, ref to } => {
                ensure!(
                    scope.binding(to.buffer)?.is_written,
                    "`{}` is read-only",
                    to.buffer.name()
                );
                Node::Store { register, to: self.place(to, lanes(false), scope)? }
            }
            Stmt::Constant { register, value } => Node::Constant { register, value },
            Stmt::Copy { to, from } => Node::Copy { to, from },
            Stmt::Apply { routine, ref registers, ref twiddle } => {
                let Some(callee) = self.program.routines.get(routine.0) else {
                    refuse!("there is no {routine:?}")
                };
                ensure!(
                    twiddle.is_some() == (callee.twiddle_words > 0),
                    "`{}` has a wrong twiddle",
                    callee.name
                );
                let twiddle = twiddle
                    .as_ref()
                    .map(|twiddle| self.twiddle(twiddle, callee.twiddle_words, scope));
                Node::Apply { routine, registers, twiddle: twiddle.transpose()? }
            }
            Stmt::Shuffle { ref shuffle, registers } => {
                ensure!(registers[0] != registers[1], "a shuffle loses lanes");
                ensure!(
                    is_of_its_kind(shuffle, self.program),
                    "a shuffle is no {:?}",
                    shuffle.kind
                );
                Node::Shuffle { shuffle, registers }
            }
        }))
    }

    fn twiddle(&self, twiddle: &ir::Twiddle, words: usize, scope: &Scope) -> Checked<Twiddle> {
        Ok(match *twiddle {
            ir::Twiddle::Constant(ref values) => {
                ensure!(values.len() == words, "a twiddle has {} words", values.len());
                Twiddle::Stored(Slot::Constant(values.clone()), Vec::new())
            }
            ir::Twiddle::Table { table, ref at, stride, period } => {
                let (at, table) = (scope.value(at)?, table.0);
                let length = self.program.tables.get(table).map_or(0, |table| table.entries.len());
                ensure!(
                    fits(&at, (words - 1) * stride + period, length),
                    "a twiddle may be outside its table"
                );
                ensure!(
                    period.is_power_of_two() && period <= self.program.lanes,
                    "a period is {period}"
                );
                let rows = at
                    .terms
                    .iter()
                    .map(|(counter, &stride)| Rows { count: counter.count, stride })
                    .collect();
                let slot = Slot::Table { table, first: at.constant as usize, rows, stride, period };
                Twiddle::Stored(slot, at.terms.into_keys().collect())
            }
            ir::Twiddle::Given { ref from, stride, is_broadcast } => {
                let reach =
                    (words - 1) * stride + if is_broadcast { 1 } else { self.program.lanes };
                Twiddle::Given { from: self.place(from, reach, scope)?, stride, is_broadcast }
            }
        })
    }
}
