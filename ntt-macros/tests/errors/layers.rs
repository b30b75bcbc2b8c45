use ntt_macros::ntt;

mod too_many { super::ntt!(q = 7681, n = 256, negacyclic, layers = 9); }
mod negative { super::ntt!(q = 7681, n = 256, negacyclic, layers = -1); }
mod needed { super::ntt!(q = 3329, n = 256, negacyclic); }
mod no_root { super::ntt!(q = 3329, n = 1024, negacyclic, layers = 8); }
mod no_root_for_any { super::ntt!(q = 10^9 + 7, n = 256, negacyclic, layers = 1); }
mod complete_root { super::ntt!(q = 7681, n = 256, negacyclic, layers = 7, root = 62); }

fn main() {}
