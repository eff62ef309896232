//! Depth masking (§3): peel only as deep as it takes to uncover some components.

use veduta::style::{
    Bind, Cache, Depth, DrawContext, Frame, FrameLog, Glob, Image, Inputs, Load, Selection, unknown,
};
use veduta::{Error, Result};

use super::counts::add_at;
use super::layer::{Layer, Peeler};
use super::settings::FOCUS;

/// The objects that the last glob selected.
#[derive(Default)]
pub struct Focus(Cache<Glob, Selection>);

impl Focus {
    pub fn objects(&mut self, context: &DrawContext) -> Result<Option<&Selection>> {
        let glob = context.settings.get(&FOCUS);
        if glob.is_empty() {
            return Ok(None);
        }
        let select = || {
            let selection = Selection::new(context.geometry, |object| glob.selects(&context.objects[object]));
            if selection.contains.contains(&true) {
                return Ok(selection);
            }
            let nearest =
                unknown("object", glob.text(), context.objects.iter().map(|object| object.name.as_str()));
            Err(Error::Scene(format!(
                "blueprint.focus matches nothing: {nearest}. `veduta info --json` lists the names"
            )))
        };
        Ok(Some(self.0.get(glob.clone(), select)?))
    }
}

/// The components alone, as if nothing were in front of them.
pub struct Mask {
    pub layer: Layer,
    pub slopes: Image,
    pub edges: Image,
    pub samples: u64,
}

impl Mask {
    pub fn draw(frame: &mut Frame, context: &DrawContext, focus: &mut Focus) -> Result<Option<Self>> {
        let Some(objects) = focus.objects(context)? else { return Ok(None) };
        let peeler = Peeler::new(context, objects);
        let layer = peeler.render(frame, "blueprint/mask", None, true)?;
        let covered = peeler.coverage(frame, &layer)?;
        Ok(Some(Self {
            samples: frame.count(covered.in_picture)?,
            edges: peeler.edges(frame, &layer)?,
            slopes: layer.slopes.clone().expect("the mask is rendered with slopes"),
            layer,
        }))
    }

    /// What `highlight.glsl` reads.
    pub fn highlight_inputs(&self) -> Inputs {
        Inputs::default()
            .define("HAS_FOCUS", true)
            .sample("mask_depth", &self.layer.depth)
            .sample("mask_normals", &self.layer.normals)
    }

    /// Draws the mask as a depth sprite against `layer`, and counts the samples that fail.
    pub fn hidden_behind(&self, frame: &mut Frame, peeler: &Peeler, layer: &Layer) -> Result<u64> {
        let query = frame
            .fullscreen("blueprint/mask-test", "styles/blueprint/mask_test.frag")
            .depth(&layer.depth, Load::Keep, Depth::COVERED)
            .sample("mask_depth", &self.layer.depth)
            .sample("mask_slopes", &self.slopes)
            .parameters(&peeler.tolerance)
            .scissor(peeler.context.projection.core)
            .fill_counted()?;
        frame.count(query)
    }
}

/// For each layer, the mask's samples and those of them that are still hidden.
#[derive(Default)]
pub struct MaskCounts {
    samples: Vec<u64>,
    hidden: Vec<u64>,
}

impl MaskCounts {
    pub fn add(&mut self, layer: usize, samples: u64, hidden: u64) {
        add_at(&mut self.samples, layer, samples);
        add_at(&mut self.hidden, layer, hidden);
    }

    fn uncovered(&self, layer: usize) -> f64 {
        1.0 - self.hidden[layer] as f64 / self.samples[layer] as f64
    }

    /// The fewest layers that uncover `fraction`, if those counted do. A mask out of view sets no limit.
    pub fn layers_for(&self, fraction: f32) -> Option<usize> {
        let is_enough =
            |&layer: &usize| self.samples[layer] > 0 && self.uncovered(layer) >= f64::from(fraction);
        (0..self.samples.len()).find(is_enough).map(|layer| layer + 1)
    }

    pub fn report(&self, wanted: f32, log: &mut FrameLog) {
        if self.samples.first().is_none_or(|&samples| samples == 0) {
            log.set_counter("blueprint.focus_fraction", 0.0);
            return log.warn("nothing of blueprint.focus is in view".into());
        }
        let layers = self.layers_for(wanted).unwrap_or(self.samples.len());
        let reached = self.uncovered(layers - 1);
        log.set_counter("blueprint.focus_fraction", reached);
        if reached < f64::from(wanted) {
            log.warn(format!(
                "{layers} layers uncover only {:.0}% of blueprint.focus; raise blueprint.layers",
                100.0 * reached
            ));
        }
    }
}
