//! Lines that a shader hides. This goes beyond the papers.
//!
//! A raster pass draws each edge as a quad into a layer of coverage, and a last pass lays that over
//! the surfaces. Coverage is blended by its maximum, so joints close without darkening, and the order
//! of the edges does not matter.
//!
//! A rasteriser is at its worst on triangles of a few samples, and most lines of a city are that
//! small. A compute pass plots those instead.

use std::mem::offset_of;

use super::selection::{Chosen, Counts, QUAD_VERTICES, Runs};
use super::{EdgeSet, LineStyle, LineTarget, Lines, Pen};
use crate::Result;
use crate::draw::context::DrawContext;
use crate::draw::counter::Counter;
use crate::draw::dump::DumpKind;
use crate::draw::log::FrameLog;
use crate::gpu::{Bind, Blend, Depth, Format, Frame, Image, Inputs, Load};
use crate::passes::settings::INTERSECTIONS;

impl Lines {
    /// Draws some ranges of each set of edges, for a style that culls or makes edges itself. The lines
    /// of form of its own objects come with them.
    pub fn draw_edges(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        style: &LineStyle,
        target: LineTarget,
        sets: &[EdgeSet],
        log: &mut FrameLog,
    ) -> Result<()> {
        let small_shader = style.small_shader.filter(|_| style.pen.small > 0.0);
        let pen = Pen { small: small_shader.map_or(0.0, |_| style.pen.small), ..style.pen };
        let visibility = Inputs::default()
            .uniform("pen", &pen)
            .sample("surface_depth", target.depth)
            .constant("HAS_THINNING", pen.thinning > 0.0);
        let primitives = if small_shader.is_some() { "quads and compute" } else { "quads" };
        log.set_counter("lines.primitives", Counter::Text(primitives.into()));
        let sets = [sets, &self.form_lines.update(frame, context)?].concat();
        let runs = Runs::of(frame, context, &sets, target.occluders.filter(|_| pen.hidden == 0.0))?;
        let chunks = self.selector.select(frame, &runs, &visibility, QUAD_VERTICES, log)?;
        if chunks.is_empty() {
            return Ok(());
        }

        let coverage = context.image(frame, "lines", Format::R8G8B8A8_UNORM)?;
        let inputs = visibility.clone().inputs(&style.inputs).constant("HAS_SEAMS", pen.seams < 1.0);
        let mut load = Load::Clear;
        if let Some(shader) = small_shader {
            plot_small(frame, shader, &inputs, &chunks, &coverage)?;
            load = Load::Keep;
        }
        for chunk in chunks {
            frame
                .raster("lines/draw", &style.quad_shaders)
                .blend(&coverage, std::mem::replace(&mut load, Load::Keep), Blend::MAX)
                .inputs(&inputs)
                .inputs(&chunk.inputs)
                .constant("AVERAGES_VISIBILITY", style.averages_visibility)
                .draw(&chunk.draws)?;
        }
        log.dump(frame, "lines", DumpKind::Surface, &coverage)?;

        let area =
            context.projection.rect_of(&context.geometry.bounds, pen.overshoot + 3.0 * pen.width + 2.0);
        if let Some(normals) = target.normals.filter(|_| context.settings.get(&INTERSECTIONS)) {
            frame
                .fullscreen("lines/intersections", "passes/lines/intersections.frag")
                .blend(target.picture, Load::Keep, Blend::OVER)
                .depth(target.depth, Load::Keep, Depth::COVERED)
                .inputs(&visibility)
                .sample("coverage", &coverage)
                .sample("surface_normals", normals)
                .constant("AVERAGES_VISIBILITY", style.averages_visibility)
                .scissor(area)
                .fill()?;
        }
        frame
            .fullscreen("lines/compose", "passes/lines/compose.frag")
            .blend(target.picture, Load::Keep, Blend::OVER)
            .sample("coverage", &coverage)
            .scissor(area)
            .fill()
    }
}

/// Fills `coverage` with the small lines. Atomics need an image of words, whose bytes are then copied.
fn plot_small(
    frame: &mut Frame,
    shader: &'static str,
    inputs: &Inputs,
    chunks: &[Chosen],
    coverage: &Image,
) -> Result<()> {
    let words = frame.compute_image("small lines", Format::R32_UINT, coverage.size())?;
    frame.clear_image("lines/small", &words)?;
    for chunk in chunks {
        frame
            .compute("lines/small", shader)
            .inputs(inputs)
            .inputs(&chunk.inputs)
            .storage_image("coverage", &words)
            .dispatch_indirect(&chunk.counts, offset_of!(Counts, groups) / 4)?;
    }
    frame.copy_image("lines/small", &words, coverage)
}
