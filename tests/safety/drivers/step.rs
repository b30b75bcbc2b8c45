//! What the driver `stepped` writes, and the test reads.

/// The inputs that it traces a call on, in order.
pub const INPUTS: [&str; 4] = ["zeros", "q - 1", "Elem::MAX", "random"];

/// The state before one instruction. One of all zeros ends a trace.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Step {
    /// In Linux's order: r8 to r15, rdi, rsi, rbp, rbx, rdx, rax, rcx, rsp.
    pub registers: [u64; 16],
    pub rip: u64,
    pub flags: u64,
    /// Where the program is loaded.
    pub base: u64,
    /// k0 to k7.
    pub masks: [u64; 8],
    /// From `rip` on.
    pub code: [u8; 16],
}
