//! `single-pass`: the layers from one geometry pass. This goes beyond the paper.
//!
//! Every fragment is linked into its sample's list. A second pass sorts each list into layers,
//! and a third walks the layers of neighbouring samples and inks their edges. So the work follows
//! the fragments that exist, where peeling does the geometry and the screen once for each layer.
//!
//! The pool of fragments has a fixed size. What overflows it is counted, and the tile is then
//! drawn in bands that are narrow enough, so nothing is lost.

use glam::UVec2;

use super::layer::Peeler;
use super::mask::{Mask, Tally};
use super::settings::*;
use super::sheet::Sheet;
use crate::gpu::{Bind, Buffer, Draws, Format, Frame, Image, Load, Rect, shader_struct};
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::{Error, Result};

/// These match `glsl/styles/blueprint/lists/`. Regions of the screen take their fragments from
/// different shards of the pool, whose counters lie a cache line apart, so they do not queue for one.
const ROW: u32 = 4096;
const SHARDS: u32 = 8;
const COUNTER_STRIDE: usize = 32;
const BINS: usize = 257;
/// The fragments a sample that a first frame makes room for.
const EXPECTED_DENSITY: f32 = 12.0;

shader_struct! {
    /// `glsl/styles/blueprint/lists/lists.glsl` explains the fields.
    struct Band {
        counted: [u32; 4],
        shard_size: u32,
        limit: u32,
        mixing: f32,
        relief: f32,
        hidden: f32,
        fade: f32,
    }
}

#[derive(Default)]
pub struct Lists {
    /// The number of samples, the head of each one's list, and the counters.
    buffers: Option<(u32, Buffer, Buffer)>,
    /// The most fragments a sample that any band has needed room for.
    density: f32,
}

/// How many samples have exactly n layers, and how many of the mask's lie behind exactly n.
#[derive(Default)]
struct Histograms {
    layers: Vec<u64>,
    hiding: Vec<u64>,
    fragments: u64,
    bands: u32,
}

