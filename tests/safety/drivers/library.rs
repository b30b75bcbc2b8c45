//! The root of the library that holds the kernels, each behind an interface of bytes.
//!
//! A static refers to every function, so they are all compiled here, at the library's opt-level.

use std::slice;
use std::sync::atomic::{AtomicU8, Ordering};

/// Which of a kernel's flags for its back ends may be set, when it first asks the CPU.
pub static ALLOWED: AtomicU8 = AtomicU8::new(0);

/// Takes `x`, `a`, `b`, `width` and `rows`.
type Function<E> = fn(&mut [E], &[E], &[E], usize, usize);

pub trait Kernel: Sync {
    fn backend(&self) -> &'static str;
    /// The bytes of `Q`, or of zero where q is where an element wraps.
    fn q(&self) -> &[u8];
    fn is_signed(&self) -> bool;
    fn position(&self, function: &str) -> Option<usize>;
    /// Calls the function at `position`.
    fn call(&self, position: usize, x: &mut [u8], a: &[u8], b: &[u8], width: usize, rows: usize);
}

/// `E` is an integer or an array of them.
struct Typed<E: 'static> {
    backend: fn() -> &'static str,
    q: E,
    functions: &'static [(&'static str, Function<E>)],
}

impl<E: Sync> Kernel for Typed<E> {
    fn backend(&self) -> &'static str {
        (self.backend)()
    }

    fn q(&self) -> &[u8] {
        // SAFETY: an `E` has no padding.
        unsafe { slice::from_raw_parts((&raw const self.q).cast(), size_of::<E>()) }
    }

    fn is_signed(&self) -> bool {
        std::any::type_name::<E>().starts_with('i')
    }

    fn position(&self, function: &str) -> Option<usize> {
        self.functions.iter().position(|&(name, _)| name == function)
    }

    fn call(&self, position: usize, x: &mut [u8], a: &[u8], b: &[u8], width: usize, rows: usize) {
        // SAFETY: any bytes are an `E`, and an `E` has no padding.
        let operands = unsafe { (x.align_to_mut(), a.align_to(), b.align_to()) };
        let (([], x, []), ([], a, []), ([], b, [])) = operands else { panic!("not aligned") };
        (self.functions[position].1)(x, a, b, width, rows);
    }
}

fn allowed() -> u8 {
    ALLOWED.load(Ordering::Relaxed)
}

/// A slice as what a function takes: an array, or in a family itself.
fn sized<S, T: TryFrom<S>>(slice: S) -> T {
    slice.try_into().ok().expect("n elements")
}

macro_rules! kernels {
    (
        |$x:ident, $a:ident, $b:ident, $width:ident, $rows:ident|
        $($module:ident, $q:expr, [$($function:ident $arguments:tt),+];)+
    ) => {
        $(mod $module;)+

        #[allow(unused_variables)]
        pub static KERNELS: &[&dyn Kernel] = &[$(&Typed::<$module::Elem> {
            backend: $module::backend,
            q: $q,
            functions: &[$((
                stringify!($function),
                |$x, $a, $b, $width, $rows| {
                    use $module::*;
                    $function $arguments
                },
            )),+],
        }),+];
    };
}

include!(env!("LIST"));
