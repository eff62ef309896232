//! Draws whole pictures without a window: tile by tile, timed, and read back.

use std::rc::Rc;

use super::notes::Notes;
use super::painter::{Painter, Plan};
use super::png::{PngWriter, Rows};
use crate::gpu::{Frame, Gpu, Mode, Timings};
use crate::scene::camera::Lens;
use crate::settings::general::TRANSPARENT;
use crate::{Result, Scene, Shot};

pub struct Studio {
    pub frame: Frame,
    painter: Option<Painter>,
    /// Told how many tiles of how many are done.
    pub progress: Box<dyn FnMut(usize, usize)>,
}

impl Studio {
    pub fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        Ok(Self { frame: Frame::new(gpu)?, painter: None, progress: Box::new(|_, _| ()) })
    }

    /// Puts the scene on the device, unless it is there, and settles the shot.
    pub fn plan(&mut self, scene: &Scene, shot: &Shot) -> Result<Plan> {
        // The old scene goes first, so that the two never take up memory together.
        let painter = match self.painter.take().filter(|painter| painter.suits(scene, shot)) {
            Some(painter) => painter,
            None => Painter::new(&mut self.frame, scene, shot)?,
        };
        self.painter.insert(painter).plan(&mut self.frame, shot)
    }

    /// The frame, and the painter of the last plan.
    pub fn parts(&mut self) -> (&mut Frame, &mut Painter) {
        (&mut self.frame, self.painter.as_mut().expect("a plan comes from this studio's painter"))
    }

    /// The PNG's header, whose recipe also tells this scene from any other.
    pub fn png(&mut self, plan: &Plan) -> PngWriter {
        plan.png(Some(self.parts().1.fingerprint(plan)))
    }

    /// Compiles and allocates what the plan needs, so that the frame's time is the frame's alone.
    pub fn rehearse(&mut self, plan: &Plan) -> Result<()> {
        let (frame, painter) = self.parts();
        painter.start_picture();
        frame.begin(Mode::Rehearsal)?;
        painter.paint(frame, plan, &plan.tiles[0][0], &mut Notes::default())?;
        frame.finish().map(drop)
    }

    /// Draws the picture, and hands it to `rows` a band at a time. Reading back is not timed.
    pub fn draw(
        &mut self,
        plan: &Plan,
        mode: Mode,
        notes: &mut Notes,
        mut rows: Option<&mut Rows>,
    ) -> Result<Timings> {
        let (frame, painter) = (&mut self.frame, self.painter.as_mut().expect("a plan has a painter"));
        let (tiles, mut done) = (plan.tiles.iter().flatten().count(), 0);
        let mut total = Timings::default();
        painter.start_picture();
        for tile in plan.tiles.iter().flatten().filter(|_| plan.is_tiled()) {
            frame.begin(mode)?;
            painter.survey(frame, plan, tile)?;
            total.append(frame.finish()?);
        }
        let stride = 4 * plan.page.size.x as usize;
        for row in &plan.tiles {
            let mut band = vec![0; if rows.is_some() { stride * row[0].core.size().y as usize } else { 0 }];
            for tile in row {
                frame.begin(mode)?;
                let image = painter.paint(frame, plan, tile, notes)?;
                total.append(frame.finish()?);
                notes.collect(frame)?;
                done += 1;
                (self.progress)(done, tiles);
                if rows.is_some() {
                    let window = frame.download(&image)?.bytes;
                    let (inset, width) = (tile.core.min - tile.window.min, 4 * tile.core.size().x as usize);
                    let sources = window.chunks(4 * image.size().x as usize).skip(inset.y as usize);
                    for (target, source) in band.chunks_mut(stride).zip(sources) {
                        target[4 * tile.core.min.x as usize..][..width]
                            .copy_from_slice(&source[4 * inset.x as usize..][..width]);
                    }
                }
            }
            frame.gpu.check_validation()?;
            rows.as_mut().map_or(Ok(()), |rows| rows(&band))?;
        }
        plan.warnings.iter().for_each(|warning| notes.warn(warning.clone()));
        notes.set("triangles", total.triangles as f64);
        notes.set("tiles", tiles as f64);
        Ok(total)
    }
}

impl Plan {
    pub fn camera_json(&self) -> serde_json::Value {
        let camera = &self.camera;
        let (lens, value) = match camera.lens {
            Lens::Perspective(fov) => ("fov", fov),
            Lens::Orthographic(height) => ("height", height),
        };
        serde_json::json!({ "eye": camera.eye.to_array(), "target": camera.target.to_array(), "up": camera.up.to_array(), lens: value })
    }

    pub fn png(&self, fingerprint: Option<u128>) -> PngWriter {
        let recipe = serde_json::json!({ "version": env!("CARGO_PKG_VERSION"), "scene": fingerprint.map(|hash| format!("{hash:032x}")), "camera": self.camera_json(), "settings": self.settings.to_json() });
        PngWriter {
            size: self.page.size,
            has_alpha: self.settings.get(&TRANSPARENT),
            dpi: Some(self.page.dpi),
            recipe: Some(recipe.to_string()),
        }
    }
}
