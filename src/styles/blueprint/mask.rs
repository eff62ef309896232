//! Depth masking (§3): peel only as deep as it takes to uncover some components.

use super::add_at;
use super::layer::{Layer, Peeler};
use super::settings::FOCUS;
use crate::error::unknown;
use crate::gpu::{Bind, Depth, Frame, Image, Load};
use crate::render::notes::Notes;
use crate::render::selection::Selection;
use crate::render::stage::Stage;
use crate::scene::glob::Glob;
use crate::{Error, Result};

/// The objects that the last glob selected.
#[derive(Default)]
pub struct Focus(Option<(Glob, Selection)>);

impl Focus {
    pub fn objects(&mut self, stage: &Stage) -> Result<Option<&Selection>> {
        let glob = stage.settings.get(&FOCUS);
        if glob.is_empty() {
            return Ok(None);
        }
        if self.0.as_ref().is_none_or(|(known, _)| *known != glob) {
            let scene = &stage.model.scene;
            let selection =
                Selection::new(&stage.model.geometry, |object| glob.selects(&scene.content.objects[object]));
            if !selection.contains.contains(&true) {
                let nearest = unknown("object", glob.text(), scene.object_names());
                return Err(Error::Scene(format!(
                    "blueprint.focus matches nothing: {nearest}. `veduta info --json` lists the names"
                )));
            }
            self.0 = Some((glob, selection));
        }
        Ok(self.0.as_ref().map(|(_, selection)| selection))
    }
}

/// The components alone, as if nothing were in front of them.
pub struct Mask {
    pub layer: Layer,
    pub edges: Image,
    pub samples: u64,
}

impl Mask {
    pub fn draw(frame: &mut Frame, stage: &Stage, focus: &mut Focus) -> Result<Option<Self>> {
        let Some(objects) = focus.objects(stage)? else { return Ok(None) };
        let peeler = Peeler::new(stage, objects);
        let layer = peeler.render(frame, "blueprint/mask", None)?;
        Ok(Some(Self {
            samples: peeler.coverage(frame, &layer)?.samples,
            edges: peeler.edges(frame, &layer)?,
            layer,
        }))
    }

    /// Draws the mask as a depth sprite against `layer`, and counts the samples that fail.
    pub fn hidden_behind(&self, frame: &mut Frame, peeler: &Peeler, layer: &Layer) -> Result<u64> {
        let query = frame
            .fullscreen("blueprint/mask-test", "styles/blueprint/mask_test.frag")
            .depth(&layer.depth, Load::Keep, Depth::COVERED)
            .sample("mask_depth", &self.layer.depth)
            .sample("mask_slopes", &self.layer.slopes)
            .parameters(&peeler.tolerance)
            .scissor(peeler.stage.projection.core)
            .fill_counted()?;
        frame.count(query)
    }
}

/// For each layer, the mask's samples and those of them that are still hidden.
#[derive(Default)]
pub struct Tally {
    samples: Vec<u64>,
    hidden: Vec<u64>,
}

impl Tally {
    pub fn add(&mut self, layer: usize, samples: u64, hidden: u64) {
        add_at(&mut self.samples, layer, samples);
        add_at(&mut self.hidden, layer, hidden);
    }

    fn uncovered(&self, layer: usize) -> f64 {
        1.0 - self.hidden[layer] as f64 / self.samples[layer] as f64
    }

    /// The fewest layers that uncover `fraction`, if those tallied do. A mask out of view sets no limit.
    pub fn layers_for(&self, fraction: f32) -> Option<usize> {
        let is_enough =
            |&layer: &usize| self.samples[layer] > 0 && self.uncovered(layer) >= f64::from(fraction);
        (0..self.samples.len()).find(is_enough).map(|layer| layer + 1)
    }

    pub fn report(&self, wanted: f32, notes: &mut Notes) {
        if self.samples.first().is_none_or(|&samples| samples == 0) {
            notes.set("blueprint.focus_fraction", 0.0);
            return notes.warn("nothing of blueprint.focus is in view".into());
        }
        let layers = self.layers_for(wanted).unwrap_or(self.samples.len());
        let reached = self.uncovered(layers - 1);
        notes.set("blueprint.focus_fraction", reached);
        if reached < f64::from(wanted) {
            notes.warn(format!(
                "{layers} layers uncover only {:.0}% of blueprint.focus; raise blueprint.layers",
                100.0 * reached
            ));
        }
    }
}
