//! The strategies that keep all layers of a sample in a linked list. This goes beyond the paper.
//!
//! `single_pass` or `dual` fills the lists and puts each in order. A last pass walks the layers of
//! neighbouring samples and inks their edges, so that work follows the fragments that exist.
//!
//! Fragments come from a pool, and what overflows it is counted. The host sees that after the fence, and
//! has the tile drawn again with a larger pool or in narrower bands, so nothing is lost.

mod dual;
mod pool;
mod single_pass;

use glam::UVec2;
use veduta::Result;
use veduta::style::{Bind, DrawContext, Draws, Frame, FrameLog, Inputs, Rect};

use super::counts::LayerCounts;
use super::layer::Peeler;
use super::mask::{Mask, MaskCounts};
use super::settings::*;
use super::sum::{Compositor, DepthCues};
use pool::{Band, Pool, PoolCache, Usage};

#[derive(Default)]
pub struct Lists {
    pools: PoolCache,
}

impl Lists {
    /// Inks the first `limit` layers.
    pub fn draw(
        &mut self,
        frame: &mut Frame,
        compositor: &Compositor,
        lines: Option<&Draws>,
        limit: usize,
        counts: &LayerCounts,
        log: &mut FrameLog,
    ) -> Result<()> {
        let context = compositor.context;
        let peeler = Peeler::new(context, context.own);
        let pool = self.pools.get(frame, context, peeler.region.rect)?;
        let solids = Inputs::default().sample("solids", &compositor.solids);
        let mut readbacks = Vec::new();
        for rect in pool.bands() {
            let band = fill(frame, &peeler, &pool, rect, limit, &solids)?;
            let layers = pool.layers(&band).inputs(&solids).parameters(&peeler.tolerance);
            ink(frame, compositor, &layers, rect, lines)?;
            readbacks.push((rect, frame.read_after(&band.counters)?));
        }

        let (sizing, add_layers) = (pool.sizing.clone(), counts.adder(context));
        log.after_frame(move |frame, log| {
            let bands: Vec<_> =
                readbacks.iter().map(|(rect, counters)| (*rect, frame.words(counters))).collect();
            let Some(usage) = sizing.examine(&bands)? else {
                log.request_redraw();
                return Ok(());
            };
            log.add_to_counter("blueprint.fragments", usage.fragments as f64);
            log.add_to_counter("blueprint.bands", bands.len() as f64);
            add_layers(&(0..limit).map(|layer| more_than(&usage.layers, layer)).collect::<Vec<_>>(), log);
            Ok(())
        });
        Ok(())
    }

    /// Counts how much of `mask` each layer hides. It waits, since the counts decide how many layers are drawn.
    pub fn count_mask(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        mask: &Mask,
        mask_counts: &mut MaskCounts,
    ) -> Result<()> {
        let (peeler, limit) = (Peeler::new(context, context.own), context.settings.get(&LAYERS) as usize);
        let solids = Inputs::default()
            .define("COUNTS_MASK", true)
            .sample("solids", &mask.layer.depth)
            .sample("mask_slopes", &mask.slopes);
        let Usage { hiding, .. } = loop {
            let pool = self.pools.get(frame, context, peeler.region.rect)?;
            let count = |rect| {
                let band = fill(frame, &peeler, &pool, rect, limit, &solids)?;
                Ok((rect, frame.download_words(&band.counters)?))
            };
            let bands = pool.bands().into_iter().map(count).collect::<Result<Vec<_>>>()?;
            if let Some(usage) = pool.sizing.examine(&bands)? {
                break usage;
            }
        };
        (0..limit).for_each(|layer| mask_counts.add(layer, mask.samples, more_than(&hiding, layer)));
        Ok(())
    }
}

/// Fills and orders the lists of one band. `solids` has the depth of what is opaque, or of the depth mask.
fn fill(
    frame: &mut Frame,
    peeler: &Peeler,
    pool: &Pool,
    rect: Rect,
    limit: usize,
    solids: &Inputs,
) -> Result<Band> {
    let band = pool.start_band(frame, rect.within(peeler.context.projection.core), limit)?;
    // An edge lies between two rows, so a band takes in its neighbours' nearest.
    let rect = Rect { min: rect.min.saturating_sub(UVec2::ONE), max: rect.max + 1 };
    let (pass, shader) = if peeler.context.settings.get(&STRATEGY) == Strategy::Dual {
        dual::peel(frame, peeler, &pool.storage(&band), rect)?;
        ("blueprint/order", "styles/blueprint/dual/order.frag")
    } else {
        single_pass::capture(frame, peeler, &pool.storage(&band), rect)?;
        ("blueprint/sort", "styles/blueprint/lists/sort.frag")
    };
    pool.ordering(frame.fullscreen(pass, shader), &band)
        .inputs(solids)
        .parameters(&peeler.tolerance)
        .scissor(rect)
        .fill()?;
    Ok(band)
}

/// Adds the edges of all `layers` in `rect` to the ink.
fn ink(
    frame: &mut Frame,
    compositor: &Compositor,
    layers: &Inputs,
    rect: Rect,
    lines: Option<&Draws>,
) -> Result<()> {
    let settings = compositor.context.settings;
    let cues = DepthCues::of(settings);
    compositor
        .onto(frame.fullscreen("blueprint/edges", "styles/blueprint/lists/edges.frag"))
        .inputs(layers)
        .uniform("cues", &cues)
        .constant("IS_STRONGEST", settings.get(&BLEND) == EdgeBlend::Strongest)
        .scissor(rect)
        .fill()?;
    let Some(lines) = lines else { return Ok(()) };
    let shaders = ["styles/blueprint/lines.vert", "styles/blueprint/lists/lines.frag"];
    compositor
        .onto(frame.raster("blueprint/edge-on", &shaders))
        .inputs(layers)
        .uniform("cues", &cues)
        .scissor(rect)
        .draw(lines)
}

fn more_than(histogram: &[u64], count: usize) -> u64 {
    histogram.iter().skip(count + 1).sum()
}
