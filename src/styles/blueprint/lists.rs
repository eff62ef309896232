//! `single-pass`: the layers from one geometry pass. This goes beyond the paper.
//!
//! Every fragment is linked into its sample's list. A second pass sorts each list into layers,
//! and a third walks the layers of neighbouring samples and inks their edges. So the work follows
//! the fragments that exist, where peeling does the geometry and the screen once for each layer.
//!
//! The pool of fragments has a fixed size. What overflows it is counted, and the tile is then
//! drawn in bands that are narrow enough, so nothing is lost.

use glam::UVec2;
use veduta::style::{
    Bind, Buffer, Cache, DrawContext, Draws, Format, Frame, FrameLog, Image, Inputs, Load, Rect,
    shader_constants, shader_struct,
};
use veduta::{Error, Result};

use super::layer::Peeler;
use super::mask::{Mask, MaskCounts};
use super::settings::*;
use super::sum::{Compositor, DepthCues};

shader_constants!("styles/blueprint/lists/lists.glsl" => ROW: u32, SHARDS: u32, COUNTER_STRIDE: usize, BINS: usize);

/// The fragments a sample that a first frame makes room for.
const EXPECTED_DENSITY: f32 = 12.0;

shader_struct! {
    /// `glsl/styles/blueprint/lists/lists.glsl` explains the fields.
    struct Band {
        counted: [u32; 4],
        shard_size: u32,
        limit: u32,
        }
}

