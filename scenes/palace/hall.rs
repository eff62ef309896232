//! The great hall's walls, and its open timber roof.

use glam::{Vec3, vec2, vec3};

use super::masonry::{Biforate, FOUNDATION, SURVIVING, corbel_table, excavated};
use super::roofs::Roof;
use super::{ASHLAR, LIMESTONE, OLD_ASHLAR, PLANK, SANDSTONE, TIMBER};
use crate::import::bundled::kit::*;

const X: Span = [-12.8, 12.8];
pub const Z: Span = [-7.0, 7.0];
const WALL: f32 = 0.8;
/// Between the end walls.
pub const LENGTH: Span = [X[0] + WALL, X[1] - WALL];
pub const BAYS: usize = 6;
/// The hall stands on an undercroft.
pub const FLOOR: f32 = 2.0;
const EAVES: f32 = 8.8;
pub const TIE_BEAMS: Span = [EAVES - 0.4, EAVES];

const ROOF: Roof = Roof { x: X, half_span: Z[1], eaves: EAVES, rise: 5.8, overhang: 0.45 };
const WINDOW: Biforate = Biforate { light: 0.8, height: [4.0, 6.3] };
const GABLE_WINDOW: Biforate = Biforate { light: 0.7, height: [9.9, 11.8] };
const DOOR_BAY: usize = 2;
const END_WINDOWS: [f32; 3] = [-4.7, 0.0, 4.7];

pub fn build(scene: &mut Builder) {
    excavated(scene, "hall", X, Z, WALL);
    scene.add("hall floor", PLANK, block(LENGTH, [FLOOR - 0.3, FLOOR], inset(Z, WALL)));
    walls(scene);
    scene.placed(stand(0.0, 0.0, Z[1], 0.0), |scene| long_front(scene, Some(DOOR_BAY)));
    scene.placed(stand(0.0, 0.0, Z[0], 180.0), |scene| long_front(scene, None));
    scene.mirrored(|scene| scene.placed(stand(X[1], 0.0, 0.0, 90.0), gable_front));
    ROOF.cover(scene, "hall");
    roof_timbers(scene);
}

fn walls(scene: &mut Builder) {
    let north: Vec<_> = centres(LENGTH, BAYS).map(|x| WINDOW.opening(x)).collect();
    let door = |x| round_headed(x, 1.8, [FLOOR, FLOOR + 3.0]);
    let bay = |(bay, x)| if bay == DOOR_BAY { door(x) } else { WINDOW.opening(x) };
    let south = centres(LENGTH, BAYS).enumerate().map(bay).collect();
    let ends = END_WINDOWS.map(|z| round_headed(z, 1.1, end_window_height(z))).to_vec();
    let openings = Openings { north, south, east: ends.clone(), west: ends };
    scene.add("hall walls", ASHLAR, enclosure(X, [SURVIVING, EAVES], Z, WALL, &openings));
    scene.add_all("hall gables", ASHLAR, ROOF.gables(WALL, &[GABLE_WINDOW.opening(0.0)]));
}

/// The middle window sits higher, to clear the throne.
fn end_window_height(z: f32) -> Span {
    if z == 0.0 { [5.0, 7.0] } else { [4.0, 6.3] }
}

fn long_front(scene: &mut Builder, door_bay: Option<usize>) {
    for (bay, x) in centres(LENGTH, BAYS).enumerate() {
        scene.add("hall corbel table", LIMESTONE, corbel_table(around(x, 3.5), EAVES - 0.15, 5));
        if Some(bay) != door_bay {
            scene.placed(stand(x, 0.0, 0.0, 0.0), |scene| WINDOW.dress(scene, "hall windows", WALL));
            scene.add(
                "hall string course",
                LIMESTONE,
                block(around(x, 3.5), [FLOOR, FLOOR + 0.2], [0.0, 0.1]),
            );
        }
    }
    let mut strips: Vec<_> = spaced(LENGTH, BAYS + 1).map(|x| around(x, 0.5)).collect();
    (strips[0][0], strips[BAYS][1]) = (X[0], X[1]);
    strips.into_iter().for_each(|x| pilaster(scene, x));
}

fn pilaster(scene: &mut Builder, x: Span) {
    scene.add("excavated hall pilasters", OLD_ASHLAR, block(x, [FOUNDATION, SURVIVING], [0.0, 0.14]));
    scene.add("hall pilasters", ASHLAR, block(x, [SURVIVING, EAVES - 0.15], [0.0, 0.14]));
}

fn gable_front(scene: &mut Builder) {
    GABLE_WINDOW.dress(scene, "hall windows", WALL);
    for x in END_WINDOWS {
        let [sill, crown] = end_window_height(x);
        let arch = arch_band(vec2(x, crown - 0.55), [0.55, 0.85], [0.0, 180.0], [0.0, 0.07]);
        scene.add("hall window arches", SANDSTONE, arch);
        scene.add("hall windows", LIMESTONE, block(around(x, 1.6), [sill - 0.16, sill], [0.0, 0.12]));
    }
    scene.add("hall corbel table", LIMESTONE, corbel_table(inset(Z, 0.9), EAVES - 0.15, 17));
    scene.add("hall string course", LIMESTONE, block(inset(Z, 0.9), [FLOOR, FLOOR + 0.2], [0.0, 0.1]));
    scene.add(
        "hall string course",
        LIMESTONE,
        block(inset(Z, 0.1), [EAVES - 0.15, EAVES + 0.05], [0.0, 0.22]),
    );
    scene.mirrored(|scene| pilaster(scene, [Z[1] - 0.9, Z[1] + 0.14]));
}

fn roof_timbers(scene: &mut Builder) {
    spaced(inset(LENGTH, 4.0), BAYS - 1).chain(inset(LENGTH, 0.15)).for_each(|x| truss(scene, x));
    let rafters = centres(LENGTH, 24).map(|x| ROOF.layer(around(x, 0.14), [-0.2, 0.0]));
    scene.add_all("hall rafters", TIMBER, rafters);
    for z in [-4.4, -2.2, 2.2, 4.4] {
        let [west, east] = LENGTH.map(|x| ROOF.under(x, z) - 0.36 * Vec3::Y);
        scene.add("hall purlins", TIMBER, beam(west, east, 0.2, 0.24));
    }
}

/// A king-post truss, with struts to the purlins and posts over the arcades.
fn truss(scene: &mut Builder, x: f32) {
    let principal = |z| ROOF.under(x, z) - 0.6 * Vec3::Y;
    let on_tie = |z| vec3(x, EAVES, z);
    let mut timbers = vec![
        block(around(x, 0.32), TIE_BEAMS, inset(Z, 0.5)),
        beam(on_tie(0.0), ROOF.under(x, 0.0) - 0.2 * Vec3::Y, 0.3, 0.3),
    ];
    for side in [-1.0, 1.0] {
        timbers.push(beam(principal(6.4 * side), principal(0.0), 0.26, 0.3));
        timbers.push(beam(on_tie(0.0) + 0.7 * Vec3::Y, principal(2.3 * side), 0.18, 0.2));
        timbers.push(beam(on_tie(3.2 * side), principal(3.2 * side), 0.2, 0.22));
    }
    scene.add_all("hall trusses", TIMBER, timbers);
}
