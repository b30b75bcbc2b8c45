//! Checked-in kernels.

#![no_std]
