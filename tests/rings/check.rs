//! Holds a compiled kernel against the generic implementation, and that against the definitions.

use fastrand::Rng;
use libtest_mimic::Failed;
use ntt_generic::__private::reference::{Inputs, Keys, Reference, Value};
use ntt_generic::{Ntt, Variant};
use num_bigint::BigInt;

use crate::program::{Answer, Call, Program};
use crate::ring::Ring;

/// Longer kernels are optimised, and get fewer inputs.
const LONG: usize = 1 << 14;

pub fn check(spec: &str) -> Result<(), Failed> {
    let ring = &Ring::read(spec);
    let program = &Program::build(spec, ring.n * ring.limbs() > LONG)?;
    let has = |name: &str| program.items.iter().any(|item| item == name);
    assert_eq!(has("ROOT"), ring.has_transform(), "ROOT");
    assert!(
        ring.has("no_alloc")
            || ring.has("functions")
            || (has("forward") == ring.has_transform() && has("multiply")),
        "{:?}",
        program.items
    );
    assert!(ring.listed_functions().into_iter().all(has), "{:?}", program.items);
    let root = root(ring, program)?;
    let (calls, expected): (Vec<_>, Vec<_>) = match ring.limbs() {
        1 => cases::<1>(ring, &root),
        2 => cases::<2>(ring, &root),
        3 => cases::<3>(ring, &root),
        4 => cases::<4>(ring, &root),
        _ => cases::<12>(ring, &root),
    }
    .into_iter()
    .filter(|(call, _)| has(call.function))
    .unzip();
    for (backend, answers) in program.run(&calls.iter().collect::<Vec<_>>())? {
        for ((call, expected), Answer { panic, values }) in calls.iter().zip(&expected).zip(answers)
        {
            let is_wrong = |&i: &usize| values.get(i) != Some(&ring.element(&expected[i]));
            let wrong = (0..expected.len()).find(is_wrong);
            let lengths: Vec<_> = call.slices.iter().map(Vec::len).collect();
            assert!(
                panic.is_none() && wrong.is_none(),
                "`{}` of {lengths:?} on {backend} is wrong at {wrong:?}: {panic:?}",
                call.function
            );
        }
    }
    Ok(())
}

/// Returns the kernel's root, which must be the spec's or else the generic implementation's
/// default.
fn root(ring: &Ring, program: &Program) -> Result<BigInt, Failed> {
    if !ring.has_transform() {
        return Ok(1.into());
    }
    let call = Call { function: "ROOT", width: 0, slices: vec![vec![BigInt::ZERO]] };
    let root = program.run(&[&call])?.remove(0).1.remove(0).values.remove(0);
    let by_default =
        |q| BigInt::from(Ntt::new(q, ring.points(ring.n), ring.variant).unwrap().root());
    let expected = ring.number("root").or_else(|| u64::try_from(&ring.q).ok().map(by_default));
    assert!(expected.is_none_or(|expected| ring.element(&expected) == root), "ROOT is {root}");
    Ok(ring.residue(&root))
}

/// The lengths of the operands to try.
fn lengths(ring: &Ring, rng: &mut Rng) -> Vec<[usize; 2]> {
    let n = ring.n;
    if !ring.has("..=") {
        return vec![[n; 2]];
    }
    if ring.variant != Variant::Linear {
        return (0..=n.ilog2())
            .filter(|&bits| n <= LONG || bits % 5 == n.ilog2() % 5)
            .map(|bits| [1 << bits; 2])
            .collect();
    }
    let half = n.next_power_of_two() / 2;
    let edges = [
        [0, 0],
        [0, n],
        [n, 0],
        [1, 1],
        [1, n],
        [n, 7],
        [19, 19],
        [61, 61],
        [n, n],
        [half + 1; 2],
        [half + 1, half],
        [half + half / 8; 2],
        [n, half / 8 + 1],
    ];
    let mut any = || {
        let bits = rng.u32(..=n.ilog2() + 1);
        rng.usize(..=1 << bits)
    };
    let random = (0..if n > LONG { 3 } else { 12 }).map(|_| [any(), any()]);
    edges.into_iter().chain(random).map(|pair| pair.map(|length| length.min(n))).collect()
}

