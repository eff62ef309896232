//! Turns an image of any format into bytes to look at, and says how.

use glam::{UVec2, Vec4};
use image::{DynamicImage, GrayImage, RgbImage};
use rayon::prelude::*;

use crate::base::color::{encode, to_byte};
use crate::gpu::{Format, Pixels};

/// More layers of an array than this are left out.
const MOST_LAYERS: usize = 16;
/// The light behind a transparent colour image, on which both light and dark lines show.
const BACKDROP: f32 = 0.35;

pub struct Preview {
    pub image: DynamicImage,
    /// Which channels it shows, and what black and white stand for.
    pub legend: String,
}

/// Texels, row by row.
struct Texels {
    size: UVec2,
    values: Vec<Vec4>,
}

impl Texels {
    /// The layers side by side, with one texel for `factor` by `factor` of theirs.
    fn of(layers: &[Pixels], factor: u32, can_average: bool) -> Self {
        let (cell, channels) = (layers[0].size / factor, layers[0].channels());
        let columns = (layers.len() as f32).sqrt().ceil() as u32;
        let size = cell * UVec2::new(columns, (layers.len() as u32).div_ceil(columns));
        let samples = if can_average { factor * factor } else { 1 };
        let texel = |index: u32| {
            let place = UVec2::new(index % size.x, index / size.x);
            let layer = layers.get((place.y / cell.y * columns + place.x / cell.x) as usize)?;
            let mut sum = Vec4::ZERO;
            for sample in 0..samples {
                let pixel = place % cell * factor + UVec2::new(sample % factor, sample / factor);
                (0..channels).for_each(|channel| sum[channel] += layer.value(pixel, channel));
            }
            Some(sum / samples as f32).filter(|mean| mean.is_finite())
        };
        let values = (0..size.x * size.y).into_par_iter().map(|index| texel(index).unwrap_or_default());
        Self { size, values: values.collect() }
    }

    fn range(&self, channels: std::ops::Range<usize>, counts: impl Fn(f32) -> bool) -> Option<[f32; 2]> {
        let values = self.values.iter().flat_map(|texel| channels.clone().map(|channel| texel[channel]));
        let ends = values.filter(|&value| counts(value)).map(|value| [value; 2]);
        ends.reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
    }

    fn grey(&self, legend: String, shown: impl Fn(Vec4) -> f32 + Sync) -> Preview {
        let bytes = self.values.par_iter().map(|&texel| to_byte(shown(texel))).collect();
        Preview {
            image: GrayImage::from_raw(self.size.x, self.size.y, bytes).unwrap_or_default().into(),
            legend,
        }
    }

    fn color(&self, legend: String, shown: impl Fn(Vec4) -> [u8; 3] + Sync) -> Preview {
        let bytes = self.values.par_iter().map(|&texel| shown(texel)).collect::<Vec<_>>().into_flattened();
        Preview {
            image: RgbImage::from_raw(self.size.x, self.size.y, bytes).unwrap_or_default().into(),
            legend,
        }
    }

    fn depth(&self) -> Preview {
        let Some([far, near]) = self.range(0..1, |depth| depth > 0.0) else {
            return self.grey("empty: 0 everywhere".into(), |_| 0.0);
        };
        let scale = 0.8 / (near - far).max(f32::MIN_POSITIVE);
        let legend = format!("dark grey {far:.4} to white {near:.4} (nearest); black is empty");
        self.grey(legend, |texel| if texel.x > 0.0 { 1.0 - (near - texel.x) * scale } else { 0.0 })
    }

    fn integers(&self) -> Preview {
        // Multiplying by 2^32 over the golden ratio gives neighbouring numbers unlike colours.
        let color = |texel: Vec4| {
            let [_, r, g, b] = (texel.x as u32).wrapping_mul(0x9e37_79b9).to_le_bytes();
            [r, g, b]
        };
        self.color("a colour for each integer; black is 0".into(), color)
    }

    /// From 0 to 1, or over the values' own range where that is wider.
    fn numbers(&self, channels: std::ops::Range<usize>) -> Preview {
        let [low, high] = self.range(channels.clone(), |_| true).unwrap_or_default();
        let (low, high) = (low.min(0.0), high.max(1.0));
        let legend = format!("{} from {low:.3} to {high:.3}", &"RGBA"[channels.clone()]).replace(".000", "");
        let shown = |texel: Vec4, channel: usize| (texel[channel] - low) / (high - low);
        if channels.len() == 1 {
            return self.grey(legend, |texel| shown(texel, channels.start));
        }
        self.color(legend, |texel| {
            [0, 1, 2].map(|c| if channels.contains(&c) { to_byte(shown(texel, c)) } else { 0 })
        })
    }
}

/// One picture of a mip level, or two if its alpha holds data of its own.
pub fn previews(layers: &[Pixels], factor: u32) -> Vec<Preview> {
    let (format, channels) = (layers[0].format, layers[0].channels());
    let is_depth = matches!(format, Format::D32_SFLOAT | Format::D16_UNORM);
    let is_integer = matches!(format, Format::R32_UINT | Format::R32G32B32A32_UINT);
    let texels = Texels::of(&layers[..layers.len().min(MOST_LAYERS)], factor, !is_depth && !is_integer);
    if is_depth {
        return vec![texels.depth()];
    }
    if is_integer {
        return vec![texels.integers()];
    }
    if format == Format::R8G8B8A8_SRGB {
        let over_grey =
            |texel: Vec4| [0, 1, 2].map(|c| to_byte(encode(texel[c] + BACKDROP * (1.0 - texel.w))));
        return vec![texels.color("colour, over grey".into(), over_grey)];
    }
    let has_alpha = channels == 4 && texels.range(3..4, |_| true).is_some_and(|[low, high]| low != high);
    // A lone first channel reads better in grey than in red.
    let has_color = texels.range(1..3, |value| value != 0.0).is_some();
    std::iter::once(texels.numbers(0..if has_color { channels.min(3) } else { 1 }))
        .chain(has_alpha.then(|| texels.numbers(3..4)))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_image_that_uses_only_its_first_channel_is_grey() {
        let shown = |bytes: [u8; 4]| {
            let pixels = Pixels::new(UVec2::ONE, Format::R8G8B8A8_UNORM, bytes.into()).unwrap();
            previews(&[pixels], 1).remove(0).image.into_bytes()
        };
        assert_eq!(shown([200, 0, 0, 255]), [200]);
        assert_eq!(shown([200, 0, 9, 255]), [200, 0, 9]);
    }
}
