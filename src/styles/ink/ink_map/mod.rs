//! Ink maps (Freudenberg et al., §3.2.2): drawings whose every level has strokes of the same
//! width. A level of half the size would be twice as dark, so it keeps only half of them.

mod files;
mod patterns;

use glam::{UVec2, Vec2};
use rayon::prelude::*;
use resvg::tiny_skia::{LineCap, LineJoin, Mask, Path, Stroke, Transform};
use veduta::style::texture::{MipChain, Mips, level_sizes, to_byte};
use veduta::style::{Source, unknown};
use veduta::{Error, Result};

/// Below this many texels a side, a few strokes would repeat as a pattern of dots.
const SMALLEST_DRAWN: u32 = 32;

/// Strokes on a tile that repeats.
pub struct Drawing {
    /// From the most important to the first that is dropped.
    strokes: Vec<Path>,
    /// The tile, in the strokes' coordinates. With every stroke one unit wide, the drawing has
    /// the tone that its levels hold.
    size: Vec2,
}

pub struct InkMap {
    pub chain: MipChain,
    /// The tile's size on a surface.
    pub metres: Vec2,
}

pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    patterns::ALL.iter().map(|pattern| pattern.name)
}

/// The built-in map that a material's or an object's name asks for.
pub fn suggested_by(name: &str) -> Option<Source> {
    let name = name.to_lowercase();
    let is_named = |words: &&str| words.split(' ').all(|word| name.contains(word));
    patterns::ALL
        .iter()
        .find(|pattern| pattern.cues.iter().any(is_named))
        .map(|pattern| Source(pattern.name.into()))
}

/// `stroke_width` is in texels, and `longest_side` limits the finest level of a drawing.
pub fn load(source: &Source, stroke_width: f32, longest_side: u32, mips: Mips) -> Result<InkMap> {
    // A user's tile is two metres wide until `ink.map_scale` says otherwise.
    let two_metres_wide = |size: Vec2| 2.0 * size / size.x;
    let (drawing, metres) = match source.file() {
        Some(path) if path.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("svg")) => {
            let drawing = files::svg(path)?;
            let metres = two_metres_wide(drawing.size);
            (drawing, metres)
        }
        Some(path) => {
            let mut chain = files::png_levels(path)?;
            chain.levels.truncate(if mips == Mips::Explicit { usize::MAX } else { 1 });
            return Ok(InkMap {
                metres: two_metres_wide(chain.size.as_vec2()),
                chain: chain.complete(1, mips),
            });
        }
        None => {
            let pattern = patterns::ALL.iter().find(|pattern| pattern.name == source.0);
            let pattern =
                pattern.ok_or_else(|| Error::Scene(unknown("ink map", &source.0, built_in_names())))?;
            (pattern.drawing(), pattern.metres)
        }
    };
    Ok(InkMap { chain: drawing.rasterise(stroke_width, longest_side, mips), metres })
}

impl Drawing {
    fn rasterise(&self, stroke_width: f32, longest_side: u32, mips: Mips) -> MipChain {
        let natural = (self.size * stroke_width).max_element();
        // Finer levels than the natural one keep strokes thin up close. Filtered mips start from
        // the natural one, as they would from an artist's bitmap.
        let longest =
            if mips == Mips::Explicit { longest_side as f32 } else { natural.min(longest_side as f32) };
        let size = (self.size / self.size.max_element() * longest)
            .map(|side| side.log2().round().max(0.0).exp2())
            .as_uvec2();

        let lengths: Vec<f32> = self.strokes.iter().map(length).collect();
        let tone = (lengths.iter().sum::<f32>() / self.size.element_product()).min(0.5);
        let level = |size: UVec2| {
            if size.max_element() < SMALLEST_DRAWN {
                return vec![to_byte(tone); size.element_product() as usize];
            }
            let scale = size.as_vec2() / self.size;
            let ink_per_length = stroke_width * scale.element_product().sqrt();
            let mut budget = tone * size.element_product() as f32;
            let mut texels = vec![0; size.element_product() as usize];
            for (stroke, length) in self.strokes.iter().zip(&lengths) {
                // The last stroke that fits is drawn faintly, so the tone holds however long it is.
                let strength = (budget / (length * ink_per_length)).min(1.0);
                if strength <= 0.0 {
                    break;
                }
                budget -= draw(&mut texels, size, stroke, scale, stroke_width, strength);
                if strength < 1.0 {
                    break;
                }
            }
            texels
        };
        let drawn = if mips == Mips::Explicit { usize::MAX } else { 1 };
        let sizes: Vec<UVec2> = level_sizes(size).take(drawn).collect();
        MipChain { size, levels: sizes.into_par_iter().map(level).collect() }.complete(1, mips)
    }
}

