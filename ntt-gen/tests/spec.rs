//! What a valid spec means, as text and through the builder.

use ntt_gen::{Backend, Elem, Input, Order, Spec, Variant};

#[track_caller]
fn parse(text: &str) -> Spec {
    text.parse().unwrap_or_else(|error| panic!("{text:?}: {error}"))
}

#[track_caller]
fn assert_same(left: &str, right: &str) {
    assert_eq!(parse(left), parse(right), "{left:?} and {right:?}");
}

#[test]
fn numbers_are_read_as_in_rust_or_a_paper() {
    let cases: [(u64, &[&str]); 6] = [
        (7681, &["0x1e01", "0X1E01", "7_681u32", "0o17001", "0b1_1110_0000_0001_usize", "007681"]),
        (7681, &["15 * 2^9 + 1", "(15 << 9) + 1", "(3 * 5 << 4 << 5) + 1", "2^13 - 2^9 - -1"]),
        (257, &["2^2^3 + 1", "(2^2)^4 + 1", "-2^2 + 261", "(-2)^2 + 253", "(1 << 2^3) + 0^0"]),
        (2_013_265_921, &["15 * 2**27 + 1", "15 * 2 * *27 + 1", "15·2^27 + 1", "BabyBear"]),
        (2_130_706_433, &["2^31 \u{2212} 2^24 + 1", "koalabear", "2^2047 - 2^2047 + 0x7f000001"]),
        (18_446_744_069_414_584_321, &["2^64 - 2^32 + 1", "GOLDILOCKS"]),
    ];
    for (q, spellings) in cases {
        let expected = Spec::builder(q, 4, Variant::Cyclic).build().unwrap();
        for spelling in spellings {
            assert_eq!(parse(&format!("q = {spelling}, n = 4, cyclic")), expected, "{spelling}");
        }
    }
}

#[test]
fn layout_does_not_matter() {
    let brackets = "(".repeat(20_000);
    for text in [
        "NegaCyclic,N=256,Q=7681,",
        "\u{feff}q = 7681,\r\nn\u{a0}=\u{202f}256, // the length\r\nnegacyclic\r\n",
        "//! ψ\nq = /* a /* nested */ \" */ 7681, /// b\n n = 256, /**/ negacyclic // c",
        &format!("q = 7681, /* {brackets} */ n = 256, negacyclic // {brackets}"),
    ] {
        assert_same(text, "q = 7681, n = 256, negacyclic");
    }
}

#[test]
fn the_default_root_is_the_published_one() {
    for (ring, root) in [
        ("q = 7681, n = 4, cyclic", "3383"),
        ("q = 7681, n = 4, negacyclic", "1925"),
        ("q = goldilocks, n = 4, cyclic", "2^48"),
        ("q = babybear, n = 2^16, cyclic", "1421947380"),
        ("q = 2, n = 1, cyclic", "1"),
        ("q = 3, n = 1, negacyclic", "2"),
    ] {
        assert_same(ring, &format!("{ring}, root = {root}"));
    }
}

#[test]
fn roots_and_generators_stand_for_their_residues() {
    let ring = "q = 7681, n = 4, negacyclic";
    for (choice, root) in [
        ("root = smallest", 1213),
        ("root = -1925", 7681 - 1925),
        ("root = 1213 + 7681^9", 1213),
        ("generator = 17 - 7681", 1925),
        // Not primitive, because 3 divides q − 1.
        ("generator = 17^3", 6468),
    ] {
        assert_same(&format!("{ring}, {choice}"), &format!("{ring}, root = {root}"));
    }
}

#[test]
fn the_canonical_line_leaves_out_defaults() {
    let line = "q = 7681, n = 4, cyclic";
    let defaults = "order = natural, generator = 17, input = any, elem = u16";
    assert_eq!(parse(&format!("{defaults}, {line}")).to_string(), line);

    let options = "no_alloc, backends = [AVX512, avx2,], elem = u64, input = reduced, \
                   root = -3383, order = bit_reversed";
    assert_eq!(
        parse(&format!("{options}, {line}")).to_string(),
        "q = 7681, n = 4, cyclic, order = bit_reversed, root = 4298, input = reduced, elem = u64, \
         backends = [portable, avx2, avx512], no_alloc",
    );
}

#[test]
fn the_default_elem_is_the_narrowest() {
    for (q, elem) in [("65521", "u16"), ("65537", "u32"), ("2^32 - 5", "u32"), ("2^32 + 15", "u64")]
    {
        let ring = format!("q = {q}, n = 2, cyclic");
        assert_same(&ring, &format!("{ring}, elem = {elem}"));
    }
}

#[test]
fn the_builder_sets_every_key() {
    let builder = Spec::builder(7681, 4, Variant::Negacyclic);
    for (built, entry) in [
        (builder.clone().order(Order::BitReversed), "order = bit_reversed"),
        (builder.clone().root(-1925), "root = -1925"),
        (builder.clone().root(0).smallest_root(), "root = smallest"),
        (builder.clone().generator(4913_u128), "generator = 4913"),
        (builder.clone().input(Input::Reduced), "input = reduced"),
        (builder.clone().elem(Elem::U32), "elem = u32"),
        (builder.clone().backends([Backend::Avx2]), "backends = [avx2, portable]"),
        (builder.clone().backends([]), "backends = [portable]"),
        (builder.clone().no_alloc(true), "no_alloc"),
    ] {
        let built = built.build().unwrap();
        assert_eq!(built, parse(&format!("q = 7681, n = 4, negacyclic, {entry}")));
        assert_ne!(built, builder.clone().build().unwrap(), "{entry}");
        assert_eq!(built, parse(&built.to_string()));
    }
}

#[test]
fn exactly_the_rings_with_a_root_are_accepted() {
    for q in 0..700_usize {
        let is_prime = q >= 2 && (2..q).all(|d| q % d != 0);
        for n in (0..8).map(|log_n| 1 << log_n) {
            for (variant, order) in [(Variant::Cyclic, n), (Variant::Negacyclic, 2 * n)] {
                let spec = Spec::builder(q, n, variant).smallest_root().build();
                assert_eq!(spec.is_ok(), is_prime && (q - 1) % order == 0, "{q} {n} {variant:?}");
                if let Ok(spec) = spec {
                    assert_eq!(parse(&spec.to_string()), spec);
                }
            }
        }
    }
}
