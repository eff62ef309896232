//! The ground, the curtain wall with its gate, and the trees.

use glam::{Vec2, Vec3, vec2, vec3};

use super::roofs::Roof;
use super::{ASHLAR, BRICK, SANDSTONE, TILE, TIMBER};
use crate::geometry::shapes::tube;
use crate::import::bundled::kit::*;
use crate::scene::mesh::Mesh;

const GROUND: Paint = Paint("ground", 0xb7b184);
const FOLIAGE: Paint = Paint("foliage", 0x6f9147);

const X: Span = [-34.0, 36.0];
const Z: Span = [-18.0, 38.0];
const WALL: f32 = 0.9;
const TURRET: f32 = 3.4;
const GATE: Span = [3.0, 10.0];

pub fn build(scene: &mut Builder) {
    scene.add("ground", GROUND, block(inset(X, -4.0), [-0.6, 0.0], inset(Z, -4.0)));
    curtain_wall(scene);
    scene.placed(stand((GATE[0] + GATE[1]) / 2.0, 0.0, Z[1], 0.0), gatehouse);
    let trees = [(-28.0, -9.0, 12.0), (29.0, 30.0, 10.0), (31.0, 5.5, 12.0)];
    let mut random = Random(7);
    for (number, (x, z, height)) in (1..).zip(trees) {
        scene.placed(stand(x, 0.0, z, 0.0), |scene| {
            tree(scene, &format!("tree {number}"), height, &mut random)
        });
    }
}

fn curtain_wall(scene: &mut Builder) {
    let (x, z) = (inset(X, TURRET / 2.0), inset(Z, TURRET / 2.0));
    let runs = [(x, Z[0]), ([x[0], GATE[0]], Z[1]), ([GATE[1], x[1]], Z[1])];
    scene.add_all("curtain wall", ASHLAR, runs.map(|(x, z)| battlements(x, z)));
    scene.add_all("curtain wall", ASHLAR, X.map(|x| crosswise(battlements(z, x))));
    for (x, z) in X.into_iter().flat_map(|x| Z.map(|z| (x, z))) {
        let loophole = |centre| vec![round_headed(centre, 0.45, [4.5, 5.7])];
        let openings =
            Openings { north: loophole(x), south: loophole(x), east: loophole(z), west: loophole(z) };
        let (x, z) = (around(x, TURRET), around(z, TURRET));
        scene.add("turrets", ASHLAR, enclosure(x, [0.0, 6.5], z, 0.5, &openings));
        scene.add(
            "turret roofs",
            TILE,
            moulded(x, z, &[(0.35, 6.5), (0.35, 6.62), (0.01 - TURRET / 2.0, 9.0)]),
        );
    }
}

fn battlements(x: Span, z: f32) -> Mesh {
    let (walk, top) = (3.2, 4.0);
    let count = ((x[1] - x[0]) / 2.2) as usize;
    let crenels = centres(x, count).flat_map(|x| rectangle(around(x, 0.9), [top, walk]));
    let ends = [vec2(x[1], top), vec2(x[1], 0.0), vec2(x[0], 0.0), vec2(x[0], top)];
    panel(&[crenels.chain(ends).collect()], around(z, WALL))
}

fn gatehouse(scene: &mut Builder) {
    let (x, z) = (around(0.0, GATE[1] - GATE[0]), [-2.4, 2.4]);
    let passage = || vec![round_headed(0.0, 3.2, [0.0, 4.0])];
    let openings = Openings { north: passage(), south: passage(), ..Openings::default() };
    scene.add("gatehouse", ASHLAR, enclosure(x, [0.0, 5.0], z, 0.8, &openings));
    let windows = || centres(inset(x, 1.0), 3).map(|x| round_headed(x, 0.7, [5.7, 7.0])).collect();
    let openings = Openings { north: windows(), south: windows(), ..Openings::default() };
    scene.add("gatehouse chamber", BRICK, enclosure(x, [5.0, 7.8], z, 0.5, &openings));
    let band = |z| arch_band(vec2(0.0, 2.4), [1.6, 2.05], [0.0, 180.0], z);
    scene.add_all("gatehouse arches", SANDSTONE, [[z[0] - 0.06, z[0]], [z[1], z[1] + 0.06]].map(band));
    let roof = Roof { x, half_span: z[1], eaves: 7.8, rise: 2.4, overhang: 0.35 };
    roof.cover(scene, "gatehouse");
    scene.add_all("gatehouse gables", BRICK, roof.gables(0.5, &[]));
}

/// Boughs spiral around the trunk, and each ends in a clump of leaves.
fn tree(scene: &mut Builder, name: &str, height: f32, random: &mut Random) {
    let fork = vec3(0.01, 0.3, 0.0) * height;
    let trunk =
        [(Vec3::ZERO, 0.05), (Vec3::Y * 0.05 * height, 0.034), (fork, 0.028), (Vec3::Y * 0.7 * height, 0.01)];
    scene.add(name, TIMBER, tube(&trunk.map(|(point, radius)| (point, radius * height)), 16));
    for (bough, up) in spaced([0.0, 1.0], 10).enumerate() {
        let out = Vec2::from_angle(2.4 * bough as f32) * 0.25 * (1.0 - up * up).sqrt();
        let end = (vec3(out.x, 0.46 + 0.4 * up, out.y) + random.offset(0.02)) * height;
        let radius = random.within([0.13, 0.17]) * height;
        scene.add(name, FOLIAGE, clump(radius, random).at(end.x, end.y, end.z));
        if up < 0.4 {
            scene.add(name, TIMBER, tube(&[(fork, 0.016 * height), (end, 0.007 * height)], 16));
        }
    }
}

fn clump(radius: f32, random: &mut Random) -> Mesh {
    let phase = random.offset(3.0);
    let mut mesh = ball(1.0, 16);
    for position in &mut mesh.positions {
        *position *= 1.0 + 0.06 * (*position * 5.0 + phase).map(f32::sin).element_sum();
    }
    smoothed(mesh).scaled(radius, 0.8 * radius, radius)
}
