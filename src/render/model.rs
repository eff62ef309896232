//! A scene's geometry and textures on the device.

use std::mem::offset_of;
use std::ops::Range;
use std::sync::Arc;

use ash::vk::SamplerAddressMode as Address;
use glam::UVec2;
use rayon::prelude::*;

use super::framing;
use crate::geometry::{Geometry, Vertex};
use crate::gpu::{Buffer, Call, Draws, Format, Frame, Image, Sampler, VertexLayout};
use crate::scene::material::{Texture, Wrap};
use crate::texture::photo;
use crate::{Result, Scene};

/// `glsl/common/vertex.glsl` declares the same attributes.
pub const VERTEX_LAYOUT: VertexLayout = VertexLayout {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R16G16B16A16_SNORM, offset_of!(Vertex, normal)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
        (Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
        (Format::R32_UINT, offset_of!(Vertex, part)),
    ],
};

pub struct Model {
    pub scene: Scene,
    pub geometry: Arc<Geometry>,
    /// Whether each object is part of what the picture is of, and not the ground around it.
    pub is_subject: Vec<bool>,
    /// The objects that an automatic camera frames, and a warning if it leaves buildings out.
    pub framed: (Vec<bool>, Option<String>),
    pub vertices: Buffer,
    indices: Buffer,
    /// For each material; empty until a style needs them.
    textures: Vec<(Image, Sampler)>,
    pub warnings: Vec<String>,
}

impl Model {
    pub fn upload(frame: &mut Frame, scene: &Scene, geometry: Arc<Geometry>) -> Result<Self> {
        let is_subject = framing::subject(&geometry);
        Ok(Self {
            scene: scene.clone(),
            framed: framing::framed(&scene.content, &geometry, &is_subject),
            is_subject,
            vertices: frame.upload("vertices", &geometry.vertices)?,
            indices: frame.upload("indices", &geometry.triangles)?,
            geometry,
            textures: Vec::new(),
            warnings: Vec::new(),
        })
    }

    pub fn load_textures(&mut self, frame: &mut Frame) -> Result<()> {
        if !self.textures.is_empty() {
            return Ok(());
        }
        let materials = &self.geometry.materials;
        let mut distinct: Vec<&Arc<Texture>> =
            materials.iter().filter_map(|material| material.texture.as_ref()).collect();
        distinct.sort_by_key(|texture| Arc::as_ptr(texture));
        distinct.dedup_by_key(|texture| Arc::as_ptr(texture));

        let white =
            frame.upload_texture("white", Format::R8G8B8A8_SRGB, UVec2::ONE, None, &[vec![255; 4]])?;
        // A CPU driver takes ten times as long over an anisotropic sample.
        let anisotropy = if frame.gpu.info().is_software() { 1.0 } else { 8.0 };
        let longest_side = frame.gpu.limits().max_image_dimension2_d;
        let mut loaded = Vec::new();
        for batch in distinct.chunks(rayon::current_num_threads()) {
            let chains: Vec<_> =
                batch.par_iter().map(|texture| photo::decode(texture, longest_side)).collect();
            for (texture, chain) in batch.iter().zip(chains) {
                let image = match chain {
                    Ok(chain) => frame.upload_texture(
                        &texture.name,
                        Format::R8G8B8A8_SRGB,
                        chain.size,
                        None,
                        &chain.levels,
                    )?,
                    Err(cause) => {
                        self.warnings.push(format!("texture {cause}; the plain colour is drawn"));
                        white.clone()
                    }
                };
                loaded.push((
                    image,
                    Sampler { address: texture.wrap.map(address), anisotropy, ..Sampler::TRILINEAR },
                ));
            }
        }
        let find = |texture: &Arc<Texture>| {
            loaded[distinct.partition_point(|other| Arc::as_ptr(other) < Arc::as_ptr(texture))].clone()
        };
        let plain = (white, Sampler::NEAREST);
        self.textures =
            materials.iter().map(|material| material.texture.as_ref().map_or(plain.clone(), find)).collect();
        Ok(())
    }

    /// Draws ranges of triangles, each with the texture of a material.
    pub fn draws(&self, ranges: impl IntoIterator<Item = (Range<u32>, u32)>) -> Draws {
        let call = |(triangles, material): (Range<u32>, u32)| Call {
            range: 3 * triangles.start..3 * triangles.end,
            texture: self.textures.get(material as usize).cloned(),
        };
        Draws {
            vertices: Some((self.vertices.clone(), VERTEX_LAYOUT)),
            indices: Some(self.indices.clone()),
            calls: ranges.into_iter().map(call).collect(),
            ..Draws::default()
        }
    }
}

fn address(wrap: Wrap) -> Address {
    match wrap {
        Wrap::Repeat => Address::REPEAT,
        Wrap::Mirror => Address::MIRRORED_REPEAT,
        Wrap::Clamp => Address::CLAMP_TO_EDGE,
    }
}
