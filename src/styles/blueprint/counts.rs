//! The samples that each layer covers, for the report. They are read after the frame.

use std::cell::RefCell;
use std::rc::Rc;

use veduta::Counter;
use veduta::style::{DrawContext, FrameLog};

/// The sums over a picture's tiles so far. Clones share them.
#[derive(Clone, Default)]
pub struct LayerCounts(Rc<RefCell<Vec<u64>>>);

impl LayerCounts {
    /// Returns the step that adds one tile's samples, from the first layer on, and updates the counters.
    pub fn adder(&self, context: &DrawContext) -> impl FnOnce(&[u64], &mut FrameLog) + use<> {
        let (counts, per_pixel) = (self.clone(), u64::from(context.page.supersampling.pow(2)));
        move |samples, log| {
            let mut sums = counts.0.borrow_mut();
            samples.iter().enumerate().for_each(|(layer, &samples)| add_at(&mut sums, layer, samples));
            let used = sums.iter().take_while(|&&samples| samples > 0);
            let pixels: Vec<u64> = used.map(|samples| (samples + per_pixel / 2) / per_pixel).collect();
            for layer in 0..pixels.len() {
                ["depth", "normals", "edges"]
                    .iter()
                    .for_each(|image| log.announce_dump(&format!("{image}-{layer:02}")));
            }
            log.set_counter("blueprint.layers_used", pixels.len() as f64);
            log.set_counter("blueprint.layer_pixels", Counter::Counts(pixels));
        }
    }
}

/// Adds to an entry of a list that grows as needed.
pub fn add_at(counts: &mut Vec<u64>, index: usize, amount: u64) {
    counts.resize(counts.len().max(index + 1), 0);
    counts[index] += amount;
}
