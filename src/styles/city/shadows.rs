//! Shadows on the reference surface (§7).

use veduta::Result;
use veduta::style::passes::{BLUR_SPAN, blur, shadow_area};
use veduta::style::{
    Bind, Blend, Depth, DrawContext, Draws, DumpKind, Format, Frame, FrameLog, Image, Inputs, Load, Opacity,
    Rect, shader_constants,
};

use super::cells::Cells;
use super::culling::Visible;
use super::settings::{SHADOW, SHADOW_SHAPE, Shadow, ShadowShape};
use super::terrain::Terrain;

shader_constants!("passes/lines/chosen.glsl" => QUAD_VERTICES: u32);

/// The standard deviation of a soft shadow's edge, in points.
const SOFTNESS: f32 = 1.2;

/// Draws the shadows' mask, and returns what `shadowed.glsl` reads; nothing if there are no shadows.
/// Blending by the maximum keeps overlaps from darkening twice. `city` has the block and the parts.
pub fn draw(
    frame: &mut Frame,
    context: &DrawContext,
    cells: &Cells,
    city: &Inputs,
    log: &mut FrameLog,
) -> Result<Inputs> {
    let kind = context.settings.get(&SHADOW);
    if kind == Shadow::None && !log.is_dumping() {
        return Ok(Inputs::default());
    }
    let mut mask = context.image(frame, "shadows", Format::R8_UNORM)?;
    let casters = Visible::new(context, cells, Some(context.lighting.sun));
    let hills = cells.terrain.as_ref().map(|terrain| depth_of(frame, context, terrain)).transpose()?;
    let has_quads = context.settings.get(&SHADOW_SHAPE) == ShadowShape::Quads;
    let (shader, mut draws) = if has_quads {
        let mut draws = context.edges(frame)?.draws(&casters.detailed_edges(context), QUAD_VERTICES);
        draws.extend(cells.block_edges.draws(&casters.block_edges(), QUAD_VERTICES));
        ("styles/city/shadow_quad.vert", draws)
    } else {
        let draws = [casters.detailed(context), casters.blocks()];
        ("styles/city/shadow.vert", draws.map(|draws| (Inputs::default(), draws)).into())
    };
    draws.retain(|(_, draws)| kind != Shadow::None && !draws.is_empty());
    if draws.is_empty() {
        frame
            .raster("city/shadows", &["common/fullscreen.vert"])
            .color(&mask, Load::Clear)
            .draw(&Draws::default())?;
    }
    for (number, (edges, draws)) in draws.iter().enumerate() {
        let mut pass = frame
            .raster("city/shadows", &[shader, "styles/city/shadow.frag"])
            .blend(&mask, if number == 0 { Load::Clear } else { Load::Keep }, Blend::MAX)
            .inputs(city)
            .inputs(edges)
            .constant("IS_SOFT", kind == Shadow::Soft)
            .constant("HAS_HILLS", hills.is_some());
        if let Some(hills) = &hills {
            pass = pass.depth(hills, Load::Keep, Depth::VISIBLE);
        }
        pass.draw(draws)?;
    }
    if kind == Shadow::Soft && !has_quads {
        mask = blur(frame, "city/soften", &mask, context.samples(SOFTNESS))?;
    }
    log.dump(frame, "shadows", DumpKind::Amount, &mask)?;
    Ok(Inputs::default()
        .define("HAS_SHADOWS", true)
        .sample("shadows", &mask)
        .constant("IS_HATCHED", kind == Shadow::Hatched))
}

/// A hill hides the shadows behind it, which would otherwise be painted on its near side.
fn depth_of(frame: &mut Frame, context: &DrawContext, terrain: &Terrain) -> Result<Image> {
    let depth = context.image(frame, "depth", Format::D32_SFLOAT)?;
    frame
        .raster("city/terrain", &["common/position.vert"])
        .depth(&depth, Load::Clear, Depth::NEAREST)
        .draw(&context.draws(&terrain.selection, Opacity::SOLID))?;
    Ok(depth)
}

/// The samples that a shadow can fall on, if there are shadows.
pub fn area(context: &DrawContext) -> Option<Rect> {
    let margin = 2.0 + context.samples(BLUR_SPAN * SOFTNESS);
    let area = shadow_area(context, context.lighting.sun, context.geometry.bounds.max.y, margin);
    area.filter(|_| context.settings.get(&SHADOW) != Shadow::None)
}
