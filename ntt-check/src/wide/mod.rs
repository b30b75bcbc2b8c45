//! Proves that `schedule::wide` keeps the contract of the primitives, by running it on unknowns.
//!
//! It is generic over its elements, so it cannot look at one, and a run on unknowns stands for all
//! data. A leaf, a twist and a row of twiddles are run whole. A pass over slices of any length is run
//! on two vectors: its first starts from registers that are not set, so no vector depends on an
//! earlier one, and its loop only moves the offset on.

mod vectors;

use std::cell::Cell;

use ntt_ir::schedule::executor::{Direction, Keys};
use ntt_ir::schedule::operations::Ring;
use ntt_ir::schedule::primitives::{Leaf, Parameters, Primitives, WIDE_ROW as ROW};
use ntt_ir::schedule::roots::{Roots, WINDOW, WINDOW_BITS};
use ntt_ir::schedule::wide::Wide;
use ntt_spec::{Input, Spec};

use crate::refusal::{Checked, Within, ensure, refuse};
use vectors::{Element, Monomial, Symbolic, Values};

/// For tables that have been proved for a root of order 2^`order_bits`.
pub(crate) fn prove(spec: &Spec, keys: Keys, parameters: Parameters, order_bits: u32) -> Checked {
    let values = &Values::default();
    let factor = |exponent, radices| {
        values.element(Some(vec![Monomial { exponent, radices, ..Monomial::default() }]), true)
    };
    // A leaf has at most two windows of layers.
    let [forward, inverse] = [Direction::Forward, Direction::Inverse].map(|direction| {
        let indices =
            (0..=WINDOW_BITS.min(order_bits)).flat_map(|t| (0..WINDOW).map(move |j| j << t));
        let entry = |index: usize, k| match index >> order_bits {
            0 => factor(power(index, k, direction).exponent, 1),
            _ => Element::default(),
        };
        indices.flat_map(|index| (0..ROW).map(move |k| entry(index, k))).collect::<Vec<_>>()
    });
    let ring = &Ring {
        forward: Roots { points: &forward, shifts: &[] },
        inverse: Roots { points: &inverse, shifts: &[] },
        halves: &[factor(0, 1)],
        r_squared: factor(0, 2),
        keys,
    };
    let primitives: &dyn Primitives<Element> = match parameters.lanes {
        1 => &Wide { vectors: Symbolic::<1>(values), ring, parameters },
        2 => &Wide { vectors: Symbolic::<2>(values), ring, parameters },
        4 => &Wide { vectors: Symbolic::<4>(values), ring, parameters },
        8 => &Wide { vectors: Symbolic::<8>(values), ring, parameters },
        lanes => refuse!("no wide back end has {lanes} lanes"),
    };
    let run = Run { values, primitives, parameters, unknowns: Cell::new(0) };
    run.products(spec.input == Input::Reduced)?;
    run.twiddles()?;
    let directions =
        [(Direction::Forward, spec.needs_forward()), (Direction::Inverse, spec.needs_inverse())];
    for (direction, _) in directions.into_iter().filter(|&(_, is_needed)| is_needed) {
        for leaf in parameters.leaves.all() {
            run.leaf(leaf, direction).within("a leaf")?;
        }
        for radix_bits in 1..=parameters.radix_bits {
            run.pass(radix_bits, direction, true).within("a pass")?;
            if direction == Direction::Forward {
                run.pass(radix_bits, direction, false).within("a pass without twiddles")?;
            }
        }
    }
    Ok(())
}

/// point(`index`) to the `k`, or to the −`k` for an inverse transform.
fn power(index: usize, k: usize, direction: Direction) -> Monomial {
    let exponent = (index as u32).reverse_bits().wrapping_mul(k as u32);
    let exponent = if direction == Direction::Forward { exponent } else { exponent.wrapping_neg() };
    Monomial { exponent, ..Monomial::default() }
}

/// The weight of coefficient or value `from` in result `to` of a bit-reversed cyclic transform.
fn weight(to: usize, from: usize, direction: Direction) -> Monomial {
    if direction == Direction::Forward {
        power(to, from, direction)
    } else {
        power(from, to, direction)
    }
}

struct Run<'a> {
    values: &'a Values,
    primitives: &'a dyn Primitives<Element>,
    parameters: Parameters,
    /// How many have been made.
    unknowns: Cell<u16>,
}

/// Elements that each stand for an unknown of their own.
struct Unknowns {
    elements: Vec<Element>,
    plain: Vec<Monomial>,
}

/// What an unknown element may be.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Any,
    Residue,
    /// A residue in Montgomery form.
    Factor,
}

