//! glTF 2.0, as `.gltf` and `.glb`.
//!
//! The `gltf` crate parses the JSON. Its own readers trust the file's indices and counts, and
//! know no quantised attributes, so [`data`] and [`accessor`] read the buffers instead.

mod accessor;
mod cameras_and_lights;
mod data;
mod draco;
mod material;
mod mesh;
mod meshopt;
mod nodes;
mod schema;
mod skin;
#[cfg(test)]
mod tests;
mod totals;

use std::collections::HashSet;
use std::path::Path;

use gltf::json::Index;
use gltf::json::validation::Checked;
use schema::{Node, Preamble, Root};

use super::settings::SCENE;
use super::{json, source};
use crate::scene::Content;
use crate::{Error, Result, Settings};

/// The beginnings of the names of extensions that a file may require. They are read, or change
/// only shading and motion that Veduta does not show, or cost only a texture, with a warning.
const ACCEPTED_EXTENSIONS: [&str; 13] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_",
    "KHR_animation_pointer",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_node_visibility",
    "KHR_texture_",
    "KHR_xmp",
    "MSFT_texture_dds",
];

pub fn read(path: &Path, bytes: &[u8], settings: &Settings) -> Result<Content> {
    let fail = |cause: String| Error::input(path, cause);
    let (text, binary) =
        if bytes.starts_with(b"glTF") { split_glb(bytes).map_err(fail)? } else { (bytes, &[][..]) };
    let text = source::decode_with(path, text, settings)?;
    let root: Root = json::forgiving(path, &text, |json| {
        check_support(&json.whole()?).map_err(fail)?;
        json.whole()
    })?;

    let mut content = Content::default();
    content.warnings.extend(text.warning(path));
    let tops = top_nodes(path, &root, settings.get(&SCENE), &mut content).map_err(fail)?;
    totals::check(&root, &tops).map_err(fail)?;
    let data = data::Data::load(path, &root, binary, &mut content).map_err(fail)?;
    let mappings = material::load(path, &data, &mut content).map_err(fail)?;
    nodes::place(path, &data, &tops, &mappings, &mut content).map_err(fail)?;
    Ok(content)
}

/// The JSON chunk, and the binary chunk or nothing.
fn split_glb(bytes: &[u8]) -> Result<(&[u8], &[u8]), String> {
    let word = |at: usize| bytes.get(at..)?.first_chunk().map(|&word| u32::from_le_bytes(word) as usize);
    if let Some(version) = word(4).filter(|&version| version != 2) {
        return Err(format!("GLB version {version} is not read; convert the file to glTF 2.0"));
    }
    if let Some(stated) = word(8).filter(|&stated| stated > bytes.len()) {
        return Err(format!("the header promises {stated} bytes, but the file has {}", bytes.len()));
    }
    // A chunk is its length, its type, and its data.
    let chunk = |at: usize, kind: &[u8]| {
        let Some(data) = bytes.get(at + 4..).and_then(|rest| rest.strip_prefix(kind)) else {
            return Ok(None);
        };
        let length = word(at).unwrap_or_default();
        let past_the_end = || format!("a chunk promises {length} bytes, but only {} follow", data.len());
        data.get(..length).map(Some).ok_or_else(past_the_end)
    };
    let json = chunk(12, b"JSON")?.ok_or("the GLB file does not start with a JSON chunk")?;
    Ok((json, chunk(20 + json.len(), b"BIN\0")?.unwrap_or_default()))
}

fn check_support(preamble: &Preamble) -> Result<(), String> {
    if !preamble.asset.version.starts_with('2') {
        return Err(format!("glTF {} is not read; convert it to 2.0", preamble.asset.version));
    }
    let is_accepted = |name: &str| ACCEPTED_EXTENSIONS.iter().any(|accepted| name.starts_with(accepted));
    match preamble.extensions_required.iter().find(|name| !is_accepted(name)) {
        Some(name) => Err(format!(
            "it requires the extension {name}, which Veduta does not read; export it again without that \
             extension, or convert it to plain glTF or OBJ with a program that opens it, such as Blender"
        )),
        None => Ok(()),
    }
}

/// The nodes of the `wanted` scene, or else of the file's own choice.
fn top_nodes(
    path: &Path,
    root: &Root,
    wanted: Option<String>,
    content: &mut Content,
) -> Result<Vec<Index<Node>>, String> {
    if root.scenes.is_empty() {
        let children: HashSet<_> = root.nodes.iter().flat_map(|node| &node.children).collect();
        return Ok((0..root.nodes.len() as u32)
            .map(Index::new)
            .filter(|node| !children.contains(node))
            .collect());
    }
    let own_choice = root.scene.unwrap_or(Index::new(0));
    let names = root.scenes.iter().enumerate().map(|(number, scene)| match scene.name.as_str() {
        "" => number.to_string(),
        name => format!("{number} `{name}`"),
    });
    let names = names.collect::<Vec<_>>().join(", ");
    let Some(wanted) = wanted else {
        if root.scenes.len() > 1 {
            content.warn(path, format!("scene {own_choice} is drawn; import.scene chooses from {names}"));
        }
        return Ok(get(&root.scenes, own_choice, "scene")?.nodes.clone());
    };
    let by_name = root.scenes.iter().find(|scene| scene.name == wanted);
    match (by_name.or_else(|| root.scenes.get(wanted.parse::<usize>().ok()?)), &root.scenes[..]) {
        (Some(scene), _) => Ok(scene.nodes.clone()),
        // The setting holds for all files of a picture, and may be meant for another one.
        (None, [only]) => {
            content.warn(path, format!("there is no scene `{wanted}`, so its only scene is drawn"));
            Ok(only.nodes.clone())
        }
        (None, _) => Err(format!("there is no scene `{wanted}`; import.scene chooses from {names}")),
    }
}

/// Follows an index of the file.
fn get<'a, T>(list: &'a [T], index: Index<T>, what: &str) -> Result<&'a T, String> {
    list.get(index.value()).ok_or_else(|| format!("{what} {index} does not exist"))
}

fn valid<T: Copy>(checked: &Checked<T>, what: &str) -> Result<T, String> {
    match checked {
        Checked::Valid(value) => Ok(*value),
        Checked::Invalid => Err(format!("the {what} is not one that glTF defines")),
    }
}

/// A count of the file. One that this machine cannot hold is past every limit.
fn size(count: u64) -> usize {
    usize::try_from(count).unwrap_or(usize::MAX)
}
