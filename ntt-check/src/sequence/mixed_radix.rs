//! The steps of a mixed-radix transform, and of Rader's or Bluestein's algorithm within it.
//!
//! Going forward, an array holds in turn the coefficients, the dealt ones, each stage's legs and results,
//! and the values. Each inverse step goes one place back along that chain.

use ntt_ir::plan::{Array, Base, ChirpId, ChirpRole, MixedRadix, Step};
use ntt_ir::schedule::bluestein::ROW;
use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::layout::Layout;
use ntt_ir::schedule::rader;
use ntt_spec::Input;

use super::{Holds, Memory, Polynomial};
use crate::refusal::{Checked, ensure, refuse};

/// The `earlier` and the `later` link of the chain, as what a step in `direction` reads and writes.
fn oriented<T>(direction: Direction, earlier: T, later: T) -> (T, T) {
    if direction == Direction::Forward { (earlier, later) } else { (later, earlier) }
}

impl Memory<'_> {
    pub(super) fn mixed_radix_step(&mut self, step: &Step, mixed: &MixedRadix) -> Checked {
        let n = self.kernel.spec.n;
        let layout = |stage: usize| match mixed.stages.get(stage) {
            Some(&layout) => Ok(layout),
            None => refuse!("there is no such stage"),
        };
        let size = |layout: Layout| layout.radix * layout.leg;
        match *step {
            Step::Deal { direction, to, from } => {
                let ends =
                    [(Holds::Coefficients(Polynomial::A), n), (Holds::Dealt, size(layout(0)?))];
                self.moves(direction, to, from, ends)
            }
            Step::Regroup { stage, direction, to, from } => {
                let later = match mixed.stages.get(stage + 1) {
                    Some(&next) => (Holds::Legs(stage + 1), size(next)),
                    None => (Holds::Values(Polynomial::A), n),
                };
                self.moves(
                    direction,
                    to,
                    from,
                    [(Holds::Results(stage), size(layout(stage)?)), later],
                )
            }
            Step::Pass { stage, direction, to, from } => {
                let layout = layout(stage)?;
                self.ensure_room(&[to, from], size(layout))?;
                let (before, after) =
                    oriented(direction, Holds::Legs(stage), Holds::Results(stage));
                // Only the pass that comes first of all was proved for the caller's inputs.
                let is_first = oriented(direction, layout.length, layout.count).0 == 1;
                let source = self.read(from, before)?;
                let takes_any = is_first && self.kernel.spec.input == Input::Any;
                ensure!(
                    takes_any || source.is_reduced,
                    "a pass is given elements that are not reduced"
                );
                ensure!(
                    takes_any || source.has_reduced_padding,
                    "a pass finds inputs left in its padding"
                );
                self.write(to, after, true)
            }
            Step::EachBase { array, ref body } => {
                self.ensure_room(&[array], size(layout(0)?))?;
                self.each_base(array, body)
            }
            Step::BaseTransform { direction, array }
                if matches!(mixed.base, Base::PowerOfTwo(_)) =>
            {
                let (before, after) = base_ends(direction, Polynomial::Base);
                self.read(array, before)?;
                self.write(array, after, true)
            }
            Step::Rader { direction, array, scratch }
                if matches!(mixed.base, Base::Rader { .. }) =>
            {
                let polynomial =
                    if mixed.stages.is_empty() { Polynomial::A } else { Polynomial::Base };
                let (before, after) = base_ends(direction, polynomial);
                self.read(array, before)?;
                self.ensure_room(&[array, scratch[0], scratch[1]], 0)?;
                for part in scratch {
                    // That is the length at which `rader` proves it.
                    let is_whole =
                        self.length(part)? == (mixed.base_length - 1).next_multiple_of(rader::ROW);
                    ensure!(
                        is_whole && matches!(part, Array::Scratch(_)),
                        "{part:?} is not whole rows"
                    );
                    self.write(part, Holds::Junk, false)?;
                }
                self.write(array, after, true)
            }
            _ => self.bluestein_step(step, mixed),
        }
    }

    /// A step that only moves elements, between two `ends` of the given sizes.
    fn moves(
        &mut self,
        direction: Direction,
        to: Array,
        from: Array,
        [earlier, later]: [(Holds, usize); 2],
    ) -> Checked {
        let ((before, read), (after, written)) = oriented(direction, earlier, later);
        self.ensure_room(&[to, from], 0)?;
        self.ensure_room(&[from], read)?;
        self.ensure_room(&[to], written)?;
        let source = self.read(from, before)?;
        self.write(to, after, source.is_reduced)
    }

    /// The body is run until the scratch is as it found it, so that one run stands for any.
    fn each_base(&mut self, array: Array, body: &[Step]) -> Checked {
        let source = self.state(array)?;
        let direction =
            if source.holds == Holds::Dealt { Direction::Forward } else { Direction::Inverse };
        let (before, after) = oriented(direction, Holds::Dealt, Holds::Legs(0));
        let (given, wanted) = base_ends(direction, Polynomial::Base);
        self.read(array, before)?;
        ensure!(self.state(Array::Base).is_err(), "its loops are nested");
        // The body reaches the array only as its base transform.
        self.arrays.retain(|&(listed, _)| listed != array);
        loop {
            let at_start = self.arrays.clone();
            self.add(Array::Base, given, source.is_reduced);
            self.run(body)?;
            ensure!(self.read(Array::Base, wanted)?.is_reduced, "its results are not reduced");
            self.arrays.pop();
            // What is left of one base transform is of no use to the next.
            for ((_, state), (_, earlier)) in self.arrays.iter_mut().zip(&at_start) {
                state.holds = if state.holds == earlier.holds
                    && matches!(state.holds, Holds::Chirp(_) | Holds::Zeros)
                {
                    state.holds
                } else {
                    Holds::Junk
                };
                state.is_reduced &= earlier.is_reduced;
                state.has_reduced_padding &= earlier.has_reduced_padding;
            }
            if self.arrays == at_start {
                break;
            }
        }
        self.arrays.push((array, source));
        self.set(array, super::State { holds: self.normalised(after), is_reduced: true, ..source });
        Ok(())
    }

    /// `claims::mixed_radix` proves that these three chirps and a cyclic product make the base transform.
    fn bluestein_step(&mut self, step: &Step, mixed: &MixedRadix) -> Checked {
        ensure!(matches!(mixed.base, Base::Bluestein { .. }), "its plan has no such step");
        let polynomial = if mixed.stages.is_empty() { Polynomial::A } else { Polynomial::Base };
        // A chirp is applied to the whole of an array, a row at a time.
        let is_in_rows = |array| {
            let length = self.length(array)?;
            let fits = matches!(array, Array::Scratch(_))
                && length >= mixed.base_length
                && length.is_multiple_of(ROW);
            ensure!(fits, "{array:?} is not whole rows");
            Ok(())
        };
        match *step {
            Step::WriteChirp { to, chirp } => {
                is_in_rows(to)?;
                self.write(to, Holds::Chirp(chirp), true)
            }
            Step::MultiplyByChirp { array, chirp: ChirpId { direction, role } } => {
                is_in_rows(array)?;
                let (input, output) = base_ends(direction, polynomial);
                let (before, after) = match role {
                    ChirpRole::Before => (input, Holds::Chirped(direction)),
                    ChirpRole::After => (Holds::Convolved(direction), output),
                    ChirpRole::Operand => refuse!("it multiplies by a wrong chirp"),
                };
                self.read(array, before)?;
                self.write(array, after, true)
            }
            Step::Product { to, operands: [input, operand] } => {
                self.ensure_room(&[to, input, operand], mixed.base_length)?;
                let Holds::Chirp(ChirpId { direction, role: ChirpRole::Operand }) =
                    self.state(operand)?.holds
                else {
                    refuse!("it multiplies by a wrong chirp")
                };
                self.read(input, Holds::Chirped(direction))?;
                self.write(to, Holds::Convolved(direction), true)
            }
            _ => refuse!("its plan has no such step"),
        }
    }
}

/// What a transform of `polynomial` is given, and what it leaves.
fn base_ends(direction: Direction, polynomial: Polynomial) -> (Holds, Holds) {
    oriented(direction, Holds::Coefficients(polynomial), Holds::Values(polynomial))
}
