//! Textures with every mip level built on the CPU. Nothing here knows Vulkan.

pub mod photo;
pub mod preview;
pub mod reduce;
pub mod stroke;

use glam::UVec2;

/// A texture's levels, from the full size down to one texel.
pub struct MipChain {
    /// The size of the first level.
    pub size: UVec2,
    /// The texels of each level, row by row. An array texture has its layers one after another.
    pub levels: Vec<Vec<u8>>,
}

/// The size of each level of a full chain.
pub fn level_sizes(size: UVec2) -> impl Iterator<Item = UVec2> {
    (0..=size.max_element().ilog2()).map(move |level| (size >> level).max(UVec2::ONE))
}

impl MipChain {
    /// Joins chains of one size into the layers of an array texture.
    pub fn layered<const N: usize>(layers: [Self; N]) -> Self {
        let level = |level: usize| layers.iter().flat_map(|layer| &layer.levels[level]).copied().collect();
        Self { size: layers[0].size, levels: (0..layers[0].levels.len()).map(level).collect() }
    }
}
