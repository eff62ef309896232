//! One set of settings with its picture. There is one pane, or two while comparing.

use std::time::{Duration, Instant};

use glam::UVec2;

use super::async_renderer::{AsyncRenderer, DrawRequest, Outcome};
use super::draft;
use super::inspector::Inspector;
use super::loader::Loader;
use crate::scene::camera::Camera;
use crate::{Error, Result, Settings, Shot};

/// How long nothing must have changed before a draft is refined.
pub const REST: Duration = Duration::from_millis(180);

pub struct Pane {
    /// The flags and the changes made in the panel. They win over the scene's files.
    pub edits: Settings,
    pub loader: Loader,
    pub renderer: AsyncRenderer,
    /// What the picture is of, or is about to be.
    shot: Option<Shot>,
    progress: Progress,
    load_problem: Option<String>,
    draw_problem: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Stale,
    /// A draft was drawn at this time.
    Drafted(Instant),
    /// Another full picture follows at once.
    Continuing,
    Done,
}

/// What the user is doing.
#[derive(Clone, Copy, Default)]
pub struct Motion {
    /// A mouse button is down, so more changes are likely.
    pub is_held: bool,
    /// While the camera moves, where it started. Automatic lights stay placed for that.
    pub lit_for: Option<Camera>,
}

impl Pane {
    pub fn new(loader: Loader, edits: Settings, renderer: AsyncRenderer) -> Self {
        Self {
            edits,
            loader,
            renderer,
            shot: None,
            progress: Progress::Stale,
            load_problem: None,
            draw_problem: None,
        }
    }

    pub fn problems(&self) -> impl Iterator<Item = &String> {
        self.load_problem.iter().chain(&self.draw_problem)
    }

    pub fn redraw(&mut self) {
        self.progress = Progress::Stale;
    }

    /// Repeats the full picture, without a draft before it.
    pub fn draw_again(&mut self) {
        if self.progress == Progress::Done && self.draw_problem.is_none() {
            self.progress = Progress::Continuing;
        }
    }

    pub fn is_at_rest(&self) -> bool {
        self.progress == Progress::Done
            && !self.renderer.needs_redraw
            && !self.renderer.is_running()
            && !self.loader.is_busy()
    }

    /// Uploads what the loader has finished, and returns whether it has finished anything. Only a
    /// pane that has nothing else to show fails.
    pub fn update(&mut self) -> Result<bool> {
        let Some(outcome) = self.loader.update(&self.edits) else { return Ok(false) };
        match outcome.and_then(|()| self.upload_scene()) {
            Err(error) if self.renderer.scene().is_none() || matches!(error, Error::Validation(_)) => {
                return Err(error);
            }
            outcome => self.load_problem = outcome.err().as_ref().map(Error::to_string),
        }
        Ok(true)
    }

    /// Reads the frames that have ended, and returns whether there were any.
    pub fn collect(&mut self) -> Result<bool> {
        let has_ended = self.renderer.collect()?;
        if std::mem::take(&mut self.renderer.needs_redraw) {
            self.draw_again();
        }
        Ok(has_ended)
    }

    pub fn upload_scene(&mut self) -> Result<()> {
        self.redraw();
        self.loader.loaded.as_ref().map_or(Ok(()), |loaded| self.renderer.upload_scene(loaded))
    }

    pub fn set_shot(&mut self, shot: Shot) {
        if self.shot.as_ref() != Some(&shot) {
            self.shot = Some(shot);
            self.redraw();
        }
    }

    pub fn wants_to_draw(&self, motion: Motion) -> bool {
        let is_still = !motion.is_held && motion.lit_for.is_none() && !self.renderer.is_running();
        match self.progress {
            Progress::Stale => self.renderer.scene().is_some(),
            Progress::Drafted(time) => is_still && time.elapsed() >= REST,
            Progress::Continuing => is_still,
            Progress::Done => false,
        }
    }

    /// Draws the next step towards the finished picture: a draft if the device needs one, and then
    /// exactly what `render` would.
    pub fn draw(&mut self, size: UVec2, motion: Motion, inspector: Option<&mut Inspector>) -> Result<()> {
        let Some(mut shot) = self.shot.clone() else { return Ok(()) };
        let is_refinement = self.progress != Progress::Stale;
        let level = if is_refinement { 0 } else { self.renderer.draft.level };
        shot.lit_for = motion.lit_for;
        draft::coarsen(&mut shot.settings, size, level)?;
        let outcome = self.renderer.draw(DrawRequest { shot: &shot, level, is_refinement, inspector })?;
        self.draw_problem = None;
        let is_full = level == 0 && shot.lit_for.is_none();
        self.progress = match outcome {
            Outcome::Finished if is_full => Progress::Done,
            Outcome::Unfinished if is_full => Progress::Continuing,
            _ => Progress::Drafted(Instant::now()),
        };
        Ok(())
    }

    /// Keeps the last picture, and tries again only when something changes.
    pub fn record_failure(&mut self, error: &Error) {
        (self.progress, self.draw_problem) = (Progress::Done, Some(error.to_string()));
    }
}
