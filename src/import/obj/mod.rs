//! Wavefront OBJ. [`scan`] checks the file and spells it the way tobj expects, tobj builds the
//! indexed meshes, and this module triangulates them.

mod mtl;
mod scan;
#[cfg(test)]
mod tests;

use std::path::Path;

use glam::{DVec2, DVec3, Vec2, Vec3};

use super::source;
use super::surface::Surface;
use crate::base::color;
use crate::scene::Content;
use crate::scene::material::Material;
use crate::scene::mesh::Dropped;
use crate::{Error, Result, Settings};

pub fn read(path: &Path, bytes: &[u8], settings: &Settings) -> Result<Content> {
    let text = source::decode_with(path, bytes, settings)?;
    let mut content = Content::default();
    content.warnings.extend(text.warning(path));
    let scan = scan::scan(path, &text)?;
    if let Some(warning) = scan.ignored_warning() {
        content.warn(path, warning);
    }
    let plain = if scan.has_colors { Material::white() } else { Material::default() };
    let library = mtl::Library::load(
        path,
        &scan.libraries,
        &source::settings_for_references(&text, settings),
        &mut content,
    );
    let mappings = library.add_materials(path, &scan.materials, &plain, &mut content);

    let options = tobj::LoadOptions { single_index: true, ..Default::default() };
    let (models, _) = tobj::load_obj_buf(&mut scan.spelling(), &options, |_| Ok(Default::default()))
        .map_err(|cause| Error::input(path, cause))?;

    let mut dropped = Dropped { degenerate: scan.stubs, non_finite: 0 };
    for (model, group) in models.iter().zip(scan.groups()) {
        let surface =
            build(&model.mesh, group, &mappings, &scan).map_err(|cause| Error::input(path, cause))?;
        let object = surface.finish(&group.name, &mut content, &mut dropped);
        object.groups.extend(group.parent.as_deref().map(Into::into));
        // One `g` line may put its faces into several groups.
        if group.is_group && group.name.contains(char::is_whitespace) {
            object.groups.extend(group.name.split_whitespace().map(Into::into));
        }
    }
    content.warn_dropped(path, dropped);
    Ok(content)
}

fn build(
    source: &tobj::Mesh,
    group: &scan::Group,
    mappings: &[mtl::Mapping],
    scan: &scan::Scan,
) -> Result<Surface, String> {
    let vectors = |numbers: &[f64]| numbers.chunks_exact(3).map(DVec3::from_slice).collect::<Vec<_>>();
    let mut surface = Surface::new(vectors(&source.positions));
    let mesh = &mut surface.mesh;
    if source.normals.iter().any(|&number| number != 0.0) {
        mesh.normals = vectors(&source.normals).iter().map(|normal| normal.as_vec3()).collect();
    }
    // Vertex colours are written as they look, so in sRGB.
    let linear = |stored: &DVec3| Vec3::map((stored / scan.white).as_vec3(), color::decode).extend(1.0);
    mesh.colors = vectors(&source.vertex_color).iter().map(linear).collect();
    let uvs: Vec<_> = source.texcoords.chunks_exact(2).map(DVec2::from_slice).collect();
    if uvs.iter().any(|&uv| uv != DVec2::ZERO) {
        mesh.uvs = vec![Vec2::NAN; uvs.len()];
    }

    let mut rest = source.indices.as_slice();
    let mut corners = Vec::new();
    for (number, face) in group.faces.iter().enumerate() {
        let listed;
        (listed, rest) = rest.split_at(source.face_arities.get(number).map_or(3, |&arity| arity as usize));
        if let &[a, b] = listed {
            surface.mesh.lines.push([a, b]);
            continue;
        }
        let mapping = mappings[face.material as usize];
        corners.clear();
        corners.extend(listed.iter().map(|&corner| match surface.mesh.uvs.is_empty() {
            true => corner,
            false => with_uv(&mut surface, corner, mapping.apply(uvs[corner as usize])),
        }));
        surface.add_polygon(&corners, face.material, face.smoothing)?;
    }
    Ok(surface)
}

/// Gives `vertex` its texture coordinate, or a copy of it if a face has set another: materials that
/// meet at a vertex may scale their textures differently. NaN marks one that is not set yet.
fn with_uv(surface: &mut Surface, vertex: u32, uv: Vec2) -> u32 {
    let earlier = surface.mesh.uvs[vertex as usize];
    let vertex = if earlier.is_nan() || earlier == uv { vertex } else { surface.duplicate(vertex) };
    surface.mesh.uvs[vertex as usize] = uv;
    vertex
}
