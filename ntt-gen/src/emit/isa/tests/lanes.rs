//! Programs that each do one thing to a machine's registers.

use std::collections::BTreeSet;

use fastrand::Rng;
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

use super::suite::{Suite, Trial};
use super::values;
use crate::emit::backend::{Helpers, Module, Part};
use crate::emit::shuffle::Shuffles;
use crate::emit::{self, Reader, function, ident, number, routine, table, twiddle};
use crate::machine::Machine;
use ntt_ir::{
    Address, Affine, Buffer, Entry, Expr, FloatOp, Function, FunctionId, Index, Lane, Op,
    Primitive, Program, Register, Routine, RoutineId, Shuffle, Sign, Stmt, Table, TableId, Twiddle,
    interpret,
};
use ntt_spec::{Backend, Elem, Variant};

type Target = (Backend, Machine);

const ELEMS: [Elem; 6] = [Elem::U16, Elem::I16, Elem::U32, Elem::I32, Elem::U64, Elem::I64];
/// How many orders are drawn for a machine that has any shuffle.
const DRAWN_SHUFFLES: usize = 24;

/// All that `target` can spell.
pub(super) fn suites(target @ (_, machine): Target, rng: &mut Rng) -> Vec<Suite> {
    let mut ops = every_op(machine.lane);
    ops.retain(|&op| machine.op_cost(op).is_some());
    let offered = machine.shuffles().into_iter().map(|(shuffle, _)| shuffle).collect();
    let mut suites = vec![
        operations(target, &ops, rng),
        constants(target, rng),
        shuffles(target, offered, rng),
        shuffles(target, drawn_shuffles(machine, rng), rng),
    ];
    let elems = ELEMS.into_iter().filter(|elem| elem.bits() >= machine.lane.bits());
    suites.extend(elems.map(|elem| memory(target, elem, rng)));
    suites.retain(|suite| !suite.trials.is_empty());
    suites
}

fn every_op(lane: Lane) -> Vec<Op> {
    /// The list is also a `match`, so it stops compiling when it lacks an operation.
    macro_rules! all_but_shifts {
        ($($name:ident $(($inner:path))?),*) => {{
            let _ = |op| match op {
                $(Op::$name $(($inner))?)|* | Op::ShiftLeft(_) | Op::ShiftRight(..) | Op::ShiftRightRounded(_) => (),
            };
            vec![$(Op::$name $(($inner))?),*]
        }};
    }
    let mut ops = all_but_shifts! {
        Add, Sub, HalfDifference, And, Min, AddIfNegative, AddIfBelow, AddMulLow52, AddMulHigh52,
        MulLow, MulLowDifference, MulHalves, MulHalfByOnes,
        MulHigh(Sign::Signed), MulHigh(Sign::Unsigned), MulHighRough, MulHighRounded,
        Float(FloatOp::Add), Float(FloatOp::Sub), Float(FloatOp::Mul),
        Float(FloatOp::MulAdd), Float(FloatOp::SubProduct)
    };
    ops.extend((0..lane.bits()).map(Op::ShiftLeft));
    ops.extend((1..lane.bits()).map(Op::ShiftRightRounded));
    for sign in Sign::BOTH {
        ops.extend((0..lane.bits()).map(|count| Op::ShiftRight(sign, count)));
    }
    ops
}

/// Some keep their lowest bits, so that there are pieces of every size.
fn drawn_shuffles(machine: Machine, rng: &mut Rng) -> Vec<Shuffle> {
    let draw = |i: usize| {
        let mut sources: Vec<u32> = (0..=machine.log_lanes()).collect();
        rng.shuffle(&mut sources[i % 3..]);
        sources
    };
    let count = if machine.has_any_shuffle() { DRAWN_SHUFFLES } else { 0 };
    let orders: BTreeSet<_> = (0..count).map(draw).collect();
    orders.into_iter().map(|sources| machine.any_shuffle(sources).0).collect()
}

