//! glTF materials: base colour, its texture, and transparency.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use glam::{Affine2, Vec2, Vec3, Vec4};
use gltf::json::material::AlphaMode;
use gltf::json::texture::WrappingMode;
use gltf::json::validation::Checked;
use gltf::json::{self, Index};
use serde_json::Value;

use super::data::Data;
use super::schema::index_at;
use super::{get, valid};
use crate::import::texture;
use crate::scene::Content;
use crate::scene::material::{Alpha, Material, Texture, Wrap};

/// Which texture coordinates a material reads, and `KHR_texture_transform` on them.
#[derive(Clone, Copy, Default)]
pub struct Mapping {
    pub set: u32,
    pub transform: Affine2,
}

/// Adds the file's materials, then a default one, and returns their mappings.
pub fn load(path: &Path, data: &Data, content: &mut Content) -> Result<Vec<Mapping>, String> {
    let mut textures = HashMap::new();
    let mut mappings = Vec::new();
    for (number, source) in data.root.materials.iter().enumerate() {
        let (mut material, info) = convert(source).map_err(|cause| format!("material {number}: {cause}"))?;
        if let Some(index) = index_at::<json::Texture>(&info, "/index") {
            let load = || {
                let loaded = load_texture(path, data, index, content);
                loaded
                    .map_err(|cause| {
                        content.warn(path, format!("texture {index}: {cause}; the plain colour is drawn"))
                    })
                    .ok()
            };
            // Exporters write one texture for each material, even where all show the same image.
            let key = data.root.textures.get(index.value()).map(|own| (image_of(own), own.sampler));
            material.texture = textures.entry(key).or_insert_with(load).clone();
        }
        content.add_material(material);
        mappings.push(mapping(&info));
    }
    content.add_material(Material::default());
    mappings.push(Mapping::default());
    Ok(mappings)
}

/// The material, and the JSON that refers to its texture.
fn convert(source: &json::Material) -> Result<(Material, Value), String> {
    let extensions = serde_json::to_value(&source.extensions).unwrap_or_default();
    let pbr = &source.pbr_metallic_roughness;
    let mut material = Material {
        name: source.name.clone().unwrap_or_default(),
        color: Vec4::from(pbr.base_color_factor.0),
        texture: None,
        alpha: match valid(&source.alpha_mode, "alpha mode")? {
            AlphaMode::Opaque => Alpha::Opaque,
            AlphaMode::Mask => Alpha::Mask(source.alpha_cutoff.unwrap_or_default().0),
            AlphaMode::Blend => Alpha::Blend,
        },
        // An emissive texture is not read, and its factor alone would light the whole surface.
        emission: if source.emissive_texture.is_some() {
            Vec3::ZERO
        } else {
            source.emissive_factor.0.into()
        },
        metallic: if pbr.metallic_roughness_texture.is_some() { 0.0 } else { pbr.metallic_factor.0 },
        roughness: pbr.roughness_factor.0,
        role: None,
    };
    let mut info = serde_json::to_value(&pbr.base_color_texture).unwrap_or_default();
    if let Some(glossy) = extensions.get("KHR_materials_pbrSpecularGlossiness") {
        material.color = numbers(&glossy["diffuseFactor"]).map_or(Vec4::ONE, Vec4::from);
        material.metallic = 0.0;
        info = glossy["diffuseTexture"].clone();
    }
    let transmission = &extensions["KHR_materials_transmission"];
    if let Some(clear) = transmission["transmissionFactor"].as_f64().filter(|&clear| clear > 0.0) {
        material.color.w *= 1.0 - 0.75 * clear as f32;
        material.alpha = Alpha::Blend;
    }
    Ok((material, info))
}

fn numbers<const N: usize>(json: &Value) -> Option<[f32; N]> {
    json.as_array()?
        .iter()
        .map(|number| Some(number.as_f64()? as f32))
        .collect::<Option<Vec<_>>>()?
        .try_into()
        .ok()
}

fn mapping(info: &Value) -> Mapping {
    let transform = &info["extensions"]["KHR_texture_transform"];
    Mapping {
        set: transform["texCoord"].as_u64().or(info["texCoord"].as_u64()).unwrap_or(0) as u32,
        transform: Affine2::from_scale_angle_translation(
            numbers(&transform["scale"]).map_or(Vec2::ONE, Vec2::from),
            // Counter-clockwise on the image, whose v runs downwards.
            -transform["rotation"].as_f64().unwrap_or(0.0) as f32,
            numbers(&transform["offset"]).map_or(Vec2::ZERO, Vec2::from),
        ),
    }
}

/// The texture's image. Where only an extension has one, it may be of a kind that is not read.
fn image_of(texture: &json::Texture) -> Result<Index<json::Image>, String> {
    // This is how the `gltf` crate marks a source that is left out.
    if texture.source.value() != u32::MAX as usize {
        return Ok(texture.source);
    }
    let mut extensions = texture.extensions.iter().flat_map(|all| &all.others);
    match extensions.find_map(|(name, extension)| Some((name, index_at(extension, "/source")?))) {
        Some((name, image)) if name == "EXT_texture_webp" => Ok(image),
        Some((name, _)) => Err(format!("{name} is not read, so export the images as PNG or JPEG")),
        None => Err("it has no image".into()),
    }
}

fn load_texture(
    path: &Path,
    data: &Data,
    index: Index<json::Texture>,
    content: &mut Content,
) -> Result<Arc<Texture>, String> {
    let source = get(&data.root.textures, index, "texture")?;
    let number = image_of(source)?;
    let image = get(&data.root.images, number, "image")?;
    let bytes = match (&image.uri, image.buffer_view) {
        (Some(uri), _) => data.read_uri(path, uri, content)?,
        (None, Some(view)) => {
            let bytes = data.view(view)?;
            data.hold(bytes.len() as u64)?;
            bytes.into()
        }
        (None, None) => return Err("its image has no data".into()),
    };
    let wrap = |mode: &Checked<WrappingMode>| match mode {
        Checked::Valid(WrappingMode::ClampToEdge) => Wrap::Clamp,
        Checked::Valid(WrappingMode::MirroredRepeat) => Wrap::Mirror,
        _ => Wrap::Repeat,
    };
    let sampler = source.sampler.and_then(|sampler| data.root.samplers.get(sampler.value()));
    let wrap = sampler.map_or([Wrap::Repeat; 2], |sampler| [wrap(&sampler.wrap_s), wrap(&sampler.wrap_t)]);
    let file = image.uri.as_ref().filter(|uri| !uri.starts_with("data:"));
    texture::from_bytes(&file.cloned().unwrap_or(format!("image {number}")), bytes, wrap)
}
