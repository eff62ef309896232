//! glTF meshes: every primitive mode, with morph targets at their default weights.

use glam::{Vec2, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;

use super::data::Data;
use super::material::Mapping;
use super::{get, valid};
use crate::scene::mesh::{Mesh, Smoothing, Triangle};

pub fn read(data: &Data, source: &gltf::json::Mesh, mappings: &[Mapping]) -> Result<Mesh, String> {
    let mut mesh = Mesh::default();
    for (number, primitive) in source.primitives.iter().enumerate() {
        let weights = source.weights.as_deref().unwrap_or_default();
        let part = read_primitive(data, primitive, weights, mappings);
        mesh.append(part.map_err(|cause| format!("primitive {number}: {cause}"))?);
    }
    Ok(mesh)
}

fn read_primitive(
    data: &Data,
    primitive: &Primitive,
    weights: &[f32],
    mappings: &[Mapping],
) -> Result<Mesh, String> {
    let accessor = |semantic| primitive.attributes.get(&Checked::Valid(semantic)).copied();
    let Some(positions) = accessor(Semantic::Positions) else { return Ok(Mesh::default()) };
    let mut mesh = Mesh { positions: data.elements(positions, &[3])?.vectors::<3, _>(), ..Mesh::default() };
    let count = mesh.positions.len();
    let attribute = |index, widths: &[usize]| match data.elements(index, widths)? {
        elements if elements.len() == count => Ok(elements),
        elements => Err(format!("accessor {index} has {} elements for {count} vertices", elements.len())),
    };

    let material = match primitive.material {
        Some(index) => get(data.root, index, "material").map(|_| index.value())?,
        None => mappings.len() - 1,
    };
    let mapping = mappings[material];
    if let Some(normals) = accessor(Semantic::Normals) {
        mesh.normals = attribute(normals, &[3])?.vectors::<3, _>();
    }
    if let Some(colors) = accessor(Semantic::Colors(0)) {
        mesh.colors = attribute(colors, &[4, 3])?.vectors::<4, _>();
    }
    if let Some(uvs) = accessor(Semantic::TexCoords(mapping.set)) {
        let uvs = attribute(uvs, &[2])?.vectors::<2, Vec2>();
        mesh.uvs = uvs.into_iter().map(|uv| mapping.transform.transform_point2(uv)).collect();
    }
    for (target, &weight) in
        primitive.targets.iter().flatten().zip(weights).filter(|(_, weight)| **weight != 0.0)
    {
        for (offsets, vectors) in
            [(target.positions, &mut mesh.positions), (target.normals, &mut mesh.normals)]
        {
            let Some(offsets) = offsets else { continue };
            let offsets = attribute(offsets, &[3])?.vectors::<3, Vec3>();
            vectors.iter_mut().zip(offsets).for_each(|(vector, offset)| *vector += weight * offset);
        }
    }

    let indices = match primitive.indices {
        Some(indices) => data.elements(indices, &[1])?.indices(),
        None => (0..count as u32).collect(),
    };
    if let Some(index) = indices.iter().find(|&&index| index as usize >= count) {
        return Err(format!("vertex {index} does not exist; the primitive has {count}"));
    }
    assemble(&mut mesh, valid(&primitive.mode, "mode")?, &indices, material as u32);
    Ok(mesh)
}

fn assemble(mesh: &mut Mesh, mode: Mode, indices: &[u32], material: u32) {
    let triangle = |corners| Triangle { corners, material, smoothing: Smoothing::Unsaid };
    let windows = indices.array_windows::<3>();
    match mode {
        Mode::Points => {}
        Mode::Lines => mesh.lines.extend(indices.as_chunks::<2>().0),
        Mode::LineStrip => mesh.lines.extend(indices.array_windows::<2>()),
        Mode::LineLoop => {
            mesh.lines.extend(indices.iter().zip(indices.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]))
        }
        Mode::Triangles => mesh.triangles.extend(indices.as_chunks::<3>().0.iter().copied().map(triangle)),
        Mode::TriangleFan => mesh.triangles.extend(windows.map(|&[_, b, c]| triangle([indices[0], b, c]))),
        Mode::TriangleStrip => {
            let turned =
                windows.enumerate().map(|(i, &[a, b, c])| if i % 2 == 0 { [a, b, c] } else { [a, c, b] });
            // Repeated indices are how strips are joined, and no fault.
            mesh.triangles.extend(turned.filter(|[a, b, c]| a != b && b != c && a != c).map(triangle));
        }
    }
}
