//! Faces that an orthographic view sees exactly edge-on. This goes beyond the paper.
//!
//! They cover no pixel, so no layer holds them. A wall between a floor and a ceiling would
//! vanish from a plan: its top and bottom touch the slabs, and its sides are edge-on. So their
//! outlines are drawn as lines, into the edge map of the layer at their depth.

use glam::Vec3;

use super::layer::{Layer, Peeler};
use super::settings::EDGE_ON;
use crate::Result;
use crate::gpu::{Bind, Call, Draws, Frame, Image, Load};
use crate::render::stage::Stage;

/// The sine of the angle to the view within which a face is edge-on.
const FLATNESS: f32 = 1e-3;

/// The lines for the last view direction.
#[derive(Default)]
pub struct EdgeOn(Option<(Vec3, Option<Draws>)>);

impl EdgeOn {
    pub fn lines(&mut self, frame: &mut Frame, stage: &Stage) -> Result<Option<Draws>> {
        if !stage.projection.is_ortho() || !stage.settings.get(&EDGE_ON) {
            return Ok(None);
        }
        let forward = stage.projection.data.forward;
        if self.0.as_ref().is_none_or(|(known, _)| *known != forward) {
            let ends = find(stage, forward);
            let lines = Draws {
                indices: Some(frame.upload("edge-on lines", &ends)?),
                as_lines: true,
                calls: vec![Call { range: 0..ends.len() as u32, texture: None }],
                ..stage.model.draws([])
            };
            self.0 = Some((forward, Some(lines).filter(|_| !ends.is_empty())));
        }
        Ok(self.0.as_ref().and_then(|(_, lines)| lines.clone()))
    }
}

/// The longest side, as seen, of each edge-on triangle. The other two lie along it.
fn find(stage: &Stage, forward: Vec3) -> Vec<u32> {
    let geometry = &stage.model.geometry;
    let batches = stage.troupe.own.batches.iter();
    let triangles = batches
        .flat_map(|batch| &geometry.triangles[batch.triangles.start as usize..batch.triangles.end as usize]);
    let line = |&triangle: &[u32; 3]| {
        let corners = geometry.corners(triangle);
        let normal = (corners[1] - corners[0])
            .as_dvec3()
            .cross((corners[2] - corners[0]).as_dvec3())
            .try_normalize()?;
        let seen = |side: usize| (corners[(side + 1) % 3] - corners[side]).cross(forward).length();
        let side = (0..3).max_by(|&a, &b| seen(a).total_cmp(&seen(b)))?;
        (normal.as_vec3().dot(forward).abs() < FLATNESS).then_some([triangle[side], triangle[(side + 1) % 3]])
    };
    triangles.filter_map(line).flatten().collect()
}

/// Adds to `edges` the lines that lie behind `previous`, as far as `layer`.
pub fn add(
    frame: &mut Frame,
    peeler: &Peeler,
    lines: &Draws,
    edges: &Image,
    previous: Option<&Layer>,
    layer: &Layer,
) -> Result<()> {
    frame
        .raster("blueprint/edge-on", &["styles/blueprint/edge_on.vert", "styles/blueprint/edge_on.frag"])
        .color(edges, Load::Keep)
        .sample("previous_depth", &previous.unwrap_or(layer).depth)
        .sample("layer_depth", &layer.depth)
        .constant("IS_FIRST", previous.is_none())
        .parameters(&peeler.tolerance)
        .draw(lines)
}
