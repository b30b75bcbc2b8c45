//! The claims about a transform whose length is no power of two.

use ntt_ir::plan::{Base, Chirp, MixedRadix, Plan};
use ntt_ir::schedule::bluestein::ROW;
use ntt_ir::schedule::layout::Layout;
use ntt_ir::schedule::primitives::WIDE_ROW;
use ntt_ir::{Operation, Primitive, schedule};
use ntt_spec::{Input, Order, Spec, Variant};
use num_bigint::BigUint;

use super::{Claims, is_grain, suits_schedule, takes};
use crate::modular::{Modular, Modulo, one};
use crate::passes::elementwise::{self, Promise::Pointwise};
use crate::passes::mixed_radix::{self, Promise};
use crate::rader;
use crate::refusal::{Checked, Within, ensure};

pub(super) fn add<'a>(claims: &mut Claims<'a>, mixed: &'a MixedRadix) {
    let (kernel, spec) = (claims.kernel, &claims.kernel.spec);
    let statement =
        format!("the base transforms of length {} are at the right points", mixed.base_length);
    claims.add(None, statement, || prove_base(kernel, mixed));
    let statement = "each forward and inverse radix pass, with every twiddle";
    let Some(passes) = &mixed.passes else {
        return claims.add(None, statement, || {
            let promises = promises(spec, mixed)?;
            ensure!(mixed.wide_passes.len() == promises.len(), "a pass is missing");
            promises.iter().zip(&mixed.wide_passes).try_for_each(|(promise, pass)| {
                let name = promise.primitive.name();
                promise.prove_wide(Modulo(spec.q.value()), pass).within(&name)?;
                prove_wide_loop(promise.layout, pass.row).within(name)
            })
        });
    };
    let statement = format!("the pointwise products, and {statement}");
    claims.add_programs(&passes.spec, &passes.implementations, &statement, move |implementation| {
        let products = [
            (Primitive::Multiply, Pointwise(Operation::PointwiseMul)),
            (Primitive::MultiplyAdd, Pointwise(Operation::PointwiseMulAdd)),
        ];
        ensure!(takes(&passes.spec, spec, spec.input), "its passes are for other elements");
        let bounds = elementwise::prove(spec, &implementation.program, &products)?;
        Ok(bounds.hull(mixed_radix::prove(spec, &implementation.program, &promises(spec, mixed)?)?))
    });
}

/// Runs the very loop of a wide pass. It must visit each vector of a leg once, with the row and the
/// column that its twiddles were proved for.
fn prove_wide_loop(layout: Layout, row: usize) -> Checked {
    let (mut next, mut are_right) = (0, true);
    layout.each_vector::<WIDE_ROW>(row, |at, number, column| {
        are_right &= at == next && number == at % layout.unit / row && column == at % row;
        next += WIDE_ROW;
    });
    ensure!(are_right && next == layout.leg, "its loop does not cover each leg in order");
    Ok(())
}

/// The first evaluation point and the ratio of consecutive points, each raised to `power`.
fn points(spec: &Spec, power: usize) -> [BigUint; 2] {
    let q = Modulo(spec.q.value());
    match spec.variant {
        Variant::Negacyclic => [q.pow(&spec.root, power), q.pow(&spec.root, 2 * power)],
        _ => [q.pow(&spec.coset, power), q.pow(&spec.root, power)],
    }
}

/// What each forward pass must compute, followed by its inverse. The inverse of the first stage
/// also divides by the product of all the radices.
fn promises(spec: &Spec, mixed: &MixedRadix) -> Checked<Vec<Promise>> {
    let (q, mut combined, mut all) = (Modulo(spec.q.value()), mixed.base_length, Vec::new());
    for (i, &layout) in mixed.stages.iter().enumerate() {
        let Layout { radix, length, count, group, unit, leg } = layout;
        let fits = group > 0 && group * length <= unit && count.div_ceil(group) * unit == leg;
        ensure!(
            fits && length == combined && radix * count * length == spec.n,
            "pass {i} has a wrong layout"
        );
        combined *= radix;
        let [first, ratio] = points(spec, count);
        let input = |is_outermost| if is_outermost { spec.input } else { Input::Reduced };
        let scale = q.invert(&if i == 0 { spec.n / length } else { 1 }.into())?;
        let (primitive, back) =
            (Primitive::MixedInverse(i), [q.invert(&first)?, q.invert(&ratio)?]);
        all.push(Promise {
            primitive: Primitive::MixedForward(i),
            layout,
            input: input(length == 1),
            first,
            ratio,
            scale: one(),
        });
        let [first, ratio] = back;
        all.push(Promise { primitive, layout, input: input(count == 1), first, ratio, scale });
    }
    ensure!(
        combined == spec.n && spec.points == spec.n && spec.order == Order::Natural,
        "its passes end at {combined}"
    );
    Ok(all)
}

