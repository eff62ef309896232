//! Turns a scene's meshes into what the GPU draws: one array of vertices and one of triangles
//! in world space, with classified edges. Nothing here knows Vulkan.

mod adjacency;
pub mod bvh;
pub mod crossings;
mod detail;
pub mod edges;
pub mod glyph;
mod normals;
pub mod polygon;
mod prepare;
mod proportions;
mod query;
pub mod roof;
mod section;
pub mod settings;
pub mod shapes;
#[cfg(test)]
mod tests;
pub mod tree;
mod weld;

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{DVec3, Vec2, Vec3};

use crate::scene::bounds::Bounds;
use crate::scene::material::Material;
pub use adjacency::Partition;
use edges::{Edge, EdgeCounts};

/// Instances are expanded, so no pass needs to know about transforms or mirroring.
pub struct Geometry {
    /// The middle of the scene in the user's coordinates. Everything else is relative to it,
    /// which keeps single precision enough however far from the origin a model lies.
    pub origin: DVec3,
    pub bounds: Bounds,
    pub vertices: Vec<Vertex>,
    /// Counter-clockwise around their normals.
    pub triangles: Vec<[u32; 3]>,
    pub parts: Vec<Part>,
    /// They cover `triangles` in order.
    pub clusters: Vec<Cluster>,
    pub edges: Vec<Edge>,
    pub edge_counts: EdgeCounts,
    /// One for each of the scene's objects.
    pub objects: Vec<Placed>,
    /// The scene's materials, then that of a section's cut faces.
    pub materials: Vec<Material>,
}

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub normal: [i16; 4],
    pub uv: Vec2,
    /// sRGB, with linear alpha.
    pub color: [u8; 4],
    pub part: u32,
}

/// The triangles of one object that share a material.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub object: u32,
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
pub struct Placed {
    /// Empty if a section has cut it away.
    pub bounds: Bounds,
    pub edges: Range<u32>,
    pub triangles: Range<u32>,
}

impl Geometry {
    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|corner| self.vertices[corner as usize].position)
    }

    pub fn triangles_of(&self, cluster: &Cluster) -> &[[u32; 3]] {
        &self.triangles[cluster.triangles.start as usize..cluster.triangles.end as usize]
    }

    pub fn part_of(&self, cluster: &Cluster) -> Part {
        self.parts[cluster.part as usize]
    }

    pub fn to_local(&self, point: DVec3) -> Vec3 {
        (point - self.origin).as_vec3()
    }

    pub fn to_user(&self, point: Vec3) -> DVec3 {
        self.origin + point.as_dvec3()
    }
}

pub fn pack_normal(normal: Vec3) -> [i16; 4] {
    (normal.extend(0.0) * 32_767.0).round().to_array().map(|component| component as i16)
}

/// Joins the ranges that follow each other.
pub fn joined(ranges: impl Iterator<Item = Range<u32>>) -> Vec<Range<u32>> {
    let mut joined = Vec::<Range<u32>>::new();
    for range in ranges {
        match joined.last_mut().filter(|last| last.end == range.start) {
            Some(last) => last.end = range.end,
            None => joined.push(range),
        }
    }
    joined
}
