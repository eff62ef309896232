//! Light sources.

use glam::{DAffine3, DVec2, DVec3, Vec3};

use crate::settings::choice;

choice! {
    LightKind { Ambient = "ambient", Directional = "directional", Point = "point", Spot = "spot", Area = "area" }
}

/// A light's strength has no physical unit: 1 shows a facing surface in its own colour. That
/// keeps a scene's look independent of the unit that its models are measured in.
#[derive(Clone, Debug, PartialEq)]
pub struct Light {
    pub kind: LightKind,
    /// Linear colour times strength.
    pub color: Vec3,
    pub position: DVec3,
    /// The way the light travels.
    pub direction: DVec3,
    /// The distance at which it has fallen to half; `None` is half the scene's diagonal.
    pub reach: Option<f64>,
    /// A spot's inner and outer half-angles, in radians.
    pub cone: [f32; 2],
    /// An area light's width and height.
    pub size: DVec2,
}

impl Light {
    pub fn new(kind: LightKind, color: Vec3) -> Self {
        Self {
            kind,
            color,
            position: DVec3::ZERO,
            direction: DVec3::NEG_Y,
            reach: None,
            cone: [0.0, std::f32::consts::FRAC_PI_4],
            size: DVec2::ZERO,
        }
    }

    pub fn transform(&mut self, transform: DAffine3) {
        let scale = mean_scale(transform);
        self.position = transform.transform_point3(self.position);
        self.direction = transform.transform_vector3(self.direction).normalize_or(DVec3::NEG_Y);
        self.reach = self.reach.map(|reach| reach * scale);
        self.size *= scale;
    }
}

pub fn mean_scale(transform: DAffine3) -> f64 {
    transform.matrix3.determinant().abs().cbrt()
}
