//! The lines of form on the device: ridges and valleys as they are, and each frame's suggestive contours.
//! This goes beyond the papers.

use glam::UVec2;

use super::EdgeSet;
use crate::Result;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::edges::{EdgeRuns, GpuEdges};
use crate::geometry::edges::Edge;
use crate::geometry::form::suggestive::Saddle;
use crate::gpu::{Bind, Buffer, Frame};
use crate::passes::settings::{CRESTS, SUGGESTIVE};
use crate::scene::bounds::Bounds;

/// The saddles in one buffer, which then fits the 128 MiB that every device can bind.
const SADDLES: usize = 1 << 19;

/// Some lines, and for suggestive contours the triangles that they are made from.
struct LineSet {
    edges: GpuEdges,
    runs: EdgeRuns,
    saddles: Option<Buffer>,
}

/// By the two settings, and the version of the objects.
#[derive(Default)]
pub struct FormLines(Cache<([bool; 2], u64), Vec<LineSet>>);

impl FormLines {
    /// This frame's lines of form, on the style's own objects.
    pub fn update(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<Vec<EdgeSet<'_>>> {
        let wanted = [&CRESTS, &SUGGESTIVE].map(|setting| context.settings.get(setting));
        let sets = self.0.get((wanted, context.objects_version), || upload(frame, context, wanted))?;
        let mut in_view = Vec::new();
        for LineSet { edges, runs, saddles } in sets.iter() {
            let ranges = runs.kept(|bounds| context.projection.frustum.touches(bounds));
            if let Some(saddles) = saddles.as_ref().filter(|_| !ranges.is_empty()) {
                let (buffer, count) = &edges.chunks[0];
                frame
                    .compute("lines/suggestive", "passes/lines/suggestive.comp")
                    .storage("saddles", saddles)
                    .storage("edges", buffer)
                    .dispatch(UVec2::new(*count as u32, 1))?;
            }
            in_view.push((edges, ranges));
        }
        Ok(in_view)
    }
}

fn upload(
    frame: &mut Frame,
    context: &DrawContext,
    [has_crests, has_contours]: [bool; 2],
) -> Result<Vec<LineSet>> {
    let mut sets = Vec::new();
    let own =
        || context.geometry.form_lines().iter().zip(&context.own.contains).filter(|(_, is_own)| **is_own);
    let crests: Vec<Edge> =
        if has_crests { own().flat_map(|(form, _)| &form.crests).copied().collect() } else { Vec::new() };
    if !crests.is_empty() {
        let runs = EdgeRuns::around(&crests, |edge| Bounds::of(edge.ends));
        sets.push(LineSet { edges: GpuEdges::upload(frame, &crests)?, runs, saddles: None });
    }
    let saddles: Vec<Saddle> =
        if has_contours { own().flat_map(|(form, _)| &form.saddles).copied().collect() } else { Vec::new() };
    for saddles in saddles.chunks(SADDLES) {
        sets.push(LineSet {
            edges: GpuEdges::upload(frame, &vec![bytemuck::Zeroable::zeroed(); saddles.len()])?,
            runs: EdgeRuns::around(saddles, |saddle| {
                Bounds::of(saddle.corners.map(|corner| corner.position))
            }),
            saddles: Some(frame.upload_structs("saddles", saddles)?),
        });
    }
    Ok(sets)
}
