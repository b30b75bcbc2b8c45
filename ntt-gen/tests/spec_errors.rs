//! The messages that a bad spec gets. `ntt-macros/tests/errors.rs` pins their full text and spans.

use std::error::Error;

use ntt_gen::{Elem, Spec, Variant};

/// The message, which must be one short and printable line.
#[track_caller]
fn refusal(text: &str) -> String {
    let message = text.parse::<Spec>().expect_err("the spec is bad").to_string();
    assert!(message.len() < 500 && !message.contains(char::is_control), "{message:?}");
    message
}

#[track_caller]
fn assert_refused(text: &str, phrase: &str) {
    let message = refusal(text);
    assert!(message.contains(phrase), "{message:?} lacks {phrase:?}");
}

/// The entries for `key` that `message` offers in backquotes.
fn offers<'a>(message: &'a str, key: &str) -> Vec<&'a str> {
    let quoted = message.split('`').skip(1).step_by(2);
    quoted.filter(|entry| entry.starts_with(&format!("{key} = "))).collect()
}

#[test]
fn the_error_works_with_the_question_mark() {
    fn build_script() -> Result<Spec, Box<dyn Error + Send + Sync>> {
        Ok("".parse()?)
    }
    let printed = format!("{:?}", build_script().unwrap_err());
    assert_eq!(printed, "SpecError(the modulus is missing: add `q`, as in `q = 7681`)");
}

#[test]
fn the_builder_gives_the_same_words() {
    let builder = |q: i128, n| Spec::builder(q, n, Variant::Cyclic);
    for (built, text) in [
        (builder(-7, 2), "q = -7, n = 2"),
        (builder(1 << 64, 2), "q = 2^64, n = 2"),
        (builder(17, 0), "q = 17, n = 0"),
        (builder(17, 32), "q = 17, n = 32"),
        (builder(17, 4).layers(3), "q = 17, n = 4, layers = 3"),
        (builder(17, 4).root(3), "q = 17, n = 4, root = 3"),
        (builder(17, 4).root(4).generator(3), "q = 17, n = 4, root = 4, generator = 3"),
        (builder(65537, 4).elem(Elem::U16), "q = 65537, n = 4, elem = u16"),
    ] {
        assert_eq!(built.build().unwrap_err().to_string(), refusal(&format!("{text}, cyclic")));
    }
}

#[test]
fn every_offered_ring_works() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..300 {
        let q = (random.u64(..) >> random.u32(..63)).max(3) | 1;
        let (q, n) = (format!("q = {q}"), format!("n = {}", 1 << random.u32(..=28)));
        let variant = random.choice(["cyclic", "negacyclic"]).unwrap();
        let parse = |q: &str, n: &str| format!("{q}, {n}, {variant}").parse::<Spec>();
        let Err(error) = parse(&q, &n) else { continue };
        let message = error.to_string();

        assert!(!offers(&message, "q").is_empty(), "{message}");
        for offer in offers(&message, "q") {
            assert!(parse(offer, &n).is_ok(), "{message}");
        }
        let with_layers = |layers: &str| parse(&q, &format!("{n}, {layers}"));
        let layers = offers(&message, "layers");
        assert_eq!(!layers.is_empty(), with_layers("layers = 1").is_ok(), "{message}");
        for offer in layers {
            assert!(with_layers(offer).is_ok(), "{message}");
            assert!(with_layers(&format!("{offer} + 1")).is_err(), "{message}");
        }
        for offer in offers(&message, "n") {
            assert!(parse(&q, offer).is_ok(), "{message}");
            assert!(parse(&q, &format!("{offer} * 2")).is_err(), "{message}");
        }
    }
}

#[test]
fn every_offered_root_works() {
    for choice in (-1..100).flat_map(|x| [format!("root = {x}"), format!("generator = {x}")]) {
        let parse = |choice: &str| format!("q = 97, n = 8, cyclic, {choice}").parse::<Spec>();
        let Err(error) = parse(&choice) else { continue };
        let message = error.to_string();
        let offered = [offers(&message, "root"), offers(&message, "generator")].concat();
        assert!(!offered.is_empty() && offered.iter().all(|fix| parse(fix).is_ok()), "{message}");
    }
}

