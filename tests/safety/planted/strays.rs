//! A kernel whose functions each break one rule of memory. They are unsound on purpose.

use std::hint::black_box;

pub type Elem = u16;
pub const Q: Elem = 7681;

pub fn backend() -> &'static str {
    "portable"
}

fn read(at: *const Elem) {
    // SAFETY: none; this is the fault to find.
    unsafe { black_box(at).read_volatile() };
}

fn write(at: *const Elem) {
    // SAFETY: none; this is the fault to find. The value stays, so ordinary memory is not harmed.
    unsafe { black_box(at.cast_mut()).write_volatile(at.read_volatile()) };
}

pub fn stays_within(x: &mut [Elem], a: &[Elem]) {
    x.copy_from_slice(&black_box(a.to_vec()));
}

pub fn overruns_result(x: &mut [Elem], _: &[Elem]) {
    write(x.as_mut_ptr_range().end);
}

pub fn underruns_result(x: &mut [Elem], _: &[Elem]) {
    write(x.as_mut_ptr().wrapping_sub(1));
}

pub fn overruns_operand(_: &mut [Elem], a: &[Elem]) {
    read(a.as_ptr_range().end);
}

pub fn underruns_operand(_: &mut [Elem], a: &[Elem]) {
    read(a.as_ptr().wrapping_sub(1));
}

pub fn overruns_scratch(_: &mut [Elem], a: &[Elem]) {
    read(black_box(a.to_vec()).as_ptr_range().end);
}

pub fn underruns_scratch(_: &mut [Elem], a: &[Elem]) {
    read(black_box(a.to_vec()).as_ptr().wrapping_sub(1));
}

pub fn writes_operand(_: &mut [Elem], a: &[Elem]) {
    write(a.as_ptr());
}

/// No guard can be next to a start that is not aligned.
pub fn underruns_unaligned(x: &mut [Elem], _: &[Elem]) {
    if !x.as_ptr().addr().is_multiple_of(8) {
        // SAFETY: none; this is the fault to find. Ordinary memory is aligned, and so not harmed.
        unsafe { x.as_mut_ptr().wrapping_sub(1).write_volatile(0) };
    }
}

pub fn depends_on_place(x: &mut [Elem], _: &[Elem]) {
    x[0] = (x.as_ptr().addr() % 8) as Elem;
}
