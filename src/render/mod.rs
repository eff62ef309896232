//! From a scene and a shot to a picture.

pub(crate) mod cast;
pub(crate) mod dump;
pub(crate) mod framing;
pub(crate) mod lighting;
pub(crate) mod model;
pub(crate) mod notes;
pub(crate) mod page;
pub(crate) mod painter;
mod picture;
pub(crate) mod png;
pub(crate) mod projection;
mod room;
pub(crate) mod selection;
pub(crate) mod settings;
mod setup;
pub(crate) mod stage;
pub(crate) mod studio;

use std::path::Path;
use std::rc::Rc;

use dump::DumpFolder;
use notes::Notes;
pub use picture::Picture;
use studio::Studio;

use crate::gpu::{Gpu, Mode};
use crate::measure::Samples;
use crate::{AtomicFile, DeviceInfo, DeviceOptions, Error, Report, Result, Scene, Shot};

/// A Vulkan device that draws scenes. It keeps the last scene on the device, so further shots
/// of it are quick.
pub struct Renderer {
    pub(crate) studio: Studio,
    pub(crate) gpu: Rc<Gpu>,
}

impl Renderer {
    /// Opens the best device. It needs no display.
    pub fn new() -> Result<Self> {
        Self::with_options(&DeviceOptions::default())
    }

    /// Opens a device as `options` say.
    pub fn with_options(options: &DeviceOptions) -> Result<Self> {
        let gpu = Gpu::new(options)?;
        Ok(Self { studio: Studio::new(&gpu)?, gpu })
    }

    /// The device in use.
    pub fn device(&self) -> &DeviceInfo {
        self.gpu.info()
    }

    /// Draws one picture into memory.
    pub fn render(&mut self, scene: &Scene, shot: &Shot) -> Result<Picture> {
        let plan = self.studio.plan(scene, shot)?;
        let mut rgba = Vec::new();
        let report = self.draw(&plan, &mut |rows| {
            rgba.extend_from_slice(rows);
            Ok(())
        })?;
        Ok(Picture { png: self.studio.png(&plan), rgba, report })
    }

    /// Draws one picture into a PNG file, a row of tiles at a time, so that memory stays bounded.
    pub fn render_png(&mut self, scene: &Scene, shot: &Shot, file: AtomicFile) -> Result<Report> {
        let plan = self.studio.plan(scene, shot)?;
        self.studio.png(&plan).save(file, |rows| self.draw(&plan, rows))
    }

    /// Draws an untimed frame, and writes each intermediate image into `folder` as `.png` and `.npy`.
    pub fn dump(&mut self, scene: &Scene, shot: &Shot, folder: impl AsRef<Path>) -> Result<()> {
        let plan = self.studio.plan(scene, shot)?;
        if plan.is_tiled() {
            let cause =
                "a dump needs the picture in one tile; choose a smaller size, or a larger output.tile";
            return Err(Error::Request(cause.into()));
        }
        let mut folder = DumpFolder::create(folder.as_ref(), plan.page.size)?;
        self.studio
            .draw(&plan, Mode::Free, &mut Notes { observer: Some(&mut folder), ..Notes::default() }, None)
            .map(drop)
    }

    /// Writes the lines of a blueprint, ink or city picture as SVG paths, in millimetres.
    pub fn render_svg(&mut self, scene: &Scene, shot: &Shot, file: AtomicFile) -> Result<()> {
        let plan = self.studio.plan(scene, shot)?;
        file.finish_with(crate::vector::svg(self.studio.parts().1, &plan)?.as_bytes())
    }

    /// Whether the PNG at `path` is the picture that [`render_png`](Self::render_png) would write,
    /// by the scene, the settings and the camera that it records. It lets an animation resume.
    pub fn is_rendered(&mut self, scene: &Scene, shot: &Shot, path: impl AsRef<Path>) -> Result<bool> {
        let Some(recorded) = png::recipe_in(path.as_ref()) else { return Ok(false) };
        let plan = self.studio.plan(scene, shot)?;
        Ok(self.studio.png(&plan).recipe == Some(recorded))
    }

    /// Calls `report` with the steps done and the steps in all, as tiles are drawn or a benchmark runs.
    pub fn on_progress(&mut self, report: impl FnMut(usize, usize) + 'static) {
        self.studio.progress = Box::new(report);
    }

    /// Frees the device. Unlike dropping it, this reports validation messages from the teardown.
    pub fn close(self) -> Result<()> {
        drop(self.studio);
        self.gpu.close()
    }

    fn draw(&mut self, plan: &painter::Plan, rows: &mut png::Rows) -> Result<Report> {
        self.studio.rehearse(plan)?;
        let mut notes = Notes::default();
        let mut samples = Samples::default();
        samples.add(&self.studio.draw(plan, Mode::Isolated, &mut notes, Some(rows))?);
        Ok(Report::new(&self.gpu, plan, &samples, notes))
    }
}
