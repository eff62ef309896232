//! Suggestive contours, after DeCarlo, Finkelstein, Rusinkiewicz and Santella, "Suggestive Contours for
//! Conveying Shape": where a silhouette would appear in a nearby view.
//!
//! `glsl/passes/lines/suggestive.comp` finds them in each frame. [`Saddle::contour`] does the same for SVG.

use glam::{Mat3, Vec2, Vec3};

use super::curvature::{self, Principal};
use super::ramp;
use super::smooth_surface::SmoothSurface;
use crate::base::shader_constants::shader_constants;
use crate::geometry::edges::Edge;
use crate::gpu::shader_struct;

shader_constants!("passes/lines/suggestive.comp" =>
    LEAST_RISE: f32, FULL_RISE: f32, HEAD_ON: f32, OBLIQUE: f32, GRAZING: f32, CONTOUR_DETAIL: f32);

/// The size of the features that get contours, as a share of their patch.
const FEATURE_SIZE: f32 = 0.012;
/// A mesh whose edges are longer than this many features does not give the curvature's derivative.
const COARSEST: f32 = 2.5;
const SMOOTHING_ROUNDS: usize = 2;
/// An object is machined if this share of it is plane: if its normals turn by less than this across its
/// patch. Its fillets are drawn as crests, and contours would only trace their borders.
const MACHINED_SHARE: f32 = 0.25;
const PLANE_TURN: f32 = 0.05;

shader_struct! {
    /// `glsl/passes/lines/suggestive.comp` explains the fields.
    pub struct Corner {
        position: Vec3,
        normal: Vec3,
        direction: Vec3,
        curvatures: Vec2,
        derivative: [f32; 4],
    }
}

shader_struct! {
    /// A triangle in a saddle-shaped region. Only those can have a suggestive contour.
    pub struct Saddle {
        corners: [Corner; 3],
        feature_size: f32,
        part: u32,
    }
}

pub(super) fn saddles(surface: &SmoothSurface, operators: &[Mat3]) -> Vec<Saddle> {
    if is_machined(surface) {
        return Vec::new();
    }
    let feature_size = |point: usize| FEATURE_SIZE * surface.patch_sizes[point];
    let is_fine: Vec<bool> =
        (0..operators.len()).map(|point| surface.reach(point) < COARSEST * feature_size(point)).collect();
    let operators = (0..SMOOTHING_ROUNDS)
        .fold(operators.to_vec(), |operators, _| surface.averaged(&operators, |point| is_fine[point]));
    let corner = |point: usize| {
        let (normal, size) = (surface.normals[point], feature_size(point));
        let Principal { curvatures, directions } = Principal::of(&operators[point], normal);
        Corner {
            position: surface.positions[point],
            normal,
            direction: directions[0],
            curvatures: curvatures * size,
            derivative: curvature::derivative(surface, &operators, point, directions)
                .map(|entry| entry * size * size),
        }
    };
    let corners: Vec<Option<Corner>> =
        (0..operators.len()).map(|point| is_fine[point].then(|| corner(point))).collect();
    let saddle = |(triangle, &part): (&[u32; 3], &u32)| {
        let [a, b, c] = triangle.map(|point| corners[point as usize]);
        let corners = [a?, b?, c?];
        let is_saddle = corners.iter().any(|corner| corner.curvatures.element_product() < 0.0);
        let may_show = corners
            .iter()
            .flat_map(|corner| corner.derivative)
            .any(|entry| entry.abs() > LEAST_RISE * GRAZING);
        (is_saddle && may_show).then(|| Saddle {
            corners,
            feature_size: feature_size(triangle[0] as usize),
            part,
        })
    };
    surface.triangles.iter().zip(&surface.parts).filter_map(saddle).collect()
}

fn is_machined(surface: &SmoothSurface) -> bool {
    let balance = |&triangle: &[u32; 3]| {
        let [a, b, c] = surface.corners(triangle);
        let bending = curvature::of_triangle(surface, triangle)
            .to_cols_array()
            .map(f32::abs)
            .into_iter()
            .fold(0.0, f32::max);
        let is_plane = bending * surface.patch_sizes[triangle[0] as usize] < PLANE_TURN;
        (b - a).cross(c - a).length() * (f32::from(is_plane) - MACHINED_SHARE)
    };
    surface.triangles.iter().map(balance).sum::<f32>() > 0.0
}

impl Corner {
    /// The radial curvature, and the strength of a contour there.
    fn seen_from(&self, towards_eye: Vec3) -> Vec2 {
        let facing = self.normal.dot(towards_eye);
        let axes = [self.direction, self.normal.cross(self.direction)];
        let Vec2 { x: u, y: v } = Vec2::from(axes.map(|axis| axis.dot(towards_eye))).normalize_or(Vec2::X);
        let (k, [a, b, c, d]) = (self.curvatures, self.derivative);
        let (cosine, sine) = (facing.abs().max(GRAZING), (1.0 - facing * facing).max(1e-4).sqrt());
        let torsion = (k.y - k.x) * u * v;
        let slope = u * u * (u * a + 3.0 * v * b) + v * v * (3.0 * u * c + v * d);
        let rise = sine * facing.signum() * slope / cosine - 2.0 * torsion * torsion;
        Vec2::new(
            k.x * u * u + k.y * v * v,
            ramp([LEAST_RISE, FULL_RISE], rise) * ramp([HEAD_ON, OBLIQUE], cosine),
        )
    }
}

impl Saddle {
    /// The piece of a suggestive contour in this triangle, if there is one.
    pub fn contour(&self, towards_eye: impl Fn(Vec3) -> Vec3) -> Option<Edge> {
        let seen = self.corners.map(|corner| corner.seen_from(towards_eye(corner.position)));
        let crossing = |(from, to): (usize, usize)| {
            let share = seen[from].x / (seen[from].x - seen[to].x);
            let position = self.corners[from].position.lerp(self.corners[to].position, share);
            ((seen[from].x > 0.0) != (seen[to].x > 0.0))
                .then(|| (position, seen[from].lerp(seen[to], share).y))
        };
        let mut crossings = [(0, 1), (1, 2), (2, 0)].into_iter().filter_map(crossing);
        let (start, end) = (crossings.next()?, crossings.next()?);
        let (normals, detail) = ([self.corners[0].normal; 2], CONTOUR_DETAIL * self.feature_size);
        Some(Edge::form_line([start.0, end.0], normals, self.part, detail, (start.1 + end.1) / 2.0))
    }
}
