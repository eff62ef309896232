//! The meshes of a built scene.

use glam::{Vec2, Vec3, Vec4};

use super::{MaterialId, finite, missing};
use crate::scene::mesh::{Mesh, Smoothing, Triangle};

/// A mesh as slices. Each list for the vertices is left out, or as long as the positions.
#[derive(Clone, Copy, Debug, Default)]
pub struct MeshSlices<'a> {
    positions: &'a [[f32; 3]],
    triangles: &'a [[u32; 3]],
    normals: &'a [[f32; 3]],
    uvs: &'a [[f32; 2]],
    colors: &'a [[f32; 4]],
    lines: &'a [[u32; 2]],
    material: u32,
    materials: &'a [MaterialId],
}

impl<'a> MeshSlices<'a> {
    /// Grey triangles, whose edges the crease angle makes sharp or smooth.
    pub fn new(positions: &'a [[f32; 3]], triangles: &'a [[u32; 3]]) -> Self {
        Self { positions, triangles, ..Self::default() }
    }

    /// A normal for each vertex.
    pub fn normals(self, normals: &'a [[f32; 3]]) -> Self {
        Self { normals, ..self }
    }

    /// Texture coordinates for each vertex, from the image's top left.
    pub fn uvs(self, uvs: &'a [[f32; 2]]) -> Self {
        Self { uvs, ..self }
    }

    /// A linear colour with alpha for each vertex, which multiplies the material's.
    pub fn colors(self, colors: &'a [[f32; 4]]) -> Self {
        Self { colors, ..self }
    }

    /// Pairs of vertices between which a line is always drawn.
    pub fn lines(self, lines: &'a [[u32; 2]]) -> Self {
        Self { lines, ..self }
    }

    /// The material of all triangles.
    pub fn material(self, material: MaterialId) -> Self {
        Self { material: material.0, materials: &[], ..self }
    }

    /// A material for each triangle.
    pub fn materials(self, materials: &'a [MaterialId]) -> Self {
        Self { materials, ..self }
    }

    pub(super) fn to_mesh(self, material_count: usize) -> Result<Mesh, String> {
        let vertices = self.positions.len();
        for (what, count, owners, needed) in [
            ("normals", self.normals.len(), "vertices", vertices),
            ("texture coordinates", self.uvs.len(), "vertices", vertices),
            ("colours", self.colors.len(), "vertices", vertices),
            ("materials", self.materials.len(), "triangles", self.triangles.len()),
        ] {
            if count != 0 && count != needed {
                return Err(format!("there are {count} {what} for {needed} {owners}"));
            }
        }
        finite("vertex", self.positions)?;
        finite("normal", self.normals)?;
        finite("texture coordinate", self.uvs)?;
        finite("colour", self.colors)?;
        let mut indices = self.triangles.as_flattened().iter().chain(self.lines.as_flattened());
        if let Some(&index) = indices.find(|&&index| index as usize >= vertices) {
            return Err(missing("vertex", index as usize, "mesh", vertices));
        }
        let triangle = |(number, &corners): (usize, &[u32; 3])| {
            let material = self.materials.get(number).map_or(self.material, |id| id.0);
            if material as usize >= material_count {
                return Err(missing("material", material as usize, "scene", material_count));
            }
            Ok(Triangle { corners, material, smoothing: Smoothing::Unsaid })
        };
        Ok(Mesh {
            hides_borders: false,
            positions: self.positions.iter().copied().map(Vec3::from).collect(),
            normals: self.normals.iter().copied().map(Vec3::from).collect(),
            uvs: self.uvs.iter().copied().map(Vec2::from).collect(),
            colors: self.colors.iter().copied().map(Vec4::from).collect(),
            triangles: self.triangles.iter().enumerate().map(triangle).collect::<Result<_, _>>()?,
            lines: self.lines.into(),
        })
    }
}
