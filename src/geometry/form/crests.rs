//! Ridges and valleys: the middle lines of a surface's bends.

use glam::Mat3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::bend::Bend;
use super::chains::{self, CrestPoint};
use super::curvature::{self, Principal};
use super::ramp;
use super::smooth_surface::SmoothSurface;
use crate::geometry::edges::Edge;

/// The turn in radians from which a ridge and a valley show, and from which they are whole.
const RIDGE_TURN: [f32; 2] = [0.35, 0.7];
const VALLEY_TURN: [f32; 2] = [0.18, 0.5];
/// The width of a valley and of a fillet as a share of its patch, from where it is too broad for a line to where it is whole.
const NARROW: [f32; 2] = [0.11, 0.06];
const NARROW_FILLET: [f32; 2] = [0.17, 0.11];
/// A ridge has to be much narrower than that, as an eyelid is and a nose is not. A fillet is a bend whose
/// flank is this many times its width.
const SHARP_RIDGE: [f32; 2] = [0.022, 0.012];
const FILLET_FLANK: [f32; 2] = [1.0, 2.5];
/// The curvature on a crest as a share of its bend's mean. Between two crests it is less.
const PEAK: [f32; 2] = [0.45, 0.75];
/// The cosines between the directions of two points on one bend, and between the normals of a coarse triangle.
const ALIGNED: f32 = 0.6;
const COARSE: f32 = 0.9;

type EdgeKey = [u32; 2];

fn sides([a, b, c]: [u32; 3]) -> [EdgeKey; 3] {
    [[a, b], [b, c], [c, a]].map(|[from, to]| [from.min(to), from.max(to)])
}

pub fn find(surface: &SmoothSurface, operators: &[Mat3]) -> Vec<Edge> {
    let is_fine = |point: usize| surface.reach(point) < NARROW[1] / 2.0 * surface.patch_sizes[point];
    let operators = surface.averaged(operators, is_fine);
    let points = (0..operators.len()).into_par_iter().with_min_len(1024);
    let bends: Vec<Option<Bend>> = points.map(|point| bend_at(surface, point, &operators[point])).collect();
    let coarse = coarse_edges(surface);
    let crossing_on = |edge: EdgeKey| {
        let ends = edge.map(|point| point as usize);
        let [a, b] = match coarse.get(&edge) {
            Some((_, operator)) => ends.map(|point| bend_at(surface, point, operator)),
            None => ends.map(|point| bends[point]),
        };
        crossing(surface, edge, [a?, b?])
    };
    let crossings_at = |point: usize| {
        let edges = surface
            .neighbours(point)
            .filter(move |&other| other > point)
            .map(move |other| [point as u32, other as u32]);
        edges.filter_map(|edge| Some((edge, crossing_on(edge)?)))
    };
    let (edges, crossings): (Vec<EdgeKey>, Vec<Crossing>) =
        (0..bends.len()).into_par_iter().with_min_len(1024).flat_map_iter(crossings_at).unzip();
    let number_of: FxHashMap<EdgeKey, usize> = edges.into_iter().zip(0..).collect();

    let segment = |(&triangle, &part): (&[u32; 3], &u32)| {
        let mut crossed = sides(triangle).into_iter().filter_map(|side| number_of.get(&side).copied());
        let ends = [crossed.next()?, crossed.next()?];
        let is_crest = crossings[ends[0]].convergence + crossings[ends[1]].convergence > 0.0;
        (is_crest && crossed.next().is_none()).then_some((ends, part))
    };
    let segments: Vec<_> = surface.triangles.iter().zip(&surface.parts).filter_map(segment).collect();
    chains::edges(&crossings.iter().map(|crossing| crossing.point).collect::<Vec<_>>(), &segments)
}

