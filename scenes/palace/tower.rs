//! The round stair tower at the hall's corner.

use super::masonry::{SURVIVING, cross};
use super::{ASHLAR, LIMESTONE, OLD_ASHLAR, TILE};
use crate::import::bundled::kit::*;

const RADIUS: f32 = 2.3;
const WALL: f32 = 0.4;
const GALLERY: Span = [13.6, 16.6];

pub fn build(scene: &mut Builder) {
    scene.add("excavated tower foundation", OLD_ASHLAR, drum(RADIUS + 0.3, [0.0, 0.4], 1.0, |_| Vec::new()));
    scene.add("excavated tower courses", OLD_ASHLAR, drum(RADIUS, [0.4, SURVIVING], WALL, |_| Vec::new()));
    scene.add("tower shaft", ASHLAR, drum(RADIUS, [SURVIVING, GALLERY[0]], WALL, slits));
    scene.add("tower newel", LIMESTONE, lathe(&[(0.35, 0.0), (0.35, GALLERY[0])], 16));
    let arch = |_| vec![round_headed(0.0, 0.56, [GALLERY[0] + 0.7, GALLERY[1] - 0.7])];
    scene.add("tower gallery", ASHLAR, drum(RADIUS, GALLERY, WALL, arch));
    for y in [5.0, 9.3, GALLERY[0], GALLERY[1] - 0.1] {
        let band = lathe(&[(RADIUS + 0.05, y - 0.15), (RADIUS + 0.2, y), (RADIUS + 0.2, y + 0.12)], 16);
        scene.add("tower string courses", LIMESTONE, band);
    }
    let (eaves, tip) = (GALLERY[1], GALLERY[1] + 4.6);
    let cone =
        [(RADIUS + 0.55, eaves), (RADIUS + 0.55, eaves + 0.1), (RADIUS - 0.3, eaves + 1.0), (0.0, tip)];
    scene.add("tower roof", TILE, lathe(&cone, 32));
    cross(scene, "tower cross", 0.0, tip);
}

/// They climb with the stair inside, which makes three turns.
fn slits(facet: usize) -> Vec<Opening> {
    let sills = [2.0, 6.0, 10.2].map(|y| y + 0.1 * facet as f32);
    let slits = sills.map(|sill| round_headed(0.0, 0.34, [sill, sill + 1.2]));
    if facet % 4 == 1 { slits.to_vec() } else { Vec::new() }
}
