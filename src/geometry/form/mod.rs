//! Lines of form: what shows the shape of a smooth surface where it has no sharp edge and no silhouette.
//! This goes beyond the four papers.
//!
//! Ridges and valleys do not depend on the view, so they are found once and kept as edges. Suggestive
//! contours do, so only the triangles that can have one are kept, with their curvature.

mod bend;
mod chains;
mod crests;
mod curvature;
mod smooth_surface;
pub mod suggestive;
#[cfg(test)]
mod tests;

use rayon::prelude::*;

use super::Geometry;
use super::edges::{Class, Edge};
use smooth_surface::SmoothSurface;
use suggestive::Saddle;

/// The lines of form of one object.
#[derive(Default)]
pub struct FormLines {
    /// Its ridges and valleys, in short segments. A fillet is one of them.
    pub crests: Vec<Edge>,
    pub(crate) saddles: Vec<Saddle>,
}

impl Geometry {
    /// For each object. The first call works out the curvature.
    pub fn form_lines(&self) -> &[FormLines] {
        self.form_lines.get_or_init(|| {
            (0..self.objects.len()).into_par_iter().map(|object| self.find_form_lines(object)).collect()
        })
    }

    fn find_form_lines(&self, object: usize) -> FormLines {
        let edges = &self.objects[object].edges;
        let is_smooth = |edge: &Edge| edge.kind == Class::Candidate as u32;
        if !self.edges[edges.start as usize..edges.end as usize].iter().any(is_smooth) {
            return FormLines::default();
        }
        let surface = SmoothSurface::of(self, object);
        let tensors = curvature::at_points(&surface);
        let (crests, saddles) =
            rayon::join(|| crests::find(&surface, &tensors), || suggestive::saddles(&surface, &tensors));
        FormLines { crests, saddles }
    }
}

/// From 0 at the first of `range` to 1 at the second, which may be the lower.
fn ramp([from, to]: [f32; 2], value: f32) -> f32 {
    let share = ((value - from) / (to - from)).clamp(0.0, 1.0);
    share * share * (3.0 - 2.0 * share)
}
