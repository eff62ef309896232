//! Depth layers and their edge maps (§2).

use veduta::Result;
use veduta::style::passes::{CREASE_ANGLE, CoarseDepth, Cull};
use veduta::style::{
    Batch, Bind, Depth, DrawContext, Draws, Format, Frame, Image, Load, Opacity, Query, Rect, Selection,
    shader_struct,
};

use super::region::Region;
use super::settings::*;

shader_struct! {
    /// `glsl/styles/blueprint/tolerance.glsl` explains the fields.
    pub struct Tolerance {
        distance: f32,
        crease: f32,
    }
}

/// The n-th surface along each pixel's ray.
pub struct Layer {
    pub depth: Image,
    pub normals: Image,
    /// How depth changes from sample to sample, which is the surface's plane. Graded edges need none.
    pub slopes: Option<Image>,
}

/// The queries of the samples that a layer covers.
#[derive(Clone, Copy)]
pub struct Coverage {
    pub in_tile: Query,
    /// Without the tile's margin.
    pub in_picture: Query,
}

pub struct Peeler<'a> {
    pub context: &'a DrawContext<'a>,
    pub tolerance: Tolerance,
    /// The samples that the next layer can cover, and the surfaces that can be in it.
    pub region: Region,
    pub draws: Draws,
    batches: Vec<&'a Batch>,
}

impl<'a> Peeler<'a> {
    pub fn new(context: &'a DrawContext, objects: &'a Selection) -> Self {
        // Close to a small part of a large scene, the scene's size would melt the part into one layer.
        let (projection, view) = (context.projection, &context.projection.data);
        let seen = if projection.is_ortho() {
            view.picture.y / view.focal
        } else {
            // A camera from a glTF file has no target of its own.
            let focus = projection.target_distance.max(context.geometry.bounds.distance_to(view.eye));
            context.lighting.room.map_or(focus, |room| room.min(focus))
        };
        let tolerance = Tolerance {
            distance: context.settings.get(&TOLERANCE) * view.scene_size.min(8.0 * seen),
            crease: (context.settings.get(&CREASE_ANGLE) + 0.5).min(180.0).to_radians().cos(),
        };
        let margin = 1.0 + if is_graded(context) { stencil_radius(context) as f32 } else { 1.0 };
        let batches = context.batches(objects, Opacity::ALL);
        Self {
            context,
            tolerance,
            region: Region::whole(context.projection.rect_of(&objects.bounds, margin)),
            draws: context.draws_of(&batches),
            batches,
        }
    }

    /// Leaves out of all later passes the regions where `layer` is empty, and the surfaces that
    /// lie wholly in front of it. This goes beyond the paper, and changes no pixel.
    pub fn skip_finished(&mut self, frame: &mut Frame, layer: &Layer) -> Result<()> {
        let remaining = self.region.shrink(frame, &layer.depth, 0.0)?.clone();
        self.draws = self.culled(frame, &remaining, Cull::InFront)?;
        Ok(())
    }

    /// All the surfaces, as the device culls them against `depth`.
    pub fn culled(&self, frame: &mut Frame, depth: &CoarseDepth, cull: Cull) -> Result<Draws> {
        let (draws, bounds) =
            (self.context.draws_of(&self.batches), self.batches.iter().map(|batch| batch.bounds));
        depth.cull(frame, "blueprint/finished", self.context, cull, draws, bounds)
    }

    /// Renders the nearest surface behind `previous`.
    pub fn peel(&self, frame: &mut Frame, previous: Option<&Layer>) -> Result<Layer> {
        self.render(frame, "blueprint/peel", previous, !is_graded(self.context))
    }

    pub fn render(
        &self,
        frame: &mut Frame,
        name: &'static str,
        previous: Option<&Layer>,
        has_slopes: bool,
    ) -> Result<Layer> {
        let layer = Layer {
            depth: self.context.image(frame, "layer depth", Format::D32_SFLOAT)?,
            normals: self.context.image(frame, "layer normals", Format::R8G8B8A8_UNORM)?,
            slopes: has_slopes
                .then(|| self.context.image(frame, "layer slopes", Format::R16G16_SFLOAT))
                .transpose()?,
        };
        let fragment =
            if previous.is_some() { "styles/blueprint/peel.frag" } else { "styles/blueprint/first.frag" };
        let mut pass = frame
            .raster(name, &["styles/blueprint/peel.vert", fragment])
            .color(&layer.normals, Load::Clear)
            .depth(&layer.depth, Load::Clear, Depth::NEAREST) // the second test: the nearest survivor wins
            .viewport(self.context.projection.data.guard_band)
            .parameters(&self.tolerance);
        if let Some(slopes) = &layer.slopes {
            pass = pass.color(slopes, Load::DontCare).define("HAS_SLOPES", true);
        }
        if let Some(previous) = previous {
            pass = pass.sample("previous_depth", &previous.depth); // the first test: behind the last layer
        }
        pass.scissor(self.region.rect).draw(&self.draws)?;
        Ok(layer)
    }

    /// Counts what `layer` covers. A query around the peel itself would count overdraw too.
    pub fn coverage(&self, frame: &mut Frame, layer: &Layer) -> Result<Coverage> {
        let mut count = |rect: Rect| {
            self.region
                .pass(frame, "blueprint/count", None)
                .depth(&layer.depth, Load::Keep, Depth::COVERED)
                .scissor(rect)
                .draw_counted(&self.region.draws())
        };
        let in_tile = count(self.region.rect)?;
        let in_picture = if self.context.is_tiled { count(self.context.projection.core)? } else { in_tile };
        Ok(Coverage { in_tile, in_picture })
    }

    /// Finds the discontinuities in the layer's normals and depth.
    pub fn edges(&self, frame: &mut Frame, layer: &Layer) -> Result<Image> {
        let edges = self.context.image(frame, "edges", Format::R8_UNORM)?;
        let pass = match layer.slopes.as_ref().filter(|_| !is_graded(self.context)) {
            None => self
                .region
                .pass(frame, "blueprint/edges", Some("styles/blueprint/edge_map.frag"))
                .constant("STENCIL_RADIUS", stencil_radius(self.context)),
            Some(slopes) => self
                .region
                .pass(frame, "blueprint/edges", Some("styles/blueprint/edges.frag"))
                .sample("layer_slopes", slopes)
                .parameters(&self.tolerance),
        };
        pass.color(&edges, Load::Clear)
            .sample("layer_depth", &layer.depth)
            .sample("layer_normals", &layer.normals)
            .draw(&self.region.draws())?;
        Ok(edges)
    }
}

fn is_graded(context: &DrawContext) -> bool {
    context.settings.get(&STRATEGY) == Strategy::Peel && context.settings.get(&EDGES) == EdgeFilter::Graded
}

/// Half the width of a graded edge, in samples. A sum widens its lines later, so it gets the thinnest.
pub fn stencil_radius(context: &DrawContext) -> u32 {
    let width = context.samples(context.settings.get(&LINE_WIDTH));
    if super::sprites::are_used(context.settings) { (0.5 * width).round().max(1.0) as u32 } else { 1 }
}
