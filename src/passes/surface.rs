//! The first pass of the styles with lines: depth, and what tells one surface from the next.

use crate::Result;
use crate::gpu::{Bind, Depth, Draws, Format, Frame, Image, Load};
use crate::render::stage::Stage;
use crate::scene::material::Alpha;

/// Returns the depth, and an image of normals whose alpha marks the object.
pub fn marks(frame: &mut Frame, stage: &Stage, draws: &Draws) -> Result<(Image, Image)> {
    let (depth, load) = stage.depth(frame)?;
    let marks = stage.image(frame, "marks", Format::R8G8B8A8_UNORM)?;
    frame
        .raster("surface/marks", &["common/surface.vert", "passes/marks.frag"])
        .color(&marks, Load::Clear)
        .depth(&depth, load, Depth::NEAREST)
        .constant("HAS_HOLES", has_holes(stage))
        .draw(draws)?;
    Ok((depth, marks))
}

/// Whether a texture may cut holes. A shader that can discard loses its early depth test.
pub fn has_holes(stage: &Stage) -> bool {
    stage.model.geometry.materials.iter().any(|material| match material.alpha {
        Alpha::Opaque => false,
        Alpha::Mask(_) => true,
        Alpha::Blend => material.texture.is_some(),
    })
}
