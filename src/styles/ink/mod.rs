//! Frame-coherent pen-and-ink, after Freudenberg, Masuch and Strothotte, "Walk-Through
//! Illustrations: Frame-Coherent Pen-and-Ink Style in a Game Engine".

mod filter;
mod hatching;
mod maps;
mod settings;

use filter::Filtering;
use hatching::Hatching;
use maps::Maps;
use settings::*;

use super::{Style, StyleInfo};
use crate::Result;
use crate::color::Color;
use crate::gpu::{Bind, Depth, Format, Frame, Image, Load};
use crate::passes::lines::{Lines, Pen, Runs, Surfaces};
use crate::passes::settings::LINES;
use crate::passes::{shadow, surface};
use crate::render::dump::Content;
use crate::render::lighting::LightData;
use crate::render::notes::Notes;
use crate::render::selection::Cover;
use crate::render::stage::Stage;
use crate::vector::Plotter;

pub static STYLE: StyleInfo = StyleInfo {
    name: "ink",
    settings: settings::ALL,
    create: || Box::<Ink>::default(),
    paper: |_| Color::hex(0xfffefa),
    reach: |settings| settings.get(&LINE_WIDTH) * settings.get(&SILHOUETTE),
    elevation: 18.0,
    samples: 4,
    plotter: Some(|settings, _| {
        Plotter::outlines(settings, settings.get(&COLOR), settings.get(&LINE_WIDTH), settings.get(&SEAMS))
    }),
    is_see_through: false,
    shows_textures: true,
};

#[derive(Default)]
struct Ink {
    filtering: Filtering,
    hatching: Hatching,
    maps: Maps,
    lines: Option<Lines>,
    runs: Option<Runs>,
}

impl Style for Ink {
    fn draw(&mut self, frame: &mut Frame, stage: &Stage, notes: &mut Notes) -> Result<Image> {
        let shading = stage.settings.get(&SHADING);
        let has_shadows = shadow::cast(frame, stage, shading != Shading::None, notes)?;
        let (sky, side) = (skylight(stage), shadow::side(stage) / 2);
        let has_recesses = shadow::draw(frame, stage, sky.as_ref(), side, ["sky", "sky_map"], notes)?;
        let filter = self.filtering.choose(frame, stage, notes)?;
        self.hatching.bind(frame, stage, &filter, notes)?;

        // A draughtsman outside draws a window as a dark pane; inside, glass must not block the view.
        let covers = if stage.plan.lighting.room.is_some() { Cover::SOLID } else { Cover::ALL };
        let (depth, marks) = surface::marks(frame, stage, &stage.draws(&stage.troupe.own, covers))?;

        // §3.2 and §3.3: hatch maps, ink maps and shading. The depth is known, so each pixel is hatched once.
        let picture = stage.image(frame, "ink", Format::R8G8B8A8_SRGB)?;
        let mut load = Load::Clear;
        for group in self.maps.groups(frame, stage)? {
            let pass = frame
                .raster("ink/surfaces", &["common/surface.vert", "styles/ink/surface.frag"])
                .color(&picture, std::mem::replace(&mut load, Load::Keep))
                .depth(&depth, Load::Keep, Depth::SAME)
                .constant("HAS_SHADOWS", has_shadows)
                .constant("HAS_RECESSES", has_recesses);
            group.bind(filter.bind(pass, stage), stage, &filter).draw(&stage.draws(&group.parts, covers))?;
        }
        if has_shadows && stage.is_main() && shading == Shading::Hatch && stage.settings.get(&GROUND_SHADOW) {
            let pass = frame
                .fullscreen("ink/ground", "styles/ink/ground.frag")
                .color(&picture, Load::Keep)
                .depth(&depth, Load::Keep, Depth::VISIBLE)
                .constant("HAS_SHADOWS", true);
            filter.bind(pass, stage).scissor(shadow::ground_area(stage)).fill()?;
        }
        self.maps.show(stage, notes)?;
        notes.show(frame, "hatching", Content::Color, &picture)?;

        // §3.1: outlines.
        if stage.settings.get(&LINES) {
            let geometry = &stage.model.geometry;
            let lines = Lines::cached(&mut self.lines, frame, &geometry.edges)?;
            let runs = self.runs.get_or_insert_with(|| Runs::of(geometry, &stage.troupe.own));
            let pen = Pen::new(stage, stage.settings.get(&COLOR), stage.settings.get(&LINE_WIDTH));
            let pen = Pen { seams: stage.settings.get(&SEAMS), ..pen };
            let mut layer = Lines::layer(frame, stage, Surfaces { depth: &depth, marks: &marks }, pen)?;
            let shaders = ["styles/ink/outline.vert", "styles/ink/outline.frag"];
            layer.draw(frame, lines, runs.within(&stage.projection.frustum), shaders, |pass| pass, notes)?;
            layer.compose(frame, &picture, notes)?;
        }
        notes.show(frame, "ink-depth", Content::Depth, &depth)?;
        notes.show(frame, "ink", Content::Color, &picture)?;
        Ok(picture)
    }

    fn recast(&mut self) {
        self.runs = None;
        self.maps.regroup();
    }
}

/// A light from high above the viewer. Outdoors, what neither it nor the sun reaches is a recess.
fn skylight(stage: &Stage) -> Option<LightData> {
    let sun = stage.plan.lighting.key().filter(|light| light.is_directional())?;
    let direction =
        (stage.projection.data.forward.with_y(0.0).normalize_or_zero() - 1.3 * glam::Vec3::Y).normalize();
    (stage.settings.get(&RECESSES) && stage.settings.get(&SHADING) == Shading::Hatch)
        .then_some(LightData { direction, ..*sun })
}
