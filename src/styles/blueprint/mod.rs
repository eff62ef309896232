//! Blueprints by depth peeling, after Nienhaus and Döllner, "Visualizing Design and Spatial
//! Structure of Ancient Architecture using Blueprint Rendering".

mod edge_on;
mod layer;
mod lists;
mod mask;
mod settings;
mod sheet;

use edge_on::EdgeOn;
use layer::{Layer, Peeler};
use lists::Lists;
use mask::{Focus, Mask, Tally};
use settings::*;
use sheet::Sheet;

use super::{Style, StyleInfo};
use crate::gpu::{Draws, Frame, Image};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::stage::Stage;
use crate::{Counter, Result};

pub static STYLE: StyleInfo = StyleInfo {
    name: "blueprint",
    settings: settings::ALL,
    create: || Box::<Blueprint>::default(),
    paper: sheet::paper,
    reach: |settings| settings.get(&LINE_WIDTH),
    elevation: 30.0,
    samples: 4,
    plotter: Some(sheet::plotter),
    is_see_through: true,
    shows_textures: false,
};

#[derive(Default)]
struct Blueprint {
    focus: Focus,
    edge_on: EdgeOn,
    lists: Lists,
    /// What the picture's tiles have found so far.
    tally: Tally,
    layer_samples: Vec<u64>,
}

impl Style for Blueprint {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let mask = Mask::draw(frame, stage, &mut self.focus)?;
        let sheet = Sheet::new(frame, stage, mask.as_ref(), notes)?;
        let edge_on = self.edge_on.lines(frame, stage)?;
        // Only peeling has each layer as an image, so it also serves whoever asks to see them.
        if stage.settings.get(&STRATEGY) == Strategy::Peel || notes.observer.is_some() {
            self.peel(frame, stage, &sheet, mask.as_ref(), edge_on.as_ref(), notes)?;
        } else {
            if let Some(mask) = mask.as_ref().filter(|_| !stage.plan.is_tiled()) {
                self.lists.survey(frame, stage, mask, &mut self.tally)?;
            }
            let limit = self.limit(stage);
            let samples = self.lists.draw(frame, stage, &sheet, edge_on.as_ref(), limit, notes)?;
            samples
                .into_iter()
                .enumerate()
                .for_each(|(index, samples)| add_at(&mut self.layer_samples, index, samples));
        }
        self.report(stage, mask.is_some(), notes);
        sheet.print(frame, notes)
    }

    fn start_picture(&mut self) {
        self.tally = Tally::default();
        self.layer_samples.clear();
    }

    /// The tiles of one picture must agree on where the depth mask stops.
    fn survey(&mut self, frame: &mut Frame, stage: &Stage) -> Result<()> {
        let Some(mask) = Mask::draw(frame, stage, &mut self.focus)? else { return Ok(()) };
        if stage.settings.get(&STRATEGY) == Strategy::SinglePass {
            return self.lists.survey(frame, stage, &mask, &mut self.tally);
        }
        let peeler = Peeler::new(stage, &stage.troupe.own);
        let (mut previous, mut hidden) = (None, mask.samples);
        for index in 0..stage.settings.get(&LAYERS) as usize {
            if hidden > 0 {
                let layer = peeler.peel(frame, previous.as_ref())?;
                hidden = mask.hidden_behind(frame, &peeler, &layer)?;
                previous = Some(layer);
            }
            self.tally.add(index, mask.samples, hidden);
        }
        Ok(())
    }

    fn recast(&mut self) {
        self.edge_on = EdgeOn::default();
    }
}

impl Blueprint {
    /// The paper's algorithm.
    fn peel(
        &mut self,
        frame: &mut Frame,
        stage: &Stage,
        sheet: &Sheet,
        mask: Option<&Mask>,
        edge_on: Option<&Draws>,
        notes: &mut Notes,
    ) -> Result<()> {
        let mut peeler = Peeler::new(stage, &stage.troupe.own);
        let whole = peeler.areas.clone();
        let mut previous = None::<Layer>;
        for index in 0..self.limit(stage) {
            // §2: peel the next layer, and stop when there is none.
            let layer = peeler.peel(frame, previous.as_ref())?;
            let covered = peeler.coverage(frame, &layer)?;
            if covered.is_empty && edge_on.is_none() {
                break;
            }
            // §2: extract its edges, and compose them with those of the nearer layers.
            let edges = peeler.edges(frame, &layer)?;
            if let Some(lines) = edge_on {
                edge_on::add(frame, &peeler, lines, &edges, previous.as_ref(), &layer)?;
            }
            sheet.compose(
                frame,
                index,
                &layer,
                &edges,
                if edge_on.is_some() { &whole } else { &peeler.areas },
            )?;
            if covered.is_empty {
                break;
            }
            add_at(&mut self.layer_samples, index, covered.samples);
            notes.show(frame, &format!("depth-{index:02}"), Content::Depth, &layer.depth)?;
            notes.show_channels(
                frame,
                &format!("normals-{index:02}"),
                Content::Surface,
                &layer.normals,
                0..3,
            )?;
            notes.show(frame, &format!("edges-{index:02}"), Content::Marks, &edges)?;

            // §3: stop when enough of the depth mask is uncovered.
            if let Some(mask) = mask.filter(|_| !stage.plan.is_tiled()) {
                self.tally.add(index, mask.samples, mask.hidden_behind(frame, &peeler, &layer)?);
                if self.limit(stage) == index + 1 {
                    break;
                }
            }
            // Little is finished after one layer, since a solid has two.
            if index % 2 == 1 && stage.settings.get(&SKIP) {
                peeler.skip_finished(frame, &layer)?;
            }
            previous = Some(layer);
        }
        Ok(())
    }

    /// The number of layers to draw, as far as the depth mask has been tallied.
    fn limit(&self, stage: &Stage) -> usize {
        self.tally
            .layers_for(stage.settings.get(&FOCUS_FRACTION))
            .unwrap_or(stage.settings.get(&LAYERS) as usize)
    }

    fn report(&self, stage: &Stage, has_focus: bool, notes: &mut Notes) {
        let per_pixel = u64::from(stage.plan.page.supersampling.pow(2));
        let pixels = self.layer_samples.iter().map(|samples| (samples + per_pixel / 2) / per_pixel);
        let layers = self.layer_samples.iter().take_while(|&&samples| samples > 0).count();
        notes.set("blueprint.layers_used", layers as f64);
        notes.set("blueprint.layer_pixels", Counter::Counts(pixels.take(layers).collect()));
        if has_focus {
            self.tally.report(stage.settings.get(&FOCUS_FRACTION), notes);
        }
    }
}

/// Adds to an entry of a list that grows as needed.
fn add_at(counts: &mut Vec<u64>, index: usize, amount: u64) {
    counts.resize(counts.len().max(index + 1), 0);
    counts[index] += amount;
}
