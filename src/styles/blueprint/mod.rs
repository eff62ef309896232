//! Blueprints by depth peeling, after Nienhaus and Döllner, "Visualizing Design and Spatial
//! Structure of Ancient Architecture using Blueprint Rendering".

mod counts;
mod crowding;
mod layer;
mod lines;
mod lists;
mod mask;
mod palette;
mod region;
mod settings;
mod sprites;
mod sum;

use veduta::Result;
use veduta::style::{DrawContext, Draws, DumpKind, Frame, FrameLog, Image, Style, StyleInfo};

use counts::LayerCounts;
use layer::{Layer, Peeler};
use lines::Lines;
use lists::Lists;
use mask::{Focus, Mask, MaskCounts};
use settings::*;
use sprites::EdgeMap;
use sum::Compositor;

pub static STYLE: StyleInfo = StyleInfo::new("blueprint", || Box::<Blueprint>::default())
    .citation(
        "Nienhaus and Döllner, “Visualizing Design and Spatial Structure of Ancient Architecture using \
         Blueprint Rendering”",
    )
    .settings(settings::ALL)
    .paper(palette::paper)
    .reach(|settings| settings.get(&LINE_WIDTH) + crowding::reach(settings))
    .kept_bytes(sprites::kept_bytes)
    .elevation(30.0)
    .svg(palette::svg_style)
    .see_through()
    .without_textures();

#[derive(Default)]
struct Blueprint {
    focus: Focus,
    lines: Lines,
    lists: Lists,
    /// What the picture's tiles have found so far.
    mask_counts: MaskCounts,
    layer_counts: LayerCounts,
}

impl Style for Blueprint {
    fn draw(&mut self, frame: &mut Frame, context: &DrawContext, log: &mut FrameLog) -> Result<Image> {
        let mask = Mask::draw(frame, context, &mut self.focus)?;
        if let Some(mask) = &mask {
            log.dump(frame, "mask", DumpKind::Depth, &mask.layer.depth)?;
        }
        let lines = self.lines.draws(frame, context)?;
        if sprites::are_used(context.settings) {
            let mut maps = Vec::new();
            self.peel(frame, context, mask.as_ref(), lines.as_ref(), log, |_, _, _, map| {
                maps.push(map);
                Ok(())
            })?;
            self.report_mask(context, mask.as_ref(), log);
            return sprites::compose(frame, context, &maps, mask.as_ref(), log);
        }

        let compositor = Compositor::new(frame, context, mask.as_ref())?;
        // Only peeling has each layer as an image, so it also serves whoever asks to see them.
        if context.settings.get(&STRATEGY) == Strategy::Peel || log.is_dumping() {
            self.peel(frame, context, mask.as_ref(), lines.as_ref(), log, |frame, index, layer, map| {
                compositor.compose(frame, index, layer, &map.edges, &map.region)
            })?;
        } else {
            if let Some(mask) = mask.as_ref().filter(|_| !context.is_tiled) {
                self.lists.count_mask(frame, context, mask, &mut self.mask_counts)?;
            }
            let limit = self.limit(context);
            self.lists.draw(frame, &compositor, lines.as_ref(), limit, &self.layer_counts, log)?;
        }
        self.report_mask(context, mask.as_ref(), log);
        compositor.print(frame, log)
    }

    fn start_picture(&mut self) {
        self.mask_counts = MaskCounts::default();
        self.layer_counts = LayerCounts::default();
    }

    /// The tiles of one picture must agree on where the depth mask stops.
    fn prepass(&mut self, frame: &mut Frame, context: &DrawContext) -> Result<()> {
        let Some(mask) = Mask::draw(frame, context, &mut self.focus)? else { return Ok(()) };
        if context.settings.get(&STRATEGY) != Strategy::Peel {
            return self.lists.count_mask(frame, context, &mask, &mut self.mask_counts);
        }
        let peeler = Peeler::new(context, context.own);
        let (mut previous, mut hidden) = (None, mask.samples);
        for index in 0..context.settings.get(&LAYERS) as usize {
            if hidden > 0 {
                let layer = peeler.peel(frame, previous.as_ref())?;
                hidden = mask.hidden_behind(frame, &peeler, &layer)?;
                previous = Some(layer);
            }
            self.mask_counts.add(index, mask.samples, hidden);
        }
        Ok(())
    }
}

