//! Turns the polygons of a CityJSON or CityGML object into a mesh with roles, and that into a scene's object.

use std::sync::Arc;

use glam::{DAffine3, DVec3, Vec2};

use super::attributes::{Attributes, Keys};
use crate::geometry::polygon::{area_normal, triangulate};
use crate::scene::material::Role;
use crate::scene::mesh::{Dropped, Mesh, Smoothing, Triangle};
use crate::scene::object::{Attribute, Building, Object};
use crate::scene::palette::{self, OPENING};

#[derive(Clone, Default)]
pub struct Surface {
    /// With z up: the outline, and then the holes.
    pub points: Vec<DVec3>,
    pub holes: Vec<u32>,
    pub role: Option<Role>,
    /// The number of its colour or texture, counted from 1, and a texture's coordinates for each point.
    pub appearance: u32,
    pub uvs: Vec<Vec2>,
}

impl Surface {
    fn outline(&self) -> &[DVec3] {
        &self.points[..self.holes.first().map_or(self.points.len(), |&first| first as usize)]
    }

    /// Places a template's surface.
    pub fn transform(&mut self, transform: DAffine3) {
        self.points.iter_mut().for_each(|point| *point = transform.transform_point3(*point));
        if transform.matrix3.determinant() < 0.0 {
            // Triangles turn the way their outline does, which the mirror has reversed.
            let outline = self.outline().len();
            self.points[..outline].reverse();
            self.uvs.get_mut(..outline).into_iter().for_each(<[_]>::reverse);
        }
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

/// A city object with its parts.
pub struct Whole<'a> {
    pub id: &'a str,
    pub kind: &'a str,
    /// Its own, and then those of its parts.
    pub attributes: Vec<&'a Attributes>,
    pub surfaces: Vec<Surface>,
}

impl Whole<'_> {
    /// A triangle's material is its number in the palette, plus the palette's size for each step of its appearance.
    pub fn into_object(self, keys: &mut Keys) -> (Object, Dropped) {
        let is_building = self.kind.starts_with("Building");
        let (foot, mut mesh) = mesh(self.kind, is_building, self.surfaces);
        let mut dropped = Dropped::default();
        mesh.drop_faulty(&mut dropped);

        // Some cities describe only the parts, so those fill in what the whole leaves out.
        let mut attributes = Attributes(self.attributes[0].0.clone());
        let name = attributes.text("name");
        let mut known: rustc_hash::FxHashSet<&str> = Default::default();
        if self.attributes.len() > 1 {
            known.extend(self.attributes[0].0.iter().map(|(key, _)| &**key));
        }
        attributes.0.extend(
            self.attributes[1..]
                .iter()
                .flat_map(|part| &part.0)
                .filter(|(key, _)| known.insert(key))
                .cloned(),
        );
        let mut object = Object::new(name.as_deref().unwrap_or(self.id), Arc::new(mesh));
        object.transform = DAffine3::from_translation(foot);
        object.groups.push(keys.share(self.kind));
        object.groups.extend(name.map(|_| self.id.into()));
        if is_building {
            let storeys =
                ["storeysAboveGround", "b3_bouwlagen"].iter().find_map(|key| match attributes.get(key) {
                    // CityGML data often writes 0 or 9999 for "unknown".
                    Some(&Attribute::Number(count)) if (1.0..=200.0).contains(&count) => Some(count as f32),
                    _ => None,
                });
            let has_openings =
                object.mesh.triangles.iter().any(|triangle| triangle.material % palette::SIZE == OPENING);
            object.building = Some(Building { storeys, has_openings });
            object.look.landmark = attributes.is_landmark().then_some(true);
        }
        object.attributes = attributes.0;
        (object, dropped)
    }
}

/// The object's place in the world, at its lowest height, and its mesh around that place.
fn mesh(kind: &str, is_building: bool, surfaces: Vec<Surface>) -> (DVec3, Mesh) {
    let points = || surfaces.iter().flat_map(|surface| &surface.points).filter(|point| point.is_finite());
    let lowest = points().map(|point| point.z).fold(f64::INFINITY, f64::min);
    let foot = points().next().map_or(DVec3::ZERO, |point| point.with_z(lowest));
    let turn = |point: DVec3| DVec3::new(point.x, point.z, -point.y);

    let has_uvs = surfaces.iter().any(|surface| !surface.uvs.is_empty());
    let mut mesh = Mesh::default();
    for (group, mut surface) in (0..).zip(surfaces) {
        surface.points.iter_mut().for_each(|point| *point -= foot);
        let (plain, smoothing) = if is_building {
            let role = surface.role.unwrap_or_else(|| surface.role_in_building());
            // Only windows and doors have that role here.
            (if role == Role::Structure { OPENING } else { role as u32 }, Smoothing::Group(group))
        } else {
            // Walls and roofs of bridges and tunnels are not to be drawn as a house's.
            let said = surface.role.filter(|role| [Role::Road, Role::Water, Role::Green].contains(role));
            (said.unwrap_or(role_of_object(kind)) as u32, Smoothing::Unsaid)
        };
        let (first, material) = (mesh.positions.len() as u32, plain + palette::SIZE * surface.appearance);
        mesh.positions.extend(surface.points.iter().map(|&point| turn(point).as_vec3()));
        if has_uvs {
            mesh.uvs.append(&mut surface.uvs);
            mesh.uvs.resize(mesh.positions.len(), Vec2::ZERO);
        }
        let triangles = triangulate(&surface.points, &surface.holes).into_iter();
        mesh.triangles.extend(triangles.map(|corners| Triangle {
            corners: corners.map(|corner| first + corner),
            material,
            smoothing,
        }));
    }
    (turn(foot), mesh)
}

pub fn role_of_surface(kind: &str) -> Option<Role> {
    Some(match kind {
        "RoofSurface" | "OuterFloorSurface" => Role::Roof,
        "WallSurface" | "InteriorWallSurface" => Role::Wall,
        "GroundSurface" | "OuterCeilingSurface" | "FloorSurface" | "CeilingSurface" => Role::Ground,
        "Window" | "Door" | "WindowSurface" | "DoorSurface" => Role::Structure,
        "WaterSurface" => Role::Water,
        "TrafficArea" => Role::Road,
        _ => return None,
    })
}

fn role_of_object(kind: &str) -> Role {
    match kind {
        "TINRelief" | "ReliefFeature" | "LandUse" => Role::Ground,
        "Road" | "TransportSquare" | "Square" | "Track" | "TransportationComplex" => Role::Road,
        "WaterBody" | "Waterway" => Role::Water,
        "PlantCover" => Role::Green,
        "SolitaryVegetationObject" => Role::Tree,
        _ => Role::Structure,
    }
}
