//! Plans `multiply` for a kernel that has no transform in its API.
//!
//! If q has the roots, the product is taken modulo q. Otherwise it is taken over the integers:
//! modulo several auxiliary primes, whose residues Garner's algorithm recombines. A coefficient of
//! several limbs is first spread over several *slots*, by Kronecker substitution.

use ntt_ir::plan::{Combination, Passes, Prime, Product};
use ntt_ir::schedule::product::{Form, Shape};
use ntt_ir::{Lane, Primitive};
use ntt_spec::number::big::BigModulus;
use ntt_spec::{Elem, Function, Input, Spec, Variant};
use num_bigint::BigUint;

use super::form::{emphasis, folds, form_modulo_q, inner_spec, linear_form};
use super::passes::Request;
use super::strategy::FIXED_BYTES;
use super::{Emphasis, grain, inner, passes, power_of_two, primes};
use crate::GenerateError;
use crate::arith::Range;
use crate::arith::wide::weighted_sum;
use crate::codelet::crt::{self, Term};

/// The most bytes of lanes, over all primes, at which fixed products keep their tables in budget.
const ALL_FIXED_BYTES: usize = 192 << 10;

pub(super) fn plan(spec: &Spec) -> Result<Product, GenerateError> {
    match form_modulo_q(spec) {
        Some(form) => modulo_q(spec, form),
        None => over_the_integers(spec),
    }
}

fn modulo_q(spec: &Spec, form: Form) -> Result<Product, GenerateError> {
    let mut prime_spec = inner_spec(spec, spec, spec.n, form);
    if let Form::Ring = form {
        prime_spec.coset = spec.coset.clone();
    }
    let sums = form.wraps(spec.n) || (folds(spec, form) && matches!(form, Form::Padded(_)));
    let requests = sums.then(Request::multiply_add).into_iter().collect();
    let shape = Shape {
        form,
        primes: 1,
        slots: 1,
        grain: grain(spec),
        lifts: matches!(form, Form::Padded(_)),
    };
    Ok(Product {
        shape,
        primes: vec![plan_prime(prime_spec, form, emphasis(spec, &[]), requests)?],
        combination: Combination::Same,
        folds: folds(spec, form),
        offset: BigUint::ZERO,
    })
}

fn over_the_integers(spec: &Spec) -> Result<Product, GenerateError> {
    let (q, limbs) = (&spec.q, spec.q.limbs());
    let suits = |&lane: &Lane| lane.bits() >= spec.elem.bits() && spec.suits_lanes(lane.bits());
    let lanes: Vec<_> = [Lane::W32, Lane::W64].into_iter().filter(suits).collect();
    let fits_ring =
        spec.variant != Variant::Linear && spec.n.is_power_of_two() && !spec.has_coset();
    let slots = if fits_ring { (2 * limbs - 1).next_power_of_two() } else { 2 * limbs - 1 };
    let words = spec.n * slots;

    // A coefficient is a sum of at most n·limbs products. A negacyclic ring subtracts some of them,
    // so the largest possible sum is added as an offset to keep it from being negative.
    let greatest = if lanes.is_empty() { u64::MAX.into() } else { q.minus_one() };
    let most = greatest.pow(2) * spec.n * limbs;
    let offset =
        if fits_ring && spec.variant == Variant::Negacyclic { most.clone() } else { BigUint::ZERO };
    let order = (2 * words).next_power_of_two() as u64;
    let (lane, moduli) = primes::choose(
        spec,
        &(most + &offset),
        order,
        if lanes.is_empty() { &[Lane::W64] } else { &lanes },
    );

    let elem = if lane == Lane::W32 { Elem::U32 } else { Elem::U64 };
    let over = |p: u64| {
        inner::over(
            spec,
            BigModulus::new(p),
            elem,
            if greatest < p.into() { Input::Reduced } else { Input::Any },
        )
    };
    let longest_fixed = FIXED_BYTES.min(ALL_FIXED_BYTES / moduli.len()) / lane.bytes();
    let emphasis = emphasis(spec, &vec![lane; moduli.len()]);
    let form = if fits_ring {
        Form::Ring
    } else {
        linear_form(&over(moduli[0]), words, !spec.is_family, longest_fixed, emphasis)
    };
    let prime = |i: usize| {
        let mut prime_spec = inner_spec(spec, &over(moduli[i]), words, form);
        prime_spec.is_family |= prime_spec.n > longest_fixed;
        let digit =
            Request::new(Primitive::Digit, |context| crt::digit(context, &moduli[..i], &offset));

        let requests = [
            (i > 0 || offset != BigUint::ZERO).then_some(digit),
            form.wraps(words).then(Request::multiply_add),
        ];
        plan_prime(prime_spec, form, emphasis, requests.into_iter().flatten().collect())
    };
    let primes = (0..moduli.len()).map(prime).collect::<Result<Vec<_>, _>>()?;

    let (terms, constant) = terms(spec, &moduli, slots, folds(spec, form), &offset);
    let combination = if lanes.is_empty() {
        let weights = terms.into_iter().map(|term| term.weight).collect();
        Combination::Limbs(weighted_sum(q, primes::MOST_BITS, weights, constant))
    } else {
        Combination::Lanes(combining_passes(spec, lane, elem, &terms, &constant)?)
    };
    let shape = Shape {
        form,
        primes: primes.len(),
        slots,
        grain: grain(&primes[0].kernel.spec),
        lifts: true,
    };
    Ok(Product { shape, primes, combination, folds: folds(spec, form), offset })
}

/// Plans one prime's kernel and passes. A wide prime uses its schedule's primitives as the passes.
fn plan_prime(
    spec: Spec,
    form: Form,
    emphasis: Emphasis,
    requests: Vec<Request>,
) -> Result<Prime, GenerateError> {
    let passes = passes::in_narrowest_lanes(&spec, &requests)?;
    let functions = if let Form::Linear(_) = form { vec![] } else { vec![Function::Multiply] };
    Ok(Prime { kernel: power_of_two::plan(spec, functions, emphasis)?, passes })
}

/// The weight modulo q of each digit of each slot, followed by those of the upper half if the
/// product `folds`. Also gives the constant that cancels the `offset` in every slot.
fn terms(
    spec: &Spec,
    moduli: &[u64],
    slots: usize,
    folds: bool,
    offset: &BigUint,
) -> (Vec<Term>, BigUint) {
    let q = &spec.q;
    let of_slots = |first: BigUint| q.powers(first, BigUint::from(1u32) << 64u32).take(slots);
    let mut terms = Vec::new();
    for mut weight in [1u32.into()].into_iter().chain(folds.then(|| spec.wrap())) {
        for &prime in moduli {
            terms.extend(of_slots(weight.clone()).map(|weight| Term { prime, weight }));
            weight = q.mul(&weight, &prime.into());
        }
    }
    (terms, q.negate(&of_slots(offset.clone()).sum()))
}

fn combining_passes(
    spec: &Spec,
    lane: Lane,
    elem: Elem,
    terms: &[Term],
    constant: &BigUint,
) -> Result<Passes, GenerateError> {
    let any = Range::new(*spec.elem.values().start(), *spec.elem.values().end());
    let mut requests =
        vec![Request::new(Primitive::Combine, |context| crt::combine(context, terms, constant))];
    if spec.input == Input::Any && spec.has_q() {
        requests.push(Request::new(Primitive::Reduce, move |context| crt::reduce(context, any)));
    }
    let passes =
        passes::plan(&inner::over(spec, spec.q.clone(), elem, spec.input), lane, &requests)?;
    Ok(passes.expect("there are requests"))
}
