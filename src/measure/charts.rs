//! A benchmark as one HTML page: stacked bars, scaling plots, and each picture beside its cost.

use std::collections::BTreeMap;

use super::Benchmark;
use crate::Report;
use crate::base::html::{self, escape};

/// Neighbouring hues lie far apart, however many there are.
fn color(number: usize) -> String {
    format!(
        "hsl({:.0},{}%,{}%)",
        (210.0 + 137.508 * number as f64) % 360.0,
        [55, 65, 45][number % 3],
        [52, 64, 42][number % 3]
    )
}

impl Benchmark {
    /// A page that needs no other file, and no script.
    pub fn to_html(&self) -> String {
        let Some(first) = self.cases.first() else { return html::page("Veduta benchmark", "") };
        let method = first.method.as_ref().map_or(String::new(), |method| {
            let (timing, overhead) = (escape(&method.timing), method.overhead_ms_per_pass);
            format!(
                " Timing is {timing}, after {} warm-up frames; the instrument adds {overhead:.4} ms a pass.",
                method.warmup
            )
        });
        let mut body = format!(
            "<p>Veduta {} on <b>{}</b>. Times are medians of {} frames, in milliseconds.{method}</p>\n",
            escape(&first.veduta),
            escape(&first.device.to_string()),
            first.frame_ms.samples.len()
        );
        body += &html::cautions(self.cases.iter().flat_map(Report::cautions));
        body += &format!("<h2>Cost by pass</h2>\n{}", self.bars());
        let plots: String = first.sweep.keys().filter_map(|key| self.scaling(key)).collect();
        if !plots.is_empty() {
            body += &format!("<h2>Scaling</h2>\n<div class=\"row\">{plots}</div>\n");
        }
        for (number, case) in self.cases.iter().enumerate() {
            let picture = self.traced.get(number).and_then(|traced| traced.picture.as_ref());
            let counters: String =
                case.counters.iter().map(|(name, value)| escape(&format!("{name}: {value}\n"))).collect();
            body += &format!(
                "<h2>{}</h2>\n<div class=\"row\">{}<div>{}</div></div><details><summary>Counters</summary><pre>{counters}</pre></details>\n",
                escape(&name(case)),
                picture.map_or(String::new(), |picture| html::image(picture, 560, &name(case))),
                pass_table(case)
            );
            body += &shader_table(case);
        }
        html::page("Veduta benchmark", &body)
    }

    fn bars(&self) -> String {
        const WIDTH: f64 = 1040.0;
        let total = |case: &Report| {
            case.passes.iter().map(|pass| pass.ms.median).sum::<f64>().max(case.frame_ms.median)
        };
        let scale = WIDTH / self.cases.iter().map(total).fold(1e-9, f64::max);
        let mut names = Vec::<&str>::new();
        let mut marks = String::new();
        for (row, case) in self.cases.iter().enumerate() {
            let (y, mut x) = (48 * row + 18, 0.0);
            marks += &format!("<text y=\"{}\">{}</text>", y - 5, escape(&name(case)));
            marks += &format!(
                "<rect y=\"{y}\" height=\"22\" width=\"{:.1}\" fill=\"#ddd\"/>",
                scale * case.frame_ms.median
            );
            for pass in &case.passes {
                names.extend((!names.contains(&pass.name.as_str())).then_some(pass.name.as_str()));
                let (fill, width) = (
                    color(names.iter().position(|name| *name == pass.name).unwrap_or(0)),
                    scale * pass.ms.median.max(0.0),
                );
                let title = escape(&format!("{}: {:.3} ms", pass.name, pass.ms.median));
                marks += &format!(
                    "<rect x=\"{x:.1}\" y=\"{y}\" height=\"22\" width=\"{width:.1}\" fill=\"{fill}\"><title>{title}</title></rect>"
                );
                x += width;
            }
            marks += &format!(
                "<text x=\"{:.1}\" y=\"{}\">{:.2} ms</text>\n",
                scale * total(case) + 6.0,
                y + 15,
                case.frame_ms.median
            );
        }
        let legend = legend(
            names
                .iter()
                .enumerate()
                .map(|(number, name)| (color(number), *name))
                .chain([("#ddd".into(), "between passes")]),
        );
        format!(
            "<svg role=\"img\" viewBox=\"0 0 {} {}\">{marks}</svg>\n{legend}",
            WIDTH + 110.0,
            48 * self.cases.len()
        )
    }

