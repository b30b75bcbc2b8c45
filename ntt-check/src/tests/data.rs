//! Kernels with one wrong table, root, scale or prime. Each must be refused for that reason.

use ntt_ir::plan::{
    Algorithm, Arithmetic, Base, Combination, MixedRadix, Plan, PowerOfTwo, Product, RaderTables,
    Tables, WideInstruction,
};
use ntt_ir::{Affine, Expr, Function, Lane, Op, Program, Shuffle, ShuffleKind, Stmt};
use ntt_spec::{Backend, Elem, Input};

use super::kernel;
use crate::prove;
use crate::shuffles::is_of_its_kind;

#[track_caller]
pub(super) fn assert_refused(spec: &str, cause: &str, change: impl FnOnce(&mut Plan)) {
    let mut kernel = kernel(&format!("{spec}, backends = [portable]"));
    prove(&kernel).unwrap();
    change(&mut kernel);
    let refusal = prove(&kernel).expect_err("it is accepted").to_string();
    assert!(refusal.contains(cause), "{refusal}");
}

fn power_of_two(kernel: &mut Plan) -> &mut PowerOfTwo {
    let Algorithm::PowerOfTwo(transform) = &mut kernel.algorithm else {
        panic!("it is of another kind")
    };
    transform
}

fn product(kernel: &mut Plan) -> &mut Product {
    let Algorithm::Product(product) = &mut kernel.algorithm else {
        panic!("it is of another kind")
    };
    product
}

fn mixed(kernel: &mut Plan) -> &mut MixedRadix {
    let Algorithm::MixedRadix(mixed) = &mut kernel.algorithm else {
        panic!("it is of another kind")
    };
    mixed
}

fn tables(kernel: &mut Plan) -> &mut Tables {
    &mut power_of_two(kernel).scheduled.as_mut().unwrap().tables
}

fn program(kernel: &mut Plan) -> &mut Program {
    &mut power_of_two(kernel).fixed.as_mut().unwrap().implementations[0].program
}

fn function<'a>(program: &'a mut Program, name: &str) -> &'a mut Function {
    program.functions.iter_mut().find(|function| function.name == name).unwrap()
}

const NOT_THE_MAP: &str = "its result is not the one that the spec defines";

#[test]
fn a_wrong_root() {
    assert_refused("q = 7681, n = 4, cyclic", "its root has a wrong order", |plan| {
        plan.spec.root += 1u32
    });
    assert_refused("q = 7681, n = 4, cyclic", "not principal", |plan| {
        plan.spec.root = 7680u32.into()
    });
    // Right programs, for another root of the same order.
    assert_refused("q = 7681, n = 4, cyclic", NOT_THE_MAP, |plan| plan.spec.root = 4298u32.into());
    assert_refused("q = 7681, n = ..=4, cyclic", "a wrong root", |plan| {
        plan.spec.root = 4298u32.into()
    });
}

#[test]
fn a_wrong_block_length() {
    let spec = "q = babybear, n = 2^18, negacyclic, layers = 16, functions = [pointwise_mul]";
    assert_refused(spec, "its blocks are for another ring", |plan| {
        power_of_two(plan).scheduled.as_mut().unwrap().keys.block = 1
    });
}

#[test]
fn a_wrong_one_over_n() {
    // For two points, the forward transform is the inverse without its scale.
    assert_refused("q = 7681, n = 2, cyclic, input = reduced", NOT_THE_MAP, |plan| {
        let unscaled = function(program(plan), "forward").body.clone();
        function(program(plan), "inverse").body = unscaled;
    });
    assert_refused("q = babybear, n = 2^20, cyclic", "a power of 1/2", |plan| {
        let halves = &mut tables(plan).halves;
        halves[8] = halves[9];
    });
    assert_refused("q = bn254, n = 3, cyclic", "its matrix is wrong", |plan| {
        assert!(matches!(
            mixed(plan).wide_passes[1].instructions.pop(),
            Some(WideInstruction::Scale(..))
        ));
    });
}

