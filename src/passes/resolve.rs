//! The last pass of every frame: anti-aliasing, the background, and sRGB.

use glam::Vec4;

use crate::Result;
use crate::base::color::Color;
use crate::gpu::{Bind, Format, Frame, Image, Load, shader_struct};

shader_struct! {
    struct Resolve {
        background: [f32; 4],
    }
}

/// Averages `layer`, which is premultiplied linear light, down by `supersampling`.
pub fn resolve(
    frame: &mut Frame,
    layer: &Image,
    supersampling: u32,
    background: Option<Color>,
) -> Result<Image> {
    let picture = frame.image("picture", Format::R8G8B8A8_SRGB, layer.size() / supersampling)?;
    frame
        .fullscreen("resolve", "passes/resolve.frag")
        .color(&picture, Load::DontCare)
        .sample("layer", layer)
        .constant("SUPERSAMPLING", supersampling)
        .parameters(&Resolve {
            background: background.map_or(Vec4::ZERO, |color| color.linear().extend(1.0)).into(),
        })
        .fill()?;
    Ok(picture)
}
