//! Joins the triangles of one wall, however the data has cut it up. This goes beyond the paper, whose
//! walls are quads.

use std::collections::BTreeMap;

use glam::Vec3;
use veduta::style::geometry::Geometry;

/// The cosine of 4°. Surveyed walls are not quite plane.
const SAME_PLANE: f32 = 0.9976;
/// The sine of the angle to the vertical within which an edge is upright.
const UPRIGHT: f32 = 0.02;

type Point = [u32; 3];

/// Pairs of vertices that belong to one wall: those of two triangles in one plane that share an edge. Where
/// the top of the wall steps at that edge, they are two walls, each with rows of its own.
pub fn links(geometry: &Geometry, triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let key = |point: Vec3| -> Point { point.to_array().map(f32::to_bits) };
    // For each edge, from its lower end: whether it is upright, and a vertex and the normal of each side.
    let mut edges = BTreeMap::<[Point; 2], (bool, Vec<(u32, Vec3)>)>::new();
    for &triangle in triangles {
        let [a, b, c] = geometry.corners(triangle);
        let normal = (b - a).cross(c - a).normalize_or_zero();
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let ends = if (from.y, key(from)) < (to.y, key(to)) { [from, to] } else { [to, from] };
            let is_upright = (to - from).with_y(0.0).length() < UPRIGHT * from.distance(to);
            edges.entry(ends.map(key)).or_insert((is_upright, Vec::new())).1.push((triangle[0], normal));
        }
    }
    let is_inner = |sides: &[(u32, Vec3)]| matches!(sides, [a, b] if a.1.dot(b.1).abs() > SAME_PLANE);
    let steps_above = |top: Point| {
        edges
            .range([top, [0; 3]]..=[top, [u32::MAX; 3]])
            .any(|(_, (is_upright, sides))| *is_upright && !is_inner(sides))
    };
    let inner = edges
        .iter()
        .filter(|([_, top], (is_upright, sides))| is_inner(sides) && !(*is_upright && steps_above(*top)));
    inner.map(|(_, (_, sides))| [sides[0].0, sides[1].0]).collect()
}
