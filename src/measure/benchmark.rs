//! A benchmark's results, and the forms that they are written in.

use std::fmt;
use std::path::Path;

use image::RgbaImage;
use serde_json::{Value, json};

use super::report::SCHEMA;
use crate::base::files::read_text;
use crate::gpu::Timings;
use crate::import::json::Json;
use crate::{Error, Report, Result, Stats};

/// The reports of a benchmark's cases. It displays as tables.
#[non_exhaustive]
pub struct Benchmark {
    /// In the order of the cases; there is at least one.
    pub cases: Vec<Report>,
    /// For each case, unless it was read from a file.
    pub(crate) traced: Vec<Traced>,
}

pub struct Traced {
    pub picture: Option<RgbaImage>,
    /// Each frame, with its start in milliseconds.
    pub frames: Vec<(f64, Timings)>,
}

impl Benchmark {
    /// Reads the JSON of a benchmark or of one render.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let json: Value = Json { path, text: &read_text(path)? }.whole()?;
        match json["schema"].as_u64() {
            Some(schema) if schema == u64::from(SCHEMA) => {}
            Some(schema) => {
                return Err(Error::input(
                    path,
                    format!("this Veduta reads schema {SCHEMA} of reports, not {schema}"),
                ));
            }
            None => return Err(Error::input(path, "is not one of Veduta's reports: it has no `schema`")),
        }
        let cases = json.get("cases").cloned().unwrap_or_else(|| json!([json]));
        let cases: Vec<Report> = serde_json::from_value(cases).map_err(|cause| Error::input(path, cause))?;
        if cases.is_empty() {
            Err(Error::input(path, "has no cases"))
        } else {
            Ok(Self { cases, traced: Vec::new() })
        }
    }

    /// One case has the form of a render's report. Several are a list of those, under `cases`.
    pub fn to_json(&self) -> String {
        match self.cases.as_slice() {
            [only] => only.to_json(),
            cases => format!(
                "{:#}\n",
                json!({ "schema": SCHEMA, "device": cases.first().map(|case| &case.device), "cases": cases })
            ),
        }
    }

    /// One row for each pass of each case, then for its frame, its recording, and `gpu_ms` and `batch_ms` if it has them.
    pub fn to_csv(&self) -> String {
        let mut csv = String::from(
            "case,device,width,height,pass,calls,median_ms,p5_ms,p95_ms,ci95_low_ms,ci95_high_ms,fragments,flags\r\n",
        );
        for case in &self.cases {
            let passes =
                case.passes.iter().map(|pass| (pass.name.as_str(), pass.calls, &pass.ms, pass.fragments));
            let totals = [
                ("frame", &case.frame_ms),
                ("recording", &case.record_ms),
                ("gpu", &case.gpu_ms),
                ("batch", &case.batch_ms),
            ];
            let totals = totals
                .into_iter()
                .filter(|(_, ms)| !ms.samples.is_empty())
                .map(|(name, ms)| (name, 1, ms, None));
            for (name, calls, Stats { median, p5, p95, ci95, .. }, fragments) in passes.chain(totals) {
                let interval = ci95.map_or(",".into(), |[low, high]| format!("{low:.6},{high:.6}"));
                let [label, device, name, flags] =
                    [&case.label, &case.device.to_string(), name, &case.flags.join(" ")].map(cell);
                let ([width, height], fragments) =
                    (case.size, fragments.map_or(String::new(), |count| count.to_string()));
                csv += &format!(
                    "{label},{device},{width},{height},{name},{calls},{median:.6},{p5:.6},{p95:.6},{interval},{fragments},{flags}\r\n"
                );
            }
        }
        csv
    }

    /// Chrome's trace events, for Perfetto: a track for each case, with each frame and its passes.
    pub fn to_trace(&self) -> String {
        let mut events = Vec::new();
        for (track, (case, traced)) in self.cases.iter().zip(&self.traced).enumerate() {
            let name = |kind: &str, name: String| json!({ "ph": "M", "name": kind, "pid": 1, "tid": track + 1, "args": { "name": name } });
            events.extend([
                name("process_name", case.device.to_string()),
                name("thread_name", format!("case {} {}", track + 1, case.label)),
            ]);
            let span = |name: &str, start: f64, ms: f64| json!({ "ph": "X", "name": name, "pid": 1, "tid": track + 1, "ts": 1e3 * start, "dur": 1e3 * ms.max(0.0) });
            for (began, frame) in &traced.frames {
                events.push(span("frame", *began, frame.frame_ms));
                // Without calibration, the first pass is taken to start with the frame.
                let origin = began + frame.gpu_start_ms.unwrap_or(0.0);
                events
                    .extend(frame.passes.iter().map(|pass| span(pass.name, origin + pass.start_ms, pass.ms)));
            }
        }
        json!({ "traceEvents": events, "displayTimeUnit": "ms" }).to_string()
    }
}

/// Quotes text, and keeps a spreadsheet from running it as a formula.
fn cell(text: &str) -> String {
    let guard = if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { "'" } else { "" };
    format!("\"{guard}{}\"", text.replace('"', "\"\""))
}

impl fmt::Display for Benchmark {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let [first, _, ..] = self.cases.as_slice() else {
            return self.cases.iter().try_for_each(|case| case.fmt(f));
        };
        self.cases.iter().try_for_each(|case| writeln!(f, "{case}"))?;
        let width = self.cases.iter().map(|case| case.label.chars().count()).fold(4, usize::max);
        writeln!(
            f,
            "{:width$} {:>10} {:>22} {:>9} {:>10}",
            "case", "frame ms", "95% interval", "to first", "batch ms"
        )?;
        for case in &self.cases {
            let interval =
                case.frame_ms.ci95.map_or(String::new(), |[low, high]| format!("{low:.3} to {high:.3}"));
            let ratio = case.frame_ms.median / first.frame_ms.median;
            let batch = if case.batch_ms.samples.is_empty() {
                String::new()
            } else {
                format!("{:.3}", case.batch_ms.median)
            };
            writeln!(
                f,
                "{:width$} {:>10.3} {interval:>22} {ratio:>8.2}x {batch:>10}",
                case.label, case.frame_ms.median
            )?;
        }
        Ok(())
    }
}
