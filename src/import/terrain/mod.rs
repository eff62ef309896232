//! Stands a city on its terrain, and scales the terrain's heights (§2 of Döllner and Walther,
//! "Real-Time Expressive Rendering of City Models"). It runs once all files are loaded, since
//! they share one terrain. It leaves alone any model whose materials have no roles.

mod raster;
mod reprojected;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3, Vec3Swizzles, dvec2};
use rayon::prelude::*;

use super::city::origin::Origin;
use crate::geometry::polygon::{sides, signed_area};
use crate::geometry::roof::plan::{clip, extent};
use crate::import::settings::{TERRAIN, TERRAIN_HEIGHT, TERRAIN_SCALE};
use crate::scene::material::{Material, Role};
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::scene::object::Object;
use crate::scene::{Content, palette};
use crate::{Error, Result};
use raster::Raster;

/// The fewest and the most cells on a side of the terrain's mesh.
const CELLS: [f64; 2] = [16.0, 400.0];
/// How far the terrain reaches beyond the city, as a share of the city's longer side.
const MARGIN: f64 = 0.05;
/// Vertices within this many metres of an object's ground are its feet.
const FOOT: f64 = 0.01;

/// How an object of a city relates to the ground.
#[derive(Clone, Copy, PartialEq)]
enum Placement {
    IsGround,
    /// Roads, water and greens.
    Lies,
    Stands,
}

fn placement(object: &Object, materials: &[Material]) -> Option<Placement> {
    if object.mesh.triangles.is_empty() {
        // The kerbs of the streets.
        return (materials.get(object.first_material as usize)?.role == Some(Role::Road))
            .then_some(Placement::Lies);
    }
    let mut roles =
        object.mesh.triangles.iter().map(|t| materials[(object.first_material + t.material) as usize].role);
    match roles.clone().next()?? {
        _ if object.building.is_some() => Some(Placement::Stands),
        _ if roles.clone().all(|role| role == Some(Role::Ground)) => Some(Placement::IsGround),
        _ if roles.all(|role| matches!(role, Some(Role::Road | Role::Water | Role::Green))) => {
            Some(Placement::Lies)
        }
        _ => Some(Placement::Stands),
    }
}

pub fn apply(content: &mut Content, origin: &Origin) -> Result<()> {
    let settings = &content.shot.settings;
    let (scale, white) = (settings.get(&TERRAIN_SCALE), settings.get(&TERRAIN_HEIGHT));
    let source = settings.get(&TERRAIN);
    let Some(path) = source.file() else {
        if scale != 1.0 {
            scale_relief(content, scale);
        }
        return Ok(());
    };
    let [min, max] = extent(content.objects.iter().flat_map(points).map(|point| point.xz()));
    let margin = (MARGIN * (max - min).max_element()).max(1.0);
    let area = [min - margin, max + margin];
    let source = reprojected::read(path, origin, area, white, content)?;
    let (first, last) = (source.first - source.step, source.last() + source.step);
    if first.cmpgt(max).any() || last.cmplt(min).any() {
        return Err(Error::input(
            path,
            "lies beside the city; if it is in another coordinate system, name that in city.terrain_crs",
        ));
    }
    if first.cmpgt(min).any() || last.cmplt(max).any() {
        content.warn(path, "covers only a part of the city, so the heights at its edge are continued");
    }
    stand_on(content, &resample(&source, area, scale));
    content.sources.push(path.into());
    Ok(())
}

/// The object's vertices in the world.
fn points(object: &Object) -> impl Iterator<Item = DVec3> {
    object.mesh.positions.iter().map(|position| object.transform.transform_point3(position.as_dvec3()))
}

/// Scales the heights that the data came with, from the lowest ground up.
fn scale_relief(content: &mut Content, scale: f64) {
    let Content { objects, materials, .. } = content;
    let city = objects.iter().filter(|object| placement(object, materials).is_some());
    let lowest = city.map(|object| object.transform.translation.y).fold(f64::INFINITY, f64::min);
    for object in objects {
        let Some(placement) = placement(object, materials) else { continue };
        object.transform.translation.y = lowest + scale * (object.transform.translation.y - lowest);
        let positions = &object.mesh.positions;
        // The centimetres between flat layers are not relief.
        if placement != Placement::Stands && positions.iter().any(|position| position.y != positions[0].y) {
            Arc::make_mut(&mut object.mesh)
                .positions
                .iter_mut()
                .for_each(|position| position.y *= scale as f32);
        }
    }
}

/// The heights over `area`, scaled from the lowest up.
fn resample(source: &Raster, [min, max]: [DVec2; 2], scale: f64) -> Raster {
    let cells = ((max - min) / source.step).round().clamp(DVec2::splat(CELLS[0]), DVec2::splat(CELLS[1]));
    let (step, columns, rows) = ((max - min) / cells, cells.x as usize + 1, cells.y as usize + 1);
    let place = |node: usize| min + step * dvec2((node % columns) as f64, (node / columns) as f64);
    let heights: Vec<f64> = (0..columns * rows).map(|node| source.height_at(place(node))).collect();
    let lowest = heights.iter().copied().fold(f64::INFINITY, f64::min);
    let heights = heights.iter().map(|height| (lowest + scale * (height - lowest)) as f32).collect();
    Raster { columns, heights, first: min, step }
}

