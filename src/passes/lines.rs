//! Object-space lines (Freudenberg et al., §3.1), for the ink, city and watercolor styles.
//!
//! A compute pass picks this frame's edges. A raster pass draws each as a quad into a layer of
//! coverage, and a last pass lays that over the surfaces. Coverage is blended by its maximum, so
//! joints close without darkening, and the order of the edges does not matter.

use std::ops::Range;

use glam::UVec2;

use super::settings::{HIDDEN, INTERSECTIONS, THINNING};
use crate::Result;
use crate::geometry::Geometry;
use crate::geometry::edges::Edge;
use crate::geometry::settings::CREASE_ANGLE;
use crate::gpu::{Bind, Blend, Buffer, Draws, Format, Frame, Image, Load, Raster, shader_struct};
use crate::render::dump::Content;
use crate::render::notes::{Notes, Pending};
use crate::render::projection::Frustum;
use crate::render::selection::Selection;
use crate::render::stage::Stage;
use crate::scene::bounds::Bounds;

/// The edges in one buffer, which then fits the 128 MiB that every device can bind.
const CHUNK: u32 = 1 << 21;
/// The edges that one workgroup tests.
const RUN: u32 = 512;

shader_struct! {
    /// `glsl/passes/lines/pen.glsl` explains the fields.
    pub struct Pen {
        color: glam::Vec3,
        width: f32,
        thinning: f32,
        hidden: f32,
        seams: f32,
        shortest: f32,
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
            crease: stage.settings.get(&CREASE_ANGLE).to_radians().cos(),
            overshoot: 0.0,
        }
    }
}

shader_struct! {
    struct Run {
        first: u32,
        count: u32,
    }
}

/// Short ranges of edges with their bounds, for culling.
#[derive(Default)]
pub struct Runs(Vec<(Range<u32>, Bounds)>);

impl Runs {
    pub fn of(geometry: &Geometry, objects: &Selection) -> Self {
        let placed = geometry.objects.iter().zip(&objects.contains).filter(|(_, is_in)| **is_in);
        let mut ranges: Vec<_> = placed.map(|(object, _)| object.edges.clone()).collect();
        ranges.sort_by_key(|range| range.start);
        let bounds = |range: &Range<u32>| {
            Bounds::of(
                geometry.edges[range.start as usize..range.end as usize].iter().flat_map(|edge| edge.ends),
            )
        };
        Self(split(ranges).into_iter().map(|range| (range.clone(), bounds(&range))).collect())
    }

    pub fn within(&self, frustum: &Frustum) -> impl Iterator<Item = Range<u32>> {
        self.0.iter().filter(|(_, bounds)| frustum.touches(bounds)).map(|(range, _)| range.clone())
    }
}

/// Joins ranges that follow each other, and cuts them at every multiple of [`RUN`].
fn split(ranges: impl IntoIterator<Item = Range<u32>>) -> Vec<Range<u32>> {
    let mut runs = Vec::<Range<u32>>::new();
    for mut range in ranges {
        while !range.is_empty() {
            let end = range.end.min((range.start + 1).next_multiple_of(RUN));
            match runs.last_mut().filter(|last| last.end == range.start && !last.end.is_multiple_of(RUN)) {
                Some(last) => last.end = end,
                None => runs.push(range.start..end),
            }
            range.start = end;
        }
    }
    runs
}

struct Chunk {
    edges: Buffer,
    /// The numbers of the edges to draw, and the draw's arguments.
    chosen: Buffer,
    arguments: Buffer,
}

/// Edges on the device.
pub struct Lines(Vec<Chunk>);

/// What the lines are hidden by.
pub struct Surfaces<'a> {
    pub depth: &'a Image,
    /// Each pixel's normal and a mark of its object, as [`marks`](super::surface::marks) draws them.
    pub marks: &'a Image,
}

