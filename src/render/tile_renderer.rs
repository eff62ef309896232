//! Draws whole pictures without a window: tile by tile, timed, and read back.

use std::rc::Rc;
use std::sync::Arc;

use super::plan::FramePlan;
use super::scene_renderer::SceneRenderer;
use crate::base::png::{PngWriter, Rows};
use crate::draw::log::FrameLog;
use crate::geometry::Geometry;
use crate::gpu::{Frame, Gpu, Image, Mode, Timings};
use crate::{Error, Result, Scene, Shot};

/// Each attempt makes room for what the last one needed, so a style that takes more than this never will.
const MOST_ATTEMPTS: usize = 64;

pub struct TileRenderer {
    pub frame: Frame,
    renderer: Option<SceneRenderer>,
    /// Told how many tiles of how many are done.
    pub progress: Box<dyn FnMut(usize, usize)>,
}

impl TileRenderer {
    pub fn new(gpu: &Rc<Gpu>) -> Result<Self> {
        Ok(Self { frame: Frame::new(gpu)?, renderer: None, progress: Box::new(|_, _| ()) })
    }

    /// Puts the scene on the device, unless it is there, and settles the shot.
    pub fn plan(&mut self, scene: &Scene, shot: &Shot) -> Result<FramePlan> {
        // The old scene goes first, so that the two never take up memory together.
        let renderer = match self.renderer.take().filter(|renderer| renderer.suits(scene, shot)) {
            Some(renderer) => renderer,
            None => {
                let geometry = Arc::new(Geometry::prepare(&scene.content, &shot.settings)?);
                SceneRenderer::new(&mut self.frame, scene, shot, geometry)?
            }
        };
        self.renderer.insert(renderer).plan(&mut self.frame, shot)
    }

    /// The frame, and the renderer of the last plan.
    pub fn parts(&mut self) -> (&mut Frame, &mut SceneRenderer) {
        (&mut self.frame, self.renderer.as_mut().expect("a plan has put its scene on the device"))
    }

    /// The PNG's header, whose recipe also tells this scene from any other.
    pub fn png(&mut self, plan: &FramePlan) -> PngWriter {
        plan.png(Some(self.parts().1.fingerprint(plan)))
    }

    /// Compiles and allocates what the plan needs, so that the frame's time is the frame's alone.
    pub fn warm_up(&mut self, plan: &FramePlan) -> Result<()> {
        let (frame, renderer) = self.parts();
        renderer.start_picture();
        frame.begin(Mode::WarmUp)?;
        renderer.draw(frame, plan, &plan.tiles[0][0], &mut FrameLog::default())?;
        frame.finish().map(drop)
    }

    /// Draws the picture, and hands it to `rows` a band at a time. Reading back is not timed.
    pub fn draw(
        &mut self,
        plan: &FramePlan,
        mode: Mode,
        log: &mut FrameLog,
        mut rows: Option<&mut Rows>,
    ) -> Result<Timings> {
        let (frame, renderer) =
            (&mut self.frame, self.renderer.as_mut().expect("a plan has put its scene on the device"));
        let (tiles, mut done) = (plan.tiles.iter().flatten().count(), 0);
        let mut total = Timings::default();
        renderer.start_picture();
        for tile in plan.tiles.iter().flatten().filter(|_| plan.is_tiled()) {
            frame.begin(mode)?;
            renderer.prepass(frame, plan, tile)?;
            total.append(frame.finish()?);
        }
        let stride = 4 * plan.page.size.x as usize;
        let (mut first_pixel, mut is_uniform) = (None::<[u8; 4]>, rows.is_some());
        for row in &plan.tiles {
            let mut band = vec![0; if rows.is_some() { stride * row[0].core.size().y as usize } else { 0 }];
            for tile in row {
                let image = draw_tile(frame, mode, log, &mut total, |frame, log| {
                    renderer.draw(frame, plan, tile, log)
                })?;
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
            is_uniform = is_uniform
                && band.as_chunks().0.iter().all(|&pixel| *first_pixel.get_or_insert(pixel) == pixel);
            rows.as_mut().map_or(Ok(()), |rows| rows(&band))?;
        }
        plan.warnings.iter().for_each(|warning| log.warn(warning.clone()));
        if is_uniform
            && plan.page.size.min_element() > 8
            && !plan.warnings.iter().any(|warning| warning.contains("blank"))
        {
            log.warn("the picture is blank: the camera sees no surface, or one plain face, or all is too small for a pixel".into());
        }
        log.set_counter("triangles", total.triangles as f64);
        log.set_counter("tiles", tiles as f64);
        Ok(total)
    }
}

/// Draws one tile, and again if a style asks for that after the fence. `total` gains the time of all attempts.
fn draw_tile(
    frame: &mut Frame,
    mode: Mode,
    log: &mut FrameLog,
    total: &mut Timings,
    mut record: impl FnMut(&mut Frame, &mut FrameLog) -> Result<Image>,
) -> Result<Image> {
    for _ in 0..MOST_ATTEMPTS {
        let counters = log.counters.clone();
        frame.begin(mode)?;
        let image = record(frame, log)?;
        let timings = frame.finish()?;
        if !log.collect(frame)? {
            total.append(timings);
            return Ok(image);
        }
        log.counters = counters;
        let (round_trips, fragments, statistics) = (timings.round_trips + 1, Vec::new(), Vec::new());
        total.append(Timings { round_trips, triangles: 0, fragments, statistics, ..timings });
    }
    Err(Error::Scene(format!("a style asked {MOST_ATTEMPTS} times for one tile to be drawn again")))
}
