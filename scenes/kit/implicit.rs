//! Solids that are given by their signed distance, which makes fillets easy.

use glam::{IVec3, Vec2, Vec3};
use rustc_hash::FxHashMap;

use crate::scene::mesh::{Mesh, Smoothing};

/// The union of two distances, with a fillet of `radius` in the corner between them.
pub fn filleted_union(a: f32, b: f32, radius: f32) -> f32 {
    a.min(b).max(radius) - (radius - Vec2::new(a, b)).max(Vec2::ZERO).length()
}

/// Their intersection, with its edge rounded.
pub fn rounded_intersection(a: f32, b: f32, radius: f32) -> f32 {
    -filleted_union(-a, -b, radius)
}

/// The surface where `distance` is 0, between two corners of a grid of cubes with this `side`. Each cube
/// that it passes through gets one vertex, and each edge that it crosses a quad.
pub fn implicit(distance: impl Fn(Vec3) -> f32, [low, high]: [Vec3; 2], side: f32) -> Mesh {
    let place = |cell: IVec3| low + side * cell.as_vec3();
    let normal = |point: Vec3| {
        Vec3::from(
            Vec3::AXES.map(|axis| distance(point + 0.1 * side * axis) - distance(point - 0.1 * side * axis)),
        )
        .normalize_or_zero()
    };
    let (mut mesh, mut vertices) = (Mesh::default(), FxHashMap::default());
    let count = ((high - low) / side).as_ivec3();
    let cells = (0..count.x)
        .flat_map(|x| (0..count.y).flat_map(move |y| (0..count.z).map(move |z| IVec3::new(x, y, z))));
    for cell in cells.filter(|&cell| distance(place(cell)).abs() < 2.0 * side) {
        let is_inside = distance(place(cell)) < 0.0;
        for axis in (0..3).filter(|&axis| (distance(place(cell + IVec3::AXES[axis])) < 0.0) != is_inside) {
            let [u, v] = [1, 2].map(|step| IVec3::AXES[(axis + step) % 3]);
            let mut quad = [cell - u - v, cell - v, cell, cell - u].map(|cube| {
                *vertices.entry(cube).or_insert_with(|| {
                    let start =
                        mean_crossing(|corner| (place(cube + corner), distance(place(cube + corner))));
                    let point = start - distance(start) * normal(start);
                    mesh.normals.push(normal(point));
                    mesh.add_vertex(point)
                })
            });
            if !is_inside {
                quad.reverse();
            }
            let [a, b, c, d] = quad;
            [[a, b, c], [a, c, d]]
                .iter()
                .for_each(|triangle| mesh.add_face(&[triangle], 0, Smoothing::Unsaid));
        }
    }
    mesh
}

/// The mean of the places where the surface crosses a cube's edges. `at` gives a corner's place and distance.
fn mean_crossing(at: impl Fn(IVec3) -> (Vec3, f32)) -> Vec3 {
    let corners: [_; 8] =
        std::array::from_fn(|i| at(IVec3::new(1, 2, 4).map(|bit| i32::from(i as i32 & bit != 0))));
    let edges = (0..8).flat_map(|from| [1, 2, 4].map(|bit| (corners[from], corners[from | bit])));
    let crossed = edges.filter(|((_, a), (_, b))| (*a < 0.0) != (*b < 0.0));
    let crossings: Vec<Vec3> = crossed.map(|((from, a), (to, b))| from.lerp(to, a / (a - b))).collect();
    crossings.iter().sum::<Vec3>() / crossings.len() as f32
}
