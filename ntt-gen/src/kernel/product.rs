//! `multiply` with no transform of its own: modulo q itself if it has the roots, or else over the
//! integers, modulo auxiliary primes.

use num_bigint::BigUint;

use super::passes::Request;
use super::strategy::FIXED_BYTES;
use super::{Kernel, Passes, Strategy, grain, inner, on_heap, primes};
use crate::arith::wide::WeightedSum;
use crate::arith::{Range, narrowest_lane};
use crate::ir::{Lane, Operation, Primitive};
use crate::number::big::BigModulus;
use crate::plan::crt::{self, Term};
use crate::schedule::linear_plan::{Limits, transform_cost};
use crate::schedule::route::{Form, Shape};
use crate::schedule::terms::schoolbook_cost;
use crate::{Elem, GenerateError, Input, Spec, Variant};

/// Schoolbook products of longer blocks cost more than auxiliary primes do.
const LONGEST_BLOCK: usize = 8;
/// The fixed products of all primes together stay within the budget for tables up to this size.
const ALL_FIXED_BYTES: usize = 192 << 10;
/// A family's shorter transforms take as long as this one.
const SHORTEST: usize = 256;

pub(crate) struct Product {
    pub(crate) shape: Shape,
    pub(crate) primes: Vec<Prime>,
    pub(crate) combination: Combination,
    /// Whether the primes' products are linear, and their upper half must be folded into the ring.
    pub(crate) folds: bool,
    /// What is added to each word of a product over the integers, so that none is negative.
    pub(crate) offset: BigUint,
}

/// A modulus that has roots.
pub(crate) struct Prime {
    pub(crate) kernel: Kernel,
    pub(crate) passes: Option<Passes>,
}

/// The way from the primes' residues to q's.
pub(crate) enum Combination {
    /// The one modulus is q.
    Same,
    Lanes(Passes),
    /// For a q that no lanes suit. The operands go in as raw words.
    Limbs(WeightedSum),
}

impl Product {
    pub(super) fn new(spec: &Spec) -> Result<Self, GenerateError> {
        match direct_form(spec) {
            Some(form) => Self::direct(spec, form),
            None => Self::auxiliary(spec),
        }
    }

    fn direct(spec: &Spec, form: Form) -> Result<Self, GenerateError> {
        let mut own = inner_spec(spec, spec, spec.n, form);
        if let Form::Ring = form {
            own.coset = spec.coset.clone();
        }
        let sums = matches!(form, Form::Padded(length) if spec.variant != Variant::Linear || length < 2 * spec.n - 1);
        let requests = sums.then(Request::multiply_add).into_iter().collect();
        let shape = Shape {
            form,
            primes: 1,
            slots: 1,
            grain: grain(spec),
            lifts: matches!(form, Form::Padded(_)),
        };
        Ok(Self {
            shape,
            primes: vec![Prime::new(own, form, requests)?],
            combination: Combination::Same,
            folds: folds(spec, form),
            offset: BigUint::ZERO,
        })
    }

