//! A finished picture.

use std::path::Path;

use super::png::PngWriter;
use crate::{AtomicFile, Report, Result};

/// The pixels of a render, and what they cost.
pub struct Picture {
    pub(crate) png: PngWriter,
    pub(crate) rgba: Vec<u8>,
    pub(crate) report: Report,
}

impl Picture {
    /// The width in pixels.
    pub fn width(&self) -> u32 {
        self.png.size.x
    }

    /// The height in pixels.
    pub fn height(&self) -> u32 {
        self.png.size.y
    }

    /// Four bytes a pixel, row by row from the top: sRGB, and straight alpha.
    pub fn rgba(&self) -> &[u8] {
        &self.rgba
    }

    /// The device, the time of each pass, the counters and any warnings.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Writes a PNG, which records the dpi, the settings and the camera.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.png.save(AtomicFile::create(path)?, |rows| rows(&self.rgba))
    }
}
