//! Measures of an image's values. Of colours they measure the ink: the share of light that is absorbed.

use std::collections::HashMap;

use glam::{DVec2, UVec2};
use rayon::prelude::*;

use super::capture::Capture;
use super::{average, median};
use crate::Result;
use crate::draw::dump::{Array, DumpKind};

/// The rows on either side of a step.
const STEP_ROWS: usize = 5;
/// The pixels that [`moire`] averages along a row.
const MOIRE_RUN: usize = 32;
/// The share of the pixels that [`colors`] accounts for. The rest may be outlines and slivers.
const MOST_PIXELS: f64 = 0.95;

/// For each row of the target, its pixels.
fn target_pixels(capture: &Capture, image: &Array) -> Vec<Vec<UVec2>> {
    let (target, size) = (capture.target, image.size);
    let mut rows: Vec<Vec<UVec2>> =
        (0..size.y).map(|y| (0..size.x).map(|x| UVec2::new(x, y)).collect()).collect();
    if target.object.is_some() || target.role.is_some() {
        let (geometry, objects) = (&capture.geometry, &capture.scene.content.objects);
        let (all, projection) = (capture.bvh(|_| true), &capture.projection);
        let chosen = capture.bvh(|part| {
            let role = geometry.materials[part.material as usize].role;
            target.object.as_ref().is_none_or(|glob| glob.selects(&objects[part.object as usize]))
                && (target.role.is_none() || target.role == role)
        });
        let shows_chosen = |pixel: &UVec2| {
            let (start, ray) = projection.pixel_ray(*pixel);
            let hit = chosen.cast_ray(start, ray, f32::MAX);
            hit.is_some_and(|(distance, _)| all.cast_ray(start, ray, 0.9999 * distance).is_none())
        };
        rows.par_iter_mut().for_each(|row| row.retain(shows_chosen));
    }
    let corners = |(low, high): (UVec2, UVec2), pixel: &UVec2| (low.min(*pixel), high.max(*pixel + 1));
    let (low, high) = rows.iter().flatten().fold((size, UVec2::ZERO), corners);
    let [left, top, width, height] = target.region;
    let at =
        |x, y| (low.as_dvec2() + DVec2::new(x, y) * high.saturating_sub(low).as_dvec2()).round().as_uvec2();
    let (first, last) = (at(left, top), at(left + width, top + height));
    rows.iter_mut().for_each(|row| row.retain(|pixel| pixel.cmpge(first).all() && pixel.cmplt(last).all()));
    rows.retain(|row| !row.is_empty());
    rows
}

/// For each row of the target, its values. Without a channel, a colour gives its green, and any other
/// image the largest of its magnitudes.
fn rows(capture: &mut Capture) -> Result<Vec<Vec<f32>>> {
    let ((kind, image), channel) = (capture.image()?, capture.target.channel);
    let value = |pixel: &UVec2| {
        let texel = image.texel(*pixel);
        match (kind, channel) {
            (DumpKind::Color, _) => 1.0 - texel[channel.unwrap_or(1).min(texel.len() - 1)],
            (_, Some(channel)) => texel[channel],
            (_, None) => texel.iter().map(|value| value.abs()).fold(0.0, f32::max),
        }
    };
    Ok(target_pixels(capture, &image).iter().map(|row| row.iter().map(value).collect()).collect())
}

pub fn mean(capture: &mut Capture) -> Result<f64> {
    Ok(average(rows(capture)?.concat()))
}

pub fn contrast(capture: &mut Capture) -> Result<f64> {
    let values = rows(capture)?.concat();
    let mean = average(values.iter().copied()) as f32;
    Ok(average(values.iter().map(|value| (value - mean).powi(2))).sqrt())
}

pub fn largest(capture: &mut Capture) -> Result<f64> {
    Ok(rows(capture)?.concat().into_iter().fold(f32::NAN, f32::max).into())
}

/// A line starts where the row rises through a quarter of full ink.
pub fn line_count(capture: &mut Capture) -> Result<f64> {
    let lines = |row: &Vec<f32>| row.array_windows().filter(|&&[a, b]| a < 0.25 && b >= 0.25).count() as f32;
    Ok(average(rows(capture)?.iter().map(lines)))
}

/// Moiré is a beat that is much wider than the lines, so it outlasts a mean over several of them.
pub fn moire(capture: &mut Capture) -> Result<f64> {
    let rows = rows(capture)?;
    let tone = average(rows.concat());
    let runs = rows.iter().flat_map(|row| row.chunks_exact(MOIRE_RUN));
    Ok(runs.map(|run| (average(run.iter().copied()) - tone).abs()).fold(f64::NAN, f64::max))
}

/// A row's total variation is twice the sum of its lines' strengths, so it halves where every second
/// line ends.
pub fn step(capture: &mut Capture) -> Result<f64> {
    let variation = |row: &Vec<f32>| row.array_windows().map(|[a, b]| (a - b).abs()).sum();
    let variations: Vec<f32> = rows(capture)?.iter().map(variation).collect();
    let factor = |window: &[f32]| {
        let [above, below] =
            [&window[..STEP_ROWS], &window[STEP_ROWS..]].map(|rows| median(rows.iter().copied()));
        (above / below).max(below / above)
    };
    Ok(variations.windows(2 * STEP_ROWS).map(factor).fold(f64::NAN, f64::max))
}

pub fn colors(capture: &mut Capture) -> Result<f64> {
    capture.sample_once()?;
    let (_, image) = capture.image()?;
    let mut pixels = HashMap::<Vec<u32>, f64>::new();
    for pixel in target_pixels(capture, &image).concat() {
        *pixels.entry(image.texel(pixel).iter().map(|value| value.to_bits()).collect()).or_default() += 1.0;
    }
    let mut counts: Vec<f64> = pixels.into_values().collect();
    counts.sort_by(|a, b| b.total_cmp(a));
    let mut left = MOST_PIXELS * counts.iter().sum::<f64>();
    let last = counts.iter().position(|count| {
        left -= count;
        left <= 0.0
    });
    Ok(last.map_or(f64::NAN, |last| last as f64 + 1.0))
}
