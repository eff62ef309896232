//! The throne on its dais, the table before it, and the crown of candles above.

use glam::{Vec2, vec2, vec3};

use super::hall::{FLOOR, LENGTH, TIE_BEAMS};
use super::{GOLD, LIMESTONE, PLANK, TIMBER};
use crate::geometry::shapes::{circle, loft};
use crate::import::bundled::kit::*;

const CLOTH: Paint = Paint("crimson cloth", 0x9c2b2e);
const PEWTER: Paint = Paint("pewter", 0x9a9c9e);
const WAX: Paint = Paint("wax", 0xf3e6bc);

const STEP: f32 = 0.18;
const TABLE_TOP: f32 = 0.8;

pub fn build(scene: &mut Builder) {
    scene.placed(stand(LENGTH[1], FLOOR, 0.0, -90.0), |scene| {
        for (step, reach) in [3.4, 3.0, 2.6].into_iter().enumerate() {
            let y = [step as f32 * STEP, (step + 1) as f32 * STEP];
            scene.add("dais", LIMESTONE, block(around(0.0, 2.0 * reach - 1.6), y, [0.0, reach]));
        }
        hanging(scene);
        scene.placed(stand(0.0, 3.0 * STEP, 1.0, 0.0), throne);
    });
    scene.placed(stand(1.0, FLOOR, 0.0, 0.0), |scene| {
        trestle(scene, "table", 1.1, TABLE_TOP);
        tableware(scene);
        for z in [-0.95, 0.95] {
            scene.placed(stand(0.0, 0.0, z, 0.0), |scene| trestle(scene, "benches", 0.36, 0.46));
        }
    });
    scene.placed(stand(4.0, FLOOR + 4.2, 0.0, 0.0), |scene| chandelier(scene, TIE_BEAMS[0] - FLOOR - 4.2));
}

fn hanging(scene: &mut Builder) {
    let fold = |z: f32| spaced([-1.5, 1.5], 61).map(move |x| vec2(x, z + 0.03 * (x * 14.0).sin()));
    let plan: Vec<_> = fold(0.1).chain([vec2(1.5, 0.02), vec2(-1.5, 0.02)]).collect();
    scene.add("throne hanging", CLOTH, loft(&[0.7, 2.8].map(|y| level(plan.clone(), y))));
    scene.add("throne hanging", GOLD, rod(vec3(-1.7, 2.82, 0.08), vec3(1.7, 2.82, 0.08), 0.04));
}

fn throne(scene: &mut Builder) {
    let back = panel(&[round_headed(0.0, 0.9, [0.0, 1.85])], [-0.45, -0.33]);
    scene.add_all("throne", LIMESTONE, [back, block([-0.45, 0.45], [0.0, 0.52], [-0.33, 0.35])]);
    scene.add("throne", CLOTH, block([-0.43, 0.43], [0.52, 0.6], [-0.32, 0.33]));
    scene.add("throne footstool", TIMBER, block([-0.35, 0.35], [0.0, 0.14], [0.5, 0.85]));
    let arm = [(-0.45, 0.0), (0.4, 0.0), (0.4, 0.85), (0.05, 0.85), (-0.2, 0.95), (-0.45, 1.25)];
    scene.mirrored(|scene| {
        scene.add("throne arms", LIMESTONE, prism(&arm, [0.45, 0.58]));
        scene.add("throne arms", GOLD, ball(0.08, 16).at(0.515, 0.92, 0.32));
    });
}

/// A board on three shaped ends, with a stretcher between them.
fn trestle(scene: &mut Builder, name: &str, width: f32, height: f32) {
    let underside = height - 0.07;
    scene.add(name, PLANK, block([-3.0, 3.0], [underside, height], around(0.0, width)));
    let end = [(-0.42, 0.0), (0.42, 0.0), (0.16, 0.5), (0.4, 1.0), (-0.4, 1.0), (-0.16, 0.5)];
    let end = end.map(|(z, y)| (z * width, y * underside));
    scene.add_all(name, TIMBER, [-2.5, 0.0, 2.5].map(|x| prism(&end, around(x, 0.09))));
    scene.add(name, TIMBER, block([-2.7, 2.7], around(underside / 2.0, 0.1), around(0.0, 0.05)));
}

fn tableware(scene: &mut Builder) {
    let jug = [(0.07, 0.0), (0.11, 0.1), (0.11, 0.18), (0.05, 0.29), (0.065, 0.35)];
    let dish = [(0.08, 0.0), (0.16, 0.05), (0.14, 0.05), (0.07, 0.02)];
    scene.add_all("tableware", PEWTER, [-2.0, 0.2, 2.1].map(|x| lathe(&jug, 16).at(x, TABLE_TOP, 0.0)));
    for z in [-0.33, 0.33] {
        scene.add_all(
            "tableware",
            PEWTER,
            centres([-3.0, 3.0], 4).map(|x| lathe(&dish, 16).at(x, TABLE_TOP, z)),
        );
    }
}

fn chandelier(scene: &mut Builder, drop: f32) {
    scene.add("chandelier", GOLD, drum(1.0, [0.0, 0.16], 0.04, |_| Vec::new()));
    let knot = vec3(0.0, 1.3, 0.0);
    let chains = level(circle(0.98, 4), 0.16).into_iter().chain([vec3(0.0, drop, 0.0)]);
    scene.add_all("chandelier chains", GOLD, chains.map(|end| rod(end, knot, 0.012)));
    let candle = |point: Vec2| lathe(&[(0.025, 0.16), (0.02, 0.42)], 16).at(point.x, 0.0, point.y);
    scene.add_all("chandelier candles", WAX, circle(0.98, 12).map(candle));
}
