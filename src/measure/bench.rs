//! Runs a benchmark. `docs/measuring.md` gives the reasons for its method.

use std::time::Instant;

use image::RgbaImage;

use super::benchmark::Traced;
use super::report::Method;
use super::{Benchmark, Case, Samples, Stats};
use crate::draw::log::FrameLog;
use crate::gpu::{Frame, Mode, Timings};
use crate::render::plan::FramePlan;
use crate::render::tile_renderer::TileRenderer;
use crate::{Error, Renderer, Report, Result};

/// How far the camera sways, as a share of the distance to its target.
const SWAY: f64 = 0.015;

/// How a benchmark runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The frames that are timed.
    pub frames: u32,
    /// The frames before those, which let caches fill and clocks rise.
    pub warmup: u32,
    /// Puts barriers around each pass, so that its time is its own. Without them passes overlap
    /// as in a real application, and only the frame's time is exact.
    pub isolate_passes: bool,
    /// Moves the camera a little in each frame, so that nothing which depends on it is reused.
    pub move_camera: bool,
}

impl Default for BenchOptions {
    fn default() -> Self {
        Self { frames: 20, warmup: 3, isolate_passes: true, move_camera: true }
    }
}

/// One case while it runs. It has images and caches of its own, so the cases cannot disturb each other.
struct Run {
    tiles: TileRenderer,
    plan: FramePlan,
    /// Each timed frame, with the milliseconds from the benchmark's start to its own.
    frames: Vec<(f64, Timings)>,
    bytes: u64,
}

impl Renderer {
    /// Times `cases`. They take turns frame by frame, so that drift in the device's speed hits all alike.
    pub fn bench(&mut self, cases: &[Case], options: &BenchOptions) -> Result<Benchmark> {
        if options.frames == 0 || cases.is_empty() {
            return Err(Error::Request("a benchmark needs at least one frame and one case".into()));
        }
        let mode = if options.isolate_passes { Mode::Isolated } else { Mode::Free };
        let mut runs = Vec::new();
        for case in cases {
            let before = self.gpu.allocated_bytes();
            let mut tiles = TileRenderer::new(&self.gpu)?;
            let plan = tiles.plan(&case.scene, &case.shot)?;
            tiles.warm_up(&plan)?;
            runs.push(Run {
                tiles,
                plan,
                frames: Vec::new(),
                bytes: self.gpu.allocated_bytes().saturating_sub(before),
            });
        }

        let (start, rounds) = (Instant::now(), options.warmup as usize + options.frames as usize);
        for round in 0..rounds {
            // Each case leads in turn, so none always follows the same other.
            for turn in 0..runs.len() {
                let run = &mut runs[(round + turn) % cases.len()];
                let plan = if options.move_camera { swayed(&run.plan, round + 1) } else { run.plan.clone() };
                let began = start.elapsed().as_secs_f64() * 1e3;
                let timings = run.tiles.draw(&plan, mode, &mut FrameLog::default(), None)?;
                run.frames.extend((round >= options.warmup as usize).then_some((began, timings)));
                (self.tiles.progress)(round * cases.len() + turn + 1, rounds * cases.len());
            }
        }

        let (overhead_ms_per_pass, empty_pass_ms) = overhead(&mut self.tiles.frame, mode)?;
        let method = Method {
            timing: if options.isolate_passes { "isolated" } else { "free" }.into(),
            warmup: options.warmup,
            camera_moves: options.move_camera,
            invalid_frames: 0,
            overhead_ms_per_pass,
            empty_pass_ms,
        };
        let mut benchmark = Benchmark { cases: Vec::new(), traced: Vec::new() };
        for (mut run, case) in runs.into_iter().zip(cases) {
            let (report, picture) = run.report(case, method.clone())?;
            benchmark.cases.push(report);
            benchmark.traced.push(Traced { picture, frames: run.frames });
        }
        Ok(benchmark)
    }
}

