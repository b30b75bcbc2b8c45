//! Montgomery's product from products of the 32-bit halves of lanes, which is all that AVX2 and
//! WebAssembly have.
//!
//! With limbs of 29 bits, a lane holds a whole column of products with no carry. The rounds of the
//! product and of the reduction alternate, as in the method called CIOS. Each round first completes the
//! column that the next quotient digit comes from, and its other products then fill the wait for that.

use std::ops::Range;

use ntt_ir::Limb::Const;
use ntt_ir::plan::LimbArithmetic;
use ntt_ir::{LimbRoutine, Op, Role, Sign};
use ntt_spec::Backend;
use ntt_spec::number::big::BigModulus;

use super::unsaturated::{Limbs, set};
use crate::machine::Machine;

/// A column has two products for each limb, so a lane holds those of 31 limbs, or 899 bits.
const BITS: u32 = 29;

/// Beyond this, the columns of a round no longer fit sixteen registers. At twelve words scalar code is
/// quicker than AVX2, and the widths between have not been measured. WebAssembly would still gain, but
/// the code grows with the square of the width, and a macro must prove it for every target.
pub(super) const MOST_WORDS: usize = 6;

const SCALE: &str =
    "Montgomery's product x * w / R modulo q, where R is 2^64 for each word of an element.
Proved: for x below R, and a w from `unpack_factor` of a residue, the result is in [0, q).
The constants are the mask of a limb, -1 / q modulo its radix, the limbs of q and of -q, and 2^63 - 1.";

pub(super) fn arithmetic(backend: Backend, q: &BigModulus, machine: Machine) -> LimbArithmetic {
    let limbs = Limbs::new(q, machine, BITS);
    limbs.arithmetic(backend, scale(&limbs), false)
}

/// With x below R and w below q, (xw + mq)/R is below 2q.
fn scale(limbs: &Limbs) -> LimbRoutine {
    let (q, count) = (&limbs.q, limbs.q.len());
    let mut code = LimbRoutine::new("scale", SCALE);
    code.is_shared = true;
    let (x, w) = (code.array("x", count, Role::Written), code.array("w", count, Role::Read));
    let (t, digits) =
        (code.array("t", 2 * count, Role::Local), code.array("digits", count, Role::Local));
    let [m, running, spare] =
        ["m", "running", "spare"].map(|name| code.array(name, 1, Role::Local).at(0));
    let add_product = |code: &mut LimbRoutine, column, a, b| {
        set(code, spare, Op::MulHalves, &[a, b]);
        set(code, t.at(column), Op::Add, &[t.at(column), spare]);
        code.order_latest();
    };
    let multiply = |code: &mut LimbRoutine, i: usize, range: Range<usize>| {
        range.for_each(|j| add_product(code, i + j, digits.at(i), w.at(j)));
    };
    let reduce = |code: &mut LimbRoutine, i: usize, range: Range<usize>| {
        range.filter(|&j| q[j] != 0).for_each(|j| add_product(code, i + j, m, Const(q[j])));
    };
    let carry = |code: &mut LimbRoutine, column: usize| {
        set(code, spare, Op::ShiftRight(Sign::Unsigned, BITS), &[t.at(column)]);
        set(code, t.at(column + 1), Op::Add, &[t.at(column + 1), spare]);
    };
    // The upper columns start as the limbs of −q in two's complement, so no carry is negative. As q is
    // odd, the 1 that completes the complement stays in its lowest limb.
    for (j, limb) in q[..count - 1].iter().enumerate() {
        let negated = Const(limbs.mask() - limb + u64::from(j == 0));
        set(&mut code, t.at(count + j), Op::Add, &[Const(0), negated]);
    }
    set(&mut code, digits.at(0), Op::And, &[x.at(0), Const(limbs.mask())]);
    multiply(&mut code, 0, 0..1);
    for i in 0..count {
        set(&mut code, m, Op::MulHalves, &[t.at(i), limbs.negated_inverse()]);
        set(&mut code, m, Op::And, &[m, Const(limbs.mask())]);
        multiply(&mut code, i, 1..count.div_ceil(2));
        if i + 1 < count {
            limbs.carry_out(&mut code, running, if i == 0 { x.at(0) } else { running });
            set(&mut code, running, Op::Add, &[x.at(i + 1), running]);
            set(&mut code, digits.at(i + 1), Op::And, &[running, Const(limbs.mask())]);
            multiply(&mut code, i + 1, 0..1);
        }
        reduce(&mut code, i, 0..2);
        carry(&mut code, i);
        multiply(&mut code, i, count.div_ceil(2)..count);
        reduce(&mut code, i, 2..count);
    }
    for j in 0..count - 1 {
        carry(&mut code, count + j);
        set(&mut code, x.at(j), Op::And, &[t.at(count + j), Const(limbs.mask())]);
    }
    let top = x.at(count - 1);
    set(&mut code, top, Op::Sub, &[t.at(2 * count - 1), Const(q[count - 1] + 1)]);
    limbs.add_q_by_sign(&mut code, x, top);
    code
}
