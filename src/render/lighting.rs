//! The lights of a shot: the scene's own, or a rig that suits the view.

use glam::{DVec3, Vec2, Vec3};

use super::model::Model;
use super::settings::{SUN_AZIMUTH, SUN_ELEVATION};
use crate::Settings;
use crate::geometry::Geometry;
use crate::gpu::shader_struct;
use crate::scene::camera::{Camera, Lens, axes, azimuth_of, compass};
use crate::scene::light::{Light, LightKind};

shader_struct! {
    /// `glsl/common/lights.glsl` explains the fields.
    pub struct LightData {
        color: Vec3,
        kind: u32,
        position: Vec3,
        reach: f32,
        direction: Vec3,
        shadow: u32,
        cone: Vec2,
        size: Vec2,
    }
}

/// What a light's `shadow` can be.
pub const FILL: u32 = 0;
pub const CASTS: u32 = 1;
pub const KEY: u32 = 2;

const SUNLIGHT: Vec3 = Vec3::new(0.74, 0.69, 0.60);
const SKYLIGHT: Vec3 = Vec3::new(0.36, 0.39, 0.45);

#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    /// Never empty.
    pub lights: Vec<LightData>,
    /// The size of the room that the camera stands in, if it does.
    pub room: Option<f32>,
}

impl Lighting {
    pub fn new(model: &Model, camera: &Camera, settings: &Settings) -> Self {
        let geometry = &model.geometry;
        let room = Room::around(geometry, camera);
        let [right, up, forward] = camera.axes();
        // Looking straight down, the top of the picture is the way ahead.
        let ahead = azimuth_of(forward + up * -forward.y);
        let (azimuth, elevation) = (settings.get(&SUN_AZIMUTH), settings.get(&SUN_ELEVATION));
        let is_plan = forward.y < -0.98;
        let towards_sun =
            compass(azimuth.unwrap_or(ahead - if is_plan { 45.0 } else { 118.0 }), elevation.unwrap_or(45.0));
        let sun = Light { direction: -towards_sun, ..Light::new(LightKind::Directional, SUNLIGHT) };
        let is_sun_asked = azimuth.is_some() || elevation.is_some();

        let mut lights: Vec<(Light, u32)> =
            model.scene.content.lights.iter().map(|light| (light.clone(), CASTS)).collect();
        if lights.is_empty() {
            // The fill keeps the faces in shade apart.
            let fill = Light {
                direction: (forward - 0.8 * right - 0.2 * up).normalize(),
                ..Light::new(LightKind::Directional, Vec3::splat(0.13))
            };
            lights.extend([(Light::new(LightKind::Ambient, SKYLIGHT), FILL), (fill, FILL)]);
            lights
                .push((room.as_ref().filter(|_| !is_sun_asked).map_or(sun, |room| room.lamp(geometry)), KEY));
        } else if is_sun_asked {
            let own = lights.iter().position(|(light, _)| light.kind == LightKind::Directional);
            let color = own.map_or(sun.color, |own| lights.remove(own).0.color);
            lights.push((Light { color, ..sun }, KEY));
        } else {
            let direct = lights.iter_mut().filter(|(light, _)| light.kind != LightKind::Ambient);
            if let Some((_, shadow)) =
                direct.max_by(|a, b| a.0.color.element_sum().total_cmp(&b.0.color.element_sum()))
            {
                *shadow = KEY;
            }
        }
        let describe = |(light, shadow): (Light, u32)| LightData {
            color: light.color,
            kind: light.kind as u32,
            position: geometry.to_local(light.position),
            reach: light.reach.map_or(geometry.bounds.diagonal() / 2.0, |reach| reach as f32),
            direction: light.direction.as_vec3(),
            shadow,
            cone: Vec2::from(light.cone.map(f32::cos)),
            size: light.size.as_vec2(),
        };
        Self { lights: lights.into_iter().map(describe).collect(), room: room.map(|room| room.size) }
    }

    /// The light that casts shadows in styles which have one shadow map.
    pub fn key(&self) -> Option<&LightData> {
        self.lights.iter().find(|light| light.shadow == KEY)
    }
}

impl LightData {
    pub fn is_directional(&self) -> bool {
        self.kind == LightKind::Directional as u32
    }
}

/// The space around a camera that stands indoors, where the sun would not reach.
struct Room {
    eye: Vec3,
    right: Vec3,
    ahead: Vec3,
    size: f32,
}

impl Room {
    /// Indoors is where most of what the camera looks at has a ceiling over it.
    fn around(geometry: &Geometry, camera: &Camera) -> Option<Self> {
        let Lens::Perspective(fov) = camera.lens else { return None };
        let eye = geometry.to_local(camera.eye);
        if eye.y > geometry.bounds.max.y {
            return None;
        }
        let [right, up, forward] = camera.axes().map(|axis| axis.as_vec3());
        let spread = 0.6 * (fov.to_radians() as f32 / 2.0).tan();
        let mut distances = Vec::new();
        let mut covered = 0;
        for (x, y) in [-1.0, 0.0, 1.0].into_iter().flat_map(|x| [-1.0, 0.0, 1.0].map(|y| (x, y))) {
            let direction = (forward + spread * (x * right + y * up)).normalize();
            if let Some(hit) = geometry.cast(eye, direction) {
                distances.push(hit.distance);
                covered +=
                    usize::from(geometry.cast(eye + 0.6 * hit.distance * direction, Vec3::Y).is_some());
            }
        }
        distances.sort_by(f32::total_cmp);
        let [_, _, ahead] = axes(forward.with_y(0.0).normalize_or(up).as_dvec3(), DVec3::Y);
        (covered >= 6).then(|| Self {
            eye,
            right,
            ahead: ahead.as_vec3(),
            size: distances[distances.len() * 3 / 4],
        })
    }

    /// A soft lamp above and to the left of the camera, where an illustrator imagines the light.
    fn lamp(&self, geometry: &Geometry) -> Light {
        let step = |from: Vec3, direction: Vec3, most: f32| {
            from + direction
                * geometry.cast(from, direction).map_or(most, |hit| most.min(0.65 * hit.distance))
        };
        let raised = step(step(self.eye, self.ahead, 0.08 * self.size), Vec3::Y, 0.3 * self.size);
        let [left, right] = [-self.right, self.right].map(|side| step(raised, side, 0.42 * self.size));
        // Beside a wall on the left, the light comes from the right.
        let position = if left.distance(raised) > 0.4 * right.distance(raised) { left } else { right };
        Light {
            position: geometry.to_user(position),
            reach: Some(2.2 * f64::from(self.size)),
            size: glam::DVec2::splat(0.08 * f64::from(self.size)),
            ..Light::new(LightKind::Point, 1.15 * SUNLIGHT)
        }
    }
}
