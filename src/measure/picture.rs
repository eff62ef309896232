//! Draws one timed picture.

use std::path::Path;

use super::Samples;
use crate::base::png::{PngWriter, Rows};
use crate::draw::log::FrameLog;
use crate::gpu::{Mode, Timings};
use crate::render::plan::FramePlan;
use crate::{AtomicFile, Renderer, Report, Result, Scene, Shot};

/// The pixels of a render, and what they cost.
pub struct Picture {
    pub(crate) png: PngWriter,
    pub(crate) rgba: Vec<u8>,
    pub(crate) report: Report,
}

impl Picture {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.png.size.x
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.png.size.y
    }

    /// Four bytes a pixel, row by row from the top: sRGB, and straight alpha.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// The device, the time of each pass, the counters and any warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes a PNG, which records the dpi, the settings and the camera.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.png.save(AtomicFile::create(path)?, |rows| rows(&self.rgba))
    }
}

impl Renderer {
    /// Draws one picture into memory.
    pub fn render(&mut self, scene: &Scene, shot: &Shot) -> Result<Picture> {
        let plan = self.tiles.plan(scene, shot)?;
        let mut rgba = Vec::new();
        let (report, _) = self.draw_timed(&plan, &mut |rows| {
            rgba.extend_from_slice(rows);
            Ok(())
        })?;
        Ok(Picture { png: self.tiles.png(&plan), rgba, report })
    }

    /// Draws one picture into a PNG file, a row of tiles at a time, so that memory stays bounded.
    pub fn render_png(&mut self, scene: &Scene, shot: &Shot, file: AtomicFile) -> Result<Report> {
        let plan = self.tiles.plan(scene, shot)?;
        self.tiles.png(&plan).save(file, |rows| self.draw_timed(&plan, rows)).map(|(report, _)| report)
    }

    pub(crate) fn draw_timed(&mut self, plan: &FramePlan, rows: &mut Rows) -> Result<(Report, Timings)> {
        self.tiles.warm_up(plan)?;
        let mut log = FrameLog::default();
        let timings = self.tiles.draw(plan, Mode::Isolated, &mut log, Some(rows))?;
        Ok((Report::new(&self.gpu, plan, &Samples::of([&timings]), log), timings))
    }
}