/// The counts of a shift share a function, which keeps the program small. Each has one vector
/// of the block, in order.
pub(super) fn operations(target @ (_, machine): Target, ops: &[Op], rng: &mut Rng) -> Suite {
    let (mut draft, lane, lanes) = (Draft::new(target), machine.lane, machine.lanes());
    let groups: Vec<_> = ops.chunk_by(|a, b| function_for(*a) == function_for(*b)).collect();
    for group in &groups {
        let (arity, mut input, mut expected) = (group[0].arity(), Vec::new(), Vec::new());
        let vectors = values::in_vectors(&values::operands(group[0], lane, rng), arity, lanes);
        for operands in vectors.chunks(arity * lanes) {
            for &op in *group {
                let of_lane = |i| [0, 1, 2, 3].map(|k| operands[k % arity * lanes + i]);
                expected.extend((0..lanes).map(|i| interpret::apply_op(op, lane, &of_lane(i))));
                expected.extend_from_slice(&operands[lanes..]);
                input.extend_from_slice(operands);
            }
        }
        let (function, block) = (function_for(group[0]), group.len() * arity * lanes);
        draft.trials.push(Trial { function, block, input, expected });
    }
    draft.finish_with(|module| groups.iter().map(|group| calls(module, group)).collect())
}

fn function_for(op: Op) -> String {
    match op {
        Op::ShiftLeft(_) => "try_shift_left".to_owned(),
        Op::ShiftRightRounded(_) => "try_shift_right_rounded".to_owned(),
        Op::ShiftRight(sign, _) => format!("try_shift_right_{}", sign.name()),
        _ => format!("try_{}", op.name()),
    }
}

