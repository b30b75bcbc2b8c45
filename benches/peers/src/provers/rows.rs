//! The rows, and the kernels that we enter for each.

use super::ours::{SHIFT, job};
use super::{Field, Job, Row, Work};
use crate::instruction_set::if_raced;

/// On the same instructions as Plonky3, which has no use for IFMA.
macro_rules! word_kernel {
    ($name:ident, $($keys:tt)+) => {
        mod $name {
            #[cfg(feature = "avx512")]
            ntt_suite::timed_ntt!([avx512] $($keys)+, cyclic, order = bit_reversed, input = reduced);
            #[cfg(not(feature = "avx512"))]
            ntt_suite::timed_ntt!([avx2] $($keys)+, cyclic, order = bit_reversed, input = reduced);
        }
    };
}

word_kernel!(goldilocks, q = goldilocks, n = ..=2 ^ 24, columns);
word_kernel!(babybear, q = babybear, n = ..=2 ^ 24, columns);
word_kernel!(koalabear, q = koalabear, n = ..=2 ^ 24, columns);

macro_rules! entries {
    (bn254, $log_n:literal, Single) => {
        |row| {
            let jobs: [Option<Job>; 3] = [
                if_raced!(avx512_ifma, Some(entries!(@wide row, $log_n, avx512_ifma))),
                if_raced!(avx2, Some(entries!(@wide row, $log_n, avx2))),
                if_raced!(portable, Some(entries!(@wide row, $log_n, portable))),
            ];
            jobs.into_iter().flatten().collect()
        }
    };
    (@wide $row:ident, $log_n:literal, $backend:ident) => {{
        mod kernel {
            ntt_suite::timed_ntt!([$backend] q = bn254, n = 1 << $log_n, cyclic, input = reduced);
        }
        job::<_, 4>(kernel::backend(), $row, kernel::Q, true, |a, _| kernel::forward(a.try_into().expect("n elements")))
    }};
    ($q:ident, $log_n:literal, Single $($family:ident)?) => {
        |row| {
            word_kernel!(kernel, q = $q, n = 1 << $log_n);
            vec![
                job(kernel::backend(), row, kernel::Q, false, |a, _| kernel::forward(a.try_into().expect("n elements"))),
                $(job(&format!("{}, {}", $q::backend(), stringify!($family)), row, $q::Q, false, |a, _| $q::forward(a)),)?
            ]
        }
    };
    ($q:ident, $log_n:literal, Columns($width:literal)) => {
        |row| vec![job($q::backend(), row, $q::Q, false, |a, _| $q::forward_columns(a, $width))]
    };
    ($q:ident, $log_n:literal, Extension($width:literal)) => {
        |row| vec![
            job($q::backend(), row, $q::Q, false, |a, out| $q::lde_columns(out, a, $width, SHIFT as $q::Elem)),
            // As Plonky3 does it: half of each result is the next input.
            job(&format!("{}, in place", $q::backend()), row, $q::Q, false, |a, out| {
                $q::interpolate_columns(&mut out[..a.len()], $width);
                $q::evaluate_columns(out, $width, 1 << $log_n, SHIFT as $q::Elem);
            }),
        ]
    };
}

macro_rules! rows {
    ($($field:ident $q:ident: $($log_n:literal $work:ident $(($width:literal))? $(+ $family:ident)?),+;)+) => {
        &[$($((
            Row { field: Field::$field, log_n: $log_n, work: Work::$work $(($width))? },
            entries!($q, $log_n, $work $(($width))? $($family)?),
        ),)+)+]
    };
}

type Entries = fn(Row) -> Vec<Job>;

/// A field, then the log of each length with its work. `+ family` also enters the field's family.
pub const ROWS: &[(Row, Entries)] = rows! {
    Goldilocks goldilocks: 6 Single, 9 Single, 12 Single + family, 14 Single, 15 Single, 16 Single, 18 Single,
        20 Single + family, 16 Columns(64), 16 Extension(64), 15 Extension(100);
    BabyBear babybear: 12 Single + family, 15 Single, 17 Single, 20 Single + family,
        16 Columns(64), 16 Extension(64), 15 Extension(100), 19 Columns(3);
    KoalaBear koalabear: 12 Single, 17 Single, 20 Single, 16 Columns(64), 16 Extension(64);
    Bn254 bn254: 12 Single, 14 Single, 16 Single;
};
