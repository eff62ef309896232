//! A bounding volume hierarchy, built by obvhs and laid out for a shader to walk without a stack.
//!
//! Nodes are stored in the order of a depth-first walk. A ray that hits a node goes on to the
//! next, and one that misses it skips its subtree. Each leaf is one triangle.

use glam::{UVec3, Vec3, Vec4};
use obvhs::aabb::Aabb;
use obvhs::{BvhBuildParams, bvh2};
use rayon::prelude::*;

use super::query::intersect;
use crate::base::shader_constants::shader_constants;
use crate::scene::bounds::Bounds;

// Marks a link that names a triangle, and not the node to skip to.
shader_constants!("passes/trace/bvh.glsl" => LEAF: u32);
/// Bounds are stored as 16-bit steps across the whole tree, so that a node is one texel.
const STEPS: f32 = 65_534.0;
/// A ray that hits a box hits one inside it with the ratio of their areas as its chance. Above this ratio,
/// testing the inner box costs more than it saves, so only its children are stored.
const LARGEST_SHARE: f32 = 0.6;

/// A bounding volume hierarchy over triangles.
pub struct Bvh {
    /// The low and the high bound on x, y and z, then the link.
    pub(crate) nodes: Vec<[u32; 4]>,
    /// Three for each triangle: a corner with 1 if the triangle is glass, and two sides.
    pub(crate) triangles: Vec<Vec4>,
    /// The number that each triangle had when it was given.
    pub(crate) sources: Vec<u32>,
    /// Where step 0 lies, and the length of a step.
    pub(crate) origin: Vec3,
    pub(crate) step: Vec3,
}

impl Bvh {
    /// Each triangle comes with whether light passes through it.
    pub fn build(triangles: &[([Vec3; 3], bool)]) -> Self {
        let bounds = Bounds::of(triangles.iter().flat_map(|(corners, _)| *corners));
        let step = bounds.size().max(Vec3::splat(1e-3 * bounds.diagonal())) / (STEPS - 2.0);
        let origin = bounds.min - step;
        let mut bvh = Self {
            nodes: Vec::new(),
            triangles: Vec::with_capacity(3 * triangles.len()),
            sources: Vec::new(),
            origin,
            step,
        };
        if triangles.is_empty() {
            return bvh;
        }
        // Building on a unit scale gives the same tree whatever the model's unit.
        let scale = bounds.diagonal();
        let boxes: Vec<Aabb> = triangles
            .par_iter()
            .map(|(corners, _)| Aabb::from_points(&corners.map(|corner| ((corner - origin) / scale).into())))
            .collect();
        let params = BvhBuildParams { max_prims_per_leaf: 1, ..BvhBuildParams::medium_build() };
        let tree = bvh2::builder::build_bvh2(&boxes, params, &mut Default::default());

        enum Visit {
            /// A node of the built tree, and the area of the nearest stored box around it.
            Enter(u32, Option<f32>),
            /// The subtree of this stored node is complete.
            Leave(usize),
        }
        let quantise = |aabb: &Aabb, link: u32| {
            let (low, high) = (
                (Vec3::from(aabb.min) * scale / step - 0.1).floor(),
                (Vec3::from(aabb.max) * scale / step + 0.1).ceil(),
            );
            (low.as_uvec3() | high.as_uvec3() << 16u32).extend(link).to_array()
        };
        let mut visits = vec![Visit::Enter(0, None)];
        while let Some(visit) = visits.pop() {
            match visit {
                Visit::Leave(stored) => bvh.nodes[stored][3] = bvh.nodes.len() as u32,
                Visit::Enter(index, outer_area) => match &tree.nodes[index as usize] {
                    leaf if leaf.is_leaf() => {
                        for &triangle in
                            &tree.primitive_indices[leaf.first_index as usize..][..leaf.prim_count as usize]
                        {
                            let ([a, b, c], is_glass) = triangles[triangle as usize];
                            bvh.nodes.push(quantise(
                                &boxes[triangle as usize],
                                LEAF | (bvh.triangles.len() / 3) as u32,
                            ));
                            bvh.sources.push(triangle);
                            bvh.triangles.extend([
                                a.extend(f32::from(is_glass)),
                                (b - a).extend(0.0),
                                (c - a).extend(0.0),
                            ]);
                        }
                    }
                    node => {
                        // A leaf is walked before a subtree, since one hit ends the ray.
                        let mut children = [node.first_index, node.first_index + 1];
                        children.sort_by_key(|&child| tree.nodes[child as usize].is_leaf());
                        let area = node.aabb().half_area();
                        let kept_outer = outer_area.filter(|outer| area > LARGEST_SHARE * outer);
                        if kept_outer.is_none() {
                            visits.push(Visit::Leave(bvh.nodes.len()));
                            bvh.nodes.push(quantise(node.aabb(), 0));
                        }
                        visits.extend(children.map(|child| Visit::Enter(child, kept_outer.or(Some(area)))));
                    }
                },
            }
        }
        bvh
    }

    pub(crate) fn corners(&self, leaf: usize) -> [Vec3; 3] {
        let [corner, first, second] = std::array::from_fn(|i| self.triangles[3 * leaf + i].truncate());
        [corner, corner + first, corner + second]
    }

    /// The distance to the nearest triangle within `reach`, and its normal.
    pub fn cast_ray(&self, start: Vec3, direction: Vec3, mut reach: f32) -> Option<(f32, Vec3)> {
        let per_step = self.step / direction.map(|part| if part.abs() < 1e-12 { 1e-12 } else { part });
        let from = (start - self.origin) / self.step;
        let (mut node, mut nearest) = (0, None);
        while let Some(leaf) = self.next_leaf(&mut node, |low, high| {
            let (low, high) = ((low - from) * per_step, (high - from) * per_step);
            low.min(high).max_element().max(0.0) <= low.max(high).min_element().min(reach)
        }) {
            let corners @ [a, b, c] = self.corners(leaf);
            if let Some(distance) = intersect(corners, start, direction).filter(|&distance| distance < reach)
            {
                (reach, nearest) =
                    (distance, Some((distance, (b - a).normalize().cross(c - a).normalize_or_zero())));
            }
        }
        nearest
    }

    /// The triangles whose boxes touch `bounds`.
    pub(crate) fn leaves_within(&self, bounds: Bounds) -> impl Iterator<Item = usize> {
        let [min, max] = [bounds.min, bounds.max].map(|corner| (corner - self.origin) / self.step);
        let mut node = 0;
        std::iter::from_fn(move || {
            self.next_leaf(&mut node, |low, high| (low.cmple(max) & high.cmpge(min)).all())
        })
    }

    /// Walks on from `node` as the shader does. `is_wanted` gets the corners of each box, in steps.
    fn next_leaf(&self, node: &mut usize, is_wanted: impl Fn(Vec3, Vec3) -> bool) -> Option<usize> {
        loop {
            let &[x, y, z, link] = self.nodes.get(*node)?;
            let stored = UVec3::new(x, y, z);
            let is_hit = is_wanted((stored & 0xffff).as_vec3(), (stored >> 16u32).as_vec3());
            *node = if is_hit || link >= LEAF { *node + 1 } else { link as usize };
            if is_hit && link >= LEAF {
                return Some((link - LEAF) as usize);
            }
        }
    }
}
