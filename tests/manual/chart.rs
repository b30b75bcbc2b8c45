//! The charts and the pages' tables are fresh, and show what the benchmark's results say.

use ntt_suite::chart::draw;
use ntt_suite::results::{Error, InstructionSet, Results, table_header};

use crate::page::{in_repository, read};

const HEADINGS: &str = "row\tq, n\tback end\ttime\tpeer\t× peer\t× unreduced peer";

/// Reads a file of these `lines`, in which `|` stands for a tab.
fn results(lines: &[&str]) -> Result<Results, Error> {
    Results::parse(&format!("CPU: A & B\n{HEADINGS}\n{}", lines.join("\n").replace('|', "\t")))
}

fn chart(lines: &[&str]) -> Result<String, Error> {
    draw(&results(lines)?)
}

fn checked_in(set: InstructionSet) -> Results {
    Results::parse(&read(&in_repository(&set.results()))).unwrap()
}

/// Where each path of this class starts, across the chart.
fn places<'a>(svg: &'a str, class: &str) -> Vec<&'a str> {
    let start = format!(r#"<path class="{class}" d="M"#);
    svg.split(&start).skip(1).map(|rest| rest.split_once(' ').unwrap().0).collect()
}

#[test]
fn is_fresh() {
    for set in InstructionSet::ALL {
        let (fresh, chart) = (draw(&checked_in(set)).unwrap(), set.chart());
        assert!(
            fresh == read(&in_repository(&chart)),
            "{chart} is stale: run `cargo run --bin chart`"
        );
    }
}

#[test]
fn the_page_has_the_checked_in_results() {
    for set in InstructionSet::ALL {
        let page = read(&in_repository(&set.page()));
        let fresh = checked_in(set).written_into(&page).unwrap();
        assert!(fresh == page, "{} is stale: run `cargo run --bin chart`", set.page());
    }
}

#[test]
fn a_stale_page_is_rewritten() {
    let page =
        |cpu, rows| format!("# A\n\nCPU: {cpu}\n\n{}\n{rows}\n\n| other |\n", table_header());
    let results = results(&["linear|7, 16|avx2|1 ns"]).unwrap();
    let fresh = page("A & B", "| linear | 7, 16 | avx2 | 1 ns |  |  |  |");
    assert_eq!(results.written_into(&page("C", "| old |\n| older |")), Ok(fresh));
    assert_eq!(results.written_into(&table_header()), Err(Error::NoCpu));
    assert_eq!(results.written_into("CPU: C"), Err(Error::NoTable));
}

#[test]
fn the_results_are_written_as_they_are_read() {
    for set in InstructionSet::ALL {
        assert!(checked_in(set).to_string() == read(&in_repository(&set.results())));
    }
}

#[test]
fn a_run_replaces_the_lines_that_it_measured_and_all_from_another_cpu() {
    let mut all = results(&["a|16|avx512|1 ns", "a|32|avx512|2 ns"]).unwrap();
    let run = results(&["b|16|avx2|3 ns", "a|16|avx2|4 ns", "a|32|avx512|5 ns"]).unwrap().lines;
    all.record("A & B", run.clone());
    let merged = ["a|16|avx512|1 ns", "a|16|avx2|4 ns", "a|32|avx512|5 ns", "b|16|avx2|3 ns"];
    assert_eq!(all, results(&merged).unwrap());
    all.record("C", run.clone());
    assert_eq!(all, Results { cpu: "C".to_owned(), lines: run });
}

#[test]
fn shows_the_least_lead_and_the_worst_back_end() {
    let svg = chart(&[
        "linear|7, 16|avx512|1 ns|a|4.00",
        "linear|7, 16|portable|1 ns|a|0.25",
        "linear|7, 32|avx512|1 ns|a|1.00",
        "linear|7, 64|avx512|1 ns|a|2.00",
    ])
    .unwrap();
    assert!(svg.contains(">7, 32<") && !svg.contains(">7, 16<") && !svg.contains(">7, 64<"));
    // The first mark of each kind is in the legend.
    assert_eq!(places(&svg, "multiply")[1..], places(&svg, "one"));
    assert_eq!(places(&svg, "worst")[1..], places(&svg, "grid")[..1]);
    assert!(svg.contains(">1/4<"));
}

#[test]
fn escapes_its_text() {
    let svg = chart(&["<i> linear|<i>|avx2|1 ns|<i>|2.00"]).unwrap();
    assert_eq!(svg.matches("&lt;i&gt;").count(), 3);
    assert!(svg.contains("A &amp; B"));
}

#[test]
fn needs_no_css_variables() {
    assert!(!draw(&checked_in(InstructionSet::Avx2)).unwrap().contains("var("));
}

#[test]
fn refuses_what_the_benchmark_does_not_write() {
    assert_eq!(Results::parse(HEADINGS), Err(Error::NoCpu));
    assert_eq!(Results::parse("CPU: A\nrow\ttime\na\tb\tc\td"), Err(Error::NoTable));
    assert_eq!(chart(&[]), Err(Error::NoTable));
    for ratio in ["0.00", "-1", "NaN", "inf", "fast", "1 / 2"] {
        let shown = format!("| linear | 7, 16 | avx2 | 1 ns | a | {ratio} |  |");
        assert_eq!(
            chart(&[&format!("linear|7, 16|avx2|1 ns|a|{ratio}")]),
            Err(Error::BadLine(shown))
        );
    }
    for line in ["linear|7, 16|avx2", "linear|7, 16|avx2|1 ns|a|1|2|"] {
        assert_eq!(chart(&[line]), Err(Error::BadLine(line.replace('|', "\t"))));
    }
}
