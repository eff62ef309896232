//! The picture's size and resolution, and its division into tiles.

use glam::{DVec2, UVec2};

use super::settings::{DPI, SAMPLES, TILE};
use crate::gpu::Rect;
use crate::settings::Size;
use crate::{Error, Result, Settings};

/// The longer side of a page whose size is `auto`: 1600 pixels at 96 dpi.
const AUTO_MILLIMETRES: f64 = 1600.0 / 96.0 * 25.4;
const AUTO_ASPECT: f64 = 1.6;
/// A picture of more samples than this is drawn in tiles of [`AUTO_TILE`] samples a side.
const MOST_UNTILED_SAMPLES: u64 = 4096 * 4096;
const AUTO_TILE: u32 = 2560;
/// The most memory that a style's kept images may take in one tile.
const MOST_KEPT_BYTES: u64 = 5 << 28;
/// Windows start on this grid, so that derivatives and reduced images line up across tiles.
const GRID: u32 = 16;

/// The picture's size and resolution.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Page {
    /// In pixels.
    pub size: UVec2,
    /// Pixels to the inch.
    pub dpi: f32,
    /// Samples along each side of a pixel.
    pub supersampling: u32,
}

/// In pixels of the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tile {
    /// What the tile contributes.
    pub core: Rect,
    /// What is drawn for that: the core, and a margin for the filters to read.
    pub window: Rect,
}

impl Page {
    /// The size of a page of this shape, where the settings say `auto`.
    pub(crate) fn usual_size(aspect: Option<f64>) -> Size {
        let aspect = aspect.unwrap_or(AUTO_ASPECT);
        Size::Millimetres(DVec2::new(aspect, 1.0) / aspect.max(1.0) * AUTO_MILLIMETRES)
    }

    /// `samples` serves where the settings say `auto`.
    pub(crate) fn new(settings: &Settings, size: Size, samples: u32) -> Result<Self> {
        let (dpi, samples) = (settings.get(&DPI), settings.get(&SAMPLES).unwrap_or(samples));
        Ok(Self {
            size: size.pixels(dpi).map_err(Error::Request)?,
            dpi,
            supersampling: f64::from(samples).sqrt().ceil() as u32,
        })
    }

    pub(crate) fn millimetres(&self) -> DVec2 {
        self.size.as_dvec2() / f64::from(self.dpi) * 25.4
    }

    pub(crate) fn aspect(&self) -> f64 {
        f64::from(self.size.x) / f64::from(self.size.y)
    }

    /// The pixels in 1/72 inch.
    pub fn pixels_per_point(&self) -> f32 {
        self.dpi / 72.0
    }

    /// The samples in 1/72 inch.
    pub fn samples_per_point(&self) -> f32 {
        self.pixels_per_point() * self.supersampling as f32
    }

    /// The tile that is the whole picture.
    pub(crate) fn whole(&self) -> Tile {
        let all = Rect { min: UVec2::ZERO, max: self.size };
        Tile { core: all, window: all }
    }

    /// Rows of tiles, from the top. `margin` is in pixels, `longest_side` is the device's limit,
    /// and `kept_bytes` is what the styles keep for each sample.
    pub(crate) fn tiles(
        &self,
        settings: &Settings,
        margin: u32,
        longest_side: u32,
        kept_bytes: u32,
    ) -> Result<Vec<Vec<Tile>>> {
        let samples = self.size * self.supersampling;
        let fitting = MOST_KEPT_BYTES / u64::from(kept_bytes.max(1));
        let is_small = samples.as_u64vec2().element_product() <= MOST_UNTILED_SAMPLES.min(fitting);
        let side = settings.get(&TILE).unwrap_or(if is_small {
            self.size.max_element()
        } else {
            AUTO_TILE.min(fitting.isqrt() as u32) / self.supersampling
        });
        if side >= self.size.max_element() && samples.max_element() <= longest_side {
            return Ok(vec![vec![self.whole()]]);
        }
        let room = (longest_side / self.supersampling).saturating_sub(2 * (margin + GRID));
        if room < GRID {
            return Err(Error::Scene(format!(
                "lines and washes reach {margin} pixels, more than a tile can hold; lower the dpi"
            )));
        }
        let counts = self.size.map(|length| length.div_ceil(side.min(room)));
        let corner = |x: u32, y: u32| UVec2::new(x, y) * self.size / counts;
        // All windows have one size, so that they can use the same images. The last ends with the
        // picture, and still starts on the grid.
        let needed = (self.size + counts - 1) / counts + 2 * margin + GRID;
        let last = self.size.saturating_sub(needed) / GRID * GRID;
        let tile = |x, y| {
            let core = Rect { min: corner(x, y), max: corner(x + 1, y + 1) };
            let min = (core.min.saturating_sub(UVec2::splat(margin)) / GRID * GRID).min(last);
            Tile { core, window: Rect { min, max: min + self.size - last } }
        };
        Ok((0..counts.y).map(|y| (0..counts.x).map(|x| tile(x, y)).collect()).collect())
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::random::seeded(1))]

        #[test]
        fn tiles_have_one_size_and_their_margins(
            width in 1..3000u32,
            height in 1..3000u32,
            side in 100..2000u32,
            margin in 0..200u32,
        ) {
            let page = Page { size: UVec2::new(width, height), dpi: 96.0, supersampling: 2 };
            let mut settings = Settings::default();
            settings.set("output.tile", &side.to_string()).unwrap();
            let tiles = page.tiles(&settings, margin, 2048, 0).unwrap().concat();
            let covered: u32 = tiles.iter().map(|tile| tile.core.size().element_product()).sum();
            prop_assert_eq!(covered, width * height);
            for Tile { core, window } in &tiles {
                let needed = Rect { min: core.min.saturating_sub(UVec2::splat(margin)), max: core.max + margin };
                prop_assert_eq!(window.union(needed).within(page.whole().core), *window);
                prop_assert_eq!((window.size(), window.min % GRID), (tiles[0].window.size(), UVec2::ZERO));
                prop_assert!(window.size().max_element() <= 1024 && core.size().max_element() <= side);
            }
        }
    }
}
