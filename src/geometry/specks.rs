//! Smooths the short creases that a scan has all over. Drawn as sharp edges, they read as dirt.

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
