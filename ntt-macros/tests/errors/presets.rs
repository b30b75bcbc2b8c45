use ntt_macros::ntt;

mod two_presets { super::ntt!(ml_kem, ml_dsa); }
mod former_name { super::ntt!(kyber); }
mod with_value { super::ntt!(falcon = 1024); }

// The error is on the override that is at fault, not on the preset or a harmless neighbour.
mod other_q { super::ntt!(q = 7681, ml_kem, n = 512); }
mod other_n { super::ntt!(ml_dsa, q = 8380417, n = 128, layers = 7); }
mod other_variant { super::ntt!(ml_kem, cyclic); }
mod other_layers { super::ntt!(falcon, n = 1024, layers = 9); }
mod too_short { super::ntt!(ml_kem, n = 64); }
mod too_long { super::ntt!(falcon, n = 2048); }
mod no_root { super::ntt!(ml_dsa, q = 257); }
mod own_root { super::ntt!(ml_kem, root = 3); }

fn main() {}