    fn auxiliary(spec: &Spec) -> Result<Self, GenerateError> {
        let (q, limbs) = (&spec.q, spec.q.limbs());
        let suits = |&lane: &Lane| lane.bits() >= spec.elem.bits() && Passes::suit(spec, lane);
        let lanes: Vec<_> = [Lane::W32, Lane::W64].into_iter().filter(suits).collect();
        let fits_ring =
            spec.variant != Variant::Linear && spec.n.is_power_of_two() && !spec.has_coset();
        let slots = if fits_ring { (2 * limbs - 1).next_power_of_two() } else { 2 * limbs - 1 };
        let words = spec.n * slots;

        // A coefficient is a sum of at most n·limbs products. In a negacyclic ring some are
        // subtracted, and adding the greatest sum leaves it no less than 0.
        let greatest = if lanes.is_empty() { u64::MAX.into() } else { q.minus_one() };
        let most = greatest.pow(2) * spec.n * limbs;
        let offset = if fits_ring && spec.variant == Variant::Negacyclic {
            most.clone()
        } else {
            BigUint::ZERO
        };
        let order = (2 * words).next_power_of_two() as u64;
        let (lane, moduli) = primes::choose(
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
        let form = if fits_ring {
            Form::Ring
        } else {
            linear_form(&over(moduli[0]), words, !spec.is_family, longest_fixed)
        };
        let prime = |i: usize| {
            let mut own = inner_spec(spec, &over(moduli[i]), words, form);
            own.is_family |= own.n > longest_fixed;
            let digit = Request::new(Primitive::Digit, |context| {
                crt::digit(context, &moduli[..i], &offset)
            });
            let sums = matches!(form, Form::Padded(length) if length < 2 * words - 1);
            let requests = [
                (i > 0 || offset != BigUint::ZERO).then_some(digit),
                sums.then(Request::multiply_add),
            ];
            Prime::new(own, form, requests.into_iter().flatten().collect())
        };
        let primes = (0..moduli.len()).map(prime).collect::<Result<Vec<_>, _>>()?;

        let (terms, constant) = terms(spec, &moduli, slots, folds(spec, form), &offset);
        let combination = if lanes.is_empty() {
            let weights = terms.into_iter().map(|term| term.weight).collect();
            Combination::Limbs(WeightedSum::new(q, primes::MOST_BITS, weights, constant))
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
        Ok(Self { shape, primes, combination, folds: folds(spec, form), offset })
    }

    /// Whether it only calls the inner kernel's `multiply`.
    pub(crate) fn delegates(&self) -> bool {
        matches!((&self.combination, self.shape.form), (Combination::Same, Form::Ring))
    }

    /// In words of the primes' kernels, at the longest length.
    pub(crate) fn scratch_length(&self, spec: &Spec) -> usize {
        if self.delegates() { 0 } else { self.shape.scratch([spec.n; 2]) }
    }

    /// Its own, and then that of one prime at a time.
    pub(crate) fn heap_bytes(&self, spec: &Spec) -> Vec<Option<usize>> {
        let inner = &self.primes[0].kernel;
        let of_inner = inner.operations.first().and_then(|&own| inner.heap_bytes(own));
        vec![on_heap(self.scratch_length(spec) * inner.spec.elem_bytes()), of_inner]
    }

    pub(crate) fn passes(&self) -> Vec<&Passes> {
        let own =
            if let Combination::Lanes(passes) = &self.combination { Some(passes) } else { None };
        self.primes.iter().filter_map(|prime| prime.passes.as_ref()).chain(own).collect()
    }
}

impl Prime {
    /// A wide modulus has the primitives of its schedule in place of passes.
    fn new(spec: Spec, form: Form, requests: Vec<Request>) -> Result<Self, GenerateError> {
        let passes = spec
            .q
            .word()
            .map_or(Ok(None), |q| Passes::new(&spec, narrowest_lane(q.0), &requests))?;
        let operations: &[_] =
            if let Form::Linear(_) = form { &[] } else { &[Operation::Multiply] };
        Ok(Self { kernel: Kernel::direct(spec, operations)?, passes })
    }
}

fn folds(spec: &Spec, form: Form) -> bool {
    spec.variant != Variant::Linear && !matches!(form, Form::Ring)
}

/// `None` if q lacks the roots for it.
fn direct_form(spec: &Spec) -> Option<Form> {
    let has_roots = |n: usize, variant| {
        let longest_block = if spec.is_family { 1 } else { LONGEST_BLOCK };
        inner::most_points(&spec.q, n, variant).is_some_and(|points| n / points <= longest_block)
    };
    if spec.variant != Variant::Linear && spec.n.is_power_of_two() {
        return has_roots(spec.n, spec.variant).then_some(Form::Ring);
    }
    let whole = (2 * spec.n - 1).next_power_of_two();
    let longest_fixed = match inner::most_points(&spec.q, whole, Variant::Cyclic)? == whole {
        true => Strategy(spec).lane_bytes().map_or(0, |bytes| FIXED_BYTES / bytes),
        false => usize::MAX,
    };
    let form = linear_form(spec, spec.n, !spec.is_family, longest_fixed);
    has_roots(if let Form::Padded(length) = form { length } else { whole }, Variant::Cyclic)
        .then_some(form)
}

/// For operands of `n` words modulo the q of `prime`.
fn linear_form(prime: &Spec, n: usize, is_one_length: bool, longest_fixed: usize) -> Form {
    let (needed, grain) = (2 * n - 1, grain(prime));
    let (whole, half) = (needed.next_power_of_two(), needed.next_power_of_two() / 2);
    let mended = || {
        schoolbook_cost(needed - half, needed - half, grain)
            .saturating_add(3 * transform_cost(half))
    };
    let length =
        if half >= 2 * grain && mended() < 3 * transform_cost(whole) { half } else { whole };
    if is_one_length && length <= longest_fixed {
        Form::Padded(length)
    } else {
        Form::Linear(Limits { shortest: SHORTEST.min(whole), grain })
    }
}

/// The kernel modulo the q of `prime` that has this `form`, for the product of `spec` in `n` words.
fn inner_spec(spec: &Spec, prime: &Spec, n: usize, form: Form) -> Spec {
    match form {
        Form::Ring => {
            Spec { is_family: spec.is_family, ..inner::transform(prime, n, spec.variant) }
        }
        Form::Padded(length) => inner::transform(prime, length, Variant::Cyclic),
        Form::Linear(_) => Spec {
            is_family: true,
            ..inner::transform(prime, (2 * n - 1).next_power_of_two(), Variant::Cyclic)
        },
    }
}

/// What each digit of each slot is worth, then those of the upper half if that `folds` over; and
/// the constant that takes the `offset` of each slot back.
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
    let least = if spec.elem.is_signed() { -1 << (spec.elem.bits() - 1) } else { 0 };
    let any = Range::below(1 << spec.elem.bits()).shifted(least);
    let mut requests =
        vec![Request::new(Primitive::Combine, |own| crt::combine(own, terms, constant))];
    if spec.input == Input::Any && spec.has_q() {
        requests.push(Request::new(Primitive::Reduce, move |own| crt::reduce(own, any)));
    }
    let passes =
        Passes::new(&inner::over(spec, spec.q.clone(), elem, spec.input), lane, &requests)?;
    Ok(passes.expect("there are requests"))
}
