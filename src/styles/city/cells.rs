//! Divides the buildings into cells, which are culled and generalised as wholes (§3).

use std::collections::BTreeMap;
use std::ops::Range;

use rayon::prelude::*;
use veduta::Result;
use veduta::style::geometry::{Bounds, EdgeRuns, GpuEdges, GpuMesh, joined};
use veduta::style::{DrawContext, Frame, Selection};

use super::blocks::{Blocks, OrientedBox};
use super::terrain::Terrain;

/// A cell is about this many buildings wide.
const CELL_WIDTH: f32 = 14.0;
/// Buildings merge into a quarter across gaps narrower than this share of their size.
const GAP: f32 = 0.25;

/// Some triangles and edges of one buffer.
#[derive(Clone, Default)]
pub struct Ranges {
    pub triangles: Vec<Range<u32>>,
    pub edges: Vec<Range<u32>>,
}

pub struct Cell {
    pub bounds: Bounds,
    pub buildings: usize,
    /// The size of its typical building.
    pub building_size: f32,
    pub detailed: Ranges,
    /// Its quarters, and then the whole cell in a few blocks.
    pub generalised: [Ranges; 2],
}

pub struct Cells {
    pub cells: Vec<Cell>,
    /// What always keeps its geometry: landmarks, terrain, trees, and any plain mesh.
    pub fixed: Selection,
    pub fixed_edges: EdgeRuns,
    /// The generalised buildings of all cells.
    pub blocks: GpuMesh,
    pub block_edges: GpuEdges,
    /// The level of the ground where there is no terrain.
    pub ground: f32,
    pub terrain: Option<Terrain>,
}

impl Cells {
    pub fn new(frame: &mut Frame, context: &DrawContext) -> Result<Self> {
        let (geometry, own) = (context.geometry, context.own);
        let is_plain_building = |object: usize| {
            let is_building = context.objects[object].building.is_some();
            is_building
                && context.looks[object].landmark != Some(true)
                && !geometry.objects[object].triangles.is_empty()
        };
        let mut buildings: Vec<usize> = (0..geometry.objects.len())
            .filter(|&object| own.contains[object] && is_plain_building(object))
            .collect();
        buildings.sort_by_key(|&object| geometry.objects[object].triangles.start);
        let bounds = |object: usize| geometry.objects[object].bounds;
        let width = |object: &usize| bounds(*object).size().with_y(0.0).max_element();
        let building_size = median(buildings.iter().map(width)).unwrap_or(1.0);

        // Objects lie in the buffers in Morton order, so a cell on the same grid is few ranges.
        let levels = (1024.0 * CELL_WIDTH * building_size / geometry.bounds.size().max_element())
            .log2()
            .round()
            .clamp(0.0, 10.0) as u32;
        let mut members = BTreeMap::<u32, Vec<usize>>::new();
        for &object in &buildings {
            members
                .entry(
                    geometry.bounds.morton(bounds(object).centre().with_y(geometry.bounds.min.y))
                        >> (3 * levels),
                )
                .or_default()
                .push(object);
        }
        let generalise = |members: &Vec<usize>| {
            let boxes: Vec<OrientedBox> =
                members.iter().map(|&object| OrientedBox::of(geometry, object)).collect();
            [
                OrientedBox::quarters(&boxes, GAP * building_size),
                OrientedBox::districts(&boxes, 0.5 * CELL_WIDTH * building_size),
            ]
        };
        let members: Vec<Vec<usize>> = members.into_values().collect();
        let boxes: Vec<[Vec<OrientedBox>; 2]> = members.par_iter().map(generalise).collect();

        let mut blocks = Blocks::default();
        let mut levels = [0, 1]
            .map(|level| boxes.iter().map(|boxes| blocks.add(&boxes[level])).collect::<Vec<_>>().into_iter());
        let cell = |members: &Vec<usize>| Cell {
            bounds: Bounds::around(members.iter().map(|&object| bounds(object))),
            buildings: members.len(),
            building_size: median(members.iter().map(width)).unwrap_or(building_size).max(building_size),
            detailed: Ranges {
                triangles: joined(members.iter().map(|&object| geometry.objects[object].triangles.clone())),
                edges: joined(members.iter().map(|&object| geometry.objects[object].edges.clone())),
            },
            generalised: levels.each_mut().map(|level| level.next().unwrap_or_default()),
        };
        let fixed = Selection::new(geometry, |object| own.contains[object] && !is_plain_building(object));
        Ok(Self {
            cells: members.iter().map(cell).collect(),
            fixed_edges: EdgeRuns::of(geometry, &fixed),
            terrain: Terrain::of(context),
            fixed,
            blocks: GpuMesh::upload(frame, &blocks.vertices, &blocks.triangles)?,
            block_edges: GpuEdges::upload(frame, &blocks.edges)?,
            ground: median(buildings.iter().map(|&object| bounds(object).min.y))
                .unwrap_or(geometry.bounds.min.y),
        })
    }
}

pub fn median(values: impl Iterator<Item = f32>) -> Option<f32> {
    let mut values: Vec<f32> = values.collect();
    let middle = values.len() / 2;
    (!values.is_empty()).then(|| *values.select_nth_unstable_by(middle, f32::total_cmp).1)
}
