//! Picks the edges to draw in this frame, on the device (Freudenberg et al., §3.1.2).

use glam::UVec2;

use super::EdgeSet;
use crate::Result;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::context::DrawContext;
use crate::draw::edges::{CHUNK, EdgeRange, split};
use crate::draw::log::FrameLog;
use crate::gpu::{Bind, Buffer, Draws, Frame, Inputs, shader_struct};
use crate::passes::coarse_depth::{CoarseDepth, Cull, DrawCommand, MOST_BOXES};

shader_constants!("passes/lines/chosen.glsl" => pub QUAD_VERTICES: u32);

shader_struct! {
    /// `glsl/passes/lines/chosen.glsl` explains the fields.
    pub struct Counts {
        vertices: u32,
        rest_of_draw: [u32; 4],
        groups: [u32; 3],
        small: u32,
    }
}

const NOTHING_CHOSEN: Counts =
    Counts { vertices: 0, rest_of_draw: [1, 0, 0, 0], groups: [0, 1, 1], small: 0 };

/// A quad's two triangles share two of the corners of `quad.glsl`, which are then shaded once.
const QUAD_INDICES: [u32; QUAD_VERTICES as usize] = [0, 1, 2, 2, 1, 5];

#[derive(Default)]
pub struct Selector {
    /// For each chunk of edges, by their sizes: the numbers of the edges to draw, and their `Counts`.
    lists: Cache<Vec<usize>, Vec<[Buffer; 2]>>,
    /// For this many quads.
    indices: Cache<usize, Buffer>,
}

/// A chunk of edges after the selection.
pub struct Chosen {
    pub inputs: Inputs,
    pub counts: Buffer,
    pub draws: Draws,
}

impl Selector {
    /// Lists the edges that show, and counts them into the arguments of the passes that draw them.
    /// `vertices` is how many those passes take for each edge.
    pub fn select(
        &mut self,
        frame: &mut Frame,
        chunks: &[Runs],
        tests: &Inputs,
        vertices: u32,
        log: &mut FrameLog,
    ) -> Result<Vec<Chosen>> {
        let sizes: Vec<usize> = chunks.iter().map(|chunk| chunk.edge_count).collect();
        let list = |&size: &usize| {
            Ok([
                frame.scratch("chosen edges", size)?,
                frame.upload_structs("line counts", &[NOTHING_CHOSEN])?,
            ])
        };
        let lists = self.lists.get(sizes.clone(), || sizes.iter().map(list).collect())?;

        let quads = if vertices == QUAD_VERTICES { sizes.iter().copied().fold(0, usize::max) } else { 0 };
        let indices = self.indices.get(quads, || {
            let quad = |quad: u32| QUAD_INDICES.map(|corner| QUAD_VERTICES * quad + corner);
            frame.upload("quad indices", &(0..quads as u32).map(quad).collect::<Vec<_>>())
        })?;

        let mut selected = Vec::new();
        for (chunk, [chosen, counts]) in
            chunks.iter().zip(lists).filter(|(chunk, _)| !chunk.dispatches.is_empty())
        {
            let inputs = Inputs::default()
                .storage("edges", &chunk.edges)
                .storage("chosen", chosen)
                .storage("counts", counts);
            frame.reset("lines/reset", counts, bytemuck::cast_slice(&[NOTHING_CHOSEN]))?;
            for (runs, count) in &chunk.dispatches {
                frame
                    .compute("lines/select", "passes/lines/select.comp")
                    .inputs(&inputs)
                    .inputs(tests)
                    .constant("EDGE_VERTICES", vertices)
                    .inputs(runs)
                    .dispatch_groups(UVec2::new(*count, 1))?;
            }
            let counted = frame.read_after(counts)?;
            log.after_frame(move |frame, log| {
                let counts: Counts = bytemuck::pod_read_unaligned(&frame.bytes(&counted));
                log.add_to_counter("strokes", f64::from(counts.vertices / vertices + counts.small));
                Ok(())
            });
            let draws = Draws { indices: (quads > 0).then(|| indices.clone()), ..Draws::indirect(counts) };
            selected.push(Chosen { inputs, counts: counts.clone(), draws });
        }
        Ok(selected)
    }
}

/// The runs of one chunk of edges. A workgroup tests each run.
pub struct Runs {
    edges: Buffer,
    edge_count: usize,
    /// For each dispatch, the binding of its runs and their number.
    dispatches: Vec<(Inputs, u32)>,
}

impl Runs {
    /// Of each chunk in `sets`. The device culls those that lie behind `occluders`.
    pub fn of(
        frame: &mut Frame,
        context: &DrawContext,
        sets: &[EdgeSet],
        occluders: Option<&CoarseDepth>,
    ) -> Result<Vec<Self>> {
        let mut bind = |runs: &[EdgeRange]| {
            let inputs = match occluders {
                Some(occluders) => {
                    let culled =
                        occluders.commands(frame, "lines/cull", context.projection, Cull::Behind, runs)?;
                    Inputs::default().storage("runs", &culled)
                }
                None => Inputs::default()
                    .array("runs", &runs.iter().map(|(run, _)| DrawCommand::of(run)).collect::<Vec<_>>()),
            };
            Ok((inputs, runs.len() as u32))
        };
        let mut chunks = Vec::new();
        for (edges, ranges) in sets {
            let runs = split(ranges.iter().cloned());
            for ((buffer, edge_count), start) in edges.chunks.iter().zip((0..).step_by(CHUNK as usize)) {
                let own = runs.iter().filter(|(run, _)| run.start / CHUNK == start / CHUNK);
                let own: Vec<_> =
                    own.map(|(run, bounds)| (run.start - start..run.end - start, *bounds)).collect();
                let dispatches = own.chunks(MOST_BOXES).map(&mut bind).collect::<Result<_>>()?;
                chunks.push(Self { edges: buffer.clone(), edge_count: *edge_count, dispatches });
            }
        }
        Ok(chunks)
    }
}
