//! Closed solids from spans and profiles.

use glam::{Affine3A, Mat3, Vec2, Vec3, vec2, vec3};

use super::{Span, around, inset, spaced};
use crate::geometry::shapes::{circle, cuboid, extrude, loft, tube};
use crate::scene::mesh::Mesh;

pub fn block(x: Span, y: Span, z: Span) -> Mesh {
    cuboid(vec3(x[0], y[0], z[0]), vec3(x[1], y[1], z[1]))
}

/// A profile of (radius, height), turned about the vertical.
pub fn lathe(profile: &[(f32, f32)], sides: usize) -> Mesh {
    loft(&profile.iter().map(|&(radius, y)| level(circle(radius, sides), y)).collect::<Vec<_>>())
}

pub fn ball(radius: f32, sides: usize) -> Mesh {
    let profile = spaced([-90.0, 90.0], sides / 2 + 1).map(|latitude| {
        let (sine, cosine) = latitude.to_radians().sin_cos();
        // Rounding must not keep the poles from closing.
        (if cosine < 1e-4 { 0.0 } else { radius * cosine }, radius * sine)
    });
    lathe(&profile.collect::<Vec<_>>(), sides)
}

pub fn rod(from: Vec3, to: Vec3, radius: f32) -> Mesh {
    tube(&[(from, radius), (to, radius)], 16)
}

/// A squared timber. Its `width` is level, and its `depth` lies in the upright plane through it.
pub fn beam(from: Vec3, to: Vec3, width: f32, depth: f32) -> Mesh {
    let along = (to - from).normalize();
    let across = along.cross(Vec3::Y).normalize_or(Vec3::X);
    let corner = |point: Vec2| from + point.x * across + point.y * across.cross(along);
    extrude(&[rectangle(around(0.0, width), around(0.0, depth)).into_iter().map(corner).collect()], to - from)
}

/// A solid over a rectangle, whose sides follow a profile of (projection, height).
pub fn moulded(x: Span, z: Span, profile: &[(f32, f32)]) -> Mesh {
    loft(&courses(x, z, profile))
}

/// A closed profile of (projection, height), run around a rectangle that stays open.
pub fn surround(x: Span, z: Span, profile: &[(f32, f32)]) -> Mesh {
    hoop(&courses(x, z, profile))
}

fn courses(x: Span, z: Span, profile: &[(f32, f32)]) -> Vec<Vec<Vec3>> {
    profile.iter().map(|&(out, y)| level(rectangle(inset(x, -out), inset(z, -out)), y)).collect()
}

/// A loft that returns to its first ring, and so has a hole where the two ends would be.
pub fn hoop(rings: &[Vec<Vec3>]) -> Mesh {
    let mut solid = loft(&[rings, &rings[..1]].concat());
    let ring_of = |corner: u32| corner as usize / rings[0].len();
    solid.triangles.retain(|triangle| {
        triangle.corners.iter().any(|&corner| ring_of(corner) != ring_of(triangle.corners[0]))
    });
    solid
}

/// An outline in (x, y), followed by its holes, given a thickness along z.
pub fn panel(rings: &[Vec<Vec2>], z: Span) -> Mesh {
    let lift = |ring: &Vec<Vec2>| ring.iter().map(|point| point.extend(z[0])).collect();
    extrude(&rings.iter().map(lift).collect::<Vec<_>>(), Vec3::Z * (z[1] - z[0]))
}

/// An outline in (z, y), given a length along x.
pub fn prism(outline: &[(f32, f32)], x: Span) -> Mesh {
    crosswise(panel(&[points(outline)], x))
}

/// Exchanges x and z, so that what ran east to west runs north to south.
pub fn crosswise(solid: Mesh) -> Mesh {
    solid.transformed(Affine3A::from_mat3(Mat3::from_cols(Vec3::Z, Vec3::Y, Vec3::X)))
}

/// A flight of `steps` that climbs from `z[0]` to `z[1]`.
pub fn stairs(x: Span, y: Span, z: Span, steps: usize) -> Mesh {
    let corners: Vec<_> = spaced(z, steps + 1).zip(spaced(y, steps + 1)).collect();
    let risers = corners.array_windows().flat_map(|&[(z, low), (_, high)]| [(z, low), (z, high)]);
    prism(&risers.chain([(z[1], y[1]), (z[1], y[0])]).collect::<Vec<_>>(), x)
}

/// Starts at the lower left, and ends at the lower right.
pub fn rectangle(x: Span, y: Span) -> Vec<Vec2> {
    vec![vec2(x[0], y[0]), vec2(x[0], y[1]), vec2(x[1], y[1]), vec2(x[1], y[0])]
}

pub fn points(pairs: &[(f32, f32)]) -> Vec<Vec2> {
    pairs.iter().map(|&pair| pair.into()).collect()
}

/// Lays an outline in (x, z) flat at the height `y`.
pub fn level(outline: impl IntoIterator<Item = Vec2>, y: f32) -> Vec<Vec3> {
    outline.into_iter().map(|point| vec3(point.x, y, point.y)).collect()
}
