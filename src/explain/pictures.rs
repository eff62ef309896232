//! The page's pictures. Each is stored once, and together they stay within a budget.

use std::collections::HashMap;

use base64::Engine;
use glam::UVec2;
use image::codecs::jpeg::JpegEncoder;
use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage, imageops};

use super::preview::{Preview, previews};
use crate::base::html::escape;
use crate::draw::page::Page;
use crate::gpu::Pixels;

/// In base64 this takes 17.3 MB, which leaves room for the text in a page of 20 MB.
const BUDGET: usize = 13_000_000;
/// The finished picture gives up detail only when it is this many times as large as any other.
const RESULT_WEIGHT: usize = 16;
const JPEG_QUALITY: u8 = 85;
/// An image that is larger than the picture is reduced until it has no longer side than this.
const LONGEST_TEXTURE: u32 = 2048;
/// The page enlarges a picture below this size, and shows its texels as squares.
const SMALL: u32 = 300;
const ROW_TEXELS: u32 = 64;

struct Encoded {
    bytes: Vec<u8>,
    size: UVec2,
    is_jpeg: bool,
    is_result: bool,
}

impl Encoded {
    fn new(image: &DynamicImage, is_jpeg: bool, is_result: bool) -> Self {
        let mut bytes = Vec::new();
        // Writing to memory fails only for a size that the page refuses.
        _ = if is_jpeg {
            DynamicImage::from(image.to_rgb8())
                .write_with_encoder(JpegEncoder::new_with_quality(&mut bytes, JPEG_QUALITY))
        } else {
            let level = CompressionType::Level(3);
            image.write_with_encoder(PngEncoder::new_with_quality(&mut bytes, level, FilterType::Adaptive))
        };
        Self { bytes, size: UVec2::new(image.width(), image.height()), is_jpeg, is_result }
    }

    /// As a JPEG if that is much smaller, and otherwise at half the size.
    fn smaller(&self) -> Option<Self> {
        let image = image::load_from_memory(&self.bytes).ok()?;
        let jpeg = (!self.is_jpeg).then(|| Self::new(&image, true, self.is_result));
        jpeg.filter(|jpeg| 2 * jpeg.bytes.len() < self.bytes.len()).or_else(|| {
            let half = Some(self.size / 2).filter(|half| half.min_element() >= 16)?;
            let image = image.resize_exact(half.x, half.y, imageops::FilterType::Triangle);
            Some(Self::new(&image, self.is_jpeg, self.is_result))
        })
    }
}

/// One mip level of one image, at one moment.
struct Level {
    size: UVec2,
    /// Each as its place among the encoded pictures, and its legend.
    views: Vec<(usize, String)>,
}

#[derive(Default)]
pub struct Pictures {
    encoded: Vec<Encoded>,
    by_content: HashMap<u128, usize>,
    levels: Vec<Level>,
}

impl Pictures {
    /// Adds the finished picture, and returns its number.
    pub fn add_result(&mut self, size: UVec2, rgba: &[u8]) -> usize {
        let image = RgbaImage::from_raw(size.x, size.y, rgba.into()).unwrap_or_default().into();
        self.encoded.push(Encoded::new(&image, false, true));
        self.levels
            .push(Level { size, views: vec![(self.encoded.len() - 1, "the finished picture".into())] });
        self.levels.len() - 1
    }

    /// Adds the layers of one mip level, and returns the level's number. The samples of a pixel are averaged.
    pub fn add(&mut self, layers: &[Pixels], page: &Page) -> usize {
        let size = layers[0].size;
        let is_large = size.max_element() > page.size.max_element().max(LONGEST_TEXTURE);
        let factor = if size == page.size * page.supersampling {
            page.supersampling
        } else if is_large {
            size.max_element().div_ceil(LONGEST_TEXTURE).min(size.min_element())
        } else {
            1
        };
        let views = previews(layers, factor).into_iter().map(|preview| self.store(preview)).collect();
        self.levels.push(Level { size, views });
        self.levels.len() - 1
    }

    fn store(&mut self, Preview { image, legend }: Preview) -> (usize, String) {
        let hash = twox_hash::XxHash3_128::oneshot_with_seed(image.width().into(), image.as_bytes());
        let place = *self.by_content.entry(hash).or_insert_with(|| {
            self.encoded.push(Encoded::new(&image, false, false));
            self.encoded.len() - 1
        });
        (place, legend)
    }

    /// Makes the largest picture smaller, until all fit.
    pub fn fit_budget(&mut self) {
        while self.encoded.iter().map(|picture| picture.bytes.len()).sum::<usize>() > BUDGET {
            let cost = |picture: &&mut Encoded| {
                picture.bytes.len() / if picture.is_result { RESULT_WEIGHT } else { 1 }
            };
            let Some(largest) = self.encoded.iter_mut().max_by_key(cost) else { return };
            let Some(smaller) = largest.smaller() else { return };
            *largest = smaller;
        }
    }

    /// The data of all pictures, which [`show`](Self::show) refers to.
    pub fn definitions(&self) -> String {
        let images = self.encoded.iter().enumerate().map(|(place, Encoded { bytes, size, is_jpeg, .. })| {
            format!(
                "<image id=\"picture-{place}\" width=\"{}\" height=\"{}\" href=\"data:image/{};base64,{}\"/>\n",
                size.x,
                size.y,
                if *is_jpeg { "jpeg" } else { "png" },
                base64::engine::general_purpose::STANDARD.encode(bytes)
            )
        });
        format!(
            "<svg class=\"definitions\" aria-hidden=\"true\"><defs>\n{}</defs></svg>\n",
            images.collect::<String>()
        )
    }

    /// The pictures of one level, each with its legend.
    pub fn show(&self, number: usize, name: &str) -> String {
        let level = &self.levels[number];
        let view = |(place, legend): &(usize, String)| {
            let Encoded { size, is_jpeg, .. } = self.encoded[*place];
            let reduced = if size.x < level.size.x {
                format!("; shown at {}×{}", size.x, size.y)
            } else {
                String::new()
            };
            // An image of one row, such as a hatch map, is cut short and stretched into a band.
            let (class, width, fit) = match size.to_array() {
                [1, 1] => ("texel", 1, "xMidYMid"),
                [width, 1] => ("small row", width.min(ROW_TEXELS), "none"),
                [width, height] => (if width.max(height) < SMALL { "small" } else { "" }, width, "xMidYMid"),
            };
            let cut = if width < size.x { format!("; its first {width} texels") } else { String::new() };
            format!(
                "<svg class=\"picture {class}\" viewBox=\"0 0 {width} {}\" preserveAspectRatio=\"{fit}\" \
                 role=\"button\" tabindex=\"0\" aria-label=\"{}\"><use href=\"#picture-{place}\"/></svg>\
                 <small>{legend}{reduced}{cut}{}</small>",
                size.y,
                escape(name),
                if is_jpeg { "; as JPEG" } else { "" },
            )
        };
        level.views.iter().map(view).collect()
    }

    pub fn size(&self, number: usize) -> UVec2 {
        self.levels[number].size
    }
}
