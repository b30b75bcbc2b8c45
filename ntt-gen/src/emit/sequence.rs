//! A sequence of steps, as the body of a function: one statement for each step.

use ntt_ir::Primitive;
use ntt_ir::plan::{Algorithm, Array, Length, Plan, Sequence, Step};
use ntt_ir::schedule::executor::Direction;
use ntt_ir::schedule::product::Form;
use ntt_spec::Variant;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{bluestein, ident, memory, number, rader, table};

pub(super) fn body(kernel: &Plan, sequence: &Sequence) -> TokenStream {
    let printer = Printer { kernel, sequence };
    let (scratch, steps) = (printer.scratch(), printer.steps(&sequence.steps));
    quote!(#scratch #steps)
}

struct Printer<'a> {
    kernel: &'a Plan,
    sequence: &'a Sequence,
}

impl Printer<'_> {
    /// Takes all the scratch at once, and cuts it up.
    fn scratch(&self) -> TokenStream {
        let (spec, arrays) = (&self.kernel.spec, &self.sequence.scratch);
        let Some((last, others)) = arrays.split_last() else { return quote!() };
        let (longest, is_on_heap) =
            (number(self.sequence.longest_scratch), self.sequence.is_on_heap);
        let longest = quote!(#longest);
        let whole = if let Algorithm::Product(_) = &self.kernel.algorithm {
            let used = Some(quote!(SHAPE.scratch(lengths)));
            let scratch =
                memory::scratch_of(&quote!(Word), &quote!(), "scratch", &longest, used, is_on_heap);
            let may_be_empty = spec.is_family && spec.variant == Variant::Linear;
            let empty = may_be_empty.then(|| {
                quote!(if out.is_empty() {
                    return;
                })
            });
            quote!(#empty let lengths = SHAPE.lengths([a.len(), b.len()]); #scratch)
        } else {
            memory::scratch(&quote!(), "scratch", &longest, None, is_on_heap)
        };
        let cuts = others.iter().map(|array| {
            let (name, length) = (ident(&array.name), length(array.length));
            quote!(let (#name, scratch) = scratch.split_at_mut(#length);)
        });
        let last = ident(&last.name);
        quote!(#whole #(#cuts)* let #last = scratch;)
    }

    fn name(&self, array: Array) -> Ident {
        match array {
            Array::Argument(buffer) => ident(&buffer.name()),
            Array::Scratch(index) => ident(&self.sequence.scratch[index].name),
            Array::Base => ident("transform"),
        }
    }

    /// A call of a fixed kernel's `function`, on the starts of the `arrays`. It writes the first.
    fn call(&self, function: &TokenStream, arrays: &[Array]) -> TokenStream {
        let argument = |(i, &array): (usize, &Array)| {
            let (name, start) =
                (self.name(array), ident(["first_chunk_mut", "first_chunk"][i.min(1)]));
            match array {
                Array::Argument(_) if !self.kernel.spec.is_family => quote!(#name),
                _ => quote!(#name.#start().expect("a whole polynomial")),
            }
        };
        let arguments = arrays.iter().enumerate().map(argument);
        quote!(#function(#(#arguments),*);)
    }

    fn steps(&self, steps: &[Step]) -> TokenStream {
        steps.iter().map(|step| self.step(step)).collect()
    }

    fn step(&self, step: &Step) -> TokenStream {
        let pick = |direction, [forward, inverse]: [&str; 2]| {
            ident(if direction == Direction::Forward { forward } else { inverse })
        };
        match *step {
            Step::Copy { to, from, length } => {
                let (to, from, length) = (self.name(to), self.name(from), number(length));
                quote!(#to[..#length].copy_from_slice(&#from[..#length]);)
            }
            Step::Clear(array) => {
                let array = self.name(array);
                quote!(#array.fill(Default::default());)
            }
            Step::Call { operation, ref arrays } => {
                let function = ident(operation.name());
                self.call(&quote!(#function), arrays)
            }
            Step::Product { to, operands: [a, b] } => {
                self.call(&quote!(product::multiply), &[to, a, b])
            }
            Step::Reduce(array) => {
                let array = self.name(array);
                quote!(reduce(#array);)
            }
            Step::Add { sum, term } => {
                let (sum, term) = (self.name(sum), self.name(term));
                quote!(for i in 0..N { #sum[i] = reduced_sum([#sum[i], #term[i]]); })
            }
            Step::Deal { direction, to, from } => {
                let (function, to, from) =
                    (pick(direction, ["deal", "collect"]), self.name(to), self.name(from));
                quote!(passes::#function(#to, #from);)
            }
            Step::EachBase { array, ref body } => {
                let (array, base, body) =
                    (self.name(array), self.name(Array::Base), self.steps(body));
                quote!(LAYOUTS[0].each(|start| { let #base = &mut #array[start..]; #body });)
            }
            Step::BaseTransform { direction, array } => {
                let function = pick(direction, ["forward", "inverse"]);
                self.call(&quote!(base::#function), &[array])
            }
            Step::Pass { stage, direction, to, from } => {
                let pass = if direction == Direction::Forward {
                    Primitive::MixedForward(stage)
                } else {
                    Primitive::MixedInverse(stage)
                };
                let (pass, to, from) = (ident(&pass.name()), self.name(to), self.name(from));
                quote!(passes::#pass(#to, #from);)
            }
            Step::Regroup { stage, direction, to, from } => {
                let (function, to, from) =
                    (pick(direction, ["hand_on", "take_back"]), self.name(to), self.name(from));
                let [stage, next] = [stage, stage + 1].map(number);
                quote!(LAYOUTS[#stage].#function(LAYOUTS[#next], #to, #from);)
            }
            Step::Rader { direction, array, scratch } => {
                let (tables, array) = (rader::name(direction), self.name(array));
                let [input, convolution] = scratch.map(|part| self.name(part));
                quote!(rader(&#tables, #array, [#input, #convolution]);)
            }
            Step::WriteChirp { to, chirp } => {
                let (chirp, to) = (bluestein::name(chirp), self.name(to));
                quote!(#chirp.with_rows(#to, passes::multiply, <[Elem]>::copy_from_slice);)
            }
            Step::MultiplyByChirp { array, chirp } => {
                let (chirp, array) = (bluestein::name(chirp), self.name(array));
                quote!(#chirp.with_rows(#array, passes::multiply, passes::multiply);)
            }
            Step::Lift { to, from } => {
                let (to, from) = (self.name(to), self.name(from));
                quote!(lift(#to, #from);)
            }
            Step::PrimeProduct { prime, to, operands, spare } => {
                self.prime_product(prime, to, operands, spare)
            }
            Step::Unwrap { prime, product, operands, spare } => {
                let (prime, [a, b]) = (format_ident!("prime{prime}"), self.words(operands));
                let (product, spare) = (self.name(product), self.name(spare));
                quote!(#prime::TERMS.unwrap(#product, [#a, #b], #prime::N, #spare);)
            }
            Step::Fold { product, spare } => {
                let (spec, product, spare) =
                    (&self.kernel.spec, self.name(product), self.name(spare));
                let wrap = table::residue(spec, &spec.wrap());
                quote!(prime0::TERMS.fold(#product, a.len(), a.len() - 1, #wrap, #spare);)
            }
            Step::Digit { prime, array, ref earlier } => {
                let (prime, array) = (format_ident!("prime{prime}"), self.name(array));
                let earlier = earlier.iter().map(|&array| self.name(array));
                quote!(#prime::digit(&mut #array[..lengths.used], [#(#earlier),*]);)
            }
            Step::Combine { to, ref digits, spare } => {
                let (to, spare, digits) =
                    (self.name(to), self.name(spare), digits.iter().map(|&array| self.name(array)));
                quote!(combine(#to, [#(#digits),*], lengths.words[0], #spare);)
            }
        }
    }

    fn prime_product(
        &self,
        prime: usize,
        to: Array,
        operands: [Array; 2],
        spare: Array,
    ) -> TokenStream {
        let Algorithm::Product(product) = &self.kernel.algorithm else {
            unreachable!("the checker has found the prime")
        };
        let (module, [a, b]) = (format_ident!("prime{prime}"), self.words(operands));
        let (out, spare) = (self.name(to), self.name(spare));
        match product.shape.form {
            Form::Linear(_) => quote!(#module::linear_product(#out, #a, #b, #spare);),
            Form::Ring if product.primes[prime].kernel.spec.is_family => {
                quote!(#module::multiply(&mut #out[..lengths.words[0]], #a, #b);)
            }
            Form::Ring | Form::Padded(_) => {
                self.call(&quote!(#module::multiply), &[to, operands[0], operands[1]])
            }
        }
    }

    /// The `operands` without their padding.
    fn words(&self, operands: [Array; 2]) -> [TokenStream; 2] {
        let [a, b] = operands.map(|array| self.name(array));
        [quote!(&#a[..lengths.words[0]]), quote!(&#b[..lengths.words[1]])]
    }
}

fn length(length: Length) -> TokenStream {
    match length {
        Length::Fixed(length) => {
            let length = number(length);
            quote!(#length)
        }
        Length::Operand(index) => {
            let index = number(index);
            quote!(lengths.operands[#index])
        }
        Length::Residues => quote!(lengths.residues),
        Length::Spare => quote!(lengths.spare),
    }
}
