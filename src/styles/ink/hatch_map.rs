//! Hatch maps (Freudenberg et al., §3.2.1): one-dimensional textures whose every level has lines
//! of the same width and spacing. A mip level is shown at about one texel to a pixel, so the
//! lines then have the same width and spacing at any distance.

use glam::UVec2;
use veduta::style::texture::{MipChain, MipPreview, Mips, PreviewCell, level_sizes, to_byte};

/// The spacing of each channel's lines, as a multiple of the map's. Each has all the lines of
/// the one before it, so that a surface darkens by gaining lines.
const TONE_SPACINGS: [f32; 4] = [4.0, 2.0, 1.0, 0.5];

/// All in texels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct HatchMap {
    /// Powers of two.
    pub length: u32,
    pub spacing: u32,
    pub line_width: f32,
    pub mips: Mips,
}

impl HatchMap {
    /// The last level that still has a line. The depth range that the map can cover is 2 to this power.
    pub fn last_level(&self) -> u32 {
        (self.length / self.spacing).ilog2()
    }

    /// Four channels of ink, from the lightest tone to the darkest.
    pub fn build(&self) -> MipChain {
        let size = UVec2::new(self.length, 1);
        let drawn = if self.mips == Mips::Explicit { usize::MAX } else { 1 };
        let level = |size: UVec2| {
            (0..size.x)
                .flat_map(|texel| TONE_SPACINGS.map(|factor| self.ink(texel, size.x, factor)))
                .collect()
        };
        MipChain { size, levels: level_sizes(size).take(drawn).map(level).collect() }.complete(4, self.mips)
    }

    /// The first levels and the last, each at four pixels to a texel.
    pub fn preview(&self) -> MipPreview {
        let chain = self.build();
        let shown =
            (0..chain.levels.len()).filter(|&level| level < 4 || level as u32 >= self.last_level()).take(6);
        MipPreview::of(
            &chain,
            UVec2::new(128, 160),
            shown.map(|level| PreviewCell { level, channel: (2, 4), ..PreviewCell::at(4.0) }),
        )
    }

    fn ink(&self, texel: u32, length: u32, factor: f32) -> u8 {
        let spacing = self.spacing as f32 * factor;
        // A level too short for one line keeps the tone as grey (the paper's figure 6).
        if (length as f32) < spacing {
            return to_byte(self.line_width / spacing);
        }
        // Every level has a line at u = 0, so each line lies on one of the level above. A wide
        // line straddles it, and a thin one fills its texel before the next, to stay black.
        let width = self.line_width.min(spacing);
        let before = if width < 2.0 { (width - 1.0).max(0.0) } else { width / 2.0 };
        let offset = texel as f32 % spacing;
        to_byte(
            (width - before - offset).clamp(0.0, 1.0) + (before - (spacing - 1.0 - offset)).clamp(0.0, 1.0),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAPERS: HatchMap = HatchMap { length: 2048, spacing: 8, line_width: 1.0, mips: Mips::Explicit };

    /// The ink of the channel with the map's own spacing.
    fn levels(map: HatchMap) -> Vec<Vec<u8>> {
        map.build().levels.iter().map(|level| level.iter().copied().skip(2).step_by(4).collect()).collect()
    }

    #[test]
    fn a_map_of_2048_with_spacing_8_is_usable_from_1_to_256() {
        assert_eq!(1 << PAPERS.last_level(), 256);
        let levels = levels(PAPERS);
        assert_eq!(levels.len(), 12);
        for level in &levels[..=8] {
            assert!(level.chunks(8).all(|period| period == [255, 0, 0, 0, 0, 0, 0, 0]));
        }
        assert_eq!(levels[9..], [vec![32; 4], vec![32; 2], vec![32]]);
    }

    #[test]
    fn lines_nest_between_levels_and_tones_and_the_tone_holds() {
        for (spacing, line_width) in [(8, 0.6), (8, 1.4), (16, 2.0), (32, 5.3)] {
            let map = HatchMap { spacing, line_width, ..PAPERS };
            let levels = levels(map);
            for level in &levels {
                let tone = level.iter().map(|&ink| f32::from(ink) / 255.0).sum::<f32>() / level.len() as f32;
                assert!((tone - line_width / spacing as f32).abs() < 0.003, "{map:?}");
            }
            for [above, level] in levels[..=map.last_level() as usize].array_windows() {
                assert!(
                    (0..level.len())
                        .step_by(spacing as usize)
                        .all(|texel| level[texel] > 0 && above[2 * texel] == level[texel])
                );
            }
            assert!(map.build().levels[0].chunks(4).all(|tones| tones.is_sorted()), "{map:?}");
        }
    }

    #[test]
    fn averaged_levels_fade_to_grey() {
        let levels = levels(HatchMap { mips: Mips::Averaged, ..PAPERS });
        assert_eq!(levels.iter().map(|level| level[0]).take(5).collect::<Vec<_>>(), [255, 128, 64, 32, 32]);
    }
}
