//! Measures the feature that each edge outlines. Where that is narrower on screen than a few
//! lines, the lines would clot, and are thinned out.

use super::adjacency::{Adjacency, Partition};
use super::edges::Class;
use crate::scene::bounds::Bounds;
use crate::scene::mesh::Mesh;

/// For each triangle, the width of its patch: the surface between drawn lines that it lies in.
pub struct Details(Vec<f32>);

impl Details {
    /// `classes` follows [`Adjacency::edges`].
    pub fn new(mesh: &Mesh, adjacency: &Adjacency, classes: &[Class]) -> Self {
        let count = mesh.triangles.len();
        let mut patches = Partition::new(count);
        for (sides, _) in adjacency.edges().zip(classes).filter(|(_, class)| class.is_smooth()) {
            sides.array_windows().for_each(|[a, b]| _ = patches.join(a.triangle, b.triangle, false));
        }
        let patch_of: Vec<usize> =
            (0..count as u32).map(|triangle| patches.find(triangle).0 as usize).collect();

        let (mut areas, mut perimeters, mut bounds) =
            (vec![0.0; count], vec![0.0; count], vec![Bounds::EMPTY; count]);
        for ((triangle, face), &patch) in mesh.triangles.iter().zip(&adjacency.faces).zip(&patch_of) {
            areas[patch] += face.area;
            bounds[patch] = bounds[patch].union(Bounds::of(mesh.corners(triangle)));
        }
        for (sides, _) in adjacency.edges().zip(classes).filter(|(_, class)| !class.is_smooth()) {
            let [a, b] = sides[0].points.map(|point| mesh.positions[point as usize]);
            sides.iter().for_each(|side| perimeters[patch_of[side.triangle as usize]] += a.distance(b));
        }
        // A strip's width is twice its area over its perimeter. A rod has hardly any perimeter,
        // and its width is about its area over its length.
        let width = |&patch: &usize| {
            (2.0 * areas[patch] / perimeters[patch]).min(areas[patch] / bounds[patch].diagonal() * 1.5)
        };
        Self(patch_of.iter().map(width).collect())
    }

    /// A wall's edge matters even if the face on its other side is narrow.
    pub fn at(&self, first: u32, second: u32) -> f32 {
        self.0[first as usize].max(self.0[second as usize])
    }
}
