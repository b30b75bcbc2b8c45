//! Plans a complete transform whose length is not a power of two, by mixed-radix Cooley-Tukey.
//!
//! It starts with many short *base* transforms, whose length is the power of two in n, or 1 if that
//! is short. If n has large prime factors, the base is their product instead, and uses Rader's or
//! Bluestein's algorithm. Each remaining factor of n then gets one radix pass, which combines shorter
//! transforms into longer ones. Copies between the passes regroup the data, and pad it to whole
//! vectors.

use ntt_ir::Primitive;
use ntt_ir::plan::{Base, MixedRadix};
use ntt_ir::schedule::layout::Layout;
use ntt_spec::{Function, Input, Order, Spec, Variant};
use num_bigint::BigUint;

use super::passes::{self, Request};
use super::scratch::on_heap;
use super::strategy::FIXED_BYTES;
use super::{Emphasis, Strategy, bluestein, grain, inner, power_of_two, rader, wide_pass};
use crate::GenerateError;
use crate::codelet::mixed_radix::MixedPass;
use crate::ring::Direction;

/// Each of these factors gets a pass, however often it divides n. A pass takes about radix/2
/// products per element.
const SMALL_RADICES: [usize; 3] = [7, 5, 3];
/// One more prime factor up to this size also gets a pass.
const GREATEST_RADIX: usize = 17;
/// The shortest power of two that is worth a function call for each base transform.
const SHORTEST_BASE: usize = 16;
/// A unit holds at least this many grains where it can, so that little of it is padding.
const UNIT_GRAINS: usize = 8;

/// One pass, and its inverse.
struct Step {
    layout: Layout,
    forward: MixedPass,
    inverse: MixedPass,
}

pub(super) fn plan(spec: &Spec) -> Result<MixedRadix, GenerateError> {
    let (q, (base_length, radices)) = (&spec.q, factors(spec));
    let (first, ratio) = points(spec, spec.n / base_length);
    let base = match base_length {
        1 => Base::None,
        n if n.is_power_of_two() => {
            let (root, coset) =
                if spec.variant == Variant::Cyclic { (ratio, first) } else { (first, 1u32.into()) };
            let base_spec = Spec {
                multiply_only: false,
                points: n,
                root,
                coset,
                order: Order::Natural,
                ..inner::product(spec, n, spec.variant, spec.input)
            };
            Base::PowerOfTwo(power_of_two::plan(
                base_spec,
                vec![Function::Forward, Function::Inverse],
                Emphasis::Speed,
            )?)
        }
        n => {
            let product =
                |n| super::plan(&inner::product(spec, n, Variant::Cyclic, Input::Reduced));
            match rader::order(spec, n) {
                Some(order) => Base::Rader {
                    product: product(n - 1)?,
                    tables: Box::new(rader::tables(q, &order, &first, &ratio)),
                    order,
                },
                None => Base::Bluestein {
                    product: product(n)?,
                    chirps: Box::new(bluestein::chirps(q, n, &first, &ratio)),
                },
            }
        }
    };
    let steps = steps(spec, base_length, &radices);
    let mut requests = vec![Request::multiply(), Request::multiply_add()];
    for (i, step) in steps.iter().enumerate() {
        requests
            .push(Request::new(Primitive::MixedForward(i), |context| step.forward.pass(context)));
        requests
            .push(Request::new(Primitive::MixedInverse(i), |context| step.inverse.pass(context)));
    }
    let passes = passes::in_narrowest_lanes(spec, &requests)?;
    drop(requests);
    let arithmetic = (passes.is_none() && !matches!(base, Base::PowerOfTwo(_))).then(|| {
        power_of_two::plan(
            Spec { is_family: true, ..inner::transform(spec, 2, Variant::Cyclic) },
            Vec::new(),
            Emphasis::Size,
        )
    });
    let radix_passes =
        steps.iter().flat_map(|step| [&step.forward, &step.inverse]).filter(|_| passes.is_none());
    let wide_passes = radix_passes.map(|pass| wide_pass::plan(q, pass)).collect();
    Ok(MixedRadix {
        base,
        base_length,
        arithmetic: arithmetic.transpose()?,
        grain: grain(spec),
        column_is_on_heap: on_heap(spec.n * spec.elem_bytes()).is_some(),
        stages: steps.iter().map(|step| step.layout).collect(),
        passes,
        wide_passes,
    })
}

/// The length of the base, and the radices in the order of their passes. The largest odd radix is
/// first, so that the contiguous runs which are copied between passes soon grow long.
fn factors(spec: &Spec) -> (usize, Vec<usize>) {
    let (two_adicity, is_wide) = (spec.n.trailing_zeros() as usize, spec.q.word().is_none());
    let (mut rest, mut radices) = (spec.n >> two_adicity, Vec::new());
    for radix in SMALL_RADICES {
        while rest.is_multiple_of(radix) {
            radices.push(radix);
            rest /= radix;
        }
    }
    if rest <= GREATEST_RADIX {
        radices.splice(..0, (rest > 1).then_some(rest));
        if is_wide || 1 << two_adicity >= SHORTEST_BASE {
            return (1 << two_adicity, radices);
        }
        rest = 1;
    }
    radices.extend([vec![4; two_adicity / 2], vec![2; two_adicity % 2]].concat());
    (rest, radices)
}

/// The first point and the ratio of the transforms of every `count`-th coefficient.
fn points(spec: &Spec, count: usize) -> (BigUint, BigUint) {
    let power = |x| spec.q.pow(x, count as u64);
    match spec.variant {
        Variant::Negacyclic => (power(&spec.root), spec.q.pow(&spec.root, 2 * count as u64)),
        _ => (power(&spec.coset), power(&spec.root)),
    }
}

fn steps(spec: &Spec, base_length: usize, radices: &[usize]) -> Vec<Step> {
    let (q, grain, mut length) = (&spec.q, grain(spec), base_length);
    let step = |(i, &radix): (usize, &usize)| {
        let count = spec.n / (length * radix);
        let group = if length.is_multiple_of(grain) {
            1
        } else {
            (UNIT_GRAINS * grain).div_ceil(length).min(count)
        };
        // If one table would be too large, each twiddle is a fine factor times a coarse one.
        let bytes = length * (radix - 1) * Strategy(spec).lane_bytes().unwrap_or(spec.elem_bytes());
        let row = match bytes <= FIXED_BYTES || group > 1 {
            true => (group * length).next_multiple_of(grain),
            false => length.isqrt().next_power_of_two().max(UNIT_GRAINS * grain),
        };
        let (rows, units, (first, ratio)) =
            (length.div_ceil(row), count.div_ceil(group), points(spec, count));
        let input = |is_outermost| if is_outermost { spec.input } else { Input::Reduced };
        let inverse = MixedPass {
            direction: Direction::Inverse,
            input: input(count == 1),
            radix,
            length,
            units,
            rows,
            row,
            first: q.invert(&first),
            ratio: q.invert(&ratio),
            scale: q.invert(&if i == 0 { spec.n / base_length } else { 1 }.into()),
        };
        let forward = MixedPass {
            direction: Direction::Forward,
            input: input(length == 1),
            first,
            ratio,
            scale: 1u32.into(),
            ..inverse
        };
        let layout =
            Layout { radix, length, count, group, unit: rows * row, leg: units * rows * row };
        length *= radix;
        Step { layout, forward, inverse }
    };
    radices.iter().enumerate().map(step).collect()
}
