use ntt_macros::ntt;

mod empty { super::ntt!(); }
mod no_length { super::ntt!(q = 7681, cyclic); }
mod no_variant { super::ntt!(q = 7681, n = 256); }
mod no_comma { super::ntt!(q = 7681 n = 256, cyclic); }
mod no_equals { super::ntt!(q: 7681, n = 256, cyclic); }
mod no_value { super::ntt!(cyclic, n = 256, q =); }
mod no_list { super::ntt!(q = 7681, n = 256, cyclic, backends = avx2); }
mod flag_with_value { super::ntt!(q = 7681, n = 256, cyclic, no_alloc = false); }
mod repeated_key { super::ntt!(q = 7681, n = 256, cyclic, Q = 7681); }
mod two_variants { super::ntt!(q = 7681, n = 256, cyclic, negacyclic); }

mod key_typo { super::ntt!(q = 7681, n = 256, negacylic); }
mod key_synonym { super::ntt!(modulus = 7681, n = 256, cyclic); }
mod key_unknown { super::ntt!(q = 7681, n = 256, cyclic, fast); }
mod key_planned { super::ntt!(q = 7681, n = 256, cyclic, multiply_only); }
mod value_alone { super::ntt!(q = 7681, n = 256, cyclic, bit_reversed); }
mod value_typo { super::ntt!(q = 7681, n = 256, cyclic, order = bitreversed); }
mod value_unknown { super::ntt!(q = 7681, n = 256, cyclic, elem = u128); }
mod value_unknown_backend { super::ntt!(q = 7681, n = 256, cyclic, backends = [avx2, sve]); }
mod family { super::ntt!(q = 7681, n = ..256, cyclic); }

mod constant_q { super::ntt!(q = Q, n = 256, cyclic); }
mod constant_n { super::ntt!(q = 7681, n = N, cyclic); }
mod string { super::ntt!(q = "7681", n = 256, cyclic); }
mod float { super::ntt!(q = 1e9 + 7, n = 2, cyclic); }
mod division { super::ntt!(q = 7681, n = 512 / 2, cyclic); }
mod shift_then_sum { super::ntt!(q = 1 << 16 + 1, n = 256, cyclic); }
mod sum_then_shift { super::ntt!(q = 1 + 1 << 16, n = 256, cyclic); }
mod negative_power { super::ntt!(q = 7681, n = 2^-1, cyclic); }
mod tower { super::ntt!(q = 9^9^9^9, n = 256, cyclic); }
mod long_shift { super::ntt!(q = 7681, n = 1 << 99999999999, cyclic); }
mod wide_product { super::ntt!(q = 1 + 2^2000 * 2^2000, n = 256, cyclic); }

fn main() {}
