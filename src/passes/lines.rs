//! Object-space lines (Freudenberg et al., §3.1), for the ink, city and watercolor styles.
//!
//! A compute pass picks this frame's edges. A raster pass draws each as a quad into a layer of
//! coverage, and a last pass lays that over the surfaces. Coverage is blended by its maximum, so
//! joints close without darkening, and the order of the edges does not matter.
//!
//! A rasteriser is at its worst on triangles of a few samples, and most lines of a city are that
//! small. A compute pass plots those instead. That goes beyond the papers.

use std::ops::Range;

use glam::UVec2;

use super::edges::{Chunk, Edges, Run};
use super::settings::{HIDDEN, INTERSECTIONS, SMALL, THINNING};
use crate::Result;
use crate::geometry::settings::CREASE_ANGLE;
use crate::gpu::{Bind, Blend, Depth, Draws, Format, Frame, Image, Load, shader_struct};
use crate::render::dump::Content;
use crate::render::notes::{Notes, Pending};
use crate::render::stage::Stage;

/// How far along a line its seams are looked for, in points.
pub const REACH: f32 = 12.0;

/// A draw of no vertices and one instance, a dispatch of no workgroups, and no small lines.
/// `glsl/passes/lines/chosen.glsl` names the words.
const NOTHING_CHOSEN: [u32; 8] = [0, 1, 0, 0, 0, 1, 1, 0];
const DISPATCH_WORD: usize = 4;
const SMALL_COUNT_WORD: usize = 7;

shader_struct! {
    /// `glsl/passes/lines/pen.glsl` explains the fields.
    pub struct Pen {
        color: glam::Vec3,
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

impl Pen {
    /// `width` is in points.
    pub fn new(stage: &Stage, color: crate::color::Color, width: f32) -> Self {
        Self {
            color: color.linear(),
            width: stage.samples(width),
            thinning: stage.settings.get(&THINNING),
            hidden: stage.settings.get(&HIDDEN),
            seams: 1.0,
            shortest: 0.0,
            small: stage.settings.get(&SMALL),
            crease: stage.settings.get(&CREASE_ANGLE).to_radians().cos(),
            overshoot: 0.0,
        }
    }
}

/// One style's lines, and what hides them.
pub struct Lines<'a> {
    pub pen: Pen,
    /// The vertex and the fragment shader of a quad.
    pub quads: [&'static str; 2],
    /// The compute shader that plots a small line. Without one, all lines are quads.
    pub small: Option<&'static str>,
    /// `IS_CAREFUL` in `glsl/passes/lines/pen.glsl`.
    pub is_careful: bool,
    pub depth: &'a Image,
    /// Each pixel's normal and a mark of its object, as [`Surfaces`](super::surface::Surfaces) has them.
    pub marks: &'a Image,
}

impl Lines<'_> {
    /// Draws some ranges of each set of edges over `picture`.
    pub fn draw(
        &self,
        frame: &mut Frame,
        stage: &Stage,
        sets: &[(&Edges, Vec<Range<u32>>)],
        picture: &Image,
        notes: &mut Notes,
    ) -> Result<()> {
        let pen = Pen { small: self.small.map_or(0.0, |_| self.pen.small), ..self.pen };
        frame.uniform("pen", &pen).sample("surface_depth", self.depth);

        let mut chunks = Vec::new();
        for (chunk, runs) in sets.iter().flat_map(|(edges, ranges)| edges.runs(ranges)) {
            select(frame, chunk, &runs, notes)?;
            chunks.push(chunk);
        }
        if chunks.is_empty() {
            return Ok(());
        }

        let coverage = stage.image(frame, "lines", Format::R8G8B8A8_UNORM)?;
        let (mut load, has_seams) = (Load::Clear, pen.seams < 1.0);
        if let Some(shader) = self.small.filter(|_| pen.small > 0.0) {
            plot(frame, shader, has_seams, &chunks, &coverage)?;
            load = Load::Keep;
        }
        for chunk in chunks {
            chunk
                .bind(frame.raster("lines/draw", &self.quads))
                .blend(&coverage, std::mem::replace(&mut load, Load::Keep), Blend::MAX)
                .constant("HAS_SEAMS", has_seams)
                .constant("IS_CAREFUL", self.is_careful)
                .draw(&Draws { arguments: Some(chunk.arguments.clone()), ..Draws::vertices(0) })?;
        }
        notes.show(frame, "lines", Content::Surface, &coverage)?;
        self.compose(frame, stage, &coverage, picture)
    }

    /// Lays the lines over `picture`, and adds those where objects pass through each other.
    fn compose(&self, frame: &mut Frame, stage: &Stage, coverage: &Image, picture: &Image) -> Result<()> {
        let reach = self.pen.overshoot + 3.0 * self.pen.width + 2.0;
        let area = stage.projection.rect_of(&stage.model.geometry.bounds, reach);
        if stage.settings.get(&INTERSECTIONS) {
            frame
                .fullscreen("lines/intersections", "passes/lines/intersections.frag")
                .blend(picture, Load::Keep, Blend::OVER)
                .depth(self.depth, Load::Keep, Depth::COVERED)
                .sample("coverage", coverage)
                .sample("surface_marks", self.marks)
                .constant("IS_CAREFUL", self.is_careful)
                .scissor(area)
                .fill()?;
        }
        frame
            .fullscreen("lines/compose", "passes/lines/compose.frag")
            .blend(picture, Load::Keep, Blend::OVER)
            .sample("coverage", coverage)
            .scissor(area)
            .fill()
    }
}

/// Lists the edges of `runs` that show, and counts them into the arguments of the passes that draw them.
fn select(frame: &mut Frame, chunk: &Chunk, runs: &[Run], notes: &mut Notes) -> Result<()> {
    frame.reset("lines/reset", &chunk.arguments, &NOTHING_CHOSEN)?;
    for runs in runs.chunks(1 << 14) {
        chunk
            .bind(frame.compute("lines/select", "passes/lines/select.comp"))
            .array("runs", runs)
            .dispatch(UVec2::new(8 * runs.len() as u32, 8))?;
    }
    let count = |word, factor| Pending { name: "strokes", buffer: chunk.arguments.clone(), word, factor };
    notes.pending.extend([count(0, 6), count(SMALL_COUNT_WORD, 1)]);
    Ok(())
}

/// Fills `coverage` with the small lines. Atomics need an image of words, whose bytes are then copied.
fn plot(
    frame: &mut Frame,
    shader: &'static str,
    has_seams: bool,
    chunks: &[&Chunk],
    coverage: &Image,
) -> Result<()> {
    let words = frame.compute_image("small lines", Format::R32_UINT, coverage.size())?;
    frame.clear_image("lines/small", &words)?;
    for chunk in chunks {
        chunk
            .bind(frame.compute("lines/small", shader))
            .storage_image("coverage", &words)
            .constant("HAS_SEAMS", has_seams)
            .dispatch_indirect(&chunk.arguments, DISPATCH_WORD)?;
    }
    frame.copy_image("lines/small", &words, coverage)
}
