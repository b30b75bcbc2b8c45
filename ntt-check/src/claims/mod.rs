//! What must hold of each kind of kernel, and which proof shows it.

mod mixed_radix;
mod power_of_two;
mod product;
mod ring_functions;
mod root;
mod tables;

use ntt_ir::Operation;
use ntt_ir::plan::{Algorithm, Arithmetic, EvenModulus, Implementation, Plan};
use ntt_spec::{Backend, Input, Spec, Variant};
use num_bigint::BigUint;

use self::root::prove_root;
use super::Claim;
use super::limbs::{Summand, prove_sum};
use super::modular::{Modulo, one};
use super::refusal::{Checked, Within, ensure, refuse};
use super::routines::ProgramBounds;
use super::sequence;

/// The claims about one kernel.
struct Claims<'a> {
    kernel: &'a Plan,
    all: Vec<Claim<'a>>,
}

impl<'a> Claims<'a> {
    fn add(
        &mut self,
        backend: Option<Backend>,
        statement: impl Into<String>,
        proof: impl Fn() -> Checked + Sync + 'a,
    ) {
        self.all.push(Claim {
            kernel: self.kernel,
            backend,
            statement: statement.into(),
            program: None,
            proof: Box::new(move || proof().map(|()| ProgramBounds::default())),
        });
    }

    /// Adds one claim for each back end's program. The programs work on the elements of `spec`.
    fn add_programs(
        &mut self,
        spec: &'a Spec,
        implementations: &'a [Implementation],
        statement: &str,
        proof: impl Fn(&'a Implementation) -> Checked<ProgramBounds> + Copy + Sync + 'a,
    ) {
        for implementation in implementations {
            let proof = Box::new(move || {
                let program = &implementation.program;
                // A load or a store takes a slice with an element for each lane.
                ensure!(
                    program.lane.bits() <= spec.elem.bits(),
                    "its lanes are wider than its elements"
                );
                proof(implementation)
            });
            self.all.push(Claim {
                kernel: self.kernel,
                backend: Some(implementation.backend),
                statement: statement.to_owned(),
                program: Some(&implementation.program),
                proof,
            });
        }
    }
}

/// Whether `grain` is a power of two that the lanes of each of the `implementations` divide.
fn is_grain(grain: usize, implementations: &[Implementation]) -> bool {
    grain.is_power_of_two()
        && implementations
            .iter()
            .all(|implementation| grain.is_multiple_of(implementation.program.lanes))
}

/// A family with no function of its own lends its transforms to a linear product.
fn is_lent(Plan { spec, functions, .. }: &Plan) -> bool {
    functions.is_empty() && spec.is_family && spec.needs_forward() && spec.needs_inverse()
}

/// Whether `grain` suits the primitives of the schedule of `kernel`, if it has one.
fn suits_schedule(grain: usize, kernel: &Plan) -> bool {
    match kernel.scheduled().map(|scheduled| &scheduled.arithmetic) {
        Some(Arithmetic::Word { primitives, .. }) => is_grain(grain, primitives),
        Some(Arithmetic::Wide { backends, .. }) => {
            grain.is_power_of_two()
                && backends.iter().all(|backend| grain.is_multiple_of(backend.lanes))
        }
        None => true,
    }
}

/// The claims about `outer`, and then those about each inner kernel that it calls.
pub(super) fn all(outer: &Plan) -> Vec<Claim<'_>> {
    let claims_of = |kernel| {
        let (mut claims, Plan { spec, algorithm, operations, .. }) =
            (Claims { kernel, all: Vec::new() }, kernel);
        if !spec.multiply_only {
            let statement =
                format!("the root {} is principal, of order {}", spec.root, spec.root_order());
            claims.add(None, statement, || prove_root(spec));
        }
        match algorithm {
            Algorithm::PowerOfTwo(transform) => power_of_two::add(&mut claims, transform),
            Algorithm::MixedRadix(mixed) => mixed_radix::add(&mut claims, mixed),
            Algorithm::Product(_) if operations.is_empty() => {}
            Algorithm::Product(product) => product::add(&mut claims, product),
            Algorithm::EvenModulus(even) => {
                let statement = "each sum of two elements is their residue in [0, q), and products are the inner kernel's";
                claims.add(None, statement, || prove_even_modulus(kernel, even));
            }
        }
        add_sequences(&mut claims);
        ring_functions::add(&mut claims);
        claims.all
    };
    outer.all().into_iter().flat_map(claims_of).collect()
}

