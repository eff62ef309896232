//! Surface materials and their textures.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use crate::color::Color;
use crate::settings::choice;

#[derive(Clone)]
pub struct Material {
    pub name: String,
    /// Linear, with straight alpha.
    pub color: Vec4,
    pub texture: Option<Arc<Texture>>,
    pub alpha: Alpha,
    pub emission: Vec3,
    pub metallic: f32,
    pub roughness: f32,
    /// What the surface is, where the file says so.
    pub role: Option<Role>,
}

choice! {
    /// What a surface is in a city.
    Role {
        Roof = "roof",
        Wall = "wall",
        /// Terrain, and the underside of a building.
        Ground = "ground",
        Road = "road",
        Water = "water",
        /// Parks, fields and other planted ground.
        Green = "green",
        Tree = "tree",
        /// Bridges, railways, street furniture and the like.
        Structure = "structure",
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Alpha {
    Opaque,
    /// Cut away where alpha is below this.
    Mask(f32),
    Blend,
}

impl Material {
    pub fn plain(name: &str, color: Color) -> Self {
        Self { name: name.into(), color: color.linear().extend(1.0), ..Self::default() }
    }

    /// Shows vertex colours or a texture as they are.
    pub fn white() -> Self {
        Self { color: Vec4::ONE, ..Self::default() }
    }
}

impl Default for Material {
    fn default() -> Self {
        Self {
            name: String::new(),
            color: Vec4::new(0.7, 0.7, 0.7, 1.0),
            texture: None,
            alpha: Alpha::Opaque,
            emission: Vec3::ZERO,
            metallic: 0.0,
            roughness: 0.9,
            role: None,
        }
    }
}

/// An image file's bytes. They are decoded only if a style shows textures.
pub struct Texture {
    pub name: String,
    pub bytes: Vec<u8>,
    pub format: image::ImageFormat,
    pub wrap: [Wrap; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}
