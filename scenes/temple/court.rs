//! The open court, its Osiride pillars, and the steps to the portico.

use super::order::{cavetto, cornice};
use super::{
    HALLS_FRONT, LIMESTONE, PAVING, PYLON_BACK, SANDSTONE, TERRACE, TERRACE_FRONT, WALL, WIDTH, statues,
};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

/// The lines that the pillars stand on.
const SIDE_ROW: f32 = 10.0;
const SOUTH_ROW: f32 = 21.0;
const PORTICO_ROW: f32 = 3.0;

const PILLAR: f32 = 1.1;
const ARCHITRAVE: Span = [5.9, 6.7];
const ROOF: Span = [ARCHITRAVE[1], 7.5];

pub fn build(scene: &mut Builder) {
    scene.mirrored(|scene| {
        let x = [WIDTH[1] - WALL, WIDTH[1]];
        let outline = [
            (HALLS_FRONT, TERRACE),
            (TERRACE_FRONT, TERRACE),
            (TERRACE_FRONT, 0.0),
            (PYLON_BACK, 0.0),
            (PYLON_BACK + 0.67, ROOF[0]),
            (HALLS_FRONT, ROOF[0]),
        ];
        scene.add("court walls", SANDSTONE, prism(&outline, x));
        scene.add("court pillars", LIMESTONE, pillar(0.0).at(SIDE_ROW, 0.0, SOUTH_ROW));
        let portico = [2.4, 6.2, SIDE_ROW].map(|x| pillar(TERRACE).at(x, 0.0, PORTICO_ROW));
        scene.add_all("portico pillars", LIMESTONE, portico);
    });
    osiride_pillars(scene);
    roof(scene);
    steps(scene);
    scene.add("altar", LIMESTONE, block(around(4.0, 1.4), [0.0, 0.8], around(13.0, 1.4)));
    scene.add("altar", LIMESTONE, cornice(around(4.0, 1.3), [0.8, 1.2], around(13.0, 1.3)));
}

fn pillar(foot: f32) -> Mesh {
    block(around(0.0, PILLAR), [foot, ARCHITRAVE[0]], around(0.0, PILLAR))
}

fn osiride_pillars(scene: &mut Builder) {
    let side = |x, turn| spaced([6.8, 17.4], 4).map(move |z| stand(x, 0.0, z, turn));
    let south = [-6.2, -2.6, 2.6, 6.2].map(|x| stand(x, 0.0, SOUTH_ROW, 180.0));
    for (number, place) in (1..).zip(side(-SIDE_ROW, 90.0).chain(south).chain(side(SIDE_ROW, -90.0))) {
        scene.placed(place, |scene| {
            scene.add("court pillars", LIMESTONE, pillar(0.0));
            scene.placed(stand(0.0, 0.0, PILLAR / 2.0 + 0.3, 0.0), |scene| {
                statues::osiride(scene, &format!("statue osiride {number}"), LIMESTONE, 5.7);
            });
        });
    }
}

/// One slab covers the three walks and the portico, with a cornice on its outer and inner edge.
fn roof(scene: &mut Builder) {
    let half = PILLAR / 2.0;
    let (x, z) = ([half - SIDE_ROW, SIDE_ROW - half], [PORTICO_ROW + half, SOUTH_ROW - half]);
    let [low, high] = ARCHITRAVE;
    let beam = [(0.0, low), (0.0, high), (PILLAR, high), (PILLAR, low)];
    scene.add("court architrave", LIMESTONE, surround(x, z, &beam));

    let walk = WIDTH[1] - x[1];
    let edge = cavetto(ROOF[0], ROOF[1] - ROOF[0]);
    let inner = edge.iter().map(|&(out, y)| (-out, y));
    let outer = edge.iter().rev().map(|&(out, y)| (walk + out, y));
    scene.add("court roof", SANDSTONE, surround(x, z, &inner.chain(outer).collect::<Vec<_>>()));
}

fn steps(scene: &mut Builder) {
    let z = [TERRACE_FRONT + 3.6, TERRACE_FRONT];
    scene.add("portico steps", PAVING, stairs([-1.85, 1.85], [0.0, TERRACE], z, 7));
    let cheek = [(z[0] + 0.3, 0.0), (z[0] + 0.3, 0.45), (z[1], TERRACE + 0.45), (z[1], 0.0)];
    scene.mirrored(|scene| scene.add("portico step cheeks", LIMESTONE, prism(&cheek, [1.85, 2.35])));
}
