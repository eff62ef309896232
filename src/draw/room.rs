//! Finds out whether a camera stands indoors, where the sun would not reach, and places a lamp there.

use glam::{DVec2, Vec3};

use crate::geometry::Geometry;
use crate::scene::camera::{Camera, Lens};
use crate::scene::light::{Light, LightKind};

/// Rays along each side of the view.
const PROBES: usize = 5;

pub struct Room {
    /// How far the far side of the view is.
    pub size: f32,
    eye: Vec3,
    right: Vec3,
    /// Points just in front of the surfaces in view.
    seen: Vec<Vec3>,
}

impl Room {
    /// Indoors is where most of the way to what the camera sees has a ceiling over it.
    pub fn around(geometry: &Geometry, camera: &Camera) -> Option<Self> {
        let eye = geometry.to_local(camera.eye);
        if matches!(camera.lens, Lens::Orthographic(_)) || eye.y > geometry.bounds.max.y {
            return None;
        }
        let right = camera.axes()[0].as_vec3();
        let short_of_hit =
            |(_, ray): (Vec3, Vec3)| Some(eye + 0.97 * geometry.cast_ray(eye, ray)?.distance * ray);
        let mut seen: Vec<Vec3> = probes(geometry, camera, PROBES).filter_map(short_of_hit).collect();
        seen.sort_by(|a, b| a.distance(eye).total_cmp(&b.distance(eye)));
        let covered =
            seen.iter().filter(|&&point| geometry.cast_ray(eye.lerp(point, 0.6), Vec3::Y).is_some()).count();
        (3 * covered > 2 * PROBES * PROBES).then(|| Self {
            size: seen[seen.len() * 3 / 4].distance(eye),
            eye,
            right,
            seen,
        })
    }

    /// A soft lamp above and to the left of the camera, where an illustrator imagines the light.
    /// If a wall or a doorway would put much of the view in shadow, it moves right or further in.
    pub fn lamp(&self, geometry: &Geometry, color: Vec3) -> Light {
        let step = |from: Vec3, direction: Vec3, most: f32| {
            from + direction
                * geometry.cast_ray(from, direction).map_or(most, |hit| most.min(0.65 * hit.distance))
        };
        let candidate = |(depth, side): (f32, f32)| {
            let raised = step(
                step(self.eye, Vec3::Y.cross(self.right).normalize_or(Vec3::NEG_Z), depth * self.size),
                Vec3::Y,
                0.3 * self.size,
            );
            let position = step(raised, side * self.right, 0.42 * self.size);
            let is_lit = |point: &&Vec3| {
                let (direction, distance) = (*point - position).normalize_and_length();
                geometry.cast_ray(position, direction).is_none_or(|hit| hit.distance >= distance)
            };
            let lit = self.seen.iter().filter(is_lit).count() as f32 / self.seen.len() as f32;
            // Light from the side models forms, and light from behind the camera shows their fronts.
            (
                lit.min(0.85) + 0.4 * position.distance(raised) / self.size - 0.15 * depth - 0.03 * side,
                position,
            )
        };
        let candidates =
            [0.08, 0.25, 0.45].into_iter().flat_map(|depth| [(depth, -1.0), (depth, 1.0)]).map(candidate);
        let position =
            candidates.max_by(|a, b| a.0.total_cmp(&b.0)).map_or(self.eye, |(_, position)| position);
        Light {
            position: geometry.to_user(position),
            reach: Some(2.2 * f64::from(self.size)),
            size: DVec2::splat(0.08 * f64::from(self.size)),
            ..Light::new(LightKind::Point, color)
        }
    }
}

/// The start and direction of `side` by `side` rays through the middle of the camera's view.
pub fn probes(geometry: &Geometry, camera: &Camera, side: usize) -> impl Iterator<Item = (Vec3, Vec3)> {
    let (eye, [right, up, forward]) =
        (geometry.to_local(camera.eye), camera.axes().map(|axis| axis.as_vec3()));
    let offset = move |step: usize| 1.2 * (step as f32 / (side - 1) as f32 - 0.5);
    (0..side * side).map(move |index| {
        let across = 1.2 * offset(index % side) * right + offset(index / side) * up;
        match camera.lens {
            Lens::Perspective(fov) => {
                (eye, (forward + across * (fov.to_radians() as f32 / 2.0).tan()).normalize())
            }
            Lens::Orthographic(height) => (eye + across * height as f32 / 2.0, forward),
        }
    })
}