/// Each of `ops` has vectors of its own, and its result replaces the first.
fn calls(module: &mut Module, ops: &[Op]) -> TokenStream {
    let (load, store) = (emit::memory::load(module, 0), emit::memory::store(module));
    let (lanes, mut body) = (module.program.lanes, TokenStream::new());
    for (i, &op) in ops.iter().enumerate() {
        let places: Vec<_> =
            (0..op.arity()).map(|k| number((i * op.arity() + k) * lanes)).collect();
        let (helper, first) = (routine::op(&mut module.helpers, op), &places[0]);
        body.extend(quote!(let v = #helper(#(#load(a, #places)),*); #store(a, #first, v);));
    }
    let (name, features) = (ident(&function_for(ops[0])), &module.helpers.features);
    quote!(#features fn #name(a: &mut [Elem]) { #body })
}

fn shuffles(target: Target, shuffles: Vec<Shuffle>, rng: &mut Rng) -> Suite {
    let (mut draft, lanes) = (Draft::new(target), target.1.lanes());
    for shuffle in shuffles {
        // The emitter too names a shuffle by its meaning, so a second spelling of one is refused.
        let digits: String = shuffle.sources.iter().map(u32::to_string).collect();
        let both = Stmt::Shuffle { shuffle, registers: [Register(0), Register(1)] };
        let body = vec![load(0, 0), load(1, lanes), both, store(0, 0), store(1, lanes)];
        draft.add_on_edges(&format!("shuffle_{digits}"), body, 2 * lanes, rng);
    }
    draft.finish()
}

/// Literals, and a table at each period.
fn constants(target @ (_, machine): Target, rng: &mut Rng) -> Suite {
    const ROWS: usize = 37;
    let (mut draft, lane, lanes) = (Draft::new(target), machine.lane, machine.lanes());
    let top = 1 << (lane.bits() - 1);
    let literals = [0, 1, -1, top - 1, top, -top, 2 * top - 2, rng.u64(..).into()];
    let splat =
        |(k, &value)| [Stmt::Constant { register: Register(k), value }, store(k, k * lanes)];
    let body = literals.iter().enumerate().flat_map(splat).collect();
    draft.add_on_edges("splat", body, literals.len() * lanes, rng);

    let entries = values::elements(lane, 1, rng).into_iter().take(ROWS + lanes);
    let entries = entries.map(|entry| lane.read(entry.into(), Sign::Signed) as i64).collect();
    draft.program.tables.push(Table { name: "TABLE".to_owned(), entries });
    let periods = (0..=machine.log_lanes()).map(|bits| 1 << bits);
    for period in periods.filter(|&period| period >= machine.shortest_period()) {
        let routine = Routine::new(format!("word_{period}"), "", &["a"]).with_twiddle(1);
        let row = |factor| Affine::constant(0).plus(Index::Step, factor);
        let twiddle = Twiddle::Table { table: TableId(0), at: row(1), stride: period, period };
        let body = vec![
            load(0, 0),
            draft.apply(routine.output(Expr::Twiddle(0)), Some(twiddle)),
            Stmt::Store {
                register: Register(0),
                to: Address { buffer: Buffer::A, element: row(lanes) },
            },
        ];
        let body = vec![Stmt::Loop { index: Index::Step, count: ROWS, body }];
        draft.add_on_edges(&format!("repeat_{period}"), body, ROWS * lanes, rng);
    }
    // Where a twiddle starts may decide how it is loaded. The last one ends the table.
    let starts = (0..lanes).chain([ROWS + lanes - 3]);
    for (word, start) in starts.flat_map(|start| [(0, start), (1, start)]) {
        let name = format!("word_{word}_from_{start}");
        let (at, period) = (Affine::constant(start), machine.shortest_period());
        let twiddle = Twiddle::Table { table: TableId(0), at, stride: 3 - period, period };
        let routine = Routine::new(&name, "", &["a"]).with_twiddle(2).output(Expr::Twiddle(word));
        let body = vec![load(0, 0), draft.apply(routine, Some(twiddle)), store(0, 0)];
        draft.add(&name, body, lanes, vec![0; lanes]);
    }
    draft.finish()
}

/// Every load, and the store. They are not aligned, and have neighbours that must not change.
fn memory(target @ (_, machine): Target, elem: Elem, rng: &mut Rng) -> Suite {
    let (mut draft, lanes) = (Draft { elem, ..Draft::new(target) }, machine.lanes());
    for limb in 0..elem.bits() / machine.lane.bits() {
        for (name, is_broadcast) in [("load", false), ("broadcast", true)] {
            let load = Stmt::Load { register: Register(0), from: at(1), limb, is_broadcast };
            let body = vec![load, store(0, lanes + 2)];
            // Each value takes its turn at each place.
            let (block, values) = (2 * lanes + 3, values::elements(draft.width(), 1, rng));
            let from = |first| values.iter().copied().cycle().skip(first).take(block);
            let input = (0..values.len()).flat_map(from).collect();
            draft.add(&format!("{name}_{limb}"), body, block, input);
        }
    }
    // Those functions may permute their lanes, but one with a shuffle may not.
    if let Some((shuffle, _)) = machine.shuffles().into_iter().next() {
        for limb in 0..elem.bits() / machine.lane.bits() {
            let registers = [0, 1].map(Register);
            let loads = registers.map(|register| Stmt::Load {
                register,
                from: at(register.0 * lanes),
                limb,
                is_broadcast: false,
            });
            let both = Stmt::Shuffle { shuffle: shuffle.clone(), registers };
            let body = [&loads[..], &[both, store(0, 0), store(1, lanes)]].concat();
            draft.add_on_edges(&format!("in_order_{limb}"), body, 2 * lanes, rng);
        }
    }
    // Run-time twiddles, from two rows.
    for (word, start) in (0..lanes.min(8)).flat_map(|start| [(0, start), (1, start)]) {
        let name = format!("given_{word}_from_{start}");
        let twiddle = Twiddle::Given { from: at(start), stride: lanes, is_broadcast: true };
        let routine = Routine::new(&name, "", &["a"]).with_twiddle(2).output(Expr::Twiddle(word));
        let body = vec![load(0, 0), draft.apply(routine, Some(twiddle)), store(0, 0)];
        draft.add_on_edges(&name, body, 2 * lanes, rng);
    }
    draft.finish()
}

fn at(element: usize) -> Address {
    Address { buffer: Buffer::A, element: Affine::constant(element) }
}

fn load(register: usize, element: usize) -> Stmt {
    Stmt::Load { register: Register(register), from: at(element), limb: 0, is_broadcast: false }
}

fn store(register: usize, element: usize) -> Stmt {
    Stmt::Store { register: Register(register), to: at(element) }
}

/// A suite whose program is still growing.
struct Draft {
    target: Target,
    elem: Elem,
    program: Program,
    trials: Vec<Trial>,
}

impl Draft {
    /// With elements that are lanes.
    fn new(target @ (_, machine): Target) -> Self {
        let elem = ELEMS.into_iter().find(|elem| elem.bits() == machine.lane.bits()).unwrap();
        let program = Program {
            lane: machine.lane,
            lanes: machine.lanes(),
            routines: Vec::new(),
            tables: Vec::new(),
            functions: Vec::new(),
            entries: Vec::new(),
            lazy: None,
        };
        Self { target, elem, program, trials: Vec::new() }
    }

    /// That of an element.
    fn width(&self) -> Lane {
        Lane::ALL.into_iter().find(|lane| lane.bits() == self.elem.bits()).unwrap()
    }

    /// The call of a new `routine` on the first registers.
    fn apply(&mut self, routine: Routine, twiddle: Option<Twiddle>) -> Stmt {
        let registers = (0..routine.inputs.len()).map(Register).collect();
        self.program.routines.push(routine);
        Stmt::Apply { routine: RoutineId(self.program.routines.len() - 1), registers, twiddle }
    }

    /// A function on slices of `block` elements. The interpreter says what to expect of it.
    fn add(&mut self, name: &str, body: Vec<Stmt>, block: usize, input: Vec<u64>) {
        let (function, number) = (format!("try_{name}"), self.program.functions.len());
        let entry = Entry::Primitive(Primitive::MixedForward(number));
        self.program.entries.push((entry, FunctionId(number)));
        self.program.functions.push(Function {
            name: function.clone(),
            doc: String::new(),
            buffers: vec![Buffer::A],
            length: None,
            chunks: None,
            body,
        });
        let run =
            |input: &[u64]| interpret::run(&self.program, entry, vec![input.to_vec()]).remove(0);
        let expected = input.chunks(block).flat_map(run).collect();
        self.trials.push(Trial { function, block, input, expected });
    }

    fn add_on_edges(&mut self, name: &str, body: Vec<Stmt>, block: usize, rng: &mut Rng) {
        self.add(name, body, block, values::elements(self.width(), block, rng));
    }

    fn finish(self) -> Suite {
        self.finish_with(|_| TokenStream::new())
    }

    /// With `more` functions, which are no part of the program.
    fn finish_with(self, more: impl FnOnce(&mut Module) -> TokenStream) -> Suite {
        let Self { target: (backend, machine), elem, ref program, trials } = self;
        let spec = &crate::Spec::builder(17, 4, Variant::Cyclic).elem(elem).resolve().unwrap();
        let helpers = Helpers::new(backend, machine, Reader::Compiler);
        let mut module = Module {
            spec,
            program,
            part: Part::Passes,
            helpers,
            shuffles: Shuffles::of(program),
            allocating: &[],
            allocates: false,
            is_lanewise: false,
            uses_floats: false,
            has_tiny_factor: false,
        };
        let mut items = module.helpers.spelling.prelude(&module.helpers.features);
        items.extend(more(&mut module));
        let ids = (0..program.functions.len()).map(FunctionId);
        items.extend(ids.map(|id| function::function(&mut module, id)));
        items.extend(
            (0..program.routines.len()).map(RoutineId).map(|id| routine::routine(&mut module, id)),
        );
        let lane = format_ident!("i{}", machine.lane.bits());
        items.extend([
            quote!(type Lane = #lane;),
            module.helpers.finish(),
            table::statics(program, twiddle::overrun(machine), Reader::Compiler),
        ]);
        let name = ident(elem.name());
        Suite {
            title: format!("{machine:?} on {name}"),
            backend,
            surroundings: quote!(type Elem = #name;),
            items,
            word_bytes: elem.bytes(),
            trials,
        }
    }
}
