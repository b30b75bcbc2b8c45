//! Each method against Plonky3's own, as a proof need not call them all.

use p3_dft::{Radix2Dit, TwoAdicSubgroupDft};
use p3_matrix::Matrix;
use p3_matrix::dense::RowMajorMatrix;

use crate::dft::{GeneratedDft, Kernel};

const HEIGHT: usize = 1024;
const WIDTH: usize = 5;

fn results<F: Kernel>(dft: impl TwoAdicSubgroupDft<F>) -> [(&'static str, RowMajorMatrix<F>); 4] {
    let mut rng = fastrand::Rng::with_seed(1);
    let values = (0..HEIGHT * WIDTH).map(|_| F::from_u64(rng.u64(..))).collect();
    let (matrix, shift) = (RowMajorMatrix::new(values, WIDTH), F::GENERATOR);
    [
        ("dft_batch", dft.dft_batch(matrix.clone()).to_row_major_matrix()),
        ("coset_dft_batch", dft.coset_dft_batch(matrix.clone(), shift).to_row_major_matrix()),
        ("idft_batch", dft.idft_batch(matrix.clone())),
        ("coset_lde_batch", dft.coset_lde_batch(matrix, 1, shift).to_row_major_matrix()),
    ]
}

pub fn check<F: Kernel>(field: &str) {
    let (ours, theirs) = (results::<F>(GeneratedDft), results(Radix2Dit::default()));
    for ((name, ours), (_, theirs)) in ours.iter().zip(&theirs) {
        assert!(ours == theirs, "{field}: {name} differs");
        println!("{field}, {name}: the same");
    }
}