impl Run<'_> {
    fn unknowns(&self, count: usize, kind: Kind) -> Unknowns {
        let first = self.unknowns.replace(self.unknowns.get() + count as u16);
        let unknown = |i| Monomial { unknowns: [first + i, 0, 0], ..Monomial::default() };
        let plain: Vec<_> = (1..=count as u16).map(unknown).collect();
        let radices = i32::from(kind == Kind::Factor);
        let element = |&x: &Monomial| {
            self.values.element(Some(vec![Monomial { radices, ..x }]), kind != Kind::Any)
        };
        Unknowns { elements: plain.iter().map(element).collect(), plain }
    }

    /// Each of `results` must be in [0, q), and the sum of the products of what is `wanted` for it.
    fn ensure_each<const K: usize>(
        &self,
        results: &[Element],
        wanted: impl Fn(usize) -> Vec<[Monomial; K]>,
    ) -> Checked {
        for (i, &result) in results.iter().enumerate() {
            let product = |factors: [Monomial; K]| {
                factors.into_iter().try_fold(Monomial::default(), Monomial::times)
            };
            let wanted: Option<Vec<_>> = wanted(i).into_iter().map(product).collect();
            let (Some(mut terms), Some(mut wanted)) = (self.values.residue(result), wanted) else {
                refuse!("an operation on limbs is given what it cannot take")
            };
            terms.sort_unstable();
            wanted.sort_unstable();
            ensure!(terms == wanted, "its result is not the one that it promises");
        }
        Ok(())
    }

    fn products(&self, has_reduced_inputs: bool) -> Checked {
        let (length, primitives) = (2 * self.parameters.lanes, self.primitives);
        let input = if has_reduced_inputs { Kind::Residue } else { Kind::Any };
        let [any, a, b, sum, w] =
            [Kind::Any, input, input, input, Kind::Factor].map(|kind| self.unknowns(length, kind));
        let after = |x: &Unknowns, call: &dyn Fn(&mut [Element])| {
            let mut elements = x.elements.clone();
            call(&mut elements);
            elements
        };
        let reduced = after(&any, &|x| primitives.reduce(x));
        self.ensure_each(&reduced, |i| vec![[any.plain[i]]]).within("`reduce`")?;
        let scaled = after(&a, &|x| primitives.scale(x, &w.elements));
        self.ensure_each(&scaled, |i| vec![[a.plain[i], w.plain[i]]]).within("`scale`")?;
        let product = after(&a, &|x| primitives.multiply(x, &b.elements));
        self.ensure_each(&product, |i| vec![[a.plain[i], b.plain[i]]]).within("`multiply`")?;
        let total = after(&sum, &|x| primitives.multiply_add(x, &a.elements, &b.elements));
        let terms = |i: usize| vec![[sum.plain[i], Monomial::default()], [a.plain[i], b.plain[i]]];
        self.ensure_each(&total, terms).within("`multiply_add`")
    }

    /// A prepared twiddle is a factor.
    fn twiddles(&self) -> Checked {
        let [coarse, fine] = [(); 2].map(|()| self.unknowns(ROW, Kind::Factor));
        let radix = Monomial { radices: 1, ..Monomial::default() };
        for count in (self.parameters.lanes..=ROW).step_by(self.parameters.lanes) {
            let mut words = [Element::default(); 3 * ROW];
            self.primitives.prepare(&mut words, &coarse.elements[..count], &fine.elements[..count]);
            self.ensure_each(&words[..count], |k| vec![[coarse.plain[k], fine.plain[k], radix]])
                .within("`prepare`")?;
        }
        let Parameters { leaf_bits, twist_bits, .. } = self.parameters;
        (twist_bits..=leaf_bits.max(twist_bits)).try_for_each(|bits| {
            let mut a = self.unknowns(1 << bits, Kind::Residue);
            self.primitives.twist(&mut a.elements, &coarse.elements, &fine.elements);
            let twisted = |i: usize| vec![[a.plain[i], coarse.plain[i / ROW], fine.plain[i % ROW]]];
            self.ensure_each(&a.elements, twisted).within("`twist`")
        })
    }

    fn pass(&self, radix_bits: u32, direction: Direction, has_twiddles: bool) -> Checked {
        let (radix, length) = (1 << radix_bits, 2 * self.parameters.lanes);
        let (mut a, w) =
            (self.unknowns(radix * length, Kind::Residue), self.unknowns(radix, Kind::Factor));
        let mut legs: Vec<_> = a.elements.chunks_mut(length).collect();
        match direction {
            Direction::Forward => {
                self.primitives.forward_pass(&mut legs, has_twiddles.then_some(&w.elements))
            }
            Direction::Inverse => self.primitives.inverse_pass(&mut legs, &w.elements),
        }
        self.ensure_each(&a.elements, |i| {
            let (to, at) = (i / length, i % length);
            let twiddle = |from: usize| match direction {
                Direction::Inverse => w.plain[to],
                Direction::Forward if has_twiddles && from > 0 => w.plain[from],
                Direction::Forward => Monomial::default(),
            };
            (0..radix)
                .map(|from| {
                    [a.plain[from * length + at], twiddle(from), weight(to, from, direction)]
                })
                .collect()
        })
    }

    fn leaf(&self, Leaf { bits, wrap }: Leaf, direction: Direction) -> Checked {
        let mut a = self.unknowns(1 << bits, Kind::Residue);
        match direction {
            Direction::Forward => self.primitives.forward_leaf(&mut a.elements, wrap),
            Direction::Inverse => self.primitives.inverse_leaf(&mut a.elements, wrap),
        }
        let terms = |to| {
            a.plain.iter().enumerate().map(|(from, &x)| [x, weight(to, from, direction)]).collect()
        };
        self.ensure_each(&a.elements, terms)
    }
}
