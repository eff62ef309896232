//! Wavefront OBJ. [`scan`] checks the file and spells it the way tobj expects, tobj builds the
//! indexed meshes, and this module triangulates them.

mod mtl;
mod scan;

use std::path::Path;

use glam::{DAffine3, DVec2, DVec3, Vec3};

use super::{localise, source};
use crate::geometry::polygon::triangulate;
use crate::scene::Content;
use crate::scene::mesh::{Dropped, Mesh, Triangle};
use crate::{Error, Result, color};

pub fn read(path: &Path, bytes: &[u8]) -> Result<Content> {
    let text = source::decode(path, bytes)?;
    let mut content = Content::default();
    content.warnings.extend(text.warning(path));
    let scan = scan::scan(path, &text)?;
    if let Some(warning) = scan.ignored_warning() {
        content.warn(path, warning);
    }
    let mappings = mtl::load(path, &scan.libraries, &scan.materials, &mut content)?;

    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let (models, _) = tobj::load_obj_buf(&mut scan.spelling(), &options, |_| Ok(Default::default()))
        .map_err(|cause| Error::input(path, cause))?;

    let mut dropped = Dropped::default();
    for (model, group) in models.iter().zip(scan.groups()) {
        let (origin, mut mesh) = build(&model.mesh, group, &mappings, &scan);
        mesh.drop_faulty(&mut dropped);
        let object = content.add_object(&group.name, mesh);
        object.transform = DAffine3::from_translation(origin);
        object.groups.extend(group.parent.as_deref().map(Into::into));
    }
    content.warn_dropped(path, dropped);
    Ok(content)
}

fn build(
    source: &tobj::Mesh,
    group: &scan::Group,
    mappings: &[mtl::Mapping],
    scan: &scan::Scan,
) -> (DVec3, Mesh) {
    let vectors = |numbers: &[f64]| numbers.chunks_exact(3).map(DVec3::from_slice).collect::<Vec<_>>();
    let positions = vectors(&source.positions);
    let (origin, local) = localise(positions.iter().copied());
    let mut mesh = Mesh { positions: local, ..Mesh::default() };
    if source.normals.iter().any(|&number| number != 0.0) {
        mesh.normals = vectors(&source.normals).iter().map(|normal| normal.as_vec3()).collect();
    }
    // Vertex colours are written as they look, so in sRGB.
    let linear = |stored: &DVec3| Vec3::map((stored / scan.white).as_vec3(), color::decode).extend(1.0);
    mesh.colors = vectors(&source.vertex_color).iter().map(linear).collect();
    let uvs: Vec<_> = source.texcoords.chunks_exact(2).map(DVec2::from_slice).collect();
    if uvs.iter().any(|&uv| uv != DVec2::ZERO) {
        mesh.uvs = vec![glam::Vec2::ZERO; uvs.len()];
    }

    let mut rest = source.indices.as_slice();
    for (number, face) in group.faces.iter().enumerate() {
        let corners;
        (corners, rest) = rest.split_at(source.face_arities.get(number).map_or(3, |&arity| arity as usize));
        let mut add = |corners| {
            mesh.triangles.push(Triangle { corners, material: face.material, smoothing: face.smoothing })
        };
        match *corners {
            [a, b] => mesh.lines.push([a, b]),
            [a, b, c] => add([a, b, c]),
            _ => {
                let ring: Vec<_> = corners.iter().map(|&corner| positions[corner as usize]).collect();
                triangulate(&ring, &[])
                    .into_iter()
                    .for_each(|triangle| add(triangle.map(|i| corners[i as usize])));
            }
        }
        if !mesh.uvs.is_empty() {
            for &corner in corners {
                mesh.uvs[corner as usize] = mappings[face.material as usize].apply(uvs[corner as usize]);
            }
        }
    }
    (origin, mesh)
}
