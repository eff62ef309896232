//! Turns the boundaries of any geometry type into triangles with a role.

use glam::{DAffine3, DMat4, DVec3};
use serde_json::Value;

use super::hierarchy::{Hierarchy, Member};
use super::schema::{Geometry, GeometryType, SemanticSurface, Templates};
use crate::Result;
use crate::base::limits;
use crate::geometry::polygon::{area_normal, triangulate};
use crate::import::json::Json;
use crate::scene::material::Role;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::scene::palette::OPENING;

/// The vertex numbers of an outline, and then of its holes.
type Rings = Vec<Vec<usize>>;

#[derive(Clone)]
struct Surface {
    /// With z up.
    points: Vec<DVec3>,
    holes: Vec<u32>,
    role: Option<Role>,
}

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

    fn surfaces(&self, json: Json, member: &Member, geometry: &Geometry) -> Result<Vec<Surface>> {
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
        for surface in &mut copies {
            surface.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
            if transform.matrix3.determinant() < 0.0 {
                // Triangles turn the way their outline does, which the mirror has reversed.
                let outline = surface.outline().len();
                surface.points[..outline].reverse();
            }
        }
        Ok(copies)
    }
}

pub fn vertex(vertices: &[[f64; 3]], number: usize) -> Result<DVec3, String> {
    let vertex = vertices.get(number).copied().map(DVec3::from);
    vertex.ok_or_else(|| format!("there is no vertex {number}; the list has {}", vertices.len()))
}

/// The hierarchy's place in the world, at its lowest height, and its mesh around that place.
pub fn mesh(json: Json, hierarchy: &Hierarchy, library: &Library) -> Result<(DVec3, Mesh)> {
    let mut surfaces = Vec::new();
    for (member, geometry) in &hierarchy.drawn {
        surfaces.extend(library.surfaces(json, member, geometry)?);
    }
    let points = || surfaces.iter().flat_map(|surface| &surface.points);
    let lowest = points().map(|point| point.z).fold(f64::INFINITY, f64::min);
    let foot = points().next().map_or(DVec3::ZERO, |point| point.with_z(lowest));
    let turn = |point: DVec3| DVec3::new(point.x, point.z, -point.y);

    let head = hierarchy.members[0];
    let mut mesh = Mesh::default();
    for (group, mut surface) in (0..).zip(surfaces) {
        surface.points.iter_mut().for_each(|point| *point -= foot);
        let (material, smoothing) = if head.is_building() {
            let role = surface.role.unwrap_or_else(|| surface.role_in_building());
            // Only windows and doors have that role here.
            (if role == Role::Structure { OPENING } else { role as u32 }, Smoothing::Group(group))
        } else {
            // Walls and roofs of bridges and tunnels are not to be drawn as a house's.
            let said = surface.role.filter(|role| [Role::Road, Role::Water, Role::Green].contains(role));
            (said.unwrap_or(role_of_object(&head.kind)) as u32, Smoothing::Unsaid)
        };
        let first = mesh.positions.len() as u32;
        mesh.positions.extend(surface.points.iter().map(|&point| turn(point).as_vec3()));
        mesh.triangles.extend(
            triangulate(&surface.points, &surface.holes).into_iter().map(|corners| Triangle {
                corners: corners.map(|corner| first + corner),
                material,
                smoothing,
            }),
        );
    }
    Ok((turn(foot), mesh))
}

impl Surface {
    fn outline(&self) -> &[DVec3] {
        &self.points[..self.holes.first().map_or(self.points.len(), |&first| first as usize)]
    }

    /// The winding of survey data cannot be trusted, so the height tells a floor from a roof.
    fn role_in_building(&self) -> Role {
        let upwards = area_normal(self.outline()).normalize_or_zero().z;
        let bottom = self.points.iter().map(|point| point.z).fold(f64::INFINITY, f64::min);
        match upwards {
            _ if upwards.abs() < 0.15 => Role::Wall,
            _ if upwards.abs() > 0.95 && bottom < 0.5 => Role::Ground,
            _ => Role::Roof,
        }
    }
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
    limits::check("corners of one polygon", rings.iter().map(Vec::len).sum(), limits::POLYGON_CORNERS)?;
    let mut surface = Surface { points: Vec::new(), holes: Vec::new(), role };
    for (number, ring) in rings.iter().enumerate().filter(|(number, ring)| *number == 0 || ring.len() > 2) {
        if number > 0 {
            surface.holes.push(surface.points.len() as u32);
        }
        for &corner in ring {
            surface.points.push(vertex(corner)?);
        }
    }
    Ok(surface)
}

fn role_of_surface(kind: &str) -> Option<Role> {
    Some(match kind {
        "RoofSurface" | "OuterFloorSurface" => Role::Roof,
        "WallSurface" | "InteriorWallSurface" => Role::Wall,
        "GroundSurface" | "OuterCeilingSurface" | "FloorSurface" | "CeilingSurface" => Role::Ground,
        "Window" | "Door" => Role::Structure,
        "WaterSurface" => Role::Water,
        "TrafficArea" => Role::Road,
        _ => return None,
    })
}

fn role_of_object(kind: &str) -> Role {
    match kind {
        "TINRelief" | "LandUse" => Role::Ground,
        "Road" | "TransportSquare" => Role::Road,
        "WaterBody" | "Waterway" => Role::Water,
        "PlantCover" => Role::Green,
        "SolitaryVegetationObject" => Role::Tree,
        _ => Role::Structure,
    }
}
