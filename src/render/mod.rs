//! From a scene and a shot to a picture.

mod assignment;
mod city_view;
mod framing;
pub(crate) mod in_flight;
pub(crate) mod plan;
pub(crate) mod registry;
pub(crate) mod scene_renderer;
#[cfg(feature = "cli")]
mod sequence;
pub(crate) mod settings;
mod setup;
pub(crate) mod tile_renderer;

use std::path::Path;
use std::rc::Rc;

use tile_renderer::TileRenderer;

use crate::base::png;
use crate::draw::dump::DumpFolder;
use crate::draw::log::FrameLog;
use crate::gpu::{Gpu, Mode};
use crate::{AtomicFile, DeviceInfo, DeviceOptions, Error, Result, Scene, Shot};

/// A Vulkan device that draws scenes. It keeps the last scene on the device, so further shots
/// of it are quick.
pub struct Renderer {
    pub(crate) tiles: TileRenderer,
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
        Ok(Self { tiles: TileRenderer::new(&gpu)?, gpu })
    }

    /// The device in use.
    pub fn device(&self) -> &DeviceInfo {
        self.gpu.info()
    }

    /// Draws an untimed frame, and writes each intermediate image into `folder` as `.png` and `.npy`.
    pub fn dump(&mut self, scene: &Scene, shot: &Shot, folder: impl AsRef<Path>) -> Result<()> {
        let plan = self.tiles.plan(scene, shot)?;
        if plan.is_tiled() {
            let cause =
                "a dump needs the picture in one tile; choose a smaller size, or a larger output.tile";
            return Err(Error::Request(cause.into()));
        }
        let mut folder = DumpFolder::create(folder.as_ref(), plan.page.size)?;
        self.tiles
            .draw(
                &plan,
                Mode::Free,
                &mut FrameLog { observer: Some(&mut folder), ..FrameLog::default() },
                None,
            )
            .map(drop)
    }

    /// Writes the lines of a blueprint, ink or city picture as SVG paths, in millimetres.
    pub fn render_svg(&mut self, scene: &Scene, shot: &Shot, file: AtomicFile) -> Result<()> {
        let plan = self.tiles.plan(scene, shot)?;
        file.finish_with(self.tiles.parts().1.svg(&plan)?.as_bytes())
    }

    /// Whether the PNG at `path` is the picture that [`render_png`](Self::render_png) would write,
    /// by the scene, the settings and the camera that it records. It lets an animation resume.
    pub fn is_rendered(&mut self, scene: &Scene, shot: &Shot, path: impl AsRef<Path>) -> Result<bool> {
        let Some(recorded) = png::recipe_in(path.as_ref()) else { return Ok(false) };
        let plan = self.tiles.plan(scene, shot)?;
        Ok(self.tiles.png(&plan).recipe == Some(recorded))
    }

    /// Calls `report` with the steps done and the steps in all, as tiles are drawn or a benchmark runs.
    pub fn on_progress(&mut self, report: impl FnMut(usize, usize) + 'static) {
        self.tiles.progress = Box::new(report);
    }

    /// Frees the device. Unlike dropping it, this reports validation messages from the teardown.
    pub fn close(self) -> Result<()> {
        drop(self.tiles);
        self.gpu.close()
    }
}
