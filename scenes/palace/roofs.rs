//! Pitched roofs whose ridge runs from west to east over z = 0.

use glam::{Vec3, vec3};

use super::{PLANK, TILE, TIMBER};
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

/// Measured on the walls that carry it.
#[derive(Clone, Copy)]
pub struct Roof {
    pub x: Span,
    pub half_span: f32,
    pub eaves: f32,
    pub rise: f32,
    pub overhang: f32,
}

impl Roof {
    /// The point of the underside above (x, z).
    pub fn under(self, x: f32, z: f32) -> Vec3 {
        vec3(x, self.eaves + self.rise * (1.0 - z.abs() / self.half_span), z)
    }

    /// Tiles on boarding, with a ridge and bargeboards.
    pub fn cover(self, scene: &mut Builder, building: &str) {
        let name = format!("{building} roof");
        let x = inset(self.x, -self.overhang);
        scene.add(&format!("{name} boarding"), PLANK, self.layer(x, [0.0, 0.06]));
        scene.add(&name, TILE, self.layer(x, [0.06, 0.2]));
        let [west, east] = x.map(|x| self.under(x, 0.0) + 0.17 * Vec3::Y);
        scene.add(&format!("{name} ridge"), Paint("terracotta", TILE.1), rod(west, east, 0.1));
        let bargeboards = [[x[0] - 0.06, x[0]], [x[1], x[1] + 0.06]].map(|x| self.layer(x, [-0.14, 0.24]));
        scene.add_all(&format!("{name} bargeboards"), TIMBER, bargeboards);
    }

    /// Both slopes, between two heights above the underside.
    pub fn layer(self, x: Span, lift: Span) -> Mesh {
        let reach = self.half_span + self.overhang;
        let line = |zs: [f32; 3], lift: f32| zs.map(|z| (z, self.under(0.0, z).y + lift));
        prism(&[line([-reach, 0.0, reach], lift[0]), line([reach, 0.0, -reach], lift[1])].concat(), x)
    }

    /// The triangles that close both ends.
    pub fn gables(self, thickness: f32, windows: &[Opening]) -> [Mesh; 2] {
        let Self { x, half_span, eaves, rise, .. } = self;
        let triangle = points(&[(-half_span, eaves), (0.0, eaves + rise), (half_span, eaves)]);
        let rings = [&[triangle], windows].concat();
        [[x[0], x[0] + thickness], [x[1] - thickness, x[1]]].map(|x| crosswise(panel(&rings, x)))
    }
}
