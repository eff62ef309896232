//! The detail layer and the ambient layer, shaped by light and occlusion (§4.2).

use veduta::Result;
use veduta::style::{Bind, DrawContext, DumpKind, Format, Frame, FrameLog, Image, Load};

use super::noise::Noise;
use super::reference::Reference;

pub struct Layers {
    /// The detail layer's colour.
    pub color: Image,
    /// The opacity of the detail layer and of the ambient layer, and how much detail a place deserves.
    pub opacity: Image,
}

impl Layers {
    pub fn new(frame: &mut Frame, context: &DrawContext) -> Result<Self> {
        let color = context.image(frame, "layer colour", Format::R8G8B8A8_UNORM)?;
        Ok(Self { color, opacity: context.image(frame, "layer opacity", Format::R8G8B8A8_UNORM)? })
    }
}

pub fn draw(
    frame: &mut Frame,
    context: &DrawContext,
    maps: &Reference,
    [lighting, occlusion]: [&Image; 2],
    noise: &Noise,
    log: &mut FrameLog,
) -> Result<Layers> {
    let layers = Layers::new(frame, context)?;
    frame
        .fullscreen("watercolor/layers", "styles/watercolor/layers.frag")
        .color(&layers.color, Load::DontCare)
        .color(&layers.opacity, Load::DontCare)
        .sample("material", &maps.material)
        .sample("lighting", lighting)
        .sample("occlusion", occlusion)
        .inputs(&maps.depth_and_faces())
        .inputs(&noise.inputs)
        .inputs(&noise.unsharp)
        .fill()?;
    log.dump_channels(frame, "detail-color", DumpKind::Amount, &layers.color, 0..3)?;
    log.dump_channels(frame, "detail-opacity", DumpKind::Amount, &layers.opacity, 0..1)?;
    log.dump_channels(frame, "ambient-opacity", DumpKind::Amount, &layers.opacity, 1..2)?;
    Ok(layers)
}
