//! One call of the schedule on ideal primitives, and what its result must be.

use std::ops::{Deref, DerefMut};

use fastrand::Rng;
use ntt_ir::schedule::blocks::Blocks;
use ntt_ir::schedule::linear::Linear;
use ntt_ir::schedule::linear_plan::Limits;
use ntt_ir::schedule::operations::{Ring, Schedule};
use ntt_ir::schedule::primitives::Parameters;
use ntt_ir::schedule::terms::{Terms, spare_length};
use ntt_ir::schedule::{driver, extension};

use super::field::{Q, Transform, add, mul, pow, ring_product, value_at};
use super::ideal::{self, Ideal, Kind, Tagged, Takes};
use super::ring::{Keys, Tables, Wrap};
use super::shapes::Shape;

#[derive(Clone, Copy, Debug)]
pub(super) enum Call {
    Forward {
        width: usize,
    },
    Inverse {
        width: usize,
    },
    /// Both `pointwise_mul` and `pointwise_mul_add`, or the products of blocks.
    Pointwise,
    Multiply,
    /// An extension from this many `rows`, both in one call and as its two halves.
    Extend {
        rows: usize,
        width: usize,
    },
    Linear {
        lengths: [usize; 2],
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Case {
    pub(super) shape: Shape,
    pub(super) keys: Keys,
    pub(super) points: usize,
    /// The coefficients for each point.
    pub(super) block: usize,
    pub(super) call: Call,
}

/// Changes what the schedule is told of its back end and its ring.
pub(super) type Lie = fn(&mut Parameters, &mut Ring<Tagged>);

impl Case {
    pub(super) fn check(self, rng: &mut Rng) {
        self.check_with(|_, _| (), rng);
    }

    pub(super) fn check_with(self, lie: Lie, rng: &mut Rng) {
        let _named = NamedOnPanic(self);
        match self.shape.row {
            16 => self.check_in_rows::<16>(lie, rng),
            32 => self.check_in_rows::<32>(lie, rng),
            64 => self.check_in_rows::<64>(lie, rng),
            row => panic!("no schedule has rows of {row}"),
        }
    }

    fn check_in_rows<const ROW: usize>(self, lie: Lie, rng: &mut Rng) {
        let Self { shape, keys, points, block, call } = self;
        let tables = Tables::new(shape, keys, points, block);
        let transform = &Transform::up_to((2 * points).max(1 << shape.parameters.leaf_bits));
        let (mut parameters, mut ring) = (shape.parameters, tables.ring());
        let (takes_any, is_cyclic) = (ring.keys.takes_any, keys.wrap != Wrap::Negacyclic);
        let primitives = &Ideal { shape, takes_any, is_cyclic, transform };
        lie(&mut parameters, &mut ring);
        let schedule = Schedule { primitives, parameters, ring: &ring, workers: keys.workers() };
        let mut run = Run::<ROW> { case: self, schedule, transform, rng };
        match call {
            Call::Forward { width } => run.forward(width),
            Call::Inverse { width } => run.inverse(width),
            Call::Pointwise => run.pointwise(),
            Call::Multiply => run.multiply(),
            Call::Extend { rows, width } => run.extend(rows, width),
            Call::Linear { lengths } => run.linear(lengths),
        }
    }
}

struct NamedOnPanic(Case);

impl Drop for NamedOnPanic {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("in {:?}", self.0);
        }
    }
}

/// Elements at a seeded distance from a vector's boundary, which decides how passes are cut.
struct Placed {
    room: Vec<Tagged>,
    start: usize,
}

impl Deref for Placed {
    type Target = [Tagged];

    fn deref(&self) -> &[Tagged] {
        &self.room[self.start..]
    }
}

impl DerefMut for Placed {
    fn deref_mut(&mut self) -> &mut [Tagged] {
        &mut self.room[self.start..]
    }
}

