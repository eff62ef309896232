//! The timeline of the passes, and the diagram of which feeds which. Both have a row for each name.

use std::collections::{BTreeMap, BTreeSet};

use super::PassGroup;
use crate::base::html::escape;
use crate::gpu::CapturedPass;

const WIDTH: f64 = 640.0;
const ROW: f64 = 24.0;
const LABEL: f64 = 170.0;

fn color(row: usize) -> String {
    // Steps of the golden angle keep neighbouring rows apart.
    format!("hsl({},55%,42%)", (210 + 137 * row) % 360)
}

fn middle_of(row: usize) -> f64 {
    ROW * (row as f64 + 0.5)
}

fn svg(class: &str, rows: usize, content: &str) -> String {
    format!("<svg class=\"{class}\" viewBox=\"0 0 {WIDTH} {}\">{content}</svg>", ROW * rows as f64)
}

pub fn timeline(groups: &[PassGroup]) -> String {
    let spans = groups.iter().flat_map(|group| &group.spans);
    let end = spans.map(|[start, ms]| start + ms).fold(f64::MIN_POSITIVE, f64::max);
    let right = WIDTH - 80.0;
    let scale = (right - LABEL) / end;
    let mut content = String::new();
    for (row, group) in groups.iter().enumerate() {
        let (y, name) = (middle_of(row), escape(group.name));
        content += &format!(
            "<path d=\"M{LABEL} {y}H{right}\" stroke=\"#e4e4e4\"/>\
             <a href=\"#pass-{row}\"><text x=\"0\" y=\"{0}\">{name}</text></a>\
             <text x=\"{WIDTH}\" y=\"{0}\" text-anchor=\"end\">{1:.2} ms</text>",
            y + 4.0,
            group.ms()
        );
        for [start, ms] in &group.spans {
            content += &format!(
                "<rect x=\"{:.1}\" y=\"{}\" width=\"{:.1}\" height=\"14\" fill=\"{}\"><title>{ms:.3} ms</title></rect>",
                LABEL + start * scale,
                y - 7.0,
                (ms * scale).max(0.7),
                color(row)
            );
        }
    }
    let y = middle_of(groups.len()) + 4.0;
    content += &format!(
        "<text x=\"{LABEL}\" y=\"{y}\">0</text><text x=\"{right}\" y=\"{y}\" text-anchor=\"end\">{end:.1} ms</text>"
    );
    svg("timeline", groups.len() + 1, &content)
}

/// For each pair of rows, the resources that the first writes and the second reads.
fn dependencies<'a>(
    passes: &[CapturedPass],
    groups: &[PassGroup<'a>],
) -> BTreeMap<[usize; 2], BTreeSet<&'a str>> {
    let mut edges: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
    for (reader, group) in groups.iter().enumerate() {
        for input in group.runs.iter().flat_map(|run| &run.inputs) {
            let row_of = |pass: usize| groups.iter().position(|group| group.name == passes[pass].name);
            if let Some(writer) = input.written_by.and_then(row_of) {
                edges.entry([writer, reader]).or_default().insert(input.name.as_str());
            }
        }
    }
    edges
}

/// Arrows to later passes run on the right. Those to a pass's next run are dashed, on the left.
pub fn data_flow(passes: &[CapturedPass], groups: &[PassGroup]) -> String {
    let (left, right) = (110.0, 110.0 + LABEL);
    let mut content = String::new();
    for ([from, to], resources) in dependencies(passes, groups) {
        let (start, end) = (middle_of(from) + 4.0, middle_of(to) - 4.0);
        let share = (from.abs_diff(to) as f64 / groups.len() as f64).powf(0.7);
        let (x, side, room, dashes) =
            if from < to { (right, 1.0, WIDTH - right, "none") } else { (left, -1.0, left, "4 3") };
        let bend = x + side * (28.0 + share * room);
        let resources = resources.into_iter().collect::<Vec<_>>().join(", ");
        content += &format!(
            "<g class=\"edge\" data-from=\"{from}\" data-to=\"{to}\"><title>{}</title>\
             <path d=\"M{x} {start}C{bend:.0} {start} {bend:.0} {end} {tail} {end}\" fill=\"none\" stroke=\"{color}\" \
             stroke-dasharray=\"{dashes}\"/><path d=\"M{x} {end}L{tail} {}v7z\" fill=\"{color}\"/></g>",
            escape(&format!("{} → {}: {resources}", groups[from].name, groups[to].name)),
            end - 3.5,
            tail = x + side * 8.0,
            color = color(from),
        );
    }
    for (row, group) in groups.iter().enumerate() {
        let runs = if group.runs.len() > 1 { format!(" ×{}", group.runs.len()) } else { String::new() };
        content += &format!(
            "<a href=\"#pass-{row}\" data-row=\"{row}\"><rect x=\"{left}\" y=\"{}\" width=\"{LABEL}\" height=\"20\" \
             rx=\"4\" fill=\"#fff\" stroke=\"{}\"/><text x=\"{}\" y=\"{}\">{}{runs}</text></a>",
            middle_of(row) - 10.0,
            color(row),
            left + 8.0,
            middle_of(row) + 4.0,
            escape(group.name)
        );
    }
    svg("flow", groups.len() + 1, &content)
}
