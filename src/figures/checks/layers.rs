//! Measures of depth layers, against rays and against each other.

use glam::UVec2;

use super::capture::Capture;
use super::{average, share};
use crate::Result;
use crate::draw::dump::Array;

const RAYS: u32 = 4000;
/// A layer hides the mask if it is this many pixels' widths in front of it. Any nearer, the two touch.
const TOUCHING: f32 = 0.05;

fn is_layer(name: &str) -> bool {
    name.starts_with("depth-")
}

pub fn coverage_error(capture: &mut Capture) -> Result<f64> {
    capture.sample_once()?;
    let ((_, image), bvh) = (capture.image()?, capture.bvh(|_| true));
    let disagrees = |pixel: UVec2| {
        let (start, ray) = capture.projection.pixel_ray(pixel);
        bvh.cast_ray(start, ray, f32::MAX).is_some() != (image.texel(pixel)[0] > 0.0)
    };
    Ok(share(capture.spread_pixels(RAYS).into_iter().map(disagrees)))
}

pub fn missed_surfaces(capture: &mut Capture) -> Result<f64> {
    capture.sample_once()?;
    let pixels = capture.spread_pixels(RAYS);
    let mut layers: Vec<Vec<f32>> = Vec::new();
    capture
        .each_dump(is_layer, |_, depth| layers.push(pixels.iter().map(|&at| depth.texel(at)[0]).collect()))?;

    let (bvh, projection) = (capture.bvh(|part| capture.is_own[part.object as usize]), &capture.projection);
    let mut missed = Vec::new();
    for (number, &pixel) in pixels.iter().enumerate() {
        let (mut start, ray) = projection.pixel_ray(pixel);
        while let Some((length, _)) = bvh.cast_ray(start, ray, f32::MAX) {
            let distance = (start + length * ray - projection.data.eye).dot(projection.data.forward);
            // Surfaces within a pixel's width of each other count as one.
            let width = projection.pixel_width(distance).max(1e-5 * projection.data.scene_size);
            let is_here =
                |depth: f32| depth > 0.0 && (projection.distance_at(depth) - distance).abs() <= width;
            missed.push(!layers.iter().any(|layer| is_here(layer[number])));
            start += (length + width) * ray;
        }
    }
    Ok(share(missed))
}

/// Between edges, n layers that each add a share m leave 1 - (1 - m)^n of the mixing colour.
pub fn mixing_error(capture: &mut Capture) -> Result<f64> {
    capture.sample_once()?;
    let mix: f32 =
        capture.shot.settings.text("blueprint.mix").and_then(|text| text.parse().ok()).unwrap_or(f32::NAN);
    let count = capture.plan.page.size.element_product() as usize;
    let (mut layers, mut has_edge, mut mixed) = (vec![0; count], vec![false; count], Vec::new());
    let wants = |name: &str| is_layer(name) || name.starts_with("edges-") || name == "blueprint";
    capture.each_dump(wants, |name, Array { values, .. }| match name {
        "blueprint" => mixed = values.chunks(4).map(|color| color[3]).collect(),
        _ if is_layer(name) => {
            layers.iter_mut().zip(values).for_each(|(sum, depth)| *sum += i32::from(depth > 0.0))
        }
        _ => has_edge.iter_mut().zip(values).for_each(|(has, edge)| *has |= edge > 0.0),
    })?;
    // A glyph hides the layers behind it.
    let (others, width) =
        (capture.bvh(|part| !capture.is_own[part.object as usize]), capture.plan.page.size.x);
    let is_clear = |pixel: &UVec2| {
        let (start, ray) = capture.projection.pixel_ray(*pixel);
        others.cast_ray(start, ray, f32::MAX).is_none()
    };
    let clear = capture
        .spread_pixels(RAYS)
        .into_iter()
        .filter(is_clear)
        .map(|pixel| (pixel.y * width + pixel.x) as usize);
    let plain = clear.filter(|&at| at < mixed.len() && layers[at] > 0 && !has_edge[at]);
    Ok(average(plain.map(|at| (mixed[at] - (1.0 - (1.0 - mix).powi(layers[at]))).abs())))
}

/// The share of the mask that the frame's layers uncover, without the last `fewer` of them.
pub fn uncovered(capture: &mut Capture, fewer: usize) -> Result<f64> {
    capture.sample_once()?;
    let [mask] = capture.dumps(["mask"])?;
    let covered: Vec<usize> = (0..mask.values.len()).filter(|&at| mask.values[at] > 0.0).collect();
    let mut layers: Vec<Vec<f32>> = Vec::new();
    capture
        .each_dump(is_layer, |_, depth| layers.push(covered.iter().map(|&at| depth.values[at]).collect()))?;
    let Some(last) = layers.iter().rev().nth(fewer) else { return Ok(0.0) };
    let is_uncovered = |(&at, &depth): (&usize, &f32)| {
        let [own, layer] = [mask.values[at], depth].map(|depth| capture.projection.distance_at(depth));
        layer >= own - TOUCHING * capture.projection.pixel_width(own)
    };
    Ok(share(covered.iter().zip(last).map(is_uncovered)))
}
