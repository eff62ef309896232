//! The scene: three linked rings. The viewer looks along -Z, and sees x and y from -1 to 1.

use glam::{EulerRot, Quat, Vec3, vec3};

pub fn triangles() -> Vec<[Vec3; 3]> {
    let turn = Quat::from_euler(EulerRot::ZXY, 0.5, 0.6, 1.05);
    let corner = |ring: u32, along: u32, around: u32| {
        let angle = |step: u32, steps: u32| std::f32::consts::TAU * (step % steps) as f32 / steps as f32;
        let (u, v) = (angle(along, 48), angle(around, 24));
        let radius = 0.38 + 0.15 * v.cos();
        let (x, y, z) = (radius * u.cos() + 0.55 * (ring as f32 - 1.0), radius * u.sin(), 0.15 * v.sin());
        1.08 * (turn * if ring == 1 { vec3(x, z, y) } else { vec3(x, y, z) })
    };
    let quads = (0..3 * 48 * 24).map(|quad| (quad / (48 * 24), quad / 24 % 48, quad % 24));
    let halves = [[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]];
    quads
        .flat_map(|(ring, u, v)| halves.map(|half| half.map(|(du, dv)| corner(ring, u + du, v + dv))))
        .collect()
}
