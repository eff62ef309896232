//! An object's triangles as a graph of points that is connected where the surface is smooth, and cut
//! along its sharp edges.

use std::ops::{Add, Div, Mul};

use glam::Vec3;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::geometry::edges::SPLIT_NORMALS;
use crate::geometry::{Geometry, Partition, unpack_normal};
use crate::scene::bounds::Bounds;

/// Detail below this share of a patch's size is taken for a scan's noise, and smoothed away.
const NOISE: f32 = 0.005;
const MOST_ROUNDS: usize = 60;
/// The cosine between a triangle's normals and its face's, above which it is shaded flat.
const FLAT_SHADED: f32 = 0.9999;

#[derive(Default)]
pub struct SmoothSurface {
    pub positions: Vec<Vec3>,
    pub normals: Vec<Vec3>,
    /// For each point, the diagonal of its patch: the surface that it reaches without a sharp edge.
    pub patch_sizes: Vec<f32>,
    pub triangles: Vec<[u32; 3]>,
    /// For each triangle.
    pub parts: Vec<u32>,
    /// The neighbours of all points, and where those of each start.
    neighbours: Vec<u32>,
    starts: Vec<u32>,
}

impl SmoothSurface {
    pub fn of(geometry: &Geometry, object: usize) -> Self {
        let mut surface = Self::default();
        surface.join_corners(geometry, object);
        surface.link_points();
        surface.measure_patches();
        surface.remove_noise();
        surface
    }

    pub fn neighbours(&self, point: usize) -> impl Iterator<Item = usize> + Clone {
        let range = self.starts[point] as usize..self.starts[point + 1] as usize;
        self.neighbours[range].iter().map(|&neighbour| neighbour as usize)
    }

    pub fn corners(&self, triangle: [u32; 3]) -> [Vec3; 3] {
        triangle.map(|point| self.positions[point as usize])
    }

    /// The length of the longest edge at a point.
    pub fn reach(&self, point: usize) -> f32 {
        self.neighbours(point)
            .map(|other| self.positions[other].distance(self.positions[point]))
            .fold(0.0, f32::max)
    }

    /// Each of `values` as the mean of its own and its neighbours', at the points that `moves` accepts.
    pub fn averaged<T>(&self, values: &[T], moves: impl Fn(usize) -> bool + Sync) -> Vec<T>
    where
        T: Copy + Send + Sync + Add<Output = T> + Mul<f32, Output = T> + Div<f32, Output = T>,
    {
        const OWN_WEIGHT: f32 = 2.0;
        let mean = |point: usize| {
            let add = |(sum, weight): (T, f32), other: usize| (sum + values[other], weight + 1.0);
            let (sum, weight) = self.neighbours(point).fold((values[point] * OWN_WEIGHT, OWN_WEIGHT), add);
            sum / weight
        };
        let points = (0..values.len()).into_par_iter().with_min_len(4096);
        points.map(|point| if moves(point) { mean(point) } else { values[point] }).collect()
    }

    /// Corners in one place are one point if they have one normal. So are those of facets that are shaded
    /// flat, unless the edge between them is sharp.
    fn join_corners(&mut self, geometry: &Geometry, object: usize) {
        struct Point {
            first_normal: Vec3,
            is_flat: bool,
            earlier: Option<u32>,
        }
        let range = &geometry.objects[object].triangles;
        let (mut points, mut latest) = (Vec::<Point>::new(), FxHashMap::<[u32; 3], u32>::default());
        for &triangle in &geometry.triangles[range.start as usize..range.end as usize] {
            let vertices = triangle.map(|corner| geometry.vertices[corner as usize]);
            let [a, b, c] = vertices.map(|vertex| vertex.position);
            let Some(face) = (b - a).cross(c - a).try_normalize() else { continue };
            let normals = vertices.map(|vertex| unpack_normal(vertex.normal));
            let is_flat = normals.iter().all(|normal| normal.dot(face) > FLAT_SHADED);
            let weight = (b - a).cross(c - a).length();
            let corners = [0, 1, 2].map(|corner| {
                let (position, normal) = (vertices[corner].position, normals[corner]);
                let place = position.to_array().map(f32::to_bits);
                let is_same = |point: &Point| {
                    let least = if is_flat && point.is_flat { geometry.crease_cosine } else { SPLIT_NORMALS };
                    point.first_normal.dot(normal) > least
                };
                let mut here = std::iter::successors(latest.get(&place).copied(), |&point| {
                    points[point as usize].earlier
                })
                .take(8);
                let point = here.find(|&point| is_same(&points[point as usize])).unwrap_or_else(|| {
                    let earlier = latest.insert(place, points.len() as u32);
                    points.push(Point { first_normal: normal, is_flat, earlier });
                    self.positions.push(position);
                    self.normals.push(Vec3::ZERO);
                    points.len() as u32 - 1
                });
                self.normals[point as usize] += weight * normal;
                point
            });
            self.triangles.push(corners);
            self.parts.push(vertices[0].part);
        }
        (self.normals.iter_mut().zip(points))
            .for_each(|(sum, point)| *sum = sum.normalize_or(point.first_normal));
    }

    fn link_points(&mut self) {
        let both_ways = |&[a, b, c]: &[u32; 3]| [(a, b), (b, a), (b, c), (c, b), (c, a), (a, c)];
        let key = |(from, to): (u32, u32)| u64::from(from) << 32 | u64::from(to);
        let mut links: Vec<u64> = self.triangles.iter().flat_map(both_ways).map(key).collect();
        links.par_sort_unstable();
        links.dedup();
        self.starts = vec![0; self.positions.len() + 1];
        links.iter().for_each(|link| self.starts[(link >> 32) as usize + 1] += 1);
        (1..self.starts.len()).for_each(|point| self.starts[point] += self.starts[point - 1]);
        self.neighbours = links.into_iter().map(|link| link as u32).collect();
    }

    fn measure_patches(&mut self) {
        let count = self.positions.len();
        let mut patches = Partition::new(count);
        self.triangles.iter().for_each(|&[a, b, c]| _ = [b, c].map(|other| patches.join(a, other, false)));
        let patch_of: Vec<usize> = (0..count as u32).map(|point| patches.find(point).0 as usize).collect();
        let mut bounds = vec![Bounds::EMPTY; count];
        for (&patch, &position) in patch_of.iter().zip(&self.positions) {
            bounds[patch] = bounds[patch].union(Bounds::of([position]));
        }
        self.patch_sizes = patch_of.iter().map(|&patch| bounds[patch].diagonal()).collect();
    }

    /// Diffuses the normals where the mesh is finer than [`NOISE`]. Each round spreads them by about one
    /// edge's length, and the squares of those lengths add up.
    fn remove_noise(&mut self) {
        let rounds_at = |point: usize| {
            ((NOISE * self.patch_sizes[point] / self.reach(point)).powi(2) as usize).min(MOST_ROUNDS)
        };
        let rounds: Vec<usize> = (0..self.positions.len()).map(rounds_at).collect();
        let mut sorted = rounds.clone();
        // A few crowded points, as at a sphere's pole, are no reason to go over all the others.
        let usual = if sorted.is_empty() { 0 } else { *sorted.select_nth_unstable(3 * rounds.len() / 4).1 };
        for round in 0..usual {
            self.normals = self.averaged(&self.normals, |point| round < rounds[point]);
        }
        self.normals.iter_mut().for_each(|normal| *normal = normal.normalize_or(Vec3::Y));
    }
}
