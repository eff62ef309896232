//! Moves the camera.

use std::time::Instant;

use glam::{DVec2, DVec3};

use crate::Viewpoint;
use crate::geometry::Geometry;
use crate::scene::camera::{Camera, Lens, azimuth_of, compass};

/// In metres.
pub const EYE_HEIGHT: f64 = 1.6;
const STAIR_HEIGHT: f64 = 0.6;
const WALKING_FOV: f64 = 60.0;
/// The lens that an orthographic view changes to.
const ORBITING_FOV: f64 = 30.0;

#[derive(Default)]
pub struct Navigator {
    /// What was last asked for.
    pub request: Viewpoint,
    /// `None` until the request is settled, which takes the scene and the picture's shape.
    pub camera: Option<Camera>,
    /// Dragging turns the head, and not the model.
    pub is_walking: bool,
    /// The camera has left the request behind.
    is_moved: bool,
    /// Where the present motion started, and the time of its last step.
    pub motion: Option<(Camera, Instant)>,
}

impl Navigator {
    pub fn at(request: Viewpoint) -> Self {
        Self { request, ..Self::default() }
    }

    /// The scene or the picture's shape has changed. A camera that the user has placed stays.
    pub fn reframe(&mut self) {
        self.camera = self.camera.filter(|_| self.is_moved);
    }

    pub fn is_at_request(&self) -> bool {
        !self.is_moved
    }

    /// Frames the whole model from the present direction.
    pub fn frame_all(&mut self) {
        let Some(camera) = self.camera else { return };
        let (heading, pitch) = bearing(&camera);
        let is_ortho = matches!(camera.lens, Lens::Orthographic(_));
        *self = Self::at(Viewpoint {
            azimuth: Some(heading + 180.0),
            elevation: Some(-pitch),
            ortho: Some(is_ortho),
            ..Viewpoint::default()
        });
    }

    /// Turns by degrees to the right and upwards: around the target, or on the spot when walking.
    pub fn turn(&mut self, degrees: DVec2) {
        let is_walking = self.is_walking;
        self.change(|camera| {
            let (heading, pitch) = bearing(camera);
            // Just short of the poles, where the heading would be lost.
            let forward = compass(heading + degrees.x, (pitch + degrees.y).clamp(-89.9, 89.9));
            let sight = forward * camera.eye.distance(camera.target);
            camera.up = DVec3::Y;
            if is_walking { camera.target = camera.eye + sight } else { camera.eye = camera.target - sight }
        });
    }

    /// Drags what is at the target's distance by `shift`, in picture heights, with y downwards.
    pub fn pan(&mut self, shift: DVec2) {
        self.change(|camera| translate(camera, -across(camera, shift)));
    }

    /// Magnifies by `factor` around a place, in picture heights from the middle. `scene_size` keeps
    /// the camera within the range in which the geometry has any precision.
    pub fn zoom(&mut self, factor: f64, place: DVec2, scene_size: f64) {
        self.change(|camera| {
            let height = height_at_target(camera);
            let scale = factor
                .recip()
                .clamp((1e-5 * scene_size / height).min(1.0), (100.0 * scene_size / height).max(1.0));
            translate(camera, across(camera, place) * (1.0 - scale));
            match &mut camera.lens {
                Lens::Orthographic(height) => *height *= scale,
                Lens::Perspective(_) => camera.eye = camera.target + (camera.eye - camera.target) * scale,
            }
        });
    }

    /// Slides the camera until `point` is in the middle, and orbits around that from then on.
    pub fn centre_on(&mut self, point: DVec3) {
        self.is_walking = false;
        self.change(|camera| {
            let [.., forward] = camera.axes();
            (camera.eye, camera.target) = (point - forward * (point - camera.eye).dot(forward), point);
        });
    }

    /// Keeps the size of what is at the target.
    pub fn toggle_ortho(&mut self) {
        self.is_walking = false;
        self.change(|camera| match camera.lens {
            Lens::Perspective(_) => camera.lens = Lens::Orthographic(height_at_target(camera)),
            Lens::Orthographic(_) => make_perspective(camera),
        });
    }

