//! The schedule, on each back end's interpreted primitives.

use fastrand::Rng;
use ntt_check::Proved;
use ntt_generic::__private::reference::{Keys, Reference, Value};
use ntt_ir::Operation;
use ntt_ir::plan::{self, Tables};
use ntt_ir::plan::{Algorithm, Arithmetic, Plan, PowerOfTwo, Scheduled};
use ntt_ir::schedule::blocks::Blocks;
use ntt_ir::schedule::operations::{Ring, Schedule};
use ntt_ir::schedule::primitives::{Element, Primitives};
use ntt_ir::schedule::roots::Roots;
use ntt_ir::schedule::wide::Wide;
use ntt_ir::schedule::workers::Workers;
use ntt_ir::schedule::{driver, executor, extension};
use ntt_spec::Backend;
use ntt_spec::number::big::{neighbours, to_limbs};
use ntt_spec::number::{BLS12_381, BN254, ntt_prime_above, ntt_prime_below, widen};
use ntt_spec::{Integer, Order, Spec, SpecBuilder, Variant};
use num_bigint::BigUint;

use super::interpreted::{Limbs, Words};
use super::oracle::{case, inputs, keys};
use super::{random_elem, seeds, with_random_keys};
use crate::machine::Architecture;
use crate::planner::{Emphasis, Strategy, power_of_two, scheduled};

const GOLDILOCKS: u64 = 0xffff_ffff_0000_0001;

/// One call to try.
#[derive(Clone, Copy, Debug)]
enum Call {
    /// An operation on single polynomials of this length.
    Polynomial(Operation, usize),
    Columns {
        operation: Operation,
        height: usize,
        width: usize,
    },
    Extension {
        rows: usize,
        height: usize,
        width: usize,
    },
}

fn ring<'a, const L: usize>(tables: &'a Tables, keys: executor::Keys) -> Ring<'a, Value<L>> {
    let roots = |table: &'a plan::Roots| Roots {
        points: table.points.as_chunks().0,
        shifts: table.shifts.as_chunks().0,
    };
    Ring {
        forward: roots(&tables.forward),
        inverse: roots(&tables.inverse),
        halves: tables.halves.as_chunks().0,
        r_squared: tables.r_squared.as_chunks().0[0],
        keys,
    }
}

/// With no threshold for sharing, these small matrices are cut as threads cut large ones.
fn random_workers(rng: &mut Rng) -> Workers {
    let backwards = Workers::new::<u64>(1 << 20, |first, second| (second(), first()).0);
    if rng.bool() { Workers { least_bytes: 0, ..backwards } } else { Workers::ALONE }
}

/// Plans a schedule for the spec, even if its kernel would have none.
fn proved(spec: &Spec) -> Proved {
    let scheduled = Some(scheduled::plan(spec, Emphasis::Speed).unwrap());
    let transform = PowerOfTwo { fixed: None, scheduled };
    let algorithm = Algorithm::PowerOfTwo(Box::new(transform));
    let plan = Plan {
        ring_functions: None,
        spec: spec.clone(),
        functions: spec.requested_functions(),
        operations: Vec::new(),
        algorithm,
        sequences: Vec::new(),
        heap_bytes: Default::default(),
    };
    Proved::new(plan).unwrap_or_else(|error| panic!("{error}"))
}

fn check(spec: &Spec, calls: &[Call], rng: &mut Rng) {
    let proved = proved(spec);
    let Scheduled { tables, arithmetic, parameters, keys, row } =
        proved.kernel().scheduled().unwrap();
    let Arithmetic::Word { leaves, primitives } = arithmetic else { panic!("q is one word") };
    for (passes, &(_, parameters)) in primitives.iter().zip(parameters) {
        // Use the first leaf that a CPU with the passes' back end would run.
        let target = Architecture::of(passes.backend);
        let lesser =
            Backend::PREFERRED.into_iter().skip_while(|&backend| backend != passes.backend);
        let runs: Vec<_> =
            lesser.filter(|&backend| Architecture::builds(target, backend)).collect();
        let best = leaves.iter().find(|implementation| runs.contains(&implementation.backend));
        let leaves = [best, leaves.last()].map(|found| &found.unwrap().program);
        let (words, ring, workers) =
            (&Words { parameters, passes, leaves }, &ring(tables, *keys), random_workers(rng));
        for &call in calls {
            match row {
                16 => trial(spec, &Schedule::<_, 16>::new(words, ring, workers), call, rng),
                32 => trial(spec, &Schedule::<_, 32>::new(words, ring, workers), call, rng),
                _ => trial(spec, &Schedule::<_, 64>::new(words, ring, workers), call, rng),
            }
        }
    }
}

