//! What a style is given to draw one tile.

use super::cast::{Cast, Troupe};
use super::model::Model;
use super::painter::Plan;
use super::projection::Projection;
use super::selection::{self, Batch, Cover, Selection};
use crate::geometry::Geometry;
use crate::gpu::{Depth, Draws, Format, Frame, Image, Load};
use crate::settings::general::UNIT;
use crate::{Result, Settings};

/// The frame already has `view`, `parts` and `lights` bound for every pass.
pub struct Stage<'a> {
    pub settings: &'a Settings,
    pub plan: &'a Plan,
    pub projection: &'a Projection,
    pub model: &'a Model,
    pub cast: &'a Cast,
    /// The objects that this style draws.
    pub troupe: &'a Troupe,
}

impl Stage<'_> {
    /// An image with one texel for each sample of the tile.
    pub fn image(&self, frame: &mut Frame, name: &str, format: Format) -> Result<Image> {
        frame.image(name, format, self.projection.size)
    }

    /// Whether the paper is this style's, and not another's.
    pub fn is_main(&self) -> bool {
        self.troupe.style == self.cast.brief.main
    }

    /// A length on the page, in samples.
    pub fn samples(&self, points: f32) -> f32 {
        points * self.plan.page.samples_per_point()
    }

    /// One metre, in scene units.
    pub fn metre(&self) -> f32 {
        metre(&self.model.geometry, self.settings)
    }

    /// The surfaces in view, nearest first, which lets the depth test skip most hidden fragments.
    pub fn draws(&self, selection: &Selection, covers: &[Cover]) -> Draws {
        selection::draws(self.model, &self.batches(selection, covers))
    }

    pub fn batches<'a>(&self, selection: &'a Selection, covers: &[Cover]) -> Vec<&'a Batch> {
        let view = &self.projection.data;
        let mut batches = selection.visible(&self.projection.frustum, covers);
        let distance = |batch: &Batch| (batch.bounds.centre() - view.eye).dot(view.forward);
        batches.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        batches
    }

    /// A depth buffer for this style's surfaces, and how its first pass must load it. It holds the
    /// other styles' solids, so that a mixed picture has the right occlusion.
    pub fn depth(&self, frame: &mut Frame) -> Result<(Image, Load)> {
        let depth = self.image(frame, "depth", Format::D32_SFLOAT)?;
        if self.troupe.holdouts.is_empty() {
            return Ok((depth, Load::Clear));
        }
        frame
            .raster("hybrid/holdouts", &["common/position.vert"])
            .depth(&depth, Load::Clear, Depth::NEAREST)
            .draw(&self.draws(&self.troupe.holdouts, Cover::SOLID))?;
        Ok((depth, Load::Keep))
    }
}

/// One metre, in scene units.
pub fn metre(geometry: &Geometry, settings: &Settings) -> f32 {
    let guess = || {
        // City data is in metres. Anything else is taken to be 1.5 to 1500 metres across.
        let is_city = geometry.materials.iter().any(|material| material.role.is_some());
        if is_city { 1.0 } else { 1000f32.powf((geometry.bounds.diagonal() / 1.5).log(1000.0).floor()) }
    };
    settings.get(&UNIT).map_or_else(guess, f32::recip)
}
