//! A building's height, from the length of its shadow on level ground.

use glam::{UVec2, Vec3};

use super::capture::Capture;
use crate::Result;

/// A soft shadow is still stronger than this at its tip.
const FAINTEST: f32 = 0.1;

/// The height that the shadow's tip gives, over that of the corner which casts it.
pub fn height(capture: &mut Capture) -> Result<f64> {
    let [mask] = capture.dumps(["shadows"])?;
    let (sun, ground) = (capture.plan.lighting.sun, capture.geometry.bounds.min.y);
    // A step away from the sun is worth this much height.
    let per_step = -sun.with_y(0.0) * sun.y / sun.with_y(0.0).length_squared();
    let reach = |point: &Vec3| point.dot(per_step) + point.y - ground;
    let corners = capture.geometry.vertices.iter().map(|vertex| vertex.position);
    let Some(caster) = corners.max_by(|a, b| reach(a).total_cmp(&reach(b))) else { return Ok(f64::NAN) };

    let pixels = (0..mask.size.y).flat_map(|y| (0..mask.size.x).map(move |x| UVec2::new(x, y)));
    let on_ground = |pixel| {
        let (start, ray) = capture.projection.pixel_ray(pixel);
        reach(&(start + ray * (ground - start.y) / ray.y))
    };
    let tip = pixels.filter(|&pixel| mask.texel(pixel)[0] > FAINTEST).map(on_ground).fold(f32::NAN, f32::max);
    Ok(((tip - caster.dot(per_step)) / (caster.y - ground)).into())
}
