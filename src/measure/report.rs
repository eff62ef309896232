//! The report of one render or one benchmark case.

use std::collections::BTreeMap;
use std::fmt;

use serde::{Deserialize, Serialize};

use super::shaders::ShaderReport;
use super::{Samples, Stats};
use crate::draw::log::FrameLog;
use crate::gpu::Gpu;
use crate::render::plan::FramePlan;
use crate::{Counter, DeviceInfo};

/// The version of the JSON form. Keys may be added within a version; none changes its meaning.
pub const SCHEMA: u32 = 1;

/// What a picture cost, on which device and with which settings. It displays as a table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Report {
    schema: u32,
    /// The version of Veduta that measured it.
    pub(crate) veduta: String,
    /// What tells this case from the others of its benchmark.
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub label: String,
    /// The swept settings, with this case's values.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) sweep: BTreeMap<String, String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) method: Option<Method>,
    /// Reasons not to trust the times, such as `software-device`, `noisy` or `drift`. `docs/measuring.md` lists them.
    pub flags: Vec<String>,
    /// The device that all times belong to.
    pub device: DeviceInfo,
    /// The picture's width and height.
    pub size: [u32; 2],
    camera: serde_json::Value,
    pub(crate) settings: serde_json::Map<String, serde_json::Value>,
    /// Wall clock from the start of recording to the fence, without reading the picture back. With frames in flight, it runs from the fence before.
    pub frame_ms: Stats,
    /// The part of the frame that the CPU spent culling and recording.
    pub record_ms: Stats,
    /// From the frame's first timestamp to its last. It has no samples in a report that lacks it.
    #[serde(default, skip_serializing_if = "has_no_samples")]
    pub gpu_ms: Stats,
    /// Throughput: from one frame's fence to the next, with several in flight. It has no samples unless that was timed.
    #[serde(default, skip_serializing_if = "has_no_samples")]
    pub batch_ms: Stats,
    /// The passes in the order of their first run. They do not overlap.
    pub passes: Vec<PassReport>,
    /// What the device's compiler made of them, if it says.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub(crate) shaders: Vec<ShaderReport>,
    /// What the passes counted, in the last frame.
    pub counters: BTreeMap<String, Counter>,
    /// What the reader of the picture or of the times should know.
    pub warnings: Vec<String>,
}

fn has_no_samples(stats: &Stats) -> bool {
    stats.samples.is_empty()
}

/// How a benchmark was run.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Method {
    /// `isolated`, `free` or `batch`.
    pub timing: String,
    pub warmup: u32,
    pub camera_moves: bool,
    /// Frames whose timestamps cannot be right. They are left out, unless all are.
    pub invalid_frames: usize,
    /// What the timestamps and barriers of one empty pass add to the wall clock, and what they read.
    pub overhead_ms_per_pass: f64,
    pub empty_pass_ms: f64,
    /// While `batch_ms` was timed.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub frames_in_flight: Option<usize>,
    /// Whether a warm-up of open length ended before its time limit.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reached_steady_state: Option<bool>,
    /// Whether the trace places the passes on the host's clock.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub calibrated_timestamps: Option<bool>,
}

/// All runs of one pass within a frame.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct PassReport {
    /// The name, which is also its label in RenderDoc.
    pub name: String,
    /// How often it ran in a frame, at the most.
    pub calls: u32,
    /// The sum of those runs, from the device's timestamps.
    pub ms: Stats,
    /// The fragments that passed their tests, for a raster pass in a benchmark.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub fragments: Option<u64>,
    /// Its pipeline statistics in a benchmark, such as `vertex_invocations`, if the device has them.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub statistics: BTreeMap<String, u64>,
}

