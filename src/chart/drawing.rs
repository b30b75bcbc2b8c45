//! Draws the rows: each with its lead over the fastest peer, on a logarithmic axis.

use std::ops::RangeInclusive;

use svg::node::element::{Element, Group, Path, Rectangle, Style, Text, Title};
use svg::{Document, Node};

use super::ratios::Operation;
use super::rows::{RULE, Row};
use crate::results::Line;

const WIDTH: f64 = 880.0;
const MARGIN: f64 = 16.0;
const TOP: f64 = 118.0;
const ROW_HEIGHT: f64 = 18.0;
const PLOT_LEFT: f64 = 280.0;
const PLOT_WIDTH: f64 = 460.0;
const SIZES_LEFT: f64 = 146.0;
const PEERS_LEFT: f64 = 770.0;

const FONTS: &str = "\
text { font-family: Helvetica, Arial, sans-serif; font-size: 11px }
.title { font-size: 15px; font-weight: bold }
.head { font-weight: bold }
.tick { text-anchor: middle }
.one { stroke-width: 1.5 }";

/// A selector, a property, and its colour in the light theme and in the dark one. The chart paints
/// its background, as a page's theme need not be the system's.
const COLOURS: [(&str, &str, [&str; 2]); 11] = [
    (".paper", "fill", ["#fff", "#0d1117"]),
    (".band", "fill", ["#f2f4f7", "#171d26"]),
    ("text", "fill", ["#1f2328", "#e6edf3"]),
    (".faint, .tick", "fill", ["#59636e", "#9ea7b3"]),
    (".grid", "stroke", ["#d1d9e0", "#353c45"]),
    (".one", "stroke", ["#1f2328", "#e6edf3"]),
    (".worst", "stroke", ["#59636e", "#9ea7b3"]),
    (".forward", "fill", ["#0969da", "#58a6ff"]),
    (".inverse", "fill", ["#bc4c00", "#f0883e"]),
    (".multiply", "fill", ["#1a7f37", "#56d364"]),
    (".extension", "fill", ["#8250df", "#bc8cff"]),
];

pub fn draw(rows: &[Row], cpu: &str) -> String {
    let bottom = top(rows.len());
    let height = bottom + 48.0;
    let title = "Times as fast as the fastest peer, on a logarithmic axis";
    let note = "Left of 1, ours is slower. Narrower back ends were raced in some rows only, against the same peers.";
    let labels = rows.iter().enumerate().map(|(i, row)| labels(row.shown.line, i));
    let chart = Document::new()
        .set("viewBox", (0, 0, WIDTH, height))
        .set("width", WIDTH)
        .set("height", height)
        .set("role", "img")
        .add(Title::new(title))
        .add(style())
        .add(strip("paper", 0.0, height).set("rx", 6))
        .add(text("title", MARGIN, 26.0, title))
        .add(text("faint", MARGIN, 44.0, &format!("One thread. CPU: {cpu}")))
        .add(legend(66.0))
        .add(text("head", MARGIN, TOP - 24.0, "row"))
        .add(text("head", SIZES_LEFT, TOP - 24.0, "q, n"))
        .add(text("head", PEERS_LEFT, TOP - 24.0, "peer"))
        .add(labels.fold(Group::new(), Group::add))
        .add(plot(rows))
        .add(text("faint", MARGIN, bottom + 20.0, RULE))
        .add(text("faint", MARGIN, bottom + 36.0, note));
    format!("{chart}\n")
}

/// Each theme spells its colours out, because many SVG renderers have no CSS variables.
fn style() -> Style {
    let [light, dark] = [0, 1].map(|theme| {
        COLOURS
            .map(|(selector, property, colours)| {
                format!("{selector} {{ {property}: {} }}", colours[theme])
            })
            .join("\n")
    });
    Style::new(format!("{FONTS}\n{light}\n@media (prefers-color-scheme: dark) {{\n{dark}\n}}"))
}

fn top(row: usize) -> f64 {
    TOP + ROW_HEIGHT * row as f64
}

fn legend(y: f64) -> Group {
    use Operation::{Extension, Forward, Inverse, Multiply};
    let left = |i: u8| MARGIN + 84.0 * f64::from(i);
    let mut legend = Group::new();
    for (operation, i) in [Forward, Inverse, Multiply, Extension].into_iter().zip(0..) {
        legend.append(mark(operation, left(i) + 4.0, y));
        legend.append(text("", left(i) + 14.0, y + 4.0, shape(operation).0));
    }
    let meaning = "down to the row's worst, at any size and on any back end raced";
    legend.add(whisker(left(4), left(4) + 20.0, y)).add(text("", left(4) + 26.0, y + 4.0, meaning))
}

