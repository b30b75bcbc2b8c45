//! The primitives that a schedule calls: single passes over slices, with run-time twiddles.
//!
//! A forward pass of radix r cuts a block into r legs, and multiplies leg k by the k-th power of
//! the block's root. What remains is a cyclic transform of length r across the legs. It is the same
//! for every block, so its twiddles are constants. An inverse pass undoes the two in reverse order.

use ntt_ir::{Address, Affine, Buffer, Index, Operation, Primitive, Register, Sign, Twiddle};
use ntt_spec::number::Modulus;
use ntt_spec::{Elem, Input};

use super::access::{Addressing, Contents};
use super::builder::Codelet;
use super::transform::moves;
use super::{
    Context, Ending, Factor, Node, Pass, Place, Stage, Sweep, Task, elementwise, pointwise,
};
use crate::arith::{Method, Range, Step};
use crate::machine::Machine;
use crate::ring::{Direction, Ring};

/// The most words that a twiddle has.
const MOST_WORDS: usize = 3;

/// The formats of twiddles and of unreduced data, which all primitives of one back end share.
#[derive(Clone, Copy)]
pub(crate) struct Convention {
    /// The product by a run-time twiddle.
    step: Step,
    /// The range that a forward pass leaves in memory. `step` can read it, and `Elem` can hold it.
    lazy_range: Range,
    /// The number of twiddles in a row. Word k of all of them is stored together, as row k.
    row: usize,
    /// The log of the fewest elements that a twist is given.
    twist_bits: u32,
}

impl Convention {
    /// Every convention that `method` allows.
    pub(crate) fn all(
        method: &Method,
        elem: Elem,
        row: usize,
        twist_bits: u32,
    ) -> impl Iterator<Item = Self> {
        let field = &method.field;
        let is_signed = elem.is_signed() && elem.bits() == field.bits;
        let storable = field.lane(if is_signed { Sign::Signed } else { Sign::Unsigned });
        method.twiddle_products.iter().filter_map(move |&step| {
            step.rule().derivation(field)?;
            let domains =
                Sign::BOTH.map(|sign| field.lane(sign)).into_iter().chain(method.domains.clone());
            let readable = domains.filter(|&domain| step.rule().range(field, &[domain]).is_some());
            let lazy_range = match method.conversion {
                Some(_) => field.residues(),
                None => readable
                    .map(|domain| domain.intersection(storable))
                    .max_by_key(|domain| domain.width())?,
            };
            Some(Self { step, lazy_range, row, twist_bits })
        })
    }

    fn words(self) -> Buffer {
        Buffer::Words(MOST_WORDS * self.row)
    }

    fn factor(self, buffer: Buffer, element: Affine, is_broadcast: bool) -> Factor {
        let from = Address { buffer, element };
        Factor::Given(self.step, Twiddle::Given { from, stride: self.row, is_broadcast })
    }
}

/// The ring that one run of the codelet of `primitive` works in. `root(k)` has order 2^k.
pub(crate) fn ring_of(
    primitive: Primitive,
    q: Modulus,
    machine: Machine,
    root: impl Fn(u32) -> u64,
) -> Ring {
    let lanes = machine.log_lanes();
    match primitive {
        Primitive::PlainForwardPass(bits)
        | Primitive::ForwardPass(bits)
        | Primitive::InversePass(bits) => Ring::cyclic(q, lanes + bits, bits, root(bits)),
        Primitive::Gather | Primitive::Scatter => Ring::without_roots(2 * lanes),
        _ => Ring::without_roots(lanes),
    }
}

pub(crate) fn pass(context: Context, convention: Convention, primitive: Primitive) -> Pass {
    let planner = Planner { context, convention };
    match primitive {
        Primitive::Reduce => elementwise::reduce(context),
        Primitive::Multiply => product(context, Operation::PointwiseMul),
        Primitive::MultiplyAdd => product(context, Operation::PointwiseMulAdd),
        Primitive::Prepare => planner.prepare(),
        Primitive::PlainForwardPass(_) => planner.forward_pass(false),
        Primitive::ForwardPass(_) => planner.forward_pass(true),
        Primitive::InversePass(_) => planner.inverse_pass(),
        Primitive::Twist => planner.twist(),
        Primitive::Gather => planner.gather(),
        Primitive::Scatter => planner.scatter(),
        _ => unreachable!("no schedule calls {primitive:?}"),
    }
}