/// The camera on a small figure of eight. It depends on the frame's number alone.
fn swayed(plan: &FramePlan, frame: usize) -> FramePlan {
    let ([right, up, _], phase) = (plan.camera.axes(), 0.37 * frame as f64);
    let shift = SWAY
        * plan.camera.eye.distance(plan.camera.target)
        * (phase.sin() * right + 0.3 * (2.0 * phase).sin() * up);
    let mut plan = plan.clone();
    plan.camera.eye += shift;
    plan.camera.target += shift;
    plan
}

/// Whether a frame's timestamps can be true: they advance, none runs backwards, and they fit in its wall time.
fn is_plausible(frame: &Timings) -> bool {
    frame.gpu_ms > 0.0
        && frame.passes.iter().all(|pass| pass.ms >= 0.0)
        && frame.passes.iter().map(|pass| pass.ms).sum::<f64>() <= 1.05 * frame.frame_ms + 0.05
}

impl Run {
    /// Draws one more frame, untimed, for the counters and the picture.
    fn report(&mut self, case: &Case, method: Method) -> Result<(Report, Option<RgbaImage>)> {
        let (mut log, mut rgba) = (FrameLog::default(), Vec::new());
        let mut keep = |rows: &[u8]| {
            rgba.extend_from_slice(rows);
            Ok(())
        };
        let counted = self.tiles.draw(&self.plan, Mode::Counting, &mut log, Some(&mut keep))?;
        let fragments = |name: Option<&str>| {
            let passes = counted.fragments.iter().filter(|(pass, _)| name.is_none_or(|name| name == *pass));
            passes.map(|&(_, count)| count).reduce(|sum, count| sum + count)
        };
        log.set_counter("fragments", fragments(None).unwrap_or(0) as f64);

        let invalid_frames = self.frames.iter().filter(|(_, frame)| !is_plausible(frame)).count();
        let mut samples = Samples::default();
        let kept = self
            .frames
            .iter()
            .filter(|(_, frame)| invalid_frames == self.frames.len() || is_plausible(frame));
        kept.for_each(|(_, frame)| samples.add(frame));

        let mut report = Report::new(&self.tiles.frame.gpu, &self.plan, &samples, log);
        (report.label, report.sweep, report.method) =
            (case.label.clone(), case.sweep.clone(), Some(Method { invalid_frames, ..method }));
        report.flags.extend((invalid_frames > 0).then(|| "invalid-samples".into()));
        report.counters.insert("device_bytes".into(), (self.bytes as f64).into());
        report.passes.iter_mut().for_each(|pass| pass.fragments = fragments(Some(&pass.name)));
        Ok((report, RgbaImage::from_raw(self.plan.page.size.x, self.plan.page.size.y, rgba)))
    }
}

/// What each pass's timestamps and barriers add to the wall clock, and what an empty pass reads.
fn overhead(frame: &mut Frame, mode: Mode) -> Result<(f64, f64)> {
    const PASSES: usize = 64;
    let mut run = |passes: usize| {
        frame.begin(mode)?;
        (0..passes).try_for_each(|_| frame.empty_pass())?;
        frame.finish()
    };
    let (mut added, mut read) = (Vec::new(), Vec::new());
    for _ in 0..9 {
        let (few, many) = (run(1)?, run(1 + PASSES)?);
        added.push((many.frame_ms - few.frame_ms).max(0.0) / PASSES as f64);
        read.extend(many.passes.iter().map(|pass| pass.ms));
    }
    Ok((Stats::of(added).median, Stats::of(read).median))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gpu::PassSpan;

    #[test]
    fn timestamps_that_stand_still_run_backwards_or_outlast_the_frame_are_invalid() {
        let frame = |times: [f64; 2]| Timings {
            frame_ms: 10.0,
            gpu_ms: times.iter().sum(),
            passes: times.map(|ms| PassSpan { name: "pass", start_ms: 0.0, ms }).into(),
            ..Timings::default()
        };
        let verdicts =
            [[4.0, 0.0], [0.0, 0.0], [4.0, -1.0], [8.0, 8.0]].map(|times| is_plausible(&frame(times)));
        assert_eq!(verdicts, [true, false, false, false]);
    }
}
