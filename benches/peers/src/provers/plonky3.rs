//! Plonky3's DFTs. Each result is left in the order that the DFT stores it in.

use std::hint::black_box;
use std::mem::take;

use p3_baby_bear::BabyBear;
use p3_dft::{Radix2Bowers, Radix2DFTSmallBatch, Radix2Dit, Radix2DitParallel, TwoAdicSubgroupDft};
use p3_field::{PrimeField64, TwoAdicField};
use p3_goldilocks::Goldilocks;
use p3_koala_bear::KoalaBear;
use p3_matrix::bitrev::BitReversedMatrixView;
use p3_matrix::dense::RowMajorMatrix;
use p3_monty_31::dft::RecursiveDft;
use p3_monty_31::{FieldParameters, MontyField31, TwoAdicData};

use super::{Field, Job, Row, Work};

/// `None` for a field of several words.
pub fn modulus(field: Field) -> Option<u64> {
    match field {
        Field::Goldilocks => Some(Goldilocks::ORDER_U64),
        Field::BabyBear => Some(BabyBear::ORDER_U64),
        Field::KoalaBear => Some(KoalaBear::ORDER_U64),
        Field::Bn254 => None,
    }
}

pub fn peers(row: Row) -> Vec<Job> {
    match row.field {
        Field::Goldilocks => for_any::<Goldilocks>(row),
        Field::BabyBear => for_31_bits(row, data::<BabyBear>(row)),
        Field::KoalaBear => for_31_bits(row, data::<KoalaBear>(row)),
        Field::Bn254 => Vec::new(),
    }
}

/// A DFT's result, which gives back its memory without moving anything.
trait Stored<F> {
    fn into_values(self) -> Vec<F>;
}

impl<F> Stored<F> for RowMajorMatrix<F> {
    fn into_values(self) -> Vec<F> {
        self.values
    }
}

impl<F> Stored<F> for BitReversedMatrixView<RowMajorMatrix<F>> {
    fn into_values(self) -> Vec<F> {
        self.inner.values
    }
}

fn data<F: TwoAdicField>(row: Row) -> Vec<F> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..row.n() * row.width()).map(|_| F::from_u64(rng.u64(..))).collect()
}

fn job<F: TwoAdicField>(
    row: Row,
    name: &str,
    dft: impl TwoAdicSubgroupDft<F, Evaluations: Stored<F>> + 'static,
) -> Job {
    let mut values = data(row);
    Job::new(format!("Plonky3 {name}"), move || {
        // Half of an extension is the next input, so it has room to grow in place.
        values.truncate(row.n() * row.width());
        let matrix = RowMajorMatrix::new(take(black_box(&mut values)), row.width());
        values = match row.work {
            Work::Extension(_) => dft.coset_lde_batch(matrix, 1, F::GENERATOR),
            _ => dft.dft_batch(matrix),
        }
        .into_values();
    })
}

fn for_any<F: TwoAdicField + Ord>(row: Row) -> Vec<Job> {
    vec![
        job(row, "SmallBatch", Radix2DFTSmallBatch::<F>::default()),
        job(row, "Dit", Radix2Dit::<F>::default()),
        job(row, "DitParallel", Radix2DitParallel::<F>::default()),
        job::<F>(row, "Bowers", Radix2Bowers),
    ]
}

fn for_31_bits<P: FieldParameters + TwoAdicData>(
    row: Row,
    mut values: Vec<MontyField31<P>>,
) -> Vec<Job> {
    let mut jobs = for_any::<MontyField31<P>>(row);
    jobs.push(job(row, "Recursive", RecursiveDft::<MontyField31<P>>::default()));
    if row.work == Work::Single {
        // The same, without its scratch and its two transposes.
        let table = MontyField31::<P>::roots_of_unity_table(row.n());
        jobs.push(Job::new("Plonky3 forward_fft", move || {
            MontyField31::forward_fft(black_box(&mut values), &table)
        }));
    }
    jobs
}
