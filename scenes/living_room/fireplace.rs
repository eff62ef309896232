//! The chimney breast, the stone mantel and the fire. The wall behind them is at z = 0.

use glam::{Vec3, vec2, vec3};

use super::shell::WALL_PAINT;
use super::{BRASS, CREAM, HEIGHT, INDIGO, TEAL, WALNUT, WHITE, ornaments};
use crate::geometry::shapes::{circle, tube};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const STONE: Paint = Paint("mantel stone", 0xf3ecdc);
const HEARTH: Paint = Paint("hearth stone", 0xa89886);
const SOOT: Paint = Paint("soot", 0x4a2a20);
const IRON: Paint = Paint("iron", 0x35302e);
const BARK: Paint = Paint("bark", 0x6b4428);
const SAPWOOD: Paint = Paint("sapwood", 0xe2bb80);
const MIRROR: Paint = Paint("mirror", 0xe6eef0);
const FLAMES: [Paint; 2] = [Paint("flame", 0xff7a1c), Paint("flame core", 0xffd447)];
const BRICKS: [Paint; 2] = [Paint("red clay", 0xb9523a), Paint("orange clay", 0xcb6c45)];

const BREAST: Span = [-0.9, 0.9];
const FACE: f32 = 0.42;
const HEARTH_TOP: f32 = 0.05;
const SPRINGING: f32 = 0.47;
const ARCH: f32 = 0.4;
const SHELF: f32 = 1.3;

pub fn build(scene: &mut Builder) {
    let firebox = square_headed(0.0, 1.0, [0.0, 0.95]);
    scene.add("chimney breast", WALL_PAINT, wall(BREAST, [0.0, HEIGHT], [0.0, FACE], &[firebox]));
    let cove = [(0.02, HEIGHT - 0.12), (0.04, HEIGHT - 0.06), (0.1, HEIGHT - 0.02), (0.1, HEIGHT)];
    scene.add("chimney breast cove", WHITE, moulded(BREAST, [0.0, FACE], &cove));
    scene.add(
        "fireplace hearth",
        HEARTH,
        block(inset(BREAST, -0.05), [0.0, HEARTH_TOP], [0.03, FACE + 0.45]),
    );
    brickwork(scene);
    mantel(scene);
    mirror(scene);
    scene.placed(stand(0.0, HEARTH_TOP, 0.33, 0.0), fire);
    scene.placed(stand(0.0, SHELF, FACE + 0.11, 0.0), mantel_ornaments);
}

fn brickwork(scene: &mut Builder) {
    let mouth = |grow: f32| [round_headed(0.0, 2.0 * (ARCH + grow), [0.0, SPRINGING + ARCH + grow])];
    let (x, y) = ([-0.6, 0.6], [HEARTH_TOP, 1.05]);
    scene.add("fireplace lining", SOOT, block(x, y, [0.01, 0.06]));
    scene.add("fireplace lining", SOOT, wall(x, y, [0.06, FACE - 0.02], &mouth(0.01)));
    scene.add("fireplace tiles", TEAL, wall(x, y, [FACE - 0.02, FACE + 0.02], &mouth(0.02)));

    let z = [FACE - 0.04, FACE + 0.045];
    let joints: Vec<_> = spaced([0.0, 180.0], 16).collect();
    for (&angles, paint) in joints.array_windows().zip(BRICKS.into_iter().cycle()) {
        let brick = arch_band(vec2(0.0, SPRINGING), [ARCH, ARCH + 0.12], inset(angles, 0.4), z);
        scene.add("fireplace arch", paint, brick);
    }
    let courses: Vec<_> = spaced([HEARTH_TOP, SPRINGING], 5).collect();
    scene.mirrored(|scene| {
        for (&y, paint) in courses.array_windows().zip(BRICKS.into_iter().cycle()) {
            scene.add("fireplace arch", paint, block([ARCH, ARCH + 0.12], inset(y, 0.003), z));
        }
    });
}

fn mantel(scene: &mut Builder) {
    let z = [FACE - 0.08, FACE + 0.1];
    let pilaster =
        [(0.02, HEARTH_TOP), (0.02, 0.2), (0.0, 0.22), (0.0, 0.96), (0.02, 0.99), (0.02, 1.03), (0.0, 1.03)];
    scene.mirrored(|scene| {
        scene.add("fireplace mantel", STONE, moulded([0.59, 0.79], z, &pilaster));
        let flutes = [0.64, 0.69, 0.74].map(|x| block(around(x, 0.025), [0.28, 0.9], [z[1], z[1] + 0.01]));
        scene.add_all("fireplace mantel", STONE, flutes);
        scene.add("fireplace mantel", STONE, ball(0.05, 16).scaled(1.0, 1.0, 0.4).at(0.69, 1.11, z[1]));
    });
    let shelf = [(0.005, 1.03), (0.005, 1.19), (0.03, 1.2), (0.06, 1.25), (0.12, 1.25), (0.12, SHELF)];
    scene.add("fireplace mantel", STONE, moulded([-0.79, 0.79], z, &shelf));
    scene.add("fireplace mantel", STONE, block([-0.18, 0.18], [1.06, 1.17], [z[1], z[1] + 0.02]));
}

