//! FBX's materials, with textures that are embedded or lie beside the file.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::{DVec3, Vec2, Vec3};

use crate::import::texture;
use crate::scene::Content;
use crate::scene::material::{Alpha, Material, Texture, Wrap};

#[derive(Default)]
pub struct Textures {
    /// By the number of their file.
    embedded: HashMap<u32, Option<Arc<Texture>>>,
    files: texture::Files,
}

fn base_texture(material: &ufbx::Material) -> Option<&ufbx::Texture> {
    // A layered texture lists the images that it is made of, and a plain one itself.
    material.pbr.base_color.texture.as_ref()?.file_textures.first().map(|texture| &**texture)
}

/// FBX counts v from the image's bottom, and a texture may have a transform of its own.
pub fn place_in_image(material: Option<&ufbx::Material>, uv: ufbx::Vec2) -> Vec2 {
    let uv = DVec3::new(uv.x, uv.y, 0.0);
    let moved = material.and_then(base_texture).filter(|texture| texture.has_uv_transform);
    let uv = moved.map_or(uv, |texture| super::affine(&texture.uv_to_texture).transform_point3(uv)).as_vec3();
    Vec2::new(uv.x, 1.0 - uv.y)
}

pub fn convert(
    path: &Path,
    source: &ufbx::Material,
    textures: &mut Textures,
    content: &mut Content,
) -> Material {
    let share = |value: f64| if value.is_finite() { value.clamp(0.0, 1.0) as f32 } else { 0.0 };
    let color = |map: &ufbx::MaterialMap| {
        map.has_value.then(|| Vec3::from([map.value_vec4.x, map.value_vec4.y, map.value_vec4.z].map(share)))
    };
    let factor = |map: &ufbx::MaterialMap| map.has_value.then(|| share(map.value_vec4.x));
    let (pbr, usual, name) = (&source.pbr, Material::default(), source.element.name.to_string());

    let texture = base_texture(source).and_then(|texture| textures.load(path, texture, content));
    // An image takes the colour's place, and is not multiplied by it.
    let base =
        if texture.is_some() { Vec3::ONE } else { color(&pbr.base_color).unwrap_or(usual.color.truncate()) };
    let stated = ufbx::find_prop(&source.element.props, "Opacity").map(|opacity| share(opacity.value_vec4.x));
    let clear = factor(&source.fbx.transparency_factor).unwrap_or(0.0)
        * color(&source.fbx.transparency_color).map_or(1.0, Vec3::max_element);
    let mut opacity = stated.or(factor(&pbr.opacity)).unwrap_or(1.0 - clear);
    if opacity == 0.0 {
        content.warn(path, format!("material `{name}` would be invisible, so it is drawn opaque"));
        opacity = 1.0;
    }
    let is_cut_out = texture.is_some()
        && [&pbr.opacity, &source.fbx.transparency_color, &source.fbx.transparency_factor]
            .iter()
            .any(|map| map.texture.is_some());
    Material {
        name,
        color: base.extend(opacity),
        texture,
        alpha: if opacity < 1.0 {
            Alpha::Blend
        } else if is_cut_out {
            Alpha::Mask(0.5)
        } else {
            Alpha::Opaque
        },
        emission: color(&pbr.emission_color)
            .filter(|_| pbr.emission_color.texture.is_none())
            .unwrap_or_default()
            * factor(&pbr.emission_factor).unwrap_or(1.0),
        metallic: factor(&pbr.metalness).unwrap_or(0.0),
        roughness: factor(&pbr.roughness).unwrap_or(usual.roughness).max(0.1),
        ..usual
    }
}

impl Textures {
    fn load(&mut self, path: &Path, source: &ufbx::Texture, content: &mut Content) -> Option<Arc<Texture>> {
        let wrap = if source.wrap_u == ufbx::WrapMode::Clamp { Wrap::Clamp } else { Wrap::Repeat };
        let names = [&source.relative_filename, &source.filename, &source.absolute_filename];
        let name = names.into_iter().map(|name| &**name).find(|name| !name.is_empty()).unwrap_or_default();
        if source.content.is_empty() {
            return self.files.load(path, name, wrap, content);
        }
        let embedded = self.embedded.entry(source.file_index).or_insert_with(|| {
            let read = texture::from_bytes(name, source.content.to_vec(), [wrap; 2]);
            read.map_err(|cause| content.warn(path, format!("texture {cause}; the plain colour is drawn")))
                .ok()
        });
        embedded.clone()
    }
}
