//! The first pass of a style that shades each pixel once: depth, and what tells one surface from the next.

use super::coarse_depth::{CoarseDepth, Cull};
use super::settings::CULLING;
use crate::Result;
use crate::draw::context::DrawContext;
use crate::draw::selection::{Batch, Opacity, Selection};
use crate::gpu::{Bind, Depth, Draws, Format, Frame, Image, Load};
use crate::scene::bounds::Bounds;
use crate::scene::material::{Alpha, Material};

/// A batch with this many samples around it for each triangle is drawn first, to hide the others.
const OCCLUDER_SAMPLES: u32 = 200;
/// Fewer triangles than this are drawn sooner than they are culled.
const WORTH_CULLING: usize = 8192;

/// The nearest surface at each sample.
pub struct Surfaces {
    /// Its depth.
    pub depth: Image,
    /// Its normal and its object, as `glsl/passes/normals.glsl` packs them.
    pub normals: Image,
    /// How light its material is, if that was asked for.
    pub lightness: Option<Image>,
    /// The depth of the large surfaces, if culling against it is worth while.
    pub occluders: Option<CoarseDepth>,
}

impl Surfaces {
    /// For a style whose own pass has written the two images.
    pub fn new(depth: Image, normals: Image) -> Self {
        Self { depth, normals, lightness: None, occluders: None }
    }

    /// The depth pre-pass of the style's own objects. It draws walls and floors first, and
    /// of the finer things only those that they do not hide.
    pub fn draw(frame: &mut Frame, context: &DrawContext, opacities: &[Opacity]) -> Result<Self> {
        Self::draw_into(frame, context, opacities, None)
    }

    /// The same, with the [`lightness`](Self::lightness).
    pub fn draw_with_lightness(
        frame: &mut Frame,
        context: &DrawContext,
        opacities: &[Opacity],
    ) -> Result<Self> {
        let lightness = context.image(frame, "lightness", Format::R8_UNORM)?;
        Self::draw_into(frame, context, opacities, Some(lightness))
    }

    fn draw_into(
        frame: &mut Frame,
        context: &DrawContext,
        opacities: &[Opacity],
        lightness: Option<Image>,
    ) -> Result<Self> {
        let (depth, load) = context.depth(frame)?;
        let normals = context.image(frame, "normals", Format::R8G8B8A8_UNORM)?;
        let mut surfaces = Self { lightness, ..Self::new(depth, normals) };

        let is_large = |batch: &&Batch| {
            let samples = context.projection.rect_of(&batch.bounds, 0.0).size().element_product();
            samples / OCCLUDER_SAMPLES >= batch.triangles.len() as u32
        };
        let (large, fine): (Vec<_>, Vec<_>) =
            context.batches(context.own, opacities).into_iter().partition(is_large);
        surfaces.draw_batches(frame, context, &context.draws_of(&large), [Load::Clear, load])?;

        let triangles: usize = fine.iter().map(|batch| batch.triangles.len()).sum();
        if triangles >= WORTH_CULLING && !large.is_empty() && context.settings.get(&CULLING) {
            let area =
                context.projection.rect_of(&Bounds::around(large.iter().map(|batch| batch.bounds)), 0.0);
            surfaces.occluders = Some(CoarseDepth::of(frame, "surface/occluders", &surfaces.depth, area)?);
        }
        if !fine.is_empty() {
            let draws = surfaces.unhidden(frame, context, &fine)?;
            surfaces.draw_batches(frame, context, &draws, [Load::Keep; 2])?;
        }
        Ok(surfaces)
    }

    fn draw_batches(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        draws: &Draws,
        loads: [Load; 2],
    ) -> Result<()> {
        let pass = frame.raster("surface/marks", &["common/surface.vert", "passes/normals.frag"]);
        [&self.normals]
            .into_iter()
            .chain(&self.lightness)
            .fold(pass, |pass, image| pass.color(image, loads[0]))
            .define("HAS_LIGHTNESS", self.lightness.is_some())
            .depth(&self.depth, loads[1], Depth::NEAREST)
            .constant("HAS_CUTOUTS", has_cutouts(context))
            .constant("HAS_TEXTURES", context.geometry.materials.iter().any(Material::has_texture))
            .draw(draws)
    }

    /// Those of `parts` that may show.
    pub fn draws(
        &self,
        frame: &mut Frame,
        context: &DrawContext,
        parts: &Selection,
        opacities: &[Opacity],
    ) -> Result<Draws> {
        self.unhidden(frame, context, &parts.visible(&context.projection.frustum, opacities))
    }

    fn unhidden(&self, frame: &mut Frame, context: &DrawContext, batches: &[&Batch]) -> Result<Draws> {
        let (draws, bounds) = (context.draws_of(batches), batches.iter().map(|batch| batch.bounds));
        match &self.occluders {
            Some(occluders) => occluders.cull(frame, "surface/cull", context, Cull::Behind, draws, bounds),
            None => Ok(draws),
        }
    }
}

/// Whether a texture may cut holes. A shader that can discard loses its early depth test.
pub fn has_cutouts(context: &DrawContext) -> bool {
    context.geometry.materials.iter().any(|material| match material.alpha {
        Alpha::Opaque => false,
        Alpha::Mask(_) => true,
        Alpha::Blend => material.texture.is_some(),
    })
}