fn check_wide<const L: usize>(spec: &Spec, calls: &[Call], rng: &mut Rng)
where
    Value<L>: Element,
{
    let proved = proved(spec);
    let Scheduled { tables, arithmetic, parameters, keys, .. } =
        proved.kernel().scheduled().unwrap();
    let Arithmetic::Wide { backends } = arithmetic else { panic!("q is wide") };
    let ring = &ring(tables, *keys);
    for (arithmetic, &(_, parameters)) in backends.iter().zip(parameters) {
        let primitives: &dyn Primitives<Value<L>> = match arithmetic.lanes {
            1 => &Wide { vectors: Limbs::<L, 1>(arithmetic), ring, parameters },
            2 => &Wide { vectors: Limbs::<L, 2>(arithmetic), ring, parameters },
            4 => &Wide { vectors: Limbs::<L, 4>(arithmetic), ring, parameters },
            _ => &Wide { vectors: Limbs::<L, 8>(arithmetic), ring, parameters },
        };
        let schedule = Schedule::<_, 16>::new(primitives, ring, random_workers(rng));
        calls.iter().for_each(|&call| trial(spec, &schedule, call, rng));
    }
}

fn trial<const L: usize, const ROW: usize>(
    spec: &Spec,
    schedule: &Schedule<Value<L>, ROW>,
    call: Call,
    rng: &mut Rng,
) where
    Value<L>: Element,
{
    let assert = |is_right: bool| {
        assert!(is_right, "{call:?} is wrong on {} lanes: {spec}", schedule.parameters.lanes)
    };
    let column = |matrix: &[Value<L>], width, i| -> Vec<_> {
        matrix[i..].iter().step_by(width).copied().collect()
    };
    match call {
        Call::Polynomial(operation, n) => {
            let (mut arguments, expected) = case(&Reference::new(keys(spec, n)), operation, rng);
            perform(spec, schedule, operation, &mut arguments);
            assert(arguments[0] == expected);
        }
        Call::Columns { operation, height, width } => {
            let reference = Reference::new(keys(spec, height));
            let before = inputs(&reference, height * width, rng);
            let mut after = before.clone();
            let is_forward = operation == Operation::Forward;
            (if is_forward { driver::forward } else { driver::inverse })(
                schedule.executor(width),
                &mut after[..],
            );
            let expected = if is_forward { Reference::forward } else { Reference::inverse };
            assert((0..width).all(|i| {
                column(&after, width, i) == expected(&reference, &column(&before, width, i))
            }));
        }
        Call::Extension { rows, height, width } => {
            let short =
                Reference::new(Keys { coset: widen(1), is_natural: true, ..keys(spec, rows) });
            let values = inputs(&short, rows * width, rng);
            let shift = if rng.u8(..4) == 0 { [0; L] } else { inputs(&short, 1, rng)[0] };
            let long = Reference::new(Keys { coset: short.residue(shift), ..keys(spec, height) });
            let mut at_once = inputs(&short, height * width, rng);
            let mut in_halves = [&values, &at_once[values.len()..]].concat();
            extension::extend(schedule.executor(width), &mut at_once, &values, shift);
            extension::interpolate(schedule.executor(width), &mut in_halves[..values.len()]);
            extension::evaluate(schedule.executor(width), &mut in_halves, rows.ilog2(), shift);
            let expected = |i| {
                long.forward(
                    &[short.inverse(&column(&values, width, i)), vec![[0; L]; height - rows]]
                        .concat(),
                )
            };
            assert(
                at_once == in_halves
                    && (0..width).all(|i| column(&at_once, width, i) == expected(i)),
            );
        }
    }
}

