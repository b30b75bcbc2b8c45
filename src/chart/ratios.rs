//! Reads the ratios in a line of the results, and the operation that each belongs to.

use crate::results::{Error, Line};

#[derive(Clone, Copy)]
pub enum Operation {
    Forward,
    Inverse,
    Multiply,
    Extension,
}

/// How many times as fast as the peer we are, at each operation. It is empty if there is no peer.
pub type Ratios = Vec<(Operation, f64)>;

/// One back end at one size, against its fastest peer.
pub struct Comparison<'a> {
    pub line: &'a Line,
    pub ratios: Ratios,
}

impl<'a> Comparison<'a> {
    pub fn new(line: &'a Line) -> Result<Self, Error> {
        Ok(Self { line, ratios: ratios(line).ok_or_else(|| Error::BadLine(line.to_string()))? })
    }

    /// The least of its ratios, or infinity if it has none.
    pub fn least(&self) -> f64 {
        self.ratios.iter().map(|&(_, ratio)| ratio).fold(f64::INFINITY, f64::min)
    }
}

fn ratios(line: &Line) -> Option<Ratios> {
    if line.over_peer.is_empty() {
        return Some(Vec::new());
    }
    let operations: &[_] = match line.name.rsplit(' ').next()? {
        "forward" | "columns" => &[Operation::Forward],
        "extension" => &[Operation::Extension],
        "multiply_only" | "linear" | "pointwise_mul" => &[Operation::Multiply],
        _ => &[Operation::Forward, Operation::Inverse, Operation::Multiply],
    };
    // A logarithmic axis has a place only for positive, finite numbers.
    let ratio = |text: &str| text.parse().ok().filter(|&x: &f64| x.is_normal() && x > 0.0);
    let values = line.over_peer.split(" / ").map(ratio).collect::<Option<Vec<_>>>()?;
    (values.len() == operations.len()).then(|| operations.iter().copied().zip(values).collect())
}
