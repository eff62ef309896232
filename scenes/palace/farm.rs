//! The working buildings of the yard.

use glam::{Vec2, vec3};

use super::roofs::Roof;
use super::{OLD_ASHLAR, PLANK, THATCH, TIMBER};
use crate::geometry::shapes::{circle, loft, tube};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const WATER: Paint = Paint("water", 0x4d7080);
const ROPE: Paint = Paint("rope", 0xb9a070);

pub fn barn(scene: &mut Builder) {
    let (x, z) = ([-7.0, 7.0], [-4.0, 4.0]);
    let openings = Openings { south: vec![square_headed(0.0, 3.0, [0.0, 2.9])], ..Openings::default() };
    scene.add("barn walls", PLANK, enclosure(x, [0.0, 3.5], z, 0.2, &openings));
    for z in z {
        let posts =
            [-7.0, -4.3, -1.6, 1.6, 4.3, 7.0].map(|x| block(around(x, 0.3), [0.0, 3.4], around(z, 0.3)));
        scene.add_all("barn posts", TIMBER, posts);
    }
    scene.add(
        "barn door",
        PLANK,
        block([0.0, 1.5], [0.1, 2.9], [0.0, 0.08]).turned(-55.0).at(1.5, 0.0, 4.15),
    );
    // Each course is a half length, a half width and a height.
    let hipped = [(7.6, 4.6, 3.2), (7.9, 4.9, 3.55), (6.3, 2.7, 6.3), (4.9, 0.5, 8.5), (4.6, 0.12, 8.75)];
    let course = |(x, z, y): (f32, f32, f32)| level(rectangle([-x, x], [-z, z]), y);
    scene.add("barn roof", THATCH, loft(&hipped.map(course)));
    let rick = [(1.5, 0.0), (1.8, 1.2), (1.5, 2.2), (0.8, 3.1), (0.0, 3.6)];
    scene.add("hayrick", THATCH, lathe(&rick, 20).at(-4.5, 0.0, 7.2));
}

/// Open to the south, with a stall in each bay.
pub fn stable(scene: &mut Builder) {
    let (x, z, eaves) = ([-6.0, 6.0], [-2.2, 2.2], 2.7);
    let roof = Roof { x, half_span: z[1], eaves, rise: 1.9, overhang: 0.5 };
    roof.cover(scene, "stable");
    scene.add_all("stable gables", PLANK, roof.gables(0.15, &[]));
    let front = vec![square_headed(0.0, 11.5, [0.0, eaves - 0.25])];
    let openings = Openings { south: front, ..Openings::default() };
    scene.add("stable walls", PLANK, enclosure(x, [0.0, eaves], z, 0.15, &openings));
    for x in [-3.0, 0.0, 3.0] {
        let front = z[1] - 0.08;
        scene.add("stable posts", TIMBER, block(around(x, 0.22), [0.0, eaves - 0.25], around(front, 0.22)));
        let brace = |reach: f32| beam(vec3(x, 1.7, front), vec3(x + reach, eaves - 0.2, front), 0.1, 0.14);
        scene.add_all("stable posts", TIMBER, [-0.8, 0.8].map(brace));
        scene.add("stable stalls", PLANK, block(around(x, 0.08), [0.0, 1.3], inset(z, 0.15)));
    }
}

pub fn well(scene: &mut Builder) {
    scene.add("excavated well", OLD_ASHLAR, drum(0.85, [0.0, 0.85], 0.25, |_| Vec::new()));
    scene.add("well water", WATER, lathe(&[(0.65, 0.0), (0.65, 0.2)], 16));
    let roof = Roof { x: [-1.0, 1.0], half_span: 0.75, eaves: 2.2, rise: 0.65, overhang: 0.25 };
    roof.cover(scene, "well");
    scene.mirrored(|scene| {
        let strut = |z| beam(vec3(0.95, 1.65, 0.0), vec3(0.95, 2.2, z), 0.08, 0.08);
        let post = block([0.87, 1.03], [0.0, 2.75], [-0.08, 0.08]);
        let plate = block([0.89, 1.01], [2.12, 2.22], [-0.75, 0.75]);
        scene.add_all("well frame", TIMBER, [post, plate, strut(-0.55), strut(0.55)]);
    });
    let crank = [(1.0, 1.5), (1.2, 1.5), (1.2, 1.2), (1.42, 1.2)].map(|(x, y)| (vec3(x, y, 0.0), 0.025));
    scene.add_all(
        "well windlass",
        TIMBER,
        [rod(vec3(-0.87, 1.5, 0.0), vec3(0.87, 1.5, 0.0), 0.09), tube(&crank, 16)],
    );
    scene.add("well rope", ROPE, rod(vec3(-0.2, 1.5, 0.0), vec3(0.2, 1.5, 0.0), 0.115));
    scene.add("well rope", ROPE, rod(vec3(0.0, 1.5, 0.1), vec3(0.0, 0.2, 0.1), 0.015));
    let bucket = [(0.15, 0.0), (0.2, 0.36), (0.17, 0.36), (0.13, 0.05)];
    scene.add("well bucket", PLANK, lathe(&bucket, 16).at(-0.9, 0.0, 0.9));
}

/// A two-wheeled cart with a load of barrels, its shafts to the east on a prop.
pub fn cart(scene: &mut Builder) {
    let (x, z, axle) = ([-1.1, 1.1], [-0.6, 0.6], 0.62);
    let bed = axle + 0.16;
    scene.add(
        "cart",
        PLANK,
        moulded(x, z, &[(0.0, bed), (0.1, bed + 0.45), (0.05, bed + 0.45), (-0.04, bed + 0.06)]),
    );
    scene.add("cart", TIMBER, rod(vec3(0.0, axle, -0.9), vec3(0.0, axle, 0.9), 0.08));
    for side in [-1.0, 1.0] {
        scene.add("cart", TIMBER, block([x[0], 2.7], [bed - 0.09, bed], around(0.45 * side, 0.08)));
        scene.add("cart", TIMBER, block([2.2, 2.27], [0.0, bed - 0.09], around(0.45 * side, 0.07)));
        scene.add("cart wheels", TIMBER, wheel(axle).at(0.0, axle, 0.78 * side));
    }
    let barrel =
        [(0.27, 0.0), (0.33, 0.22), (0.35, 0.45), (0.33, 0.68), (0.27, 0.9), (0.24, 0.9), (0.24, 0.86)];
    let places = [(-0.6, bed + 0.06, 0.1), (0.2, bed + 0.06, -0.1), (-1.7, 0.0, 0.9)];
    scene.add_all("barrels", PLANK, places.map(|(x, y, z)| lathe(&barrel, 16).at(x, y, z)));
}

fn wheel(radius: f32) -> Mesh {
    let gap = |from: f32| {
        let towards_hub = 0.13 * Vec2::from_angle((from + 22.5).to_radians());
        arc(Vec2::ZERO, radius - 0.1, [from + 4.0, from + 41.0], 2).chain([towards_hub]).collect()
    };
    let rings: Vec<_> =
        [circle(radius, 24).collect()].into_iter().chain(spaced([0.0, 315.0], 8).map(gap)).collect();
    panel(&rings, around(0.0, 0.07))
}
