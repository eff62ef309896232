//! What a style is given to draw one tile.

use super::edges::GpuEdges;
use super::lighting::Lighting;
use super::model::{GpuMesh, GpuModel};
use super::page::Page;
use super::projection::Projection;
use super::selection::{Batch, Opacity, Selection};
use super::settings::{IS_BUILDING, UNIT};
use crate::base::color::Color;
use crate::geometry::Geometry;
use crate::gpu::{Depth, Draws, Format, Frame, Image, Load};
use crate::scene::object::{Look, Object};
use crate::{Result, Settings};

/// One style's view of one tile. Every shader can read `view` and `parts` without binding them.
pub struct DrawContext<'a> {
    /// The shot's settings.
    pub settings: &'a Settings,
    /// The whole picture's size and resolution.
    pub page: &'a Page,
    /// The camera, and the tile's place in the picture.
    pub projection: &'a Projection,
    /// The scene's lights, or those that were set up for it.
    pub lighting: &'a Lighting,
    /// The colour behind the picture.
    pub background: Color,
    /// The scene's triangles and edges on the host.
    pub geometry: &'a Geometry,
    /// The same triangles on the device.
    pub mesh: &'a GpuMesh,
    /// The scene's objects, numbered as in the geometry.
    pub objects: &'a [Object],
    /// For each object, its look under the shot's rules.
    pub looks: &'a [Look],
    /// For each object, whether the picture is of it. Wide, flat ground is not.
    pub is_subject: &'a [bool],
    /// The objects that this style draws.
    pub own: &'a Selection,
    /// Changes whenever `own` or `looks` may have. It belongs in the key of what is cached from them.
    pub objects_version: u64,
    /// Whether the background is this style's, and not another's.
    pub is_main: bool,
    /// Whether the picture has more tiles than this one.
    pub is_tiled: bool,
    pub(crate) model: &'a GpuModel,
    /// The solid objects of the other styles.
    pub(crate) holdouts: &'a Selection,
    /// The objects of all styles that cast shadows.
    pub(crate) casters: &'a Selection,
    /// Lets a pass spread slow work over several frames; see `FrameLog::is_unfinished`.
    pub(crate) is_progressive: bool,
}

impl DrawContext<'_> {
    /// An image with one texel for each sample of the tile.
    pub fn image(&self, frame: &mut Frame, name: &str, format: Format) -> Result<Image> {
        frame.image(name, format, self.projection.size)
    }

    /// A length on the page, in samples.
    pub fn samples(&self, points: f32) -> f32 {
        points * self.page.samples_per_point()
    }

    /// One metre, in scene units.
    pub fn metre(&self) -> f32 {
        metre(self.geometry, self.settings)
    }

    /// Whether the scene is architecture, and not an object such as a sofa or an engine.
    pub fn is_building(&self) -> bool {
        self.settings.get(&IS_BUILDING).unwrap_or_else(|| self.model.is_building(self.metre()))
    }

    /// The surfaces in view, nearest first, which lets the depth test skip most hidden fragments.
    pub fn draws(&self, selection: &Selection, opacities: &[Opacity]) -> Draws {
        self.draws_of(&self.batches(selection, opacities))
    }

    /// The batches of [`draws`](Self::draws), for a style that culls them further.
    pub fn batches<'a>(&self, selection: &'a Selection, opacities: &[Opacity]) -> Vec<&'a Batch> {
        let view = &self.projection.data;
        let mut batches = selection.visible(&self.projection.frustum, opacities);
        let distance = |batch: &Batch| (batch.bounds.centre() - view.eye).dot(view.forward);
        batches.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        batches
    }

    /// Draws `batches` in their order, each with its material's texture.
    pub fn draws_of(&self, batches: &[&Batch]) -> Draws {
        self.model.draws(batches.iter().map(|batch| (batch.triangles.clone(), batch.material)))
    }

    /// The scene's edges on the device. All styles share one upload.
    pub fn edges(&self, frame: &mut Frame) -> Result<GpuEdges> {
        self.model.edges(frame)
    }

    /// A depth buffer for this style's surfaces, and how its first pass must load it. It holds the
    /// other styles' solids, so that a mixed picture has the right occlusion.
    pub fn depth(&self, frame: &mut Frame) -> Result<(Image, Load)> {
        let depth = self.image(frame, "depth", Format::D32_SFLOAT)?;
        if self.holdouts.is_empty() {
            return Ok((depth, Load::Clear));
        }
        frame
            .raster("hybrid/holdouts", &["common/position.vert"])
            .depth(&depth, Load::Clear, Depth::NEAREST)
            .draw(&self.draws(self.holdouts, Opacity::SOLID))?;
        Ok((depth, Load::Keep))
    }
}

/// One metre, in scene units.
pub fn metre(geometry: &Geometry, settings: &Settings) -> f32 {
    let guess = || {
        // City data and IFC are in metres. Anything else is taken to be 1.5 to 1500 metres across.
        let is_city = geometry.materials.iter().any(|material| material.role.is_some());
        if is_city || geometry.is_in_metres {
            1.0
        } else {
            1000f32.powf((geometry.bounds.diagonal() / 1.5).log(1000.0).floor())
        }
    };
    settings.get(&UNIT).map_or_else(guess, f32::recip)
}
