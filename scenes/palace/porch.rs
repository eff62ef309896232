//! The porch before the hall's door, and the stair to it. The hall's wall is at z = 0.

use glam::vec2;

use super::hall::FLOOR;
use super::masonry::{SURVIVING, column, excavated};
use super::roofs::Roof;
use super::{ASHLAR, LIMESTONE, SANDSTONE};
use crate::geometry::shapes::circle;
use crate::import::bundled::kit::*;

const X: Span = [-1.9, 1.9];
const Z: Span = [0.0, 3.8];
const WALL: f32 = 0.5;
const SPRINGING: f32 = FLOOR + 2.2;
const EAVES: f32 = 6.1;
const ARCH: f32 = X[1] - WALL;

pub fn build(scene: &mut Builder) {
    excavated(scene, "porch", X, Z, WALL);
    scene.add("porch base", ASHLAR, block(X, [SURVIVING, FLOOR - 0.15], Z));
    scene.add("porch landing", LIMESTONE, block(inset(X, -0.08), [FLOOR - 0.15, FLOOR], [Z[0], Z[1] + 0.08]));
    canopy(scene);
    let middle = Z[1] / 2.0;
    scene.placed(stand(X[0], 0.0, middle, -90.0), stair);
    scene.add(
        "porch parapets",
        ASHLAR,
        block([-ARCH, ARCH], [FLOOR, FLOOR + 0.85], [Z[1] - 0.4, Z[1] - 0.1]),
    );
    scene.add(
        "porch parapets",
        ASHLAR,
        block([ARCH + 0.1, X[1] - 0.1], [FLOOR, FLOOR + 0.85], inset(Z, WALL)),
    );
}

/// Three arches on four columns, under a gable.
fn canopy(scene: &mut Builder) {
    let middle = Z[1] / 2.0;
    let arch = |centre| vec![arc(vec2(centre, SPRINGING), ARCH - 0.06, [180.0, 0.0], 16).collect()];
    let openings = Openings { north: arch(0.0), south: arch(0.0), east: arch(middle), west: arch(middle) };
    scene.add("porch arches", ASHLAR, enclosure(X, [SPRINGING, EAVES], Z, WALL, &openings));
    for turn in [0.0, 90.0, 180.0, 270.0] {
        scene.placed(stand(0.0, 0.0, middle, turn), |scene| {
            let corner = X[1] - 0.28;
            let parts = column(0.18, SPRINGING - FLOOR).map(|part| part.at(corner, FLOOR, corner));
            scene.add_all("porch columns", LIMESTONE, parts);
            let radii = [ARCH - 0.06, ARCH + 0.22];
            let band = arch_band(vec2(0.0, SPRINGING), radii, [0.0, 180.0], [middle, middle + 0.05]);
            scene.add("porch archivolts", SANDSTONE, band);
        });
    }
    scene.placed(stand(0.0, 0.0, middle, 90.0), |scene| {
        let roof = Roof { x: X, half_span: X[1], eaves: EAVES, rise: 1.5, overhang: 0.3 };
        roof.cover(scene, "porch");
        let oculus = circle(0.25, 16).map(|point| point + vec2(0.0, EAVES + 0.6)).collect();
        scene.add_all("porch gables", ASHLAR, roof.gables(WALL, &[oculus]));
    });
}

/// Climbs northwards to z = 0, between two sloping parapets.
fn stair(scene: &mut Builder) {
    let run = 4.6;
    scene.add("stair", LIMESTONE, stairs([-1.2, 1.2], [0.0, FLOOR], [run, 0.08], 12));
    let (foot, head) = (0.55, FLOOR + 0.45);
    let parapet = [(0.0, 0.0), (run, 0.0), (run, foot), (0.0, head)];
    let coping = [(0.0, head), (run + 0.08, foot - 0.03), (run + 0.08, foot + 0.11), (0.0, head + 0.14)];
    scene.mirrored(|scene| {
        scene.add("stair parapets", ASHLAR, prism(&parapet, [1.2, 1.55]));
        scene.add("stair copings", LIMESTONE, prism(&coping, [1.15, 1.6]));
    });
}
