use ntt_gen::Variant;
use ntt_gen::generic::Ntt;

use super::check::check;
use super::table::table;
use super::{Kernel, Reference, check_and_race};

const Q: u64 = 7681;
const N: usize = 8;

/// Four blocks of two signed coefficients, in bit-reversed order.
fn reference() -> Reference {
    let ntt = Ntt::incomplete(Q, N, Variant::Negacyclic, 2, 1925).unwrap();
    Reference { ntt, layers: 2, bit_reversed: true, inputs: i16::MIN.into()..=i16::MAX.into() }
}

fn wide(a: &[i16; N]) -> [i128; N] {
    a.map(i128::from)
}

fn narrow(a: Vec<u64>) -> [i16; N] {
    std::array::from_fn(|i| a[i] as i16)
}

fn sound_kernel() -> Kernel<i16, N> {
    Kernel {
        backend: "portable",
        runs_here: true,
        forward: |a| *a = narrow(reference().forward(&wide(a))),
        inverse: |a| *a = narrow(reference().inverse(&wide(a))),
        pointwise_mul: |a, b| *a = narrow(reference().pointwise_mul(&wide(a), &wide(b))),
        pointwise_mul_add: |sum, a, b| {
            *sum = narrow(reference().pointwise_mul_add(&wide(sum), &wide(a), &wide(b)));
        },
        multiply: Some(|out, a, b| *out = narrow(reference().multiply(&wide(a), &wide(b)))),
    }
}

#[test]
fn bit_reversal_moves_whole_blocks() {
    // Block j of 3 + x + x² is (3 + r) + x, where r = ψ^(2·bitrev(j) + 1).
    let r = |k: u32| 1925_u64.pow(k % 4) % Q * if k < 4 { 1 } else { Q - 1 } % Q;
    let expected = [1, 5, 3, 7].map(|k| [3 + r(k), 1]).concat();
    assert_eq!(reference().forward(&[3, 1, 1, 0, 0, 0, 0, 0]), expected);
}

#[test]
fn a_fault_in_any_function_is_named() {
    assert_eq!(check(&reference(), &sound_kernel()), Ok(()));
    let faulty = [
        ("forward", Kernel { forward: |_| {}, ..sound_kernel() }),
        ("inverse", Kernel { inverse: |_| {}, ..sound_kernel() }),
        ("pointwise_mul", Kernel { pointwise_mul: |_, _| {}, ..sound_kernel() }),
        ("pointwise_mul_add", Kernel { pointwise_mul_add: |_, _, _| {}, ..sound_kernel() }),
        ("multiply", Kernel { multiply: Some(|_, _, _| {}), ..sound_kernel() }),
    ];
    for (name, kernel) in faulty {
        let message = check(&reference(), &kernel).unwrap_err();
        assert!(message.starts_with(&format!("`{name}` on portable gives")), "{message}");
    }
}

#[test]
fn a_result_must_be_the_plain_residue() {
    let forward = |a: &mut [i16; N]| {
        (sound_kernel().forward)(a);
        a[N - 1] -= Q as i16;
    };
    let message = check(&reference(), &Kernel { forward, ..sound_kernel() }).unwrap_err();
    assert!(message.contains("at index 7"), "{message}");
}

#[test]
fn what_cannot_run_is_left_out() {
    let lacking = Kernel { backend: "avx2", runs_here: false, forward: |_| {}, ..sound_kernel() };
    let kernels = [Kernel { multiply: None, ..sound_kernel() }, lacking];
    let table = check_and_race(&reference(), &kernels).unwrap();
    assert!(table.contains("skipped") && !table.contains("multiply"), "{table}");
}

#[test]
fn ratios_are_against_the_generic_row() {
    let columns = [("forward", vec![3000.0, 120.0]), ("inverse", vec![2e6, 4e6])];
    let expected = "\
back end     forward   ratio     inverse   ratio
generic      3.00 µs    1.0x     2.00 ms    1.0x
portable      120 ns   25.0x     4.00 ms    0.5x
avx512       skipped: this CPU lacks it
";
    assert_eq!(table(&["portable"], &["avx512"], &columns), expected);
}
