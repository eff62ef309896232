//! Faces that an orthographic view sees exactly edge-on. This goes beyond the paper.
//!
//! They cover no pixel, so no layer holds them. A wall between a floor and a ceiling would
//! vanish from a plan: its top and bottom touch the slabs, and its sides are edge-on. So their
//! outlines are drawn as lines, into the edge map of the layer at their depth.

use glam::Vec3;
use veduta::Result;
use veduta::style::{Bind, Cache, DrawContext, Draws, Frame, Image, Load};

use super::layer::{Layer, Peeler};
use super::settings::EDGE_ON;

/// The sine of the angle to the view within which a face is edge-on.
const FLATNESS: f32 = 1e-3;

/// The lines, if there are any, by the view's direction and the version of the objects.
#[derive(Default)]
pub struct EdgeOn(Cache<(Vec3, u64), Option<Draws>>);

impl EdgeOn {
    pub fn lines(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<Option<Draws>> {
        if !context.projection.is_ortho() || !context.settings.get(&EDGE_ON) {
            return Ok(None);
        }
        let forward = context.projection.data.forward;
        let upload = || {
            let ends = find(context, forward);
            (!ends.is_empty()).then(|| context.mesh.lines(frame, &ends)).transpose()
        };
        self.0.get((forward, context.objects_version), upload).cloned()
    }
}

/// The longest side, as seen, of each edge-on triangle. The other two lie along it.
fn find(context: &DrawContext, forward: Vec3) -> Vec<[u32; 2]> {
    let geometry = context.geometry;
    let batches = context.own.batches.iter();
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
    triangles.filter_map(line).collect()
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
