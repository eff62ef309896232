//! The lines along which two objects pass through each other. The mesh has no edge there.

use glam::{DVec3, Vec3};
use rayon::prelude::*;

use super::bvh::Bvh;
use super::polygon::sides;
use crate::scene::bounds::Bounds;

/// Corners nearer to a plane than this share of the scene's size lie in it.
const FLUSH: f64 = 1e-6;

type Triangle = [DVec3; 3];

/// `objects` has the object of each triangle that `bvh` was built from, or `None` to leave it out.
/// Faces whose normals have a product beyond `crease` meet too flatly for a line.
pub fn find(bvh: &Bvh, objects: &[Option<u32>], scene_size: f32, crease: f32) -> Vec<[Vec3; 2]> {
    let object = |leaf: usize| objects[bvh.sources[leaf] as usize];
    let triangle = |leaf: usize| bvh.corners(leaf).map(|corner| corner.as_dvec3());
    let slack = FLUSH * f64::from(scene_size);
    let leaves = (0..objects.len()).into_par_iter().filter(|&leaf| object(leaf).is_some());
    leaves
        .flat_map_iter(|leaf| {
            bvh.leaves_within(Bounds::of(bvh.corners(leaf)))
                .filter(move |&other| object(other) > object(leaf))
                .filter_map(move |other| crossing(triangle(leaf), triangle(other), slack, crease.into()))
        })
        .map(|ends| ends.map(|end| end.as_vec3()))
        .collect()
}

/// Each triangle meets the other's plane in a segment. Both lie on one line, and their overlap is the answer.
fn crossing(a: Triangle, b: Triangle, slack: f64, crease: f64) -> Option<[DVec3; 2]> {
    let [normal_a, normal_b] = [a, b].map(|[p, q, r]| (q - p).cross(r - p).normalize_or_zero());
    let along =
        normal_a.cross(normal_b).try_normalize().filter(|_| normal_a.dot(normal_b).abs() <= crease)?;
    let mut cuts = [cut(a, b[0], normal_b, slack)?, cut(b, a[0], normal_a, slack)?];
    let order = |p: &DVec3, q: &DVec3| p.dot(along).total_cmp(&q.dot(along));
    cuts.iter_mut().for_each(|ends| ends.sort_by(order));
    let start = std::cmp::max_by(cuts[0][0], cuts[1][0], order);
    let end = std::cmp::min_by(cuts[0][1], cuts[1][1], order);
    ((end - start).dot(along) > slack).then_some([start, end])
}

/// Where a plane cuts `triangle`. One that only touches the plane has an edge of its own there.
fn cut(triangle: Triangle, origin: DVec3, normal: DVec3, slack: f64) -> Option<[DVec3; 2]> {
    let corners = triangle.map(|corner| (corner, (corner - origin).dot(normal)));
    let reaches = |side: f64| corners.iter().any(|(_, height)| side * height > slack);
    let mut points = sides(&corners)
        .filter(|((_, from), (_, to))| (*from > 0.0) != (*to > 0.0))
        .map(|((p, from), (q, to))| p.lerp(q, from / (from - to)));
    (reaches(1.0) && reaches(-1.0)).then_some([points.next()?, points.next()?])
}

#[cfg(test)]
mod tests {
    use glam::{Affine3A, Quat, vec3};
    use proptest::prelude::*;

    use super::*;
    use crate::geometry::shapes::cuboid;

    /// The length of the lines between a slab and a post of side 1 that starts at the height `foot`.
    fn length(foot: f32, objects: [Option<u32>; 2], place: Affine3A) -> f32 {
        let solids = [
            cuboid(vec3(-4.0, -1.0, -3.0), vec3(4.0, 0.0, 3.0)),
            cuboid(vec3(-0.3, foot, -0.6), vec3(0.7, 2.0, 0.4)),
        ];
        let solids = solids.map(|solid| solid.transformed(place));
        let triangles: Vec<_> = solids
            .iter()
            .flat_map(|solid| solid.triangles.iter().map(|triangle| (solid.corners(triangle), false)))
            .collect();
        let objects = objects.map(|object| [object; 12]).concat();
        find(&Bvh::build(&triangles), &objects, 10.0, 0.8).iter().map(|[a, b]| a.distance(*b)).sum()
    }

    proptest! {
        #![proptest_config(crate::base::random::seeded(1))]

        #[test]
        fn a_post_leaves_its_outline_on_each_face_that_it_pierces(turn in prop::array::uniform3(-3.0..3.0f32)) {
            let place = Affine3A::from_quat(Quat::from_scaled_axis(turn.into()));
            for (foot, expected) in [(0.5, 0.0), (0.0, 0.0), (-0.5, 4.0), (-1.0, 4.0), (-2.0, 8.0)] {
                let length = length(foot, [Some(0), Some(1)], place);
                prop_assert!((length - expected).abs() < 1e-3, "from {foot}: {length}");
            }
            for objects in [[Some(3); 2], [None, Some(1)], [Some(1), None]] {
                prop_assert_eq!(length(-2.0, objects, place), 0.0);
            }
        }
    }
}
