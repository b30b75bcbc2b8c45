//! The charts of the manual, drawn from the checked-in results of `benches/peers`.

mod drawing;
mod ratios;
mod rows;

use self::ratios::Comparison;
use crate::results::{Error, Results};

/// Draws `results` as an SVG file.
pub fn draw(results: &Results) -> Result<String, Error> {
    let comparisons = results.lines.iter().map(Comparison::new).collect::<Result<Vec<_>, _>>()?;
    Ok(drawing::draw(&rows::choose(&comparisons), &results.cpu))
}