/// Performs the operation as the emitted function does.
fn perform<E: Element, const ROW: usize>(
    spec: &Spec,
    schedule: &Schedule<E, ROW>,
    operation: Operation,
    arguments: &mut [Vec<E>],
) {
    let (length, is_natural) = (Strategy(spec).block(operation), spec.order == Order::Natural);
    let blocks = Blocks { length, is_natural: is_natural && operation != Operation::Multiply };
    let mut extended = vec![E::default(); 3 * ROW * length];
    let mut product = |target: &mut [E], a: Option<&[E]>, b: &[E]| match a {
        _ if length > 1 => schedule.block_products(target, a, b, blocks, &mut extended),
        Some(a) => schedule.pointwise_mul_add(target, a, b),
        None => schedule.pointwise_mul(target, b),
    };
    match (operation, arguments) {
        (Operation::Forward, [a]) => driver::forward(schedule.executor(1), a),
        (Operation::Inverse, [a]) => driver::inverse(schedule.executor(1), a),
        (Operation::PointwiseMul, [a, b]) => product(a, None, b),
        (Operation::PointwiseMulAdd, [sum, a, b]) => product(sum, Some(a), b),
        (_, [out, a, b]) => {
            driver::multiply(schedule.executor(1), [out, &mut a.clone()], [a, b], &mut |a, b| {
                product(a, None, b)
            })
        }
        _ => unreachable!("the arguments are the operation's"),
    }
}

/// A spec whose variant, coset and root are random too. q must have a root of order 2^(`layers` + 1).
fn random_builder(
    q: impl Into<Integer> + Clone,
    log_n: u32,
    layers: u32,
    rng: &mut Rng,
) -> SpecBuilder {
    let variant = if rng.u8(..3) == 0 { Variant::Negacyclic } else { Variant::Cyclic };
    let mut builder =
        with_random_keys(crate::Spec::builder(q, 1 << log_n, variant), rng).columns(true);
    if layers < log_n {
        builder = builder.layers(layers);
    }
    if variant == Variant::Cyclic && rng.bool() {
        builder = builder.coset(if rng.bool() { 2 } else { -1 });
    }
    let default = builder.clone().resolve().unwrap();
    let root = default.q.pow(&default.root, rng.u64(..1 << 30) | 1);
    builder.root(<[u64; 12]>::try_from(to_limbs(&root, 12)).unwrap())
}

/// One call of each kind that the spec has, on at most about 2^`size` elements.
fn random_calls(spec: &Spec, size: u32, rng: &mut Rng) -> Vec<Call> {
    let length = |most: u32, rng: &mut Rng| {
        let most = most.min(spec.n.ilog2());
        if spec.is_family { 1 << rng.u32(..=most).max(rng.u32(..=most)) } else { spec.n }
    };
    let mut calls: Vec<_> =
        Operation::ALL.map(|operation| Call::Polynomial(operation, length(size, rng))).into();
    for operation in [Operation::Forward, Operation::Inverse, Operation::Multiply] {
        let width = if rng.bool() { rng.usize(1..8) } else { rng.usize(8..40) };
        let height = length(size - width.ilog2(), rng);
        match operation {
            Operation::Multiply if spec.has_extension() => {
                calls.push(Call::Extension {
                    rows: (height >> rng.u32(..3)).max(1),
                    height,
                    width,
                });
            }
            Operation::Multiply => {}
            _ => calls.push(Call::Columns {
                operation,
                height,
                width: width.min((2 << size) / height),
            }),
        }
    }
    calls
}

#[test]
#[ignore = "slow; `.ci/run` runs it"]
fn families_for_primes_on_both_sides_of_each_width() {
    for mut rng in seeds() {
        let bounds =
            [14, 15, 16, 30, 31, 32, 50, 51, 52, 62, 63, 64].map(|bits| u64::MAX >> (64 - bits));
        let near = |bound| [ntt_prime_below(bound, 1 << 11), ntt_prime_above(bound, 1 << 11)];
        for q in bounds.into_iter().flat_map(near).flatten().chain([GOLDILOCKS, 0x7800_0001]) {
            let builder = random_builder(q, 10, 10, &mut rng).elem(random_elem(q, &mut rng));
            let spec = builder.family(true).resolve().unwrap();
            check(&spec, &random_calls(&spec, 10, &mut rng), &mut rng);
        }
    }
}

