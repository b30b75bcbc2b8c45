//! The public functions that `columns` adds.

use quote::quote;

use super::api::Function;
use crate::Spec;

const WRONG_SHAPE: &str =
    "Before anything is written, if `width` is 0 or a matrix's height is no length of this kernel.";
const WRONG_EXTENSION: &str = "Before anything is written, if `width` is 0, a height is no length of this kernel,\nor the extension would have fewer rows than it starts from.";

pub(super) fn functions(spec: &Spec) -> Vec<Function> {
    let in_place = |name, doc: &str, method| Function {
        name,
        doc: doc.to_owned(),
        parameters: quote!(matrix: &mut [Elem], width: usize),
        length_check: Some((
            WRONG_SHAPE,
            quote!(let _ = LENGTHS.height("matrix", matrix.len(), width);),
        )),
        inputs: vec![("matrix".to_owned(), quote!(matrix))],
        body: quote!(scheduled(matrix.len()).#method(matrix, width);),
    };
    let mut functions = Vec::new();
    if spec.columns {
        functions.extend([
            in_place(
                "forward_columns",
                "Does [`forward`] on each column of a row-major matrix.",
                quote!(forward),
            ),
            in_place(
                "inverse_columns",
                "Does [`inverse`] on each column of a row-major matrix.",
                quote!(inverse),
            ),
        ]);
    }
    if spec.has_extension() {
        let interpolate = "The first half of [`lde_columns`], in place: from each column's values at the powers of\nits root, in natural order, to its coefficients.";
        functions.extend([
            extension(),
            in_place("interpolate_columns", interpolate, quote!(interpolate)),
            evaluation(),
        ]);
    }
    functions
}

fn extension() -> Function {
    let doc = "Extends each column of a row-major matrix to a coset of a larger subgroup.\n\n\
        `values` are at the powers of the root for their height, in natural order. `out` gets those at\n\
        `shift` times the powers of the root for its own height, in the order of [`forward`].\n\
        `shift` stands for its residue, whatever form the data is in.";
    let check = quote! {
        let rows = LENGTHS.height("values", values.len(), width);
        schedule::lengths::Lengths::check_extension(rows, "out", LENGTHS.height("out", out.len(), width));
    };
    Function {
        name: "lde_columns",
        doc: doc.to_owned(),
        parameters: quote!(out: &mut [Elem], values: &[Elem], width: usize, shift: Elem),
        length_check: Some((WRONG_EXTENSION, check)),
        inputs: vec![("values".to_owned(), quote!(values))],
        body: quote!(scheduled(out.len()).extend(out, values, width, shift);),
    }
}

fn evaluation() -> Function {
    let doc = "The second half of [`lde_columns`], in place: from coefficients in the first `rows`, to\n\
        values in all of them. The other rows are not read.";
    let check = quote! {
        schedule::lengths::Lengths::check_extension(rows, "matrix", LENGTHS.height("matrix", matrix.len(), width));
    };
    Function {
        name: "evaluate_columns",
        doc: doc.to_owned(),
        parameters: quote!(matrix: &mut [Elem], width: usize, rows: usize, shift: Elem),
        length_check: Some((WRONG_EXTENSION, check)),
        inputs: vec![("matrix".to_owned(), quote!(&matrix[..rows * width]))],
        body: quote!(scheduled(matrix.len()).evaluate(matrix, width, rows, shift);),
    }
}
