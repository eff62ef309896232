//! Single rays against the geometry, for picking and for placing lights.

use glam::Vec3;

use super::Geometry;
use crate::scene::bounds::Bounds;

/// Where a ray meets a surface.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Hit {
    /// Along the ray.
    pub distance: f32,
    /// Its place in [`Geometry::objects`].
    pub object: u32,
    /// The face's normal, on the side that the ray comes from.
    pub normal: Vec3,
}

impl Geometry {
    /// The nearest surface along the unit vector `direction`.
    pub fn cast_ray(&self, origin: Vec3, direction: Vec3) -> Option<Hit> {
        let mut nearest = None::<Hit>;
        for cluster in self.clusters.iter().filter(|cluster| crosses(&cluster.bounds, origin, direction)) {
            for corners in self.triangles_of(cluster).iter().map(|&triangle| self.corners(triangle)) {
                let is_nearer = |distance: &f32| nearest.is_none_or(|hit| *distance < hit.distance);
                if let Some(distance) = intersect(corners, origin, direction).filter(is_nearer) {
                    let normal = (corners[1] - corners[0])
                        .normalize()
                        .cross(corners[2] - corners[0])
                        .normalize_or_zero();
                    let normal = normal * -normal.dot(direction).signum();
                    nearest = Some(Hit { distance, object: self.part_of(cluster).object, normal });
                }
            }
        }
        nearest
    }
}

fn crosses(bounds: &Bounds, origin: Vec3, direction: Vec3) -> bool {
    let slack = 1e-5 * (bounds.diagonal() + origin.distance(bounds.centre()));
    let (low, high) = ((bounds.min - slack - origin) / direction, (bounds.max + slack - origin) / direction);
    low.min(high).max_element().max(0.0) <= low.max(high).min_element()
}

/// Möller and Trumbore's test, from either side.
pub fn intersect(corners: [Vec3; 3], origin: Vec3, direction: Vec3) -> Option<f32> {
    let [a, b, c] = corners.map(|corner| corner.as_dvec3());
    let (offset, direction) = (origin.as_dvec3() - a, direction.as_dvec3());
    let (p, q) = (direction.cross(c - a), offset.cross(b - a));
    let determinant = (b - a).dot(p);
    let [u, v, distance] = [offset.dot(p), direction.dot(q), (c - a).dot(q)].map(|value| value / determinant);
    (u >= 0.0 && v >= 0.0 && u + v <= 1.0 && distance > 0.0).then_some(distance as f32)
}
