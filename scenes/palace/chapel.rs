//! The palace chapel: a nave with a bellcote in the west and an apse in the east.

use glam::{Vec2, vec2};

use super::masonry::{SURVIVING, colonnette, corbel_table, cross, excavated};
use super::roofs::Roof;
use super::{ASHLAR, GOLD, LIMESTONE, OLD_ASHLAR, PLANK, SANDSTONE, TILE};
use crate::geometry::shapes::{circle, loft};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const X: Span = [-5.0, 5.0];
const Z: Span = [-3.4, 3.4];
const WALL: f32 = 0.6;
const EAVES: f32 = 6.2;
const ROOF: Roof = Roof { x: X, half_span: Z[1], eaves: EAVES, rise: 3.2, overhang: 0.3 };
const APSE: f32 = 2.5;
const APSE_EAVES: f32 = 4.8;

pub fn build(scene: &mut Builder) {
    nave(scene);
    scene.placed(stand(X[0], 0.0, 0.0, -90.0), portal);
    scene.placed(stand(X[1], 0.0, 0.0, 90.0), apse);
    scene.placed(stand(X[0] + 0.7, EAVES + ROOF.rise, 0.0, 0.0), bellcote);
}

fn nave(scene: &mut Builder) {
    excavated(scene, "chapel", X, Z, WALL);
    let windows: Vec<_> = centres(X, 3).map(|x| round_headed(x, 0.8, [2.8, 4.6])).collect();
    let openings = Openings {
        north: windows.clone(),
        south: windows,
        east: Vec::new(),
        west: vec![round_headed(0.0, 1.5, [SURVIVING, 3.7])],
    };
    scene.add("chapel walls", ASHLAR, enclosure(X, [SURVIVING, EAVES], Z, WALL, &openings));
    scene.add("chapel floor", LIMESTONE, block(inset(X, WALL), [0.0, SURVIVING], inset(Z, WALL)));
    let oculus = circle(0.5, 20).map(|point| point + vec2(0.0, EAVES + 1.1)).collect();
    scene.add_all("chapel gables", ASHLAR, ROOF.gables(WALL, &[oculus]));
    ROOF.cover(scene, "chapel");
    for turn in [0.0, 180.0] {
        let table = corbel_table(X, EAVES - 0.12, 15).at(0.0, 0.0, Z[1]).turned(turn);
        scene.add("chapel corbel table", LIMESTONE, table);
    }
}

fn portal(scene: &mut Builder) {
    scene.add("chapel steps", LIMESTONE, stairs([-1.5, 1.5], [0.0, SURVIVING], [2.1, 0.0], 6));
    scene.add("chapel door", PLANK, block([-0.8, 0.8], [SURVIVING, 3.75], [-0.4, -0.3]));
    let springing = 2.95;
    scene.add(
        "chapel archivolt",
        SANDSTONE,
        arch_band(vec2(0.0, springing), [0.75, 1.25], [0.0, 180.0], [0.0, 0.3]),
    );
    for x in [-1.0, 1.0] {
        let parts = colonnette(0.12, springing - SURVIVING).map(|part| part.at(x, SURVIVING, 0.17));
        scene.add_all("chapel portal", LIMESTONE, parts);
    }
}

/// Bulges southwards from z = 0.
fn apse(scene: &mut Builder) {
    let foundation = half_round(&[(APSE + 0.25, 0.0), (APSE + 0.25, 0.35), (APSE, 0.35), (APSE, SURVIVING)]);
    scene.add("excavated apse", OLD_ASHLAR, foundation);
    let window = |facet| match facet {
        0 | 2 | 14 => vec![round_headed(0.0, 0.55, [2.5, 3.8])],
        _ => Vec::new(),
    };
    scene.add("chapel apse", ASHLAR, drum(APSE - 0.05, [SURVIVING, APSE_EAVES], 0.4, window));
    let cone = [(APSE + 0.3, APSE_EAVES), (APSE + 0.3, APSE_EAVES + 0.12), (0.05, APSE_EAVES + 1.9)];
    scene.add("chapel apse roof", TILE, half_round(&cone));
}

fn half_round(profile: &[(f32, f32)]) -> Mesh {
    let ring = |&(radius, y): &(f32, f32)| level(arc(Vec2::ZERO, radius, [0.0, 180.0], 16), y);
    loft(&profile.iter().map(ring).collect::<Vec<_>>())
}

/// Straddles the ridge, which is at y = 0.
fn bellcote(scene: &mut Builder) {
    let square = [-0.65, 0.65];
    let arch = || vec![round_headed(0.0, 0.66, [0.6, 1.7])];
    let openings = Openings { north: arch(), south: arch(), east: arch(), west: arch() };
    scene.add("bellcote", ASHLAR, enclosure(square, [-0.6, 2.0], square, 0.2, &openings));
    scene.add("bellcote roof", TILE, moulded(square, square, &[(0.2, 2.0), (0.2, 2.08), (-0.62, 3.3)]));
    scene.add("bell", GOLD, lathe(&[(0.27, 0.95), (0.18, 1.1), (0.14, 1.4), (0.03, 1.5), (0.03, 2.0)], 16));
    cross(scene, "chapel cross", 0.0, 3.3);
}
