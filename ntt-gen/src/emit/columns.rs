//! The public functions that `columns` adds.

use proc_macro2::TokenStream;
use quote::quote;

use super::api::Function;
use super::memory;
use ntt_ir::plan::{Algorithm, Plan};

const WRONG_SHAPE: &str =
    "Before anything is written, if `width` is 0 or a matrix's height is no length of this kernel.";
const WRONG_EXTENSION: &str = "Before anything is written, if `width` is 0, a height is no length of this kernel,\nor the extension would have fewer rows than it starts from.";

/// Does `method` of the schedule in place, or what stands for it in a kernel that has none.
fn transform(kernel: &Plan, module: &TokenStream, method: &TokenStream) -> TokenStream {
    match &kernel.algorithm {
        Algorithm::MixedRadix(mixed) => {
            let column =
                memory::scratch(&quote!(), "column", &quote!(N), None, mixed.column_is_on_heap);
            quote! {
                #column
                for first in 0..width {
                    (0..N).for_each(|i| column[i] = matrix[first + i * width]);
                    #method(column);
                    (0..N).for_each(|i| matrix[first + i * width] = column[i]);
                }
            }
        }
        Algorithm::EvenModulus(_) => quote!(reduce(matrix);),
        _ => quote!(schedule::#module::#method(scheduled(matrix.len()).executor(width), matrix);),
    }
}

pub(super) fn functions(kernel: &Plan) -> Vec<Function> {
    use ntt_spec::Function::{
        EvaluateColumns, ForwardColumns, InterpolateColumns, InverseColumns, LdeColumns,
    };
    // The one height of an even modulus is 1, and a constant has the same value everywhere.
    let is_constant = matches!(kernel.algorithm, Algorithm::EvenModulus(_));
    let function = |function: &ntt_spec::Function| {
        let (doc, method) = match function {
            ForwardColumns => {
                ("Does `forward` on each column of a row-major matrix.", quote!(forward))
            }
            InverseColumns => {
                ("Does `inverse` on each column of a row-major matrix.", quote!(inverse))
            }
            InterpolateColumns => (
                "The first half of `lde_columns`, in place: from each column's values at the powers of\nits root, in natural order, to its coefficients.",
                quote!(interpolate),
            ),
            LdeColumns => return Some(extension(is_constant)),
            EvaluateColumns => return Some(evaluation(is_constant)),
            _ => return None,
        };
        let module = if function.is_extension() { quote!(extension) } else { quote!(driver) };
        Some(Function {
            name: function.name(),
            doc: doc.to_owned(),
            parameters: quote!(matrix: &mut [Elem], width: usize),
            result: None,
            length_check: Some((
                WRONG_SHAPE,
                quote!(let _ = LENGTHS.height("matrix", matrix.len(), width);),
            )),
            inputs: vec![("matrix".to_owned(), quote!(matrix))],
            body: transform(kernel, &module, &method),
        })
    };
    kernel.functions.iter().filter_map(function).collect()
}

fn extension(is_constant: bool) -> Function {
    let doc = "Extends each column of a row-major matrix to a coset of a larger subgroup.\n\n\
        `values` are at the powers of the root for their height, in natural order. `out` gets those at\n\
        `shift` times the powers of the root for its own height, in the order of `forward`.\n\
        `shift` stands for its residue, whatever form the data is in.";
    let check = quote! {
        let rows = LENGTHS.height("values", values.len(), width);
        schedule::lengths::Lengths::check_extension(rows, "out", LENGTHS.height("out", out.len(), width));
    };
    Function {
        name: "lde_columns",
        doc: doc.to_owned(),
        parameters: quote!(out: &mut [Elem], values: &[Elem], width: usize, shift: Elem),
        result: None,
        length_check: Some((WRONG_EXTENSION, check)),
        inputs: vec![("values".to_owned(), quote!(values))],
        body: match is_constant {
            true => quote!(let _ = shift; out.copy_from_slice(values); reduce(out);),
            false => {
                quote!(schedule::extension::extend(scheduled(out.len()).executor(width), out, values, shift);)
            }
        },
    }
}

fn evaluation(is_constant: bool) -> Function {
    let doc = "The second half of `lde_columns`, in place: from coefficients in the first `rows`, to\n\
        values in all of them. The other rows are not read.";
    let check = quote! {
        schedule::lengths::Lengths::check_extension(rows, "matrix", LENGTHS.height("matrix", matrix.len(), width));
    };
    Function {
        name: "evaluate_columns",
        doc: doc.to_owned(),
        parameters: quote!(matrix: &mut [Elem], width: usize, rows: usize, shift: Elem),
        result: None,
        length_check: Some((WRONG_EXTENSION, check)),
        inputs: vec![("matrix".to_owned(), quote!(&matrix[..rows * width]))],
        body: match is_constant {
            true => quote!(let _ = shift; reduce(matrix);),
            false => {
                quote!(schedule::extension::evaluate(scheduled(matrix.len()).executor(width), matrix, rows.ilog2(), shift);)
            }
        },
    }
}
