//! Draws the frames of an animation. The host encodes one picture while the device draws the next.

use std::path::PathBuf;

use super::in_flight::InFlight;
use crate::base::png::PngWriter;
use crate::draw::log::FrameLog;
use crate::gpu::{Mode, Readback};
use crate::{AtomicFile, Renderer, Result, Scene, Shot};

/// A picture that the device is drawing.
struct Pending {
    shot: Shot,
    path: PathBuf,
    png: PngWriter,
    pixels: Readback,
}

impl Renderer {
    /// Writes each shot to its PNG, and tells `written` the warnings of each picture as it is done.
    pub(crate) fn render_sequence(
        &mut self,
        scene: &Scene,
        shots: impl IntoIterator<Item = (Shot, PathBuf)>,
        mut written: impl FnMut(Vec<String>),
    ) -> Result<()> {
        let mut frames = InFlight::new(&self.tiles.frame)?;
        for (shot, path) in shots {
            let plan = self.tiles.plan(scene, &shot)?;
            // A tiled picture goes to its file in bands, so that memory stays bounded.
            if plan.is_tiled() {
                written(self.write_alone(scene, &shot, path)?);
                continue;
            }
            let (png, renderer) = (self.tiles.png(&plan), self.tiles.parts().1);
            renderer.start_picture();
            frames.submit(|frame, log| {
                let image = renderer.draw(frame, &plan, &plan.tiles[0][0], log)?;
                plan.warnings.iter().for_each(|warning| log.warn(warning.clone()));
                Ok(Pending { shot, path, png, pixels: frame.read_image_after(&image)? })
            })?;
            if frames.is_full() {
                self.write_oldest(scene, &mut frames)?.into_iter().for_each(&mut written);
            }
        }
        while let Some(warnings) = self.write_oldest(scene, &mut frames)? {
            written(warnings);
        }
        Ok(())
    }

    fn write_oldest(&mut self, scene: &Scene, frames: &mut InFlight<Pending>) -> Result<Option<Vec<String>>> {
        let Some(done) = frames.finish_oldest()? else { return Ok(None) };
        let Pending { shot, path, png, pixels } = done.item;
        if done.needs_redraw {
            return self.write_alone(scene, &shot, path).map(Some);
        }
        png.save(AtomicFile::create(path)?, |rows| rows(&done.frame.bytes(&pixels)))?;
        Ok(Some(done.log.warnings))
    }

    fn write_alone(&mut self, scene: &Scene, shot: &Shot, path: PathBuf) -> Result<Vec<String>> {
        let (plan, mut log) = (self.tiles.plan(scene, shot)?, FrameLog::default());
        let png = self.tiles.png(&plan);
        png.save(AtomicFile::create(path)?, |rows| self.tiles.draw(&plan, Mode::Free, &mut log, Some(rows)))?;
        Ok(log.warnings)
    }
}
