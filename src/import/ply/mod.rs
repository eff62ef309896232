//! PLY, as text and in both byte orders. [`header`] says what the file holds, [`body`] reads that
//! into tables, and [`mesh`] makes a surface of the tables that it knows.

mod body;
mod header;
mod mesh;

use std::collections::HashMap;
use std::path::Path;

use header::{Format, Header};

use super::source::{self, statements};
use super::{stem, texture};
use crate::scene::Content;
use crate::scene::material::{Material, Wrap};
use crate::scene::mesh::Dropped;
use crate::{Error, Result, Settings};

pub fn read(path: &Path, bytes: &[u8], settings: &Settings) -> Result<Content> {
    let fail = |cause: String| Error::input(path, cause);
    let (text, mut binary) = bytes.split_at(header::binary_start(bytes).unwrap_or(bytes.len()));
    let text = source::decode_with(path, text, settings)?;
    let mut lines = statements(&text);
    let header = Header::parse(path, &mut lines)?;

    let mut tables = HashMap::new();
    for element in &header.elements {
        let table = match header.format {
            Format::Text => body::read_text(path, element, &mut lines, text.len())?,
            format => body::read_binary(element, format, &mut binary).map_err(fail)?,
        };
        tables.entry(element.name.as_str()).or_insert(table);
    }
    let mut content = Content::default();
    if lines.next().is_some() || binary.iter().any(|&byte| byte != 0 && !byte.is_ascii_whitespace()) {
        content.warn(path, "it holds more than its header counts, and the rest is not read");
    }

    let mut table = |name| tables.remove(name).unwrap_or_default();
    let mut surface = mesh::vertices(&table("vertex")).map_err(fail)?;
    mesh::add_edges(&mut surface, &table("edge")).map_err(fail)?;
    mesh::add_strips(&mut surface, &table("tristrips")).map_err(fail)?;
    mesh::add_faces(&mut surface, &table("face"), header.textures.len()).map_err(fail)?;
    if surface.mesh.triangles.is_empty() && !surface.positions.is_empty() {
        content.warn(
            path,
            format!("its {} points have no faces, and points are not drawn", surface.positions.len()),
        );
    }

    let plain = if surface.mesh.colors.is_empty() { Material::default() } else { Material::white() };
    if !surface.mesh.uvs.is_empty() {
        add_textures(path, &header.textures, &plain, &mut content);
    }
    content.materials.resize(header.textures.len().max(1), plain);
    let mut dropped = Dropped::default();
    surface.finish(&stem(path), &mut content, &mut dropped);
    content.warn_dropped(path, dropped);
    Ok(content)
}

/// Adds one material for each image.
fn add_textures(path: &Path, files: &[String], plain: &Material, content: &mut Content) {
    let mut textures = texture::Files::default();
    for file in files {
        let material = match textures.load(path, file, Wrap::Repeat, content) {
            None => plain.clone(),
            texture => Material { texture, ..Material::white() },
        };
        content.add_material(material);
    }
}

#[cfg(test)]
mod tests {
    use glam::{Vec2, Vec4};

    use super::*;

    /// A square of two faces, with further properties and numbers for each vertex and face.
    fn square(vertex: (&str, &str), face: (&str, [&str; 2])) -> Content {
        let ((own, more), (face_own, [first, second])) = (vertex, face);
        let declare =
            |list: &str| list.split_terminator(',').map(|p| format!("property {p}\n")).collect::<String>();
        let text = format!(
            "ply\nformat ascii 1.0\nelement vertex 4\n{}{}element face 2\n{}{}end_header
            0 0 0 {more}\n1 0 0 {more}\n1 1 0 {more}\n0 1 0 {more}\n3 0 1 2 {first}\n3 0 2 3 {second}",
            declare("float x,float y,float z"),
            declare(own),
            declare("list uchar int vertex_indices"),
            declare(face_own),
        );
        read(Path::new("a.ply"), text.as_bytes(), &Settings::default()).unwrap()
    }

    #[test]
    fn colours_of_any_type_become_linear() {
        for vertex in [
            ("uchar red,uchar green,uchar blue", "255 188 0"),
            ("uchar blue,uchar green,uchar red,uchar alpha", "0 188 255 0"),
            ("ushort red,ushort green,ushort blue", "65535 48316 0"),
            ("float r,float g,float b", "1 0.7373 0"),
            ("float diffuse_red,float diffuse_green,float diffuse_blue", "255 188 0"),
        ] {
            let content = square(vertex, ("", [""; 2]));
            let color = content.objects[0].mesh.colors[2] * content.materials[0].color;
            assert!(color.abs_diff_eq(Vec4::new(1.0, 0.503, 0.0, 1.0), 1e-3), "{vertex:?}: {color}");
        }
    }

    #[test]
    fn faces_keep_their_own_colours_and_texture_coordinates() {
        let properties = "uchar red,uchar green,uchar blue,list uchar float texcoord";
        let content = square(("", ""), (properties, ["255 0 0 6 0 0 1 0 1 1", "0 0 255 6 0.5 0.25 1 1 0 1"]));
        let mesh = &content.objects[0].mesh;
        let first_corners = [0, 1].map(|face| mesh.triangles[face].corners[0] as usize);
        assert_eq!(first_corners.map(|corner| mesh.colors[corner].z), [0.0, 1.0]);
        assert_eq!(first_corners.map(|corner| mesh.uvs[corner]), [Vec2::Y, Vec2::new(0.5, 0.75)]);
    }
}
