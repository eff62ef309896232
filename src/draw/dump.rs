//! Intermediate images, as a PNG to look at and as `.npy` to compute with.

use std::io::Write;
use std::path::{Path, PathBuf};

use glam::UVec2;

use super::log::DumpObserver;
use crate::base::color::{encode, to_byte};
use crate::base::png::PngWriter;
use crate::gpu::Pixels;
use crate::{AtomicFile, Error, Result};

/// What an image holds. That decides how its samples become pixels, and how it is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DumpKind {
    /// Linear light, averaged.
    Color,
    /// Numbers from 0 to 1, averaged.
    Amount,
    /// Numbers around 0, averaged.
    Signed,
    /// A pixel is marked if any of its samples is.
    Edges,
    /// Reversed depth. An average would lie on no surface, so a pixel shows one sample.
    Depth,
    /// Other values of a surface, such as encoded normals; one sample too.
    Surface,
}

pub struct Dump {
    pub name: String,
    pub kind: DumpKind,
    pub pixels: Pixels,
}

/// Rows, columns and channels.
pub struct Array {
    pub size: UVec2,
    pub channels: usize,
    pub values: Vec<f32>,
}

impl Dump {
    /// Its values at the size of the picture, or as they are if it is not an image of the picture.
    pub fn at_size_of(&self, picture: UVec2) -> Array {
        let factor = self.pixels.size.x / picture.x;
        self.reduce(if self.pixels.size == picture * factor { factor } else { 1 })
    }

    /// Its values, one for each `factor` by `factor` samples.
    fn reduce(&self, factor: u32) -> Array {
        let (size, channels) = (self.pixels.size / factor, self.pixels.channels());
        let value = |pixel: UVec2, channel: usize| {
            let samples = (0..factor * factor)
                .map(|i| self.pixels.value(pixel * factor + UVec2::new(i % factor, i / factor), channel));
            match self.kind {
                DumpKind::Color | DumpKind::Amount | DumpKind::Signed => {
                    samples.sum::<f32>() / (factor * factor) as f32
                }
                DumpKind::Edges => samples.fold(0.0, f32::max),
                DumpKind::Depth | DumpKind::Surface => {
                    self.pixels.value(pixel * factor + factor / 2, channel)
                }
            }
        };
        let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| UVec2::new(x, y)));
        Array {
            size,
            channels,
            values: pixels
                .flat_map(|pixel| (0..channels).map(move |channel| value(pixel, channel)))
                .collect(),
        }
    }
}

impl Array {
    /// The channels of the pixel that is nearest to `pixel`.
    pub fn texel(&self, pixel: UVec2) -> &[f32] {
        let UVec2 { x, y } = pixel.min(self.size - 1);
        &self.values[(y * self.size.x + x) as usize * self.channels..][..self.channels]
    }

    /// Opaque RGBA bytes.
    pub fn preview(&self, kind: DumpKind) -> Vec<u8> {
        let covered = self.values.iter().copied().filter(|&depth| kind == DumpKind::Depth && depth > 0.0);
        let (far, near) =
            covered.fold((1.0f32, 0.0f32), |(far, near), depth| (far.min(depth), near.max(depth)));
        let shown = |value: f32, alpha: f32| match kind {
            // Over mid grey, on which both light and dark lines show.
            DumpKind::Color => encode(value + 0.2 * (1.0 - alpha)),
            DumpKind::Signed => 0.5 + value / 2.0,
            DumpKind::Depth if value > 0.0 => 0.2 + 0.8 * (value - far) / (near - far).max(f32::MIN_POSITIVE),
            _ => value,
        };
        let pixel = |values: &[f32]| {
            let [r, g, b, alpha] = match *values {
                [grey] => [grey, grey, grey, 1.0],
                _ => {
                    std::array::from_fn(|i| values.get(i).copied().unwrap_or(if i == 3 { 1.0 } else { 0.0 }))
                }
            };
            let [r, g, b] = [r, g, b].map(|value| to_byte(shown(value, alpha)));
            [r, g, b, 255]
        };
        self.values.chunks_exact(self.channels).flat_map(pixel).collect()
    }

    /// NumPy's format, version 1.0.
    fn write_npy(&self, out: &mut impl Write) -> std::io::Result<()> {
        let header = format!(
            "{{'descr': '<f4', 'fortran_order': False, 'shape': ({}, {}, {}), }}",
            self.size.y, self.size.x, self.channels
        );
        // With the ten bytes before it and its newline, the header ends on a multiple of 64.
        let header = format!("{header:<117}\n");
        out.write_all(
            &[b"\x93NUMPY\x01\x00", &(header.len() as u16).to_le_bytes()[..], header.as_bytes()].concat(),
        )?;
        self.values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
    }
}

/// Writes every image into a folder, at the picture's size.
pub struct DumpFolder {
    folder: PathBuf,
    picture: UVec2,
}

impl DumpFolder {
    pub fn create(folder: &Path, picture: UVec2) -> Result<Self> {
        std::fs::create_dir_all(folder).map_err(|source| Error::io(folder, source))?;
        Ok(Self { folder: folder.into(), picture })
    }
}

impl DumpObserver for DumpFolder {
    fn wants(&mut self, _: &str) -> bool {
        true
    }

    fn take(&mut self, dump: Dump) -> Result<()> {
        let array = dump.at_size_of(self.picture);
        let mut npy = AtomicFile::create(self.folder.join(format!("{}.npy", dump.name)))?;
        array.write_npy(&mut npy).map_err(|source| Error::io(npy.path(), source))?;
        npy.finish()?;
        let png = AtomicFile::create(self.folder.join(format!("{}.png", dump.name)))?;
        PngWriter::plain(array.size).save(png, |rows| rows(&array.preview(dump.kind)))
    }
}
