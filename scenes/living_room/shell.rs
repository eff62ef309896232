//! Floor, walls and ceiling, with the window and the door.

use glam::{Vec2, vec2, vec3};

use super::{BRASS, HEIGHT, WHITE, X, Z};
use crate::geometry::shapes::loft;
use crate::import::bundled::kit::*;
use crate::scene::material::Alpha;
use crate::scene::mesh::Mesh;

pub const WALL_PAINT: Paint = Paint("wall paint", 0xf6e5c3);
const GLASS: Paint = Paint("glass", 0xcfe6f2);
const CURTAIN: Paint = Paint("curtain", 0xe08a4a);
const BOARDS: [Paint; 3] =
    [Paint("floorboard", 0xd19c5e), Paint("light floorboard", 0xdaa96c), Paint("dark floorboard", 0xc68f52)];

const WALL: f32 = 0.25;
const WINDOW_Z: f32 = -0.55;
const WINDOW_WIDTH: f32 = 1.7;
const WINDOW_HEIGHT: Span = [0.95, 2.35];

pub fn build(scene: &mut Builder) {
    let (x, y, z) = (inset(X, -WALL), [0.0, HEIGHT], inset(Z, -WALL));
    let opening = square_headed(WINDOW_Z, WINDOW_WIDTH, WINDOW_HEIGHT);
    scene.add("wall north", WALL_PAINT, block(x, y, [z[0], Z[0]]));
    scene.add("wall south", WALL_PAINT, block(x, y, [Z[1], z[1]]));
    scene.add("wall east", WALL_PAINT, block([X[1], x[1]], y, Z));
    scene.add("wall west", WALL_PAINT, side_wall([x[0], X[0]], y, Z, &[opening]));
    scene.add("ceiling", WHITE, block(x, [HEIGHT, HEIGHT + 0.2], z));
    scene.add("floor", BOARDS[2], block(x, [-0.2, -0.004], z));
    floorboards(scene);
    let skirting = [(0.0, 0.0), (-0.025, 0.0), (-0.025, 0.11), (-0.01, 0.14), (0.0, 0.14)];
    scene.add("skirting", WHITE, surround(X, Z, &skirting));
    let cove = [(0.0, 0.0), (0.0, 0.12), (-0.02, 0.12), (-0.04, 0.06), (-0.1, 0.02), (-0.1, 0.0)];
    scene.add("ceiling cove", WHITE, surround(X, Z, &cove.map(|(out, down)| (out, HEIGHT - down))));
    scene.placed(stand(X[0], 0.0, WINDOW_Z, 90.0), |scene| {
        window(scene);
        curtains(scene);
    });
    scene.placed(stand(1.4, 0.0, Z[1], 180.0), door);
}

fn floorboards(scene: &mut Builder) {
    let mut random = Random(3);
    let edges: Vec<_> = spaced(X, 31).collect();
    for &x in edges.array_windows() {
        let joints = [Z[0], random.within([-1.8, 0.0]), random.within([0.8, 2.6]), Z[1]];
        for &z in joints.array_windows() {
            let paint = random.pick(&BOARDS);
            scene.add("floorboards", paint, block(inset(x, 0.0015), [-0.004, 0.0], inset(z, 0.0015)));
        }
    }
}

/// In a wall that faces south at z = 0.
fn window(scene: &mut Builder) {
    let (x, y) = (around(0.0, WINDOW_WIDTH), WINDOW_HEIGHT);
    let divide = |span, count: usize| {
        let bars: Vec<_> = spaced(inset(span, 0.04), count + 1).collect();
        bars.array_windows().map(|&pane| inset(pane, 0.02)).collect::<Vec<_>>()
    };
    let rows = divide(y, 3);
    let panes = divide(x, 4).into_iter().flat_map(|x| rows.iter().map(move |&y| rectangle(x, y)));
    scene.add("window frame", WHITE, wall(x, y, [-0.11, -0.07], &panes.collect::<Vec<_>>()));
    let casing = wall(inset(x, -0.08), [y[0], y[1] + 0.08], [0.0, 0.02], &[rectangle(x, y)]);
    scene.add("window casing", WHITE, casing);
    scene.add("window sill", WHITE, block(inset(x, -0.12), [y[0] - 0.04, y[0] + 0.005], [-0.06, 0.06]));
    scene.add("window glass", GLASS, block(inset(x, 0.02), inset(y, 0.02), [-0.093, -0.087]));
    let glass = scene.material(GLASS);
    (glass.alpha, glass.color.w, glass.roughness) = (Alpha::Blend, 0.15, 0.05);
}

fn curtains(scene: &mut Builder) {
    let (reach, top, z) = (1.3, 2.55, 0.13);
    scene.add("curtain rail", BRASS, rod(vec3(-reach, top, z), vec3(reach, top, z), 0.014));
    scene.mirrored(|scene| {
        scene.add("curtain rail", BRASS, ball(0.035, 16).at(reach, top, z));
        scene.add("curtain rail", BRASS, rod(vec3(reach - 0.05, top, 0.0), vec3(reach - 0.05, top, z), 0.01));
        scene.add("curtains", CURTAIN, drape(top - 0.01).at(reach - 0.08, 0.0, z));
    });
}

/// Hangs to the west of x = 0, and is gathered towards that edge at the height of the sill.
fn drape(top: f32) -> Mesh {
    let widths =
        [(0.04, 0.36), (0.6, 0.33), (1.0, 0.26), (1.15, 0.29), (1.45, 0.43), (1.9, 0.56), (top, 0.62)];
    let ring = |(y, width): (f32, f32)| {
        let fold = |t: f32| vec2(-t * width, 0.04 * (t * 5.0 * std::f32::consts::TAU).sin());
        let front: Vec<_> = spaced([0.0, 1.0], 61).map(fold).collect();
        level(front.iter().copied().chain(front.iter().rev().map(|point| point - 0.012 * Vec2::Y)), y)
    };
    smoothed(loft(&widths.map(ring)))
}

fn door(scene: &mut Builder) {
    let (x, y) = (around(0.0, 0.86), [0.0, 2.05]);
    scene.add(
        "door casing",
        WHITE,
        wall(inset(x, -0.09), [0.0, y[1] + 0.09], [0.0, 0.06], &[rectangle(x, y)]),
    );
    let fields = [[0.2, 0.85], [1.0, 1.9]].map(|y| rectangle(inset(x, 0.13), y));
    scene.add_all("door", WHITE, [block(inset(x, 0.01), y, [0.0, 0.03]), wall(x, y, [0.03, 0.045], &fields)]);
    scene.add("door", BRASS, ball(0.03, 16).at(0.36, 1.0, 0.07));
}
