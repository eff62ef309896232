//! From the layers to pigment on paper (§5).
//!
//! A wash is stored as how much light its pigment absorbs in each channel. Absorptions add up,
//! so mixing is subtractive, and more pigment deepens a hue and does not merely darken it.

use veduta::style::passes::{BLUR_SPAN, blur};
use veduta::style::{Bind, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load, Sampler};
use veduta::{Result, Settings};

use super::layers::Layers;
use super::noise::{Noise, UNSHARP_SIGMA};
use super::paint::{self, blur_reduced, reduced_image};
use super::reference::Reference;
use super::settings::*;

/// Standard deviations, in points: of a wash's dark rim, and of diffusion.
const RIM_SIGMA: f32 = 1.3;
const DIFFUSION_SIGMA: f32 = 4.5;

/// How far a sample of the painting depends on its neighbours, in points.
pub fn reach(settings: &Settings) -> f32 {
    BLUR_SPAN * (UNSHARP_SIGMA + RIM_SIGMA + DIFFUSION_SIGMA)
        + 2.0 * settings.get(&BRUSH)
        + 3.0 * settings.get(&STRAY)
        + 10.0
}

/// Simplifies the layers to shapes that a brush can paint.
pub fn simplify(frame: &mut Frame, context: &DrawContext, layers: Layers, noise: &Noise) -> Result<Layers> {
    if context.settings.get(&BRUSH) == 0.0 {
        return Ok(layers);
    }
    let simplified = Layers::new(frame, context)?;
    frame
        .fullscreen("watercolor/brush", "styles/watercolor/brush.frag")
        .color(&simplified.color, Load::DontCare)
        .color(&simplified.opacity, Load::DontCare)
        .sample_with("layer_color", &layers.color, Sampler::LINEAR)
        .sample_with("layer_opacity", &layers.opacity, Sampler::LINEAR)
        .inputs(&noise.inputs)
        .fill()?;
    Ok(simplified)
}

/// The detail wash in rgb and the ambient wash in alpha: as laid, and blurred a little and a lot.
pub struct Washes {
    laid: Image,
    rim: Image,
    diffused: Image,
}

/// Lays each layer as a wash of its own.
pub fn lay(
    frame: &mut Frame,
    context: &DrawContext,
    layers: &Layers,
    noise: &Noise,
    log: &mut FrameLog,
) -> Result<Washes> {
    let laid = context.image(frame, "washes", Format::R8G8B8A8_UNORM)?;
    frame
        .fullscreen("watercolor/washes", "styles/watercolor/washes.frag")
        .color(&laid, Load::DontCare)
        .sample_with("layer_color", &layers.color, Sampler::LINEAR)
        .sample_with("layer_opacity", &layers.opacity, Sampler::LINEAR)
        .inputs(&noise.inputs)
        .fill()?;
    log.dump_channels(frame, "detail-wash", DumpKind::Amount, &laid, 0..3)?;
    log.dump_channels(frame, "ambient-wash", DumpKind::Amount, &laid, 3..4)?;

    let rim = blur(frame, "watercolor/blur", &laid, context.samples(RIM_SIGMA))?;
    let small = reduced_image(frame, context, "small washes", Format::R8G8B8A8_UNORM)?;
    frame
        .fullscreen("watercolor/blur", "styles/watercolor/reduce.frag")
        .color(&small, Load::DontCare)
        .sample_with("source", &rim, Sampler::LINEAR)
        .inputs(&paint::inputs(context))
        .fill()?;
    Ok(Washes { laid, rim, diffused: blur_reduced(frame, context, &small, DIFFUSION_SIGMA)? })
}

impl Washes {
    /// Lets the washes dry on the paper, under the strokes.
    pub fn dry(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        maps: &Reference,
        strokes: &Image,
        noise: &Noise,
    ) -> Result<Image> {
        let picture = context.image(frame, "watercolor", Format::R8G8B8A8_SRGB)?;
        frame
            .fullscreen("watercolor/paper", "styles/watercolor/paper.frag")
            .color(&picture, Load::DontCare)
            .sample("laid", &self.laid)
            .sample("rim", &self.rim)
            .sample_with("diffused", &self.diffused, Sampler::LINEAR)
            .sample("strokes", strokes)
            .inputs(&maps.depth_and_faces())
            .inputs(&noise.inputs)
            .fill()?;
        Ok(picture)
    }
}