fn cases<const L: usize>(ring: &Ring, root: &BigInt) -> Vec<(Call, Vec<BigInt>)> {
    let (rng, mut all) = (&mut Rng::with_seed(ring.n as u64), Vec::new());
    for [m, n] in lengths(ring, rng) {
        let length = if ring.variant == Variant::Linear { m.max(n).max(1) } else { n };
        let root = &root.modpow(&(ring.n / length).into(), &ring.q);
        let oracle = Oracle::<L>::new(ring, length, root);
        for round in (0..3).filter(|&round| {
            round == 2 || (round == 0 && m == n) || (length <= LONG && m == ring.n)
        }) {
            let [a, b, c] = [m, n, n].map(|length| ring.inputs(length, round, rng));
            all.push(oracle.product(&a, &b, rng));
            if ring.has("functions") {
                all.extend(oracle.ring_functions(n, round, rng));
            }
            if ring.has_transform() {
                all.extend(oracle.transforms(root, [a, b, c], rng));
            }
        }
    }
    all
}

pub struct Oracle<'a, const L: usize> {
    pub ring: &'a Ring,
    pub reference: Reference<L>,
}

fn limbs<const L: usize>(x: &BigInt) -> Value<L> {
    let digits = x.to_u64_digits().1;
    std::array::from_fn(|i| digits.get(i).copied().unwrap_or(0))
}

pub fn integers<const L: usize>(values: Vec<Value<L>>) -> Vec<BigInt> {
    values
        .iter()
        .map(|limbs| limbs.iter().rev().fold(BigInt::ZERO, |upper, &limb| (upper << 64u32) + limb))
        .collect()
}

/// The indices to check: both ends, and a few between.
fn samples(length: usize, rng: &mut Rng) -> Vec<usize> {
    let count = if length > LONG { 1 } else { 4 };
    (0..length)
        .take(1)
        .chain((0..length).last())
        .chain((0..count).filter_map(|_| rng.choice(0..length)))
        .collect()
}

impl<'a, const L: usize> Oracle<'a, L> {
    fn new(ring: &'a Ring, n: usize, root: &BigInt) -> Self {
        let keys = Keys {
            q: limbs(&ring.q),
            n,
            variant: ring.variant,
            points: ring.points(n),
            root: limbs(root),
            coset: limbs(&ring.coset()),
            is_natural: !ring.has("bit_reversed"),
            inputs: Inputs::Residues,
        };
        Self { ring, reference: Reference::new(keys) }
    }

    pub fn residues(&self, a: &[BigInt]) -> Vec<Value<L>> {
        a.iter().map(|x| limbs(&self.ring.residue(x))).collect()
    }

    fn product(&self, a: &[BigInt], b: &[BigInt], rng: &mut Rng) -> (Call, Vec<BigInt>) {
        let product = integers(self.reference.multiply(&self.residues(a), &self.residues(b)));
        for k in samples(product.len(), rng) {
            assert_eq!(product[k], self.ring.coefficient(a, b, k), "the generic product at {k}");
        }
        let slices = vec![vec![1.into(); product.len()], a.to_vec(), b.to_vec()];
        (Call { function: "multiply", width: 0, slices }, product)
    }

    fn transforms(
        &self,
        root: &BigInt,
        inputs: [Vec<BigInt>; 3],
        rng: &mut Rng,
    ) -> Vec<(Call, Vec<BigInt>)> {
        let (reference, [x, y, z]) =
            (&self.reference, inputs.each_ref().map(|input| self.residues(input)));
        let values = integers(reference.forward(&x));
        for i in samples(values.len(), rng) {
            assert_eq!(
                values[i],
                self.ring.value_at(&inputs[0], root, i),
                "the generic transform at {i}"
            );
        }
        assert!(reference.forward(&reference.inverse(&x)) == x, "the generic inverse");
        let call = |function, count| Call { function, width: 0, slices: inputs[..count].to_vec() };
        let mut all = vec![
            (call("forward", 1), values),
            (call("inverse", 1), integers(reference.inverse(&x))),
            (call("pointwise_mul", 2), integers(reference.pointwise_mul(&x, &y))),
            (call("pointwise_mul_add", 3), integers(reference.pointwise_mul_add(&x, &y, &z))),
        ];
        let matrix = |columns: &[Vec<BigInt>; 3]| {
            (0..3 * x.len()).map(|i| columns[i % 3][i / 3].clone()).collect::<Vec<_>>()
        };
        let directions = [
            ("forward_columns", Reference::forward as fn(&_, &_) -> _),
            ("inverse_columns", Reference::inverse),
        ];
        for (function, transform) in directions.into_iter().filter(|_| self.ring.has("columns")) {
            let results = [&x, &y, &z].map(|operand| integers(transform(reference, operand)));
            all.push((
                Call { function, width: 3, slices: vec![matrix(&inputs)] },
                matrix(&results),
            ));
        }
        all
    }
}
