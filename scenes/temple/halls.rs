//! The two column halls, and the chapels beside them.

use glam::Vec3;

use super::order::{Papyrus, cavetto, column, cornice, door_frame};
use super::{GRANITE, HALLS_BACK, HALLS_FRONT, LIMESTONE, SANDSTONE, TERRACE, WALL, WIDTH};
use crate::geometry::shapes::extrude;
use crate::import::bundled::kit::*;

const STOREY: Span = [TERRACE, 7.7];
const ROOF_TOP: f32 = 8.6;
const NAVE_CEILING: f32 = 10.6;
const BEAM_DEPTH: f32 = 0.8;

const CROSS_WALL: Span = [-13.4, -12.5];
const FIRST_HALL: Span = [CROSS_WALL[1], HALLS_FRONT - WALL];
const SECOND_HALL: Span = [HALLS_BACK + WALL, CROSS_WALL[0]];
const CHAPEL_FRONT: Span = [8.4, 9.1];
const NAVE_ROW: f32 = 2.4;
const AISLE_ROW: f32 = 5.7;

pub fn build(scene: &mut Builder) {
    walls(scene);
    roof(scene);
    scene.mirrored(|scene| {
        colonnade(scene, "first hall", Papyrus::Flower, NAVE_ROW, bays(FIRST_HALL, 3), NAVE_CEILING);
        colonnade(scene, "first hall", Papyrus::Bud, AISLE_ROW, bays(FIRST_HALL, 3), STOREY[1]);
        for x in [NAVE_ROW, AISLE_ROW] {
            colonnade(scene, "second hall", Papyrus::Bud, x, bays(SECOND_HALL, 2), STOREY[1]);
        }
        chapels(scene, bays(FIRST_HALL, 3));
        chapels(scene, bays(SECOND_HALL, 2));
    });
}

/// A hall's length, divided evenly.
#[derive(Clone, Copy)]
struct Bays {
    z: Span,
    count: usize,
}

fn bays(z: Span, count: usize) -> Bays {
    Bays { z, count }
}

impl Bays {
    fn centres(self) -> impl Iterator<Item = f32> {
        centres(self.z, self.count)
    }

    fn divisions(self) -> impl Iterator<Item = f32> {
        spaced(self.z, self.count + 1).take(self.count).skip(1)
    }
}

fn doorway(centre: f32, width: f32, height: f32) -> Opening {
    square_headed(centre, width, [TERRACE, TERRACE + height])
}

fn walls(scene: &mut Builder) {
    let openings = Openings {
        south: vec![doorway(0.0, 2.4, 4.0)],
        north: vec![doorway(-6.0, 1.4, 3.0), doorway(0.0, 1.8, 3.4), doorway(6.0, 1.4, 3.0)],
        ..Openings::default()
    };
    scene.add("hall walls", SANDSTONE, enclosure(WIDTH, STOREY, [HALLS_BACK, HALLS_FRONT], WALL, &openings));
    let inside = [WIDTH[0] + WALL, WIDTH[1] - WALL];
    scene.add("hall cross wall", SANDSTONE, wall(inside, STOREY, CROSS_WALL, &[doorway(0.0, 2.2, 3.8)]));
    for (z, width, height) in [(HALLS_FRONT, 2.4, 4.0), (CROSS_WALL[1], 2.2, 3.8), (SECOND_HALL[0], 1.8, 3.4)]
    {
        scene.add_all("door frames", GRANITE, door_frame(width, height).map(|part| part.at(0.0, TERRACE, z)));
    }
}

fn colonnade(scene: &mut Builder, hall: &str, kind: Papyrus, x: f32, bays: Bays, ceiling: f32) {
    let soffit = ceiling - BEAM_DEPTH;
    for z in bays.centres() {
        let parts = column(kind, soffit - TERRACE).map(|part| part.at(x, TERRACE, z));
        scene.add_all(&format!("{hall} columns"), LIMESTONE, parts);
    }
    scene.add(&format!("{hall} architraves"), LIMESTONE, block(around(x, 0.9), [soffit, ceiling], bays.z));
}

fn chapels(scene: &mut Builder, bays: Bays) {
    let doorways: Vec<_> = bays.centres().map(|z| doorway(z, 1.2, 2.8)).collect();
    scene.add("chapel fronts", SANDSTONE, side_wall(CHAPEL_FRONT, STOREY, bays.z, &doorways));
    let partition = |z| block([CHAPEL_FRONT[1], WIDTH[1] - WALL], STOREY, around(z, 0.6));
    scene.add_all("chapel partitions", SANDSTONE, bays.divisions().map(partition));
}

/// The nave of the first hall rises through the roof, and takes its light from the step.
fn roof(scene: &mut Builder) {
    let (x, z) = (around(0.0, 2.0 * AISLE_ROW + 0.9), [CROSS_WALL[0], HALLS_FRONT - 0.3]);
    let thickness = 0.6;
    let well = rectangle([x[0] + thickness, x[1] - thickness], [z[0] + thickness, z[1] - thickness]);
    let deck = [rectangle([WIDTH[0] + 0.3, WIDTH[1] - 0.3], [HALLS_BACK + 0.3, z[1]]), well];
    let deck = deck.map(|ring| level(ring, STOREY[1]));
    scene.add("hall roof", SANDSTONE, extrude(&deck, Vec3::Y * (ROOF_TOP - STOREY[1])));
    let edge = [cavetto(STOREY[1], ROOF_TOP - STOREY[1]), vec![(-0.3, ROOF_TOP), (-0.3, STOREY[1])]].concat();
    scene.add("hall cornice", SANDSTONE, surround(WIDTH, [HALLS_BACK, HALLS_FRONT], &edge));

    let slit = |z| square_headed(z, 0.4, [ROOF_TOP + 0.4, NAVE_CEILING - 0.4]);
    let grilles: Vec<_> =
        bays(FIRST_HALL, 3).centres().flat_map(|z| spaced(around(z, 2.1), 4)).map(slit).collect();
    let openings = Openings { east: grilles.clone(), west: grilles, ..Openings::default() };
    scene.add("clerestory", LIMESTONE, enclosure(x, [ROOF_TOP, NAVE_CEILING], z, thickness, &openings));
    scene.add("clerestory roof", SANDSTONE, cornice(x, [NAVE_CEILING, NAVE_CEILING + 0.8], z));
}
