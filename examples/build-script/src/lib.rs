//! A kernel made by `build.rs`.

#![no_std]

include!(concat!(env!("OUT_DIR"), "/ring.rs"));

#[test]
fn it_multiplies() {
    let mut product = [0; N];
    multiply(&mut product, &[1, 2, 3, 4], &[5, 6, 7, 8]);
    assert_eq!(product, [7625, 7645, 2, 60]);
}
