//! Tells a building from an object. Only a building has roofs, and stands in a landscape.

use crate::geometry::Geometry;
use crate::scene::Content;

const PARTS_OF_BUILDINGS: [&str; 7] = ["wall", "roof", "window", "storey", "stair", "facade", "slab"];
/// The diagonals of a small building in metres.
const HOUSE: std::ops::Range<f32> = 5.0..90.0;
/// The share of the surface that is plane in a house, and in a building of any size with this many faces.
const PLANE_SHARES: [f32; 2] = [0.7, 0.6];
const MANY_FACES: usize = 2000;

/// What a scene's data and shape say, whatever its unit.
pub struct Evidence {
    is_declared: bool,
    plane_share: f32,
    plane_faces: usize,
}

impl Evidence {
    pub fn of(content: &Content, geometry: &Geometry) -> Self {
        let (mut area, mut plane_area, mut plane_faces) = (0.0, 0.0, 0);
        for &triangle in &geometry.triangles {
            let [a, b, c] = geometry.corners(triangle).map(|corner| corner.as_dvec3());
            let (size, is_plane) =
                ((b - a).cross(c - a).length(), !geometry.vertices[triangle[0] as usize].is_curved());
            area += size;
            plane_area += size * f64::from(is_plane);
            plane_faces += usize::from(is_plane);
        }
        Self { is_declared: is_declared(content), plane_share: (plane_area / area) as f32, plane_faces }
    }

    /// By its data or its names, or else by being mostly planes and either of a house's size or intricate.
    pub fn is_building(&self, metres_across: f32) -> bool {
        let is_house = HOUSE.contains(&metres_across) && self.plane_share > PLANE_SHARES[0];
        let is_intricate = self.plane_faces > MANY_FACES && self.plane_share > PLANE_SHARES[1];
        self.is_declared || is_house || is_intricate && metres_across > HOUSE.start
    }
}

fn is_declared(content: &Content) -> bool {
    if content.is_building || content.objects.iter().any(|object| object.building.is_some()) {
        return true;
    }
    let objects = content.objects.iter().map(|object| &object.name);
    let names: Vec<String> = objects
        .chain(content.materials.iter().map(|material| &material.name))
        .map(|name| name.to_lowercase())
        .collect();
    PARTS_OF_BUILDINGS.iter().filter(|&part| names.iter().any(|name| name.contains(part))).count() >= 2
}
