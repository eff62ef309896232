//! Object-space lines (Freudenberg et al., §3.1), for the ink, city and watercolor styles. A compute
//! pass picks this frame's edges, and either a shader or the depth test hides them.

mod coverage;
mod depth_tested;
mod form;
mod selection;

use glam::Vec3;

use super::coarse_depth::CoarseDepth;
use super::settings::{HIDDEN, SMALL, THINNING};
use super::surface::Surfaces;
use crate::Result;
use crate::base::color::Color;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::edges::{EdgeRange, EdgeRuns, GpuEdges};
use crate::draw::log::FrameLog;
use crate::geometry::settings::CREASE_ANGLE;
use crate::gpu::{Frame, Image, Inputs, shader_struct};
use crate::settings::choice;
use selection::Selector;

shader_constants!("passes/lines/visibility.glsl" => FARTHEST_ROW: f32);

choice! {
    /// What hides lines.
    #[non_exhaustive]
    Visibility {
        /// A shader, as in [`Lines::draw_edges`].
        Shader = "shader",
        /// The depth test, as in [`Lines::draw_depth_tested`].
        DepthTest = "depth-test",
    }
}

/// Some ranges of a set of edges.
pub type EdgeSet<'a> = (&'a GpuEdges, Vec<EdgeRange>);

shader_struct! {
    /// What all lines of a style share. `glsl/passes/lines/pen.glsl` explains the fields.
    #[allow(missing_docs)]
    #[non_exhaustive]
    pub struct Pen {
        color: Vec3,
        width: f32,
        thinning: f32,
        hidden: f32,
        seams: f32,
        shortest: f32,
        small: f32,
        crease: f32,
        overshoot: f32,
    }
}

/// How a style's lines look.
#[non_exhaustive]
pub struct LineStyle {
    /// Their colour and width, and which are left out.
    pub pen: Pen,
    /// The vertex and the fragment shader of a quad.
    pub quad_shaders: [&'static str; 2],
    /// Those of a hardware line and of the points at its ends, which depth-tested lines use if they can.
    pub wide_line_shaders: Option<[&'static str; 2]>,
    /// The compute shader that plots a small line. Without one, all lines are quads.
    pub small_shader: Option<&'static str>,
    /// What those shaders read besides the pen, the edges and the depth.
    pub inputs: Inputs,
    /// Averages a line's visibility over several rows, which a style without supersampling needs.
    pub averages_visibility: bool,
}

impl LineStyle {
    /// Lines of one colour with round ends. `width` is in points.
    pub fn plain(context: &DrawContext, color: Color, width: f32) -> Self {
        let settings = context.settings;
        Self {
            pen: Pen {
                color: color.linear(),
                width: context.samples(width),
                thinning: settings.get(&THINNING),
                hidden: settings.get(&HIDDEN),
                seams: 1.0,
                shortest: 0.0,
                small: settings.get(&SMALL),
                crease: settings.get(&CREASE_ANGLE).to_radians().cos(),
                overshoot: 0.0,
            },
            quad_shaders: ["passes/lines/plain.vert", "passes/lines/plain.frag"],
            wide_line_shaders: None,
            small_shader: None,
            inputs: Inputs::default(),
            averages_visibility: false,
        }
    }
}

/// What lines are drawn over.
pub struct LineTarget<'a> {
    /// The depth of the surfaces that hide them.
    pub depth: &'a Image,
    /// Their normals, as `glsl/passes/normals.glsl` packs them. Lines that the depth test hides need none.
    pub normals: Option<&'a Image>,
    /// Edges that lie wholly behind this are culled.
    pub occluders: Option<&'a CoarseDepth>,
    /// The picture of those surfaces.
    pub picture: &'a Image,
}

impl<'a> LineTarget<'a> {
    /// The `picture` of some surfaces.
    pub fn new(surfaces: &'a Surfaces, picture: &'a Image) -> Self {
        Self {
            depth: &surfaces.depth,
            normals: Some(&surfaces.normals),
            occluders: surfaces.occluders.as_ref(),
            picture,
        }
    }
}

/// The line pass, with the buffers that it keeps for one style.
#[derive(Default)]
pub struct Lines {
    /// By the version of the objects.
    own_runs: Cache<u64, EdgeRuns>,
    form_lines: form::FormLines,
    selector: Selector,
}

impl Lines {
    /// How far a line depends on the samples along it, in points. A style's reach is this and the width.
    pub const REACH: f32 = FARTHEST_ROW;

    /// Draws the outlines of the style's own objects.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        style: &LineStyle,
        target: LineTarget,
        log: &mut FrameLog,
    ) -> Result<()> {
        let in_view = self.own_runs(context)?.kept(|bounds| context.projection.frustum.touches(bounds));
        let edges = context.edges(frame)?;
        self.draw_edges(frame, context, style, target, &[(&edges, in_view)], log)
    }

    /// The edges of the style's own objects.
    pub fn own_runs(&mut self, context: &DrawContext) -> Result<&EdgeRuns> {
        Ok(self.own_runs.get(context.objects_version, || Ok(EdgeRuns::of(context.geometry, context.own)))?)
    }
}
