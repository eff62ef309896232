//! Mip levels that are filtered from the level above, to compare the explicit ones with.

use glam::UVec2;

use super::{MipChain, level_sizes};
use crate::settings::choice;

choice! {
    /// Where a hatch or ink map's smaller levels come from.
    #[non_exhaustive]
    Mips {
        /// Each is drawn for its size: the paper's method.
        Explicit = "explicit",
        /// The mean of four texels, as for any texture (the paper's figure 5).
        Averaged = "averaged",
        /// The darkest of four texels (its figure 9).
        Minimum = "minimum",
    }
}

impl MipChain {
    /// Adds the missing levels. Texels are amounts of ink, in `channels` bytes each.
    pub fn complete(mut self, channels: usize, mips: Mips) -> Self {
        let sizes: Vec<UVec2> = level_sizes(self.size).collect();
        for &[above, size] in sizes.array_windows().skip(self.levels.len() - 1) {
            let parent = &self.levels[self.levels.len() - 1];
            let texel = |index: usize| {
                let (place, channel) = ((index / channels) as u32, index % channels);
                let corners = [UVec2::ZERO, UVec2::X, UVec2::Y, UVec2::ONE].map(|corner| {
                    let at = (2 * UVec2::new(place % size.x, place / size.x) + corner).min(above - 1);
                    u32::from(parent[(at.y * above.x + at.x) as usize * channels + channel])
                });
                let mean = (corners.iter().sum::<u32>() + 2) / 4;
                (if mips == Mips::Minimum { corners.into_iter().fold(0, u32::max) } else { mean }) as u8
            };
            self.levels.push((0..size.element_product() as usize * channels).map(texel).collect());
        }
        self
    }
}
