//! Proves Rader's algorithm for one prime length, by running `schedule::rader` on unknowns.
//!
//! That code is generic over its elements, so one run stands for all data. Each element is a node of an
//! expression. The results are then read as linear forms in the input, and the cyclic product in them is
//! matched with the definition of the transform through the discrete logarithms of the indices.

use std::cell::RefCell;
use std::collections::BTreeMap;

use ntt_ir::plan::RaderTables;
use ntt_ir::schedule::rader::{Arithmetic, ROW, Rader};
use ntt_spec::{Input, Spec};
use num_bigint::BigUint;

use crate::modular::{Modular, Modulo, one};
use crate::refusal::{Checked, ensure, refuse};

/// Proves the transform of this `length` at the points `first`·`ratio`^k, and its inverse.
pub(crate) fn prove(
    spec: &Spec,
    length: usize,
    [first, ratio]: &[BigUint; 2],
    order: &[usize],
    [forward, inverse]: &[RaderTables; 2],
) -> Checked {
    // Then order[a]·order[b] is order[a + b], with a + b modulo length − 1.
    let next = |l: usize| order[(l + 1) % order.len()] as u64;
    let mut sorted = order.to_vec();
    sorted.sort_unstable();
    let is_cyclic = sorted.into_iter().eq(1..length)
        && order.first() == Some(&1)
        && u16::try_from(length - 2).is_ok()
        && (0..order.len()).all(|l| order[l] as u64 * next(0) % length as u64 == next(l));
    ensure!(is_cyclic, "its order is not that of a generator");
    let q = Modulo(spec.q.value());
    ensure!(q.pow(ratio, length) == one(), "its root has a wrong order");
    let powers = |scale: BigUint, base: &BigUint| -> Vec<BigUint> {
        std::iter::successors(Some(scale), |x| Some(q.times(x, base))).take(length).collect()
    };
    let (ones, scale) = (powers(one(), &one()), q.invert(&length.into())?);
    let (shifts, unshifts) = (powers(one(), first), powers(one(), &q.invert(first)?));
    Transform { before: &shifts, roots: &powers(one(), ratio), after: &ones }
        .prove(spec, order, forward)?;
    Transform { before: &ones, roots: &powers(scale, &q.invert(ratio)?), after: &unshifts }
        .prove(spec, order, inverse)
}

/// Result k is `after[k]`·Σ `roots[jk mod length]`·`before[j]`·aⱼ. Both `before[0]` and `after[0]` are 1.
struct Transform<'a> {
    before: &'a [BigUint],
    roots: &'a [BigUint],
    after: &'a [BigUint],
}

impl Transform<'_> {
    fn prove(&self, spec: &Spec, order: &[usize], tables: &RaderTables) -> Checked {
        let (q, count) = (Modulo(spec.q.value()), order.len());
        let room = count.next_multiple_of(ROW);
        let is_whole = |factors: &Vec<BigUint>| [0, room].contains(&factors.len());
        let fits =
            tables.operand.len() == count && is_whole(&tables.before) && is_whole(&tables.after);
        ensure!(fits, "a table has a wrong length");
        let nodes = Nodes {
            q,
            takes_any: spec.input == Input::Any,
            all: RefCell::new(vec![Node::Constant(BigUint::ZERO)]),
        };
        let (results, [input, operand]) = nodes.run(order, tables)?;
        let form = |terms: &[(Unknown, BigUint)]| terms.iter().cloned().collect::<BTreeMap<_, _>>();
        let inverse = |i: usize| order[(count - i) % count];

        // Coefficient i of the product is the sum of input[l]·operand[i − l]. With j = order[l] and
        // k = inverse(i), the second factor is roots[jk], and so a₀ has minus the sum of those.
        let mut total = self.roots[0].clone();
        for l in 0..count {
            let j = order[l];
            let wanted = [
                (Unknown::Input(0), q.negate(&one())),
                (Unknown::Input(j), self.before[j].clone()),
            ];
            ensure!(nodes.residue(input[l])? == form(&wanted), "its product has a wrong input");
            let root = &self.roots[inverse(l)];
            ensure!(
                nodes.residue(operand[l])? == form(&[(Unknown::One, root.clone())]),
                "a power of its root is wrong"
            );
            total += root;
            let wanted = [(Unknown::Product(l), self.after[inverse(l)].clone())];
            ensure!(
                nodes.residue(results[inverse(l)])? == form(&wanted),
                "a result is not the right coefficient of its product"
            );
        }
        ensure!(q.residue(&total) == BigUint::ZERO, "its root is not principal");
        let term = |j: usize| (Unknown::Input(j), q.times(&self.roots[0], &self.before[j]));
        ensure!(
            nodes.residue(results[0])? == (0..=count).map(term).collect(),
            "its first result is not the sum"
        );
        Ok(())
    }
}

