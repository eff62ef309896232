//! glTF 2.0, as `.gltf` and `.glb`.
//!
//! The `gltf` crate parses the JSON. Its own readers trust the file's indices and counts, and
//! know no quantised attributes, so [`data`] reads the buffers instead.

mod data;
mod material;
mod mesh;
mod nodes;

use std::path::Path;

use gltf::json::root::Get;
use gltf::json::validation::Checked;
use gltf::json::{Index, Root};

use super::source;
use crate::scene::Content;
use crate::{Error, Result};

/// Required extensions that are read, or that change only shading which Veduta does not do.
const READ_EXTENSIONS: [&str; 6] = [
    "KHR_lights_punctual",
    "KHR_materials_",
    "KHR_mesh_quantization",
    "KHR_texture_transform",
    "KHR_xmp",
    "EXT_mesh_gpu_instancing",
];

pub fn read(path: &Path, bytes: &[u8]) -> Result<Content> {
    let fail = |cause: String| Error::input(path, cause);
    let glb = bytes.starts_with(b"glTF").then(|| split_glb(bytes)).transpose().map_err(fail)?;
    let text = source::decode(path, glb.as_ref().map_or(bytes, |glb| &glb.json))?;
    let root: Root = super::parse_json(path, &text)?;
    check_support(&root).map_err(fail)?;

    let mut content = Content::default();
    content.warnings.extend(text.warning(path));
    let binary = glb.as_ref().and_then(|glb| glb.bin.as_deref());
    let data = data::Data::load(path, &root, binary, &mut content).map_err(fail)?;
    let mappings = material::load(path, &data, &mut content).map_err(fail)?;
    let transforms: nodes::Transforms = super::parse_json(path, &text)?;
    nodes::place(path, &data, &transforms, &mappings, &mut content).map_err(fail)?;
    Ok(content)
}

fn split_glb(bytes: &[u8]) -> Result<gltf::Glb<'_>, String> {
    let stated =
        bytes.get(8..12).map_or(0, |length| bytemuck::pod_read_unaligned::<u32>(length).to_le() as usize);
    if stated < 20 || stated > bytes.len() {
        return Err(format!("the header promises {stated} bytes, but the file has {}", bytes.len()));
    }
    gltf::Glb::from_slice(&bytes[..stated]).map_err(|cause| format!("damaged GLB container: {cause}"))
}

fn check_support(root: &Root) -> Result<(), String> {
    if !root.asset.version.starts_with('2') {
        return Err(format!("glTF {} is not read; convert it to 2.0", root.asset.version));
    }
    match root
        .extensions_required
        .iter()
        .find(|name| !READ_EXTENSIONS.iter().any(|read| name.starts_with(read)))
    {
        Some(name) => Err(format!(
            "it requires the extension {name}, which Veduta does not read; import the file into Blender and \
             export it as glTF without compression"
        )),
        None => Ok(()),
    }
}

/// Follows an index of the file.
fn get<'a, T>(root: &'a Root, index: Index<T>, what: &str) -> Result<&'a T, String>
where
    Root: Get<T>,
{
    root.get(index).ok_or_else(|| format!("{what} {index} does not exist"))
}

fn valid<T: Copy>(checked: &Checked<T>, what: &str) -> Result<T, String> {
    match checked {
        Checked::Valid(value) => Ok(*value),
        Checked::Invalid => Err(format!("the {what} is not one that glTF defines")),
    }
}

/// The index that an extension's JSON holds at `pointer`.
fn index_at<T>(json: &serde_json::Value, pointer: &str) -> Option<Index<T>> {
    Some(Index::new(json.pointer(pointer)?.as_u64()?.try_into().unwrap_or(u32::MAX)))
}
