//! The steward's house: a jettied, half-timbered storey on a brick one.

use glam::vec3;

use super::roofs::Roof;
use super::{BRICK, LIMESTONE, PLANK, PLASTER, TIMBER};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

/// Fills the rooms, which would otherwise be as bright as the walls around their windows.
const GLOOM: Paint = Paint("unlit room", 0x3a332e);

const X: Span = [-5.0, 5.0];
const Z: Span = [-3.0, 3.0];
const JETTY: f32 = 0.4;
const UPPER: Span = [2.9, 5.5];
const ROOF: Roof = Roof { x: X, half_span: Z[1], eaves: UPPER[1], rise: 3.6, overhang: 0.45 };

/// The width of the frame's timbers, and how far they stand out from the plaster.
const SCANTLING: f32 = 0.2;
const PROUD: f32 = 0.05;
const RAIL: f32 = UPPER[0] + 1.1;

pub fn build(scene: &mut Builder) {
    ground_floor(scene);
    upper_floor(scene);
    ROOF.cover(scene, "house");
    scene.add_all("house gables", PLASTER, ROOF.gables(0.2, &[]));
    scene.mirrored(gable_frame);
    let stack = [(0.0, 7.0), (0.0, 9.8), (0.1, 9.8), (0.1, 10.05)];
    scene.add("house chimney", BRICK, moulded([1.2, 2.0], [0.4, 1.1], &stack));
}

fn ground_floor(scene: &mut Builder) {
    let (x, z, top) = (inset(X, JETTY), inset(Z, JETTY), UPPER[0] - 0.2);
    let window = |centre| round_headed(centre, 0.8, [1.1, 2.2]);
    let south = vec![window(-2.8), round_headed(0.0, 1.2, [0.0, 2.3]), window(2.8)];
    let ends = vec![window(-1.1), window(1.1)];
    let openings = Openings { north: vec![window(0.0)], south, east: ends.clone(), west: ends };
    scene.add("house ground floor", BRICK, enclosure(x, [0.0, top], z, 0.4, &openings));
    scene.add("house door", PLANK, block([-0.65, 0.65], [0.0, 2.35], [z[1] - 0.3, z[1] - 0.22]));
    scene.add("house rooms", GLOOM, block(inset(x, 0.35), [0.0, top - 0.1], inset(z, 0.35)));
    scene.add("house doorstep", LIMESTONE, block([-0.9, 0.9], [0.0, 0.14], [z[1], z[1] + 0.6]));
    let joists = spaced(inset(X, 0.1), 15).map(|x| block(around(x, 0.18), [top, UPPER[0]], Z));
    scene.add_all("house joists", TIMBER, joists);
    scene.add("house ceiling", PLASTER, block(x, [top + 0.02, UPPER[0] + 0.02], z));
}

fn upper_floor(scene: &mut Builder) {
    let (long, short) = (Framing { span: X, bays: 7 }, Framing { span: Z, bays: 5 });
    let on_all_sides = |openings: fn(Framing) -> Vec<Opening>| Openings {
        north: openings(long),
        south: openings(long),
        east: openings(short),
        west: openings(short),
    };
    scene.add(
        "house infill",
        PLASTER,
        enclosure(X, inset(UPPER, 0.02), Z, 0.15, &on_all_sides(Framing::windows)),
    );
    let frame = enclosure(inset(X, -PROUD), UPPER, inset(Z, -PROUD), 0.1, &on_all_sides(Framing::panels));
    scene.add("house rooms", GLOOM, block(inset(X, 0.12), inset(UPPER, 0.1), inset(Z, 0.12)));
    scene.add("house frame", TIMBER, frame);
    for (framing, reach, turn) in
        [(long, Z[1], 0.0), (short, X[1], 90.0), (long, Z[1], 180.0), (short, X[1], 270.0)]
    {
        scene.placed(stand(0.0, 0.0, 0.0, turn), |scene| {
            scene.mirrored(|scene| scene.add_all("house braces", TIMBER, framing.braces(reach)));
        });
    }
}

/// One side of the upper storey.
#[derive(Clone, Copy)]
struct Framing {
    span: Span,
    bays: usize,
}

impl Framing {
    /// Between the posts.
    fn gaps(self) -> Vec<Span> {
        let posts: Vec<_> = spaced(inset(self.span, SCANTLING / 2.0), self.bays + 1).collect();
        posts.array_windows().map(|&bay| inset(bay, SCANTLING / 2.0)).collect()
    }

    fn panels(self) -> Vec<Opening> {
        let tiers = [[UPPER[0] + SCANTLING, RAIL - 0.08], [RAIL + 0.08, UPPER[1] - SCANTLING]];
        self.gaps().into_iter().flat_map(|gap| tiers.map(|tier| rectangle(gap, tier))).collect()
    }

    fn windows(self) -> Vec<Opening> {
        let window = |gap| rectangle(inset(gap, 0.14), [RAIL + 0.1, UPPER[1] - 0.45]);
        self.gaps().into_iter().skip(1).step_by(2).map(window).collect()
    }

    /// A long brace in the first bay, and one half of a cross under each window.
    fn braces(self, z: f32) -> Vec<Mesh> {
        let diagonal = |[left, right]: Span, top: f32| {
            beam(vec3(left, UPPER[0] + 0.15, z), vec3(right, top, z), 1.6 * PROUD, 0.15)
        };
        let gaps = self.gaps();
        let crosses = gaps.iter().skip(1).step_by(2).map(|&gap| diagonal(gap, RAIL));
        crosses.chain([diagonal(gaps[0], UPPER[1] - 0.15)]).collect()
    }
}

fn gable_frame(scene: &mut Builder) {
    let posts = [-1.75, -0.6, 0.6, 1.75]
        .map(|z| beam(vec3(X[1], UPPER[1], z), ROOF.under(X[1], z), 2.0 * PROUD, SCANTLING));
    let collars = [2.0, 0.95].map(|z| beam(ROOF.under(X[1], -z), ROOF.under(X[1], z), 2.4 * PROUD, 0.18));
    scene.add_all("house gable frames", TIMBER, posts.into_iter().chain(collars));
}