fn labels(line: &Line, i: usize) -> Group {
    let baseline = top(i) + 13.0;
    // The peers are named without their algorithms.
    let mut peers: Vec<_> =
        line.peer.split(" / ").filter_map(|peer| peer.split([' ', ',']).next()).collect();
    peers.dedup();
    let band = i.is_multiple_of(2).then(|| strip("band", top(i), ROW_HEIGHT));
    band.into_iter()
        .fold(Group::new(), Group::add)
        .add(text("", MARGIN, baseline, &line.name))
        .add(text("faint", SIZES_LEFT, baseline, &short_size(&line.size)))
        .add(text("faint", PEERS_LEFT, baseline, &peers.join(", ")))
}

/// A modulus that would not fit is given by its width.
fn short_size(size: &str) -> String {
    let wide = size.split_once(", ").and_then(|(q, n)| {
        let bits = q.parse::<u64>().ok()?.checked_ilog2()? + 1;
        (bits > 24).then(|| format!("{bits} bits, {n}"))
    });
    wide.unwrap_or_else(|| size.to_owned())
}

/// The axis, and the marks of each row.
fn plot(rows: &[Row]) -> Group {
    let powers = powers(rows);
    let (first, span) = (f64::from(*powers.start()), f64::from(powers.end() - powers.start()));
    let x = |ratio: f64| PLOT_LEFT + PLOT_WIDTH * (ratio.log2() - first) / span;
    let mut plot = Group::new();
    for power in powers {
        let (at, bottom, value) = (x(2f64.powi(power)), top(rows.len()), 2f64.powi(power.abs()));
        let class = if power == 0 { "one" } else { "grid" };
        let label = if power < 0 { format!("1/{value}") } else { value.to_string() };
        plot.append(path(class, at, TOP, &format!("V{bottom}")));
        plot.append(text("tick", at, TOP - 6.0, &label));
    }
    for (i, row) in rows.iter().enumerate() {
        let (ratios, y) = (&row.shown.ratios, top(i) + ROW_HEIGHT / 2.0);
        let (worst, shown) = (row.worst(), row.shown.least());
        if worst < shown && !ratios.is_empty() {
            plot.append(whisker(x(worst), x(shown), y));
        }
        // The marks are staggered, so that equal ratios do not hide each other.
        let middle = (ratios.len() as f64 - 1.0) / 2.0;
        for (j, &(operation, ratio)) in ratios.iter().enumerate() {
            plot.append(mark(operation, x(ratio), y + 4.0 * (j as f64 - middle)));
        }
    }
    plot
}

/// The powers of two on the axis: enough for every mark, and for 1 and 2.
fn powers(rows: &[Row]) -> RangeInclusive<i32> {
    let low = rows.iter().map(Row::worst).fold(1.0, f64::min);
    let ratios = rows.iter().flat_map(|row| &row.shown.ratios);
    let high = ratios.map(|&(_, ratio)| ratio).fold(2.0, f64::max);
    low.log2().floor() as i32..=high.log2().ceil() as i32
}

/// The name and the outline of an operation's mark. Colour alone would not serve every reader.
fn shape(operation: Operation) -> (&'static str, &'static str) {
    match operation {
        Operation::Forward => ("forward", "m-3.5 0a3.5 3.5 0 0 0 7 0a3.5 3.5 0 0 0 -7 0"),
        Operation::Inverse => ("inverse", "m-3 -3h6v6h-6z"),
        Operation::Multiply => ("multiply", "m0 -4l4 7h-8z"),
        Operation::Extension => ("extension", "m0 -4.5l4.5 4.5l-4.5 4.5l-4.5 -4.5z"),
    }
}

fn mark(operation: Operation, x: f64, y: f64) -> Path {
    let (name, outline) = shape(operation);
    path(name, x, y, outline)
}

fn whisker(left: f64, right: f64, y: f64) -> Path {
    path("worst", left, y, &format!("m0 -4v8m0 -4H{right:.1}")).set("fill", "none")
}

fn path(class: &str, x: f64, y: f64, outline: &str) -> Path {
    Path::new().set("class", class).set("d", format!("M{x:.1} {y}{outline}"))
}

/// A rectangle across the full width of the chart.
fn strip(class: &str, y: f64, height: f64) -> Rectangle {
    Rectangle::new().set("class", class).set("y", y).set("width", WIDTH).set("height", height)
}

/// As a plain `Element`, it prints with no line breaks around its words.
fn text(class: &str, x: f64, y: f64, words: &str) -> Element {
    Text::new(words).set("class", class).set("x", format!("{x:.1}")).set("y", y).into()
}
