//! Plonky3's `TwoAdicSubgroupDft`, on generated families. Every method works in the matrix's own memory.

use p3_baby_bear::BabyBear;
use p3_dft::{Layout, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::Matrix;
use p3_matrix::bitrev::{BitReversedMatrixView, BitReversibleMatrix};
use p3_matrix::dense::{RowMajorMatrix, RowMajorMatrixViewMut};

/// A field with a kernel.
pub trait Kernel: TwoAdicField {
    fn forward(matrix: &mut [Self], width: usize);
    fn interpolate(matrix: &mut [Self], width: usize);
    fn evaluate(matrix: &mut [Self], width: usize, rows: usize, shift: Self);
}

macro_rules! kernel {
    ($field:ty, $name:ident, $($spec:tt)+) => {
        mod $name {
            ntt_macros::ntt!($($spec)+, cyclic, order = bit_reversed, columns);

            /// The transforms are linear, so Montgomery's form goes through them unconverted.
            pub fn words(elements: &mut [$field]) -> &mut [Elem] {
                const { assert!(size_of::<$field>() == size_of::<Elem>()) };
                // SAFETY: the field is `repr(transparent)` over this word, and the kernel leaves
                // only residues, which are valid elements.
                unsafe { &mut *(std::ptr::from_mut(elements) as *mut [Elem]) }
            }
            use super::*;
        }

        impl Kernel for $field {
            fn forward(matrix: &mut [Self], width: usize) {
                $name::forward_columns($name::words(matrix), width);
            }

            fn interpolate(matrix: &mut [Self], width: usize) {
                $name::interpolate_columns($name::words(matrix), width);
            }

            fn evaluate(matrix: &mut [Self], width: usize, rows: usize, shift: Self) {
                let shift = shift.as_canonical_u64() as $name::Elem;
                $name::evaluate_columns($name::words(matrix), width, rows, shift);
            }
        }
    };
}

kernel!(BabyBear, baby_bear, q = babybear, n = ..=2 ^ 27, input = reduced);
kernel!(KoalaBear, koala_bear, q = koalabear, n = ..=2 ^ 24, input = reduced);
// Its values are not always reduced.
kernel!(Goldilocks, goldilocks, q = goldilocks, n = ..=2 ^ 28, input = any);

#[derive(Clone, Default)]
pub struct GeneratedDft;

impl<F: Kernel> TwoAdicSubgroupDft<F> for GeneratedDft {
    type Evaluations = BitReversedMatrixView<RowMajorMatrix<F>>;

    fn dft_batch(&self, mut matrix: RowMajorMatrix<F>) -> Self::Evaluations {
        // Plonky3 allows a matrix with no columns, and the kernel does not.
        if !matrix.values.is_empty() {
            F::forward(&mut matrix.values, matrix.width);
        }
        matrix.bit_reverse_rows()
    }

    fn coset_dft_batch(&self, matrix: RowMajorMatrix<F>, shift: F) -> Self::Evaluations {
        evaluate(matrix, 0, shift)
    }

    fn idft_batch(&self, mut matrix: RowMajorMatrix<F>) -> RowMajorMatrix<F> {
        if !matrix.values.is_empty() {
            F::interpolate(&mut matrix.values, matrix.width);
        }
        matrix
    }

    /// `coset_lde_batch` and `coset_lde_batch_with_blocks` both come here.
    fn coset_lde_batch_with_transform<T>(
        &self,
        matrix: RowMajorMatrix<F>,
        added_bits: usize,
        shift: F,
        transform: T,
    ) -> Self::Evaluations
    where
        T: FnOnce(&mut RowMajorMatrixViewMut<'_, F>, Layout),
    {
        let mut coefficients = self.idft_batch(matrix);
        transform(&mut coefficients.as_view_mut(), Layout::Natural);
        evaluate(coefficients, added_bits, shift)
    }
}

fn evaluate<F: Kernel>(
    mut matrix: RowMajorMatrix<F>,
    added_bits: usize,
    shift: F,
) -> BitReversedMatrixView<RowMajorMatrix<F>> {
    if !matrix.values.is_empty() {
        let (rows, length) = (matrix.height(), matrix.values.len() << added_bits);
        matrix.values.resize(length, F::ZERO);
        F::evaluate(&mut matrix.values, matrix.width, rows, shift);
    }
    matrix.bit_reverse_rows()
}