#[test]
fn a_result_that_is_not_reduced() {
    assert_refused("q = 7681, n = 1, cyclic", "its results are integers from 0 to 65535", |plan| {
        function(program(plan), "inverse").body.retain(|stmt| !matches!(stmt, Stmt::Apply { .. }));
    });
}

#[test]
fn one_prime_too_few() {
    for spec in ["q = 2^32, n = 64, negacyclic, multiply_only", "q = 2^128, n = 9, linear"] {
        assert_refused(spec, "its primes are too few", |plan| {
            product(plan).primes.pop();
            product(plan).shape.primes -= 1;
        });
    }
}

#[test]
fn a_wrong_product_plan() {
    let spec = "q = 2^32, n = 64, negacyclic, multiply_only";
    assert_refused(spec, "may be negative", |plan| product(plan).offset -= 1u32);
    assert_refused(spec, "not the one that it promises", |plan| product(plan).offset += 1u32);
    assert_refused(spec, "wrong parameters", |plan| product(plan).primes.swap(0, 1));
    assert_refused("q = 2^32, n = 9, cyclic, multiply_only", "a wrong polynomial", |plan| {
        product(plan).folds = false
    });
    assert_refused("q = 2^128, n = 9, linear", "the sum may be wrong", |plan| {
        let Combination::Limbs(sum) = &mut product(plan).combination else { panic!("q is wide") };
        sum.weights.swap(1, 2);
    });
}

#[test]
fn a_plan_that_asks_too_much() {
    assert_refused("q = 7681, n = ..=200, linear", "does not suit its route", |plan| {
        let inner = &mut product(plan).primes[0].kernel.spec;
        (inner.points, inner.root) = (inner.points / 2, inner.q.pow(&inner.root, 2));
    });
    assert_refused("q = 2^32, n = 9, linear", "whole vectors", |plan| {
        product(plan).shape.grain = 3
    });
    assert_refused("q = bn254, n = 3, cyclic", "wrong sizes", |plan| {
        mixed(plan).wide_passes[0].row = 8
    });
}

#[test]
fn a_program_that_would_be_emitted_otherwise() {
    let spec = "q = 7681, n = 4, cyclic, input = reduced";
    assert_refused(spec, "is called `inverse`", |plan| {
        function(program(plan), "forward").name = "inverse".into()
    });
    assert_refused(spec, "may be outside", |plan| program(plan).lanes = 2);
    let spec = "q = 8380417, n = 4, cyclic, input = reduced";
    assert_refused(spec, "wider than its elements", |plan| plan.spec.elem = Elem::U16);
}

#[test]
fn a_rounded_product_that_may_saturate() {
    let spec = "q = 7681, n = 1, cyclic, elem = i16";
    assert_refused(spec, "may saturate", |plan| {
        // The square of any `i16`, which nothing then uses.
        let square = Op::MulHighRounded.of([Expr::Var("x"), Expr::Var("x")]);
        program(plan).routines[0].lets.insert(0, ("square", square));
    });
}

#[test]
fn a_shuffle_of_another_kind() {
    let mut program = program(&mut kernel("q = 7681, n = 1, cyclic")).clone();
    for (backend, lane) in [Backend::Avx2, Backend::Avx512, Backend::Neon, Backend::Simd128]
        .into_iter()
        .flat_map(|backend| Lane::ALL.map(|lane| (backend, lane)))
    {
        let (lanes, all) = ntt_gen::__private::shuffles(backend, lane).unwrap();
        (program.lane, program.lanes) = (lane, lanes);
        for (shuffle, other) in
            all.iter().flat_map(|shuffle| all.iter().map(move |other| (shuffle, other)))
        {
            assert!(is_of_its_kind(shuffle, &program), "{shuffle:?}");
            // These kinds have one meaning each, and ignore what the sources say.
            if let ShuffleKind::Unpack(_)
            | ShuffleKind::Deinterleave(_)
            | ShuffleKind::Transpose(_) = shuffle.kind
            {
                let mixed = Shuffle { sources: other.sources.clone(), kind: shuffle.kind };
                assert_eq!(
                    is_of_its_kind(&mixed, &program),
                    other.sources == shuffle.sources,
                    "{mixed:?}"
                );
            }
        }
    }
}

