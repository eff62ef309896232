//! Measures how densely hidden lines lie on the page, so that `blueprint/print` can thin them out where
//! they crowd. This goes beyond the paper.

use veduta::style::passes::{BLUR_SPAN, blur};
use veduta::style::{Bind, DrawContext, Format, Frame, Image, Inputs, Load, Sampler};
use veduta::{Result, Settings};

use super::settings::DECLUTTER;

/// About the side of a cell, and the standard deviation of the blur over them, in points.
const CELL: f32 = 3.0;
const NEIGHBOURHOOD: f32 = 4.5;

/// How far a pixel depends on its neighbours for this, in points.
pub fn reach(settings: &Settings) -> f32 {
    if settings.get(&DECLUTTER) > 0.0 { BLUR_SPAN * NEIGHBOURHOOD + 4.0 * CELL } else { 0.0 }
}

/// What `declutter.glsl` reads.
pub fn inputs(frame: &mut Frame, context: &DrawContext, ink: &Image) -> Result<Inputs> {
    if context.settings.get(&DECLUTTER) == 0.0 {
        return Ok(Inputs::default());
    }
    let cell = 2 * ((context.samples(CELL) / 2.0).round() as u32).clamp(1, 32);
    let cells = frame.image("density", Format::R16_SFLOAT, context.projection.size / cell + 2)?;
    frame
        .fullscreen("blueprint/crowding", "styles/blueprint/crowding/density.frag")
        .color(&cells, Load::DontCare)
        .sample_with("ink", ink, Sampler::LINEAR)
        .constant("CELL", cell)
        .fill()?;
    let density = blur(frame, "blueprint/crowding", &cells, context.samples(NEIGHBOURHOOD) / cell as f32)?;
    Ok(Inputs::default().define("HAS_DENSITY", true).constant("CELL", cell).sample_with(
        "density",
        &density,
        Sampler::LINEAR,
    ))
}
