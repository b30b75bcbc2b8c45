use ntt_macros::ntt;

mod q_too_small { super::ntt!(q = 1, n = 1, cyclic); }
mod q_wide { super::ntt!(q = 2^255 - 19, n = 8, cyclic); }
mod q_composite { super::ntt!(q = 7683, n = 256, negacyclic); }
mod n_zero { super::ntt!(q = 7681, n = 0, cyclic); }
mod n_uneven { super::ntt!(q = 7681, n = ..=384, cyclic); }
mod n_long { super::ntt!(q = goldilocks, n = 1 << 29, cyclic); }

mod no_root { super::ntt!(q = 10^9 + 7, n = 1024, cyclic); }
mod no_root_at_any_length { super::ntt!(q = 2, n = 1, negacyclic); }
mod generator_as_root { super::ntt!(q = 998244353, n = 4, cyclic, root = 3); }
mod root_as_generator { super::ntt!(q = 7681, n = 4, negacyclic, generator = 1925); }
mod zero_root { super::ntt!(q = 7681, n = 4, cyclic, root = 7681); }
mod root_and_generator { super::ntt!(q = 7681, n = 4, cyclic, root = 3383, generator = 17); }

mod narrow_elem { super::ntt!(q = 65537, n = 256, cyclic, elem = u16); }
mod narrow_signed_elem { super::ntt!(q = 40961, n = 256, cyclic, elem = i16); }
mod no_signed_elem { super::ntt!(q = goldilocks, n = 256, cyclic, elem = i64); }
mod repeated_backend { super::ntt!(q = 7681, n = 256, cyclic, backends = [avx2, avx2]); }

// The messages show which values came through the fragments.
macro_rules! ring {
    ($(#[$doc:meta])* $key:ident: $q:expr, $log_n:expr, $variant:expr, $elem:ty) => {
        super::ntt!($(#[$doc])* $key = $q, n = 2^$log_n, $variant, elem = $elem);
    };
}
mod forwarded_goldilocks { ring!(/** Skipped. */ q: 2^64 - 2^32 + 1, 8, cyclic, u32); }
mod forwarded_babybear { ring!(Q: 15 * 2 * *27 + 1, 4 + 4, Cyclic, u16); }
mod forwarded_composite { ring!(q: 2^32 + 1, 1 + 2, cyclic, u64); }

fn main() {}
