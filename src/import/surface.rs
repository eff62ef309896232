//! What OBJ, STL, PLY and FBX share: polygons over positions in double precision.

use glam::{DAffine3, DVec3};

use crate::base::limits;
use crate::geometry::polygon::{self, triangulate};
use crate::scene::Content;
use crate::scene::mesh::{Dropped, Mesh, Smoothing, Triangle};
use crate::scene::object::Object;

/// A mesh that is being read.
#[derive(Default)]
pub struct Surface {
    pub positions: Vec<DVec3>,
    /// Everything but the positions.
    pub mesh: Mesh,
    /// Faces with fewer than three corners.
    stubs: usize,
}

impl Surface {
    pub fn new(positions: Vec<DVec3>) -> Self {
        Self { positions, ..Self::default() }
    }

    /// Adds a copy of `vertex`, for a face that needs a colour or a texture coordinate of its own.
    pub fn duplicate(&mut self, vertex: u32) -> u32 {
        fn repeat<T: Copy>(attribute: &mut Vec<T>, vertex: u32) {
            attribute.extend(attribute.get(vertex as usize).copied());
        }
        repeat(&mut self.positions, vertex);
        repeat(&mut self.mesh.normals, vertex);
        repeat(&mut self.mesh.uvs, vertex);
        repeat(&mut self.mesh.colors, vertex);
        self.positions.len() as u32 - 1
    }

    /// `corners` are vertices that exist.
    pub fn add_polygon(
        &mut self,
        corners: &[u32],
        material: u32,
        smoothing: Smoothing,
    ) -> Result<(), String> {
        let triangle = |corners| Triangle { corners, material, smoothing };
        match *corners {
            [] | [_] | [_, _] => self.stubs += 1,
            [a, b, c] => self.mesh.triangles.push(triangle([a, b, c])),
            _ => {
                let ring: Vec<_> = corners.iter().map(|&corner| self.positions[corner as usize]).collect();
                polygon::check([&ring[..]].into_iter())?;
                let pieces = triangulate(&ring, &[]).into_iter();
                self.mesh.triangles.extend(pieces.map(|piece| triangle(piece.map(|i| corners[i as usize]))));
            }
        }
        Ok(())
    }

    /// Adds the object to `content`. Its positions become single-precision offsets from one of its
    /// own vertices, so that a model far from the origin keeps its detail.
    pub fn finish<'a>(self, name: &str, content: &'a mut Content, dropped: &mut Dropped) -> &'a mut Object {
        let Self { positions, mut mesh, stubs } = self;
        let corners = mesh.triangles.iter().flat_map(|triangle| triangle.corners);
        let origin = (corners.chain(mesh.lines.iter().flatten().copied()))
            .map(|vertex| positions[vertex as usize])
            .find(|position| position.abs().cmplt(DVec3::splat(limits::COORDINATE)).all())
            .unwrap_or_default();
        mesh.positions = positions.iter().map(|position| (position - origin).as_vec3()).collect();
        mesh.drop_faulty(dropped);
        dropped.degenerate += stubs;
        let object = content.add_object(name, mesh);
        object.transform = DAffine3::from_translation(origin);
        object
    }
}
