//! What a frame tells besides its picture: counters, warnings and intermediate images.

use std::collections::BTreeMap;
use std::ops::Range;

use super::dump::{Content, Dump};
use crate::gpu::{Buffer, Frame, Image, Pixels};
use crate::texture::sheet::Sheet;
use crate::{Counter, Result};

/// Receives intermediate images.
pub trait Observer {
    /// Called for every image, in the frame's order. Reading one back stalls the GPU.
    fn wants(&mut self, name: &str) -> bool;
    fn take(&mut self, dump: Dump) -> Result<()>;
}

/// A counter whose value a shader leaves in one word of a buffer, times `factor`.
pub struct Pending {
    pub name: &'static str,
    pub buffer: Buffer,
    pub word: usize,
    pub factor: u32,
}

#[derive(Default)]
pub struct Notes<'a> {
    pub counters: BTreeMap<String, Counter>,
    pub warnings: Vec<String>,
    /// Counts that are still on the device.
    pub pending: Vec<Pending>,
    /// Drawing the same progressive plan again would refine the picture.
    pub is_unfinished: bool,
    pub observer: Option<&'a mut dyn Observer>,
}

impl Notes<'_> {
    pub fn set(&mut self, name: &str, value: impl Into<Counter>) {
        self.counters.insert(name.into(), value.into());
    }

    /// Adds to a counter, so that the tiles of a picture sum up.
    pub fn add(&mut self, name: &str, amount: f64) {
        let sum = self.counters.get(name).and_then(Counter::number).unwrap_or(0.0) + amount;
        self.set(name, sum);
    }

    /// Reads the pending counts. Call it after the frame, whose time it is no part of.
    pub fn collect(&mut self, frame: &mut Frame) -> Result<()> {
        for Pending { name, buffer, word, factor } in std::mem::take(&mut self.pending) {
            self.add(name, f64::from(frame.download_words(&buffer)?[word] / factor));
        }
        Ok(())
    }

    pub fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Offers an intermediate image to `--dump` and to the viewer's inspector.
    pub fn show(&mut self, frame: &mut Frame, name: &str, content: Content, image: &Image) -> Result<()> {
        self.show_channels(frame, name, content, image, 0..4)
    }

    /// Offers a texture's levels, which `sheet` lays out only if they are wanted.
    pub fn show_texture(&mut self, name: &str, sheet: impl FnOnce() -> Result<Sheet>) -> Result<()> {
        let Some(observer) =
            self.observer.as_mut().and_then(|observer| observer.wants(name).then_some(observer))
        else {
            return Ok(());
        };
        let Sheet { size, paper } = sheet()?;
        observer.take(Dump { name: name.into(), content: Content::Color, pixels: Pixels::grey(size, paper) })
    }

    /// The same for an image that holds more than one thing.
    pub fn show_channels(
        &mut self,
        frame: &mut Frame,
        name: &str,
        content: Content,
        image: &Image,
        channels: Range<usize>,
    ) -> Result<()> {
        match self.observer.as_mut().and_then(|observer| observer.wants(name).then_some(observer)) {
            Some(observer) => observer.take(Dump {
                name: name.into(),
                content,
                pixels: frame.download(image)?.select(channels),
            }),
            None => Ok(()),
        }
    }

    /// Offers each mip level of a texture, as `name-00`, `name-01` and so on.
    pub fn show_levels(
        &mut self,
        frame: &mut Frame,
        name: &str,
        content: Content,
        image: &Image,
    ) -> Result<()> {
        let Some(observer) = &mut self.observer else { return Ok(()) };
        for level in 0..image.levels() {
            let name = format!("{name}-{level:02}");
            if observer.wants(&name) {
                observer.take(Dump { name, content, pixels: frame.download_level(image, level)? })?;
            }
        }
        Ok(())
    }
}