#[derive(Default)]
pub struct Lists {
    /// By the number of samples: the head of each one's list, and the counters.
    buffers: Cache<u32, (Buffer, Buffer)>,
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
        context: &DrawContext,
        compositor: &Compositor,
        edge_on: Option<&Draws>,
        limit: usize,
        log: &mut FrameLog,
    ) -> Result<Vec<u64>> {
        let is_strongest = context.settings.get(&BLEND) == EdgeBlend::Strongest;
        let cues = DepthCues::of(context.settings);
        let found =
            self.each_band(frame, context, limit, &compositor.solids, None, |frame, layers, band| {
                compositor
                    .onto(frame.fullscreen("blueprint/edges", "styles/blueprint/lists/edges.frag"))
                    .inputs(layers)
                    .uniform("cues", &cues)
                    .constant("IS_STRONGEST", is_strongest)
                    .scissor(band)
                    .fill()?;
                let Some(lines) = edge_on else { return Ok(()) };
                let shaders = ["styles/blueprint/edge_on.vert", "styles/blueprint/lists/edge_on.frag"];
                compositor
                    .onto(frame.raster("blueprint/edge-on", &shaders))
                    .inputs(layers)
                    .uniform("cues", &cues)
                    .scissor(band)
                    .draw(lines)
            })?;
        log.add_to_counter("blueprint.fragments", found.fragments as f64);
        log.add_to_counter("blueprint.bands", f64::from(found.bands));
        Ok((0..limit).map(|layer| more_than(&found.layers, layer)).collect())
    }

    /// Counts how much of `mask` each layer hides.
    pub fn count_mask(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        mask: &Mask,
        mask_counts: &mut MaskCounts,
    ) -> Result<()> {
        let limit = context.settings.get(&LAYERS) as usize;
        let found =
            self.each_band(frame, context, limit, &mask.layer.depth, Some(&mask.slopes), |_, _, _| Ok(()))?;
        (0..limit).for_each(|layer| mask_counts.add(layer, mask.samples, more_than(&found.hiding, layer)));
        Ok(())
    }

    /// Captures and sorts the fragments of one band after another, and hands `ink` the sorted layers of each.
    /// `solids` is the depth of what is opaque, or with `mask_slopes`, of the depth mask.
    fn each_band(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        limit: usize,
        solids: &Image,
        mask_slopes: Option<&Image>,
        mut ink: impl FnMut(&mut Frame, &Inputs, Rect) -> Result<()>,
    ) -> Result<Histograms> {
        let (settings, size) = (context.settings, context.projection.size);
        let peeler = Peeler::new(context, context.own);

        // No fragment is rejected, so the order does not matter, and the buffer's own joins up best.
        let (area, draws) = (peeler.area(), peeler.draws().in_buffer_order());
        let buffers = self.buffers.get(size.element_product(), || {
            let counters = frame.scratch("counters", SHARDS as usize * COUNTER_STRIDE + 2 * BINS)?;
            Ok((frame.scratch("list heads", size.element_product() as usize)?, counters))
        });
        let (heads, counters) = buffers?.clone();
        // A small picture gets a small pool, which is still ample for its deepest row.
        let rows =
            settings.get(&POOL).min(size.element_product().saturating_mul(32).max(1 << 21)) / ROW / SHARDS
                * SHARDS;
        let fragments = frame.compute_image("fragments", Format::R32G32B32A32_UINT, UVec2::new(ROW, rows))?;
        let links = frame.compute_image("links", Format::R32_UINT, UVec2::new(ROW, rows))?;
        let firsts = context.image(frame, "first layers", Format::R32_UINT)?;
        let shard_size = ROW * rows / SHARDS;
        let mask = mask_slopes
            .map(|slopes| Inputs::default().define("COUNTS_MASK", true).sample("mask_slopes", slopes))
            .unwrap_or_default();

        let mut found = Histograms::default();
        let mut top = area.min.y;
        self.density = self.density.max(EXPECTED_DENSITY);
        while top < area.max.y && area.size().x > 0 {
            let height = ((ROW * rows) as f32 / (self.density * area.size().x as f32)).max(1.0) as u32;
            let band = Rect { min: area.min.with_y(top), max: area.max.with_y(area.max.y.min(top + height)) };
            // An edge lies between two rows, so a band captures its neighbours' nearest.
            let captured = Rect { min: band.min.saturating_sub(UVec2::ONE), max: band.max + 1 };
            let counted = band.within(context.projection.core);
            let data = Band {
                counted: [counted.min.x, counted.min.y, counted.max.x, counted.max.y],
                shard_size,
                limit: limit as u32,
            };
            let lists = Inputs::default()
                .uniform("band", &data)
                .storage("heads", &heads)
                .storage("counters", &counters);
            frame.clear("blueprint/clear", &heads)?;
            frame.clear("blueprint/clear", &counters)?;
            frame
                .raster(
                    "blueprint/capture",
                    &["styles/blueprint/peel.vert", "styles/blueprint/lists/capture.frag"],
                )
                .size(size)
                .viewport(context.projection.data.guard_band)
                .inputs(&lists)
                .storage_image("pool", &fragments)
                .scissor(captured)
                .draw(&draws)?;
            frame
                .fullscreen("blueprint/sort", "styles/blueprint/lists/sort.frag")
                .color(&firsts, Load::DontCare)
                .storage_image("next_layers", &links)
                .inputs(&lists)
                .inputs(&mask)
                .sample("fragments", &fragments)
                .sample("solids", solids)
                .parameters(&peeler.tolerance)
                .scissor(captured)
                .fill()?;

            let words = frame.download_words(&counters)?;
            let (shards, histograms) = words.split_at(SHARDS as usize * COUNTER_STRIDE);
            let fullest = shards.iter().copied().fold(0, u32::max);
            if fullest >= shard_size {
                if band.size().y == 1 {
                    let cause = "one row has more fragments than blueprint.fragments; raise that, or set \
                                 blueprint.strategy=peel";
                    return Err(Error::Scene(cause.into()));
                }
                self.density = 1.2
                    * self.density.max(fullest as f32 * SHARDS as f32 / band.size().element_product() as f32);
                continue;
            }
            let layers = Inputs::default()
                .uniform("band", &data)
                .sample("fragments", &fragments)
                .sample("links", &links)
                .sample("firsts", &firsts)
                .sample("solids", solids)
                .parameters(&peeler.tolerance);
            ink(frame, &layers, band)?;
            found.add(shards, histograms);
            top = if frame.is_warm_up() { area.max.y } else { band.max.y };
        }
        Ok(found)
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
