//! Times many frames of one shot.

use super::Samples;
use crate::gpu::Mode;
use crate::render::notes::Notes;
use crate::{Error, Renderer, Report, Result, Scene, Shot};

/// How a benchmark runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BenchOptions {
    /// The frames that are timed.
    pub frames: u32,
    /// The frames before those, which let caches fill and clocks rise.
    pub warmup: u32,
}

impl Default for BenchOptions {
    fn default() -> Self {
        Self { frames: 20, warmup: 3 }
    }
}

impl Renderer {
    /// Draws `shot` again and again, and reports the statistics of each pass.
    pub fn bench(&mut self, scene: &Scene, shot: &Shot, options: &BenchOptions) -> Result<Report> {
        if options.frames == 0 {
            return Err(Error::Request("a benchmark needs at least one frame".into()));
        }
        let plan = self.studio.plan(scene, shot)?;
        self.studio.rehearse(&plan)?;
        for _ in 0..options.warmup {
            self.studio.draw(&plan, Mode::Isolated, &mut Notes::default(), None)?;
        }
        let (mut samples, mut notes) = (Samples::default(), Notes::default());
        for _ in 0..options.frames {
            notes = Notes::default();
            samples.add(&self.studio.draw(&plan, Mode::Isolated, &mut notes, None)?);
        }
        Ok(Report::new(&self.gpu, &plan, &samples, notes))
    }
}
