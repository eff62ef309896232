//! Keeps a scan's short creases and stray facets from being drawn, since they read as dirt.

use glam::Vec3;
use rustc_hash::FxHashMap;

use super::adjacency::{Adjacency, Partition, Side};
use super::edges::{self, Class};
use super::patches::Patches;
use crate::scene::bounds::Bounds;
use crate::scene::mesh::Mesh;

/// A group of sharp edges that touch each other.
#[derive(Default)]
struct Crease {
    bounds: Bounds,
    /// The size of the largest curved patch beside it.
    patch_size: f32,
    /// Its edges with one patch on both sides, less those that part two.
    inner_edges: i32,
}

/// Makes smooth each crease that lies within a curved patch, and is smaller than `share` of that. `classes`
/// follows [`Adjacency::edges`]. Returns whether there was one.
pub fn smooth(
    mesh: &Mesh,
    adjacency: &Adjacency,
    patches: &Patches,
    classes: &mut [Class],
    share: f32,
) -> bool {
    let is_inner = |sides: &[Side]| matches!(sides, [a, b] if patches.are_one(a.triangle, b.triangle));
    let drawn =
        || adjacency.edges().zip(&*classes).filter(|(_, class)| !class.is_smooth()).map(|(sides, _)| sides);
    if !drawn().any(is_inner) {
        return false;
    }
    let mut groups = Partition::new(mesh.positions.len());
    drawn().for_each(|sides| _ = groups.join(sides[0].points[0], sides[0].points[1], false));
    let mut creases = FxHashMap::<u32, Crease>::default();
    for sides in drawn() {
        let crease = creases.entry(groups.find(sides[0].points[0]).0).or_default();
        crease.bounds =
            crease.bounds.union(Bounds::of(sides[0].points.map(|point| mesh.positions[point as usize])));
        let curved =
            sides.iter().map(|side| side.triangle as usize).filter(|&triangle| patches.is_curved[triangle]);
        crease.patch_size = curved.map(|triangle| patches.sizes[triangle]).fold(crease.patch_size, f32::max);
        crease.inner_edges += if is_inner(sides) { 1 } else { -1 };
    }
    let mut has_specks = false;
    for (sides, class) in adjacency.edges().zip(classes).filter(|(_, class)| **class == Class::Sharp) {
        let crease = &creases[&groups.find(sides[0].points[0]).0];
        if let (&[a, b], true) =
            (sides, crease.inner_edges > 0 && crease.bounds.diagonal() < share * crease.patch_size)
        {
            (*class, has_specks) = (edges::smooth_class(mesh, adjacency, a, b), true);
        }
    }
    has_specks
}

/// The shading normal at an edge that is much shorter than a crease of `share` of its patch. The silhouette
/// of so fine a mesh lies where that normal is at right angles to the view.
pub fn normal_at_small_facet(
    mesh: &Mesh,
    patches: &Patches,
    corner_normals: &[Vec3],
    side: Side,
    share: f32,
) -> Option<Vec3> {
    const FACETS_PER_CREASE: f32 = 4.0;
    let triangle = side.triangle as usize;
    let [from, to] = side.points.map(|point| mesh.positions[point as usize]);
    let [a, b] = side.corners().map(|corner| corner_normals[3 * triangle + corner]);
    let is_small = FACETS_PER_CREASE * from.distance(to) < share * patches.sizes[triangle];
    (a + b).try_normalize().filter(|_| is_small && patches.is_curved[triangle])
}
