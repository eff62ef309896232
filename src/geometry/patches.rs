//! Measures patches: the stretches of surface between drawn lines.

use super::adjacency::{Adjacency, Partition};
use super::edges::Class;
use crate::scene::bounds::Bounds;
use crate::scene::mesh::Mesh;

/// The cosine of 20°. A patch whose faces part by more is curved.
const CURVED: f32 = 0.94;

/// For each triangle, what its patch is like.
pub struct Patches {
    patch_of: Vec<usize>,
    widths: Vec<f32>,
    /// The diagonal of its bounds.
    pub sizes: Vec<f32>,
    pub is_curved: Vec<bool>,
}

impl Patches {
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
        let mut is_curved = vec![false; count];
        for (face, &patch) in adjacency.faces.iter().zip(&patch_of) {
            is_curved[patch] |= face.normal.dot(adjacency.faces[patch].normal).abs() < CURVED;
        }
        Self {
            widths: patch_of.iter().map(width).collect(),
            is_curved: patch_of.iter().map(|&patch| is_curved[patch]).collect(),
            sizes: patch_of.iter().map(|&patch| bounds[patch].diagonal()).collect(),
            patch_of,
        }
    }

    pub fn are_one(&self, first: u32, second: u32) -> bool {
        self.patch_of[first as usize] == self.patch_of[second as usize]
    }

    /// The width of the feature that the edge between two triangles outlines. Where that is narrower on
    /// screen than a few lines, they are thinned. A wall's edge matters even if its other face is narrow.
    pub fn detail_at(&self, first: u32, second: u32) -> f32 {
        self.widths[first as usize].max(self.widths[second as usize])
    }
}
