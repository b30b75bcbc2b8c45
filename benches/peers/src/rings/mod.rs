//! The rings of lattice schemes: forward, inverse and multiply.

mod peers;
mod report;
mod results;
mod rows;

pub use peers::tfhe_forward;
pub use report::{KEY_COST_HEADER, SPEED_HEADER};
use results::Results;

/// Prints the speeds of the rows whose name has `filter`, and gives their lines of the keys' costs.
pub fn race(filter: &str) -> Vec<String> {
    let mut key_costs = Vec::new();
    for row in rows::ROWS.iter().filter(|row| row.name.contains(filter)) {
        let results = Results::race(row);
        report::speeds(row, &results).for_each(|line| println!("{line}"));
        key_costs.extend(report::key_costs(row, &results));
    }
    key_costs
}
