//! Streets, paths and rails. Each is an object without an outline. The streets get one outline together,
//! which therefore does not cross a junction.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};
use i_overlay::core::fill_rule::FillRule;
use i_overlay::float::simplify::SimplifyShape;

use super::Feature;
use crate::geometry::polygon::{sides, signed_area};
use crate::geometry::roof::plan::raise;
use crate::import::city::attributes::Attributes;
use crate::scene::material::Role;
use crate::scene::mesh::Mesh;
use crate::scene::object::Object;

pub const RAILS: [&str; 6] = ["rail", "light_rail", "subway", "narrow_gauge", "tram", "monorail"];
/// Above the ground, in metres.
pub const HEIGHT: f64 = 0.09;
/// A line narrower than this many metres gets no outline.
pub const NARROWEST_STREET: f64 = 3.2;
/// A gap between streets with less area than this, in square metres, is not outlined.
const SMALLEST_ISLAND: f64 = 25.0;

/// In metres, for lines without a `width`.
const WIDTHS: [(&str, &[&str], f64); 8] = [
    ("highway", &["motorway", "trunk", "primary"], 11.0),
    ("highway", &["secondary", "tertiary"], 8.0),
    ("highway", &["residential", "unclassified", "living_street", "pedestrian", "road", "busway"], 6.0),
    ("highway", &["motorway_link", "trunk_link", "primary_link", "secondary_link", "tertiary_link"], 6.0),
    ("highway", &["service", "track"], 3.5),
    ("waterway", &["river", "canal"], 14.0),
    ("railway", &["tram"], 0.7),
    ("railway", &RAILS, 1.2),
];
const PATH_WIDTH: f64 = 2.0;
const LANE_WIDTH: f64 = 3.2;

pub fn usual_width(tags: &Attributes) -> f64 {
    let by_kind =
        WIDTHS.iter().find(|(key, words, _)| tags.is(key, words)).map_or(PATH_WIDTH, |&(.., width)| width);
    let lanes = tags.text("lanes").and_then(|lanes| lanes.parse::<u8>().ok()).filter(|&lanes| lanes <= 12);
    by_kind.max(f64::from(lanes.unwrap_or(0)) * LANE_WIDTH)
}

/// Exporters write a closed street as a polygon too. It is an area only if its tags say so.
pub fn open_loops(feature: &mut Feature) {
    if feature.tags.has("highway") && !feature.tags.has("building") && !super::is_area(&feature.tags) {
        feature.lines.extend(std::mem::take(&mut feature.polygons).into_iter().flatten());
    }
}

/// The points to the left and to the right of each point of `line`, with mitred bends.
pub fn banks(line: &[DVec2], width: f64) -> Vec<DVec2> {
    let is_loop = line.len() > 3 && line.first() == line.last();
    let across = |i: usize| {
        let previous = if i == 0 && is_loop { line.len() - 2 } else { i.saturating_sub(1) };
        let next = if i + 1 == line.len() && is_loop { 1 } else { (i + 1).min(line.len() - 1) };
        let (before, after) =
            ((line[i] - line[previous]).normalize_or_zero(), (line[next] - line[i]).normalize_or_zero());
        let along = (before + after).normalize_or(before);
        let offset = along.perp() * width / 2.0 / along.dot(before).max(along.dot(after)).max(0.5);
        [line[i] + offset, line[i] - offset]
    };
    (0..line.len()).flat_map(across).collect()
}

/// A round end, which closes the wedge where two ways meet at an angle. It runs counter-clockwise.
pub fn cap(end: DVec2, width: f64) -> Vec<DVec2> {
    (0..8)
        .map(|step| end + width / 2.0 * DVec2::from_angle(f64::from(step) * std::f64::consts::FRAC_PI_4))
        .collect()
}

/// The pieces of all streets.
#[derive(Default)]
pub struct Outline(Vec<Vec<[f64; 2]>>);

impl Outline {
    pub fn add(&mut self, points: &[DVec2], triangles: &[[u32; 3]]) {
        for triangle in triangles {
            let mut corners = triangle.map(|corner| points[corner as usize]);
            if signed_area(&corners) < 0.0 {
                corners.reverse();
            }
            self.0.push(corners.map(Into::into).into());
        }
    }

    /// The border of their union, as lines.
    pub fn into_object(self) -> Option<Object> {
        let place = DVec2::from(*self.0.first()?.first()?);
        let mut mesh = Mesh::default();
        for ring in self.0.simplify_shape(FillRule::NonZero).into_iter().flatten() {
            let ring: Vec<DVec2> = ring.into_iter().map(|point| DVec2::from(point) - place).collect();
            if signed_area(&ring).abs() > 2.0 * SMALLEST_ISLAND {
                let corners: Vec<u32> =
                    ring.iter().map(|&point| mesh.add_vertex(raise(point, HEIGHT))).collect();
                mesh.lines.extend(sides(&corners).map(<[u32; 2]>::from));
            }
        }
        let transform = DAffine3::from_translation(DVec3::new(place.x, 0.0, -place.y));
        Some(Object { transform, first_material: Role::Road as u32, ..Object::new("kerbs", Arc::new(mesh)) })
    }
}
