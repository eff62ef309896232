//! Which cells are drawn in this frame, and in how much detail (§3).

use glam::Vec3;
use veduta::Result;
use veduta::style::geometry::{Bounds, EdgeRange};
use veduta::style::passes::{CoarseDepth, Cull};
use veduta::style::{Batch, DrawContext, Draws, Frame, FrameLog, Opacity};

use super::cells::{Cell, Cells, Ranges};
use super::settings::{GENERALISE, OCCLUSION_CULLING};

/// The nearest cells, which are drawn first to hide the others.
const OCCLUDERS: usize = 6;
/// A district is this many times as large as a building, and takes over from the quarters so much later.
const DISTRICT: f32 = 3.0;

#[derive(Clone, Copy)]
struct Chosen<'a> {
    cell: &'a Cell,
    /// The level of generalisation, if any.
    level: Option<usize>,
    is_drawn: bool,
}

#[derive(Clone)]
pub struct Visible<'a> {
    all: &'a Cells,
    /// The nearest first.
    cells: Vec<Chosen<'a>>,
    fixed: Vec<&'a Batch>,
    /// Towards the sun, if these are the casters of shadows.
    sun: Option<Vec3>,
}

impl<'a> Visible<'a> {
    /// What is in view, or, with a direction towards the sun, what casts a shadow into view.
    pub fn new(context: &DrawContext, all: &'a Cells, sun: Option<Vec3>) -> Self {
        let projection = context.projection;
        let smallest = context.samples(context.settings.get(&GENERALISE));
        let choose = |cell: &'a Cell| {
            let size = cell.building_size * projection.scale_at(&cell.bounds);
            Chosen {
                cell,
                level: (size < smallest).then_some(usize::from(DISTRICT * size < smallest)),
                is_drawn: false,
            }
        };
        let mut cells: Vec<_> =
            all.cells.iter().filter(|cell| matters(context, sun, &cell.bounds)).map(choose).collect();
        let distance = |bounds: &Bounds| (bounds.centre() - projection.data.eye).dot(projection.data.forward);
        cells.sort_by(|a, b| distance(&a.cell.bounds).total_cmp(&distance(&b.cell.bounds)));

        let opacities = if context.lighting.room.is_some() { Opacity::SOLID } else { Opacity::ALL };
        let mut fixed: Vec<_> = all
            .fixed
            .batches
            .iter()
            .filter(|batch| opacities.contains(&batch.opacity) && matters(context, sun, &batch.bounds))
            .collect();
        // The ground lies under everything else, so it goes last and is shaded only where it shows.
        fixed.sort_by(|a, b| b.bounds.max.y.total_cmp(&a.bounds.max.y));
        Self { all, cells, fixed, sun }
    }

    /// Splits off the nearest cells, if the camera is low enough for them to hide others.
    pub fn occluders(&mut self, context: &DrawContext) -> Option<Self> {
        let (nearest, rest) = self.cells.split_at_mut_checked(OCCLUDERS)?;
        let is_low = nearest.iter().any(|chosen| context.projection.data.eye.y < chosen.cell.bounds.max.y);
        if rest.is_empty() || !is_low || !context.settings.get(&OCCLUSION_CULLING) {
            return None;
        }
        let occluders = Self { all: self.all, cells: nearest.to_vec(), fixed: Vec::new(), sun: self.sun };
        nearest.iter_mut().for_each(|chosen| chosen.is_drawn = chosen.level.is_none());
        Some(occluders)
    }

    /// The draws of the detailed cells and of the blocks, less those that the device finds behind `occluders`.
    pub fn unhidden(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        occluders: Option<&CoarseDepth>,
        log: &mut FrameLog,
    ) -> Result<[Draws; 2]> {
        let mut unhidden = |mut draws: Draws, is_generalised: bool, counter: &'static str| -> Result<Draws> {
            let buildings: usize = self.ranges(is_generalised).map(|(chosen, _)| chosen.cell.buildings).sum();
            log.add_to_counter(counter, buildings as f64);
            let Some(occluders) = occluders else { return Ok(draws) };

            // Each range has its cell's box, and the first of a cell stands for its buildings.
            let cells = self.ranges(is_generalised).filter(|(chosen, _)| !chosen.is_drawn);
            let (bounds, buildings): (Vec<_>, Vec<_>) = cells
                .flat_map(|(&Chosen { cell, .. }, ranges)| {
                    (0..ranges.triangles.len())
                        .map(move |range| (cell.bounds, if range == 0 { cell.buildings } else { 0 }))
                })
                .unzip();
            let bounds = bounds.into_iter().chain(self.fixed.iter().map(|batch| batch.bounds));
            draws = occluders.cull(frame, "city/occlusion", context, Cull::Behind, draws, bounds)?;
            let culled = draws.clone();
            log.after_frame(move |frame, log| {
                let hidden =
                    culled.were_drawn(frame).into_iter().zip(buildings).filter(|(was_drawn, _)| !was_drawn);
                let hidden = hidden.map(|(_, buildings)| buildings).sum::<usize>() as f64;
                log.add_to_counter("city.buildings_occluded", hidden);
                log.add_to_counter(counter, -hidden);
                Ok(())
            });
            Ok(draws)
        };
        Ok([
            unhidden(self.detailed(context), false, "city.buildings_detailed")?,
            unhidden(self.blocks(), true, "city.buildings_generalised")?,
        ])
    }

    fn ranges(&self, is_generalised: bool) -> impl Iterator<Item = (&Chosen<'a>, &'a Ranges)> {
        let cells = self.cells.iter().filter(move |chosen| chosen.level.is_some() == is_generalised);
        cells.map(|chosen| {
            (chosen, chosen.level.map_or(&chosen.cell.detailed, |level| &chosen.cell.generalised[level]))
        })
    }

    /// The scene's own triangles that are still to be drawn.
    pub fn detailed(&self, context: &DrawContext) -> Draws {
        let cells = self
            .ranges(false)
            .filter(|(chosen, _)| !chosen.is_drawn)
            .flat_map(|(_, ranges)| &ranges.triangles);
        context.mesh.draws(cells.chain(self.fixed.iter().map(|batch| &batch.triangles)).cloned())
    }

    pub fn blocks(&self) -> Draws {
        self.all.blocks.draws(self.ranges(true).flat_map(|(_, ranges)| ranges.triangles.iter().cloned()))
    }

    fn edges(&self, is_generalised: bool) -> impl Iterator<Item = EdgeRange> {
        self.ranges(is_generalised)
            .flat_map(|(chosen, ranges)| ranges.edges.iter().map(|range| (range.clone(), chosen.cell.bounds)))
    }

    pub fn detailed_edges(&self, context: &DrawContext) -> Vec<EdgeRange> {
        self.edges(false)
            .chain(self.all.fixed_edges.kept(|bounds| matters(context, self.sun, bounds)))
            .collect()
    }

    pub fn block_edges(&self) -> Vec<EdgeRange> {
        self.edges(true).collect()
    }
}

/// Whether `bounds` is in view, or with a sun, whether it or its shadow is.
fn matters(context: &DrawContext, sun: Option<Vec3>, bounds: &Bounds) -> bool {
    let lowest = context.geometry.bounds.min.y;
    context.projection.frustum.touches(&sun.map_or(*bounds, |sun| bounds.with_shadow(sun, lowest)))
}
