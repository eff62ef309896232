//! The two arcades that divide the hall into a nave and aisles.

use glam::vec2;

use super::hall::{BAYS, FLOOR, LENGTH, TIE_BEAMS};
use super::masonry::column;
use super::{ASHLAR, LIMESTONE, OLD_ASHLAR, PLASTER, SANDSTONE};
use crate::import::bundled::kit::*;

const ROWS: [f32; 2] = [-3.2, 3.2];
const THICKNESS: f32 = 0.7;
const SPRINGING: f32 = FLOOR + 3.3;
const ARCH_RADIUS: f32 = 1.62;
const VOUSSOIRS: usize = 13;

pub fn build(scene: &mut Builder) {
    let places = ROWS.into_iter().flat_map(|z| spaced(inset(LENGTH, 4.0), BAYS - 1).map(move |x| (x, z)));
    for (number, (x, z)) in (1..).zip(places) {
        let parts = column(0.28, SPRINGING - FLOOR).map(|part| part.at(x, FLOOR, z));
        scene.add_all(&format!("column {number}"), LIMESTONE, parts);
        let footing = block(around(x, 1.2), [0.0, FLOOR - 0.3], around(z, 1.2));
        scene.add("excavated column footings", OLD_ASHLAR, footing);
    }
    for z in ROWS {
        arches(scene, z);
        scene.mirrored(|scene| {
            let (x, z) = ([LENGTH[1] - 0.38, LENGTH[1]], around(z, THICKNESS));
            scene.add("arcade responds", ASHLAR, block(x, [FLOOR, SPRINGING - 0.2], z));
            scene.add(
                "arcade imposts",
                LIMESTONE,
                moulded(x, z, &[(0.0, SPRINGING - 0.2), (0.1, SPRINGING)]),
            );
        });
    }
}

fn arches(scene: &mut Builder, z: f32) {
    // The wall's own openings are a little wider, so that the voussoirs hide them.
    let opening = |x| arc(vec2(x, SPRINGING), ARCH_RADIUS + 0.1, [180.0, 0.0], 16).collect::<Vec<_>>();
    let openings: Vec<_> = centres(LENGTH, BAYS).map(opening).collect();
    scene.add(
        "arcade walls",
        PLASTER,
        wall(LENGTH, [SPRINGING, TIE_BEAMS[0]], around(z, THICKNESS), &openings),
    );

    let joints: Vec<_> = spaced([0.0, 180.0], VOUSSOIRS + 1).collect();
    let stones = [("arcade red voussoirs", SANDSTONE), ("arcade white voussoirs", LIMESTONE)];
    for x in centres(LENGTH, BAYS) {
        for (&angles, (name, paint)) in joints.array_windows().zip(stones.into_iter().cycle()) {
            let radii = [ARCH_RADIUS, ARCH_RADIUS + 0.36];
            scene.add(name, paint, arch_band(vec2(x, SPRINGING), radii, angles, around(z, THICKNESS + 0.06)));
        }
    }
}