    /// The frame's time over one swept number, with a line for each combination of the other settings.
    fn scaling(&self, key: &str) -> Option<String> {
        let mut lines = BTreeMap::<String, Vec<(f64, &Report)>>::new();
        for case in &self.cases {
            let value = case.sweep.get(key)?;
            let x = if key == "size" {
                f64::from(case.size[0]) * f64::from(case.size[1]) / 1e6
            } else {
                value.parse().ok()?
            };
            lines
                .entry(case.label.replace(&format!("{key}={value}"), "").trim().into())
                .or_default()
                .push((x, case));
        }
        let points = || lines.values().flatten();
        let (left, right) = (
            points().map(|point| point.0).fold(0.0, f64::min),
            points().map(|point| point.0).fold(1e-9, f64::max),
        );
        let top = 1.05 * points().map(|(_, case)| case.frame_ms.p95).fold(1e-9, f64::max);
        let (to_x, to_y) =
            (|x: f64| 60.0 + 440.0 * (x - left) / (right - left), |ms: f64| 270.0 - 250.0 * ms / top);

        let mut marks = String::new();
        for tick in (0..=4).map(|step| f64::from(step) / 4.0) {
            let (ms, x) = (tick * top, left + tick * (right - left));
            marks += &format!(
                "<path d=\"M60 {0:.1}H500\" stroke=\"#ddd\"/><text x=\"54\" y=\"{0:.1}\" dy=\"4\" text-anchor=\"end\">{ms:.1}</text>",
                to_y(ms)
            );
            marks += &format!(
                "<text x=\"{:.1}\" y=\"288\" text-anchor=\"middle\">{}</text>",
                to_x(x),
                (x * 100.0).round() / 100.0
            );
        }
        for (number, line) in lines.values().enumerate() {
            let mut line = line.clone();
            line.sort_by(|a, b| a.0.total_cmp(&b.0));
            let path: Vec<String> = line
                .iter()
                .map(|&(x, case)| format!("{:.1} {:.1}", to_x(x), to_y(case.frame_ms.median)))
                .collect();
            let spreads: String = line
                .iter()
                .map(|&(x, case)| {
                    format!("M{:.1} {:.1}V{:.1}", to_x(x), to_y(case.frame_ms.p5), to_y(case.frame_ms.p95))
                })
                .collect();
            marks += &format!(
                "<path d=\"M{}{spreads}\" fill=\"none\" stroke=\"{}\" stroke-width=\"2\"/>",
                path.join("L"),
                color(number)
            );
        }
        let axis = if key == "size" { "million pixels".into() } else { escape(key) };
        let legend = legend(
            lines
                .keys()
                .enumerate()
                .filter(|(_, name)| !name.is_empty())
                .map(|(number, name)| (color(number), name.as_str())),
        );
        Some(format!(
            "<div><svg role=\"img\" width=\"530\" viewBox=\"0 0 530 312\"><text x=\"60\" y=\"11\">frame, ms (bars: p5 to p95)</text>{marks}\
             <text x=\"280\" y=\"306\" text-anchor=\"middle\">{axis}</text></svg>{legend}</div>\n"
        ))
    }
}

fn name(case: &Report) -> String {
    let style = case.settings.get("style").and_then(|style| style.as_str()).unwrap_or_default();
    if case.label.is_empty() { style.into() } else { case.label.clone() }
}

fn legend<'a>(entries: impl Iterator<Item = (String, &'a str)>) -> String {
    let entry = |(color, name)| {
        format!(
            "<span style=\"white-space:nowrap\"><span style=\"color:{color}\">■</span> {}</span> &ensp;",
            escape(name)
        )
    };
    format!("<p>{}</p>\n", entries.map(entry).collect::<String>())
}

fn shader_table(report: &Report) -> String {
    if report.shaders.is_empty() {
        return String::new();
    }
    let row = |(number, cells): (usize, &Vec<String>)| {
        let tag = if number == 0 { "th" } else { "td" };
        format!(
            "<tr>{}</tr>",
            cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escape(cell))).collect::<String>()
        )
    };
    let rows: String = super::shaders::table(&report.shaders).iter().enumerate().map(row).collect();
    format!("<details><summary>Shaders</summary><table>{rows}</table></details>\n")
}

pub fn pass_table(report: &Report) -> String {
    let has_spread = report.frame_ms.samples.len() > 1;
    let row = |name: &str, calls: String, ms: &crate::Stats| {
        let spread =
            if has_spread { format!("<td>{:.2}</td><td>{:.2}</td>", ms.p5, ms.p95) } else { String::new() };
        format!("<tr><td>{}</td><td>{calls}</td><td>{:.2}</td>{spread}</tr>", escape(name), ms.median)
    };
    let passes: String =
        report.passes.iter().map(|pass| row(&pass.name, pass.calls.to_string(), &pass.ms)).collect();
    let mut frame =
        row(&format!("frame, {}×{}", report.size[0], report.size[1]), String::new(), &report.frame_ms);
    for (name, ms) in [("on the device", &report.gpu_ms), ("with frames in flight", &report.batch_ms)] {
        frame.extend((!ms.samples.is_empty()).then(|| row(name, String::new(), ms)));
    }
    let spread = if has_spread { "<th>p5</th><th>p95</th>" } else { "" };
    format!("<table><tr><th>pass</th><th>calls</th><th>ms</th>{spread}</tr>{passes}{frame}</table>")
}
