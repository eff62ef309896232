//! Crops features to a box. Buildings and trees stay whole or go, and what covers the ground is cut.

use glam::DVec2;

use super::Feature;
use super::tags::Kind;
use crate::geometry::roof::plan::{clip, extent};

/// Returns whether anything is left.
pub fn apply(feature: &mut Feature, kind: Kind, [low, high]: [DVec2; 2]) -> bool {
    let is_inside = |point: DVec2| point.cmpge(low).all() && point.cmple(high).all();
    let [min, max] = extent(feature.positions());
    if is_inside(min) && is_inside(max) || matches!(kind, Kind::Building | Kind::Part) {
        return is_inside(min.midpoint(max));
    }
    feature.points.retain(|&point| is_inside(point));
    feature.lines = feature.lines.iter().flat_map(|line| cut_line(line, [low, high])).collect();
    let sides = [(low, DVec2::X), (low, DVec2::Y), (high, DVec2::NEG_X), (high, DVec2::NEG_Y)];
    for rings in &mut feature.polygons {
        for ring in rings.iter_mut() {
            *ring = sides
                .iter()
                .fold(std::mem::take(ring), |ring, &(point, inwards)| clip(&ring, point, inwards));
        }
    }
    feature.polygons.retain(|rings| rings.first().is_some_and(|outline| outline.len() > 2));
    feature.positions().next().is_some()
}

/// The stretches of a line that lie in a box.
pub fn cut_line(line: &[DVec2], [low, high]: [DVec2; 2]) -> Vec<Vec<DVec2>> {
    let mut stretches = Vec::<Vec<DVec2>>::new();
    let mut is_joined = false;
    for &[from, to] in line.array_windows() {
        let (mut first, mut last) = (0.0f64, 1.0f64);
        for axis in 0..2 {
            let [a, b] = [low, high].map(|side| (side[axis] - from[axis]) / (to[axis] - from[axis]));
            // On a side that it runs along, neither is a number, and it counts as inside.
            (first, last) = if a.is_nan() || b.is_nan() {
                (first, last)
            } else {
                (first.max(a.min(b)), last.min(a.max(b)))
            };
        }
        if first < last {
            let at = |share: f64| if share == 1.0 { to } else { from.lerp(to, share).clamp(low, high) };
            match stretches.last_mut().filter(|_| is_joined && first == 0.0) {
                Some(stretch) => stretch.push(at(last)),
                None => stretches.push(vec![at(first), at(last)]),
            }
        }
        is_joined = first < last && last == 1.0;
    }
    stretches
}
