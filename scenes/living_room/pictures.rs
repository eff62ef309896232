//! Framed pictures, made like paper cut-outs.

use glam::{Vec2, vec2};

use super::{CREAM, INDIGO, OCHRE, OLIVE, RUST, TEAL, WALNUT, WHITE, WINE, X, Z};
use crate::geometry::shapes::circle;
use crate::import::bundled::kit::*;

const SKY: Paint = Paint("sky blue", 0xa9d3e0);

/// Shapes from back to front, in a square that reaches from -1 to 1.
type Collage = Vec<(Paint, Vec<Vec2>)>;

pub fn build(scene: &mut Builder) {
    let pictures = [
        ("picture hills", hills(), vec2(0.85, 0.62), stand(-1.6, 1.9, Z[0], 0.0)),
        ("picture boat", boat(), vec2(1.1, 0.8), stand(-1.2, 1.75, Z[1], 180.0)),
        ("picture shapes", shapes(), vec2(0.7, 0.7), stand(X[1], 1.7, -1.0, -90.0)),
    ];
    for (name, collage, size, place) in pictures {
        scene.placed(place, |scene| framed(scene, name, collage, size));
    }
}

fn framed(scene: &mut Builder, name: &str, collage: Collage, size: Vec2) {
    let (x, y) = (around(0.0, size.x), around(0.0, size.y));
    let sight = rectangle(inset(x, 0.035), inset(y, 0.035));
    scene.add(name, WALNUT, wall(x, y, [0.0, 0.04], &[sight]));
    scene.add(name, WHITE, block(inset(x, 0.02), inset(y, 0.02), [0.0, 0.01]));
    let half = size / 2.0 - 0.085;
    for (layer, (paint, outline)) in collage.into_iter().enumerate() {
        let z = 0.01 + 0.002 * layer as f32;
        scene.add(name, paint, panel(&[outline], [z, z + 0.002]).scaled(half.x, half.y, 1.0));
    }
}

fn whole() -> Vec<Vec2> {
    rectangle([-1.0, 1.0], [-1.0, 1.0])
}

fn oval(centre: Vec2, radii: Vec2) -> Vec<Vec2> {
    circle(1.0, 24).map(|point| centre + point * radii).collect()
}

/// Everything below a wavy line.
fn swell(height: f32, amplitude: f32, frequency: f32, phase: f32) -> Vec<Vec2> {
    let crest = spaced([-1.0, 1.0], 33).map(|x| vec2(x, height + amplitude * (frequency * x + phase).sin()));
    crest.chain([vec2(1.0, -1.0), vec2(-1.0, -1.0)]).collect()
}

fn hills() -> Collage {
    vec![
        (SKY, whole()),
        (RUST, oval(vec2(0.4, 0.42), vec2(0.2, 0.3))),
        (INDIGO, swell(0.1, 0.22, 3.0, 3.2)),
        (OLIVE, swell(-0.25, 0.2, 2.4, 0.4)),
        (OCHRE, swell(-0.62, 0.16, 2.0, 3.0)),
    ]
}

fn boat() -> Collage {
    vec![
        (SKY, whole()),
        (WHITE, points(&[(0.0, -0.25), (0.0, 0.8), (0.45, -0.25)])),
        (OCHRE, points(&[(-0.05, -0.25), (-0.05, 0.6), (-0.4, -0.25)])),
        (WINE, points(&[(-0.5, -0.32), (0.55, -0.32), (0.35, -0.65), (-0.35, -0.65)])),
        (TEAL, swell(-0.55, 0.04, 12.0, 0.0)),
    ]
}

fn shapes() -> Collage {
    vec![
        (CREAM, whole()),
        (TEAL, rectangle([-0.8, 0.1], [-0.8, 0.4])),
        (RUST, oval(vec2(0.25, 0.3), Vec2::splat(0.5))),
        (OCHRE, points(&[(-0.3, -0.8), (0.8, -0.8), (0.3, 0.0)])),
    ]
}
