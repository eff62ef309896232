//! Several frames in flight: the host records the next while the device draws the last.

use std::collections::VecDeque;
use std::time::Instant;

use super::plan::FramePlan;
use super::tile_renderer::TileRenderer;
use crate::Result;
use crate::draw::log::FrameLog;
use crate::gpu::{Finished, Frame, Mode, Timings, milliseconds_since};

/// One is drawn, one waits its turn, and one is recorded.
pub const FRAMES_IN_FLIGHT: usize = 3;

/// The frames that have been submitted, oldest first, each with a `T` of the caller's.
pub struct InFlight<T> {
    running: VecDeque<(Frame, FrameLog<'static>, T)>,
    idle: Vec<Frame>,
}

/// A frame whose fence has been signalled.
pub struct Done<'a, T> {
    pub frame: Finished<'a>,
    pub timings: Timings,
    pub log: FrameLog<'static>,
    /// Its picture is incomplete; see `FrameLog::request_redraw`.
    pub needs_redraw: bool,
    pub item: T,
}

impl<T> InFlight<T> {
    /// The frames share their images with `first`.
    pub fn new(first: &Frame) -> Result<Self> {
        let idle = (0..FRAMES_IN_FLIGHT).map(|_| first.sibling()).collect::<Result<_>>()?;
        Ok(Self { running: VecDeque::new(), idle })
    }

    /// Whether the oldest has to be finished before another can be submitted.
    pub fn is_full(&self) -> bool {
        self.idle.is_empty()
    }

    pub fn submit(&mut self, record: impl FnOnce(&mut Frame, &mut FrameLog) -> Result<T>) -> Result<()> {
        let (mut frame, mut log) = (self.idle.pop().expect("the caller has made room"), FrameLog::default());
        frame.begin(Mode::Batch)?;
        let item = record(&mut frame, &mut log);
        // Also after a failure: the images count on their barriers running before any other frame's.
        frame.submit()?;
        self.running.push_back((frame, log, item?));
        Ok(())
    }

    /// Waits for the oldest frame, if any is running.
    pub fn finish_oldest(&mut self) -> Result<Option<Done<'_, T>>> {
        let Some((frame, mut log, item)) = self.running.pop_front() else { return Ok(None) };
        let frame = self.idle.push_mut(frame);
        let timings = frame.finish()?;
        let needs_redraw = log.collect(frame)?;
        Ok(Some(Done { frame: Finished(frame), timings, log, needs_redraw, item }))
    }
}

impl TileRenderer {
    /// Draws `count` pictures with frames in flight. Each one's `frame_ms` runs from the fence of the picture
    /// before to its own. A few untimed pictures before and after keep the queue full throughout.
    /// Each time comes with the moment that it starts at.
    pub fn draw_batch(
        &mut self,
        count: usize,
        mut plan: impl FnMut() -> FramePlan,
    ) -> Result<Vec<(Instant, Timings)>> {
        let (first, renderer) = self.parts();
        let mut frames = InFlight::new(first)?;
        let (mut pictures, mut sum, mut since) = (Vec::new(), Timings::default(), Instant::now());
        while pictures.len() <= count {
            let plan = plan();
            let tiles = || plan.tiles.iter().flatten();
            let prepasses = tiles().filter(|_| plan.is_tiled()).map(|tile| (tile, true));
            let mut steps = prepasses.chain(tiles().map(|tile| (tile, false))).peekable();
            renderer.start_picture();
            while let Some((tile, is_prepass)) = steps.next() {
                let ends_picture = steps.peek().is_none();
                frames.submit(|frame, log| {
                    if is_prepass {
                        renderer.prepass(frame, &plan, tile)?
                    } else {
                        drop(renderer.draw(frame, &plan, tile, log)?)
                    }
                    Ok(ends_picture)
                })?;
                if frames.is_full()
                    && let Some(done) = frames.finish_oldest()?
                {
                    sum.append(done.timings);
                    sum.is_incomplete |= done.needs_redraw;
                    if done.item {
                        let timings = Timings {
                            frame_ms: milliseconds_since(since),
                            gpu_start_ms: None,
                            ..std::mem::take(&mut sum)
                        };
                        pictures.push((std::mem::replace(&mut since, Instant::now()), timings));
                    }
                }
            }
        }
        while frames.finish_oldest()?.is_some() {}
        Ok(pictures.split_off(1))
    }
}
