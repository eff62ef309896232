//! The twin towers and their gate, with the obelisks and colossi before them.

use glam::{Vec2, vec2};

use super::order::cornice;
use super::{CEDAR, GOLD, GRANITE, LIMESTONE, PYLON_BACK, SANDSTONE, statues};
use crate::geometry::shapes::loft;
use crate::import::bundled::kit::*;

const LINEN: Paint = Paint("red linen", 0xb8432f);

const TOWER_X: Span = [2.2, 17.0];
const TOWER_Z: Span = [PYLON_BACK, PYLON_BACK + 5.6];
const HEIGHT: f32 = 13.0;
/// How far each face has leaned in at the top.
const BATTER: f32 = 1.3;
const FLAGPOLES: [f32; 2] = [9.6, 13.2];

pub fn build(scene: &mut Builder) {
    gate(scene);
    for (side, sign) in [("east", 1.0), ("west", -1.0)] {
        scene.placed(stand(sign * 4.7, 0.0, 32.0, 0.0), |scene| {
            statues::seated(scene, &format!("statue colossus {side}"), GRANITE, 7.6);
        });
        scene.placed(stand(sign * 8.0, 0.0, 36.0, 0.0), |scene| obelisk(scene, &format!("obelisk {side}")));
    }
    scene.mirrored(|scene| {
        tower(scene);
        torus_mouldings(scene);
        FLAGPOLES.into_iter().for_each(|x| flagpole(scene, x));
    });
}

fn tower(scene: &mut Builder) {
    scene.add("pylon towers", SANDSTONE, loft(&[level(plan(0.0), 0.0), level(plan(BATTER), HEIGHT)]));
    let crown = cornice(inset(TOWER_X, BATTER), [HEIGHT, HEIGHT + 1.5], inset(TOWER_Z, BATTER));
    scene.add("pylon cornices", LIMESTONE, crown);
}

/// The niches' backs are plumb, so that the poles stand upright in the leaning face.
fn plan(lean: f32) -> Vec<Vec2> {
    let (x, z) = (inset(TOWER_X, lean), inset(TOWER_Z, lean));
    let niches = FLAGPOLES.map(|pole| square_headed(pole, 1.1, [z[1], TOWER_Z[1] - BATTER - 0.15]));
    let corners = [vec2(x[1], z[1]), vec2(x[1], z[0]), vec2(x[0], z[0]), vec2(x[0], z[1])];
    [&corners[..], &niches.concat()].concat()
}

fn torus_mouldings(scene: &mut Builder) {
    let corners = |lean, y| level(rectangle(inset(TOWER_X, lean), inset(TOWER_Z, lean)), y);
    let (feet, heads) = (corners(0.0, 0.0), corners(BATTER, HEIGHT));
    for i in 0..4 {
        let rolls = [rod(feet[i], heads[i], 0.2), rod(heads[i], heads[(i + 1) % 4], 0.2)];
        scene.add_all("pylon mouldings", LIMESTONE, rolls);
    }
}

fn flagpole(scene: &mut Builder, x: f32) {
    let z = TOWER_Z[1] - 0.35;
    scene.add("flagpoles", CEDAR, lathe(&[(0.26, 0.0), (0.1, 18.4), (0.0, 18.8)], 16).at(x, 0.0, z));
    let pennant = points(&[(0.1, 18.2), (1.0, 18.0), (2.3, 16.9), (1.1, 17.3), (0.1, 17.3)]);
    scene.add("pennants", LINEN, panel(&[pennant], around(0.0, 0.04)).at(x, 0.0, z));
}

fn gate(scene: &mut Builder) {
    let (x, z) = ([-3.1, 3.1], [TOWER_Z[0] - 0.1, TOWER_Z[1] + 0.1]);
    scene.add("gate", LIMESTONE, wall(x, [0.0, 8.2], z, &[square_headed(0.0, 3.4, [0.0, 6.4])]));
    scene.add("gate cornice", LIMESTONE, cornice(x, [8.2, 9.4], z));
    scene.add("winged sun", GOLD, ball(0.45, 16).scaled(1.0, 1.0, 0.4).at(0.0, 7.3, z[1]));
    let wing = points(&[(0.5, 7.6), (2.6, 7.65), (2.2, 7.25), (1.3, 7.0), (0.5, 7.05)]);
    scene.mirrored(|scene| {
        scene.add("winged sun", GOLD, panel(std::slice::from_ref(&wing), [z[1], z[1] + 0.08]));
    });
}

fn obelisk(scene: &mut Builder, name: &str) {
    let square = around(0.0, 1.6);
    scene.add(name, GRANITE, moulded(square, square, &[(0.4, 0.0), (0.35, 1.3)]));
    scene.add(name, GRANITE, moulded(square, square, &[(0.0, 1.3), (-0.3, 14.2), (-0.8, 15.5)]));
}
