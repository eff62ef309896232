//! A sofa and an armchair of one design, facing south around the origin.

use glam::vec3;

use super::{CREAM, OCHRE, RUST, TEAL, WALNUT};
use crate::geometry::shapes::tube;
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const SOFA: Paint = Paint("sofa fabric", 0x3a9494);
const ARMCHAIR: Paint = Paint("armchair fabric", 0xcf5636);

const SEAT_WIDTH: f32 = 0.58;
const ARM: f32 = 0.17;
const LEGS: f32 = 0.14;

pub fn sofa(scene: &mut Builder) {
    upholstery(scene, "sofa", SOFA, 3);
    for (paint, x, turn, size) in
        [(OCHRE, -0.66, 28.0, 0.44), (RUST, 0.68, -30.0, 0.44), (CREAM, 0.38, -8.0, 0.36)]
    {
        scene.add("sofa pillows", paint, pillow(size).turned(turn).at(x, 0.47 + size / 2.0, 0.03));
    }
}

pub fn armchair(scene: &mut Builder) {
    upholstery(scene, "armchair", ARMCHAIR, 1);
    scene.add("armchair pillow", OCHRE, pillow(0.38).at(0.0, 0.66, 0.0));
    scene.placed(stand(0.1, 0.0, 0.85, 12.0), |scene| {
        let pouffe =
            [(0.2, 0.0), (0.245, 0.04), (0.27, 0.12), (0.27, 0.22), (0.245, 0.3), (0.19, 0.34), (0.03, 0.35)];
        scene.add("pouffe", TEAL, smoothed(lathe(&pouffe, 32)));
    });
}

fn pillow(size: f32) -> Mesh {
    cushion(size, 0.15, size, 1.1).leaned(-68.0)
}

fn upholstery(scene: &mut Builder, name: &str, fabric: Paint, seats: usize) {
    let x = around(0.0, SEAT_WIDTH * seats as f32);
    scene.add(name, fabric, rounded_block(inset(x, -0.05), [LEGS, 0.33], [-0.4, 0.41], 0.035));
    let back = rounded_block(inset(x, -0.1), [0.0, 0.7], [-0.08, 0.08], 0.07);
    scene.add(name, fabric, back.leaned(7.0).at(0.0, LEGS + 0.03, -0.33));
    scene.mirrored(|scene| {
        let middle = x[1] + ARM / 2.0;
        scene.add(name, fabric, rounded_block(around(middle, ARM), [LEGS, 0.56], [-0.42, 0.42], 0.04));
        let roll = rounded_block(around(middle + 0.015, 0.22), [0.46, 0.66], [-0.43, 0.44], 0.09);
        scene.add(name, fabric, roll);
        let leg = |z| tube(&[(vec3(middle, 0.0, z), 0.018), (vec3(middle, LEGS + 0.01, z), 0.034)], 16);
        scene.add_all(&format!("{name} legs"), WALNUT, [-0.34, 0.34].map(leg));
    });
    for x in centres(x, seats) {
        let seat = cushion(SEAT_WIDTH + 0.01, 0.18, 0.68, 0.45).at(x, 0.41, 0.12);
        let back = cushion(SEAT_WIDTH + 0.01, 0.2, 0.5, 0.6).leaned(-76.0).at(x, 0.72, -0.2);
        scene.add_all(&format!("{name} cushions"), fabric, [seat, back]);
    }
}
