//! A set of objects, batched for culling and drawing.

use std::ops::Range;

use super::projection::Frustum;
use crate::geometry::Geometry;

use crate::scene::bounds::Bounds;
use crate::scene::material::{Alpha, Material};

/// Small clusters are merged up to this many triangles, so that a city is not culled house by house.
const BATCH_SIZE: usize = 512;

/// How much a surface hides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Opacity {
    /// It hides everything.
    Opaque,
    /// Opaque, with holes where its alpha is low.
    Cutout,
    /// Blended, but too dense to see through: a lampshade, a blind.
    Translucent,
    /// Blended, and clear enough to see through.
    Glass,
}

impl Opacity {
    /// Every surface.
    pub const ALL: &[Self] = &[Self::Opaque, Self::Cutout, Self::Translucent, Self::Glass];
    /// Every surface but glass.
    pub const SOLID: &[Self] = &[Self::Opaque, Self::Cutout, Self::Translucent];

    /// That of a material.
    pub fn of(material: &Material) -> Self {
        match material.alpha {
            Alpha::Opaque => Self::Opaque,
            Alpha::Mask(_) => Self::Cutout,
            Alpha::Blend if material.color.w >= 0.8 => Self::Translucent,
            Alpha::Blend => Self::Glass,
        }
    }
}

/// Neighbouring triangles that are culled and drawn together.
#[derive(Clone)]
pub struct Batch {
    /// Its share of the geometry's triangles.
    pub triangles: Range<u32>,
    /// Around them.
    pub bounds: Bounds,
    /// How much they hide.
    pub opacity: Opacity,
    /// A material with the texture that all its triangles share.
    pub(crate) material: u32,
}

/// Some of the objects, in batches.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Selection {
    /// For each of the scene's objects, whether it is selected.
    pub contains: Vec<bool>,
    /// Their triangles.
    pub batches: Vec<Batch>,
    /// Around them all.
    pub bounds: Bounds,
}

impl Selection {
    /// The objects whose numbers `contains` accepts.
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
            let opacity = Opacity::of(&geometry.materials[material as usize]);
            let takes_it = |last: &&mut Batch| {
                last.triangles.end == cluster.triangles.start
                    && last.triangles.len() + cluster.triangles.len() <= BATCH_SIZE
                    && (last.opacity, texture(last.material)) == (opacity, texture(material))
                    // A wall hides, and a door handle is hidden, so they stay apart for culling.
                    && (triangle_size(&last.bounds, &last.triangles) / triangle_size(&cluster.bounds, &cluster.triangles)).log2().abs() < 4.0
                    // Blended surfaces are sorted batch by batch, so they stay apart.
                    && matches!(opacity, Opacity::Opaque | Opacity::Cutout)
            };
            match batches.last_mut().filter(takes_it) {
                Some(last) => {
                    (last.triangles.end, last.bounds) =
                        (cluster.triangles.end, last.bounds.union(cluster.bounds))
                }
                None => batches.push(Batch {
                    triangles: cluster.triangles.clone(),
                    bounds: cluster.bounds,
                    opacity,
                    material,
                }),
            }
        }
        let placed = geometry.objects.iter().zip(&contains).filter(|(_, is_in)| **is_in);
        Self { bounds: Bounds::around(placed.map(|(placed, _)| placed.bounds)), contains, batches }
    }

    /// Whether it has nothing to draw.
    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The batches with one of `opacities` that reach into `frustum`.
    pub(crate) fn visible<'a>(&'a self, frustum: &Frustum, opacities: &[Opacity]) -> Vec<&'a Batch> {
        self.batches
            .iter()
            .filter(|batch| opacities.contains(&batch.opacity) && frustum.touches(&batch.bounds))
            .collect()
    }
}

/// About the length of a triangle.
fn triangle_size(bounds: &Bounds, triangles: &Range<u32>) -> f32 {
    bounds.diagonal() / (triangles.len() as f32).sqrt()
}
