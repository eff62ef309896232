//! The round tree of pictorial maps: an object of known size, and so a depth cue.

use glam::{Vec3, vec3};

use super::polygon::sides;
use super::shapes::tube;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};

/// A tree of height 1 that stands on the origin. Its crown is an icosahedron divided once, the
/// coarsest ball whose edges all stay below the default crease angle.
pub fn tree(crown: u32, trunk: u32) -> Mesh {
    let mut mesh = tube(&[(Vec3::ZERO, 0.04), (0.35 * Vec3::Y, 0.03)], 4);
    mesh.triangles.iter_mut().for_each(|triangle| triangle.material = trunk);
    let mut add = |directions: [Vec3; 3]| {
        let on_crown = |direction: Vec3| 0.62 * Vec3::Y + direction.normalize() * vec3(0.36, 0.38, 0.36);
        let corners = directions.map(on_crown).map(|point| {
            let known = mesh.positions.iter().position(|&other| other == point);
            known.map_or_else(|| mesh.add_vertex(point), |vertex| vertex as u32)
        });
        mesh.triangles.push(Triangle { corners, material: crown, smoothing: Smoothing::Unsaid });
    };
    // Between its poles, the icosahedron's corners zigzag around the equator.
    let zigzag = [0u8, 1, 2, 3, 4].map(|step| {
        [(0.0, 0.5), (36.0, -0.5)].map(|(turn, height)| {
            let (sin, cos) = (72.0 * f32::from(step) + turn).to_radians().sin_cos();
            vec3(sin, height, cos).normalize()
        })
    });
    for ([a, b], [c, d]) in sides(&zigzag) {
        for [p, q, r] in [[Vec3::Y, a, c], [a, b, c], [c, b, d], [b, Vec3::NEG_Y, d]] {
            let [pq, qr, rp] = [p + q, q + r, r + p];
            [[p, pq, rp], [pq, q, qr], [rp, qr, r], [pq, qr, rp]].into_iter().for_each(&mut add);
        }
    }
    mesh
}
