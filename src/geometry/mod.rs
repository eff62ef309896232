//! Turns a scene's meshes into what the GPU draws: one array of vertices and one of triangles
//! in world space, with classified edges. Nothing here knows Vulkan.

mod adjacency;
mod averaged_normals;
pub mod bvh;
pub mod crossings;
pub mod edges;
pub mod form;
pub mod glyph;
mod normals;
mod patches;
pub mod polygon;
mod prepare;
mod proportions;
mod query;
pub mod roof;
mod section;
pub mod settings;
pub mod shapes;
mod specks;
#[cfg(test)]
mod tests;
pub mod tree;
mod weld;

use std::ops::Range;
use std::sync::OnceLock;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec2, Vec3};

use crate::scene::bounds::Bounds;
use crate::scene::material::Material;
pub use adjacency::Partition;
use edges::{Edge, EdgeCounts};
pub use query::Hit;

/// A scene's triangles and edges, in coordinates around its middle.
///
/// Instances are expanded, so no pass needs to know about transforms or mirroring.
pub struct Geometry {
    /// The middle of the scene in the user's coordinates. Everything else is relative to it,
    /// which keeps single precision enough however far from the origin a model lies.
    pub(crate) origin: DVec3,
    /// Around everything.
    pub bounds: Bounds,
    /// The corners of the triangles.
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise around their normals.
    pub triangles: Vec<[u32; 3]>,
    /// Every pair of an object and a material.
    pub parts: Vec<Part>,
    /// They cover `triangles` in order.
    pub(crate) clusters: Vec<Cluster>,
    /// The edges that may be drawn.
    pub edges: Vec<Edge>,
    pub(crate) edge_counts: EdgeCounts,
    /// One for each of the scene's objects.
    pub objects: Vec<Placed>,
    /// The scene's materials, then that of a section's cut faces.
    pub materials: Vec<Material>,
    /// Of the angle above which an edge is sharp.
    crease_cosine: f32,
    /// Whether its files say that its unit is the metre.
    pub(crate) is_in_metres: bool,
    form_lines: OnceLock<Vec<form::FormLines>>,
}

/// A vertex, as `glsl/common/vertex.glsl` reads it.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
#[non_exhaustive]
pub struct Vertex {
    /// Its place.
    pub position: Vec3,
    /// As 16-bit fractions. The fourth is 1 on a curved surface, and 0 on a plane.
    pub normal: [i16; 4],
    /// Its texture coordinates.
    pub uv: Vec2,
    /// sRGB, with linear alpha.
    pub color: [u8; 4],
    /// Its place in [`Geometry::parts`].
    pub part: u32,
}

impl Vertex {
    /// A white vertex without texture coordinates.
    pub fn new(position: Vec3, normal: Vec3, part: u32) -> Self {
        Self { position, normal: pack_normal(normal), uv: Vec2::ZERO, color: [255; 4], part }
    }

    pub(crate) fn is_curved(&self) -> bool {
        self.normal[3] != 0
    }
}

/// The triangles of one object that share a material.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Part {
    /// Its place in [`Geometry::objects`].
    pub object: u32,
    /// Its place in [`Geometry::materials`].
    pub material: u32,
}

/// Neighbouring triangles of one part: the unit of culling.
#[derive(Clone, Debug)]
pub struct Cluster {
    pub triangles: Range<u32>,
    pub part: u32,
    pub bounds: Bounds,
}

/// Where an object has ended up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placed {
    /// Empty if a section has cut it away.
    pub bounds: Bounds,
    /// Its share of [`Geometry::edges`].
    pub edges: Range<u32>,
    /// Its share of [`Geometry::triangles`].
    pub triangles: Range<u32>,
}

impl Geometry {
    /// The positions of a triangle's vertices.
    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|corner| self.vertices[corner as usize].position)
    }

    pub(crate) fn triangles_of(&self, cluster: &Cluster) -> &[[u32; 3]] {
        &self.triangles[cluster.triangles.start as usize..cluster.triangles.end as usize]
    }

    pub(crate) fn part_of(&self, cluster: &Cluster) -> Part {
        self.parts[cluster.part as usize]
    }

    pub(crate) fn to_local(&self, point: DVec3) -> Vec3 {
        (point - self.origin).as_vec3()
    }

    pub(crate) fn to_user(&self, point: Vec3) -> DVec3 {
        self.origin + point.as_dvec3()
    }
}

pub fn pack_normal(normal: Vec3) -> [i16; 4] {
    (normal.extend(0.0) * 32_767.0).round().to_array().map(|component| component as i16)
}

pub fn unpack_normal(packed: [i16; 4]) -> Vec3 {
    Vec3::from_slice(&packed.map(f32::from)).normalize_or_zero()
}
