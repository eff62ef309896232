//! Which cells are drawn in this frame, and in how much detail (§3).

use std::ops::Range;

use glam::Vec3;
use veduta::Result;
use veduta::style::geometry::Bounds;
use veduta::style::passes::CoarseDepth;
use veduta::style::{Batch, DrawContext, Draws, Frame, FrameLog, Image, Opacity};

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

    /// Drops the cells that lie wholly behind `depth`. It waits for the GPU, to read a coarse copy of that.
    pub fn cull_behind(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        depth: &Image,
        log: &mut FrameLog,
    ) -> Result<()> {
        let coarse = CoarseDepth::of(frame, "city/occlusion", depth, None)?;
        let before = self.buildings(|_| true);
        if !frame.is_warm_up() {
            self.cells
                .retain(|chosen| chosen.is_drawn || !coarse.hides(context.projection, &chosen.cell.bounds));
        }
        log.add_to_counter("city.buildings_occluded", before - self.buildings(|_| true));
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

    pub fn detailed_edges(&self, context: &DrawContext) -> Vec<Range<u32>> {
        let cells = self.ranges(false).flat_map(|(_, ranges)| ranges.edges.iter().cloned());
        cells.chain(self.all.fixed_edges.kept(|bounds| matters(context, self.sun, bounds))).collect()
    }

    pub fn block_edges(&self) -> Vec<Range<u32>> {
        self.ranges(true).flat_map(|(_, ranges)| ranges.edges.iter().cloned()).collect()
    }

    pub fn report(&self, log: &mut FrameLog) {
        log.add_to_counter("city.buildings_detailed", self.buildings(|chosen| chosen.level.is_none()));
        log.add_to_counter("city.buildings_generalised", self.buildings(|chosen| chosen.level.is_some()));
    }
}

/// Whether `bounds` is in view, or with a sun, whether it or its shadow is.
fn matters(context: &DrawContext, sun: Option<Vec3>, bounds: &Bounds) -> bool {
    let lowest = context.geometry.bounds.min.y;
    context.projection.frustum.touches(&sun.map_or(*bounds, |sun| bounds.with_shadow(sun, lowest)))
}
