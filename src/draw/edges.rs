//! The classified edges on the device, and ranges of them for culling.

use std::ops::Range;

use super::selection::Selection;
use crate::Result;
use crate::geometry::Geometry;
use crate::geometry::edges::Edge;
use crate::gpu::{Bind, Buffer, Call, Draws, Frame, Inputs};
use crate::scene::bounds::Bounds;

/// The edges in one buffer, which then fits the 128 MiB that every device can bind.
pub const CHUNK: u32 = 1 << 21;
/// The most edges in a run, which one workgroup tests.
const RUN: u32 = 512;

/// Some edges, and a box around them.
pub type EdgeRange = (Range<u32>, Bounds);

/// Edges on the device.
#[derive(Clone)]
pub struct GpuEdges {
    /// Each buffer, with the number of its edges.
    pub(crate) chunks: Vec<(Buffer, usize)>,
}

impl GpuEdges {
    /// For edges that a style makes itself. The scene's own are uploaded once for all styles.
    pub fn upload(frame: &mut Frame, edges: &[Edge]) -> Result<Self> {
        let chunk = |edges: &[Edge]| Ok((frame.upload_structs("edges", edges)?, edges.len()));
        Ok(Self { chunks: edges.chunks(CHUNK as usize).map(chunk).collect::<Result<_>>()? })
    }

    /// For each buffer with some of `ranges`: its binding as `edges`, and draws of `vertices` vertices
    /// for each edge. An edge's number is `gl_VertexIndex` over that.
    pub fn draws(&self, ranges: &[EdgeRange], vertices: u32) -> Vec<(Inputs, Draws)> {
        let runs: Vec<_> = split(ranges.iter().cloned()).into_iter().map(|(run, _)| run).collect();
        let draws = |((buffer, _), number): (&(Buffer, usize), u32)| {
            let call = |run: &Range<u32>| {
                let first = run.start % CHUNK;
                Call { range: first * vertices..(first + run.len() as u32) * vertices, texture: None }
            };
            let calls = runs.iter().filter(|run| run.start / CHUNK == number).map(call).collect();
            (Inputs::default().storage("edges", buffer), Draws { calls, ..Draws::default() })
        };
        self.chunks.iter().zip(0..).map(draws).filter(|(_, draws)| !draws.is_empty()).collect()
    }
}

/// Short ranges of the scene's edges with their bounds, for culling.
pub struct EdgeRuns(Vec<EdgeRange>);

impl EdgeRuns {
    /// The edges of `objects`.
    pub fn of(geometry: &Geometry, objects: &Selection) -> Self {
        let placed = geometry.objects.iter().zip(&objects.contains).filter(|(_, is_in)| **is_in);
        let mut ranges: Vec<_> = placed.map(|(object, _)| (object.edges.clone(), object.bounds)).collect();
        ranges.sort_by_key(|(range, _)| range.start);
        let bounds = |range: &Range<u32>| {
            Bounds::of(
                geometry.edges[range.start as usize..range.end as usize].iter().flat_map(|edge| edge.ends),
            )
        };
        Self(split(ranges).into_iter().map(|(range, _)| (range.clone(), bounds(&range))).collect())
    }

    /// For edges that are made one from each of `items`.
    pub(crate) fn around<T>(items: &[T], bounds: impl Fn(&T) -> Bounds) -> Self {
        let run = |(items, first): (&[T], u32)| {
            (first..first + items.len() as u32, Bounds::around(items.iter().map(&bounds)))
        };
        Self(items.chunks(RUN as usize).zip((0..).step_by(RUN as usize)).map(run).collect())
    }

    /// The ranges whose bounds `keeps` accepts.
    pub fn kept(&self, keeps: impl Fn(&Bounds) -> bool) -> Vec<EdgeRange> {
        self.0.iter().filter(|(_, bounds)| keeps(bounds)).cloned().collect()
    }
}

/// Joins ranges that follow each other, and cuts them at every multiple of [`RUN`].
pub fn split(ranges: impl IntoIterator<Item = EdgeRange>) -> Vec<EdgeRange> {
    let mut runs = Vec::<EdgeRange>::new();
    for (mut range, bounds) in ranges {
        while !range.is_empty() {
            let end = range.end.min((range.start + 1).next_multiple_of(RUN));
            match runs.last_mut().filter(|(last, _)| last.end == range.start && !last.end.is_multiple_of(RUN))
            {
                Some((last, around)) => (last.end, *around) = (end, around.union(bounds)),
                None => runs.push((range.start..end, bounds)),
            }
            range.start = end;
        }
    }
    runs
}
