//! One line of a vector file.

use serde_json::Value;

/// Decimal strings, as a value may be wider than any integer type.
pub type Numbers = Vec<String>;

pub struct Case {
    pub spec: String,
    /// `forward`, `inverse`, `multiply`, or `dot`: the sum of the pointwise products of inputs 0
    /// and 1, 2 and 3, and so on.
    pub op: String,
    pub inputs: Vec<Numbers>,
    pub output: Numbers,
}

impl Case {
    pub fn read(line: &str) -> serde_json::Result<Self> {
        let object: Value = serde_json::from_str(line)?;
        Ok(Self {
            spec: serde_json::from_value(object["spec"].clone())?,
            op: serde_json::from_value(object["op"].clone())?,
            inputs: serde_json::from_value(object["inputs"].clone())?,
            output: serde_json::from_value(object["output"].clone())?,
        })
    }

    /// A forward case read backwards, as most sources publish no inverse.
    pub fn backwards(&self) -> Option<Self> {
        (self.op == "forward").then(|| Self {
            spec: self.spec.clone(),
            op: "inverse".to_owned(),
            inputs: vec![self.output.clone()],
            output: self.inputs[0].clone(),
        })
    }
}
