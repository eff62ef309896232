//! glTF's cameras, and the lights of `KHR_lights_punctual`.

use glam::{DAffine3, DVec3, Vec3};
use gltf::json;
use gltf::json::extensions::scene::khr_lights_punctual as punctual;

use super::valid;
use crate::scene::Viewpoint;
use crate::scene::light::{Light, LightKind};

pub fn viewpoint(camera: &json::Camera, transform: DAffine3) -> Viewpoint {
    let eye = transform.translation;
    let perspective = camera.perspective.as_ref();
    let orthographic = camera.orthographic.as_ref().filter(|_| perspective.is_none());
    Viewpoint {
        eye: Some(eye.into()),
        target: Some((eye - transform.z_axis.normalize_or_zero()).into()),
        up: Some(transform.y_axis.normalize_or(DVec3::Y).into()),
        fov: perspective.map(|lens| f64::from(lens.yfov).to_degrees()),
        ortho: Some(orthographic.is_some()),
        height: orthographic.map(|lens| 2.0 * f64::from(lens.ymag.abs())),
        aspect: perspective
            .and_then(|lens| lens.aspect_ratio)
            .or(orthographic.map(|lens| (lens.xmag / lens.ymag).abs()))
            .map(f64::from),
        is_direction_only: true,
        ..Viewpoint::default()
    }
}

pub fn light(source: &punctual::Light, transform: DAffine3) -> Result<Light, String> {
    let kind = match valid(&source.type_, "light type")? {
        punctual::Type::Directional => LightKind::Directional,
        punctual::Type::Point => LightKind::Point,
        punctual::Type::Spot => LightKind::Spot,
    };
    let mut light =
        Light::new(kind, (Vec3::from(source.color) * source.intensity).clamp(Vec3::ZERO, Vec3::splat(1e30)));
    light.direction = DVec3::NEG_Z;
    light.transform(transform);
    // The range, which no node's scale applies to, is where the light ends; it is at half well before.
    light.reach = source.range.filter(|&range| range > 0.0).map(|range| f64::from(range) / 3.0);
    if let Some(spot) = &source.spot {
        light.cone = [spot.inner_cone_angle, spot.outer_cone_angle];
    }
    Ok(light)
}
