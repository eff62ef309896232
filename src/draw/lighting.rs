//! The lights of a shot: the scene's own, or a rig that suits the view.

use glam::{Vec2, Vec3};

use super::model::GpuModel;
use super::room::{Room, probes};
use super::settings::{SUN_AZIMUTH, SUN_ELEVATION};
use crate::Settings;
use crate::base::shader_constants::shader_constants;
use crate::geometry::Geometry;
use crate::gpu::{Bind, Inputs, shader_struct};
use crate::scene::camera::{Camera, azimuth_of, compass};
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

shader_constants!("common/lights.glsl" =>
    pub FILL: u32, CASTS: u32, KEY: u32, AMBIENT: u32, DIRECTIONAL: u32, POINT: u32, SPOT: u32, AREA: u32);

/// How far the automatic sun stands from the direction of view, in degrees: beside and behind the camera.
const SUN_ASIDE: f64 = 118.0;
const SUNLIGHT: Vec3 = Vec3::new(0.74, 0.69, 0.60);
const SKYLIGHT: Vec3 = Vec3::new(0.36, 0.39, 0.45);

/// The lights of a shot.
#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    /// Never empty.
    pub(crate) lights: Vec<LightData>,
    /// The direction towards the sun, whether or not it is one of the lights.
    pub sun: Vec3,
    /// The level direction that the camera looked in when the lights were set up.
    pub ahead: Vec3,
    /// The size of the room that the camera stands in, if it does.
    pub room: Option<f32>,
}

impl Lighting {
    pub(crate) fn new(model: &GpuModel, camera: &Camera, settings: &Settings) -> Self {
        let geometry = &model.geometry;
        let room = Room::around(geometry, camera);
        let [right, up, forward] = camera.axes();
        // Looking straight down, the top of the picture is the way ahead.
        let ahead = azimuth_of(forward + up * -forward.y);
        let (azimuth, elevation) = (settings.get(&SUN_AZIMUTH), settings.get(&SUN_ELEVATION));
        let bearing = || match forward.y {
            // A plan is lit from its upper left, and a bird's-eye view from the left.
            ..-0.98 => ahead - 45.0,
            ..-0.55 => ahead - SUN_ASIDE,
            _ if room.is_some() => ahead - SUN_ASIDE,
            _ => sunny_side(geometry, camera, ahead),
        };
        let towards_sun = compass(azimuth.unwrap_or_else(bearing), elevation.unwrap_or(48.0));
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
            lights.push((
                room.as_ref()
                    .filter(|_| !is_sun_asked)
                    .map_or(sun, |room| room.lamp(geometry, 1.15 * SUNLIGHT)),
                KEY,
            ));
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
            kind: match light.kind {
                LightKind::Ambient => AMBIENT,
                LightKind::Directional => DIRECTIONAL,
                LightKind::Point => POINT,
                LightKind::Spot => SPOT,
                LightKind::Area => AREA,
            },
            position: geometry.to_local(light.position),
            reach: light.reach.map_or(geometry.bounds.diagonal() / 2.0, |reach| reach as f32),
            direction: light.direction.as_vec3(),
            shadow,
            cone: Vec2::from(light.cone.map(f32::cos)),
            size: light.size.as_vec2(),
        };
        Self {
            sun: towards_sun.as_vec3(),
            ahead: forward.as_vec3().with_y(0.0).normalize_or_zero(),
            lights: lights.into_iter().map(describe).collect(),
            room: room.map(|room| room.size),
        }
    }

    /// The number of lights, which is at least 1.
    pub fn count(&self) -> usize {
        self.lights.len()
    }

    /// The array `lights` of `common/lights.glsl`.
    pub fn inputs(&self, settings: &Settings) -> Inputs {
        Inputs::default()
            .array("lights", &self.lights)
            .constant(
                "HAS_LAMPS",
                self.lights.iter().any(|light| !light.is_ambient() && !light.is_directional()),
            )
            .constant("HAS_AMBIENT_GRADIENT", settings.get(&super::settings::AMBIENT_GRADIENT))
    }

    /// The direction towards the main light, if that is a sun.
    pub fn main_sun(&self) -> Option<Vec3> {
        self.key().filter(|light| light.is_directional()).map(|sun| -sun.direction)
    }

    /// The light on a well-lit surface: all that is ambient, and a good share of the strongest other.
    pub fn full(&self) -> f32 {
        let (ambient, direct): (Vec<&LightData>, Vec<_>) =
            self.lights.iter().partition(|light| light.is_ambient());
        let mean = |light: &LightData| light.color.element_sum() / 3.0;
        let full = ambient.into_iter().map(mean).sum::<f32>()
            + 0.45 * direct.into_iter().map(mean).fold(0.0, f32::max);
        full.max(1e-3)
    }

    /// The light that casts shadows in styles which have one shadow map.
    pub(crate) fn key(&self) -> Option<&LightData> {
        self.lights.iter().find(|light| light.shadow == KEY)
    }
}

/// The sun's azimuth: to the camera's left, unless clearly more of the walls in view face its right.
fn sunny_side(geometry: &Geometry, camera: &Camera, ahead: f64) -> f64 {
    let normals: Vec<Vec3> = probes(geometry, camera, 7)
        .filter_map(|(start, ray)| Some(geometry.cast_ray(start, ray)?.normal))
        .collect();
    let lit = |azimuth: f64| {
        normals.iter().filter(|normal| normal.dot(compass(azimuth, 0.0).as_vec3()) > 0.2).count()
    };
    let (left, right) = (ahead - SUN_ASIDE, ahead + SUN_ASIDE);
    if 2 * lit(right) > 3 * lit(left) { right } else { left }
}

impl LightData {
    pub fn is_ambient(&self) -> bool {
        self.kind == AMBIENT
    }

    pub fn is_directional(&self) -> bool {
        self.kind == DIRECTIONAL
    }
}