/// A pointwise `operation` on slices.
pub(crate) fn product(context: Context, operation: Operation) -> Pass {
    Pass { sweep: Sweep::Slices, ..pointwise::passes(context, operation).remove(0) }
}

struct Planner<'a> {
    context: Context<'a>,
    convention: Convention,
}

pub(super) fn slice_pass(
    doc: &str,
    buffers: Vec<Buffer>,
    stages: Vec<Stage>,
    ending: Ending,
) -> Pass {
    let (name, doc, calls) = (String::new(), doc.to_owned(), vec![buffers.clone()]);
    Pass { name, doc, buffers, calls, sweep: Sweep::Slices, stages, ending }
}

/// Ends a `codelet` whose first register, times `factor`, is a twiddle. It stores the `words` that `step`
/// multiplies by, each a `row` after the last.
pub(super) fn store_words(
    mut codelet: Codelet,
    step: Step,
    words: Buffer,
    row: usize,
    factor: u64,
) -> Vec<Stage> {
    let (context, mut copies) = (codelet.context, Vec::new());
    let field = &context.method.field;
    let derivation = step.rule().derivation(field).expect("it can multiply by a run-time twiddle");
    for word in &derivation {
        let copy = codelet.duplicate(Register(0));
        codelet.scale(context.constant(field.modulus().mul(word.scale, factor)), |&x| x == copy);
        copies.push(copy);
    }
    let places: Vec<_> = (0..copies.len()).map(|i| Place::at(words).plus(i * row)).collect();
    let mut stages = codelet.store_from(copies[0].0, &places, Addressing::InOrder);
    let stores = stages.last_mut().into_iter().flat_map(|stage| &mut stage.nodes);
    for (node, word) in stores.zip(derivation) {
        if let Node::Store { encodings, .. } = node {
            *encodings = word.encodings;
        }
    }
    stages
}

const RESIDUES: Contents = Contents::Elements(Input::Reduced);