impl Lines {
    pub fn upload(frame: &mut Frame, edges: &[Edge]) -> Result<Self> {
        let chunk = |edges: &[Edge]| {
            Ok(Chunk {
                edges: frame.upload_structs("edges", edges)?,
                chosen: frame.scratch("chosen edges", edges.len())?,
                arguments: frame.scratch("line arguments", 4)?,
            })
        };
        edges.chunks(CHUNK as usize).map(chunk).collect::<Result<_>>().map(Self)
    }

    /// The lines in `slot`, uploaded if it is empty.
    pub fn cached<'a>(slot: &'a mut Option<Self>, frame: &mut Frame, edges: &[Edge]) -> Result<&'a Self> {
        let lines = slot.take().map_or_else(|| Self::upload(frame, edges), Ok)?;
        Ok(slot.insert(lines))
    }

    /// Starts this frame's layer of lines.
    pub fn layer<'a>(
        frame: &mut Frame,
        stage: &'a Stage,
        surfaces: Surfaces<'a>,
        pen: Pen,
    ) -> Result<Layer<'a>> {
        frame.uniform("pen", &pen);
        Ok(Layer {
            stage,
            surfaces,
            coverage: stage.image(frame, "lines", Format::R8G8B8A8_UNORM)?,
            load: Load::Clear,
        })
    }
}

pub struct Layer<'a> {
    stage: &'a Stage<'a>,
    surfaces: Surfaces<'a>,
    coverage: Image,
    load: Load,
}

impl Layer<'_> {
    /// Draws the edges in `ranges` with `shaders`, to which `bind` hands their own inputs.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        lines: &Lines,
        ranges: impl IntoIterator<Item = Range<u32>>,
        shaders: [&'static str; 2],
        bind: impl Fn(Raster) -> Raster,
        notes: &mut Notes,
    ) -> Result<()> {
        let runs = split(ranges);
        for (chunk, number) in lines.0.iter().zip(0..) {
            let own = runs.iter().filter(|run| run.start / CHUNK == number);
            let runs: Vec<Run> =
                own.map(|run| Run { first: run.start % CHUNK, count: run.len() as u32 }).collect();
            if runs.is_empty() {
                continue;
            }
            // No vertices yet, and one instance.
            frame.reset("lines/reset", &chunk.arguments, [0, 1, 0, 0])?;
            for runs in runs.chunks(1 << 14) {
                frame
                    .compute("lines/select", "passes/lines/select.comp")
                    .array("runs", runs)
                    .storage("edges", &chunk.edges)
                    .storage("chosen", &chunk.chosen)
                    .storage("vertex_count", &chunk.arguments)
                    .sample("surface_depth", self.surfaces.depth)
                    .dispatch(UVec2::new(8 * runs.len() as u32, 8))?;
            }
            bind(frame.raster("lines/draw", &shaders))
                .blend(&self.coverage, std::mem::replace(&mut self.load, Load::Keep), Blend::MAX)
                .storage("edges", &chunk.edges)
                .storage("chosen", &chunk.chosen)
                .sample("surface_depth", self.surfaces.depth)
                .draw(&Draws { arguments: Some(chunk.arguments.clone()), ..Draws::vertices(0) })?;
            notes.pending.push(Pending { name: "strokes", buffer: chunk.arguments.clone(), factor: 6 });
        }
        Ok(())
    }

    /// Lays the lines over `picture`.
    pub fn compose(self, frame: &mut Frame, picture: &Image, notes: &mut Notes) -> Result<()> {
        if self.load == Load::Clear {
            return Ok(());
        }
        notes.show(frame, "lines", Content::Surface, &self.coverage)?;
        let stage = self.stage;
        frame
            .fullscreen("lines/compose", "passes/lines/compose.frag")
            .blend(picture, Load::Keep, Blend::OVER)
            .sample("coverage", &self.coverage)
            .sample("surface_depth", self.surfaces.depth)
            .sample("surface_marks", self.surfaces.marks)
            .constant("INTERSECTIONS", stage.settings.get(&INTERSECTIONS))
            .scissor(stage.projection.rect_of(&stage.model.geometry.bounds, stage.samples(32.0)))
            .fill()
    }
}