#[test]
fn a_wrong_entry_in_a_table() {
    for spec in
        ["q = goldilocks, n = 2^28, cyclic, coset = 7", "q = bn254, n = 1024, cyclic, coset = 7"]
    {
        assert_refused(spec, "a power of point", |plan| tables(plan).inverse.points[2021] ^= 1);
        assert_refused(spec, "a power of the shift", |plan| tables(plan).forward.shifts[333] ^= 1);
        assert_refused(spec, "makes factors", |plan| tables(plan).r_squared[0] ^= 2);
    }
    assert_refused("q = bn254, n = 9, cyclic", "a twiddle is wrong", |plan| {
        mixed(plan).wide_passes[2].fine[2] += 1u32
    });
    assert_refused("q = 647, n = 19, cyclic", "a chirp is wrong", |plan| {
        let Base::Bluestein { chirps, .. } = &mut mixed(plan).base else {
            panic!("19 is too large a radix")
        };
        chirps[1][2].steps[63] += 1u32;
    });
}

#[test]
fn inputs_beyond_those_that_it_was_made_for() {
    // Known answers and random residues would all pass.
    assert_refused("ml_dsa, input = reduced", "may overflow", |plan| plan.spec.input = Input::Any);
}

#[test]
fn a_wrong_table_of_rader_s_algorithm() {
    type Change = fn(&mut Vec<usize>, &mut [RaderTables; 2]);
    let faults: [(&str, Change); 7] = [
        ("not that of a generator", |order, _| order.swap(3, 4)),
        ("a power of its root is wrong", |_, tables| tables[0].operand.swap(3, 4)),
        ("a power of its root is wrong", |_, tables| tables[1].operand[17] += 1u32),
        ("has a wrong input", |_, tables| tables[0].before.clear()),
        ("not the right coefficient", |_, tables| tables[1].after.swap(0, 1)),
        ("is not the sum", |_, tables| tables[1].scale = 1u32.into()),
        ("a table has a wrong length", |_, tables| tables[0].before.truncate(18)),
    ];
    for (cause, change) in faults {
        assert_refused("q = 1543, n = 257, negacyclic", cause, |plan| {
            let Base::Rader { order, tables, .. } = &mut mixed(plan).base else {
                panic!("it has another base")
            };
            change(order, tables);
        });
    }
}

#[test]
fn a_leaf_that_is_missing_or_takes_a_wrong_chunk() {
    fn leaves(plan: &mut Plan) -> &mut Program {
        match &mut power_of_two(plan).scheduled.as_mut().unwrap().arithmetic {
            Arithmetic::Word { leaves, .. } => &mut leaves[0].program,
            Arithmetic::Wide { .. } => panic!("it is wide"),
        }
    }
    /// The arguments of the calls of shared passes, in a leaf of two chunks.
    fn calls(plan: &mut Plan) -> impl Iterator<Item = [&mut Affine; 2]> {
        let body = &mut function(leaves(plan), "forward_negacyclic_256").body;
        let Some(Stmt::Loop { body, .. }) = body.last_mut() else { panic!("it has no loop") };
        body.iter_mut().map(|stmt| match stmt {
            Stmt::Call { offset: Some(offset), chunk: Some(chunk), .. } => [offset, chunk],
            _ => panic!("it is no call of a shared pass"),
        })
    }
    let spec = "q = 12289, n = ..=512, negacyclic, functions = [forward]";
    assert_refused(spec, "a leaf is missing", |plan| {
        leaves(plan).entries.remove(1);
    });
    // The rows of the cyclic transform's twiddles.
    assert_refused(spec, "forward_negacyclic_256", |plan| {
        calls(plan).for_each(|[_, chunk]| chunk.constant = 0);
    });
    assert_refused(spec, "an access may be outside", |plan| {
        calls(plan).for_each(|[offset, _]| offset.constant += 1);
    });
    assert_refused(spec, "forward_negacyclic_256", |plan| {
        calls(plan).for_each(|[offset, _]| offset.terms.clear());
    });
}