#[test]
fn the_keys_for_provers_name_their_limits() {
    for (text, phrase) in [
        ("q = goldilocks, n = 2^29, cyclic", "from 1 to 2^28"),
        ("q = goldilocks, n = ..2^20, cyclic", "`n = ..=2^20`"),
        ("q = koalabear, n = ..=2^25, cyclic", "`n = ..=16777216`"),
        ("q = goldilocks, n = ..=256, cyclic, layers = 7", "a family's transforms are complete"),
        ("ml_kem, n = ..=256", "a family's transforms are complete"),
        ("q = goldilocks, n = ..=256, cyclic, root = smallest", "least roots"),
        ("q = goldilocks, n = 2^25, cyclic, root = smallest", "only up to n = 2^24: give"),
        ("q = bn254, n = 2^18, cyclic, root = smallest", "2^17 for a q above 2^64"),
        ("q = 7681, n = 4, negacyclic, coset = 3", "use `cyclic`"),
        ("q = 7681, n = 4, cyclic, coset = 2 * 7681", "`coset = 17`"),
        ("q = bn254, n = 4, cyclic, elem = u64", "`[u64; 4]`"),
        ("q = bn254, n = 64, cyclic, root = 5", "`generator = 5`"),
        ("q = bn254, n = 64, cyclic, generator = 4", "has order 16"),
        (
            "q = bn254, n = 8, cyclic, generator = 4",
            "modulo 21888242871839275222...98204186575808495617",
        ),
        ("q = 2^64, n = 4, cyclic", "`q = 18446744073709551629`"),
        ("q = bn254, n = 2^28, negacyclic", "`n = 134217728`"),
    ] {
        assert_refused(text, phrase);
    }
    assert!(!refusal("falcon, n = ..=2048").contains("smallest"));
}

#[test]
fn the_keys_for_any_ring_name_their_limits() {
    for (text, phrase) in [
        ("q = 10^9 + 7, n = 1024, cyclic", "`multiply_only`"),
        ("q = 8192, n = 256, negacyclic", "512 does not divide 2 - 1, and 2 divides q"),
        ("q = 7, n = 3, cyclic, order = bit_reversed", "there are 3: use `order = natural`"),
        ("q = 3457, n = 576, cyclic, order = bit_reversed", "`layers = 6`"),
        ("q = 3457, n = 576, cyclic, layers = 7", "use 0 to 6"),
        ("q = goldilocks, n = ..=100, cyclic", "`n = ..=128` or `n = 100`"),
        ("q = 65, n = 4, cyclic, root = 14", "has order 2"),
        (
            "q = 65, n = 4, cyclic, root = 12",
            "not principal: its power 2 is already 1 modulo the factor 13",
        ),
        ("q = 65, n = 4, cyclic, root = 5", "shares the factor 5"),
        ("q = 65, n = 2, cyclic, generator = 5", "`root = 64`"),
        ("q = 65, n = 4, cyclic, coset = 26", "shares the factor 13"),
        ("q = 65, n = 4, cyclic, root = smallest", "a prime or its power"),
        ("q = 2^128 + 1, n = 4, cyclic", "give it with `root =`"),
        ("q = 2^128 + 1, n = 4, cyclic, generator = 3", "give it with `root =`"),
        ("q = 2^128 + 1, n = 4, cyclic, root = 2", "has order 256"),
        ("q = 7681, n = 4, linear, root = 3383", "with `linear` there is none"),
        ("q = 7681, n = 4, cyclic, multiply_only, columns", "`columns` is about the transform"),
        ("q = 7681, n = 4, linear, coset = 3", "use `cyclic`"),
        ("q = 2^32, n = ..=4, cyclic, multiply_only, coset = 3", "give one length"),
        ("q = 2^31, n = 4, linear, elem = i32", "`elem = i64`"),
    ] {
        assert_refused(text, phrase);
    }
}

#[test]
fn specs_for_any_ring_display_as_they_are_read() {
    for text in [
        "q = 18446744073709551616, n = ..=100, linear",
        "q = 8192, n = 256, negacyclic, multiply_only, input = reduced",
        "q = 7681, n = 768, negacyclic, layers = 7, order = bit_reversed",
        "q = 340282366920938463463374607431768211457, n = 128, negacyclic, root = 2",
        "q = 7, n = 3, cyclic, root = 4",
    ] {
        assert_eq!(text.parse::<Spec>().unwrap().to_string(), text);
    }
    let built = Spec::builder(3329, 256, Variant::Negacyclic).multiply_only(true).build();
    assert_eq!(built.unwrap(), "ml_kem, multiply_only".parse().unwrap());
}