/// The number of a node. The default is that of zero.
#[derive(Clone, Copy, Default)]
struct Element(usize);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Unknown {
    One,
    Input(usize),
    /// A coefficient of the cyclic product.
    Product(usize),
}

enum Node {
    /// What no pass may be given.
    Junk,
    Constant(BigUint),
    Unknown(Unknown),
    /// The residue of the first plus the second times the third, which is a constant.
    MultiplyAdd([Element; 3]),
}

struct Nodes<'a> {
    q: Modulo<'a>,
    /// Whether an input may be outside [0, q). The passes then take such elements.
    takes_any: bool,
    all: RefCell<Vec<Node>>,
}

impl Nodes<'_> {
    fn add(&self, node: Node) -> Element {
        let mut all = self.all.borrow_mut();
        all.push(node);
        Element(all.len() - 1)
    }

    /// The results of the algorithm, and the two operands of its one cyclic product.
    fn run(
        &self,
        order: &[usize],
        tables: &RaderTables,
    ) -> Checked<(Vec<Element>, [Vec<Element>; 2])> {
        let (count, junk) = (order.len(), self.add(Node::Junk));
        let constant = |value: &BigUint| {
            if value < self.q.0 { self.add(Node::Constant(value.clone())) } else { junk }
        };
        let [operand, before, after] = [&tables.operand, &tables.before, &tables.after]
            .map(|table| table.iter().map(constant).collect::<Vec<_>>());
        let rader = Rader {
            order: &order
                .iter()
                .map(|&power| ((power - 1) as u16).to_le_bytes())
                .collect::<Vec<_>>(),
            operand: &operand,
            before: &before,
            after: &after,
            scale: constant(&tables.scale),
            signs: [constant(&one()), constant(&self.q.negate(&one()))],
        };
        let (products, are_rows) = (RefCell::new(Vec::new()), RefCell::new(true));
        let multiply_add = |sum: &mut [Element], a: &[Element], b: &[Element]| {
            let is_junk = |x: &Element| x.0 == junk.0;
            *are_rows.borrow_mut() &= sum.len().is_multiple_of(ROW)
                && [a.len(), b.len()] == [sum.len(); 2]
                && !sum.iter().chain(a).chain(b).any(is_junk);
            for (sum, (&a, &b)) in sum.iter_mut().zip(a.iter().zip(b)) {
                *sum = self.add(Node::MultiplyAdd([*sum, a, b]));
            }
        };
        let multiply = |a: &mut [Element], b: &[Element]| {
            let factors = a.to_vec();
            a.fill(Element::default());
            multiply_add(a, &factors, b);
        };
        let convolve = |out: &mut [Element], a: &[Element], b: &[Element]| {
            products.borrow_mut().push([a[..count].to_vec(), b[..count].to_vec()]);
            (0..count).for_each(|i| out[i] = self.add(Node::Unknown(Unknown::Product(i))));
        };
        let mut a: Vec<_> =
            (0..=count).map(|j| self.add(Node::Unknown(Unknown::Input(j)))).collect();
        let [mut input, mut convolution] =
            [(); 2].map(|()| vec![junk; count.next_multiple_of(ROW)]);
        rader.transform(
            &mut a,
            [&mut input, &mut convolution],
            &Arithmetic { multiply, multiply_add, convolve },
        );
        ensure!(are_rows.into_inner(), "a pass is not given whole rows of elements");
        let Ok([operands]) = <[_; 1]>::try_from(products.into_inner()) else {
            refuse!("it does not take one product")
        };
        Ok((a, operands))
    }

    /// The linear form of `element`, which must be in [0, q).
    fn residue(&self, element: Element) -> Checked<BTreeMap<Unknown, BigUint>> {
        let all = self.all.borrow();
        let is_input = matches!(all[element.0], Node::Unknown(Unknown::Input(_)));
        ensure!(!(is_input && self.takes_any), "an element is not reduced");
        let (mut form, mut pending) = (BTreeMap::<_, BigUint>::new(), vec![(element, one())]);
        while let Some((Element(number), weight)) = pending.pop() {
            match &all[number] {
                Node::Junk => refuse!("it reads an element that nothing has written"),
                Node::Constant(value) => *form.entry(Unknown::One).or_default() += weight * value,
                &Node::Unknown(unknown) => *form.entry(unknown).or_default() += weight,
                &Node::MultiplyAdd([sum, a, b]) => {
                    let Node::Constant(factor) = &all[b.0] else { refuse!("it is not linear") };
                    pending.extend([(a, self.q.times(&weight, factor)), (sum, weight)]);
                }
            }
        }
        form.values_mut().for_each(|weight| *weight %= self.q.0);
        form.retain(|_, weight| *weight != BigUint::ZERO);
        Ok(form)
    }
}