impl Report {
    pub(crate) fn new(gpu: &Gpu, plan: &FramePlan, samples: &Samples, mut log: FrameLog) -> Self {
        log.set_counter("device_bytes", gpu.allocated_bytes() as f64);
        log.set_counter("round_trips", f64::from(samples.round_trips));
        let pass = |(name, calls, ms): &(&str, u32, Vec<f64>)| PassReport {
            name: name.to_string(),
            calls: *calls,
            ms: Stats::of(ms.clone()),
            fragments: None,
            statistics: BTreeMap::new(),
        };
        let flags = [(gpu.info().is_software(), "software-device"), (gpu.is_validating(), "validation")];
        let flags =
            flags.into_iter().filter_map(|(is_set, flag)| is_set.then_some(flag)).chain(samples.flags());
        Self {
            schema: SCHEMA,
            veduta: env!("CARGO_PKG_VERSION").into(),
            label: String::new(),
            sweep: BTreeMap::new(),
            method: None,
            flags: flags.map(String::from).collect(),
            device: gpu.info().clone(),
            size: plan.page.size.into(),
            camera: plan.camera_json(),
            settings: plan.settings.to_json(),
            frame_ms: Stats::of(samples.frame_ms.clone()),
            batch_ms: Stats::default(),
            shaders: Vec::new(),
            record_ms: Stats::of(samples.record_ms.clone()),
            gpu_ms: Stats::of(samples.gpu_ms.clone()),
            passes: samples.passes.iter().map(pass).collect(),
            counters: log.counters,
            warnings: log.warnings,
        }
    }

    /// A sentence for each flag.
    pub(crate) fn cautions(&self) -> impl Iterator<Item = &str> {
        self.flags.iter().map(|flag| match flag.as_str() {
            "software-device" => {
                "This is a software device: these are CPU times, and say nothing about a GPU."
            }
            "validation" => "The validation layer was on, and slows the recording.",
            "noisy" => "This run is noisy: close other programs, or time more frames.",
            "invalid-samples" => "Some frames had timestamps that cannot be right.",
            "zero-timestamps" => "The driver returned timestamps of zero, so trust only the wall clock.",
            "wrapped-timestamps" => "The timestamp counter wrapped around; the times allow for that.",
            "drift" => "The times drifted during this run: fix the GPU's clocks, or warm up for longer.",
            other => other,
        })
    }

    /// The JSON form, which `docs/measuring.md` describes.
    pub fn to_json(&self) -> String {
        format!("{:#}\n", serde_json::json!(self))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let frames = self.frame_ms.samples.len();
        let style = self.settings.get("style").and_then(|style| style.as_str()).unwrap_or_default();
        let extent = if frames == 1 { "one frame".into() } else { format!("median of {frames} frames") };
        if !self.label.is_empty() {
            write!(f, "{}: ", self.label)?;
        }
        writeln!(f, "{style}, {}x{}, {extent}, on {}", self.size[0], self.size[1], self.device)?;
        self.cautions().try_for_each(|caution| writeln!(f, "{caution}"))?;
        let names =
            self.passes.iter().map(|pass| pass.name.len()).chain(self.counters.keys().map(String::len));
        let width = names.fold(18, usize::max);
        let spread = |stats: &Stats| {
            if frames > 1 { format!(" {:>10.3} {:>10.3}", stats.p5, stats.p95) } else { String::new() }
        };
        let heading = if frames > 1 { format!(" {:>10} {:>10}", "p5", "p95") } else { String::new() };
        writeln!(f, "\n{:width$} {:>6} {:>10} {:>6}{heading}", "pass", "calls", "ms", "share")?;
        let share = |ms: f64| 100.0 * ms / self.frame_ms.median;
        for PassReport { name, calls, ms, .. } in &self.passes {
            writeln!(
                f,
                "{name:width$} {calls:>6} {:>10.3} {:>5.1}%{}",
                ms.median,
                share(ms.median),
                spread(ms)
            )?;
        }
        let sum: f64 = self.passes.iter().map(|pass| pass.ms.median).sum();
        if !self.passes.is_empty() {
            writeln!(f, "{:width$} {:>6} {sum:>10.3} {:>5.1}%", "all passes", "", share(sum))?;
        }
        let totals = [
            ("frame (device)", &self.gpu_ms),
            ("frame (wall clock)", &self.frame_ms),
            ("frame (throughput)", &self.batch_ms),
        ];
        for (name, stats) in totals.into_iter().filter(|(_, stats)| !has_no_samples(stats)) {
            writeln!(f, "{name:width$} {:>6} {:>10.3} {:>6}{}", "", stats.median, "", spread(stats))?;
        }
        writeln!(f)?;
        writeln!(f, "{:width$} {:.3} ms", "recording (CPU)", self.record_ms.median)?;
        if let Some(method) = &self.method {
            writeln!(
                f,
                "{:width$} {}; it adds {:.4} ms a pass",
                "timing", method.timing, method.overhead_ms_per_pass
            )?;
        }
        self.counters.iter().try_for_each(|(name, value)| writeln!(f, "{name:width$} {value}"))
    }
}