fn prove_base(kernel: &Plan, mixed: &MixedRadix) -> Checked {
    let (spec, length) = (&kernel.spec, mixed.base_length);
    let wanted = points(spec, spec.n / length);
    let has_arithmetic = mixed.passes.is_some()
        || mixed
            .power_of_two()
            .is_some_and(|base| base.scheduled().is_some() && takes(&base.spec, spec, spec.input));
    ensure!(has_arithmetic, "nothing does its arithmetic");
    let has_grain =
        |grain| mixed.passes.as_ref().is_none_or(|passes| is_grain(grain, &passes.implementations));
    let suits_lanes = |grain| {
        has_grain(grain) && mixed.power_of_two().is_none_or(|base| suits_schedule(grain, base))
    };
    ensure!(suits_lanes(mixed.grain) && suits_lanes(ROW), "its passes are not given whole vectors");
    match &mixed.base {
        Base::None => ensure!(length == 1, "its base is missing"),
        Base::PowerOfTwo(Plan { spec: base, operations, .. }) => {
            let is_right = takes(base, spec, spec.input)
                && (base.n, base.points, base.order) == (length, length, Order::Natural)
                && [Operation::Forward, Operation::Inverse]
                    .iter()
                    .all(|operation| operations.contains(operation));
            ensure!(is_right && points(base, 1) == wanted, "its base is for another ring");
        }
        Base::Rader { product, order, tables } => {
            ensure!(convolves(product, spec, length - 1), "its product is for another ring");
            ensure!(suits_lanes(schedule::rader::ROW), "its passes are not given whole vectors");
            rader::prove(spec, length, &wanted, order, tables)?;
        }
        Base::Bluestein { product, chirps } => {
            ensure!(convolves(product, spec, length), "its product is for another ring");
            prove_chirps(Modulo(spec.q.value()), length, &wanted, chirps)?;
        }
    }
    Ok(())
}

/// Whether `product` is cyclic, of this `length`, on the residues of `outer`.
fn convolves(Plan { spec: product, .. }: &Plan, outer: &Spec, length: usize) -> bool {
    takes(product, outer, Input::Reduced)
        && (product.n, product.variant, &product.coset) == (length, Variant::Cyclic, &one())
}

/// With v² = ω and v^`length` = 1, ω^(jk) is v^(j²)·v^(k²)·v^(−(j − k)²), where j − k may wrap
/// around.
fn prove_chirps(
    q: Modulo,
    length: usize,
    [first, ratio]: &[BigUint; 2],
    chirps: &[[Chirp; 3]; 2],
) -> Checked {
    let v = q.pow(ratio, length / 2 + 1);
    ensure!(
        q.times(&v, &v) == *ratio && q.pow(&v, length) == one(),
        "its root has no square root of the same order"
    );
    let (u, one) = (q.invert(&v)?, one());
    let (scale, back) = (q.invert(&length.into())?, q.invert(first)?);
    let wanted = [
        [[&one, first, &v], [&one, &one, &u], [&one, &one, &v]],
        [[&one, &one, &u], [&one, &one, &v], [&scale, &back, &u]],
    ];
    for (chirp, [scale, shift, root]) in chirps.as_flattened().iter().zip(wanted.as_flattened()) {
        // Each term is the one before times a step, and each step the one before times root².
        let (square, start) = (q.times(root, root), [(*scale).clone(), q.times(shift, root)]);
        let next =
            |[term, step]: &[BigUint; 2]| Some([q.times(term, step), q.times(step, &square)]);
        let terms: Vec<_> =
            std::iter::successors(Some(start), next).map(|[term, _]| term).take(2 * ROW).collect();
        let second = chirp.first.iter().zip(&chirp.steps).map(|(a, b)| q.times(a, b));
        let are_residues = chirp.steps.iter().all(|step| step < q.0);
        let is_right = chirp.first[..] == terms[..ROW] && second.eq(terms[ROW..].iter().cloned());
        ensure!(
            is_right && are_residues && chirp.curve == q.pow(&square, ROW * ROW),
            "a chirp is wrong"
        );
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wide_loop_that_misses_a_row_or_the_end_of_a_leg_is_refused() {
        let layout = Layout { radix: 3, length: 64, count: 2, group: 1, unit: 64, leg: 128 };
        assert!(prove_wide_loop(layout, 32).is_ok());
        assert!(prove_wide_loop(layout, 24).is_err());
        assert!(prove_wide_loop(layout, 48).is_err());
        assert!(prove_wide_loop(Layout { leg: 120, ..layout }, 32).is_err());
    }
}
