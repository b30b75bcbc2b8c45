//! The root of the firmware that `.ci/cortex-m` measures. The linker is told which of its functions to keep.

#![no_std]

macro_rules! export {
    ($ring:ident: $($function:ident($($operand:ident),*)),+) => {$(
        const _: () = {
            use ntt_kernels::$ring::{self, Elem, N};

            #[unsafe(export_name = concat!(stringify!($ring), "_", stringify!($function)))]
            extern "C" fn call(out: &mut [Elem; N], $($operand: &[Elem; N]),*) {
                $ring::$function(out, $($operand),*);
            }
        };
    )+};
}

export!(ml_kem: forward(), inverse(), pointwise_mul(b), pointwise_mul_add(a, b), multiply(a, b));
export!(ml_dsa: forward(), inverse(), pointwise_mul(b), pointwise_mul_add(a, b), multiply(a, b));

#[panic_handler]
fn halt(_: &core::panic::PanicInfo) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
