//! Joins the segments of ridges and valleys into lines, and judges each line as a whole. A fold is long,
//! and noise is not.

use glam::Vec3;

use super::ramp;
use crate::geometry::edges::Edge;

/// A line's length in widths of its bend, with weak stretches counted less: from where it shows to
/// where it is whole.
const LONG_ENOUGH: [f32; 2] = [1.2, 2.5];
/// A line is as prominent on the page as a feature that is this share of its length wide.
const DETAIL_PER_LENGTH: f32 = 0.22;
const FAINTEST: f32 = 0.12;
/// A line is smoothed over about its bend's width, within these numbers of rounds.
const SMOOTHING_ROUNDS: [f32; 2] = [3.0, 24.0];
/// Smoothing moves a line off the facets, so it is lifted by this share of how far it has moved.
const LIFT: f32 = 0.3;

/// A point of a ridge or a valley.
#[derive(Clone, Copy)]
pub struct CrestPoint {
    pub position: Vec3,
    pub normal: Vec3,
    /// The direction across its bend, with that bend's turn, width and flank.
    pub across: Vec3,
    pub turn: f32,
    pub width: f32,
    pub flank: f32,
    /// From 0 to 1.
    pub strength: f32,
}

/// Each of `segments` has the numbers of its two points, and its part.
pub fn edges(points: &[CrestPoint], segments: &[([usize; 2], u32)]) -> Vec<Edge> {
    let mut links = vec![Vec::new(); points.len()];
    for &([a, b], part) in segments {
        links[a].push((b, part));
        links[b].push((a, part));
    }
    // Open lines are followed from an end. What is left then is loops.
    let ends: Vec<usize> = (0..points.len()).filter(|&point| links[point].len() == 1).collect();
    let mut edges = Vec::new();
    for start in ends.into_iter().chain(0..points.len()) {
        let (mut line, mut parts, mut here) = (vec![points[start]], Vec::new(), start);
        while let Some((next, part)) = links[here].pop() {
            links[next].retain(|&(other, _)| other != here);
            line.push(points[next]);
            parts.push(part);
            here = next;
        }
        add_line(&mut edges, line, &parts);
    }
    edges
}

fn add_line(edges: &mut Vec<Edge>, found: Vec<CrestPoint>, parts: &[u32]) {
    let sum = |weight: fn(&CrestPoint) -> f32| -> f32 {
        found
            .array_windows()
            .map(|[a, b]| a.position.distance(b.position) * (weight(a) + weight(b)) / 2.0)
            .sum()
    };
    let length = sum(|point| point.strength);
    let whole = ramp(LONG_ENOUGH, sum(|point| point.strength / point.width));
    if whole == 0.0 {
        return;
    }
    let segments_per_width = parts.len() as f32 / sum(|point| 1.0 / point.width);
    let rounds = segments_per_width.powi(2).clamp(SMOOTHING_ROUNDS[0], SMOOTHING_ROUNDS[1]);
    let mut line = (0..rounds as usize).fold(found.clone(), |line, _| smoothed(&line));
    for (point, found) in line.iter_mut().zip(&found) {
        point.position += LIFT * point.position.distance(found.position) * point.normal;
    }
    for ([a, b], &part) in line.array_windows().zip(parts) {
        let strength = whole * (a.strength + b.strength) / 2.0;
        if strength >= FAINTEST && a.position != b.position {
            // The faces of the sharp edge that it stands for.
            let (sin, cos) = (a.turn / 2.0).sin_cos();
            let normals = [sin, -sin].map(|sin| cos * a.normal + sin * a.across);
            let detail = (a.flank.max(b.flank) + 2.0 * a.width).min(DETAIL_PER_LENGTH * length);
            edges.push(Edge::form_line([a.position, b.position], normals, part, detail, strength));
        }
    }
}

/// Evens out the strength, and the zigzag of segments that are shorter than their bend is wide.
fn smoothed(line: &[CrestPoint]) -> Vec<CrestPoint> {
    let inner = line.array_windows().map(|[before, point, after]| {
        if point.position.distance(before.position).max(point.position.distance(after.position)) > point.width
        {
            return *point;
        }
        let shift = (before.position + after.position - 2.0 * point.position) / 4.0;
        let position = point.position + shift.reject_from_normalized(point.normal);
        CrestPoint { position, strength: (before.strength + point.strength + after.strength) / 3.0, ..*point }
    });
    [line[0]].into_iter().chain(inner).chain([line[line.len() - 1]]).collect()
}
