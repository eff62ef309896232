//! The materials of a built scene.

use glam::Vec3;

use super::finite;
use crate::import::texture;
use crate::scene::material::{Alpha, Material, Role, Wrap};

/// What a surface is made of. Colours are linear, and all numbers lie between 0 and 1.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MaterialOptions {
    /// The diffuse colour.
    pub color: [f32; 3],
    /// Below 1 the surface is blended, and below 0.8 it is glass.
    pub opacity: f32,
    /// The light that it gives off.
    pub emission: [f32; 3],
    /// 1 for a metal.
    pub metallic: f32,
    /// 0 for a mirror.
    pub roughness: f32,
    /// The bytes of an image file, which repeats and multiplies the colour.
    pub texture: Option<Vec<u8>>,
    /// What the surface is in a city.
    pub role: Option<Role>,
}

impl MaterialOptions {
    /// An opaque, matte material.
    pub fn color(color: [f32; 3]) -> Self {
        let Material { metallic, roughness, .. } = Material::default();
        Self { color, opacity: 1.0, emission: [0.0; 3], metallic, roughness, texture: None, role: None }
    }

    pub(super) fn to_material(&self, name: &str) -> Result<Material, String> {
        let numbers = [self.color, self.emission, [self.opacity, self.metallic, self.roughness]];
        for &number in numbers.as_flattened() {
            finite("a value", &[[number]])?;
            if !(0.0..=1.0).contains(&number) {
                return Err(format!("{number} is out of range; it takes 0 to 1"));
            }
        }
        let texture = self.texture.clone().map(|bytes| texture::from_bytes(name, bytes, [Wrap::Repeat; 2]));
        Ok(Material {
            name: name.into(),
            color: Vec3::from(self.color).extend(self.opacity),
            texture: texture.transpose()?,
            alpha: if self.opacity < 1.0 { Alpha::Blend } else { Alpha::Opaque },
            emission: self.emission.into(),
            metallic: self.metallic,
            roughness: self.roughness,
            role: self.role,
        })
    }
}
