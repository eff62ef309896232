//! Lays a texture's levels out side by side, to be looked at.

use glam::UVec2;

use super::MipChain;

const GAP: u32 = 12;

/// Levels of a texture of ink, side by side on white paper, for a dump.
pub struct MipPreview {
    pub(crate) size: UVec2,
    /// The light that each pixel reflects.
    pub(crate) pixels: Vec<u8>,
}

/// One level, repeated to fill its cell.
#[derive(Clone, Copy)]
pub struct PreviewCell {
    /// The mip level.
    pub level: usize,
    /// The layer of an array texture.
    pub layer: usize,
    /// Which channel of how many.
    pub channel: (usize, usize),
    /// Pixels to a texel.
    pub zoom: f32,
    /// Shows the first row at the bottom.
    pub is_upside_down: bool,
}

impl PreviewCell {
    /// The first level of a texture with one channel.
    pub fn at(zoom: f32) -> Self {
        Self { level: 0, layer: 0, channel: (0, 1), zoom, is_upside_down: false }
    }
}

impl MipPreview {
    /// One cell of `cell_size` pixels for each of `cells`.
    pub fn of(chain: &MipChain, cell_size: UVec2, cells: impl Iterator<Item = PreviewCell>) -> Self {
        let cells: Vec<PreviewCell> = cells.collect();
        let size = cell_size.with_x((cell_size.x + GAP) * cells.len() as u32 - GAP);
        let pixel = |index: u32| {
            let (x, y) = (index % size.x, index / size.x);
            let (cell, x) = (cells[(x / (cell_size.x + GAP)) as usize], x % (cell_size.x + GAP));
            let level = (chain.size >> cell.level as u32).max(UVec2::ONE);
            let texel = (UVec2::new(x, if cell.is_upside_down { size.y - 1 - y } else { y }).as_vec2()
                / cell.zoom)
                .as_uvec2()
                % level;
            let number =
                (cell.layer * level.y as usize + texel.y as usize) * level.x as usize + texel.x as usize;
            if x < cell_size.x {
                255 - chain.levels[cell.level][number * cell.channel.1 + cell.channel.0]
            } else {
                255
            }
        };
        Self { size, pixels: (0..size.element_product()).map(pixel).collect() }
    }
}
