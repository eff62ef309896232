//! What a recipe can measure in a panel, to hold against the paper's claim.

use std::collections::HashMap;

use image::{Rgba, RgbaImage, imageops};

use super::panel::{Drawn, Panel};
use crate::base::color::Color;
use crate::base::error::unknown;
use crate::{Error, Result};

pub enum Measure {
    /// The share of ink and its contrast in four bands, from the bottom of the picture up.
    Tone,
    /// The share of ink in each fifth of the picture, from the left.
    ToneAcross,
    /// The number of colours that each cover a hundredth of the picture or more.
    Colors,
    /// The mean difference from the figure's first panel, once both are small.
    Difference,
    Edges,
    /// One of the report's counters.
    Counter(String),
}

impl Measure {
    pub fn named(name: &str) -> Self {
        match name {
            "tone" => Self::Tone,
            "tone-across" => Self::ToneAcross,
            "colors" => Self::Colors,
            "difference" => Self::Difference,
            "edges" => Self::Edges,
            counter => Self::Counter(counter.into()),
        }
    }
}

/// One sentence for each of the panel's measures.
pub fn take(panel: &Panel, drawn: &Drawn, first: &Drawn) -> Result<Vec<String>> {
    let picture = &drawn.picture;
    let (width, height) = picture.dimensions();
    let list =
        |values: Vec<f32>| values.iter().map(|value| format!("{value:.3}")).collect::<Vec<_>>().join(", ");
    let finding = |measure: &Measure| {
        Ok(match measure {
            Measure::Tone => {
                let band =
                    |number: u32| ink(picture, width / 3, height * (3 - number) / 4, width / 3, height / 4);
                let (tones, contrasts) = (0..4).map(band).unzip();
                format!(
                    "from near to far, the tone is {} and its standard deviation {}",
                    list(tones),
                    list(contrasts)
                )
            }
            Measure::ToneAcross => format!(
                "from left to right, the tone is {}",
                list((0..5).map(|part| ink(picture, width * part / 5, 0, width / 5, height).0).collect())
            ),
            Measure::Colors => {
                let mut counts = HashMap::<Rgba<u8>, u32>::new();
                picture.pixels().for_each(|pixel| *counts.entry(*pixel).or_default() += 1);
                format!(
                    "{} flat colours, with the paper",
                    counts.values().filter(|&&count| 100 * count >= width * height).count()
                )
            }
            Measure::Difference => {
                let [own, other] = [picture, &first.picture]
                    .map(|picture| imageops::resize(picture, 64, 64, imageops::FilterType::Triangle));
                let sum: u32 = own.iter().zip(other.iter()).map(|(a, b)| u32::from(a.abs_diff(*b))).sum();
                format!(
                    "at 64 by 64 pixels it differs from the first panel by {:.1} of 255 on average",
                    sum as f32 / (64.0 * 64.0 * 3.0)
                )
            }
            Measure::Edges => {
                let edges = drawn.scene.info(&drawn.scene.shot().settings)?.edges;
                format!(
                    "{} edges, of which {} are sharp and {} are silhouette candidates",
                    edges.total, edges.sharp, edges.silhouette_candidates
                )
            }
            Measure::Counter(name) => {
                let counters = &drawn.report.counters;
                let value = counters.get(name).ok_or_else(|| {
                    Error::Scene(unknown("measure or counter", name, counters.keys().map(String::as_str)))
                })?;
                format!("{name} is {value}")
            }
        })
    };
    panel.measures.iter().map(finding).collect()
}

/// The mean and the standard deviation of the light that a rectangle absorbs.
fn ink(picture: &RgbaImage, left: u32, top: u32, width: u32, height: u32) -> (f32, f32) {
    let part = imageops::crop_imm(picture, left, top, width.max(1), height.max(1)).to_image();
    let inks: Vec<f32> = part.pixels().map(|&Rgba([r, g, b, _])| 1.0 - Color([r, g, b]).linear().y).collect();
    let mean = inks.iter().sum::<f32>() / inks.len() as f32;
    (mean, (inks.iter().map(|ink| (ink - mean).powi(2)).sum::<f32>() / inks.len() as f32).sqrt())
}
