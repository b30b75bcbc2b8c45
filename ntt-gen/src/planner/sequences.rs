//! The order of the steps in each operation that is made of several passes or children.

use ntt_ir::plan::{
    Algorithm, Array, Base, ChirpId, ChirpRole, Combination, Length, MixedRadix, Plan, Product,
    Scratch, Sequence, Step,
};
use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::{bluestein, rader};
use ntt_ir::{Buffer, Operation, Primitive};
use ntt_spec::{Input, Spec};

use super::scratch::{element_bytes, on_heap};

const A: Array = Array::Argument(Buffer::A);
const B: Array = Array::Argument(Buffer::B);
const OUT: Array = Array::Argument(Buffer::Out);

/// The sequence of each operation that can have one.
pub(super) fn of(plan: &Plan) -> Vec<Sequence> {
    let sequence = |operation: Operation| {
        let (spec, mut writer) = (&plan.spec, Writer { scratch: Vec::new(), steps: Vec::new() });
        match (&plan.algorithm, operation) {
            (Algorithm::PowerOfTwo(_) | Algorithm::MixedRadix(_), Operation::Multiply) => {
                writer.convolution_theorem(spec)
            }
            (Algorithm::MixedRadix(mixed), Operation::Forward) => {
                writer.mixed_radix(spec, mixed, Direction::Forward)
            }
            (Algorithm::MixedRadix(mixed), Operation::Inverse) => {
                writer.mixed_radix(spec, mixed, Direction::Inverse)
            }
            (Algorithm::Product(product), Operation::Multiply) if !product.delegates() => {
                writer.through_primes(spec, product)
            }
            (Algorithm::EvenModulus(_), _) => writer.even_modulus(spec, operation),
            _ => return None,
        }
        let Writer { scratch, steps } = writer;
        let longest_scratch = longest_scratch(plan, &scratch);
        let is_on_heap = on_heap(longest_scratch * element_bytes(plan)).is_some();
        Some(Sequence { operation, scratch, longest_scratch, is_on_heap, steps })
    };
    Operation::ALL.into_iter().filter_map(sequence).collect()
}

fn longest_scratch(plan: &Plan, arrays: &[Scratch]) -> usize {
    if let Algorithm::Product(product) = &plan.algorithm {
        return product.shape.scratch(product.shape.lengths([plan.spec.n; 2]));
    }
    let length =
        |array: &Scratch| if let Length::Fixed(length) = array.length { length } else { 0 };
    arrays.iter().map(length).sum()
}

struct Writer {
    scratch: Vec<Scratch>,
    steps: Vec<Step>,
}

impl Writer {
    fn scratch(&mut self, name: impl Into<String>, length: Length) -> Array {
        self.scratch.push(Scratch { name: name.into(), length });
        Array::Scratch(self.scratch.len() - 1)
    }

    fn convolution_theorem(&mut self, spec: &Spec) {
        let other = self.scratch("other", Length::Fixed(spec.n));
        let call = |operation, arrays: &[Array]| Step::Call { operation, arrays: arrays.to_vec() };
        self.steps.extend([
            Step::Copy { to: OUT, from: A, length: spec.n },
            Step::Copy { to: other, from: B, length: spec.n },
            call(Operation::Forward, &[OUT]),
            call(Operation::Forward, &[other]),
            call(Operation::PointwiseMul, &[OUT, other]),
            call(Operation::Inverse, &[OUT]),
        ]);
    }

    /// The transform has one point, so it only reduces, and a pointwise product is the ring's.
    fn even_modulus(&mut self, spec: &Spec, operation: Operation) {
        match operation {
            Operation::Forward | Operation::Inverse => self.steps.push(Step::Reduce(A)),
            Operation::Multiply => self.steps.push(Step::Product { to: OUT, operands: [A, B] }),
            Operation::PointwiseMul | Operation::PointwiseMulAdd => {
                let product = self.scratch("term", Length::Fixed(spec.n));
                let last = match operation {
                    Operation::PointwiseMul => Step::Copy { to: A, from: product, length: spec.n },
                    _ => Step::Add { sum: Array::Argument(Buffer::Sum), term: product },
                };
                self.steps.extend([Step::Product { to: product, operands: [A, B] }, last]);
            }
        }
    }

