//! Draws pictures without waiting for them, and reads what they cost once they are done.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::draft::DraftLevel;
use super::inspector::Inspector;
use super::loader::Loaded;
use crate::draw::log::{DumpObserver, FrameLog};
use crate::gpu::{Frame, Gpu, Image, Mode, Timings};
use crate::render::plan::FramePlan;
use crate::render::scene_renderer::{SceneRenderer, Styles};
use crate::{Counter, Error, Result, Shot};

/// The number of frames whose costs are kept.
pub const HISTORY: usize = 60;

pub struct AsyncRenderer {
    /// The second is used only while the first is still running.
    frames: [Frame; 2],
    /// Oldest first.
    in_flight: VecDeque<FrameInFlight>,
    scene: Option<SceneRenderer>,
    /// Whether the renderer's styles are the set for drafts.
    is_drafting: bool,
    /// The other set. A style keeps textures for one resolution, so drafts need styles of their own.
    spare_styles: Styles,
    interrupt: Arc<AtomicBool>,
    pub picture: Option<Picture>,
    pub draft: DraftLevel,
    /// Oldest first.
    pub costs: VecDeque<Cost>,
    /// Of the last full picture.
    pub counters: BTreeMap<String, Counter>,
    pub warnings: Vec<String>,
    /// The images that it would have offered while dumping.
    pub announced: Vec<String>,
    /// A frame has turned out incomplete; see `FrameLog::request_redraw`.
    pub needs_redraw: bool,
}

/// A frame that has been submitted, and whose timestamps have not been read.
struct FrameInFlight {
    frame: usize,
    level: usize,
    log: FrameLog<'static>,
}

pub struct Picture {
    pub image: Image,
    pub plan: FramePlan,
}

/// What one frame took on the device.
pub struct Cost {
    /// Each pass, in order, with the sum of its runs.
    pub passes: Vec<(&'static str, f64)>,
    pub ms: f64,
    pub is_draft: bool,
}

/// How to draw one picture.
pub struct DrawRequest<'a> {
    pub shot: &'a Shot,
    /// The level of [`DraftLevel`] that the shot has been coarsened to.
    pub level: usize,
    /// The window already shows a draft, so the user's next move matters more than this picture.
    pub is_refinement: bool,
    pub inspector: Option<&'a mut Inspector>,
}

pub enum Outcome {
    Finished,
    /// A style has more to add in further frames of the same shot.
    Unfinished,
    Interrupted,
}

impl AsyncRenderer {
    pub fn new(gpu: &Rc<Gpu>, interrupt: &Arc<AtomicBool>) -> Result<Self> {
        let first = Frame::new(gpu)?;
        Ok(Self {
            frames: [first.sibling()?, first],
            in_flight: VecDeque::new(),
            scene: None,
            is_drafting: false,
            spare_styles: Styles::new(),
            interrupt: interrupt.clone(),
            picture: None,
            draft: DraftLevel::new(gpu.info().is_software()),
            costs: VecDeque::new(),
            counters: BTreeMap::new(),
            warnings: Vec::new(),
            announced: Vec::new(),
            needs_redraw: false,
        })
    }

    /// Puts a scene on the device. If that fails, the old one stays.
    pub fn upload_scene(&mut self, loaded: &Loaded) -> Result<()> {
        let shot = Shot { settings: loaded.settings.clone(), ..loaded.scene.shot() };
        let index = self.free_frame()?;
        let renderer =
            SceneRenderer::new(&mut self.frames[index], &loaded.scene, &shot, loaded.geometry.clone())?;
        self.scene = Some(renderer);
        self.spare_styles.clear();
        Ok(())
    }

    pub fn scene(&self) -> Option<&SceneRenderer> {
        self.scene.as_ref()
    }

    /// Drops what earlier shaders have left in the styles.
    pub fn reset_styles(&mut self) {
        self.scene.iter_mut().for_each(|scene| scene.styles.clear());
        self.spare_styles.clear();
    }

    pub fn is_running(&self) -> bool {
        !self.in_flight.is_empty()
    }

    /// Reads the frames that have ended, and returns whether there were any. It never waits.
    pub fn collect(&mut self) -> Result<bool> {
        let before = self.in_flight.len();
        while self.in_flight.front().is_some_and(|submitted| !self.frames[submitted.frame].is_running()) {
            self.finish_oldest()?;
        }
        Ok(self.in_flight.len() < before)
    }

