//! Composes the blueprint (§2): every edge map is kept, and drawn as a depth sprite from back to front.

use glam::Vec3;
use veduta::style::{
    Bind, Blend, Depth, DrawContext, Draws, DumpKind, Format, Frame, FrameLog, Image, Inputs, Load, Rect,
    shader_struct,
};
use veduta::{Result, Settings};

use super::layer::stencil_radius;
use super::mask::Mask;
use super::palette::chosen_inks;
use super::region::Region;
use super::settings::*;

/// A layer's depth and its edge intensity.
const BYTES_PER_SAMPLE: u32 = 5;
/// How much of the highlight lies over the layers that are in front of it.
const HIGHLIGHT_SHARE: f32 = 0.5;

shader_struct! {
    /// `glsl/styles/blueprint/sprite.frag` explains the fields.
    struct Sprite {
        line: Vec3,
        surface: Vec3,
        share: f32,
    }
}

/// What is kept of one layer.
pub struct EdgeMap {
    pub edges: Image,
    pub depth: Image,
    /// Outside this, it is empty.
    pub region: Region,
}

pub fn are_used(settings: &Settings) -> bool {
    settings.get(&STRATEGY) == Strategy::Peel && settings.get(&COMPOSITION) == Composition::Sprites
}

pub fn kept_bytes(settings: &Settings) -> u32 {
    if are_used(settings) { BYTES_PER_SAMPLE * settings.get(&LAYERS) } else { 0 }
}

/// `maps` are in the order that they were peeled in.
pub fn compose(
    frame: &mut Frame,
    context: &DrawContext,
    maps: &[EdgeMap],
    mask: Option<&Mask>,
    log: &mut FrameLog,
) -> Result<Image> {
    let (settings, inks) = (context.settings, chosen_inks(context.settings, context.background));
    let picture = context.image(frame, "blueprint", Format::R16G16B16A16_SFLOAT)?;
    // It holds the scene's other contents, such as glyphs, which hide the layers behind them.
    let (depth, load) = context.depth(frame)?;
    frame
        .raster("blueprint/clear", &["common/fullscreen.vert"])
        .color(&picture, Load::Clear)
        .depth(&depth, load, Depth::NEAREST)
        .draw(&Draws::default())?;

    let mut draw = |map: &EdgeMap, sprite: Sprite, test: Depth, highlight: &Inputs| {
        map.region
            .pass(frame, "blueprint/compose", Some("styles/blueprint/sprite.frag"))
            .blend(&picture, Load::Keep, Blend::OVER)
            .depth(&depth, Load::Keep, test)
            .sample("edges", &map.edges)
            .sample("layer_depth", &map.depth)
            .inputs(highlight)
            .constant("STENCIL_RADIUS", stencil_radius(context))
            .parameters(&sprite)
            .draw(&map.region.draws())
    };
    // §3: the components are opaque, so they too hide what is behind them.
    let whole = Region::whole(Rect { max: context.projection.size, ..Rect::default() });
    let components = mask.map(|mask| {
        (
            EdgeMap { edges: mask.edges.clone(), depth: mask.layer.depth.clone(), region: whole },
            mask.highlight_inputs(),
        )
    });
    let focus = settings.get(&FOCUS_COLOR).linear();
    let highlight = |share| Sprite { line: focus, surface: focus, share };
    if let Some((map, inputs)) = &components {
        draw(map, highlight(1.0), Depth::NEAREST, inputs)?;
    }
    let sprite = Sprite { line: inks.line.linear(), surface: inks.mix.linear(), share: settings.get(&MIX) };
    for map in maps.iter().rev() {
        draw(map, sprite, Depth::VISIBLE, &Inputs::default())?;
    }
    // §3: they are highlighted last, so that the layers in front do not wash them out.
    if let Some((map, inputs)) = &components {
        draw(map, highlight(HIGHLIGHT_SHARE), Depth::VISIBLE, inputs)?;
    }
    log.dump(frame, "blueprint", DumpKind::Color, &picture)?;
    Ok(picture)
}