/// Stored data depends on these. The composites' were found by a search over all residues.
#[test]
fn default_roots_of_any_ring_stay() {
    for (ring, root) in [
        ("q = 7, n = 3", 2),
        ("q = 65, n = 4", 47),
        ("q = 343, n = 6", 325),
        ("q = 6253, n = 12", 3967),
    ] {
        let parse = |more: String| format!("{ring}, cyclic{more}").parse::<Spec>().unwrap();
        assert_eq!(parse(String::new()), parse(format!(", root = {root}")));
    }
}

#[test]
fn every_offered_wide_prime_works() {
    for q in ["2^127 - 1", "2^128 + 3", "2^255 - 19"] {
        let message = refusal(&format!("q = {q}, n = 1024, cyclic"));
        let offered = message.split('`').skip(1).filter_map(|entry| entry.strip_prefix("q "));
        let works = |change| format!("q = {q} {change}, n = 1024, cyclic").parse::<Spec>().is_ok();
        assert_eq!(offered.map(works).collect::<Vec<_>>(), [true; 2], "{message}");
    }
}

#[test]
fn the_ring_of_ml_kem_is_pointed_to_its_preset() {
    assert_refused("q = 3329, n = 256, negacyclic", "`ml_kem`");
    assert_refused("q = 3329, n = 256, negacyclic", "`layers = 7`");
    for other in
        ["q = 3329, n = 512, negacyclic", "q = 3329, n = 512, cyclic", "ml_kem, layers = 8"]
    {
        assert!(!refusal(other).contains("ml_kem"), "{other}");
    }
}

#[test]
fn given_layers_are_not_offered_a_shorter_length() {
    let message = refusal("q = 3329, n = 256, negacyclic, layers = 8");
    assert_eq!(offers(&message, "layers"), ["layers = 7"]);
    assert!(offers(&message, "n").is_empty(), "{message}");
}

#[test]
fn an_override_that_the_root_does_not_fit_is_offered_roots_that_do() {
    for spec in [
        "ml_kem, layers = 6",
        "ml_kem, cyclic",
        "ml_kem, q = 7681",
        "ml_dsa, n = 128",
        "ml_dsa, n = 512",
        "falcon, layers = 8",
        "falcon, n = 2048",
        "falcon, n = 2048, layers = 10",
        "falcon, q = 7, n = 1",
    ] {
        let message = refusal(spec);
        assert!(message.starts_with("the root of `"), "{message}");
        assert_eq!(offers(&message, "root").len(), 2, "{message}");
        for offer in offers(&message, "root") {
            assert!(format!("{spec}, {offer}").parse::<Spec>().is_ok(), "{message}");
        }
    }
}

#[test]
fn other_names_lead_to_ours() {
    for (text, meant) in [
        ("Kyber", "ml_kem"),
        ("mlkem", "ml_kem"),
        ("dilithium", "ml_dsa"),
        ("fn_dsa", "falcon"),
        ("levels = 7", "layers"),
        ("i16", "elem = i16"),
        ("backends = [avx512ifma]", "avx512_ifma"),
    ] {
        assert_refused(text, &format!("did you mean `{meant}`?"));
    }
}

#[test]
fn huge_input_is_refused_without_being_evaluated() {
    let million = |piece: &str| piece.repeat(1_000_000);
    for (q, phrase) in [
        ("9^9^9^9".to_owned(), "too large"),
        ("1 << 99999999999".to_owned(), "too large"),
        ("(2^2047)^2047".to_owned(), "too large"),
        ("2^2047 * 2 * 0".to_owned(), "too large"),
        ("2^768".to_owned(), "too large"),
        (million("9"), "too large"),
        (million("x"), "unknown field"),
        (million("1^") + "1", "too long"),
        (million("- ") + "1", "too long"),
        (million("9 * ") + "1", "too long"),
        (format!("\"{}\"", million("(")), "expected a number"),
        ("(".repeat(20_000) + "17" + &")".repeat(20_000), "nested"),
        ("[".repeat(20_000), "nested"),
        (million("/*"), "never ends"),
    ] {
        assert_refused(&format!("n = 2, cyclic, q = {q}"), phrase);
    }
}