impl<'a> Planner<'a> {
    /// A codelet that has loaded one ring's worth of vectors from each of `buffers`.
    fn loaded(&self, buffers: &[Buffer], contents: Contents) -> Codelet<'a> {
        let (lanes, log_n) = (self.context.log_lanes(), self.context.ring.log_n);
        let mut codelet = Codelet::new(self.context, lanes..log_n, Addressing::InOrder, log_n);
        let sources: Vec<_> =
            buffers.iter().map(|&buffer| Place::at(buffer).holding(contents)).collect();
        codelet.load(&sources, Addressing::InOrder);
        codelet
    }

    fn legs(&self) -> impl Iterator<Item = Buffer> + use<> {
        (0..self.context.ring.n() >> self.context.log_lanes()).map(Buffer::Leg)
    }

    /// The run-time twiddle of the leg in register `x`.
    fn power(&self, x: Register) -> Factor {
        self.convention.factor(self.convention.words(), Affine::constant(x.0), true)
    }

    fn butterflies(&self, codelet: &mut Codelet, direction: Direction) {
        let axes = self.context.log_lanes()..self.context.ring.log_n;
        codelet.follow(&moves(self.context, &axes, axes.len(), direction), direction, 1);
    }

    /// Multiplies two rows of roots, and derives the words of each product, such as Shoup's
    /// quotient.
    fn prepare(&self) -> Pass {
        let Convention { step, row, .. } = self.convention;
        let (divisor, words) = (self.context.method.product_divisor, self.convention.words());
        let mut codelet = self.loaded(&[Buffer::A, Buffer::B], RESIDUES);
        codelet.combine("Product", Task::Product, [0, 1], 1);
        let stages = store_words(codelet, step, words, row, divisor);
        let doc = "The words of the twiddles that are the products of a and b.";
        slice_pass(doc, vec![words, Buffer::A, Buffer::B], stages, Ending::Reduced)
    }

    fn forward_pass(&self, is_twisted: bool) -> Pass {
        let lazy_range = self.convention.lazy_range;
        let contents = if is_twisted { Contents::Within(lazy_range) } else { RESIDUES };
        let mut codelet = self.loaded(&[Buffer::Leg(0)], contents);
        if is_twisted {
            codelet.twist(|_, x| if x.0 == 0 { Factor::One } else { self.power(x) });
        }
        self.butterflies(&mut codelet, Direction::Forward);
        let stages = codelet.store(&[Place::at(Buffer::Leg(0))], Addressing::InOrder);
        let buffers = self.legs().chain(is_twisted.then(|| self.convention.words())).collect();
        let doc = match is_twisted {
            true => "Multiplies leg k by twiddle k, then transforms across the legs.",
            false => "Transforms across the legs.",
        };
        slice_pass(doc, buffers, stages, Ending::Within(lazy_range))
    }

    fn inverse_pass(&self) -> Pass {
        let mut codelet = self.loaded(&[Buffer::Leg(0)], RESIDUES);
        self.butterflies(&mut codelet, Direction::Inverse);
        codelet.twist(|_, x| self.power(x));
        let stages = codelet.store(&[Place::at(Buffer::Leg(0))], Addressing::InOrder);
        let buffers = self.legs().chain([self.convention.words()]).collect();
        let doc = "Transforms back across the legs, then multiplies leg k by twiddle k.";
        slice_pass(doc, buffers, stages, Ending::Reduced)
    }

    /// Multiplies each element of a leaf by a twiddle, given as a coarse factor and a fine one.
    fn twist(&self) -> Pass {
        let Convention { lazy_range, row, twist_bits, .. } = self.convention;
        let (fine, coarse) = (self.convention.words(), Buffer::CoarseWords(MOST_WORDS * row));
        // Vector code needs many products in flight, and scalar code a loop that can be vectorised.
        let (lanes, live) =
            (self.context.log_lanes(), self.context.method.field.machine.budget().live);
        let end = if lanes == 0 { 0 } else { (lanes + live).min(twist_bits) };
        let (rows, stride) = (((1 << end) / row).max(1), row.min(1 << end));
        let mut codelet = Codelet::new(self.context, lanes..end, Addressing::InOrder, end);
        codelet.load(
            &[Place::at(Buffer::A).holding(Contents::Within(lazy_range))],
            Addressing::InOrder,
        );
        let of_row = |x: Register| Affine::constant((x.0 << lanes) / row).plus(Index::Group, rows);
        codelet.twist(|_, x| self.convention.factor(coarse, of_row(x), true));
        let of_column = |x: Register| {
            Affine::constant((x.0 << lanes) % row).plus_counter(Index::Step, row / stride, stride)
        };
        codelet.twist(|_, x| self.convention.factor(fine, of_column(x), false));
        let stages = codelet.store(&[Place::at(Buffer::A)], Addressing::InOrder);
        let doc = format!("Multiplies element {row} * i + j by coarse twiddle i and by twiddle j.");
        Pass {
            sweep: Sweep::Rows { row, rows, stride },
            ..slice_pass(&doc, vec![Buffer::A, coarse, fine], stages, Ending::Reduced)
        }
    }

    fn gather(&self) -> Pass {
        let tile = Buffer::Tile(self.context.ring.n());
        let mut codelet = self.loaded(&[Buffer::Leg(0)], Contents::Lanes);
        codelet.follow(
            &codelet.search_shuffles(&[], Addressing::BitReversed),
            Direction::Forward,
            1,
        );
        let stages = codelet.store(&[Place::at(tile)], Addressing::BitReversed);
        let doc = "Copies the first vector of each leg to a tile, in bit-reversed order.";
        self.once(doc, [tile].into_iter().chain(self.legs()).collect(), stages)
    }

    fn scatter(&self) -> Pass {
        let tile = Buffer::Tile(self.context.ring.n());
        let codelet = self.loaded(&[tile], Contents::Lanes);
        let stages = codelet.store(&[Place::at(Buffer::Leg(0))], Addressing::InOrder);
        let doc = "Copies a tile to the first vector of each leg.";
        self.once(doc, self.legs().chain([tile]).collect(), stages)
    }

    fn once(&self, doc: &str, buffers: Vec<Buffer>, stages: Vec<Stage>) -> Pass {
        let sweep = Sweep::Blocks { block: self.context.ring.n(), steps: 1 };
        Pass { sweep, ..slice_pass(doc, buffers, stages, Ending::Untouched) }
    }
}
