//! The lights of a built scene.

use glam::{DVec2, DVec3};

use super::finite;
use crate::scene::light::{Light, LightKind};

/// A light. Its colour is linear, and a strength of 1 shows a facing surface in its own colour.
#[derive(Clone, Debug)]
pub struct LightSource(Light);

impl LightSource {
    /// Light from all around.
    pub fn ambient(color: [f32; 3]) -> Self {
        Self(Light::new(LightKind::Ambient, color.into()))
    }

    /// A sun, whose light travels along `direction`.
    pub fn directional(color: [f32; 3], direction: [f64; 3]) -> Self {
        Self(Light { direction: direction.into(), ..Light::new(LightKind::Directional, color.into()) })
    }

    /// A lamp that shines in all directions.
    pub fn point(color: [f32; 3], position: [f64; 3]) -> Self {
        Self(Light { position: position.into(), ..Light::new(LightKind::Point, color.into()) })
    }

    /// A lamp whose cone is `degrees` wide.
    pub fn spot(color: [f32; 3], position: [f64; 3], direction: [f64; 3], degrees: f32) -> Self {
        let (Self(lamp), outer) = (Self::point(color, position), degrees.to_radians() / 2.0);
        Self(Light { kind: LightKind::Spot, direction: direction.into(), cone: [0.7 * outer, outer], ..lamp })
    }

    /// A rectangle of this width and height, which casts soft shadows.
    pub fn area(color: [f32; 3], position: [f64; 3], direction: [f64; 3], size: [f64; 2]) -> Self {
        let Self(lamp) = Self::point(color, position);
        Self(Light {
            kind: LightKind::Area,
            direction: direction.into(),
            size: DVec2::from(size).abs(),
            ..lamp
        })
    }

    /// The distance at which a lamp has fallen to half. It is half the scene's diagonal otherwise.
    pub fn reach(self, reach: f64) -> Self {
        Self(Light { reach: Some(reach), ..self.0 })
    }

    pub(super) fn checked(self) -> Result<Light, String> {
        let Light { color, position, direction, reach, cone, size, .. } = self.0;
        finite("its colour", &[color.to_array()])?;
        finite("its position", &[position.to_array()])?;
        finite("its direction", &[direction.to_array()])?;
        finite("its shape", &[[size.x, size.y, reach.unwrap_or(1.0), cone[1].into()]])?;
        let cause = match DVec3::try_normalize(direction) {
            None => "the light points nowhere",
            _ if color.min_element() < 0.0 => "its colour is below 0",
            _ if reach.is_some_and(|reach| reach <= 0.0) => "its reach must be above 0",
            _ if !(0.5..=89.5).contains(&cone[1].to_degrees()) => "its cone must be 1 to 179 degrees wide",
            Some(direction) => return Ok(Light { direction, ..self.0 }),
        };
        Err(cause.into())
    }
}
