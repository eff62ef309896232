//! Reads the boundaries of any geometry type as polygons with a role.

use glam::{DAffine3, DMat4, DVec3};
use serde_json::Value;

use super::hierarchy::Member;
use super::schema::{Geometry, GeometryType, SemanticSurface, Templates};
use crate::Result;
use crate::geometry::polygon;
use crate::import::city::surfaces::{Surface, role_of_surface};
use crate::import::json::Json;
use crate::scene::material::Role;

/// The vertex numbers of an outline, and then of its holes.
type Rings = Vec<Vec<usize>>;

/// A file's geometry templates.
pub struct Library<'a> {
    templates: Vec<(&'a Geometry<'a>, Vec<Surface>)>,
    /// About how many triangles each has.
    sizes: Vec<usize>,
}

impl<'a> Library<'a> {
    pub fn new(json: Json<'a>, file: Option<&'a Templates<'a>>) -> Result<Self> {
        let mut library = Self { templates: Vec::new(), sizes: Vec::new() };
        let Some(file) = file else { return Ok(library) };
        for (number, geometry) in file.templates.iter().enumerate() {
            let own = surfaces(json, geometry, &format!("template {number}"), |i| vertex(&file.vertices, i))?;
            library.sizes.push(own.iter().map(|surface| surface.points.len().saturating_sub(2)).sum());
            library.templates.push((geometry, own));
        }
        Ok(library)
    }

    /// The template that `geometry` is an instance of, or else itself.
    pub fn source_of<'b>(&'b self, geometry: &'b Geometry<'b>) -> Result<&'b Geometry<'b>, String> {
        if geometry.r#type != GeometryType::GeometryInstance {
            return Ok(geometry);
        }
        let number = geometry.template.ok_or("an instance names no `template`")?;
        let template = self.templates.get(number).map(|&(template, _)| template);
        template
            .ok_or_else(|| format!("there is no template {number}; the file has {}", self.templates.len()))
    }

    /// The triangles that `geometry` copies from a template.
    pub fn triangles(&self, geometry: &Geometry) -> usize {
        geometry.template.and_then(|number| self.sizes.get(number).copied()).unwrap_or(0)
    }

    pub fn surfaces(&self, json: Json, member: &Member, geometry: &Geometry) -> Result<Vec<Surface>> {
        let Some(number) = geometry.template.filter(|_| geometry.r#type == GeometryType::GeometryInstance)
        else {
            return surfaces(json, geometry, member.id, |number| member.vertex(number));
        };
        let [anchor] = json.parse(geometry.boundaries)?;
        let anchor = member.vertex(anchor);
        let anchor =
            anchor.map_err(|cause| json.error(geometry.boundaries, format!("`{}`: {cause}", member.id)))?;
        let matrix =
            geometry.matrix.as_ref().map_or(DMat4::IDENTITY, |rows| DMat4::from_cols_array(rows).transpose());
        let transform = DAffine3::from_translation(anchor) * DAffine3::from_mat4(matrix);
        let mut copies = self.templates[number].1.clone();
        copies.iter_mut().for_each(|surface| surface.transform(transform));
        Ok(copies)
    }
}

pub fn vertex(vertices: &[[f64; 3]], number: usize) -> Result<DVec3, String> {
    let vertex = vertices.get(number).copied().map(DVec3::from);
    vertex.ok_or_else(|| format!("there is no vertex {number}; the list has {}", vertices.len()))
}

fn surfaces(
    json: Json,
    geometry: &Geometry,
    owner: &str,
    vertex: impl Fn(usize) -> Result<DVec3, String>,
) -> Result<Vec<Surface>> {
    let fault = |cause| json.error(geometry.boundaries, format!("`{owner}`: {cause}"));
    let (mut kinds, mut values) = (Vec::<Option<SemanticSurface>>::new(), Value::Null);
    if let Some(semantics) = &geometry.semantics {
        kinds = json.parse(semantics.surfaces)?;
        values = semantics.values.map_or(Ok(Value::Null), |values| json.parse(values))?;
    }
    let mut surfaces = Vec::new();
    let mut add_shell = |shell: &[Rings], values: &Value| -> Result<(), String> {
        for (number, rings) in shell.iter().enumerate() {
            let kind = values[number].as_u64().map(|kind| {
                kinds.get(kind as usize).ok_or_else(|| format!("there is no semantic surface {kind}"))
            });
            let role = kind.transpose()?.and_then(|kind| role_of_surface(kind.as_ref()?.r#type.as_ref()?));
            surfaces.push(surface(rings, role, &vertex)?);
        }
        Ok(())
    };
    let mut add_solid = |shells: &[Vec<Rings>], values: &Value| {
        shells.iter().enumerate().try_for_each(|(number, shell)| add_shell(shell, &values[number]))
    };
    match geometry.r#type {
        GeometryType::MultiSurface | GeometryType::CompositeSurface => {
            add_solid(&[json.parse(geometry.boundaries)?], &Value::Array(vec![values]))
        }
        GeometryType::Solid => add_solid(&json.parse::<Vec<_>>(geometry.boundaries)?, &values),
        GeometryType::MultiSolid | GeometryType::CompositeSolid => {
            let solids: Vec<Vec<_>> = json.parse(geometry.boundaries)?;
            solids.iter().enumerate().try_for_each(|(number, solid)| add_solid(solid, &values[number]))
        }
        GeometryType::MultiPoint | GeometryType::MultiLineString | GeometryType::GeometryInstance => Ok(()),
    }
    .map_err(fault)?;
    Ok(surfaces)
}

fn surface(
    rings: &Rings,
    role: Option<Role>,
    vertex: impl Fn(usize) -> Result<DVec3, String>,
) -> Result<Surface, String> {
    let kept = rings.iter().enumerate().filter(|(number, ring)| *number == 0 || ring.len() > 2);
    let rings: Vec<Vec<DVec3>> = kept
        .map(|(_, ring)| ring.iter().map(|&corner| vertex(corner)).collect())
        .collect::<Result<_, _>>()?;
    polygon::check(rings.iter().map(Vec::as_slice))?;
    let ends = rings.iter().scan(0, |end, ring| {
        *end += ring.len() as u32;
        Some(*end)
    });
    Ok(Surface {
        holes: ends.take(rings.len().saturating_sub(1)).collect(),
        points: rings.concat(),
        role,
        ..Surface::default()
    })
}
