//! Picks the edges to draw in this frame, on the device (Freudenberg et al., §3.1.2).

use std::mem::offset_of;
use std::ops::Range;

use glam::UVec2;

use super::EdgeSet;
use crate::Result;
use crate::base::shader_constants::shader_constants;
use crate::draw::cache::Cache;
use crate::draw::edges::{CHUNK, GpuEdges, split};
use crate::draw::log::{DeviceCounter, FrameLog};
use crate::gpu::{Bind, Buffer, Frame, Inputs, shader_struct};

shader_constants!("passes/lines/chosen.glsl" => pub QUAD_VERTICES: u32);

/// The runs in one dispatch, which then fit a pass's own array.
const MOST_RUNS: usize = 1 << 14;

shader_struct! {
    /// Edges of one chunk, for one workgroup to test.
    struct Run {
        first: u32,
        count: u32,
    }
}

shader_struct! {
    /// `glsl/passes/lines/chosen.glsl` explains the fields.
    pub struct Counts {
        vertices: u32,
        rest_of_draw: [u32; 3],
        groups: [u32; 3],
        small: u32,
    }
}

const NOTHING_CHOSEN: Counts = Counts { vertices: 0, rest_of_draw: [1, 0, 0], groups: [0, 1, 1], small: 0 };

/// For each chunk of edges, by their sizes: the numbers of the edges to draw, and their `Counts`.
#[derive(Default)]
pub struct Selector(Cache<Vec<usize>, Vec<[Buffer; 2]>>);

/// A chunk of edges after the selection.
pub struct Chosen {
    pub inputs: Inputs,
    pub counts: Buffer,
}

impl Selector {
    /// Lists the edges that show, and counts them into the arguments of the passes that draw them.
    /// `vertices` is how many those passes take for each edge.
    pub fn select(
        &mut self,
        frame: &mut Frame,
        sets: &[EdgeSet],
        tests: &Inputs,
        vertices: u32,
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
        let lists = self.0.get(sizes.clone(), || sizes.iter().map(list).collect())?;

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
                    .inputs(tests)
                    .constant("EDGE_VERTICES", vertices)
                    .array("runs", runs)
                    .dispatch_groups(UVec2::new(runs.len() as u32, 1))?;
            }
            let count = |offset: usize, factor| DeviceCounter {
                name: "strokes",
                buffer: counts.clone(),
                word: offset / 4,
                factor,
            };
            log.pending
                .extend([count(offset_of!(Counts, vertices), vertices), count(offset_of!(Counts, small), 1)]);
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
