//! What lies between the buildings: water, greens, roads and trees.

use std::sync::Arc;

use glam::{DAffine3, DVec2, DVec3};

use super::tags::Reader;
use super::{Feature, roads};
use crate::base::color::Color;
use crate::geometry::roof::plan::raise;
use crate::import::city::omissions::Omissions;
use crate::scene::material::Role;
use crate::scene::mesh::{Mesh, Smoothing, Triangle};
use crate::scene::object::Object;

/// In metres.
const TREE_HEIGHT: f64 = 9.0;
/// The most trees along one stretch of a row.
const LONGEST_ROW: f64 = 200.0;
const RAIL_COLOR: Color = Color::hex(0x8b8178);

/// `streets` gains what belongs to their outline.
pub fn surface(
    mut feature: Feature,
    role: Role,
    streets: &mut roads::Outline,
    omissions: &mut Omissions,
) -> Object {
    let is_rail = !feature.tags.has("highway") && feature.tags.is("railway", &roads::RAILS);
    // A pond lies in a park, a road crosses both, and rails cross that.
    let height = match role {
        Role::Green => 0.03,
        Role::Water => 0.06,
        _ if is_rail => 0.12,
        _ => roads::HEIGHT,
    };
    let place = feature.positions().next().unwrap_or_default();
    let mut mesh = Mesh { hides_borders: role == Role::Road, ..Mesh::default() };
    let mut add = |points: &[DVec2], triangles: Vec<[u32; 3]>, is_outlined: bool| {
        if is_outlined && role == Role::Road {
            streets.add(points, &triangles);
        }
        let triangle = |corners| Triangle { corners, material: role as u32, smoothing: Smoothing::Unsaid };
        mesh.append(Mesh {
            positions: points.iter().map(|&point| raise(point - place, height)).collect(),
            triangles: triangles.into_iter().map(triangle).collect(),
            ..Mesh::default()
        });
    };
    for plan in feature.take_plans(omissions) {
        add(&plan.corners, plan.triangles(), true);
    }
    for mut line in std::mem::take(&mut feature.lines) {
        let width = Reader { feature: &feature, omissions }.length("width", 0.1..=2000.0);
        let width = width.unwrap_or_else(|| roads::usual_width(&feature.tags));
        let is_street = role == Role::Road && width >= roads::NARROWEST_STREET && !is_rail;
        line.dedup_by(|a, b| a.distance(*b) < 0.01);
        let quads = (1..line.len() as u32).map(|i| 2 * i);
        add(
            &roads::banks(&line, width),
            quads.flat_map(|i| [[i - 2, i - 1, i + 1], [i - 2, i + 1, i]]).collect(),
            is_street,
        );
        if let ([start, .., end], true) = (&line[..], is_street && line.first() != line.last()) {
            [start, end]
                .into_iter()
                .for_each(|&end| add(&roads::cap(end, width), (2..8).map(|i| [0, i - 1, i]).collect(), true));
        }
    }
    let mut object = feature.object(place, Arc::new(mesh));
    object.look.color = is_rail.then_some(RAIL_COLOR);
    object
}

/// The mesh that all trees share.
pub fn tree() -> Arc<Mesh> {
    Arc::new(crate::geometry::tree::tree(Role::Tree as u32, Role::Structure as u32))
}

/// One at each point, and along each line as far apart as they are high.
pub fn trees(feature: &Feature, mesh: &Arc<Mesh>, omissions: &mut Omissions) -> Vec<Object> {
    let height = Reader { feature, omissions }.length("height", 0.5..=120.0).unwrap_or(TREE_HEIGHT);
    let plant = |place: DVec2| {
        let mut object = feature.object(place, mesh.clone());
        object.transform *= DAffine3::from_scale(DVec3::splat(height));
        object
    };
    let along = |&[from, to]: &[DVec2; 2]| {
        let count = (from.distance(to) / height).round().clamp(1.0, LONGEST_ROW);
        (0..count as u32).map(move |step| from.lerp(to, (f64::from(step) + 0.5) / count))
    };
    let rows = feature.lines.iter().flat_map(|line| line.array_windows()).flat_map(along);
    feature.points.iter().copied().chain(rows).map(plant).collect()
}
