//! `EXT_meshopt_compression` and `KHR_meshopt_compression`, which compress whole buffer views.
//! The second adds a newer bit stream and a filter for colours to the first.

use gltf::json::Buffer;
use gltf::json::buffer::View;
use meshoptimizer_rs::{Limits, Workspace, codec};
use serde::Deserialize;
use serde_json::{Map, Value};

use super::data::Data;

/// The bit streams spend at least two bits on one byte of each vertex in a block of 256.
const BEST_RATIO: usize = 1024;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Packed {
    buffer: usize,
    #[serde(default)]
    byte_offset: u64,
    byte_length: u64,
    byte_stride: usize,
    count: usize,
    mode: Mode,
    #[serde(default)]
    filter: Filter,
}

#[derive(Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Mode {
    Attributes,
    Triangles,
    Indices,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Filter {
    #[default]
    None,
    Octahedral,
    Quaternion,
    Exponential,
    Color,
}

fn either(extensions: &Map<String, Value>) -> Option<&Value> {
    extensions.get("KHR_meshopt_compression").or_else(|| extensions.get("EXT_meshopt_compression"))
}

pub fn extension(view: &View) -> Option<&Value> {
    either(&view.extensions.as_ref()?.others)
}

/// Whether the buffer is only for readers without the extension. Its file need not be there.
pub fn is_fallback(buffer: &Buffer) -> bool {
    buffer.extensions.as_ref().and_then(|all| either(&all.others)).is_some_and(|own| own["fallback"] == true)
}

pub fn unpack(data: &Data, extension: &Value) -> Result<Vec<u8>, String> {
    let packed = Packed::deserialize(extension).map_err(|cause| format!("meshopt compression: {cause}"))?;
    let source = data.bytes(packed.buffer, packed.byte_offset, packed.byte_length)?;
    let size = packed.count.saturating_mul(packed.byte_stride);
    if size / BEST_RATIO > source.len() {
        return Err(format!("{} bytes of meshopt data cannot hold {} elements", source.len(), packed.count));
    }
    data.hold(size as u64)?;
    decode(&packed, source).map_err(|cause| format!("damaged meshopt data: {cause}"))
}

fn decode(packed: &Packed, source: &[u8]) -> Result<Vec<u8>, meshoptimizer_rs::Error> {
    let Packed { count, byte_stride: stride, .. } = *packed;
    // The size has been held against Veduta's own limit.
    let workspace = &mut Workspace::new(Limits { max_bytes: usize::MAX, max_work: u64::MAX });
    let mut bytes = match packed.mode {
        Mode::Attributes => codec::decode_vertex_buffer(count, stride, source, workspace)?,
        Mode::Triangles => codec::decode_index_buffer(count, stride, source, workspace)?,
        Mode::Indices => codec::decode_index_sequence(count, stride, source, workspace)?,
    };
    match packed.filter {
        Filter::None => {}
        Filter::Octahedral => codec::decode_filter_oct(&mut bytes, count, stride, workspace)?,
        Filter::Quaternion => codec::decode_filter_quat(&mut bytes, count, stride, workspace)?,
        Filter::Exponential => codec::decode_filter_exp(&mut bytes, count, stride, workspace)?,
        Filter::Color => codec::decode_filter_color(&mut bytes, count, stride, workspace)?,
    }
    Ok(bytes)
}
