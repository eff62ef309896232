//! Lines that no layer's edge map holds, and that are drawn from the geometry. This goes beyond the paper.
//!
//! A face that an orthographic view sees exactly edge-on covers no pixel. A wall between a floor and a
//! ceiling would vanish from a plan: its top and bottom touch the slabs, and its sides are edge-on.
//! A fillet has no jump in its depth or its normals, but stands for an edge.
//!
//! Each line goes into the edge map of the layer at its depth.

use glam::{Vec2, Vec3};
use veduta::Result;
use veduta::style::geometry::{Edge, GpuMesh, Vertex};
use veduta::style::passes::{CREASE_ANGLE, CRESTS};
use veduta::style::{Bind, Blend, Cache, DrawContext, Draws, Frame, Image, Load};

use super::layer::{Layer, Peeler};
use super::settings::EDGE_ON;

/// The sine of the angle to the view within which a face is edge-on.
const FLATNESS: f32 = 1e-3;

/// The direction of an orthographic view, whether fillets are drawn, and the version of the objects.
type Key = (Option<Vec3>, bool, u64);

#[derive(Default)]
pub struct Lines(Cache<Key, Option<Draws>>);

impl Lines {
    /// `None` if there are none.
    pub fn draws(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<Option<Draws>> {
        let has_edge_on = context.projection.is_ortho() && context.settings.get(&EDGE_ON);
        let (forward, has_fillets) =
            (has_edge_on.then_some(context.projection.data.forward), context.settings.get(&CRESTS));
        let upload = || {
            let mut ends = forward.map_or_else(Vec::new, |forward| edge_on(context, forward));
            ends.extend(has_fillets.then(|| fillets(context)).into_iter().flatten());
            let pairs: Vec<[u32; 2]> = (0..ends.len() as u32).map(|line| [2 * line, 2 * line + 1]).collect();
            (!ends.is_empty())
                .then(|| GpuMesh::upload(frame, ends.as_flattened(), &[])?.lines(frame, &pairs))
                .transpose()
        };
        self.0.get((forward, has_fillets, context.objects_version), upload).cloned()
    }
}

/// `lines.vert` reads a line's strength, and the width of its feature, as texture coordinates.
fn line(ends: [Vec3; 2], strength: f32, detail: f32) -> [Vertex; 2] {
    ends.map(|position| {
        let mut vertex = Vertex::new(position, Vec3::ZERO, 0);
        vertex.uv = Vec2::new(strength, detail);
        vertex
    })
}

/// The longest side, as seen, of each edge-on triangle. The other two lie along it.
fn edge_on(context: &DrawContext, forward: Vec3) -> Vec<[Vertex; 2]> {
    let geometry = context.geometry;
    let batches = context.own.batches.iter();
    let triangles = batches
        .flat_map(|batch| &geometry.triangles[batch.triangles.start as usize..batch.triangles.end as usize]);
    let outline = |&triangle: &[u32; 3]| {
        let corners = geometry.corners(triangle);
        let normal = (corners[1] - corners[0])
            .as_dvec3()
            .cross((corners[2] - corners[0]).as_dvec3())
            .try_normalize()?;
        let seen = |side: usize| (corners[(side + 1) % 3] - corners[side]).cross(forward).length();
        let side = (0..3).max_by(|&a, &b| seen(a).total_cmp(&seen(b)))?;
        let ends = [corners[side], corners[(side + 1) % 3]];
        (normal.as_vec3().dot(forward).abs() < FLATNESS).then(|| line(ends, 1.0, geometry.bounds.diagonal()))
    };
    triangles.filter_map(outline).collect()
}

/// The ridges and valleys that turn as far as a sharp edge does.
fn fillets(context: &DrawContext) -> Vec<[Vertex; 2]> {
    let crease = context.settings.get(&CREASE_ANGLE).to_radians().cos();
    let is_sharp = |edge: &&Edge| edge.face_normals()[0].dot(edge.face_normals()[1]) < crease;
    let own = context.geometry.form_lines().iter().zip(&context.own.contains).filter(|(_, is_own)| **is_own);
    let crests = own.flat_map(|(form, _)| &form.crests).filter(is_sharp);
    crests.map(|edge| line(edge.ends, edge.strength(), edge.detail)).collect()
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
        .raster("blueprint/edge-on", &["styles/blueprint/lines.vert", "styles/blueprint/lines.frag"])
        .blend(edges, Load::Keep, Blend::MAX)
        .sample("previous_depth", &previous.unwrap_or(layer).depth)
        .sample("layer_depth", &layer.depth)
        .constant("IS_FIRST", previous.is_none())
        .parameters(&peeler.tolerance)
        .draw(lines)
}
