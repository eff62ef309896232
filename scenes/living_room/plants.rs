//! The potted plant and the cut flowers.

use glam::{Vec3, vec3};

use super::{OCHRE, RUST};
use crate::geometry::shapes::{loft, tube};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const LEAVES: [Paint; 3] =
    [Paint("leaf", 0x4f9444), Paint("young leaf", 0x7fb44c), Paint("old leaf", 0x367a48)];
const POT: Paint = Paint("terracotta", 0xc8703f);
const SOIL: Paint = Paint("soil", 0x4b3424);
const PETAL: Paint = Paint("petal", 0xe8505b);

/// Successive leaves that part by this angle shade each other least.
const GOLDEN_ANGLE: f32 = 137.5;

pub fn rubber_plant(scene: &mut Builder) {
    let pot = [(0.13, 0.0), (0.18, 0.29), (0.2, 0.29), (0.2, 0.35), (0.17, 0.35), (0.165, 0.29)];
    scene.add("plant pot", POT, lathe(&pot, 24));
    scene.add("plant pot", SOIL, lathe(&[(0.167, 0.29), (0.167, 0.31)], 24));
    let mut random = Random(5);
    for (tip, count) in
        [(vec3(0.0, 1.3, 0.0), 15), (vec3(-0.18, 0.95, 0.14), 11), (vec3(0.16, 0.85, 0.14), 10)]
    {
        let along = |t: f32| arching(0.3, tip, t);
        scene.add("plant", LEAVES[2], stem(along, 0.01));
        for (number, t) in spaced([0.25, 1.0], count).enumerate() {
            let blade = leaf(random.within([0.24, 0.33]), 0.26).leaned(10.0 + 45.0 * t * t);
            let node = along(t);
            let blade = blade.turned(GOLDEN_ANGLE * number as f32).at(node.x, node.y, node.z);
            scene.add("plant", random.pick(&LEAVES), blade);
        }
    }
}

/// A bunch that spreads from a vase's neck at the height `neck`.
pub fn tulips(scene: &mut Builder, neck: f32) {
    let bloom = [(0.006, 0.0), (0.02, 0.01), (0.026, 0.03), (0.023, 0.052), (0.014, 0.066)];
    for (number, out) in spaced([0.02, 0.15], 9).enumerate() {
        let tip = vec3(0.0, neck + 0.22 - 0.6 * out, out);
        let turn = GOLDEN_ANGLE * number as f32;
        let flower = smoothed(lathe(&bloom, 16)).leaned(-200.0 * out).at(tip.x, tip.y, tip.z);
        scene.add("tulips", [PETAL, OCHRE, RUST][number % 3], flower.turned(turn));
        let greens =
            [stem(|t| arching(neck - 0.1, tip, t), 0.003), leaf(0.17, 0.12).leaned(60.0).at(0.0, neck, 0.0)];
        scene.add_all("tulips", LEAVES[0], greens.map(|part| part.turned(turn)));
    }
}

/// A curve that starts upright at the height `foot`, and bends towards `tip`.
fn arching(foot: f32, tip: Vec3, t: f32) -> Vec3 {
    (tip * t * t).with_y(foot + (tip.y - foot) * t)
}

fn stem(along: impl Fn(f32) -> Vec3, radius: f32) -> Mesh {
    tube(&spaced([0.0, 1.0], 6).map(|t| (along(t), radius)).collect::<Vec<_>>(), 12)
}

/// Grows southwards from the origin, folded along its midrib and drooping at the tip.
fn leaf(length: f32, breadth: f32) -> Mesh {
    let section = |t: f32| {
        let half = 0.004 + breadth * (4.0 * t * (1.0 - t)) * (0.6 + 0.8 * t.min(1.0 - t));
        let across = [(-half, 0.25 * half), (0.0, 0.006), (half, 0.25 * half), (0.0, -0.006)];
        across.map(|(x, y)| length * vec3(x, y - 0.35 * t * t, t)).to_vec()
    };
    loft(&spaced([0.0, 1.0], 10).map(section).collect::<Vec<_>>())
}
