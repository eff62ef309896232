//! Triangulates planar polygons, concave ones and those with holes included.

mod tangles;

use glam::{DVec2, DVec3};
pub use tangles::check;

/// Twice the area of `ring`, along its normal (Newell's method).
pub fn area_normal(ring: &[DVec3]) -> DVec3 {
    ring.array_windows().map(|[a, b]| (a - ring[0]).cross(b - ring[0])).sum()
}

/// Twice the area of `ring`; positive if it runs counter-clockwise.
pub fn signed_area(ring: &[DVec2]) -> f64 {
    ring.array_windows().map(|[a, b]| (a - ring[0]).perp_dot(b - ring[0])).sum()
}

/// Each point of `ring` with the next, and the last with the first.
pub fn sides<T: Copy>(ring: &[T]) -> impl Iterator<Item = (T, T)> + Clone {
    ring.iter().copied().zip(ring.iter().copied().cycle().skip(1))
}

pub fn contains(ring: &[DVec2], point: DVec2) -> bool {
    let crosses = |&(a, b): &(DVec2, DVec2)| {
        (a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x)
    };
    sides(ring).filter(crosses).count() % 2 == 1
}

/// `points` holds the outer ring and then each hole, which start at the indices `holes`.
/// The triangles turn the way the outer ring does.
pub fn triangulate(points: &[DVec3], holes: &[u32]) -> Vec<[u32; 3]> {
    let outer = &points[..holes.first().map_or(points.len(), |&first| first as usize)];
    let normal = area_normal(outer).try_normalize().filter(|_| points.iter().all(|point| point.is_finite()));
    let Some(normal) = normal else {
        // Without a plane there is no right answer. A fan lets the caller count what it drops.
        return (2..outer.len() as u32).map(|i| [0, i - 1, i]).collect();
    };
    // Dropping an axis, unlike rotating, keeps collinear points exactly collinear.
    let axis = normal.abs().max_position();
    let flat = points
        .iter()
        .map(|point| point - points[0])
        .map(|point| [point[(axis + 1) % 3], point[(axis + 2) % 3]]);
    let mut indices = Vec::new();
    earcut::Earcut::new().earcut(flat, holes, &mut indices);

    let area = |triangle: &[u32; 3]| area_normal(&triangle.map(|i| points[i as usize]))[axis] * normal[axis];
    let mut triangles = indices.as_chunks::<3>().0.to_vec();
    triangles.retain(|triangle| area(triangle) != 0.0);
    triangles.iter_mut().filter(|triangle| area(triangle) < 0.0).for_each(|triangle| triangle.swap(1, 2));
    triangles
}

#[cfg(test)]
mod tests {
    use glam::DQuat;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::base::random::seeded(1))]

        #[test]
        fn a_concave_polygon_keeps_its_area_and_its_orientation(
            radii in prop::collection::vec(0.1..1.0, 4..30),
            first in 0..30usize,
            turn in prop::array::uniform3(-3.0..3.0),
            shift in prop::array::uniform3(-1e6..1e6),
        ) {
            // A star is simple whatever its radii, and a fan from one of its corners leaves it.
            let step = std::f64::consts::TAU / radii.len() as f64;
            let corner = |(i, &radius): (usize, &f64)| radius * DVec2::from_angle(step * i as f64);
            let mut flat: Vec<_> = radii.iter().enumerate().map(corner).collect();
            flat.rotate_left(first % radii.len());
            let turn = DQuat::from_scaled_axis(turn.into());
            let ring: Vec<_> = flat.iter().map(|point| turn * point.extend(0.0) + DVec3::from(shift)).collect();

            let area = |triangle: [u32; 3]| signed_area(&triangle.map(|i| flat[i as usize]));
            let areas: Vec<_> = triangulate(&ring, &[]).into_iter().map(area).collect();
            prop_assert_eq!(areas.len(), ring.len() - 2);
            prop_assert!(areas.iter().all(|&area| area > 0.0));
            prop_assert!((areas.iter().sum::<f64>() - signed_area(&flat)).abs() < 1e-9);
        }
    }
}
