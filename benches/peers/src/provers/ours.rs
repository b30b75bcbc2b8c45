//! Our kernels as jobs, each checked against the generic implementation first.

use std::hint::black_box;
use std::iter::repeat_with;

use ntt_gen::__private::reference::{Element, Inputs, Keys, Reference, Value};
use ntt_gen::Variant;
use ntt_gen::generic::WideNtt;

use super::{Field, Job, Row, Work, plonky3};

const BN254: [u64; 4] =
    [0x43e1_f593_f000_0001, 0x2833_e848_79b9_7091, 0xb850_45b6_8181_585d, 0x3064_4e72_e131_a029];
pub const SHIFT: u64 = 7;

/// Cyclic, with the default root.
fn reference<const L: usize>(q: Value<L>, n: usize, is_natural: bool, shift: u64) -> Reference<L> {
    let root = WideNtt::new(q, n, Variant::Cyclic).expect("a root").root();
    let coset = std::array::from_fn(|i| if i == 0 { shift } else { 0 });
    Reference::new(Keys {
        q,
        n,
        variant: Variant::Cyclic,
        points: n,
        root,
        coset,
        is_natural,
        inputs: Inputs::Residues,
    })
}

fn residues<const L: usize>(reference: &Reference<L>, length: usize) -> Vec<Value<L>> {
    let mut rng = fastrand::Rng::with_seed(1);
    repeat_with(|| reference.random(|| rng.u64(..))).take(length).collect()
}

/// `call(matrix, out)` does the row's work. Only an extension has an `out`, which starts as the matrix does.
pub fn job<E: Element<L>, const L: usize>(
    name: &str,
    row: Row,
    q: E,
    is_natural: bool,
    call: fn(&mut [E], &mut [E]),
) -> Job {
    let (q, n, width, extends) =
        (q.to_bits(), row.n(), row.width(), matches!(row.work, Work::Extension(_)));
    let short = reference(q, n, is_natural || extends, 1);
    let mut matrix: Vec<E> = residues(&short, n * width).into_iter().map(E::from_bits).collect();
    let mut out = matrix.repeat(if extends { 2 } else { 0 });
    let last =
        |all: &[E]| -> Vec<_> { all.chunks(width).map(|row| row[width - 1].to_bits()).collect() };
    let expected = match extends {
        true => reference(q, 2 * n, is_natural, SHIFT)
            .forward(&[short.inverse(&last(&matrix)), vec![[0; L]; n]].concat()),
        false => short.forward(&last(&matrix)),
    };
    call(&mut matrix, &mut out);
    assert!(
        last(if extends { &out } else { &matrix }) == expected,
        "{name} is wrong on {}",
        row.title()
    );
    Job::new(name, move || call(black_box(&mut matrix), black_box(&mut out)))
}

/// The generic implementation, which has no columns.
pub fn generic(row: Row) -> Option<Job> {
    fn forward<const L: usize>(q: Value<L>, n: usize) -> Job {
        let reference = reference(q, n, true, 1);
        let mut data = residues(&reference, n);
        Job::new("generic", move || reference.generic.forward(black_box(&mut data)))
    }
    (row.work == Work::Single).then(|| match row.field {
        Field::Bn254 => forward(BN254, row.n()),
        field => forward([plonky3::modulus(field).expect("one word")], row.n()),
    })
}