impl Lists {
    /// Inks the first `limit` layers, and returns the samples that each covers.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        sheet: &Sheet,
        edge_on: Option<&Draws>,
        limit: usize,
        notes: &mut Notes,
    ) -> Result<Vec<u64>> {
        let is_strongest = stage.settings.get(&BLEND) == EdgeBlend::Strongest;
        let found = self.each_band(frame, stage, limit, &sheet.solids, None, |frame, band| {
            sheet
                .onto(frame.fullscreen("blueprint/edges", "styles/blueprint/lists/edges.frag"))
                .constant("IS_STRONGEST", is_strongest)
                .scissor(band)
                .fill()?;
            let Some(lines) = edge_on else { return Ok(()) };
            let shaders = ["styles/blueprint/edge_on.vert", "styles/blueprint/lists/edge_on.frag"];
            sheet.onto(frame.raster("blueprint/edge-on", &shaders)).scissor(band).draw(lines)
        })?;
        notes.add("blueprint.fragments", found.fragments as f64);
        notes.add("blueprint.bands", f64::from(found.bands));
        Ok((0..limit).map(|layer| more_than(&found.layers, layer)).collect())
    }

    /// Tallies how much of `mask` each layer hides.
    pub fn survey(&mut self, frame: &mut Frame, stage: &Stage, mask: &Mask, tally: &mut Tally) -> Result<()> {
        let limit = stage.settings.get(&LAYERS) as usize;
        let found =
            self.each_band(frame, stage, limit, &mask.layer.depth, Some(&mask.layer.slopes), |_, _| Ok(()))?;
        (0..limit).for_each(|layer| tally.add(layer, mask.samples, more_than(&found.hiding, layer)));
        Ok(())
    }

    /// Captures and sorts the fragments of one band after another, and lets `ink` use each.
    /// `solids` is the depth of what is opaque, or with `mask_slopes`, of the depth mask.
    fn each_band(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        limit: usize,
        solids: &Image,
        mask_slopes: Option<&Image>,
        mut ink: impl FnMut(&mut Frame, Rect) -> Result<()>,
    ) -> Result<Histograms> {
        let (settings, size) = (stage.settings, stage.projection.size);
        let peeler = Peeler::new(stage, &stage.troupe.own);
        let (area, mut draws) = (peeler.area(), peeler.draws());
        // No fragment is rejected, so the order does not matter, and the buffer's own joins up best.
        draws.calls.sort_by_key(|call| call.range.start);
        let (heads, counters) = self.buffers(frame, size.element_product())?;
        // A small picture gets a small pool, which is still ample for its deepest row.
        let rows =
            settings.get(&POOL).min(size.element_product().saturating_mul(32).max(1 << 21)) / ROW / SHARDS
                * SHARDS;
        let fragments = frame.compute_image("fragments", Format::R32G32B32A32_UINT, UVec2::new(ROW, rows))?;
        let links = frame.compute_image("links", Format::R32_UINT, UVec2::new(ROW, rows))?;
        let firsts = stage.image(frame, "first layers", Format::R32_UINT)?;
        let shard_size = ROW * rows / SHARDS;
        frame
            .parameters(&peeler.tolerance)
            .sample("fragments", &fragments)
            .sample("links", &links)
            .sample("firsts", &firsts)
            .sample("solids", solids);

        let mut found = Histograms::default();
        let mut top = area.min.y;
        self.density = self.density.max(EXPECTED_DENSITY);
        while top < area.max.y && area.size().x > 0 {
            let height = ((ROW * rows) as f32 / (self.density * area.size().x as f32)).max(1.0) as u32;
            let band = Rect { min: area.min.with_y(top), max: area.max.with_y(area.max.y.min(top + height)) };
            // An edge lies between two rows, so a band captures its neighbours' nearest.
            let captured = Rect { min: band.min.saturating_sub(UVec2::ONE), max: band.max + 1 };
            let counted = band.within(stage.projection.core);
            let data = Band {
                counted: [counted.min.x, counted.min.y, counted.max.x, counted.max.y],
                shard_size,
                limit: limit as u32,
                mixing: settings.get(&MIX),
                relief: settings.get(&RELIEF),
                hidden: settings.get(&HIDDEN),
                fade: settings.get(&FADE),
            };
            frame.uniform("band", &data).storage("heads", &heads).storage("counters", &counters);
            frame.clear("blueprint/clear", &heads)?;
            frame.clear("blueprint/clear", &counters)?;
            frame
                .raster(
                    "blueprint/capture",
                    &["styles/blueprint/peel.vert", "styles/blueprint/lists/capture.frag"],
                )
                .size(size)
                .viewport(stage.projection.data.guard_band)
                .storage_image("pool", &fragments)
                .scissor(captured)
                .draw(&draws)?;
            frame
                .fullscreen("blueprint/sort", "styles/blueprint/lists/sort.frag")
                .color(&firsts, Load::DontCare)
                .storage_image("next_layers", &links)
                .sample("mask_slopes", mask_slopes.unwrap_or(solids))
                .constant("IS_SURVEY", mask_slopes.is_some())
                .scissor(captured)
                .fill()?;

            let words = frame.download_words(&counters)?;
            let (shards, histograms) = words.split_at(SHARDS as usize * COUNTER_STRIDE);
            let fullest = shards.iter().copied().fold(0, u32::max);
            if fullest >= shard_size {
                if band.size().y == 1 {
                    return Err(Error::Scene("one row has more fragments than blueprint.fragments; raise that, or set blueprint.strategy=peel".into()));
                }
                self.density = 1.2
                    * self.density.max(fullest as f32 * SHARDS as f32 / band.size().element_product() as f32);
                continue;
            }
            ink(frame, band)?;
            found.add(shards, histograms);
            top = if frame.is_rehearsal() { area.max.y } else { band.max.y };
        }
        Ok(found)
    }

    fn buffers(&mut self, frame: &mut Frame, samples: u32) -> Result<(Buffer, Buffer)> {
        let (_, heads, counters) = match self.buffers.take().filter(|(known, ..)| *known == samples) {
            Some(known) => self.buffers.insert(known),
            None => {
                let counters = frame.scratch("counters", SHARDS as usize * COUNTER_STRIDE + 2 * BINS)?;
                self.buffers.insert((samples, frame.scratch("list heads", samples as usize)?, counters))
            }
        };
        Ok((heads.clone(), counters.clone()))
    }
}

impl Histograms {
    fn add(&mut self, shards: &[u32], histograms: &[u32]) {
        for (sums, counts) in [&mut self.layers, &mut self.hiding].into_iter().zip(histograms.chunks(BINS)) {
            counts.iter().enumerate().for_each(|(bin, &count)| super::add_at(sums, bin, count.into()));
        }
        self.fragments += shards.iter().copied().map(u64::from).sum::<u64>();
        self.bands += 1;
    }
}

fn more_than(histogram: &[u64], count: usize) -> u64 {
    histogram.iter().skip(count + 1).sum()
}
