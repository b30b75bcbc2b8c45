//! Routines and the lane operations in them.

use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::backend::{Definition, Helpers, Module};
use super::isa::barrier;
use super::{Reader, contract, ident, integer, number};
use ntt_ir::{Expr, Op, RoutineId, Sign};

pub(super) fn routine(module: &mut Module, id: RoutineId) -> TokenStream {
    let (program, routine) = (module.program, &module.program.routines[id.0]);
    let inputs = routine.inputs.iter().map(|name| ident(name));
    let words = number(routine.twiddle_words);
    let twiddle = (routine.twiddle_words > 0).then(|| quote!(, w: [V; #words]));
    let mut body = TokenStream::new();
    for (name, value) in &routine.lets {
        let is_high = |expr: &Expr| matches!(expr, Expr::Op(Op::MulHigh(_), _));
        let takes_it = |other: &Expr| matches!(other, Expr::Op(Op::MulHigh(_), factors) if factors.contains(&Expr::Var(name)));
        let is_factor = is_high(value) && routine.exprs().into_iter().any(takes_it);
        let (name, mut value) = (ident(name), expr(module, value));
        if is_factor {
            value = module.helpers.spelling.high_as_factor(value);
        }
        body.extend(quote!(let #name = #value;));
    }
    let mut outputs: Vec<_> = routine.outputs.iter().map(|output| expr(module, output)).collect();
    if let ([_, last], _) | ([last], true) = (&mut outputs[..], routine.is_ordered) {
        *last = module.helpers.spelling.in_order(std::mem::take(last));
    }
    body.extend(tuple(&outputs));
    let result = tuple(&vec![quote!(V); outputs.len()]);
    let signature = quote!((#(#inputs: V),* #twiddle) -> #result);
    let doc = match module.helpers.reader {
        Reader::Compiler => String::new(),
        Reader::Person(proved) => {
            let q = i128::try_from(module.spec.q.value()).expect("a lane holds the residues");
            contract::comment(program, routine, q, proved.bounds(program, id))
        }
    };
    module.helpers.inline_function(&routine.name, Definition { doc, signature, body })
}

/// The items in brackets, unless there is only one.
pub(super) fn tuple(items: &[impl quote::ToTokens]) -> TokenStream {
    if let [only] = items { quote!(#only) } else { quote!((#(#items),*)) }
}

fn expr(module: &mut Module, value: &Expr) -> TokenStream {
    let (function, operands, twiddle) = match value {
        Expr::Var(name) => return tuple(&[ident(name)]),
        Expr::Twiddle(word) => {
            let word = number(*word);
            return quote!(w[#word]);
        }
        Expr::Const(value) => return splat(&mut module.helpers, *value),
        Expr::Float(bits) => {
            let splat = splat_function(&mut module.helpers);
            if module.helpers.reader.is_compiler() {
                let bits = integer(bits.cast_signed().into());
                return quote!(#splat(#bits));
            }
            let literal = Literal::f64_unsuffixed(f64::from_bits(*bits));
            return quote!(#splat(f64::to_bits(#literal) as Lane));
        }
        Expr::Op(operation, operands) => (op(&mut module.helpers, *operation), operands, None),
        Expr::Call(id, operands) => {
            let callee = &module.program.routines[id.0];
            (ident(&callee.name), operands, (callee.twiddle_words > 0).then(|| quote!(, w)))
        }
    };
    let sparse_modulus =
        module.spec.q.word().filter(|q| (q.0 - 1).is_power_of_two()).map(|q| i128::from(q.0));
    let operands = operands.iter().map(|operand| match (value, operand) {
        (Expr::Op(Op::MulHigh(_), _), &Expr::Const(factor)) if Some(factor) == sparse_modulus => {
            let factor = splat(&mut module.helpers, factor);
            module.helpers.spelling.sparse_modulus(factor)
        }
        _ => expr(module, operand),
    });
    let call = quote!(#function(#(#operands),* #twiddle));
    let may_be_one_bit = match value {
        Expr::Op(Op::ShiftRight(..), _) => true,
        Expr::Op(Op::MulHigh(_), _) => module.has_tiny_factor,
        _ => false,
    };
    if may_be_one_bit && module.program.lanes == 1 {
        let hide = module.helpers.helper("hide", |_| barrier::hide_function());
        return quote!(#hide(#call));
    }
    call
}

pub(super) fn splat(helpers: &mut Helpers, value: i128) -> TokenStream {
    let literal = integer(helpers.machine.lane.read(value, Sign::Signed));
    if helpers.machine.lanes() == 1 {
        return literal;
    }
    let splat = splat_function(helpers);
    quote!(#splat(#literal))
}

pub(super) fn splat_function(helpers: &mut Helpers) -> Ident {
    helpers.helper("splat", |helpers| Definition {
        doc: "x in every lane.".to_owned(),
        signature: quote!((x: Lane) -> V),
        body: helpers.spelling.splat(),
    })
}

pub(super) fn op(helpers: &mut Helpers, op: Op) -> Ident {
    helpers.helper(&op.name(), |helpers| {
        let operands = ["a", "b", "c", "d"].into_iter().take(op.arity()).map(ident);
        let signature = quote!((#(#operands: V),*) -> V);
        Definition { doc: meaning(op), signature, body: helpers.spelling.op(op) }
    })
}

/// That of `op` itself, where its kind leaves a sign or a count open.
fn meaning(op: Op) -> String {
    match op {
        Op::MulHigh(sign) => format!("The high half of the {} a * b.", sign.name()),
        Op::ShiftLeft(count) => format!("a * 2^{count} modulo 2^W."),
        Op::ShiftRight(sign, count) => format!("The {} a / 2^{count}, rounded down.", sign.name()),
        Op::ShiftRightRounded(count) => format!("The signed a / 2^{count}, rounded to nearest."),
        _ => op.meaning().to_owned(),
    }
}
