//! Brings the manual's charts and tables against the peers up to date with the checked-in results of
//! `benches/peers`: `cargo run --bin chart`.

use std::error::Error;
use std::fs;
use std::path::Path;
use std::process::ExitCode;

use ntt_suite::chart::draw;
use ntt_suite::results::{InstructionSet, Results};

fn redraw(set: InstructionSet) -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let results = Results::parse(&fs::read_to_string(root.join(set.results()))?)?;
    let (svg, page) =
        (draw(&results)?, results.written_into(&fs::read_to_string(root.join(set.page()))?)?);
    fs::write(root.join(set.chart()), svg)?;
    Ok(fs::write(root.join(set.page()), page)?)
}

fn main() -> ExitCode {
    for set in InstructionSet::ALL {
        let (chart, page) = (set.chart(), set.page());
        if let Err(error) = redraw(set) {
            eprintln!("cannot update {chart} and {page} from {}: {error}", set.results());
            return ExitCode::FAILURE;
        }
        println!("wrote {chart} and {page}");
    }
    ExitCode::SUCCESS
}
