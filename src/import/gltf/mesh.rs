//! glTF meshes: every primitive mode, with morph targets at their default weights.

use glam::{Vec2, Vec3};
use gltf::json::mesh::{Mode, Primitive, Semantic};
use gltf::json::validation::Checked;

use super::accessor::Elements;
use super::data::Data;
use super::draco::Draco;
use super::material::Mapping;
use super::skin::Pose;
use super::{get, valid};
use crate::scene::mesh::{Mesh, Smoothing, Triangle, strip};

/// The weights of the morph targets, and the pose of the skin.
type Shape<'a> = (&'a [f32], Option<&'a Pose>);

/// `left_out` is told of the attributes that cannot be used.
pub fn read(
    data: &Data,
    source: &gltf::json::Mesh,
    shape: Shape,
    mappings: &[Mapping],
    left_out: &mut Vec<String>,
) -> Result<Mesh, String> {
    let mut mesh = Mesh::default();
    for (number, primitive) in source.primitives.iter().enumerate() {
        let part = read_primitive(data, primitive, shape, mappings, left_out);
        mesh.append(part.map_err(|cause| format!("primitive {number}: {cause}"))?);
    }
    Ok(mesh)
}

fn read_primitive(
    data: &Data,
    primitive: &Primitive,
    (weights, pose): Shape,
    mappings: &[Mapping],
    left_out: &mut Vec<String>,
) -> Result<Mesh, String> {
    let mode = valid(&primitive.mode, "mode")?;
    if mode == Mode::Points {
        return Ok(Mesh::default());
    }
    let draco = Draco::decode(data, primitive)?;
    let attribute = |semantic: Semantic, widths: &[usize]| {
        let Some(&index) = primitive.attributes.get(&Checked::Valid(semantic.clone())) else {
            return Ok(None);
        };
        let accessor = get(&data.root.accessors, index, "accessor")?;
        match draco.as_ref().map_or(Ok(None), |draco| draco.attribute(&semantic, accessor, widths))? {
            None => Elements::open(data, index, widths).map(Some),
            decoded => Ok(decoded),
        }
    };
    let Some(positions) = attribute(Semantic::Positions, &[3])? else { return Ok(Mesh::default()) };
    let (mode, mut indices) = match (&draco, primitive.indices) {
        (Some(draco), _) => (Mode::Triangles, draco.indices()),
        (None, Some(indices)) => (mode, Elements::open(data, indices, &[1])?.indices().collect()),
        (None, None) => (mode, (0..positions.count as u32).collect()),
    };
    let used = Used::new(&mut indices, positions.count)?;

    let material = match primitive.material {
        Some(index) => get(&data.root.materials, index, "material").map(|_| index.value())?,
        None => mappings.len() - 1,
    };
    let mapping = mappings[material];
    let mut mesh = Mesh { positions: used.gather::<3, _>(&positions)?, ..Mesh::default() };
    // The shape does not depend on these.
    let mut optional = |semantic: Semantic, widths: &[usize]| {
        let elements = attribute(semantic.clone(), widths)?;
        let short = elements.as_ref().map(|elements| elements.count).filter(|&count| count < used.available);
        left_out.extend(short.map(|count| {
            format!(
                "{} has {count} elements for {} vertices, and is left out",
                semantic.to_string(),
                used.available
            )
        }));
        Ok::<_, String>(elements.filter(|_| short.is_none()))
    };
    if let Some(normals) = optional(Semantic::Normals, &[3])? {
        mesh.normals = used.gather::<3, _>(&normals)?;
    }
    if let Some(colors) = optional(Semantic::Colors(0), &[4, 3])? {
        mesh.colors = used.gather::<4, _>(&colors)?;
    }
    if let Some(uvs) = optional(Semantic::TexCoords(mapping.set), &[2])? {
        let uvs = used.gather::<2, Vec2>(&uvs)?;
        mesh.uvs = uvs.into_iter().map(|uv| mapping.transform.transform_point2(uv)).collect();
    }
    for (target, &weight) in
        primitive.targets.iter().flatten().zip(weights).filter(|(_, weight)| **weight != 0.0)
    {
        for (offsets, vectors) in
            [(target.positions, &mut mesh.positions), (target.normals, &mut mesh.normals)]
        {
            let Some(offsets) = offsets else { continue };
            let offsets = used.gather::<3, Vec3>(&Elements::open(data, offsets, &[3])?)?;
            vectors.iter_mut().zip(offsets).for_each(|(vector, offset)| *vector += weight * offset);
        }
    }
    if let Some(pose) = pose {
        let mut sets = Vec::new();
        while let Some((joints, weights)) = attribute(Semantic::Joints(sets.len() as u32), &[4])?
            .zip(attribute(Semantic::Weights(sets.len() as u32), &[4])?)
        {
            sets.push([used.gather::<4, _>(&joints)?, used.gather::<4, _>(&weights)?]);
        }
        pose.apply(&mut mesh, &sets)?;
    }
    assemble(&mut mesh, mode, &indices, material as u32);
    Ok(mesh)
}

/// The vertices that a primitive takes from its accessors.
struct Used {
    vertices: Vec<u32>,
    available: usize,
}

impl Used {
    /// Checks `indices`, and makes them count among the used vertices.
    fn new(indices: &mut [u32], available: usize) -> Result<Self, String> {
        if let Some(index) = indices.iter().find(|&&index| index as usize >= available) {
            return Err(format!("vertex {index} does not exist; the primitive has {available}"));
        }
        // As a rule all are used, and sorting would find nothing to leave out.
        if available <= indices.len() {
            return Ok(Self { vertices: (0..available as u32).collect(), available });
        }
        let mut vertices = indices.to_vec();
        vertices.sort_unstable();
        vertices.dedup();
        for index in indices {
            *index = vertices.partition_point(|vertex| vertex < index) as u32;
        }
        Ok(Self { vertices, available })
    }

    fn gather<const N: usize, V: From<[f32; N]>>(&self, elements: &Elements) -> Result<Vec<V>, String> {
        if elements.count < self.available {
            return Err(format!(
                "an attribute has {} elements for {} vertices",
                elements.count, self.available
            ));
        }
        let vector = |&vertex: &u32| elements.get::<N>(vertex as usize).map(|number| number as f32).into();
        Ok(self.vertices.iter().map(vector).collect())
    }
}

fn assemble(mesh: &mut Mesh, mode: Mode, indices: &[u32], material: u32) {
    let triangle = |corners| Triangle { corners, material, smoothing: Smoothing::Unsaid };
    match mode {
        Mode::Points => {}
        Mode::Lines => mesh.lines.extend(indices.as_chunks::<2>().0),
        Mode::LineStrip => mesh.lines.extend(indices.array_windows::<2>()),
        Mode::LineLoop => {
            mesh.lines.extend(indices.iter().zip(indices.iter().cycle().skip(1)).map(|(&a, &b)| [a, b]))
        }
        Mode::Triangles => mesh.triangles.extend(indices.as_chunks::<3>().0.iter().copied().map(triangle)),
        Mode::TriangleFan => {
            mesh.triangles.extend(indices.array_windows().map(|&[_, b, c]| triangle([indices[0], b, c])))
        }
        Mode::TriangleStrip => mesh.triangles.extend(strip(indices).map(triangle)),
    }
}
