//! The first pass of a style that shades each pixel once: depth, and what tells one surface from the next.

use super::coarse_depth::CoarseDepth;
use super::settings::CULLING;
use crate::Result;
use crate::gpu::{Bind, Depth, Draws, Format, Frame, Image, Load};
use crate::render::selection::{self, Batch, Cover, Selection};
use crate::render::stage::Stage;
use crate::scene::bounds::Bounds;
use crate::scene::material::Alpha;

/// A batch with this many samples around it for each triangle is drawn first, to hide the others.
const OCCLUDER_SAMPLES: u32 = 200;
/// Fewer triangles than this are drawn sooner than they are culled.
const WORTH_CULLING: usize = 8192;

pub struct Surfaces {
    pub depth: Image,
    /// Normals, whose alpha marks the object.
    pub marks: Image,
    /// The depth of the large surfaces, if it was worth reading.
    occluders: Option<CoarseDepth>,
}

impl Surfaces {
    /// Draws walls and floors first, and of the finer things only those that they do not hide.
    pub fn draw(frame: &mut Frame, stage: &Stage, covers: &[Cover]) -> Result<Self> {
        let (depth, load) = stage.depth(frame)?;
        let marks = stage.image(frame, "marks", Format::R8G8B8A8_UNORM)?;
        let mut surfaces = Self { depth, marks, occluders: None };

        let is_large = |batch: &&Batch| {
            let samples = stage.projection.rect_of(&batch.bounds, 0.0).size().element_product();
            samples / OCCLUDER_SAMPLES >= batch.triangles.len() as u32
        };
        let (large, mut fine): (Vec<_>, Vec<_>) =
            stage.batches(&stage.troupe.own, covers).into_iter().partition(is_large);
        surfaces.mark(frame, stage, &large, [Load::Clear, load])?;

        let triangles: usize = fine.iter().map(|batch| batch.triangles.len()).sum();
        if triangles >= WORTH_CULLING && !large.is_empty() && stage.settings.get(&CULLING) {
            let area = stage.projection.rect_of(&Bounds::around(large.iter().map(|batch| batch.bounds)), 0.0);
            surfaces.occluders =
                Some(CoarseDepth::of(frame, "surface/occluders", &surfaces.depth, Some(area))?);
            fine.retain(|batch| !surfaces.hide(stage, &batch.bounds));
        }
        if !fine.is_empty() {
            surfaces.mark(frame, stage, &fine, [Load::Keep; 2])?;
        }
        Ok(surfaces)
    }

    fn mark(&self, frame: &mut Frame, stage: &Stage, batches: &[&Batch], loads: [Load; 2]) -> Result<()> {
        frame
            .raster("surface/marks", &["common/surface.vert", "passes/marks.frag"])
            .color(&self.marks, loads[0])
            .depth(&self.depth, loads[1], Depth::NEAREST)
            .constant("HAS_HOLES", has_holes(stage))
            .draw(&selection::draws(stage.model, batches))
    }

    /// Whether all within `bounds` is known to be hidden.
    pub fn hide(&self, stage: &Stage, bounds: &Bounds) -> bool {
        self.occluders.as_ref().is_some_and(|occluders| occluders.hides(stage.projection, bounds))
    }

    /// Those of `parts` that may show.
    pub fn draws(&self, stage: &Stage, parts: &Selection, covers: &[Cover]) -> Draws {
        let mut batches = parts.visible(&stage.projection.frustum, covers);
        batches.retain(|batch| !self.hide(stage, &batch.bounds));
        selection::draws(stage.model, &batches)
    }
}

/// Whether a texture may cut holes. A shader that can discard loses its early depth test.
pub fn has_holes(stage: &Stage) -> bool {
    stage.model.geometry.materials.iter().any(|material| match material.alpha {
        Alpha::Opaque => false,
        Alpha::Mask(_) => true,
        Alpha::Blend => material.texture.is_some(),
    })
}
