//! A scene's geometry and textures on the device.

use std::cell::{OnceCell, RefCell};
use std::mem::offset_of;
use std::ops::Range;
use std::sync::Arc;

use ash::vk::SamplerAddressMode as Address;
use glam::UVec2;
use rayon::prelude::*;

use super::cache::Cache;
use super::edges::GpuEdges;
use super::{building, subject};
use crate::geometry::{Geometry, Vertex};
use crate::gpu::{Buffer, Call, Draws, Format, Frame, Image, Sampler, VertexLayout};
use crate::scene::material::{Texture, Wrap};
use crate::texture::photo;
use crate::{Error, Result, Scene};

/// `glsl/common/vertex.glsl` declares the same attributes.
const VERTEX_LAYOUT: VertexLayout = VertexLayout {
    stride: size_of::<Vertex>(),
    attributes: &[
        (Format::R32G32B32_SFLOAT, offset_of!(Vertex, position)),
        (Format::R16G16B16A16_SNORM, offset_of!(Vertex, normal)),
        (Format::R32G32_SFLOAT, offset_of!(Vertex, uv)),
        (Format::R8G8B8A8_UNORM, offset_of!(Vertex, color)),
        (Format::R32_UINT, offset_of!(Vertex, part)),
        (Format::R16_SNORM, offset_of!(Vertex, normal) + 6),
    ],
};

/// Vertices and triangles on the device.
pub struct GpuMesh {
    vertices: Buffer,
    indices: Buffer,
    vertex_count: usize,
}

impl GpuMesh {
    /// For geometry that a style makes itself.
    pub fn upload(frame: &mut Frame, vertices: &[Vertex], triangles: &[[u32; 3]]) -> Result<Self> {
        check_indices(triangles.as_flattened(), vertices.len())?;
        Ok(Self {
            vertices: frame.upload("vertices", vertices)?,
            indices: frame.upload("indices", triangles)?,
            vertex_count: vertices.len(),
        })
    }

    /// Draws ranges of its triangles, without textures.
    pub fn draws(&self, ranges: impl IntoIterator<Item = Range<u32>>) -> Draws {
        let call =
            |triangles: Range<u32>| Call { range: 3 * triangles.start..3 * triangles.end, texture: None };
        Draws {
            vertices: Some((self.vertices.clone(), VERTEX_LAYOUT)),
            indices: Some(self.indices.clone()),
            calls: ranges.into_iter().map(call).collect(),
            ..Draws::default()
        }
    }

    /// Uploads lines between pairs of its vertices.
    pub fn lines(&self, frame: &mut Frame, ends: &[[u32; 2]]) -> Result<Draws> {
        check_indices(ends.as_flattened(), self.vertex_count)?;
        Ok(Draws {
            indices: Some(frame.upload("lines", ends)?),
            as_lines: true,
            calls: vec![Call { range: 0..2 * ends.len() as u32, texture: None }],
            ..self.draws([])
        })
    }
}

fn check_indices(indices: &[u32], vertices: usize) -> Result<()> {
    match indices.iter().max().filter(|&&index| index as usize >= vertices) {
        Some(index) => Err(Error::Scene(format!("vertex {index} does not exist; the mesh has {vertices}"))),
        None => Ok(()),
    }
}

pub struct GpuModel {
    pub scene: Scene,
    pub geometry: Arc<Geometry>,
    /// Whether each object is part of what the picture is of, and not the ground around it.
    pub is_subject: Vec<bool>,
    /// The objects that an automatic camera frames, and a warning if it leaves buildings out.
    pub framed: (Vec<bool>, Option<String>),
    pub mesh: GpuMesh,
    building: OnceCell<building::Evidence>,
    edges: RefCell<Cache<(), GpuEdges>>,
    /// For each material; empty until a style needs them.
    textures: Vec<(Image, Sampler)>,
    pub warnings: Vec<String>,
}

impl GpuModel {
    pub fn upload(frame: &mut Frame, scene: &Scene, geometry: Arc<Geometry>) -> Result<Self> {
        let is_subject = subject::subject(&geometry);
        Ok(Self {
            scene: scene.clone(),
            framed: subject::framed(&scene.content, &geometry, &is_subject),
            is_subject,
            mesh: GpuMesh::upload(frame, &geometry.vertices, &geometry.triangles)?,
            geometry,
            building: OnceCell::new(),
            edges: RefCell::default(),
            textures: Vec::new(),
            warnings: Vec::new(),
        })
    }

    pub fn is_building(&self, metre: f32) -> bool {
        let evidence =
            self.building.get_or_init(|| building::Evidence::of(&self.scene.content, &self.geometry));
        evidence.is_building(self.geometry.bounds.diagonal() / metre)
    }

    /// The edges, which are uploaded when the first style asks for them.
    pub fn edges(&self, frame: &mut Frame) -> Result<GpuEdges> {
        self.edges.borrow_mut().get((), || GpuEdges::upload(frame, &self.geometry.edges)).cloned()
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
            let chains: Vec<_> = batch
                .par_iter()
                .map(|texture| photo::decode(&texture.name, &texture.bytes, longest_side))
                .collect();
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
                    Sampler::TRILINEAR.with_address(texture.wrap.map(address)).with_anisotropy(anisotropy),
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
        Draws { calls: ranges.into_iter().map(call).collect(), ..self.mesh.draws([]) }
    }
}

fn address(wrap: Wrap) -> Address {
    match wrap {
        Wrap::Repeat => Address::REPEAT,
        Wrap::Mirror => Address::MIRRORED_REPEAT,
        Wrap::Clamp => Address::CLAMP_TO_EDGE,
    }
}
