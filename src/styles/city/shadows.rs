//! Shadows on the reference surface (§7).

use glam::Vec3;

use super::cells::Cells;
use super::culling::{self, Visible};
use super::settings::{SHADOW, Shadow};
use super::terrain::Terrain;
use crate::Result;
use crate::gpu::{Bind, Blend, Depth, Format, Frame, Image, Load, Rect};
use crate::passes::blur;
use crate::render::selection::Cover;
use crate::render::stage::Stage;

/// The standard deviation of a soft shadow's edge, in points.
const SOFTNESS: f32 = 1.2;

/// Flattens the buildings onto the ground. Blending by the maximum keeps overlaps from darkening twice.
pub fn cast(frame: &mut Frame, stage: &Stage, cells: &Cells, sun: Vec3) -> Result<Image> {
    let kind = stage.settings.get(&SHADOW);
    let mask = stage.image(frame, "shadows", Format::R8_UNORM)?;
    let casters = Visible::new(stage, cells, Some(sun));
    let (draws, hills) = if kind == Shadow::None {
        (vec![stage.model.draws([])], None)
    } else {
        let hills = cells.terrain.as_ref().map(|terrain| depth_of(frame, stage, terrain)).transpose()?;
        (vec![casters.detailed(stage), casters.blocks()], hills)
    };
    for (number, draws) in
        draws.iter().enumerate().filter(|(number, draws)| *number == 0 || !draws.calls.is_empty())
    {
        let mut pass = frame
            .raster("city/shadows", &["styles/city/shadow.vert", "styles/city/shadow.frag"])
            .blend(&mask, if number == 0 { Load::Clear } else { Load::Keep }, Blend::MAX)
            .constant("SHADOW", kind as u32)
            .constant("HAS_HILLS", hills.is_some());
        if let Some(hills) = &hills {
            pass = pass.depth(hills, Load::Keep, Depth::VISIBLE);
        }
        pass.draw(draws)?;
    }
    if kind == Shadow::Soft {
        blur::blur(frame, "city/soften", &mask, stage.samples(SOFTNESS))
    } else {
        Ok(mask)
    }
}

/// A hill hides the shadows behind it, which would otherwise be painted on its near side.
fn depth_of(frame: &mut Frame, stage: &Stage, terrain: &Terrain) -> Result<Image> {
    let depth = stage.image(frame, "depth", Format::D32_SFLOAT)?;
    frame
        .raster("city/terrain", &["common/position.vert"])
        .depth(&depth, Load::Clear, Depth::NEAREST)
        .draw(&stage.draws(&terrain.selection, Cover::SOLID))?;
    Ok(depth)
}

/// The samples that a shadow can fall on.
pub fn area(stage: &Stage, sun: Vec3) -> Rect {
    let bounds = stage.model.geometry.bounds;
    let reach = culling::with_shadow(&bounds, sun, bounds.min.y);
    stage.projection.rect_of(&reach, 2.0 + stage.samples(blur::SPAN * SOFTNESS))
}
