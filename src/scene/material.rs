//! Surface materials and their textures.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use crate::base::color::Color;
use crate::settings::choice;

/// What a surface is made of.
#[derive(Clone)]
pub struct Material {
    /// Its name in the file.
    pub name: String,
    /// Linear, with straight alpha.
    pub color: Vec4,
    pub(crate) texture: Option<Arc<Texture>>,
    pub(crate) alpha: Alpha,
    pub(crate) emission: Vec3,
    pub(crate) metallic: f32,
    pub(crate) roughness: f32,
    /// What the surface is, where the file says so.
    pub role: Option<Role>,
}

choice! {
    /// What a surface is in a city.
    #[non_exhaustive]
    Role {
        /// A roof.
        Roof = "roof",
        /// A wall.
        Wall = "wall",
        /// Terrain, and the underside of a building.
        Ground = "ground",
        /// Streets and squares.
        Road = "road",
        /// Rivers, lakes and the sea.
        Water = "water",
        /// Parks, fields and other planted ground.
        Green = "green",
        /// A tree.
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
    /// Whether an image multiplies its colour.
    pub fn has_texture(&self) -> bool {
        self.texture.is_some()
    }

    pub(crate) fn plain(name: &str, color: Color) -> Self {
        Self { name: name.into(), color: color.linear().extend(1.0), ..Self::default() }
    }

    /// Shows vertex colours or a texture as they are.
    pub(crate) fn white() -> Self {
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

    pub wrap: [Wrap; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Mirror,
    Clamp,
}