/// The terrain takes the place of any ground that the data has.
fn stand_on(content: &mut Content, terrain: &Raster) {
    let Content { objects, materials, .. } = content;
    objects.retain(|object| placement(object, materials) != Some(Placement::IsGround));
    objects.par_iter_mut().for_each(|object| match placement(object, materials) {
        Some(Placement::Stands) => stand(object, terrain),
        Some(_) => drape(object, terrain),
        None => {}
    });
    let ground = content.add_material(palette::materials().swap_remove(Role::Ground as usize));
    content.add_object("terrain", surface(terrain, ground)).transform = terrain_transform(terrain);
}

/// Meshes that follow the terrain are relative to its first node.
fn terrain_transform(terrain: &Raster) -> DAffine3 {
    DAffine3::from_translation(DVec3::new(terrain.first.x, 0.0, terrain.first.y))
}

fn surface(terrain: &Raster, material: u32) -> Mesh {
    let columns = terrain.columns as u32;
    let mut mesh = Mesh::default();
    for (node, &height) in (0..).zip(&terrain.heights) {
        let place = (terrain.step * dvec2(f64::from(node % columns), f64::from(node / columns))).as_vec2();
        mesh.add_vertex(glam::vec3(place.x, height, place.y));
        if node % columns > 0 && node >= columns {
            let first = node - columns - 1;
            let halves = [[first, node - 1, node], [first, node, first + 1]];
            mesh.triangles.extend(halves.map(|corners| Triangle {
                corners,
                material,
                smoothing: Smoothing::Unsaid,
            }));
        }
    }
    mesh
}

/// Lifts the object to the middle height under its walls, and lengthens them down to the lowest.
fn stand(object: &mut Object, terrain: &Raster) {
    let ground = object.transform.translation;
    let points: Vec<DVec3> = points(object).collect();
    let is_foot = |vertex: u32| points[vertex as usize].y < ground.y + FOOT;
    let edges = object.mesh.triangles.iter().flat_map(|triangle| sides(&triangle.corners));
    let samples = edges.filter(|&(a, b)| is_foot(a) && is_foot(b)).flat_map(|(a, b)| {
        let [a, b] = [a, b].map(|end| points[end as usize].xz());
        let steps = (4.0 * ((b - a) / terrain.step).length()).ceil().max(1.0);
        (0..=steps as u32).map(move |step| terrain.height_at(a.lerp(b, f64::from(step) / steps)))
    });
    let range = samples.map(|height| [height; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
    let [lowest, highest] = range.unwrap_or([terrain.height_at(ground.xz()); 2]);
    object.transform.translation.y = lowest.midpoint(highest);
    if highest - lowest > FOOT {
        let down =
            object.transform.inverse().transform_vector3(DVec3::Y * (lowest - highest) / 2.0).as_vec3();
        let positions = Arc::make_mut(&mut object.mesh).positions.iter_mut().zip(0..);
        positions.filter(|&(_, vertex)| is_foot(vertex)).for_each(|(position, _)| *position += down);
    }
}

/// Cuts the object along the terrain's edges, so that each piece lies just above one triangle.
fn drape(object: &mut Object, terrain: &Raster) {
    let points: Vec<DVec3> = points(object).collect();
    let mut mesh = Mesh { hides_borders: object.mesh.hides_borders, ..Mesh::default() };
    for line in &object.mesh.lines {
        let [from, to] = line.map(|end| points[end as usize]);
        let (lift, steps) = (
            from.y - object.transform.translation.y,
            (3.0 * ((to - from).xz() / terrain.step).length()).ceil().max(1.0),
        );
        for step in 0..=steps as u32 {
            let place = from.lerp(to, f64::from(step) / steps).xz();
            let vertex = mesh
                .add_vertex((place - terrain.first).extend(terrain.height_at(place) + lift).xzy().as_vec3());
            mesh.lines.extend((step > 0).then(|| [vertex - 1, vertex]));
        }
    }
    for triangle in &object.mesh.triangles {
        let corners = triangle.corners.map(|corner| points[corner as usize]);
        let lift = (corners[0].y - object.transform.translation.y).clamp(0.03, 0.15);
        let in_cells = corners.map(|corner| (corner.xz() - terrain.first) / terrain.step);
        for piece in pieces(&in_cells).filter(|piece| signed_area(piece).abs() > 1e-9) {
            let first = mesh.positions.len() as u32;
            mesh.positions.extend(piece.iter().map(|point| point * terrain.step).map(|place| {
                DVec3::new(place.x, terrain.height_at(terrain.first + place) + lift, place.y).as_vec3()
            }));
            let fan = (first + 2..mesh.positions.len() as u32).map(|last| [first, last - 1, last]);
            mesh.triangles.extend(fan.map(|corners| Triangle { corners, ..*triangle }));
        }
    }
    mesh.drop_faulty(&mut Default::default());
    (object.mesh, object.transform) = (Arc::new(mesh), terrain_transform(terrain));
}

/// Cuts a convex polygon at whole values of x, of y, and of x − y.
fn pieces(polygon: &[DVec2]) -> impl Iterator<Item = Vec<DVec2>> {
    fn strips(polygon: Vec<DVec2>, across: DVec2) -> impl Iterator<Item = Vec<DVec2>> {
        let [min, max] = extent(polygon.iter().map(|point| DVec2::splat(point.dot(across))));
        let on_line = move |value: i32| across * f64::from(value) / across.length_squared();
        (min.x.floor() as i32..max.x.ceil() as i32)
            .map(move |strip| clip(&clip(&polygon, on_line(strip), across), on_line(strip + 1), -across))
    }
    let cells = strips(polygon.to_vec(), DVec2::Y).flat_map(|row| strips(row, DVec2::X));
    cells.flat_map(|cell| strips(cell, dvec2(1.0, -1.0)))
}
