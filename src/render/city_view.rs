//! Chooses the direction from which a city fills the page.

use glam::{DVec2, DVec3};

use crate::geometry::{Geometry, unpack_normal};
use crate::scene::camera::{axes, compass};

/// Fewer buildings are framed like any model.
pub const FEWEST_BUILDINGS: usize = 8;
/// The bearings that are tried all look northwards or along a parallel, in steps of this many degrees.
const STEP: usize = 6;
/// The highest that the camera rises above the style's own elevation, in degrees.
const RISE: [f64; 3] = [0.0, 6.0, 12.0];
/// What a view loses by each degree that it rises, and by looking straight along the streets, where
/// only one wall of each building shows.
const RISE_PENALTY: f64 = 0.008;
const FRONTAL_PENALTY: f64 = 0.45;
/// About how far away a framed camera stands, in diagonals of the city.
const CAMERA_DISTANCE: f64 = 1.4;
/// Large cities are judged by this many of their vertices.
const MOST_POINTS: usize = 20_000;

/// The azimuth and the elevation, in degrees.
pub fn best(geometry: &Geometry, is_framed: &[bool], elevation: f64, aspect: f64) -> [f64; 2] {
    let stride = geometry.vertices.len().div_ceil(MOST_POINTS) | 1;
    let vertices = geometry
        .vertices
        .iter()
        .step_by(stride)
        .filter(|vertex| is_framed[geometry.parts[vertex.part as usize].object as usize]);
    let points: Vec<DVec3> = vertices.clone().map(|vertex| vertex.position.as_dvec3()).collect();
    // Walls at right angles have the same bearing when it is taken four times.
    let fourfold = |degrees: f64| DVec2::from_angle(4.0 * degrees.to_radians());
    let walls =
        vertices.map(|vertex| unpack_normal(vertex.normal).as_dvec3()).filter(|normal| normal.y.abs() < 0.1);
    let grid = walls
        .map(|normal| fourfold(normal.x.atan2(-normal.z).to_degrees()))
        .sum::<DVec2>()
        .normalize_or_zero();

    let distance = CAMERA_DISTANCE * f64::from(geometry.bounds.diagonal());
    let filling = |&[azimuth, raised]: &[f64; 2]| {
        let [right, up, forward] = axes(-compass(azimuth, raised), DVec3::Y);
        let seen = || {
            points.iter().map(|point| {
                DVec2::new(point.dot(right), point.dot(up)) / (1.0 + point.dot(forward) / distance)
            })
        };
        let extent = seen().fold(DVec2::MIN, DVec2::max) - seen().fold(DVec2::MAX, DVec2::min);
        let area = (DVec2::new(aspect, 1.0) / extent).min_element().powi(2) * raised.to_radians().sin();
        let frontal = fourfold(azimuth).dot(grid).max(0.0).powi(6);
        area * (1.0 - FRONTAL_PENALTY * frontal) * (1.0 - RISE_PENALTY * (raised - elevation))
    };
    let views =
        (90..270).step_by(STEP).flat_map(|azimuth| RISE.map(|rise| [f64::from(azimuth), elevation + rise]));
    views
        .map(|view| (filling(&view), view))
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .map_or([180.0, elevation], |(_, view)| view)
}