fn length(stroke: &Path) -> f32 {
    // The control polygon is near enough for gentle curves, and the budget counts the real ink.
    stroke.points().array_windows().map(|[a, b]| a.distance(*b)).sum::<f32>().max(1.0)
}

/// Draws one stroke, wrapping around the tile, and returns the ink that it added.
fn draw(texels: &mut [u8], size: UVec2, stroke: &Path, scale: Vec2, width: f32, strength: f32) -> f32 {
    let pen = Stroke { width, line_cap: LineCap::Round, line_join: LineJoin::Round, ..Stroke::default() };
    let scaled = stroke.clone().transform(Transform::from_scale(scale.x, scale.y));
    let Some(outline) = scaled.and_then(|path| path.stroke(&pen, 1.0)) else { return 0.0 };
    let Some(bounds) = outline.bounds().round_out() else { return 0.0 };
    let Some(mut mask) = Mask::new(bounds.width().min(2 * size.x), bounds.height().min(2 * size.y)) else {
        return 0.0;
    };
    mask.fill_path(
        &outline,
        Default::default(),
        true,
        Transform::from_translate(-bounds.x() as f32, -bounds.y() as f32),
    );

    let mut added = 0;
    for (index, &coverage) in (0..).zip(mask.data()).filter(|(_, coverage)| **coverage > 0) {
        let x = (bounds.x() + (index % mask.width()) as i32).rem_euclid(size.x as i32) as u32;
        let y = (bounds.y() + (index / mask.width()) as i32).rem_euclid(size.y as i32) as u32;
        let texel = &mut texels[(y * size.x + x) as usize];
        let ink = (f32::from(coverage) * strength) as u8;
        added += u32::from(ink.saturating_sub(*texel));
        *texel = ink.max(*texel);
    }
    added as f32 / 255.0
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tone(level: &[u8]) -> f32 {
        level.iter().map(|&ink| f32::from(ink) / 255.0).sum::<f32>() / level.len() as f32
    }

    #[test]
    fn built_in_maps_hold_their_tone_with_black_strokes() {
        for &patterns::Pattern { name, tone: declared, .. } in patterns::ALL {
            let levels = load(&Source(name.into()), 1.5, 512, Mips::Explicit).unwrap().chain.levels;
            let grey = tone(&levels[levels.len() - 1]);
            assert!((grey - declared).abs() <= 1.0 / 255.0, "{name} has the tone {grey}");
            for level in &levels[1..5] {
                assert!((tone(level) - grey).abs() < 0.012, "{name}: {} against {grey}", tone(level));
                // A stroke of 1.5 texels that lies between two covers three quarters of each.
                assert!(level.iter().any(|&ink| ink >= to_byte(0.75)), "{name} has turned grey");
            }
        }
    }

    #[test]
    fn the_minimum_filter_darkens_and_the_average_pales() {
        let third =
            |mips| load(&Source("brick".into()), 1.0, 1024, mips).unwrap().chain.levels.swap_remove(3);
        assert!(tone(&third(Mips::Minimum)) > 3.0 * tone(&third(Mips::Explicit)));
        assert!(third(Mips::Averaged).iter().all(|&ink| ink < 128));
    }

    #[test]
    fn names_suggest_maps() {
        let suggested = |name| suggested_by(name).map(|source| source.0);
        assert_eq!(suggested("Basic Wall:Exterior - Brick on Block").as_deref(), Some("brick"));
        assert_eq!(suggested("WoodFloor").as_deref(), Some("plank"));
        assert_eq!(suggested("Finish Floor - Ceramic Tile"), None);
    }
}
