//! What makes the washes uneven. `glsl/styles/watercolor/noise.frag` says what each channel is for.

use veduta::Result;
use veduta::style::{Bind, DrawContext, Format, Frame, Inputs, Load, Sampler};

use super::paint::{self, blur_reduced, reduced_image};
use super::reference::Reference;
use super::settings::{ANCHOR, Anchor, UNSHARP};

/// The standard deviation of the depth's unsharp mask, in points.
pub const UNSHARP_SIGMA: f32 = 9.0;
/// And of the blur that keeps a wash from tearing where the noise jumps at an outline.
const DISPLACEMENT_SIGMA: f32 = 2.0;

pub struct Noise {
    /// What `unevenness.glsl` reads: the three images of noise, and the block `paint`.
    pub inputs: Inputs,
    /// What `unsharp.glsl` reads; nothing if there is no unsharp masking.
    pub unsharp: Inputs,
}

impl Noise {
    pub fn draw(frame: &mut Frame, context: &DrawContext, maps: &Reference) -> Result<Self> {
        let paint = paint::inputs(context);
        let broad = reduced_image(frame, context, "broad noise", Format::R8G8B8A8_UNORM)?;
        let fine = reduced_image(frame, context, "fine noise", Format::R8G8B8A8_UNORM)?;
        let displacement = reduced_image(frame, context, "displacement", Format::R8G8B8A8_UNORM)?;
        let has_unsharp = context.settings.get(&UNSHARP) > 0.0;
        let nearness =
            has_unsharp.then(|| reduced_image(frame, context, "nearness", Format::R16_SFLOAT)).transpose()?;
        let pass = frame.fullscreen("watercolor/noise", "styles/watercolor/noise.frag");
        ([&broad, &fine, &displacement].into_iter().chain(&nearness))
            .fold(pass, |pass, image| pass.color(image, Load::DontCare))
            .inputs(&paint)
            .inputs(&maps.depth_and_faces())
            .define("HAS_UNSHARP", has_unsharp)
            .define("IS_TIED_TO_SCENE", context.settings.get(&ANCHOR) == Anchor::Scene)
            .fill()?;

        let displacement = blur_reduced(frame, context, &displacement, DISPLACEMENT_SIGMA)?;
        let mut unsharp = Inputs::default();
        if let Some(nearness) = nearness {
            let blurred = blur_reduced(frame, context, &nearness, UNSHARP_SIGMA)?;
            unsharp = unsharp.define("HAS_UNSHARP", true).sample_with(
                "blurred_nearness",
                &blurred,
                Sampler::LINEAR,
            );
        }
        let inputs = paint
            .sample_with("broad_noise", &broad, Sampler::LINEAR)
            .sample_with("fine_noise", &fine, Sampler::LINEAR)
            .sample_with("displacement_noise", &displacement, Sampler::LINEAR);
        Ok(Self { inputs, unsharp })
    }
}
