//! The checked-in results of `benches/peers`, from which the manual's tables and charts are made.
//!
//! Each instruction set has a file. It has a line that names the CPU, a line of headings, and then one line for each
//! measurement, with tabs between its cells. Empty cells at the end of a line are left out.

use std::fmt;

/// What both sides of a race use. Its paths are from the root of the repository.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    /// AVX2 and FMA.
    Avx2,
    /// AVX-512, with IFMA where it applies.
    Avx512,
}

impl InstructionSet {
    /// Each of them.
    pub const ALL: [Self; 2] = [Self::Avx2, Self::Avx512];

    fn name(self) -> &'static str {
        match self {
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }

    /// Where its results are checked in.
    pub fn results(self) -> String {
        format!("benches/peers/results/{}.tsv", self.name())
    }

    /// The page that shows them.
    pub fn page(self) -> String {
        format!("docs/peers-{}.md", self.name())
    }

    /// Their chart.
    pub fn chart(self) -> String {
        format!("docs/peers-{}.svg", self.name())
    }
}

const CPU: &str = "CPU: ";
const HEADINGS: [&str; 7] =
    ["row", "q, n", "back end", "time", "peer", "× peer", "× unreduced peer"];

/// Why the results cannot be read or shown.
#[derive(Debug, PartialEq, Eq)]
pub enum Error {
    /// The line that starts with `CPU: ` is missing.
    NoCpu,
    /// The headings are missing, or nothing is under them.
    NoTable,
    /// This line is not one that the benchmark writes.
    BadLine(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoCpu => write!(f, "the line that starts with `{CPU}` is missing"),
            Self::NoTable => write!(f, "there are no lines under the headings {HEADINGS:?}"),
            Self::BadLine(line) => write!(f, "the benchmark writes no such line: {line}"),
        }
    }
}

impl std::error::Error for Error {}

/// The measurements of one back end at one size. It displays as a row of a Markdown table.
///
/// A cell of figures has one for each operation that was timed, with ` / ` between them.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Line {
    /// The name of the benchmark's row.
    pub name: String,
    /// The modulus and the length, or the shape of the matrix.
    pub size: String,
    /// Our back end.
    pub backend: String,
    /// Our time.
    pub time: String,
    /// The fastest peer, if there is one.
    pub peer: String,
    /// That peer's time over ours.
    pub over_peer: String,
    /// The same ratio for the fastest peer that leaves its results unreduced, if there is one.
    pub over_unreduced_peer: String,
}

impl Line {
    fn parse(text: &str) -> Result<Self, Error> {
        if !(4..=HEADINGS.len()).contains(&text.split('\t').count()) {
            return Err(Error::BadLine(text.to_owned()));
        }
        let mut cells = text.split('\t');
        let [name, size, backend, time, peer, over_peer, over_unreduced_peer] =
            HEADINGS.map(|_| cells.next().unwrap_or_default().to_owned());
        Ok(Self { name, size, backend, time, peer, over_peer, over_unreduced_peer })
    }

    fn cells(&self) -> [&str; 7] {
        let Self { name, size, backend, time, peer, over_peer, over_unreduced_peer } = self;
        [name, size, backend, time, peer, over_peer, over_unreduced_peer].map(String::as_str)
    }
}

impl fmt::Display for Line {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "| {} |", self.cells().join(" | "))
    }
}

/// The two lines that open a Markdown table of [`Line`]s.
pub fn table_header() -> String {
    format!("| {} |\n|{}", HEADINGS.join(" | "), "---|".repeat(HEADINGS.len()))
}

/// The contents of a file of results. It displays as that file.
#[derive(Debug, PartialEq, Eq)]
pub struct Results {
    /// What every line was measured on.
    pub cpu: String,
    /// At each size of a row, the widest back end comes first.
    pub lines: Vec<Line>,
}

impl Results {
    /// Reads the text of such a file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut lines = text.lines();
        let cpu = lines.next().and_then(|line| line.strip_prefix(CPU)).ok_or(Error::NoCpu)?;
        if lines.next() != Some(&HEADINGS.join("\t")) {
            return Err(Error::NoTable);
        }
        let lines = lines.map(Line::parse).collect::<Result<Vec<_>, _>>()?;
        if lines.is_empty() { Err(Error::NoTable) } else { Ok(Self { cpu: cpu.to_owned(), lines }) }
    }

    /// Adds the lines of a run on `cpu`, each in place of an earlier one for the same row, size
    /// and back end. If the earlier lines are from another CPU, all of them are dropped.
    pub fn record(&mut self, cpu: &str, lines: Vec<Line>) {
        if self.cpu != cpu {
            *self = Self { cpu: cpu.to_owned(), lines: Vec::new() };
        }
        for line in lines {
            let agrees = |old: &Line, cells| old.cells()[..cells] == line.cells()[..cells];
            if let Some(same) = self.lines.iter().position(|old| agrees(old, 3)) {
                self.lines[same] = line;
            } else {
                let same_size = self.lines.iter().rposition(|old| agrees(old, 2));
                self.lines.insert(same_size.map_or(self.lines.len(), |i| i + 1), line);
            }
        }
    }

    /// Returns the Markdown `page` with these results in its `CPU: ` line and its table.
    pub fn written_into(&self, page: &str) -> Result<String, Error> {
        let old_cpu = page.lines().find(|line| line.starts_with(CPU)).ok_or(Error::NoCpu)?;
        let (page, header) =
            (page.replacen(old_cpu, &format!("{CPU}{}", self.cpu), 1), table_header());
        let (before, table) = page.split_once(&header).ok_or(Error::NoTable)?;
        let after = table.find("\n\n").map_or("\n", |end| &table[end..]);
        let rows: String = self.lines.iter().map(|line| format!("\n{line}")).collect();
        Ok([before, &header, &rows, after].concat())
    }
}

impl fmt::Display for Results {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "{CPU}{}\n{}", self.cpu, HEADINGS.join("\t"))?;
        self.lines.iter().try_for_each(|line| writeln!(f, "{}", line.cells().join("\t").trim_end()))
    }
}
