//! What lies between the buildings: water, greens, roads and trees.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::feature::Feature;
use super::tags::Reader;
use crate::geometry::roof::plan::raise;
use crate::import::city::omissions::Omissions;
use crate::scene::material::Role;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::scene::object::Object;

/// In metres, for lines without a `width`.
const WIDTHS: [(&str, &[&str], f64); 5] = [
    ("highway", &["motorway", "trunk", "primary"], 11.0),
    ("highway", &["secondary", "tertiary"], 8.0),
    ("highway", &["residential", "unclassified", "living_street", "pedestrian"], 6.0),
    ("highway", &["service", "track"], 3.5),
    ("waterway", &["river", "canal"], 14.0),
];
const PATH_WIDTH: f64 = 2.0;
const TREE_HEIGHT: f64 = 9.0;

pub fn surface(mut feature: Feature, role: Role, omissions: &mut Omissions) -> Object {
    // A pond lies in a park, and a road crosses both.
    let height = match role {
        Role::Green => 0.03,
        Role::Water => 0.06,
        _ => 0.09,
    };
    let place = feature.positions().next().unwrap_or_default();
    let mut mesh = Mesh::default();
    let mut add = |points: &[DVec2], triangles: Vec<[u32; 3]>| {
        let triangle = |corners| Triangle { corners, material: role as u32, smoothing: Smoothing::Unsaid };
        mesh.append(Mesh {
            positions: points.iter().map(|&point| raise(point - place, height)).collect(),
            triangles: triangles.into_iter().map(triangle).collect(),
            ..Mesh::default()
        });
    };
    for plan in feature.take_plans(omissions) {
        add(&plan.corners, plan.triangles());
    }
    for mut line in std::mem::take(&mut feature.lines) {
        let usual = WIDTHS.iter().find(|(key, words, _)| feature.tags.is(key, words));
        let width = Reader { feature: &feature, omissions }.length("width", 0.1..=2000.0);
        line.dedup_by(|a, b| a.distance(*b) < 0.01);
        let quads = (1..line.len() as u32).map(|i| 2 * i);
        let triangles = quads.flat_map(|i| [[i - 2, i - 1, i + 1], [i - 2, i + 1, i]]).collect();
        add(&banks(&line, width.or(usual.map(|&(.., width)| width)).unwrap_or(PATH_WIDTH)), triangles);
    }
    feature.object(place, Arc::new(mesh))
}

/// The points to the left and to the right of each point of `line`, with mitred bends.
fn banks(line: &[DVec2], width: f64) -> Vec<DVec2> {
    let across = |i: usize| {
        let before = (line[i] - line[i.saturating_sub(1)]).normalize_or_zero();
        let after = (line[(i + 1).min(line.len() - 1)] - line[i]).normalize_or_zero();
        let along = (before + after).normalize_or(before);
        let offset = along.perp() * width / 2.0 / along.dot(before).max(along.dot(after)).max(0.5);
        [line[i] + offset, line[i] - offset]
    };
    (0..line.len()).flat_map(across).collect()
}

/// The mesh that all trees share.
pub fn tree() -> Arc<Mesh> {
    Arc::new(crate::geometry::tree::tree(Role::Tree as u32, Role::Structure as u32))
}

pub fn trees(feature: &Feature, mesh: &Arc<Mesh>, omissions: &mut Omissions) -> Vec<Object> {
    let height = Reader { feature, omissions }.length("height", 0.5..=120.0).unwrap_or(TREE_HEIGHT);
    let plant = |&place: &DVec2| {
        let mut object = feature.object(place, mesh.clone());
        object.transform *= DAffine3::from_scale(DVec3::splat(height));
        object
    };
    feature.points.iter().map(plant).collect()
}
