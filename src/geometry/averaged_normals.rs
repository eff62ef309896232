//! Finds the shells whose exporter has averaged the normals over every corner. Such normals say nothing
//! about the shape, and shade a box as if it were round.

use glam::Vec3;

use super::adjacency::{Adjacency, Partition};
use super::edges::{self, Authored, Creases};
use crate::scene::mesh::{Mesh, Smoothing};

/// A shell's normals are averaged if they run smoothly over sharp corners for this share of the length of
/// its creases. On a rounded shape of few polygons, only a fold here and there is that sharp.
const AVERAGED_SHARE: f32 = 0.25;

/// The mesh without the normals and smoothing groups of those shells, if it has any.
pub fn without(mesh: &Mesh, adjacency: &Adjacency, creases: Creases) -> Option<Mesh> {
    // For each crease: a triangle beside it, its length, and whether it is a corner that is smoothed over.
    let mut found = Vec::new();
    for sides in adjacency.edges() {
        let &[a, b] = sides else { continue };
        let [normal_a, normal_b] = edges::normals_across(adjacency, a, b);
        let cosine = normal_a.dot(normal_b);
        if cosine < creases.plain {
            let [from, to] = a.points.map(|point| mesh.positions[point as usize]);
            let is_smoothed =
                cosine < creases.smoothed && edges::authored(mesh, adjacency, a, b) == Authored::Smooth;
            found.push((a.triangle, from.distance(to), is_smoothed));
        }
    }
    if !found.iter().any(|&(.., is_smoothed)| is_smoothed) {
        return None;
    }
    let mut shells = Partition::new(mesh.triangles.len());
    adjacency
        .edges()
        .flat_map(<[_]>::array_windows)
        .for_each(|[a, b]| _ = shells.join(a.triangle, b.triangle, false));
    let mut balances = vec![0.0; mesh.triangles.len()];
    for (triangle, length, is_smoothed) in found {
        balances[shells.find(triangle).0 as usize] += length * (f32::from(is_smoothed) - AVERAGED_SHARE);
    }
    let mut mended = mesh.clone();
    for (number, triangle) in (0..).zip(&mut mended.triangles) {
        if balances[shells.find(number).0 as usize] > 0.0 {
            triangle.smoothing = Smoothing::Unsaid;
            for corner in triangle.corners {
                mended.normals.get_mut(corner as usize).into_iter().for_each(|normal| *normal = Vec3::ZERO);
            }
        }
    }
    Some(mended)
}
