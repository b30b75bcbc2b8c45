//! Products on the transformed side.

use super::codelet::{Addressing, Codelet, Contents, Port};
use super::{Context, Ending, Pass, Sweep, Task};
use crate::ir::{Index, Operation};

/// `pointwise_mul`, or `pointwise_mul_add`, a vector at a time.
pub(super) fn pass(context: Context, operation: Operation) -> Pass {
    let buffers = operation.buffers().to_vec();
    let ports: Vec<Port> = buffers.iter().map(|&buffer| Port(buffer, Index::At)).collect();
    let contents = Contents::Elements(context.spec.input);
    let mut codelet = Codelet::load(context, &ports, [], Addressing::Direct, contents);
    codelet.join("Products", Task::Product, 1);
    let divisor = context.method.product_divisor;
    if operation == Operation::PointwiseMulAdd {
        codelet.join("Sums", Task::Accumulate, divisor);
    } else {
        codelet.scale(divisor, |_| true);
    }
    Pass {
        name: "vectors".to_owned(),
        doc: "One vector at a time.".to_owned(),
        calls: vec![buffers.clone()],
        buffers,
        sweep: Sweep::Blocks { block: 1 << context.log_lanes(), steps: 1 },
        stages: codelet.store(&ports[..1], Addressing::Direct),
        ending: Ending::Reduced,
    }
}
