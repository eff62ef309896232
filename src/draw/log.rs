//! What a frame tells besides its picture: counters, warnings and intermediate images.

use std::collections::BTreeMap;
use std::ops::Range;

use super::counter::Counter;
use super::dump::{Dump, DumpKind};
use crate::Result;
use crate::gpu::{Finished, Frame, Image, Pixels};
use crate::texture::preview::MipPreview;

/// Receives intermediate images.
pub trait DumpObserver {
    /// Called for every image, in the frame's order. Reading one back stalls the GPU.
    fn wants(&mut self, name: &str) -> bool;
    fn take(&mut self, dump: Dump) -> Result<()>;
    /// Whether it may want an image in this frame, and does not only list their names.
    fn reads_images(&self) -> bool {
        true
    }
}

type Step = Box<dyn FnOnce(&Finished, &mut FrameLog) -> Result<()>>;

/// Takes a frame's counters, warnings and intermediate images.
#[derive(Default)]
pub struct FrameLog<'a> {
    pub(crate) counters: BTreeMap<String, Counter>,
    pub(crate) warnings: Vec<String>,
    pub(crate) pending: Vec<Step>,
    pub(crate) needs_redraw: bool,
    /// The names of images that the style makes only while it is dumping.
    pub(crate) announced: Vec<String>,
    /// Drawing the same progressive plan again would refine the picture.
    pub(crate) is_unfinished: bool,
    pub(crate) observer: Option<&'a mut dyn DumpObserver>,
}

impl FrameLog<'_> {
    /// Whether intermediate images are being looked at, in a frame that is not timed.
    pub fn is_dumping(&self) -> bool {
        self.observer.as_ref().is_some_and(|observer| observer.reads_images())
    }

    /// Lists an image that the style makes only while it [is dumping](Self::is_dumping).
    pub fn announce_dump(&mut self, name: &str) {
        self.announced.push(name.into());
    }

    /// Sets a counter of the report.
    pub fn set_counter(&mut self, name: &str, value: impl Into<Counter>) {
        self.counters.insert(name.into(), value.into());
    }

    /// Adds to a counter, so that the tiles of a picture sum up.
    pub fn add_to_counter(&mut self, name: &str, amount: f64) {
        let sum = self.counters.get(name).and_then(Counter::number).unwrap_or(0.0) + amount;
        self.set_counter(name, sum);
    }

    /// Runs `step` once the frame's fence has been signalled. There it can read counts without holding the device up.
    pub fn after_frame(&mut self, step: impl FnOnce(&Finished, &mut FrameLog) -> Result<()> + 'static) {
        self.pending.push(Box::new(step));
    }

    /// For a step [after the frame](Self::after_frame) that finds the picture incomplete, as when a buffer
    /// has overflowed. The tile is drawn again, so the style must have made room by then.
    pub fn request_redraw(&mut self) {
        self.needs_redraw = true;
    }

    /// Runs the pending steps, once `frame` has finished. Returns whether it has to be drawn again.
    pub(crate) fn collect(&mut self, frame: &Frame) -> Result<bool> {
        std::mem::take(&mut self.pending).into_iter().try_for_each(|step| step(&Finished(frame), self))?;
        Ok(std::mem::take(&mut self.needs_redraw))
    }

    /// Adds a warning to the report, once.
    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Offers an intermediate image to `--dump` and to the viewer's inspector.
    pub fn dump(&mut self, frame: &mut Frame, name: &str, kind: DumpKind, image: &Image) -> Result<()> {
        self.dump_channels(frame, name, kind, image, 0..4)
    }

    /// Offers a texture's levels, which `preview` lays out only if they are wanted.
    pub fn dump_texture(&mut self, name: &str, preview: impl FnOnce() -> Result<MipPreview>) -> Result<()> {
        let Some(observer) =
            self.observer.as_mut().and_then(|observer| observer.wants(name).then_some(observer))
        else {
            return Ok(());
        };
        let MipPreview { size, pixels } = preview()?;
        observer.take(Dump { name: name.into(), kind: DumpKind::Color, pixels: Pixels::grey(size, pixels) })
    }

    /// The same for an image that holds more than one thing.
    pub fn dump_channels(
        &mut self,
        frame: &mut Frame,
        name: &str,
        kind: DumpKind,
        image: &Image,
        channels: Range<usize>,
    ) -> Result<()> {
        match self.observer.as_mut().and_then(|observer| observer.wants(name).then_some(observer)) {
            Some(observer) => observer.take(Dump {
                name: name.into(),
                kind,
                pixels: frame.download(image)?.select(channels),
            }),
            None => Ok(()),
        }
    }

    /// Offers each mip level of a texture, as `name-00`, `name-01` and so on.
    pub fn dump_levels(
        &mut self,
        frame: &mut Frame,
        name: &str,
        kind: DumpKind,
        image: &Image,
    ) -> Result<()> {
        let Some(observer) = &mut self.observer else { return Ok(()) };
        for level in 0..image.levels() {
            let name = format!("{name}-{level:02}");
            if observer.wants(&name) {
                observer.take(Dump { name, kind, pixels: frame.download_level(image, level)? })?;
            }
        }
        Ok(())
    }
}
