//! The classified edges on the device, and the runs in which the line pass is given them.

use std::ops::Range;

use crate::Result;
use crate::geometry::Geometry;
use crate::geometry::edges::Edge;
use crate::gpu::{Bind, Buffer, Frame, shader_struct};
use crate::render::selection::Selection;
use crate::scene::bounds::Bounds;

/// The edges in one buffer, which then fits the 128 MiB that every device can bind.
const CHUNK: u32 = 1 << 21;
/// The edges that one workgroup tests.
const RUN: u32 = 512;

shader_struct! {
    /// Edges of one chunk.
    pub struct Run {
        first: u32,
        count: u32,
    }
}

pub struct Chunk {
    edges: Buffer,
    /// The numbers of the edges to draw, and the arguments of the commands that draw them.
    chosen: Buffer,
    pub arguments: Buffer,
}

impl Chunk {
    pub fn bind<Pass: Bind>(&self, pass: Pass) -> Pass {
        pass.storage("edges", &self.edges).storage("chosen", &self.chosen).storage("counts", &self.arguments)
    }
}

pub struct Edges(Vec<Chunk>);

impl Edges {
    pub fn upload(frame: &mut Frame, edges: &[Edge]) -> Result<Self> {
        let chunk = |edges: &[Edge]| {
            Ok(Chunk {
                edges: frame.upload_structs("edges", edges)?,
                chosen: frame.scratch("chosen edges", edges.len())?,
                arguments: frame.scratch("line arguments", 8)?,
            })
        };
        edges.chunks(CHUNK as usize).map(chunk).collect::<Result<_>>().map(Self)
    }

    /// The edges in `slot`, uploaded if it is empty.
    pub fn cached<'a>(slot: &'a mut Option<Self>, frame: &mut Frame, edges: &[Edge]) -> Result<&'a Self> {
        let uploaded = slot.take().map_or_else(|| Self::upload(frame, edges), Ok)?;
        Ok(slot.insert(uploaded))
    }

    /// Each chunk that `ranges` reach into, with its share of them.
    pub fn runs(&self, ranges: &[Range<u32>]) -> impl Iterator<Item = (&Chunk, Vec<Run>)> {
        let runs = split(ranges.iter().cloned());
        let share = move |number| {
            let own = runs.iter().filter(|run| run.start / CHUNK == number);
            own.map(|run| Run { first: run.start % CHUNK, count: run.len() as u32 }).collect::<Vec<_>>()
        };
        self.0.iter().zip((0..).map(share)).filter(|(_, runs)| !runs.is_empty())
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

    /// The ranges whose bounds `keeps` accepts.
    pub fn kept(&self, keeps: impl Fn(&Bounds) -> bool) -> Vec<Range<u32>> {
        self.0.iter().filter(|(_, bounds)| keeps(bounds)).map(|(range, _)| range.clone()).collect()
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