/// Claims the order of the steps in each operation that has a sequence. Every operation needs one
/// unless it is one program, one pass, or one call of the driver or of a child.
fn add_sequences(claims: &mut Claims) {
    let kernel = claims.kernel;
    let needs_one = |operation: &Operation| match &kernel.algorithm {
        Algorithm::PowerOfTwo(transform) => {
            transform.fixed_for(*operation).is_none() && transform.scheduled.is_none()
        }
        Algorithm::MixedRadix(_) => operation.is_transform() || *operation == Operation::Multiply,
        Algorithm::Product(product) => !product.delegates(),
        Algorithm::EvenModulus(_) => true,
    };
    let has_one =
        |operation: &Operation| needs_one(operation) || kernel.sequence(*operation).is_some();
    let operations: Vec<_> = kernel.operations.iter().copied().filter(has_one).collect();
    if operations.is_empty() {
        return;
    }
    let names: Vec<_> = operations.iter().map(|operation| operation.name()).collect();
    claims.add(None, format!("the order of the steps in {}", names.join(", ")), move || {
        operations.iter().try_for_each(|&operation| {
            let Some(steps) = kernel.sequence(operation) else {
                refuse!("`{}` has no steps", operation.name())
            };
            sequence::prove(kernel, steps).within(format_args!("`{}`", operation.name()))
        })
    });
}

/// The c for which the products of `spec` are modulo xⁿ − c.
fn wrap(spec: &Spec) -> BigUint {
    let q = Modulo(spec.q.value());
    if spec.variant == Variant::Negacyclic { q.negate(&one()) } else { q.pow(&spec.coset, spec.n) }
}

/// Whether `inner` has the modulus and element type of `outer`, and accepts the range `input`.
fn takes(inner: &Spec, outer: &Spec, input: Input) -> bool {
    (&inner.q, inner.elem) == (&outer.q, outer.elem)
        && (inner.input == Input::Any || input == Input::Reduced)
}

/// Whether `inner` has a `multiply` for the ring of `outer`.
fn multiplies_for(inner: &Plan, outer: &Spec) -> bool {
    let spec = &inner.spec;
    takes(spec, outer, outer.input)
        && (spec.n, spec.variant, wrap(spec)) == (outer.n, outer.variant, wrap(outer))
        && (!outer.is_family || outer.n == 1 || (spec.is_family && spec.coset == outer.coset))
        && inner.operations.contains(&Operation::Multiply)
}

fn prove_even_modulus(kernel: &Plan, even: &EvenModulus) -> Checked {
    let (spec, q) = (&kernel.spec, Modulo(kernel.spec.q.value()));
    ensure!(
        spec.points == 1 && multiplies_for(&even.product, spec),
        "its inner kernel is for another ring"
    );
    ensure!(even.sum.limbs == spec.q.limbs(), "its sums have a wrong width");
    let halves = 2 * spec.q.limbs();
    let half = |i| Summand { greatest: u32::MAX.into(), weight: one() << (32 * (i % halves)) };
    // Flipping the top bit of a signed word adds 2^63 to it.
    let constant = q.negate(&(one() * u32::from(spec.elem.is_signed()) * (one() << 64u32)));
    prove_sum(q.0, &even.sum, &(0..2 * halves).map(half).collect::<Vec<_>>(), &constant)
}