#[test]
fn rings_with_few_roots() {
    for mut rng in seeds() {
        for q in [2u64, 3, 5, 17, 97, 1_000_000_009, u64::MAX - 58] {
            let builder = crate::Spec::builder(q, 1 << (q - 1).trailing_zeros(), Variant::Cyclic);
            let spec =
                with_random_keys(builder, &mut rng).family(true).columns(true).resolve().unwrap();
            check(&spec, &random_calls(&spec, 8, &mut rng), &mut rng);
        }
    }
}

#[test]
fn incomplete_transforms() {
    for mut rng in seeds() {
        for (q, log_n, layers) in
            [(GOLDILOCKS, 9, 8), (3329, 9, 7), (998_244_353, 7, 2), (97, 6, 3)]
        {
            let spec = random_builder(q, log_n, layers, &mut rng).resolve().unwrap();
            check(&spec, &random_calls(&spec, 10, &mut rng), &mut rng);
        }
    }
}

#[test]
fn long_leaves_and_several_passes() {
    for mut rng in seeds() {
        for (q, log_n) in [(GOLDILOCKS, 13), (0x7f00_0001, 14)] {
            let spec = random_builder(q, log_n, log_n, &mut rng).columns(false).resolve().unwrap();
            check(
                &spec,
                &[Operation::Forward, Operation::Inverse]
                    .map(|operation| Call::Polynomial(operation, spec.n)),
                &mut rng,
            );
        }
    }
}

#[test]
fn wide_primes_with_and_without_a_spare_bit() {
    fn sweep<const L: usize>(q: [u64; L], log_n: u32, layers: u32, rng: &mut Rng)
    where
        Value<L>: Element,
    {
        let spec = random_builder(q, log_n, layers, rng).family(layers == log_n).resolve().unwrap();
        check_wide::<L>(&spec, &random_calls(&spec, log_n, rng), rng);
    }
    fn below<const L: usize>(bits: u32) -> [u64; L] {
        let prime = neighbours(&((BigUint::from(1u32) << bits) - 1u32), 1 << 10).next().unwrap();
        to_limbs(&prime, L).try_into().unwrap()
    }
    for mut rng in seeds() {
        sweep(BN254, 9, 9, &mut rng);
        sweep(BLS12_381, 7, 5, &mut rng);
        sweep::<2>(below(65), 9, 9, &mut rng);
        sweep::<2>(below(128), 7, 7, &mut rng);
        sweep::<4>(below(256), 5, 5, &mut rng);
        sweep::<12>(below(768), 6, 6, &mut rng);
    }
}

#[test]
fn the_tables_of_all_back_ends_stay_within_4_mib() {
    for ring in [
        "q = 2^62 - 1572863, n = 2^14",
        "q = 786433, n = 2^15, backends = [avx2, avx512, avx512_ifma]",
        "q = goldilocks, n = 2^28",
        "q = goldilocks, n = 2^28, layers = 10",
        "q = bls12_381, n = 2^28",
    ] {
        let spec = format!("{ring}, cyclic, coset = 5, columns").parse().unwrap();
        let bytes = table_bytes(&spec);
        assert!((100 << 10..=4 << 20).contains(&bytes), "{bytes} bytes: {spec}");
    }
    for ring in ["q = 2^32, n = 8192", "q = 2^64, n = 8192", "q = 2^64, n = 16384"] {
        let bytes = table_bytes(&format!("{ring}, negacyclic, multiply_only").parse().unwrap());
        assert!((100 << 10..=4 << 20).contains(&bytes), "{bytes} bytes: {ring}");
    }
}

#[test]
fn the_longest_product_of_the_widest_modulus_is_planned() {
    let spec = "q = 2^767, n = 2^28, linear, backends = [portable]".parse().unwrap();
    assert!(table_bytes(&spec) <= 4 << 20);
}

/// The bytes of the tables of the kernel and its inner kernels.
fn table_bytes(spec: &Spec) -> usize {
    let bytes_of = |kernel: &Plan| {
        if let Algorithm::PowerOfTwo(transform) = &kernel.algorithm {
            power_of_two::table_bytes(&kernel.spec, transform)
        } else {
            0
        }
    };
    crate::planner::plan(spec).unwrap().all().into_iter().map(bytes_of).sum()
}
