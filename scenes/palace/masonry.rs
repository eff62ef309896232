//! The Romanesque members that the stone buildings share.

use glam::{Vec2, vec2};

use super::{GOLD, LIMESTONE, OLD_ASHLAR};
use crate::geometry::shapes::loft;
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

/// The height to which the walls survive.
pub const SURVIVING: f32 = 1.1;
pub const FOUNDATION: f32 = 0.35;

/// The stepped foundation and the lowest courses of a rectangular building.
pub fn excavated(scene: &mut Builder, building: &str, x: Span, z: Span, thickness: f32) {
    let (ledge, unbroken) = (0.25, &Openings::default());
    let footing =
        enclosure(inset(x, -ledge), [0.0, FOUNDATION], inset(z, -ledge), thickness + 2.0 * ledge, unbroken);
    scene.add(&format!("excavated {building} foundation"), OLD_ASHLAR, footing);
    let courses = enclosure(x, [FOUNDATION, SURVIVING], z, thickness, unbroken);
    scene.add(&format!("excavated {building} courses"), OLD_ASHLAR, courses);
}

/// Plinth, moulded base and shaft, cushion capital, and impost.
pub fn column(radius: f32, height: f32) -> [Mesh; 4] {
    let top = height / radius;
    let neck = top - 2.2;
    let base = [(1.3, 0.5), (1.48, 0.58), (1.52, 0.7), (1.46, 0.82), (1.22, 0.9), (1.18, 1.05)];
    let upper_torus = [(1.28, 1.12), (1.3, 1.22), (1.22, 1.32), (1.0, 1.36)];
    let astragal = [(0.86, neck - 0.25), (1.04, neck - 0.2), (1.04, neck - 0.05), (0.86, neck)];
    let (plinth, cube) = (around(0.0, 3.1), around(0.0, 2.7));
    let parts = [
        block(plinth, [0.0, 0.5], plinth),
        lathe(&[&base[..], &upper_torus, &astragal].concat(), 20),
        cushion_capital().scaled(1.35, 1.35, 1.35).at(0.0, top - 0.6, 0.0),
        moulded(cube, cube, &[(0.0, top - 0.6), (0.3, top - 0.28), (0.3, top)]),
    ];
    parts.map(|part| part.scaled(radius, radius, radius))
}

/// A column too small to show its mouldings.
pub fn colonnette(radius: f32, height: f32) -> [Mesh; 2] {
    let neck = height - 1.9 * radius;
    let shaft = [(1.5, 0.0), (1.5, 0.5), (1.0, 1.0)].map(|(out, up)| (out * radius, up * radius));
    let square = around(0.0, 1.7 * radius);
    let capital = [(0.0, neck), (0.6 * radius, neck + radius), (0.6 * radius, height)];
    [lathe(&[&shaft[..], &[(0.85 * radius, neck)]].concat(), 16), moulded(square, square, &capital)]
}

/// What a cube of half width 1 and the sphere through its corners have in common, below y = 0.
/// Each level is four arcs of the sphere, and the gaps between them make the flat shields.
fn cushion_capital() -> Mesh {
    let ring = |radius: f32, gap: f32, y: f32| {
        let quarter = |start: f32| arc(Vec2::ZERO, radius, [start + gap, start + 90.0 - gap], 5);
        level([0.0, 90.0, 180.0, 270.0].into_iter().flat_map(quarter), y)
    };
    let on_sphere = |radius: f32, gap| ring(radius, gap, -(2.0 - radius * radius).sqrt());
    let reach = |gap: f32| 1.0 / gap.to_radians().cos();
    let mut rings = vec![on_sphere(0.68, 7.5)];
    rings.extend([7.5, 18.0, 27.0, 34.0, 40.0, 44.0].map(|gap| on_sphere(reach(gap), gap)));
    rings.push(ring(reach(44.0), 44.0, 0.0));
    loft(&rings)
}

/// Two round-headed lights that share a colonnette.
#[derive(Clone, Copy)]
pub struct Biforate {
    pub light: f32,
    /// From the sill to the crowns.
    pub height: Span,
}

impl Biforate {
    const PIER: f32 = 0.3;

    pub fn opening(self, centre: f32) -> Opening {
        let [left, right] =
            around(centre, self.light + Self::PIER).map(|x| round_headed(x, self.light, self.height));
        [&left[..left.len() - 1], &right[1..]].concat()
    }

    /// Sill, colonnette and relieving arch, in a wall that faces south at z = 0.
    pub fn dress(self, scene: &mut Builder, name: &str, thickness: f32) {
        let (sill, springing) = (self.height[0], self.height[1] - self.light / 2.0);
        let half = self.light + Self::PIER / 2.0;
        let shaft = colonnette(0.095, springing - sill - 0.12).map(|part| part.at(0.0, sill, -0.2));
        scene.add_all(name, LIMESTONE, shaft);
        let parts = [
            block(around(0.0, Self::PIER), [springing - 0.12, springing], [-thickness, 0.0]),
            block(around(0.0, 2.0 * half + 0.5), [sill - 0.16, sill], [0.0, 0.12]),
            arch_band(vec2(0.0, springing), [half + 0.04, half + 0.28], [0.0, 180.0], [0.0, 0.07]),
        ];
        scene.add_all(name, LIMESTONE, parts);
    }
}

/// A row of little hanging arches under the eaves of a wall that faces south at z = 0.
pub fn corbel_table(x: Span, eaves: f32, arches: usize) -> Mesh {
    let width = 0.72 * (x[1] - x[0]) / arches as f32;
    let foot = eaves - 0.55 - width;
    let openings: Vec<_> = centres(x, arches).map(|x| round_headed(x, width, [foot, eaves - 0.55])).collect();
    wall(x, [foot, eaves], [0.0, 0.12], &openings)
}

pub fn cross(scene: &mut Builder, name: &str, x: f32, y: f32) {
    let half = [(0.05, 0.0), (0.05, 0.8), (0.36, 0.8), (0.36, 0.9), (0.05, 0.9), (0.05, 1.3)];
    let outline: Vec<_> = half.into_iter().chain(half.map(|(z, y)| (-z, y)).into_iter().rev()).collect();
    scene.add_all(
        name,
        GOLD,
        [prism(&outline, [-0.05, 0.05]), ball(0.18, 16)].map(|part| part.at(x, y, 0.0)),
    );
}
