//! The built-in ink maps. Each is drawn on a square of side 1, with y running down the surface.
//!
//! A stroke's rank decides how long it survives. Ranks follow a slow noise, so that a distant
//! wall keeps a few patches of whole bricks, as a draughtsman would indicate them, and not an
//! even dust of fragments.

use glam::{IVec2, Vec2};
use resvg::tiny_skia::PathBuilder;
use veduta::style::texture::{Random, tiled_noise};

use super::Drawing;

pub struct Pattern {
    pub name: &'static str,
    /// A material or object gets the pattern if its name has all the words of one of these.
    pub cues: &'static [&'static str],
    pub metres: Vec2,
    /// The share of the paper that is inked, at any distance.
    pub tone: f32,
    draw: fn(&mut Canvas),
}

pub static ALL: &[Pattern] = &[
    Pattern {
        name: "brick",
        cues: &["brick"],
        metres: Vec2::splat(6.4),
        tone: 0.13,
        draw: |sketch| masonry(sketch, 60, 20, 0.06),
    },
    Pattern {
        name: "ashlar",
        cues: &["ashlar", "masonry", "stone wall"],
        metres: Vec2::splat(7.2),
        tone: 0.09,
        draw: |sketch| masonry(sketch, 18, 9, 0.3),
    },
    Pattern {
        name: "roof-tile",
        cues: &["roof tile", "shingle", "slate"],
        metres: Vec2::splat(7.2),
        tone: 0.24,
        draw: roof_tiles,
    },
    Pattern {
        name: "plank",
        cues: &["plank", "floorboard", "wood floor", "parquet"],
        metres: Vec2::splat(3.2),
        tone: 0.09,
        draw: planks,
    },
    Pattern { name: "thatch", cues: &["thatch"], metres: Vec2::splat(6.0), tone: 0.15, draw: thatch },
];

impl Pattern {
    pub fn drawing(&self) -> Drawing {
        let mut sketch = Canvas { strokes: Vec::new(), random: Random(7) };
        (self.draw)(&mut sketch);
        sketch.strokes.sort_by(|a, b| a.0.total_cmp(&b.0));
        let length: f32 = sketch
            .strokes
            .iter()
            .flat_map(|(_, points)| points.array_windows())
            .map(|[a, b]| a.distance(*b))
            .sum();
        let side = length / self.tone;
        let path = |(_, points): &(f32, Vec<Vec2>)| {
            let mut path = PathBuilder::new();
            path.move_to(side * points[0].x, side * points[0].y);
            points[1..].iter().for_each(|point| path.line_to(side * point.x, side * point.y));
            path.finish()
        };
        Drawing { strokes: sketch.strokes.iter().filter_map(path).collect(), size: Vec2::splat(side) }
    }
}

struct Canvas {
    strokes: Vec<(f32, Vec<Vec2>)>,
    random: Random,
}

impl Canvas {
    /// From 0 in the patches that last longest, to about 1.
    fn patch(&mut self, place: Vec2, cells: IVec2) -> f32 {
        0.7 * tiled_noise(3, place * cells.as_vec2(), cells) + 0.3 * self.random.unit()
    }

    /// A line that strays from the straight by up to `tremor`.
    fn line(&mut self, rank: f32, from: Vec2, to: Vec2, tremor: f32) {
        let across = (to - from).perp().normalize_or_zero();
        let points = [0.0, 0.33, 0.67, 1.0].map(|t| from.lerp(to, t) + across * self.random.around(tremor));
        self.strokes.push((rank, points.into()));
    }
}

