//! The results as text.

use super::race::show_time;

/// Each column names an operation, and has the generic implementation's time and then one for each
/// of `raced`.
pub(super) fn table(raced: &[&str], skipped: &[&str], columns: &[(&str, Vec<f64>)]) -> String {
    let width =
        raced.iter().chain(skipped).map(|name| name.len()).fold("back end".len(), usize::max);
    let line = |name: &str, cell: &dyn Fn(&str, &[f64]) -> [String; 2]| {
        let cells = columns.iter().map(|(operation, times)| cell(operation, times));
        let cells: String = cells.map(|[time, ratio]| format!("{time:>12}{ratio:>8}")).collect();
        format!("{name:width$}{cells}\n")
    };
    let mut text = line("back end", &|operation, _| [operation.to_owned(), "ratio".to_owned()]);
    for (row, name) in ["generic"].iter().chain(raced).enumerate() {
        text += &line(name, &|_, times| {
            [show_time(times[row]), format!("{:.1}x", times[0] / times[row])]
        });
    }
    for name in skipped {
        text += &format!("{name:width$}     skipped: this CPU lacks it\n");
    }
    text
}