/// `None` where the surface is too flat to turn far enough within the width of a line's bend.
fn bend_at(surface: &SmoothSurface, point: usize, operator: &Mat3) -> Option<Bend> {
    let Principal { curvatures, directions } = Principal::of(operator, surface.normals[point]);
    let is_curved = curvatures.x.abs() * NARROW[0] * surface.patch_sizes[point] > RIDGE_TURN[0];
    is_curved.then(|| Bend::at(surface, point, directions[0], curvatures.x))
}

/// A point at the corner of a bevelled box lies on several bends, so its own direction is that of none.
/// The edges of triangles that turn so far get the shape operator of the larger one beside them.
fn coarse_edges(surface: &SmoothSurface) -> FxHashMap<EdgeKey, (f32, Mat3)> {
    let mut edges = FxHashMap::<EdgeKey, (f32, Mat3)>::default();
    for &triangle in &surface.triangles {
        let turns = |&[a, b]: &EdgeKey| surface.normals[a as usize].dot(surface.normals[b as usize]) < COARSE;
        let lengths = sides(triangle)
            .map(|[a, b]| surface.positions[a as usize].distance(surface.positions[b as usize]));
        let longest = lengths.into_iter().fold(0.0, f32::max);
        let is_long = longest > 3.0 * lengths.into_iter().fold(f32::MAX, f32::min);
        for side in sides(triangle).into_iter().filter(|side| is_long && turns(side)) {
            if edges.get(&side).is_none_or(|&(other, _)| other < longest) {
                edges.insert(side, (longest, curvature::of_triangle(surface, triangle)));
            }
        }
    }
    edges
}

/// Where the imbalance changes its sign on an edge of the mesh.
struct Crossing {
    point: CrestPoint,
    /// Positive if the edge's ends both have more of the bend on the other's side.
    convergence: f32,
}

fn crossing(surface: &SmoothSurface, edge: EdgeKey, [a, b]: [Bend; 2]) -> Option<Crossing> {
    let [from, to] = edge.map(|point| point as usize);
    // The directions are compared by the axes that they turn about, which a bend leaves as they are.
    let axes = [(from, a), (to, b)].map(|(point, bend)| surface.normals[point].cross(bend.direction));
    let agreement = axes[0].dot(axes[1]);
    let at_b = b.imbalance * agreement.signum();
    if agreement.abs() < ALIGNED || a.curvature * b.curvature <= 0.0 || (a.imbalance > 0.0) == (at_b > 0.0) {
        return None;
    }
    let share = a.imbalance / (a.imbalance - at_b);
    let mix = |field: fn(&Bend) -> f32| field(&a) + share * (field(&b) - field(&a));
    let (turn, width, curvature) =
        (mix(|bend| bend.turn), mix(|bend| bend.width), mix(|bend| bend.curvature));
    let (is_ridge, relative_width) = (curvature > 0.0, width / surface.patch_sizes[from]);
    let mut strength = ramp(if is_ridge { RIDGE_TURN } else { VALLEY_TURN }, turn)
        * ramp(NARROW_FILLET, relative_width)
        * ramp(PEAK, curvature.abs() * width / turn.max(1e-6))
        * mix(|bend| bend.clarity);
    if strength <= 0.0 {
        return None;
    }
    let flank = if share < 0.5 { a.flank(surface, from) } else { b.flank(surface, to) };
    strength *= ramp(if is_ridge { SHARP_RIDGE } else { NARROW }, relative_width)
        .max(ramp(FILLET_FLANK, flank / width));
    let [start, end] = [from, to].map(|point| surface.positions[point]);
    let normal = surface.normals[from].lerp(surface.normals[to], share).normalize_or_zero();
    let across = (axes[0] + agreement.signum() * axes[1]).cross(normal).normalize_or_zero();
    // Across a bend, the normals tell the order of two points better than the long edges of a CAD mesh do.
    let onwards = curvature.signum() * (surface.normals[to] - surface.normals[from]).dot(across);
    let convergence = (a.imbalance - at_b).signum() * onwards;
    let point = CrestPoint { position: start.lerp(end, share), normal, across, turn, width, flank, strength };
    Some(Crossing { point, convergence })
}
