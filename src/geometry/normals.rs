//! Shading normals: the author's where there are any, and otherwise derived by crease angle.

use glam::Vec3;

use super::adjacency::{Adjacency, Partition};
use super::edges::Class;
use crate::scene::mesh::{Mesh, Smoothing};

/// Three normals for each triangle, on the side of its face's normal. `classes` follows
/// [`Adjacency::edges`].
pub fn corner_normals(mesh: &Mesh, adjacency: &Adjacency, classes: &[Class]) -> Vec<Vec3> {
    let is_flat = |triangle: u32| mesh.triangles[triangle as usize].smoothing == Smoothing::Flat;
    let point = |triangle: u32, corner: usize| {
        adjacency.welded.point_of[mesh.triangles[triangle as usize].corners[corner] as usize]
    };

    // A fan is the corners around one point that smooth edges connect.
    let mut fans = Partition::new(3 * mesh.triangles.len());
    for (sides, _) in adjacency.edges().zip(classes).filter(|(_, class)| class.is_smooth()) {
        let &[a, b] = sides else { continue };
        for (corner_a, corner_b) in a.corners().into_iter().zip(b.corners()) {
            if point(a.triangle, corner_a) == point(b.triangle, corner_b)
                && !is_flat(a.triangle)
                && !is_flat(b.triangle)
            {
                fans.join(3 * a.triangle + corner_a as u32, 3 * b.triangle + corner_b as u32, false);
            }
        }
    }

    // Weighting by area keeps a wall flat beside its bevel; by angle, the triangulation has no say.
    let mut sums = vec![glam::DVec3::ZERO; 3 * mesh.triangles.len()];
    for (number, (triangle, face)) in mesh.triangles.iter().zip(&adjacency.faces).enumerate() {
        let positions = mesh.corners(triangle);
        for corner in 0..3 {
            let [towards_next, towards_last] =
                [1, 2].map(|step| (positions[(corner + step) % 3] - positions[corner]).normalize_or_zero());
            let weight =
                f64::from(face.area) * f64::from(towards_next.dot(towards_last).clamp(-1.0, 1.0).acos());
            sums[fans.find((3 * number + corner) as u32).0 as usize] += weight * face.normal.as_dvec3();
        }
    }

    let normal = |corner: usize| {
        let face = adjacency.faces[corner / 3];
        let vertex = mesh.triangles[corner / 3].corners[corner % 3];
        let authored = mesh.normals.get(vertex as usize).copied().filter(|&normal| normal != Vec3::ZERO);
        let normal = authored
            .unwrap_or_else(|| sums[fans.find(corner as u32).0 as usize].normalize_or_zero().as_vec3());
        match normal.dot(face.normal) {
            // A normal that lies in its face lights it from neither side.
            agreement if agreement.abs() < 0.05 => face.normal,
            agreement => normal * agreement.signum(),
        }
    };
    (0..3 * mesh.triangles.len()).map(normal).collect()
}
