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
        Ok(Picture { png: plan.png(), rgba, report })
    }

    /// Draws one picture into a PNG file, a row of tiles at a time, so that memory stays bounded.
    pub fn render_png(&mut self, scene: &Scene, shot: &Shot, file: AtomicFile) -> Result<Report> {
        let plan = self.studio.plan(scene, shot)?;
        plan.png().save(file, |rows| self.draw(&plan, rows))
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
