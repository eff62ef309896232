//! Makes a surface of PLY's `vertex`, `face`, `tristrips` and `edge` elements.

use glam::{DVec3, Vec2, Vec3, Vec4};

use super::body::{Column, Table};
use super::header::Type;
use crate::base::color;
use crate::base::limits;
use crate::import::surface::Surface;
use crate::scene::mesh::{Smoothing, strip};

const CORNERS: [&str; 2] = ["vertex_indices", "vertex_index"];

pub fn vertices(table: &Table) -> Result<Surface, String> {
    let vectors = |columns: [&Column; 3]| -> Vec<DVec3> {
        (0..table.rows).map(|row| columns.map(|column| column.numbers[row]).into()).collect()
    };
    let positions = table.scalars(&[["x", "y", "z"]]).ok_or("there is no `vertex` with `x`, `y` and `z`")?;
    let mut surface = Surface::new(vectors(positions));
    if let Some(normals) = table.scalars(&[["nx", "ny", "nz"], ["normal_x", "normal_y", "normal_z"]]) {
        surface.mesh.normals = vectors(normals).into_iter().map(DVec3::as_vec3).collect();
    }
    if let Some([u, v]) = table.scalars(&[["s", "t"], ["u", "v"], ["texture_u", "texture_v"]]) {
        surface.mesh.uvs = u.numbers.iter().zip(&v.numbers).map(|(&u, &v)| uv([u, v])).collect();
    }
    surface.mesh.colors = colors(table);
    Ok(surface)
}

/// PLY counts v from the image's bottom.
fn uv([u, v]: [f64; 2]) -> Vec2 {
    Vec2::new(u as f32, 1.0 - v as f32)
}

/// One colour for each row, or none. Alpha is left out, since many programs write 0 for opaque.
fn colors(table: &Table) -> Vec<Vec4> {
    let names = [["red", "green", "blue"], ["r", "g", "b"], ["diffuse_red", "diffuse_green", "diffuse_blue"]];
    let Some(columns) = table.scalars(&names) else { return Vec::new() };
    let brightest = columns.iter().flat_map(|column| &column.numbers).fold(0.0, |a: f64, &b| a.max(b));
    let white = match columns[0].property.kind {
        Type::F32 | Type::F64 if brightest <= 2.0 => 1.0,
        _ if brightest <= 255.0 => 255.0,
        _ => 65_535.0,
    };
    let linear = |row: usize| columns.map(|column| color::decode((column.numbers[row] / white) as f32));
    (0..table.rows).map(|row| Vec3::from(linear(row)).extend(1.0)).collect()
}

/// Checks that `number` is one of `count` vertices.
fn vertex(number: f64, count: usize) -> Result<u32, String> {
    match number >= 0.0 && number < count as f64 && number.fract() == 0.0 {
        true => Ok(number as u32),
        false => Err(format!("vertex {number} does not exist; the file has {count}, counted from 0")),
    }
}

/// `textures` is the number of images that a face's `texnumber` chooses from.
pub fn add_faces(surface: &mut Surface, table: &Table, textures: usize) -> Result<(), String> {
    if table.rows == 0 {
        return Ok(());
    }
    let lists = table.lists(&CORNERS).ok_or("its faces have no list of `vertex_indices`")?;
    limits::check("triangles", lists.numbers.len().saturating_sub(2 * table.rows), limits::TRIANGLES)?;
    let count = surface.positions.len();
    // Where both have colours, those of the vertices are the finer ones.
    let colors = if surface.mesh.colors.is_empty() { colors(table) } else { Vec::new() };
    if !colors.is_empty() {
        surface.mesh.colors.resize(count, Vec4::ONE);
    }
    let uvs = table.lists(&["texcoord"]);
    if uvs.is_some() {
        surface.mesh.uvs.resize(count, Vec2::ZERO);
    }
    let images = table.scalars(&[["texnumber"]]);

    let mut corners = Vec::new();
    let mut add = |row: usize| {
        let own_uvs = uvs.map_or(&[][..], |uvs| uvs.list(row).as_chunks::<2>().0);
        corners.clear();
        for (place, &number) in lists.list(row).iter().enumerate() {
            let mut corner = vertex(number, count)?;
            if !colors.is_empty() || !own_uvs.is_empty() {
                corner = surface.duplicate(corner);
            }
            if let Some(&color) = colors.get(row) {
                surface.mesh.colors[corner as usize] = color;
            }
            if let Some(&own) = own_uvs.get(place) {
                surface.mesh.uvs[corner as usize] = uv(own);
            }
            corners.push(corner);
        }
        let image = images.map(|[images]| images.numbers[row] as usize).filter(|&image| image < textures);
        surface.add_polygon(&corners, image.unwrap_or(0) as u32, Smoothing::Unsaid)
    };
    (0..table.rows).try_for_each(|row| add(row).map_err(|cause| format!("face {row}: {cause}")))
}

/// Triangle strips, which −1 separates.
pub fn add_strips(surface: &mut Surface, table: &Table) -> Result<(), String> {
    let Some(lists) = table.lists(&CORNERS) else { return Ok(()) };
    limits::check("triangles", lists.numbers.len(), limits::TRIANGLES)?;
    for run in (0..table.rows).flat_map(|row| lists.list(row).split(|&number| number == -1.0)) {
        let run = run.iter().map(|&number| vertex(number, surface.positions.len()));
        let run = run.collect::<Result<Vec<_>, _>>()?;
        strip(&run).try_for_each(|corners| surface.add_polygon(&corners, 0, Smoothing::Unsaid))?;
    }
    Ok(())
}

pub fn add_edges(surface: &mut Surface, table: &Table) -> Result<(), String> {
    let Some([from, to]) = table.scalars(&[["vertex1", "vertex2"]]) else { return Ok(()) };
    let count = surface.positions.len();
    for (&from, &to) in from.numbers.iter().zip(&to.numbers) {
        surface.mesh.lines.push([vertex(from, count)?, vertex(to, count)?]);
    }
    Ok(())
}