fn mirror(scene: &mut Builder) {
    let ring = |radius| circle(radius, 32).map(|point| point + vec2(0.0, 2.0)).collect::<Vec<_>>();
    scene.add("mirror frame", BRASS, panel(&[ring(0.46), ring(0.4)], [FACE, FACE + 0.04]));
    scene.add("mirror", MIRROR, panel(&[ring(0.41)], [FACE, FACE + 0.015]));
    let silver = scene.material(MIRROR);
    (silver.metallic, silver.roughness) = (1.0, 0.05);
}

fn fire(scene: &mut Builder) {
    let logs = [
        (vec3(-0.3, 0.11, 0.07), vec3(0.3, 0.11, 0.1)),
        (vec3(-0.28, 0.11, -0.1), vec3(0.3, 0.11, -0.08)),
        (vec3(-0.22, 0.19, 0.1), vec3(0.2, 0.23, -0.08)),
    ];
    for (from, to) in logs {
        let end = 0.004 * (to - from).normalize();
        scene.add("fireplace logs", BARK, rod(from, to, 0.05));
        scene.add("fireplace logs", SAPWOOD, rod(from - end, to + end, 0.04));
    }
    scene.mirrored(|scene| {
        let upright = lathe(&[(0.04, 0.0), (0.014, 0.05), (0.012, 0.22)], 16).at(0.22, 0.0, 0.2);
        scene.add_all("fireplace andirons", IRON, [upright, block([0.21, 0.23], [0.0, 0.06], [-0.18, 0.19])]);
        scene.add("fireplace andirons", BRASS, ball(0.028, 16).at(0.22, 0.24, 0.2));
    });
    let outer = [(-0.19, 0.3), (-0.09, 0.46), (0.02, 0.56), (0.12, 0.42), (0.2, 0.28)];
    let core = [(-0.12, 0.22), (0.0, 0.34), (0.11, 0.25)];
    for (paint, tongues, z) in [(FLAMES[0], &outer[..], -0.03), (FLAMES[1], &core, 0.04)] {
        scene.add_all(
            "fireplace flames",
            paint,
            tongues.iter().map(|&(x, height)| flame(height, 20.0 * x).at(x, 0.13, z)),
        );
        let material = scene.material(paint);
        material.emission = 0.8 * material.color.truncate();
    }
}

fn flame(height: f32, phase: f32) -> Mesh {
    let station = |t: f32| {
        let radius = 0.42 * height * (t + 0.03).sqrt() * (1.0 - t).powf(1.3);
        (height * (Vec3::Y * t + Vec3::X * 0.09 * t * (7.0 * t + phase).sin()), radius)
    };
    smoothed(tube(&spaced([0.0, 1.0], 10).map(station).collect::<Vec<_>>(), 16)).scaled(1.0, 1.0, 0.6)
}

fn mantel_ornaments(scene: &mut Builder) {
    let stick = [(0.045, 0.0), (0.012, 0.03), (0.02, 0.08), (0.01, 0.12), (0.024, 0.17)];
    for (x, size) in [(-0.72, 1.15), (-0.58, 0.9)] {
        let place = |part: Mesh| part.scaled(size, size, size).at(x, 0.0, 0.0);
        scene.add("mantel candles", BRASS, place(lathe(&stick, 16)));
        scene.add("mantel candles", CREAM, place(lathe(&[(0.013, 0.17), (0.011, 0.35)], 16)));
    }
    scene.add("mantel vase", INDIGO, ornaments::vase(0.3).at(0.68, 0.0, 0.0));
    scene.add("mantel clock", WALNUT, panel(&[round_headed(0.0, 0.18, [0.02, 0.21])], [-0.04, 0.04]));
    scene.add("mantel clock", WALNUT, block([-0.12, 0.12], [0.0, 0.02], [-0.05, 0.05]));
    scene.add("mantel clock", CREAM, panel(&[circle(0.068, 24).collect()], [0.04, 0.045]).at(0.0, 0.12, 0.0));
    let hand = |(x, y)| beam(vec3(0.0, 0.12, 0.047), vec3(x, y, 0.047), 0.003, 0.007);
    scene.add_all("mantel clock", IRON, [(0.045, 0.15), (-0.03, 0.14)].map(hand));
}
