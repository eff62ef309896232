//! One case of a benchmark: its frames, and the report made from them.

use std::rc::Rc;
use std::time::Instant;

use image::RgbaImage;

use super::report::Method;
use super::steadiness::FEWEST_FOR_INTERVAL;
use super::{BenchOptions, Case, Samples, shaders};
use crate::draw::log::FrameLog;
use crate::gpu::{Gpu, Mode, STATISTICS, Timings};
use crate::render::plan::FramePlan;
use crate::render::tile_renderer::TileRenderer;
use crate::{Report, Result};

/// How far the camera sways, as a share of the distance to its target.
const SWAY: f64 = 0.015;

/// One case while it runs. It has images and caches of its own, so the cases cannot disturb each other.
pub struct Run {
    tiles: TileRenderer,
    plan: FramePlan,
    moves_camera: bool,
    /// The frames so far, timed or not.
    drawn: usize,
    /// Each timed frame, with its start.
    pub frames: Vec<(Instant, Timings)>,
    last_ms: f64,
    bytes: u64,
}

/// The plan of a run's next frame. The camera moves on a small figure of eight, by the frame's number alone.
fn next_plan(plan: &FramePlan, moves_camera: bool, drawn: &mut usize) -> FramePlan {
    *drawn += 1;
    let ([right, up, _], phase) = (plan.camera.axes(), 0.37 * *drawn as f64);
    let reach = if moves_camera { SWAY * plan.camera.eye.distance(plan.camera.target) } else { 0.0 };
    let shift = reach * (phase.sin() * right + 0.3 * (2.0 * phase).sin() * up);
    let mut plan = plan.clone();
    plan.camera.eye += shift;
    plan.camera.target += shift;
    plan
}

impl Run {
    pub fn new(gpu: &Rc<Gpu>, case: &Case, options: &BenchOptions) -> Result<Self> {
        let before = gpu.allocated_bytes();
        let mut tiles = TileRenderer::new(gpu)?;
        let plan = tiles.plan(&case.scene, &case.shot)?;
        tiles.warm_up(&plan)?;
        let bytes = gpu.allocated_bytes().saturating_sub(before);
        Ok(Self {
            tiles,
            plan,
            moves_camera: options.move_camera,
            drawn: 0,
            frames: Vec::new(),
            last_ms: f64::INFINITY,
            bytes,
        })
    }

    pub fn times(&self) -> Vec<f64> {
        self.frames.iter().map(|(_, frame)| frame.frame_ms).collect()
    }

    /// How many frames take about `ms`, and at least enough for an interval.
    pub fn frames_in(&self, ms: f64) -> usize {
        ((ms / self.last_ms) as usize).max(FEWEST_FOR_INTERVAL)
    }

    pub fn draw(&mut self, mode: Mode) -> Result<()> {
        let (plan, began) = (next_plan(&self.plan, self.moves_camera, &mut self.drawn), Instant::now());
        let timings = self.tiles.draw(&plan, mode, &mut FrameLog::default(), None)?;
        self.last_ms = timings.frame_ms;
        self.frames.push((began, timings));
        Ok(())
    }

    pub fn batch(&mut self, count: usize) -> Result<Vec<(Instant, Timings)>> {
        self.tiles.draw_batch(count, || next_plan(&self.plan, self.moves_camera, &mut self.drawn))
    }

    /// Draws one more frame, untimed, for the counters and the picture.
    pub fn report(&mut self, case: &Case, method: Method) -> Result<(Report, Option<RgbaImage>)> {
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

        let samples = Samples::of(self.frames.iter().map(|(_, frame)| frame));
        let gpu = &self.tiles.frame.gpu;
        let mut report = Report::new(gpu, &self.plan, &samples, log);
        (report.label, report.sweep) = (case.label.clone(), case.sweep.clone());
        report.method = Some(Method { invalid_frames: samples.invalid_frames, ..method });
        report.counters.insert("device_bytes".into(), (self.bytes as f64).into());
        for pass in &mut report.passes {
            pass.fragments = fragments(Some(&pass.name));
            for (_, counts) in counted.statistics.iter().filter(|(name, _)| *name == pass.name) {
                for ((_, name), count) in STATISTICS.iter().zip(counts) {
                    *pass.statistics.entry(name.to_string()).or_default() += count;
                }
            }
        }
        if gpu.check_shader_statistics().is_ok() {
            report.shaders = shaders::of_frame(&self.tiles.frame, gpu)?;
        }
        Ok((report, RgbaImage::from_raw(self.plan.page.size.x, self.plan.page.size.y, rgba)))
    }
}
