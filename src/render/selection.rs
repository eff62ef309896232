//! A set of objects, batched for culling and drawing.

use std::ops::Range;

use super::model::Model;
use super::projection::Frustum;
use crate::geometry::Geometry;
use crate::gpu::Draws;
use crate::scene::bounds::Bounds;
use crate::scene::material::{Alpha, Material};

/// Small clusters are merged up to this many triangles, so that a city is not culled house by house.
const BATCH_SIZE: usize = 512;

/// How much a surface hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cover {
    Opaque,
    /// Opaque, with holes where its alpha is low.
    Cutout,
    /// Blended, but too dense to see through: a lampshade, a blind.
    Translucent,
    Glass,
}

impl Cover {
    pub const ALL: &[Self] = &[Self::Opaque, Self::Cutout, Self::Translucent, Self::Glass];
    pub const SOLID: &[Self] = &[Self::Opaque, Self::Cutout, Self::Translucent];

    pub fn of(material: &Material) -> Self {
        match material.alpha {
            Alpha::Opaque => Self::Opaque,
            Alpha::Mask(_) => Self::Cutout,
            Alpha::Blend if material.color.w >= 0.8 => Self::Translucent,
            Alpha::Blend => Self::Glass,
        }
    }
}

#[derive(Clone)]
pub struct Batch {
    pub triangles: Range<u32>,
    pub bounds: Bounds,
    pub cover: Cover,
    /// A material with the texture that all its triangles share.
    material: u32,
}

#[derive(Clone, Default)]
pub struct Selection {
    /// For each of the scene's objects.
    pub contains: Vec<bool>,
    pub batches: Vec<Batch>,
    pub bounds: Bounds,
}

impl Selection {
    pub fn new(geometry: &Geometry, contains: impl Fn(usize) -> bool) -> Self {
        Self::of_parts(geometry, contains, |_| true)
    }

    /// Some objects, and of those only the parts that `keeps` accepts.
    pub fn of_parts(
        geometry: &Geometry,
        contains: impl Fn(usize) -> bool,
        keeps: impl Fn(u32) -> bool,
    ) -> Self {
        let contains: Vec<bool> = (0..geometry.objects.len()).map(contains).collect();
        let texture = |material: u32| {
            geometry.materials[material as usize].texture.as_ref().map(std::sync::Arc::as_ptr)
        };
        let mut batches = Vec::<Batch>::new();
        for cluster in geometry
            .clusters
            .iter()
            .filter(|cluster| contains[geometry.part_of(cluster).object as usize] && keeps(cluster.part))
        {
            let material = geometry.part_of(cluster).material;
            let cover = Cover::of(&geometry.materials[material as usize]);
            let takes_it = |last: &&mut Batch| {
                last.triangles.end == cluster.triangles.start
                    && last.triangles.len() + cluster.triangles.len() <= BATCH_SIZE
                    && (last.cover, texture(last.material)) == (cover, texture(material))
                    // A wall hides, and a door handle is hidden, so they stay apart for culling.
                    && (grain(&last.bounds, &last.triangles) / grain(&cluster.bounds, &cluster.triangles)).log2().abs() < 4.0
                    // Blended surfaces are sorted batch by batch, so they stay apart.
                    && matches!(cover, Cover::Opaque | Cover::Cutout)
            };
            match batches.last_mut().filter(takes_it) {
                Some(last) => {
                    (last.triangles.end, last.bounds) =
                        (cluster.triangles.end, last.bounds.union(cluster.bounds))
                }
                None => batches.push(Batch {
                    triangles: cluster.triangles.clone(),
                    bounds: cluster.bounds,
                    cover,
                    material,
                }),
            }
        }
        let placed = geometry.objects.iter().zip(&contains).filter(|(_, is_in)| **is_in);
        Self { bounds: Bounds::around(placed.map(|(placed, _)| placed.bounds)), contains, batches }
    }

    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The batches with one of `covers` that reach into `frustum`.
    pub fn visible<'a>(&'a self, frustum: &Frustum, covers: &[Cover]) -> Vec<&'a Batch> {
        self.batches
            .iter()
            .filter(|batch| covers.contains(&batch.cover) && frustum.touches(&batch.bounds))
            .collect()
    }
}

/// About the length of a triangle.
fn grain(bounds: &Bounds, triangles: &Range<u32>) -> f32 {
    bounds.diagonal() / (triangles.len() as f32).sqrt()
}

pub fn draws(model: &Model, batches: &[&Batch]) -> Draws {
    model.draws(batches.iter().map(|batch| (batch.triangles.clone(), batch.material)))
}