    pub fn plan(&mut self, shot: &Shot) -> Result<FramePlan> {
        let index = self.free_frame()?;
        self.scene.as_mut().ok_or_else(no_scene)?.plan(&mut self.frames[index], shot)
    }

    pub fn draw(&mut self, request: DrawRequest) -> Result<Outcome> {
        let plan = self.plan(request.shot)?;
        let index = self.free_frame()?;
        let (frame, renderer) = (&mut self.frames[index], self.scene.as_mut().ok_or_else(no_scene)?);
        let (samples, most) =
            ((plan.page.size * plan.page.supersampling).max_element(), frame.gpu.longest_side());
        if samples > most {
            return Err(Error::Scene(format!(
                "the picture needs {samples} samples a side, and the device has {most}; lower output.samples"
            )));
        }
        // The window shows the picture in one piece, whatever tiles a file would be drawn in.
        let whole = plan.page.whole();
        let plan = FramePlan { tiles: vec![vec![whole]], is_progressive: true, ..plan };
        if std::mem::replace(&mut self.is_drafting, request.level > 0) != self.is_drafting {
            std::mem::swap(&mut renderer.styles, &mut self.spare_styles);
        }

        let mut capture =
            request.inspector.as_ref().map(|inspector| inspector.capture(&plan.page, request.level > 0));
        let observer = capture.as_mut().map(|capture| capture as &mut dyn DumpObserver);
        let mut log = FrameLog { observer, ..FrameLog::default() };
        frame.begin(Mode::Isolated)?;
        frame.interrupt = request.is_refinement.then(|| self.interrupt.clone());
        renderer.start_picture();
        let drawn = renderer.draw(frame, &plan, &whole, &mut log);
        // Also after a failure: the images count on their barriers running before any other frame's.
        frame.submit()?;
        let image = match drawn {
            Err(_) if frame.is_interrupted() => return Ok(Outcome::Interrupted),
            drawn => drawn?,
        };
        let outcome = if log.is_unfinished { Outcome::Unfinished } else { Outcome::Finished };
        renderer.model.warnings.iter().for_each(|warning| log.warn(warning.clone()));
        self.in_flight.push_back(FrameInFlight {
            frame: index,
            level: request.level,
            log: FrameLog { observer: None, ..log },
        });
        self.picture = Some(Picture { image, plan });
        if let Some((inspector, capture)) = request.inspector.zip(capture) {
            inspector.accept(capture);
        }
        Ok(outcome)
    }

    /// A frame for copies to and from the device.
    pub fn frame(&mut self) -> Result<&mut Frame> {
        let index = self.free_frame()?;
        Ok(&mut self.frames[index])
    }

    /// With both frames in flight it waits for the older, which keeps the CPU from running ahead.
    fn free_frame(&mut self) -> Result<usize> {
        self.collect()?;
        if self.in_flight.len() == self.frames.len() {
            self.finish_oldest()?;
        }
        Ok(self.in_flight.front().map_or(0, |submitted| 1 - submitted.frame))
    }

    fn finish_oldest(&mut self) -> Result<()> {
        let Some(FrameInFlight { frame, level, mut log }) = self.in_flight.pop_front() else { return Ok(()) };
        let timings = self.frames[frame].finish()?;
        self.needs_redraw |= log.collect(&self.frames[frame])?;
        if level == 0 {
            log.set_counter("triangles", timings.triangles as f64);
            log.set_counter("round_trips", f64::from(timings.round_trips));
            (self.counters, self.warnings, self.announced) = (log.counters, log.warnings, log.announced);
        }
        let cost = Cost::new(&timings, level > 0);
        self.draft.learn(level, cost.ms);
        if self.costs.len() == HISTORY {
            self.costs.pop_front();
        }
        self.costs.push_back(cost);
        Ok(())
    }
}

fn no_scene() -> Error {
    Error::Scene("no scene is on the device".into())
}

impl Cost {
    fn new(timings: &Timings, is_draft: bool) -> Self {
        let mut passes: Vec<(&str, f64)> = Vec::new();
        for span in &timings.passes {
            match passes.iter_mut().find(|(name, _)| *name == span.name) {
                Some((_, ms)) => *ms += span.ms,
                None => passes.push((span.name, span.ms)),
            }
        }
        Self { ms: passes.iter().map(|(_, ms)| ms).sum(), passes, is_draft }
    }
}