    /// Going forward, each pass reads `legs` and writes `results`. The inverse undoes each step, from the last.
    fn mixed_radix(&mut self, spec: &Spec, mixed: &MixedRadix, direction: Direction) {
        let Some(last) = mixed.stages.len().checked_sub(1) else {
            let body = self.base_transform(mixed, direction, A);
            return self.steps.extend(body);
        };
        let lengths: Vec<_> = mixed.stages.iter().map(|layout| layout.radix * layout.leg).collect();
        // The last stage writes the caller's array, if it has no padding.
        let ends_in_place = lengths[last] == spec.n;
        let [legs_length, results_length] =
            [lengths.len(), lengths.len() - usize::from(ends_in_place)]
                .map(|stages| lengths[..stages].iter().copied().fold(0, usize::max));
        let legs = self.scratch("legs", Length::Fixed(legs_length));
        let results = if results_length > 0 {
            self.scratch("results", Length::Fixed(results_length))
        } else {
            A
        };
        let oriented = |earlier, later| {
            if direction == Direction::Forward { (later, earlier) } else { (earlier, later) }
        };

        let (to, from) = oriented(A, legs);
        let mut groups = vec![vec![Step::Deal { direction, to, from }]];
        let body = self.base_transform(mixed, direction, Array::Base);
        groups.extend((!body.is_empty()).then(|| vec![Step::EachBase { array: legs, body }]));
        for (stage, layout) in mixed.stages.iter().enumerate() {
            let is_in_place = stage == last && ends_in_place;
            let (to, from) = oriented(legs, if is_in_place { A } else { results });
            // A later stage would take an input that is left in its padding for a residue.
            let reads_inputs = if direction == Direction::Forward {
                layout.length == 1
            } else {
                layout.count == 1
            };
            let clears = reads_inputs && spec.input == Input::Any && from != A && last > 0;
            let pass = Step::Pass { stage, direction, to, from };
            groups.push([pass].into_iter().chain(clears.then_some(Step::Clear(from))).collect());
            if !is_in_place {
                let (to, from) = oriented(results, if stage == last { A } else { legs });
                groups.push(vec![Step::Regroup { stage, direction, to, from }]);
            }
        }
        if direction == Direction::Inverse {
            groups.reverse();
        }
        self.steps.extend(groups.concat());
    }

    /// The steps for the base transform in `array`.
    fn base_transform(
        &mut self,
        mixed: &MixedRadix,
        direction: Direction,
        array: Array,
    ) -> Vec<Step> {
        match mixed.base {
            Base::None => Vec::new(),
            Base::PowerOfTwo(_) => vec![Step::BaseTransform { direction, array }],
            Base::Rader { .. } => {
                let room = Length::Fixed((mixed.base_length - 1).next_multiple_of(rader::ROW));
                let scratch = ["input", "convolution"].map(|name| self.scratch(name, room));
                vec![Step::Rader { direction, array, scratch }]
            }
            Base::Bluestein { .. } => self.bluestein(mixed, direction, array),
        }
    }

    /// Writes the chirp that all transforms share, and gives the steps for the one in `array`.
    fn bluestein(&mut self, mixed: &MixedRadix, direction: Direction, array: Array) -> Vec<Step> {
        let (length, chirp) = (mixed.base_length, |role| ChirpId { direction, role });
        let room = Length::Fixed(length.next_multiple_of(bluestein::ROW));
        let [operand, input, product] =
            ["chirp", "input", "convolution"].map(|name| self.scratch(name, room));
        self.steps.push(Step::WriteChirp { to: operand, chirp: chirp(ChirpRole::Operand) });
        vec![
            Step::Copy { to: input, from: array, length },
            Step::MultiplyByChirp { array: input, chirp: chirp(ChirpRole::Before) },
            Step::Product { to: product, operands: [input, operand] },
            Step::MultiplyByChirp { array: product, chirp: chirp(ChirpRole::After) },
            Step::Copy { to: array, from: product, length },
        ]
    }

    fn through_primes(&mut self, spec: &Spec, product: &Product) {
        let mut operands = [A, B];
        if product.shape.lifts {
            for (i, name) in ["a_words", "b_words"].into_iter().enumerate() {
                let to = self.scratch(name, Length::Operand(i));
                self.steps.push(Step::Lift { to, from: std::mem::replace(&mut operands[i], to) });
            }
        }
        let primes = 0..product.primes.len();
        let digits: Vec<_> = primes
            .map(|prime| self.scratch(format!("residues{prime}"), Length::Residues))
            .collect();
        let spare = self.scratch("spare", Length::Spare);
        for (prime, &to) in digits.iter().enumerate() {
            self.steps.push(Step::PrimeProduct { prime, to, operands, spare });
            self.steps.extend(product.wraps(spec).then_some(Step::Unwrap {
                prime,
                product: to,
                operands,
                spare,
            }));
        }
        if product.folds && matches!(product.combination, Combination::Same) {
            self.steps.push(Step::Fold { product: digits[0], spare });
        }
        for (prime, &array) in digits.iter().enumerate() {
            if product.primes[prime]
                .passes
                .as_ref()
                .is_some_and(|passes| passes.has(Primitive::Digit))
            {
                self.steps.push(Step::Digit { prime, array, earlier: digits[..prime].to_vec() });
            }
        }
        self.steps.push(Step::Combine { to: OUT, digits, spare });
    }
}
