//! The rug, the lamp, and the shape that all the vases share.

use glam::Vec3;

use super::{BRASS, CREAM, INDIGO, OCHRE, PILE, RUST, WINE};
use crate::geometry::shapes::{circle, extrude};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const SHADE: Paint = Paint("lampshade", 0xffe2a0);

pub fn vase(height: f32) -> Mesh {
    let belly = [(0.16, 0.0), (0.25, 0.15), (0.3, 0.35), (0.28, 0.52), (0.19, 0.68), (0.13, 0.78)];
    let mouth = [(0.13, 0.88), (0.19, 1.0), (0.16, 1.0), (0.1, 0.86)];
    lathe(&[&belly[..], &mouth].concat(), 24).scaled(height, height, height)
}

/// The shade is open at both ends, so that a light inside it reaches floor and ceiling.
pub fn floor_lamp(scene: &mut Builder) {
    let foot = [(0.16, 0.0), (0.16, 0.02), (0.04, 0.05), (0.014, 0.12)];
    let stem = [(0.014, 0.75), (0.03, 0.8), (0.014, 0.85), (0.012, 1.44)];
    scene.add("floor lamp", BRASS, lathe(&[foot, stem].concat(), 20));
    let wall = [(0.27, 1.42), (0.17, 1.78), (0.165, 1.78), (0.265, 1.42)];
    scene.add("floor lamp shade", SHADE, hoop(&wall.map(|(radius, y)| level(circle(radius, 32), y))));
    let shade = scene.material(SHADE);
    shade.emission = 0.45 * shade.color.truncate();
}

/// Borders and lozenges are inlaid, each in a hole of the last, so that no two overlap.
pub fn rug(scene: &mut Builder) {
    let border = |by| rectangle(inset([-1.3, 1.3], by), inset([-1.15, 1.15], by));
    let lozenge = |size: f32| points(&[(-size, 0.0), (0.0, 0.85 * size), (size, 0.0), (0.0, -0.85 * size)]);
    let bands = [
        (WINE, border(0.0)),
        (OCHRE, border(0.08)),
        (INDIGO, border(0.12)),
        (RUST, border(0.24)),
        (CREAM, border(0.29)),
        (RUST, lozenge(0.92)),
        (OCHRE, lozenge(0.74)),
        (CREAM, lozenge(0.6)),
        (INDIGO, lozenge(0.36)),
    ];
    for (number, (paint, _)) in bands.iter().enumerate() {
        let rings: Vec<_> =
            bands[number..].iter().take(2).map(|(_, ring)| level(ring.clone(), 0.0)).collect();
        scene.add("rug", *paint, extrude(&rings, PILE * Vec3::Y));
    }
}
