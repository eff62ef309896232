//! A separable Gaussian blur.

use glam::Vec2;

use crate::Result;
use crate::gpu::{Bind, Frame, Image, Load, Sampler, shader_struct};

/// A blur's kernel ends this many standard deviations from its middle.
pub const BLUR_SPAN: f32 = 2.5;

shader_struct! {
    struct Blur {
        direction: Vec2,
        sigma: f32,
    }
}

/// Blurs `image` in two passes named `name`. `sigma` is the standard deviation, in texels of `image`.
pub fn blur(frame: &mut Frame, name: &'static str, image: &Image, sigma: f32) -> Result<Image> {
    [Vec2::X, Vec2::Y].into_iter().try_fold(image.clone(), |source, direction| {
        let blurred = frame.image(name, source.format(), source.size())?;
        frame
            .fullscreen(name, "passes/blur.frag")
            .color(&blurred, Load::DontCare)
            .sample_with("source", &source, Sampler::LINEAR)
            .constant("PAIRS", (BLUR_SPAN * sigma / 2.0).ceil().clamp(1.0, 256.0) as u32)
            .parameters(&Blur { direction, sigma: sigma.max(0.05) })
            .fill()?;
        Ok(blurred)
    })
}
