//! Stroke textures (Döllner and Walther, §5): a start, a middle that repeats, and an end.

use std::f32::consts::TAU;

use glam::{IVec2, UVec2};

use super::reduce::Mips;
use super::{MipChain, photo};
use crate::base::color::to_byte;
use crate::base::error::unknown;
use crate::base::random::tiled_noise;
use crate::base::shader_constants::shader_constants;
use crate::settings::Source;
use crate::{Error, Result};

shader_constants!("passes/lines/stroke_texture.glsl" => START: usize, MIDDLE: usize, pub SEGMENTS: usize);

const SEGMENT: UVec2 = UVec2::new(256, 32);

/// A drawing tool. Its nominal width is half the texture's height, which leaves room to waver.
struct Tool {
    name: &'static str,
    /// The width at the very start and the very end.
    tips: [f32; 2],
    /// How much the width swells and how much the line wavers, in widths.
    swell: f32,
    waver: f32,
    /// The share of the width over which the ink thins out at the sides.
    softness: f32,
    /// How much ink the grain takes away, and the grain's cells along and across.
    grain: f32,
    grain_cells: IVec2,
    /// The ink along the stroke; where the tool rests at the ends, it is full.
    ink: f32,
}

const TOOLS: [Tool; 4] = [
    Tool {
        name: "pen",
        tips: [1.25, 0.4],
        swell: 0.22,
        waver: 0.3,
        softness: 0.1,
        grain: 0.0,
        grain_cells: IVec2::ONE,
        ink: 1.0,
    },
    Tool {
        name: "pencil",
        tips: [0.6, 0.3],
        swell: 0.25,
        waver: 0.25,
        softness: 0.5,
        grain: 0.75,
        grain_cells: IVec2::new(70, 8),
        ink: 1.0,
    },
    Tool {
        name: "marker",
        tips: [1.15, 1.15],
        swell: 0.03,
        waver: 0.08,
        softness: 0.08,
        grain: 0.25,
        grain_cells: IVec2::new(2, 14),
        ink: 0.75,
    },
    Tool {
        name: "brush",
        tips: [0.15, 0.0],
        swell: 0.5,
        waver: 0.2,
        softness: 0.12,
        grain: 0.9,
        grain_cells: IVec2::new(3, 13),
        ink: 1.25,
    },
];

pub fn built_in_names() -> Vec<&'static str> {
    TOOLS.iter().map(|tool| tool.name).collect()
}

/// Three layers of ink: the start, the middle and the end.
pub fn load(source: &Source) -> Result<MipChain> {
    let (size, segments): (UVec2, [Vec<u8>; SEGMENTS]) = match source.file() {
        Some(path) => {
            let (size, ink) = photo::read_ink(path)?;
            if size.x < 3 {
                return Err(Error::input(
                    path,
                    "a stroke is three segments side by side, so it needs a width of 3 pixels or more",
                ));
            }
            let third = size.x as usize / 3;
            let cut = |segment: usize| {
                ink.chunks(size.x as usize)
                    .flat_map(|row| &row[segment * third..][..third])
                    .copied()
                    .collect()
            };
            (size.with_x(third as u32), std::array::from_fn(cut))
        }
        None => {
            let tool = TOOLS.iter().find(|tool| tool.name == source.0);
            let tool = tool.ok_or_else(|| Error::Scene(unknown("stroke", &source.0, built_in_names())))?;
            (SEGMENT, std::array::from_fn(|segment| tool.draw(segment)))
        }
    };
    Ok(MipChain::layered(
        segments.map(|ink| MipChain { size, levels: vec![ink] }.complete(1, Mips::Averaged)),
    ))
}

impl Tool {
    fn draw(&self, segment: usize) -> Vec<u8> {
        let texel = |index: u32| {
            let place =
                (UVec2::new(index % SEGMENT.x, index / SEGMENT.x).as_vec2() + 0.5) / SEGMENT.as_vec2();
            // How near the stroke's end this is, and the width there.
            let (ending, tip) = match segment {
                START => (1.0 - place.x, self.tips[0]),
                MIDDLE => (0.0, 1.0),
                _ => (place.x, self.tips[1]),
            };
            // These waves are zero where segments meet, so any segment can follow any other.
            let wave = |first: f32, second: f32| {
                0.65 * (first * TAU * place.x).sin() + 0.35 * (second * TAU * place.x).sin()
            };
            let lively = if segment == 1 { 1.0 } else { 0.0 };
            let rounded = (1.0 - ((ending - 0.85).max(0.0) / 0.15).powi(2)).sqrt();
            let width =
                (1.0 + lively * self.swell * wave(2.0, 3.0) + (tip - 1.0) * ending * ending) * rounded;
            let from_middle = (2.0 * (place.y - 0.5) - lively * self.waver * wave(1.0, 4.0)).abs();
            let inside = ((width / 2.0 - from_middle) / self.softness + 0.5).clamp(0.0, 1.0).min(4.0 * width);
            let grain = tiled_noise(5, place * self.grain_cells.as_vec2(), self.grain_cells);
            let ink = self.ink.max(ending.powi(3)) * (1.0 - self.grain * grain * grain);
            to_byte(inside * ink.min(1.0))
        };
        (0..SEGMENT.element_product()).map(texel).collect()
    }
}
