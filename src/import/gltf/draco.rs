//! `KHR_draco_mesh_compression`, which replaces a primitive's indices and some of its attributes.

use draco_core::{DataType, DecodeLimits, DecoderBuffer, MeshDecoder, PointIndex};
use gltf::json::Accessor;
use gltf::json::accessor::ComponentType;
use gltf::json::mesh::{Primitive, Semantic};
use serde_json::Value;

use super::accessor::{Elements, Format, check_width};
use super::data::Data;
use super::schema::index_at;
use super::totals;

/// More than a vertex with every attribute of glTF takes.
const VERTEX_BYTES: u64 = 256;

pub struct Draco<'a> {
    mesh: draco_core::Mesh,
    /// The attributes' numbers in the stream, by their names in glTF.
    numbers: &'a Value,
}

impl<'a> Draco<'a> {
    /// Decodes the primitive, if it is compressed.
    pub fn decode(data: &Data, primitive: &'a Primitive) -> Result<Option<Self>, String> {
        let extension =
            primitive.extensions.as_ref().and_then(|all| all.others.get("KHR_draco_mesh_compression"));
        let Some(extension) = extension else { return Ok(None) };
        let bytes =
            data.view(index_at(extension, "/bufferView").ok_or("its Draco data has no buffer view")?)?;

        // The stream has counts of its own. Those in the JSON were held against the limits, so
        // the stream may not promise much more.
        let faces = 2 * totals::triangles(data.root, primitive) as u64 + 64;
        let limits = DecodeLimits::default()
            .with_max_faces(faces)
            .with_max_points(3 * faces)
            .with_max_decoded_bytes(3 * faces * VERTEX_BYTES);
        let mut mesh = draco_core::Mesh::new();
        MeshDecoder::new()
            .decode(&mut DecoderBuffer::new(bytes).with_limits(limits), &mut mesh)
            .map_err(|cause| format!("damaged Draco data: {cause}"))?;
        Ok(Some(Self { mesh, numbers: &extension["attributes"] }))
    }

    pub fn indices(&self) -> Vec<u32> {
        self.mesh.faces().iter().flatten().map(|point| point.0).collect()
    }

    /// The attribute that `accessor` describes, if the stream has it.
    pub fn attribute(
        &self,
        semantic: &Semantic,
        accessor: &Accessor,
        widths: &[usize],
    ) -> Result<Option<Elements<'static>>, String> {
        let name = semantic.to_string();
        let Some(number) = self.numbers[&name].as_u64() else { return Ok(None) };
        let damaged = || format!("damaged Draco data: it has no valid {name}");
        let attribute = self.mesh.attribute_by_unique_id(number as u32).ok_or_else(damaged)?;
        let component = match attribute.data_type() {
            DataType::Int8 => ComponentType::I8,
            DataType::Uint8 => ComponentType::U8,
            DataType::Int16 => ComponentType::I16,
            DataType::Uint16 => ComponentType::U16,
            DataType::Uint32 => ComponentType::U32,
            DataType::Float32 => ComponentType::F32,
            _ => return Err(damaged()),
        };
        let format =
            Format { component, width: attribute.num_components().into(), normalized: accessor.normalized };
        check_width(format.width, widths).map_err(|cause| format!("{name}: {cause}"))?;

        // Points that agree in this attribute share one stored value.
        let mut bytes = Vec::new();
        for point in 0..self.mesh.num_points() as u32 {
            let start =
                attribute.mapped_index(PointIndex(point)).0 as usize * attribute.byte_stride() as usize;
            bytes.extend(attribute.buffer().data().get(start..start + format.size()).ok_or_else(damaged)?);
        }
        Ok(Some(Elements::packed(bytes, format)))
    }
}
