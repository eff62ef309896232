//! What glTF's and FBX's lights share.

use glam::Vec3;

use crate::scene::light::{Light, LightKind};

/// Exporters disagree on lux and candela by a factor of 683, so only the lights' ratios
/// are kept. Neither format has an ambient light, without which every shadow would be black.
pub fn balance(lights: &mut Vec<Light>) {
    lights.retain(|light| light.color.max_element() > 0.0);
    for is_sun in [true, false] {
        let is_alike = |light: &Light| (light.kind == LightKind::Directional) == is_sun;
        let strengths =
            lights.iter().filter(|light| is_alike(light)).map(|light| f64::from(light.color.max_element()));
        let strength = strengths.map(|strength| strength * strength).sum::<f64>().sqrt() as f32;
        lights
            .iter_mut()
            .filter(|light| is_alike(light))
            .for_each(|light| light.color = light.color / strength * 0.8);
    }
    if !lights.is_empty() {
        lights.push(Light::new(LightKind::Ambient, Vec3::splat(0.35)));
    }
}
