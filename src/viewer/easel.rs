//! Paints pictures without waiting for them, and reads what they cost once they are done.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::inspector::Inspector;
use super::loader::Loaded;
use super::pace::Pace;
use crate::gpu::{Frame, Gpu, Image, Mode, Timings};
use crate::render::notes::{Notes, Observer};
use crate::render::painter::{Painter, Plan};
use crate::{Counter, Error, Result, Shot};

/// The number of frames whose costs are kept.
pub const HISTORY: usize = 60;

pub struct Easel {
    /// The second is used only while the first is still running.
    frames: [Frame; 2],
    /// Oldest first.
    flights: VecDeque<Flight>,
    painter: Option<Painter>,
    /// Whether the painter's styles are the set for drafts.
    is_drafting: bool,
    interrupt: Arc<AtomicBool>,
    pub picture: Option<Picture>,
    pub pace: Pace,
    /// Oldest first.
    pub costs: VecDeque<Cost>,
    /// Of the last full picture.
    pub counters: BTreeMap<String, Counter>,
    pub warnings: Vec<String>,
}

/// A frame that has been submitted, and whose timestamps have not been read.
struct Flight {
    frame: usize,
    level: usize,
    notes: Notes<'static>,
}

pub struct Picture {
    pub image: Image,
    pub plan: Plan,
}

/// What one frame took on the device.
pub struct Cost {
    /// Each pass, in order, with the sum of its runs.
    pub passes: Vec<(&'static str, f64)>,
    pub ms: f64,
    pub is_draft: bool,
}

/// How to paint one picture.
pub struct Order<'a> {
    pub shot: &'a Shot,
    /// The level of [`Pace`] that the shot has been coarsened to.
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

impl Easel {
    pub fn new(gpu: &Rc<Gpu>, interrupt: &Arc<AtomicBool>) -> Result<Self> {
        Ok(Self {
            frames: [Frame::new(gpu)?, Frame::new(gpu)?],
            flights: VecDeque::new(),
            painter: None,
            is_drafting: false,
            interrupt: interrupt.clone(),
            picture: None,
            pace: Pace::new(gpu.info().is_software()),
            costs: VecDeque::new(),
            counters: BTreeMap::new(),
            warnings: Vec::new(),
        })
    }

    /// Puts a scene on the device. If that fails, the old one stays.
    pub fn mount(&mut self, loaded: &Loaded) -> Result<()> {
        let shot = Shot { settings: loaded.settings.clone(), ..loaded.scene.shot() };
        let index = self.free_frame()?;
        let painter =
            Painter::with_geometry(&mut self.frames[index], &loaded.scene, &shot, loaded.geometry.clone())?;
        self.painter = Some(painter);
        Ok(())
    }

    pub fn painter(&self) -> Option<&Painter> {
        self.painter.as_ref()
    }

    /// Drops what earlier shaders have left in the styles.
    pub fn forget(&mut self) {
        self.painter.iter_mut().for_each(Painter::forget);
    }

    pub fn is_running(&self) -> bool {
        !self.flights.is_empty()
    }

    /// Reads the frames that have ended, and returns whether there were any. It never waits.
    pub fn collect(&mut self) -> Result<bool> {
        let before = self.flights.len();
        while self.flights.front().is_some_and(|flight| !self.frames[flight.frame].is_running()) {
            self.land()?;
        }
        Ok(self.flights.len() < before)
    }

    pub fn plan(&mut self, shot: &Shot) -> Result<Plan> {
        let index = self.free_frame()?;
        self.painter.as_mut().ok_or_else(nothing_mounted)?.plan(&mut self.frames[index], shot)
    }

    pub fn paint(&mut self, order: Order) -> Result<Outcome> {
        let plan = self.plan(order.shot)?;
        let index = self.free_frame()?;
        let (frame, painter) = (&mut self.frames[index], self.painter.as_mut().ok_or_else(nothing_mounted)?);
        let (samples, most) =
            ((plan.page.size * plan.page.supersampling).max_element(), frame.gpu.longest_side());
        if samples > most {
            return Err(Error::Scene(format!(
                "the picture needs {samples} samples a side, and the device has {most}; lower output.samples"
            )));
        }
        // The window shows the picture in one piece, whatever tiles a file would be drawn in.
        let whole = plan.page.whole();
        let plan = Plan { tiles: vec![vec![whole]], is_progressive: true, ..plan };
        if std::mem::replace(&mut self.is_drafting, order.level > 0) != self.is_drafting {
            painter.swap_styles();
        }

        let mut capture =
            order.inspector.as_ref().map(|inspector| inspector.capture(&plan.page, order.level > 0));
        let observer = capture.as_mut().map(|capture| capture as &mut dyn Observer);
        let mut notes = Notes { observer, ..Notes::default() };
        frame.begin(Mode::Isolated)?;
        frame.interrupt = order.is_refinement.then(|| self.interrupt.clone());
        painter.start_picture();
        let painted = painter.paint(frame, &plan, &whole, &mut notes);
        // Also after a failure: the images count on their barriers running before any other frame's.
        frame.submit()?;
        let image = match painted {
            Err(_) if frame.is_interrupted() => return Ok(Outcome::Interrupted),
            painted => painted?,
        };
        let outcome = if notes.is_unfinished { Outcome::Unfinished } else { Outcome::Finished };
        painter.model.warnings.iter().for_each(|warning| notes.warn(warning.clone()));
        self.flights.push_back(Flight {
            frame: index,
            level: order.level,
            notes: Notes { observer: None, ..notes },
        });
        self.picture = Some(Picture { image, plan });
        if let Some((inspector, capture)) = order.inspector.zip(capture) {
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
        if self.flights.len() == self.frames.len() {
            self.land()?;
        }
        Ok(self.flights.front().map_or(0, |flight| 1 - flight.frame))
    }

    fn land(&mut self) -> Result<()> {
        let Some(Flight { frame, level, mut notes }) = self.flights.pop_front() else { return Ok(()) };
        let timings = self.frames[frame].finish()?;
        // Reading counters back would queue behind a later frame.
        if level == 0 && self.flights.is_empty() {
            notes.collect(&mut self.frames[frame])?;
            notes.set("triangles", timings.triangles as f64);
            (self.counters, self.warnings) = (notes.counters, notes.warnings);
        }
        let cost = Cost::new(&timings, level > 0);
        self.pace.learn(level, cost.ms);
        if self.costs.len() == HISTORY {
            self.costs.pop_front();
        }
        self.costs.push_back(cost);
        Ok(())
    }
}

fn nothing_mounted() -> Error {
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
