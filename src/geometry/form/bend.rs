//! Measures the bend that a point lies in: the stretch, along its direction of greatest curvature, over
//! which the surface turns quickly.
//!
//! A ridge is usually defined by the curvature's derivative. That is zero all across a circular fillet,
//! and noise on a scan. Summing the turn to either side of the point has neither fault, and finds each
//! feature at its own scale.

use glam::Vec3;

use super::smooth_surface::SmoothSurface;

/// A bend lasts while the curvature is above this share of the point's own.
const FALLOFF: f32 = 0.5;
/// It has clearly ended once the surface lags this far behind that, in radians.
const CLEAR_END: f32 = 0.3;
/// A surface that turns further to one side is round, and has no bend.
const MOST_TURN: f32 = 2.4;
/// The flank beside a bend ends where the surface has turned this much more.
const FLANK_TURN: f32 = 0.35;
/// On a symmetric fillet, points lie exactly on the crest. This puts them to one side, whichever way
/// their direction points.
const TIE_BREAK: Vec3 = Vec3::new(3.1e-4, 7.7e-4, 5.3e-5);
const MOST_STEPS: usize = 96;

#[derive(Clone, Copy)]
pub struct Bend {
    /// Across the bend.
    pub direction: Vec3,
    /// At the point. It is positive on a ridge, and negative in a valley.
    pub curvature: f32,
    /// How much more of the turn lies along `direction` than against it. The crest is where this is 0.
    pub imbalance: f32,
    /// In radians.
    pub turn: f32,
    pub width: f32,
    /// 1 if it clearly ends on both sides, and 0 if it runs on or into a sharp edge.
    pub clarity: f32,
}

/// How far a walk has come, and how far the surface has turned on the way.
#[derive(Clone, Copy, Default)]
struct Progress {
    length: f32,
    turn: f32,
}

/// One side of a bend.
#[derive(Default)]
struct Half {
    end: Progress,
    /// The turn beyond that of a surface with the least curvature that counts.
    excess: f32,
    clarity: f32,
}

impl Bend {
    pub fn at(surface: &SmoothSurface, point: usize, direction: Vec3, curvature: f32) -> Self {
        let [ahead, behind] =
            [direction, -direction].map(|way| half(walk(surface, point, way, curvature), curvature));
        Self {
            direction,
            curvature,
            imbalance: ahead.excess - behind.excess + direction.dot(TIE_BREAK),
            turn: ahead.end.turn + behind.end.turn,
            width: ahead.end.length + behind.end.length,
            clarity: ahead.clarity.min(behind.clarity),
        }
    }

    /// The width of the wider of the flat stretches beside the bend at `point`.
    pub fn flank(&self, surface: &SmoothSurface, point: usize) -> f32 {
        let beside = |way: Vec3| {
            let steps = || walk(surface, point, way, self.curvature);
            let end = half(steps(), self.curvature).end;
            let beyond = steps().filter(|step| step.length > end.length);
            let flat = beyond.take_while(|step| (step.turn - end.turn).abs() < FLANK_TURN);
            flat.last().map_or(0.0, |step| step.length - end.length)
        };
        beside(self.direction).max(beside(-self.direction))
    }
}

fn half(steps: impl Iterator<Item = Progress>, curvature: f32) -> Half {
    let mut half = Half::default();
    for step in steps {
        let excess = step.turn - FALLOFF * curvature.abs() * step.length;
        if excess > half.excess {
            half = Half { end: step, excess, clarity: 0.0 };
        }
        half.clarity = half.clarity.max((half.excess - excess) / CLEAR_END).min(1.0);
        if half.clarity == 1.0 || half.end.turn > MOST_TURN {
            break;
        }
    }
    half
}

/// Goes from point to point, as near as they allow to the section of the surface along `direction`.
/// Turning the way of `curvature` counts as positive.
fn walk(
    surface: &SmoothSurface,
    start: usize,
    direction: Vec3,
    curvature: f32,
) -> impl Iterator<Item = Progress> {
    let (origin, aside) =
        (surface.positions[start], surface.normals[start].cross(direction).normalize_or_zero());
    let (mut point, mut progress) = (start, Progress::default());
    let tangent = move |point: usize| aside.cross(surface.normals[point]).normalize_or_zero();
    let step = move || {
        let (here, ahead) = (surface.positions[point], tangent(point));
        let stray = |other: usize| {
            let advance = (surface.positions[other] - here).dot(ahead);
            let is_ahead = advance > 1e-4 * surface.patch_sizes[start];
            is_ahead.then(|| ((surface.positions[other] - origin).dot(aside).abs() / advance, other))
        };
        let (_, next) = surface.neighbours(point).filter_map(stray).min_by(|a, b| a.0.total_cmp(&b.0))?;
        let then = tangent(next);
        progress.length += (surface.positions[next] - here).dot((ahead + then).normalize_or(ahead)).max(0.0);
        progress.turn += curvature.signum() * ahead.cross(then).dot(aside).atan2(ahead.dot(then));
        point = next;
        Some(progress)
    };
    std::iter::from_fn(step).take(MOST_STEPS)
}
