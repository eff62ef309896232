//! Writes PNG files, a band of rows at a time.

use std::io::{self, Write};

use glam::UVec2;

use crate::{AtomicFile, Error, Result};

/// The keyword of the text chunk that holds a picture's settings and camera.
pub const RECIPE_KEYWORD: &str = "veduta";

/// The recipe that a PNG file records, if it is one and does.
pub fn recipe_in(path: &std::path::Path) -> Option<String> {
    crate::base::files::size_of(path).ok()?;
    let reader = png::Decoder::new(io::BufReader::new(std::fs::File::open(path).ok()?)).read_info().ok()?;
    reader.info().utf8_text.iter().find(|chunk| chunk.keyword == RECIPE_KEYWORD)?.get_text().ok()
}

/// Takes the next rows, as RGBA bytes.
pub type Rows<'a> = dyn FnMut(&[u8]) -> Result<()> + 'a;

#[derive(Clone)]
pub struct PngWriter {
    pub size: UVec2,
    pub has_alpha: bool,
    pub dpi: Option<f32>,
    pub recipe: Option<String>,
}

impl PngWriter {
    pub fn plain(size: UVec2) -> Self {
        Self { size, has_alpha: false, dpi: None, recipe: None }
    }

    /// Writes the rows that `draw` gives into `file`, and finishes it.
    pub fn save<T>(&self, mut file: AtomicFile, draw: impl FnOnce(&mut Rows) -> Result<T>) -> Result<T> {
        let path = file.path().to_owned();
        let drawn = self.write(&mut file, |cause| Error::io(&path, cause), draw)?;
        file.finish().map(|()| drawn)
    }

    pub fn write<T>(
        &self,
        out: impl Write,
        failed: impl Fn(io::Error) -> Error,
        draw: impl FnOnce(&mut Rows) -> Result<T>,
    ) -> Result<T> {
        let encoding = |error: png::EncodingError| match error {
            png::EncodingError::IoError(cause) => failed(cause),
            other => failed(io::Error::other(other)),
        };
        let mut encoder = png::Encoder::new(out, self.size.x, self.size.y);
        encoder.set_color(if self.has_alpha { png::ColorType::Rgba } else { png::ColorType::Rgb });
        encoder.set_source_srgb(png::SrgbRenderingIntent::Perceptual);
        encoder.set_deflate_compression(png::DeflateCompression::Level(3));
        let per_metre = self.dpi.map(|dpi| (dpi / 0.0254).round() as u32);
        encoder.set_pixel_dims(per_metre.map(|pixels| png::PixelDimensions {
            xppu: pixels,
            yppu: pixels,
            unit: png::Unit::Meter,
        }));
        if let Some(recipe) = &self.recipe {
            encoder.add_itxt_chunk(RECIPE_KEYWORD.into(), recipe.clone()).map_err(encoding)?;
        }
        let mut writer = encoder.write_header().map_err(encoding)?;
        let mut stream = writer.stream_writer_with_size(1 << 16).map_err(encoding)?;
        let kept = if self.has_alpha { 4 } else { 3 };
        let drawn = draw(&mut |rgba| {
            let mut rows = rgba.chunks(4 * self.size.x as usize);
            rows.try_for_each(|row| {
                stream.write_all(&row.chunks(4).flat_map(|pixel| &pixel[..kept]).copied().collect::<Vec<_>>())
            })
            .map_err(&failed)
        })?;
        stream.finish().map_err(encoding)?;
        writer.finish().map_err(encoding).map(|()| drawn)
    }
}