impl Blueprint {
    /// The paper's loop. `keep` is given each layer with its index and its edge map, from front to back.
    fn peel(
        &mut self,
        frame: &mut Frame,
        context: &DrawContext,
        mask: Option<&Mask>,
        lines: Option<&Draws>,
        log: &mut FrameLog,
        mut keep: impl FnMut(&mut Frame, usize, &Layer, EdgeMap) -> Result<()>,
    ) -> Result<()> {
        let mut peeler = Peeler::new(context, context.own);
        let whole = peeler.region.clone();
        // Where the device skips finished work, empty layers draw nothing, and the host need not wait to stop.
        let waits = !context.settings.get(&SKIP) || mask.is_some() || log.is_dumping();
        let (mut previous, mut queries) = (None::<Layer>, Vec::new());
        for index in 0..self.limit(context) {
            // §2: peel the next layer, and stop when there is none.
            let layer = peeler.peel(frame, previous.as_ref())?;
            let covered = peeler.coverage(frame, &layer)?;
            let is_empty = waits && frame.count(covered.in_tile)? == 0;
            if is_empty && lines.is_none() {
                break;
            }
            // §2: extract its edges.
            let edges = peeler.edges(frame, &layer)?;
            if let Some(lines) = lines {
                lines::add(frame, &peeler, lines, &edges, previous.as_ref(), &layer)?;
            }
            let region = if lines.is_some() { &whole } else { &peeler.region }.clone();
            keep(frame, index, &layer, EdgeMap { edges: edges.clone(), depth: layer.depth.clone(), region })?;
            if is_empty {
                break;
            }
            queries.push(covered.in_picture);
            if waits {
                dump_layer(frame, index, &layer, &edges, log)?;
            }

            // §3: stop when enough of the depth mask is uncovered.
            if let Some(mask) = mask.filter(|_| !context.is_tiled) {
                self.mask_counts.add(index, mask.samples, mask.hidden_behind(frame, &peeler, &layer)?);
                if self.limit(context) == index + 1 {
                    break;
                }
            }
            // Little is finished after one layer, since a solid has two.
            if index % 2 == 1 && context.settings.get(&SKIP) {
                peeler.skip_finished(frame, &layer)?;
            }
            previous = Some(layer);
        }
        let add_layers = self.layer_counts.adder(context);
        log.after_frame(move |frame, log| {
            let samples: Result<Vec<u64>> = queries.into_iter().map(|query| frame.count(query)).collect();
            samples.map(|samples| add_layers(&samples, log))
        });
        Ok(())
    }

    /// The number of layers to draw, as far as the depth mask has been counted.
    fn limit(&self, context: &DrawContext) -> usize {
        self.mask_counts
            .layers_for(context.settings.get(&FOCUS_FRACTION))
            .unwrap_or(context.settings.get(&LAYERS) as usize)
    }

    fn report_mask(&self, context: &DrawContext, mask: Option<&Mask>, log: &mut FrameLog) {
        if mask.is_some() {
            self.mask_counts.report(context.settings.get(&FOCUS_FRACTION), log);
        }
    }
}

fn dump_layer(
    frame: &mut Frame,
    index: usize,
    layer: &Layer,
    edges: &Image,
    log: &mut FrameLog,
) -> Result<()> {
    log.dump(frame, &format!("depth-{index:02}"), DumpKind::Depth, &layer.depth)?;
    log.dump_channels(frame, &format!("normals-{index:02}"), DumpKind::Surface, &layer.normals, 0..3)?;
    log.dump(frame, &format!("edges-{index:02}"), DumpKind::Edges, edges)
}
