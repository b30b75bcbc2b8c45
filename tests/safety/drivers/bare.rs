//! The root of a program with no operating system, which makes one call of a kernel and stops.
//!
//! The emulator leaves the number of the call and its operands at fixed addresses. `LIST` names a
//! file with those addresses, the kernels and the calls: see `cores/image.rs`.

#![no_std]
#![no_main]

use core::hint::black_box;
use core::slice;

/// A slice as what a function takes: an array, or in a family itself.
fn sized<S, T: TryFrom<S>>(slice: S) -> T {
    slice.try_into().ok().expect("n elements")
}

/// # Safety
///
/// Only one call may be made, and `E` must be made of integers.
unsafe fn operands<E>(lengths: [usize; 3]) -> [&'static mut [E]; 3] {
    // SAFETY: the emulator has filled so many elements at each address, and they do not overlap.
    [0, 1, 2]
        .map(|i| black_box(unsafe { slice::from_raw_parts_mut(OPERANDS[i] as *mut E, lengths[i]) }))
}

fn stop(status: u32) -> ! {
    loop {
        // SAFETY: the emulator has mapped this word, and stops when it is written.
        unsafe { (STATUS as *mut u32).write_volatile(status) };
    }
}

#[panic_handler]
fn on_panic(_: &core::panic::PanicInfo) -> ! {
    stop(PANICKED)
}

macro_rules! calls {
    (
        |$x:ident, $a:ident, $b:ident, $width:ident, $rows:ident| on $backend:literal
        $($module:ident::$function:ident $arguments:tt, $lengths:expr, $shape:expr;)+
    ) => {
        #[allow(unused_variables)]
        static CALLS: &[fn()] = &[$(|| {
            assert!($module::backend() == $backend);
            // SAFETY: `_start` makes one call, and a kernel's `Elem` is made of integers.
            let [$x, $a, $b] = unsafe { operands::<$module::Elem>($lengths) };
            let ($a, $b, [$width, $rows]): (&[_], &[_], [usize; 2]) = ($a, $b, black_box($shape));
            use $module::*;
            $function $arguments;
        }),+];
    };
}

include!(env!("LIST"));

#[unsafe(no_mangle)]
extern "C" fn _start() -> ! {
    // SAFETY: the emulator has written this word.
    CALLS[unsafe { (CALL_NUMBER as *const u32).read_volatile() } as usize]();
    stop(RETURNED)
}
