//! The king, standing as Osiris and enthroned. Each is modelled one unit tall, facing south.

use glam::{Affine3A, Vec3, vec2, vec3};

use crate::geometry::shapes::{circle, loft, tube};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const SIDES: usize = 16;
/// Arms and legs are thin enough to look round with fewer.
const LIMB_SIDES: usize = 12;

/// Wrapped like a mummy, with crook and flail in his crossed arms.
pub fn osiride(scene: &mut Builder, name: &str, paint: Paint, height: f32) {
    let shroud = body(&[
        [0.06, 0.062, 0.085, 0.03],
        [0.085, 0.06, 0.08, 0.026],
        [0.12, 0.052, 0.048, 0.0],
        [0.28, 0.068, 0.055, 0.0],
        [0.44, 0.086, 0.062, 0.0],
        [0.52, 0.078, 0.056, 0.0],
        [0.65, 0.112, 0.06, 0.0],
        [0.685, 0.1, 0.05, 0.0],
        [0.705, 0.03, 0.03, 0.0],
        [0.73, 0.028, 0.028, 0.0],
    ]);
    scene.placed(Affine3A::from_scale(Vec3::splat(height)), |scene| {
        scene.add_all(name, paint, [block([-0.11, 0.11], [0.0, 0.06], [-0.06, 0.14]), shroud]);
        scene.add_all(name, paint, crowned_head().map(|part| part.at(0.0, 0.76, 0.008)));
        scene.mirrored(|scene| {
            let arm = [(0.1, 0.665, 0.0, 0.028), (0.118, 0.535, 0.035, 0.026), (-0.035, 0.61, 0.078, 0.019)];
            let sceptre = [(0.02, 0.57, 0.085, 0.008), (0.095, 0.72, 0.055, 0.011)];
            scene.add_all(name, paint, [limb(&arm), limb(&sceptre)]);
        });
    });
}

/// In the headcloth, with his hands on his knees.
pub fn seated(scene: &mut Builder, name: &str, paint: Paint, height: f32) {
    let throne = [(-0.2, 0.09), (0.07, 0.09), (0.07, 0.31), (-0.14, 0.31), (-0.14, 0.42), (-0.2, 0.42)];
    let torso = body(&[
        [0.31, 0.105, 0.07, -0.07],
        [0.45, 0.08, 0.058, -0.07],
        [0.58, 0.118, 0.072, -0.065],
        [0.64, 0.135, 0.056, -0.07],
        [0.67, 0.04, 0.036, -0.07],
        [0.7, 0.036, 0.034, -0.065],
    ]);
    let lappets = [(-0.085, 0.63), (-0.125, 0.68), (-0.095, 0.77), (-0.055, 0.81)];
    let headcloth: Vec<_> =
        lappets.into_iter().chain(lappets.map(|(x, y)| (-x, y)).into_iter().rev()).collect();
    scene.placed(Affine3A::from_scale(Vec3::splat(height)), |scene| {
        let pedestal = block([-0.18, 0.18], [0.0, 0.09], [-0.22, 0.28]);
        scene.add_all(name, paint, [pedestal, prism(&throne, [-0.155, 0.155]), torso]);
        scene.add(name, paint, panel(&[points(&headcloth)], [-0.12, -0.045]));
        scene.add_all(
            name,
            paint,
            crowned_head().map(|part| part.scaled(1.2, 1.1, 1.2).at(0.0, 0.736, -0.045)),
        );
        scene.mirrored(|scene| scene.add_all(name, paint, seated_limbs()));
    });
}

fn seated_limbs() -> [Mesh; 3] {
    let leg = [
        (0.052, 0.355, -0.06, 0.052),
        (0.056, 0.355, 0.1, 0.046),
        (0.056, 0.32, 0.135, 0.042),
        (0.056, 0.24, 0.128, 0.042),
        (0.056, 0.1, 0.125, 0.028),
    ];
    let arm = [
        (0.11, 0.645, -0.07, 0.028),
        (0.138, 0.6, -0.07, 0.035),
        (0.135, 0.44, -0.055, 0.029),
        (0.075, 0.415, 0.07, 0.021),
        (0.06, 0.405, 0.125, 0.016),
    ];
    let foot =
        prism(&[(0.09, 0.09), (0.25, 0.09), (0.25, 0.105), (0.15, 0.135), (0.09, 0.135)], [0.026, 0.086]);
    [limb(&leg), limb(&arm), foot]
}

/// Face, nose, beard and the tall crown of Upper Egypt, around the middle of the head.
fn crowned_head() -> [Mesh; 4] {
    let crown = [(0.048, 0.018), (0.054, 0.07), (0.044, 0.13), (0.02, 0.195), (0.022, 0.225), (0.008, 0.24)];
    [
        ball(0.046, LIMB_SIDES).scaled(1.0, 1.15, 1.0),
        prism(&[(0.04, 0.014), (0.056, -0.014), (0.04, -0.016)], [-0.007, 0.007]),
        prism(&[(0.018, -0.04), (0.036, -0.036), (0.056, -0.1), (0.034, -0.1)], [-0.012, 0.012]),
        lathe(&crown, SIDES),
    ]
}

/// Oval sections, each as height, half width, half depth and forward shift.
fn body(sections: &[[f32; 4]]) -> Mesh {
    let oval = |&[y, width, depth, shift]: &[f32; 4]| {
        level(circle(1.0, SIDES).map(|point| point * vec2(width, depth) + vec2(0.0, shift)), y)
    };
    loft(&sections.iter().map(oval).collect::<Vec<_>>())
}

/// Joints, each as x, y, z and radius.
fn limb(joints: &[(f32, f32, f32, f32)]) -> Mesh {
    tube(&joints.iter().map(|&(x, y, z, radius)| (vec3(x, y, z), radius)).collect::<Vec<_>>(), LIMB_SIDES)
}
