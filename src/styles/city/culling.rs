//! Which cells are drawn in this frame, and in how much detail (§3).

use std::ops::Range;

use glam::Vec3;

use super::cells::{Cell, Cells, Ranges};
use super::settings::{GENERALISE, OCCLUSION_CULLING};
use crate::Result;
use crate::gpu::{Call, Draws, Frame, Image};
use crate::passes::coarse_depth::CoarseDepth;
use crate::render::notes::Notes;
use crate::render::selection::{Batch, Cover};
use crate::render::stage::Stage;
use crate::scene::bounds::Bounds;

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
}

impl<'a> Visible<'a> {
    /// What is in view, or, with a direction towards the sun, what casts a shadow into view.
    pub fn new(stage: &Stage, all: &'a Cells, sun: Option<Vec3>) -> Self {
        let (projection, lowest) = (stage.projection, stage.model.geometry.bounds.min.y);
        let matters = |bounds: &Bounds| {
            projection.frustum.touches(&sun.map_or(*bounds, |sun| with_shadow(bounds, sun, lowest)))
        };
        let smallest = stage.samples(stage.settings.get(&GENERALISE));
        let choose = |cell: &'a Cell| {
            let size = cell.grain * projection.scale_at(&cell.bounds);
            Chosen {
                cell,
                level: (size < smallest).then_some(usize::from(DISTRICT * size < smallest)),
                is_drawn: false,
            }
        };
        let mut cells: Vec<_> = all.cells.iter().filter(|cell| matters(&cell.bounds)).map(choose).collect();
        let distance = |bounds: &Bounds| (bounds.centre() - projection.data.eye).dot(projection.data.forward);
        cells.sort_by(|a, b| distance(&a.cell.bounds).total_cmp(&distance(&b.cell.bounds)));

        let covers = if stage.plan.lighting.room.is_some() { Cover::SOLID } else { Cover::ALL };
        let mut fixed: Vec<_> = all
            .fixed
            .batches
            .iter()
            .filter(|batch| covers.contains(&batch.cover) && matters(&batch.bounds))
            .collect();
        // The ground lies under everything else, so it goes last and is shaded only where it shows.
        fixed.sort_by(|a, b| b.bounds.max.y.total_cmp(&a.bounds.max.y));
        Self { all, cells, fixed }
    }

    /// Splits off the nearest cells, if the camera is low enough for them to hide others.
    pub fn occluders(&mut self, stage: &Stage) -> Option<Self> {
        let (nearest, rest) = self.cells.split_at_mut_checked(OCCLUDERS)?;
        let is_low = nearest.iter().any(|chosen| stage.projection.data.eye.y < chosen.cell.bounds.max.y);
        if rest.is_empty() || !is_low || !stage.settings.get(&OCCLUSION_CULLING) {
            return None;
        }
        let occluders = Self { all: self.all, cells: nearest.to_vec(), fixed: Vec::new() };
        nearest.iter_mut().for_each(|chosen| chosen.is_drawn = chosen.level.is_none());
        Some(occluders)
    }

    /// Drops the cells that lie wholly behind `depth`. It waits for the GPU, to read a coarse copy of that.
    pub fn cull_behind(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        depth: &Image,
        notes: &mut Notes,
    ) -> Result<()> {
        let coarse = CoarseDepth::of(frame, "city/occlusion", depth, None)?;
        let before = self.buildings(|_| true);
        if !frame.is_rehearsal() {
            self.cells
                .retain(|chosen| chosen.is_drawn || !coarse.hides(stage.projection, &chosen.cell.bounds));
        }
        notes.add("city.buildings_occluded", before - self.buildings(|_| true));
        Ok(())
    }

    fn buildings(&self, counts: impl Fn(&Chosen) -> bool) -> f64 {
        self.cells.iter().filter(|chosen| counts(chosen)).map(|chosen| chosen.cell.buildings).sum::<usize>()
            as f64
    }

    fn ranges(&self, is_generalised: bool) -> impl Iterator<Item = (&Chosen<'a>, &'a Ranges)> {
        let cells = self.cells.iter().filter(move |chosen| chosen.level.is_some() == is_generalised);
        cells.map(|chosen| {
            (chosen, chosen.level.map_or(&chosen.cell.detailed, |level| &chosen.cell.generalised[level]))
        })
    }

    /// The scene's own triangles that are still to be drawn.
    pub fn detailed(&self, stage: &Stage) -> Draws {
        let cells = self
            .ranges(false)
            .filter(|(chosen, _)| !chosen.is_drawn)
            .flat_map(|(_, ranges)| &ranges.triangles);
        stage.model.draws(
            cells.chain(self.fixed.iter().map(|batch| &batch.triangles)).map(|range| (range.clone(), 0)),
        )
    }

    pub fn blocks(&self) -> Draws {
        let call =
            |triangles: &Range<u32>| Call { range: 3 * triangles.start..3 * triangles.end, texture: None };
        Draws {
            calls: self.ranges(true).flat_map(|(_, ranges)| &ranges.triangles).map(call).collect(),
            ..self.all.blocks.clone()
        }
    }

    pub fn detailed_edges(&self, stage: &Stage) -> Vec<Range<u32>> {
        let cells = self.ranges(false).flat_map(|(_, ranges)| ranges.edges.iter().cloned());
        cells.chain(self.all.fixed_edges.kept(|bounds| stage.projection.frustum.touches(bounds))).collect()
    }

    pub fn block_edges(&self) -> Vec<Range<u32>> {
        self.ranges(true).flat_map(|(_, ranges)| ranges.edges.iter().cloned()).collect()
    }

    pub fn report(&self, notes: &mut Notes) {
        notes.add("city.buildings_detailed", self.buildings(|chosen| chosen.level.is_none()));
        notes.add("city.buildings_generalised", self.buildings(|chosen| chosen.level.is_some()));
    }
}

/// `bounds`, and its shadow down to the level `lowest`.
pub fn with_shadow(bounds: &Bounds, sun: Vec3, lowest: f32) -> Bounds {
    let shift = (sun * (lowest - bounds.max.y) / sun.y).with_y(0.0);
    let shadow = Bounds { min: bounds.min.with_y(lowest) + shift, max: bounds.max + shift };
    bounds.union(shadow)
}