#[test]
fn the_largest_accepted_input_fits_a_small_stack() {
    let deepest = "-(1^1 * ".repeat(64) + "17" + &")".repeat(64);
    let tallest = "17".to_owned() + &"^1".repeat(1000);
    let most_signs = "- ".repeat(2000) + "17";
    for q in [deepest, tallest, most_signs] {
        let parse = move || format!("q = {q}, n = 2, cyclic").parse::<Spec>();
        let thread = std::thread::Builder::new().stack_size(256 << 10).spawn(parse).unwrap();
        assert_eq!(thread.join().unwrap().unwrap().to_string(), "q = 17, n = 2, cyclic");
    }
}

#[test]
fn faults_that_only_text_can_have_are_named() {
    for (text, phrase) in [
        ("q = 2⁶⁴", "'⁶' (U+2076) at line 1, column 6"),
        ("q = 17,\r\nn = \u{200b}4", "(U+200B) at line 2, column 5"),
        ("q = \u{1b}[2J", "(U+001B)"),
        ("q = \"\u{1b}\n\u{202e}", r#"`"\u{1b}\n\u{202e}`"#),
        ("q = (17", "expected `)`, found the end"),
        ("q = 17)", "found `)`"),
        ("q = 0x", "`0x` is not an integer"),
        ("q = 0b12", "`0b12` is not an integer"),
        ("q = 7.5", "`7.5` is not an integer"),
        ("backends = [avx2", "expected `,` or `]`"),
    ] {
        assert_refused(text, phrase);
    }
}

#[test]
fn a_damaged_spec_never_panics() {
    let intact = "q = ( 15 << 9 ) + 1 , n = 2 ^ 8 , negacyclic , root = - 62 , backends = [ avx2 ]";
    let intact: Vec<_> = intact.split(' ').collect();
    let strays =
        ["", "0", "*", "..=", "\"", "/*", "//", "é", "generator", "layers", "falcon", "2047"];
    let pieces = [&intact[..], &strays].concat();

    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..20_000 {
        let mut damaged = intact.clone();
        for _ in 0..random.usize(1..4) {
            damaged[random.usize(..intact.len())] = random.choice(&pieces).unwrap();
        }
        if let Ok(spec) = damaged.join(" ").parse::<Spec>() {
            assert_eq!(spec.to_string().parse::<Spec>().unwrap(), spec);
        }
    }
}

#[test]
fn a_list_of_functions_must_suit_the_ring() {
    for (text, phrase) in [
        ("ml_kem, functions = []", "nothing to do"),
        ("ml_kem, functions = [backend]", "nothing to do"),
        ("ml_kem, functions = forward", "a list as in `functions = [forward, inverse]`"),
        ("ml_kem, functions = [foward]", "did you mean `forward`?"),
        ("ml_kem, functions = [inverse, Inverse]", "`inverse` is listed twice"),
        ("ml_kem, forward", "did you mean `functions = [forward]`?"),
        ("ml_kem, multiply_only, functions = [inverse]", "with `multiply_only` there is none"),
        ("q = 7, n = 4, linear, functions = [forward_columns]", "with `linear` there is none"),
        ("q = 17, n = 4, cyclic, functions = [lde_columns]", "only a cyclic family"),
        ("q = 17, n = ..=4, negacyclic, functions = [evaluate_columns]", "only a cyclic family"),
        ("ml_kem, multiply_only, functions = [add, dot]", "`dot` needs a transform"),
        ("ml_kem, functions = [prepare]", "without `pointwise_mul_prepared`: list both"),
        ("ml_kem, functions = [pointwise_mul_prepared]", "without `prepare`: list both"),
        ("ml_kem, functions = [automorphism]", "ends in blocks of 2"),
        ("q = 17, n = 4, cyclic, coset = 3, functions = [automorphism]", "outside the coset"),
        ("q = bn254, n = 4, cyclic, functions = [automorphism]", "add `input = reduced`"),
        ("q = 1000, n = 4, linear, functions = [scale]", "odd or a power of two"),
        ("q = 40000, n = 4, linear, functions = [add]", "use a wider `elem`"),
        ("q = bn254, n = 4, cyclic, functions = [scale]", "a q of at most 64 bits"),
    ] {
        assert_refused(text, phrase);
    }
}
