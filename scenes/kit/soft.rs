//! Solids without sharp edges.

use glam::{Vec2, vec2};

use super::{Span, arc, inset, level, spaced};
use crate::geometry::shapes::{circle, loft};
use crate::scene::mesh::{Mesh, Smoothing};

/// Keeps the tight bends of a coarse solid from being drawn as creases.
pub fn smoothed(mut solid: Mesh) -> Mesh {
    solid.triangles.iter_mut().for_each(|triangle| triangle.smoothing = Smoothing::Group(1));
    solid
}

/// `radius` must be less than half of each span.
pub fn rounded_block(x: Span, y: Span, z: Span, radius: f32) -> Mesh {
    let [x, y, z] = [x, y, z].map(|span| inset(span, radius));
    let corners = [(x[1], z[1], 0.0), (x[0], z[1], 90.0), (x[0], z[0], 180.0), (x[1], z[0], 270.0)];
    let ring = |latitude: f32, y: f32| {
        let offset = radius * Vec2::from_angle(latitude.to_radians());
        let corner = |(x, z, from): (f32, f32, f32)| arc(vec2(x, z), offset.x, [from, from + 90.0], 4);
        level(corners.into_iter().flat_map(corner), y + offset.y)
    };
    let lower = spaced([-80.0, 0.0], 5).map(|latitude| ring(latitude, y[0]));
    let upper = spaced([0.0, 80.0], 5).map(|latitude| ring(latitude, y[1]));
    loft(&lower.chain(upper).collect::<Vec<_>>())
}

/// A superellipsoid that lies flat around the origin. Its edge is boxed where `plumpness` is
/// near 0, and thins out like a pillow's at 1 and above.
pub fn cushion(width: f32, thickness: f32, depth: f32, plumpness: f32) -> Mesh {
    let squared = |point: Vec2, power: f32| point.signum() * point.abs().powf(power);
    let ring = |latitude: f32| {
        let profile = squared(Vec2::from_angle(latitude.to_radians()), plumpness);
        let plan = circle(1.0, 32).map(|point| squared(point, 0.28) * profile.x * vec2(width, depth) / 2.0);
        level(plan, profile.y * thickness / 2.0)
    };
    smoothed(loft(&spaced([-87.0, 87.0], 14).map(ring).collect::<Vec<_>>()))
}
