//! Finds the vertices that are one point, however the file split them.

use glam::{IVec3, Vec3};
use rustc_hash::FxHashMap;

use crate::scene::bounds::Bounds;

/// Points closer than this share of their mesh's diagonal are one. It is a few times the
/// rounding of single precision, and of the six decimals that text formats usually carry.
const TOLERANCE: f32 = 2e-6;

pub struct Welded {
    /// For each vertex, the first vertex at the same point.
    pub point_of: Vec<u32>,
    pub tolerance: f32,
}

pub fn weld(positions: &[Vec3]) -> Welded {
    let bounds = Bounds::of(positions.iter().copied());
    // In single precision the squares of a speck's sides are 0, and all its points would crowd one cell.
    let diagonal = (bounds.max - bounds.min).as_dvec3().length() as f32;
    let tolerance = (TOLERANCE * diagonal).max(f32::MIN_POSITIVE);
    // Cells much wider than the tolerance make a look into a neighbouring cell rare. The odd
    // offset keeps the round coordinates of CAD models away from the cells' walls.
    let cell_of = |position: Vec3| ((position - bounds.min) / (32.0 * tolerance) + 0.377).floor().as_ivec3();
    let mut latest_in_cell =
        FxHashMap::<IVec3, u32>::with_capacity_and_hasher(positions.len(), Default::default());
    let mut earlier_in_cell = vec![None; positions.len()];

    let mut point_of = Vec::with_capacity(positions.len());
    for (vertex, &position) in positions.iter().enumerate() {
        let (low, high) = (cell_of(position - tolerance), cell_of(position + tolerance));
        let cells = (low.x..=high.x).flat_map(|x| {
            (low.y..=high.y).flat_map(move |y| (low.z..=high.z).map(move |z| IVec3::new(x, y, z)))
        });
        let twin = cells
            .flat_map(|cell| {
                std::iter::successors(latest_in_cell.get(&cell).copied(), |&i| earlier_in_cell[i as usize])
            })
            .find(|&other| positions[other as usize].abs_diff_eq(position, tolerance));
        if twin.is_none() {
            earlier_in_cell[vertex] = latest_in_cell.insert(cell_of(position), vertex as u32);
        }
        point_of.push(twin.unwrap_or(vertex as u32));
    }
    Welded { point_of, tolerance }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tolerance_follows_the_size_of_the_mesh() {
        for size in [1e-25, 1.0, 1e11] {
            let positions = [0.0, 1.0, 1e-6, 1e-5].map(|x| Vec3::X * x * size);
            assert_eq!(weld(&positions).point_of, [0, 1, 0, 3], "{size}");
        }
    }
}
