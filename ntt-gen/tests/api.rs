//! Every public item, with its signature and traits. What is here must keep compiling.

#![allow(clippy::type_complexity, reason = "the types are what is tested")]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use ntt_gen::generic::{
    self, Multiplier, Ntt, WideMultiplier, WideNtt, bit_reverse, convolution, definition, recursive,
};
use ntt_gen::{
    Backend, Elem, Function, GenerateError, Input, Integer, Order, Spec, SpecBuilder, SpecError,
    Variant,
};

fn is_value<T: Clone + Debug + Send + Sync + 'static>() {}
fn is_key<T: Clone + Debug + Eq + Hash + Send + Sync + 'static>() {}
fn is_error<T: Clone + std::error::Error + Send + Sync + 'static>() {}
fn are_choices<T: Copy + Debug + Eq + Hash + Send + Sync + 'static>(_: &[T]) {}

#[test]
fn a_spec_is_parsed_printed_and_generated() {
    fn is_text<T: Display + FromStr<Err = SpecError>>() {}
    is_text::<Spec>();
    is_key::<Spec>();
    is_error::<SpecError>();
    is_error::<GenerateError>();
    #[cfg(feature = "source")]
    let _: fn(&Spec) -> Result<String, GenerateError> = ntt_gen::generate;
}

#[test]
fn each_name_in_a_spec_is_a_variant() {
    are_choices(&[Variant::Cyclic, Variant::Negacyclic, Variant::Linear]);
    are_choices(&[Order::default(), Order::Natural, Order::BitReversed]);
    are_choices(&[Input::default(), Input::Any, Input::Reduced]);
    are_choices(&[Elem::U16, Elem::U32, Elem::U64, Elem::I16, Elem::I32, Elem::I64]);
    are_choices(&[Backend::Portable, Backend::Avx2, Backend::Avx512, Backend::Avx512Ifma]);
    are_choices(&[Backend::Neon, Backend::Simd128]);
    are_choices(&[Function::Forward, Function::Inverse, Function::Multiply]);
    are_choices(&[Function::PointwiseMul, Function::PointwiseMulAdd]);
    are_choices(&[Function::ForwardColumns, Function::InverseColumns, Function::LdeColumns]);
    are_choices(&[Function::InterpolateColumns, Function::EvaluateColumns]);
    are_choices(&[Function::Add, Function::Sub, Function::Scale, Function::Dot]);
    are_choices(&[Function::Prepare, Function::PointwiseMulPrepared, Function::Automorphism]);
}

#[test]
fn the_builder_has_each_key() {
    type B = SpecBuilder;
    is_value::<B>();
    let _: fn(u64, usize, Variant) -> B = Spec::builder;
    let _: [fn() -> B; _] = [B::ml_kem, B::ml_dsa];
    let _: fn(usize) -> B = B::falcon;
    let _: [fn(B, bool) -> B; _] =
        [B::family, B::columns, B::multiply_only, B::threads, B::no_alloc];
    let _: [fn(B, Integer) -> B; _] = [B::root, B::generator, B::coset];
    let _: [fn(B, [u64; 4]) -> B; _] = [B::root, B::generator, B::coset];
    let _: fn(B) -> B = B::smallest_root;
    let _: fn(B, u32) -> B = B::layers;
    let _: fn(B, Order) -> B = B::order;
    let _: fn(B, Input) -> B = B::input;
    let _: fn(B, Elem) -> B = B::elem;
    let _: fn(B, Vec<Backend>) -> B = B::backends;
    let _: fn(B, Vec<Function>) -> B = B::functions;
    let _: fn(B) -> Result<Spec, SpecError> = B::build;
}

#[test]
fn any_integer_is_a_number() {
    macro_rules! convert {
        ($($integer:ty),*) => {
            $(let _: fn($integer) -> Integer = Integer::from;)*
        };
    }
    convert!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, [u64; 1], [u64; 12]);
    is_value::<Integer>();
}

type Made<T> = Result<T, generic::Error>;

#[test]
fn the_generic_transforms_have_one_face() {
    macro_rules! transform {
        ($ntt:ty, $elem:ty) => {
            is_value::<$ntt>();
            let _: fn($elem, usize, Variant) -> Made<$ntt> = <$ntt>::new;
            let _: fn($elem, usize, Variant, $elem) -> Made<$ntt> = <$ntt>::with_root;
            let _: fn($elem, usize, Variant, u32, $elem) -> Made<$ntt> = <$ntt>::incomplete;
            let _: [fn(&$ntt) -> $elem; _] = [<$ntt>::q, <$ntt>::root];
            let _: [fn(&$ntt) -> usize; _] = [<$ntt>::n, <$ntt>::block_length];
            let _: [fn(&$ntt, &mut [$elem]); _] = [<$ntt>::forward, <$ntt>::inverse];
            let _: fn(&$ntt, &mut [$elem], &[$elem]) = <$ntt>::pointwise_mul;
            let _: fn(&$ntt, &mut [$elem], &[$elem], &[$elem]) = <$ntt>::multiply;
        };
    }
    transform!(Ntt, u64);
    transform!(WideNtt<4>, [u64; 4]);
    let _: [fn(&Ntt, &mut [u64]); _] =
        [definition::forward, definition::inverse, recursive::forward, recursive::inverse];
    let _: fn(&mut [String]) = bit_reverse;
    is_error::<generic::Error>();
}

#[test]
fn the_generic_products_need_no_root() {
    macro_rules! multiplier {
        ($multiplier:ty, $modulus:ty, $elem:ty) => {
            is_value::<$multiplier>();
            let _: fn($modulus, usize, Variant) -> Made<$multiplier> = <$multiplier>::new;
            let _: fn(&$multiplier, &mut [$elem], &[$elem], &[$elem]) = <$multiplier>::multiply;
        };
    }
    multiplier!(Multiplier, u128, u64);
    multiplier!(WideMultiplier<4>, [u64; 4], [u64; 4]);
    let _: [fn(u64, &[u64], &[u64]) -> Made<Vec<u64>>; _] =
        [convolution::linear, convolution::cyclic, convolution::negacyclic];
}
