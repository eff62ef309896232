//! Mixes the layers of several styles into one picture (Freudenberg et al., §2.1).
//!
//! Each style has drawn its own objects, hidden where another's are in front. So depth has
//! already decided what shows, and only the weights are left to apply.

use crate::Result;
use crate::gpu::{Bind, Blend, Depth, Format, Frame, Image, Load, shader_struct};
use crate::render::dump::Content;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;

/// How far from its object a stroke looks for that object's weight, in points.
pub const REACH: f32 = 2.0;

shader_struct! {
    struct Mix {
        reach: f32,
    }
}

/// `layers` follows the cast's troupes.
pub fn mix(frame: &mut Frame, stage: &Stage, layers: &[Image], notes: &mut Notes) -> Result<Image> {
    let owners = stage.image(frame, "owners", Format::R32_UINT)?;
    let depth = stage.image(frame, "depth", Format::D32_SFLOAT)?;
    frame
        .raster("hybrid/owners", &["passes/owner.vert", "passes/owner.frag"])
        .color(&owners, Load::Clear)
        .depth(&depth, Load::Clear, Depth::NEAREST)
        .draw(&stage.draws(&stage.cast.solids, Cover::SOLID))?;

    // First the styles of each pixel's solid add up by weight. Then all else goes over that:
    // strokes that overhang their object, glass, and see-through styles.
    let mixed = stage.image(frame, "mixed", Format::R16G16B16A16_SFLOAT)?;
    let mut load = Load::Clear;
    for (is_owner, blend) in [(true, Blend::ADD), (false, Blend::OVER)] {
        for (troupe, layer) in stage.cast.troupes.iter().zip(layers) {
            frame
                .fullscreen("hybrid/mix", "passes/mix.frag")
                .blend(&mixed, std::mem::replace(&mut load, Load::Keep), blend)
                .sample("layer", layer)
                .sample("owners", &owners)
                .storage("weights", &troupe.weights)
                .constant("IS_OWNER", is_owner)
                .parameters(&Mix { reach: stage.samples(REACH) })
                .fill()?;
        }
    }
    for (troupe, layer) in stage.cast.troupes.iter().zip(layers) {
        notes.show(frame, &format!("style-{}", troupe.style), Content::Color, layer)?;
    }
    Ok(mixed)
}