fn results(a: &[Tagged]) -> Vec<u32> {
    let value = |element: &Tagged| {
        assert_eq!(element.kind, Kind::Residue, "a result is no residue");
        element.value
    };
    a.iter().map(value).collect()
}

#[track_caller]
fn assert_same(got: &[u32], expected: &[u32]) {
    assert!(got == expected, "a result differs from the definition");
}

struct Run<'a, const ROW: usize> {
    case: Case,
    schedule: Schedule<'a, Tagged, ROW>,
    transform: &'a Transform,
    rng: &'a mut Rng,
}

impl<const ROW: usize> Run<'_, ROW> {
    fn random(&mut self, count: usize) -> Vec<u32> {
        (0..count).map(|_| self.rng.u32(..Q)).collect()
    }

    fn placed(&mut self, values: &[u32], kind: Kind) -> Placed {
        let mut room: Vec<Tagged> = Vec::with_capacity(values.len() + 2 * ROW);
        let offset = if self.rng.bool() { 0 } else { self.rng.usize(..ROW) };
        let start = room.as_ptr().align_offset(ROW * size_of::<Tagged>()) + offset;
        room.resize(start, Tagged::UNSET);
        room.extend(values.iter().map(|&value| Tagged { value, kind }));
        Placed { room, start }
    }

    fn input(&mut self, values: &[u32]) -> Placed {
        self.placed(values, if self.case.keys.takes_any { Kind::Any } else { Kind::Residue })
    }

    fn unset(&mut self, count: usize) -> Placed {
        self.placed(&vec![0; count], Kind::Unset)
    }

    /// Random coefficients, and their transform.
    fn pair(&mut self, width: usize) -> [Vec<u32>; 2] {
        let Case { keys, points, block, .. } = self.case;
        let (coefficients, shift) =
            (self.random(points * block * width), keys.shift(points, block));
        let values = self.transform.values(&coefficients, block * width, shift, keys.is_natural);
        [coefficients, values]
    }

    fn forward(&mut self, width: usize) {
        let [coefficients, values] = self.pair(width);
        let mut matrix = self.input(&coefficients);
        driver::forward(self.schedule.executor(width), &mut matrix);
        assert_same(&results(&matrix), &values);
    }

    fn inverse(&mut self, width: usize) {
        let [coefficients, values] = self.pair(width);
        let mut matrix = self.input(&values);
        driver::inverse(self.schedule.executor(width), &mut matrix);
        assert_same(&results(&matrix), &coefficients);
    }

    /// Chooses the pointwise product as the emitted functions do.
    fn product(&self, target: &mut [Tagged], a: Option<&[Tagged]>, b: &[Tagged], is_natural: bool) {
        let blocks = Blocks { length: self.case.block, is_natural };
        match a {
            _ if blocks.length > 1 => {
                let scratch = &mut vec![Tagged::UNSET; 3 * ROW * blocks.length];
                self.schedule.block_products(target, a, b, blocks, scratch);
            }
            Some(a) => self.schedule.pointwise_mul_add(target, a, b),
            None => self.schedule.pointwise_mul(target, b),
        }
    }

    fn pointwise(&mut self) {
        let Case { keys, points, block, .. } = self.case;
        // A block's constant is the value of x at its point.
        let (shift, x) = (keys.shift(points, block), (0..points).map(|i| u32::from(i == 1)));
        let wraps = match points {
            1 => vec![shift],
            _ => self.transform.values(&x.collect::<Vec<_>>(), 1, shift, keys.is_natural),
        };
        let [a, b, sum] = [(); 3].map(|()| self.random(points * block));
        let blocks = a.chunks(block).zip(b.chunks(block)).zip(wraps);
        let product: Vec<_> = blocks.flat_map(|((a, b), wrap)| ring_product(a, b, wrap)).collect();
        let total: Vec<_> = sum.iter().zip(&product).map(|(&x, &y)| add(x, y)).collect();

        let [mut a, b, mut sum] = [a, b, sum].map(|operand| self.input(&operand));
        self.product(&mut sum, Some(&a), &b, keys.is_natural);
        assert_same(&results(&sum), &total);
        self.product(&mut a, None, &b, keys.is_natural);
        assert_same(&results(&a), &product);
    }

    fn multiply(&mut self) {
        let Case { keys, points, block, .. } = self.case;
        // A few terms keep the definition quick, and their transform is still dense.
        let (n, a, mut b) = (points * block, self.random(points * block), vec![0; points * block]);
        for at in [0, n - 1, self.rng.usize(..n), self.rng.usize(..n)] {
            b[at] = self.rng.u32(1..Q);
        }
        let expected = ring_product(&a, &b, pow(keys.shift(points, block), points));
        let ([a, b], mut out, mut scratch) =
            ([a, b].map(|operand| self.input(&operand)), self.unset(n), self.unset(n));
        let product = &mut |a: &mut [Tagged], b: &[Tagged]| self.product(a, None, b, false);
        driver::multiply(self.schedule.executor(1), [&mut out, &mut scratch], [&a, &b], product);
        assert_same(&results(&out), &expected);
    }

    fn extend(&mut self, rows: usize, width: usize) {
        let (given, length) = (rows * width, self.case.points * width);
        let coefficients = self.random(given);
        let values = self.transform.values(&coefficients, width, 1, true);
        // It stands for its residue, whatever the key `input` says.
        let shift = Tagged { value: self.rng.u32(..Q), kind: Kind::Any };
        let padded = [&coefficients[..], &vec![0; length - given]].concat();
        let expected =
            self.transform.values(&padded, width, shift.value, self.case.keys.is_natural);

        let (mut values, mut out) = (self.input(&values), self.unset(length));
        extension::extend(self.schedule.executor(width), &mut out, &values, shift);
        assert_same(&results(&out), &expected);
        extension::interpolate(self.schedule.executor(width), &mut values);
        assert_same(&results(&values), &coefficients);
        let mut matrix = self.unset(length);
        matrix[..given].copy_from_slice(&self.input(&coefficients));
        extension::evaluate(self.schedule.executor(width), &mut matrix, rows.ilog2(), shift);
        assert_same(&results(&matrix), &expected);
    }

    /// A linear product, with the scratch lengths that `schedule::product` gives it. The spare scratch
    /// holds junk, as it does after a product modulo another prime.
    fn linear(&mut self, lengths @ [m, n]: [usize; 2]) {
        fn multiply_add<const GRAIN: usize, const ARE_ANY: bool>(
            sum: &mut [Tagged],
            a: &[Tagged],
            b: &[Tagged],
        ) {
            ideal::multiply_add(sum, [a, b], GRAIN, Takes::Inputs { are_any: ARE_ANY });
        }
        let multiply_add = match self.case.keys.takes_any {
            true => multiply_add::<ROW, true>,
            false => multiply_add::<ROW, false>,
        };
        let terms: Terms<usize, [Tagged]> =
            Terms { grain: ROW, multiply_add, minus_one: Tagged::residue(Q - 1) };
        let limits = Limits { shortest: self.case.points.min(256), grain: ROW };
        let (needed, full_length) = (m + n - 1, limits.full_length(m + n - 1));
        let mut spare = self.unset(full_length.max(spare_length(m.min(n), m + n, ROW)));
        let mut out = self.placed(&vec![0; full_length + 2 * ROW], Kind::Residue);
        let operands = lengths.map(|length| self.random(length));
        let [a, b] = operands.each_ref().map(|operand| self.input(operand));
        Linear { family: Schedule { ..self.schedule }, limits, terms }
            .multiply(&mut out, &a, &b, &mut spare);

        // Different polynomials agree at so few points that one at random tells them apart.
        let (out, x) = (results(&out), self.rng.u32(1..Q));
        let [a, b] = operands.map(|operand| value_at(&operand, x));
        assert_same(&[value_at(&out[..needed], x), out[needed]], &[mul(a, b), 0]);
    }
}