    /// Stands on `ground`, and looks straight ahead.
    pub fn stand_on(&mut self, ground: DVec3, metre: f64) {
        self.is_walking = true;
        self.change(|camera| {
            let eye = ground + EYE_HEIGHT * metre * DVec3::Y;
            let target = eye + 5.0 * metre * compass(bearing(camera).0, 0.0);
            *camera = Camera { eye, target, up: DVec3::Y, lens: Lens::Perspective(WALKING_FOV) };
        });
    }

    /// Takes a level step of `metres` to the right, upwards and ahead. It follows stairs and slopes,
    /// but passes through walls, so that closed rooms can be entered.
    pub fn walk(&mut self, metres: DVec3, geometry: &Geometry, metre: f64) {
        self.is_walking = true;
        self.change(|camera| {
            make_perspective(camera);
            let ahead = compass(bearing(camera).0, 0.0);
            translate(
                camera,
                (metres.x * ahead.cross(DVec3::Y) + metres.y * DVec3::Y + metres.z * ahead) * metre,
            );
            let knee = camera.eye - (EYE_HEIGHT - STAIR_HEIGHT) * metre * DVec3::Y;
            let floor =
                geometry.cast_ray(geometry.to_local(knee), glam::Vec3::NEG_Y).filter(|_| metres.y == 0.0);
            let rise = floor.map(|hit| STAIR_HEIGHT * metre - f64::from(hit.distance));
            translate(camera, rise.filter(|&rise| rise > -STAIR_HEIGHT * metre).unwrap_or(0.0) * DVec3::Y);
        });
    }

    fn change(&mut self, change: impl FnOnce(&mut Camera)) {
        let Some(camera) = &mut self.camera else { return };
        self.motion = Some((self.motion.map_or(*camera, |(start, _)| start), Instant::now()));
        self.is_moved = true;
        change(camera);
    }
}

/// The compass direction and the angle above the horizon that the camera looks in, in degrees.
fn bearing(camera: &Camera) -> (f64, f64) {
    let [_, up, forward] = camera.axes();
    // Looking straight down, the top of the picture is the way ahead.
    (azimuth_of(forward - up * forward.y), forward.y.clamp(-1.0, 1.0).asin().to_degrees())
}

fn height_at_target(camera: &Camera) -> f64 {
    match camera.lens {
        Lens::Perspective(fov) => 2.0 * camera.eye.distance(camera.target) * (fov.to_radians() / 2.0).tan(),
        Lens::Orthographic(height) => height,
    }
}

/// An offset in the picture, as one in the plane of the target.
fn across(camera: &Camera, offset: DVec2) -> DVec3 {
    let [right, up, _] = camera.axes();
    (offset.x * right - offset.y * up) * height_at_target(camera)
}

fn translate(camera: &mut Camera, by: DVec3) {
    (camera.eye, camera.target) = (camera.eye + by, camera.target + by);
}

fn make_perspective(camera: &mut Camera) {
    if let Lens::Orthographic(height) = camera.lens {
        let [.., forward] = camera.axes();
        camera.eye = camera.target - forward * height / 2.0 / (ORBITING_FOV.to_radians() / 2.0).tan();
        camera.lens = Lens::Perspective(ORBITING_FOV);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn looking_from(eye: DVec3) -> Navigator {
        let camera = Camera { eye, target: DVec3::ZERO, up: DVec3::Y, lens: Lens::Perspective(40.0) };
        Navigator { camera: Some(camera), ..Navigator::default() }
    }

    #[test]
    fn an_orbit_leaves_a_plan_view_without_a_jump() {
        let mut navigator = looking_from(10.0 * DVec3::Y);
        navigator.turn(DVec2::new(0.0, 90.0));
        assert!(navigator.camera.unwrap().eye.abs_diff_eq(10.0 * DVec3::Z, 1e-9));
    }

    #[test]
    fn zooming_keeps_the_point_under_the_cursor_in_either_projection() {
        let (mut navigator, place) = (looking_from(DVec3::new(3.0, 4.0, 5.0)), DVec2::new(0.3, -0.2));
        let under_cursor = |camera: Camera| camera.target + across(&camera, place);
        let before = under_cursor(navigator.camera.unwrap());
        for _ in 0..3 {
            navigator.zoom(1.7, place, 10.0);
            navigator.toggle_ortho();
            assert!(under_cursor(navigator.camera.unwrap()).abs_diff_eq(before, 1e-9));
        }
    }
}