/// Courses of blocks in running bond, whose lengths vary by `irregularity`.
fn masonry(sketch: &mut Canvas, courses: u32, blocks: u32, irregularity: f32) {
    let size = Vec2::new(1.0 / blocks as f32, 1.0 / courses as f32);
    for course in 0..courses {
        let bond = 0.5 * (course % 2) as f32;
        let mut joints: Vec<f32> = (0..blocks)
            .map(|block| (block as f32 + bond + sketch.random.around(irregularity)) * size.x)
            .collect();
        joints.push(joints[0] + 1.0);
        let (top, bottom) = (course as f32 * size.y, (course + 1) as f32 * size.y);
        for &[left, right] in joints.array_windows() {
            let rank = sketch.patch(Vec2::new(left, top), IVec2::new(3, 11));
            // Bed joints outlast the upright ones: from afar, masonry reads as horizontal dashes.
            let gap = sketch.random.between(0.0, 0.07) * size.x;
            sketch.line(rank, Vec2::new(left + gap, bottom), Vec2::new(right, bottom), 0.035 * size.y);
            sketch.line(
                rank + 0.2,
                Vec2::new(right, top + 0.1 * size.y),
                Vec2::new(right, bottom),
                0.04 * size.y,
            );
            // Tooling marks, which show only from near.
            if sketch.random.unit() < 0.3 {
                let start = Vec2::new(sketch.random.between(left, (left + right) / 2.0), top + 0.78 * size.y);
                for mark in 0..4 {
                    let from = start + Vec2::X * (0.05 + 0.17 * mark as f32) * size.y;
                    let reach = sketch.random.between(0.2, 0.5) * size.y;
                    sketch.line(1.2 + rank, from, from + Vec2::new(0.6, -1.0) * reach, 0.01 * size.y);
                }
            }
        }
    }
}

/// Beaver-tail tiles in staggered rows.
fn roof_tiles(sketch: &mut Canvas) {
    const COUNT: IVec2 = IVec2::new(26, 20);
    let size = 1.0 / COUNT.as_vec2();
    for row in 0..COUNT.y {
        for column in 0..COUNT.x {
            let sag = sketch.random.around(0.04);
            let corner = Vec2::new(column as f32 + 0.5 * (row % 2) as f32, row as f32 + sag) * size;
            // Runs along a row survive together, and every other row longer, so rows stay legible.
            let rank = sketch.patch(corner, IVec2::new(4, COUNT.y)) + 0.12 * (row % 2) as f32;
            let tail = (0..=6)
                .map(|step| step as f32 / 6.0)
                .map(|t| corner + size * Vec2::new(t, 0.72 + 1.12 * t * (1.0 - t)));
            sketch.strokes.push((rank, tail.collect()));
            sketch.line(
                rank + 0.35,
                corner + size * Vec2::new(0.0, 0.04),
                corner + size * Vec2::new(0.0, 0.72),
                0.02 * size.x,
            );
        }
    }
}

/// Boards that run down the surface, with butt joints and grain.
fn planks(sketch: &mut Canvas) {
    const BOARDS: u32 = 16;
    let width = 1.0 / BOARDS as f32;
    for board in 0..BOARDS {
        let left = board as f32 * width;
        // Every second joint goes first, then every second of the rest, like a hatch map's lines.
        let rank = 0.15 * (4 - board.trailing_zeros().min(4)) as f32;
        for piece in [0.0, 0.25, 0.5, 0.75] {
            let rank = rank + 0.15 * sketch.random.unit();
            sketch.line(rank, Vec2::new(left, piece), Vec2::new(left, piece + 0.25), 0.006 * width);
        }
        let butt = sketch.random.unit();
        sketch.line(0.8, Vec2::new(left, butt), Vec2::new(left + width, butt), 0.01 * width);
        for _ in 0..5 {
            let start = Vec2::new(left + sketch.random.between(0.15, 0.85) * width, sketch.random.unit());
            let (length, phase) = (sketch.random.between(0.1, 0.35), sketch.random.between(0.0, 6.0));
            let wave =
                |t: f32| start + Vec2::new(0.035 * width * (phase + 16.0 * length * t).sin(), length * t);
            sketch
                .strokes
                .push((1.0 + sketch.random.unit(), (0..=8).map(|step| wave(step as f32 / 8.0)).collect()));
        }
    }
}

/// Courses of reeds, densest at each course's ragged lower end.
fn thatch(sketch: &mut Canvas) {
    const COURSES: u32 = 7;
    for course in 0..COURSES {
        for _ in 0..260 {
            let x = sketch.random.unit();
            let ragged = 0.25 * tiled_noise(u64::from(course), Vec2::new(11.0 * x, 0.0), IVec2::new(11, 1));
            let rise = sketch.random.unit().powi(3);
            let end = Vec2::new(x, (course as f32 + ragged - 0.7 * rise) / COURSES as f32);
            let reed = Vec2::new(sketch.random.around(0.12), -1.0) * sketch.random.between(0.18, 0.55)
                / COURSES as f32;
            let rank = sketch.random.unit() + 0.5 * rise;
            sketch.line(rank, end, end + reed, 0.0006);
        }
    }
}
