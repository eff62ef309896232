//! Object-space lines (Freudenberg et al., §3.1), for the ink, city and watercolor styles.
//!
//! A compute pass picks this frame's edges. A raster pass draws each as a quad into a layer of
//! coverage, and a last pass lays that over the surfaces. Coverage is blended by its maximum, so
//! joints close without darkening, and the order of the edges does not matter.
//!
//! A rasteriser is at its worst on triangles of a few samples, and most lines of a city are that
//! small. A compute pass plots those instead. That goes beyond the papers.

use std::mem::offset_of;
use std::ops::Range;

use glam::{UVec2, Vec3};

use super::settings::{HIDDEN, INTERSECTIONS, SMALL, THINNING};
use super::surface::Surfaces;
use crate::Result;
use crate::base::color::Color;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::dump::DumpKind;
use crate::draw::edges::{CHUNK, EdgeRuns, GpuEdges, split};
use crate::draw::log::{DeviceCounter, FrameLog};
use crate::geometry::settings::CREASE_ANGLE;
use crate::gpu::{Bind, Blend, Buffer, Depth, Draws, Format, Frame, Image, Inputs, Load, shader_struct};

shader_constants!("passes/lines/visibility.glsl" => FARTHEST_ROW: f32);
shader_constants!("passes/lines/chosen.glsl" => QUAD_VERTICES: u32);

/// The runs in one dispatch, which then fit a pass's own array.
const MOST_RUNS: usize = 1 << 14;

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

shader_struct! {
    /// Edges of one chunk, for one workgroup to test.
    struct Run {
        first: u32,
        count: u32,
    }
}

shader_struct! {
    /// `glsl/passes/lines/chosen.glsl` explains the fields.
    struct Counts {
        vertices: u32,
        rest_of_draw: [u32; 3],
        groups: [u32; 3],
        small: u32,
    }
}

const NOTHING_CHOSEN: Counts = Counts { vertices: 0, rest_of_draw: [1, 0, 0], groups: [0, 1, 1], small: 0 };

/// How a style's lines look.
#[non_exhaustive]
pub struct LineStyle {
    /// Their colour and width, and which are left out.
    pub pen: Pen,
    /// The vertex and the fragment shader of a quad.
    pub quad_shaders: [&'static str; 2],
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
            small_shader: None,
            inputs: Inputs::default(),
            averages_visibility: false,
        }
    }
}

/// What lines are drawn over.
pub struct LineTarget<'a> {
    /// The surfaces that hide them.
    pub surfaces: &'a Surfaces,
    /// The picture of those surfaces.
    pub picture: &'a Image,
}

/// The line pass, with the buffers that it keeps for one style.
#[derive(Default)]
pub struct Lines {
    /// By the version of the objects.
    own_runs: Cache<u64, EdgeRuns>,
    /// For each chunk of edges, by their sizes: the numbers of the edges to draw, and their `Counts`.
    lists: Cache<Vec<usize>, Vec<[Buffer; 2]>>,
}

/// A chunk of edges after the selection.
struct Chosen {
    inputs: Inputs,
    counts: Buffer,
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
        let runs =
            self.own_runs.get(context.objects_version, || Ok(EdgeRuns::of(context.geometry, context.own)))?;
        let in_view = runs.kept(|bounds| {
            context.projection.frustum.touches(bounds)
                && (style.pen.hidden > 0.0 || !target.surfaces.hide(context, bounds))
        });
        let edges = context.edges(frame)?;
        self.draw_edges(frame, context, style, target, &[(&edges, in_view)], log)
    }

    /// Draws some ranges of each set of edges, for a style that culls or makes edges itself.
    pub fn draw_edges(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        style: &LineStyle,
        target: LineTarget,
        sets: &[(&GpuEdges, Vec<Range<u32>>)],
        log: &mut FrameLog,
    ) -> Result<()> {
        let small_shader = style.small_shader.filter(|_| style.pen.small > 0.0);
        let pen = Pen { small: small_shader.map_or(0.0, |_| style.pen.small), ..style.pen };
        let visibility = Inputs::default()
            .uniform("pen", &pen)
            .sample("surface_depth", &target.surfaces.depth)
            .constant("HAS_THINNING", pen.thinning > 0.0);
        let chunks = self.select(frame, sets, &visibility, log)?;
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
                .draw(&Draws::indirect(&chunk.counts))?;
        }
        log.dump(frame, "lines", DumpKind::Surface, &coverage)?;

        let area =
            context.projection.rect_of(&context.geometry.bounds, pen.overshoot + 3.0 * pen.width + 2.0);
        if context.settings.get(&INTERSECTIONS) {
            frame
                .fullscreen("lines/intersections", "passes/lines/intersections.frag")
                .blend(target.picture, Load::Keep, Blend::OVER)
                .depth(&target.surfaces.depth, Load::Keep, Depth::COVERED)
                .inputs(&visibility)
                .sample("coverage", &coverage)
                .sample("surface_normals", &target.surfaces.normals)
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

    /// Lists the edges that show, and counts them into the arguments of the passes that draw them.
    fn select(
        &mut self,
        frame: &mut Frame,
        sets: &[(&GpuEdges, Vec<Range<u32>>)],
        visibility: &Inputs,
        log: &mut FrameLog,
    ) -> Result<Vec<Chosen>> {
        let chunks: Vec<_> = sets.iter().flat_map(|(edges, ranges)| runs_by_chunk(edges, ranges)).collect();
        let sizes: Vec<usize> = chunks.iter().map(|((_, size), _)| *size).collect();
        let list = |&size: &usize| {
            Ok([
                frame.scratch("chosen edges", size)?,
                frame.upload_structs("line counts", &[NOTHING_CHOSEN])?,
            ])
        };
        let lists = self.lists.get(sizes.clone(), || sizes.iter().map(list).collect())?;

        let mut selected = Vec::new();
        for (((edges, _), runs), [chosen, counts]) in
            chunks.iter().zip(lists).filter(|((_, runs), _)| !runs.is_empty())
        {
            let inputs =
                Inputs::default().storage("edges", edges).storage("chosen", chosen).storage("counts", counts);
            frame.reset("lines/reset", counts, bytemuck::cast_slice(&[NOTHING_CHOSEN]))?;
            for runs in runs.chunks(MOST_RUNS) {
                frame
                    .compute("lines/select", "passes/lines/select.comp")
                    .inputs(&inputs)
                    .inputs(visibility)
                    .array("runs", runs)
                    .dispatch_groups(UVec2::new(runs.len() as u32, 1))?;
            }
            let count = |offset: usize, factor| DeviceCounter {
                name: "strokes",
                buffer: counts.clone(),
                word: offset / 4,
                factor,
            };
            log.pending.extend([
                count(offset_of!(Counts, vertices), QUAD_VERTICES),
                count(offset_of!(Counts, small), 1),
            ]);
            selected.push(Chosen { inputs, counts: counts.clone() });
        }
        Ok(selected)
    }
}

/// Each chunk of `edges`, with its share of `ranges`.
fn runs_by_chunk<'a>(
    edges: &'a GpuEdges,
    ranges: &[Range<u32>],
) -> impl Iterator<Item = (&'a (Buffer, usize), Vec<Run>)> + use<'a> {
    let runs = split(ranges.iter().cloned());
    let share = move |number| {
        let own = runs.iter().filter(|run| run.start / CHUNK == number);
        own.map(|run| Run { first: run.start % CHUNK, count: run.len() as u32 }).collect()
    };
    edges.chunks.iter().zip((0..).map(share))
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
