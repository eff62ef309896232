//! Mixes the layers of several styles into one picture (Freudenberg et al., §2.1).
//!
//! Each style has drawn its own objects, hidden where another's are in front. So depth has
//! already decided what shows, and only the weights are left to apply.

use crate::Result;
use crate::draw::context::DrawContext;
use crate::draw::dump::DumpKind;
use crate::draw::log::FrameLog;
use crate::draw::selection::{Opacity, Selection};
use crate::gpu::{Bind, Blend, Buffer, Depth, Format, Frame, Image, Load, shader_struct};

/// How far from its object a stroke looks for that object's weight, in points.
pub const REACH: f32 = 2.0;

shader_struct! {
    struct Mix {
        reach: f32,
    }
}

/// One style's picture, and its weight in each part.
pub struct StyleLayer<'a> {
    pub name: &'static str,
    pub image: Image,
    pub weights: &'a Buffer,
}

/// `solids` are the objects of all styles that hide what is behind them.
pub fn mix(
    frame: &mut Frame,
    context: &DrawContext,
    solids: &Selection,
    layers: &[StyleLayer],
    log: &mut FrameLog,
) -> Result<Image> {
    let owners = context.image(frame, "owners", Format::R32_UINT)?;
    let depth = context.image(frame, "depth", Format::D32_SFLOAT)?;
    frame
        .raster("hybrid/owners", &["passes/owner.vert", "passes/owner.frag"])
        .color(&owners, Load::Clear)
        .depth(&depth, Load::Clear, Depth::NEAREST)
        .draw(&context.draws(solids, Opacity::SOLID))?;

    // First the styles of each pixel's solid add up by weight. Then all else goes over that:
    // strokes that overhang their object, glass, and see-through styles.
    let mixed = context.image(frame, "mixed", Format::R16G16B16A16_SFLOAT)?;
    let mut load = Load::Clear;
    for (is_owner, blend) in [(true, Blend::ADD), (false, Blend::OVER)] {
        for layer in layers {
            frame
                .fullscreen("hybrid/mix", "passes/mix.frag")
                .blend(&mixed, std::mem::replace(&mut load, Load::Keep), blend)
                .sample("layer", &layer.image)
                .sample("owners", &owners)
                .storage("weights", layer.weights)
                .constant("IS_OWNER", is_owner)
                .parameters(&Mix { reach: context.samples(REACH) })
                .fill()?;
        }
    }
    for layer in layers {
        log.dump(frame, &format!("style-{}", layer.name), DumpKind::Color, &layer.image)?;
    }
    Ok(mixed)
}
